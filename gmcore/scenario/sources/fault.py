"""A scenario's earthquake by EMP-IIB: its fault and its moment."""

from dataclasses import dataclass, field, replace
from typing import Any

from gmcore.cautions import ranked
from gmcore.emp import Rupture
from gmcore.emp.finite import RUPTURE_SPEED, WAVE_SPEED
from gmcore.fault import Fault, moment_magnitude
from gmcore.geo import Point
from gmcore.language import message
from gmcore.public import public
from gmcore.scenario.quake_at_site import QuakeAtSite, likely_earthquake
from gmcore.scenario.sources.base import Bedrock, position
from gmcore.scenario.sources.point import Simulated


@public
@dataclass(frozen=True)
class FaultEarthquake(Simulated):
    """An earthquake known by its fault, simulated by EMP-IIB: Goto et al. (1984), chapter 5.

    Attributes:
        faults: The fault's segments.
        moment: Their seismic moment together, in N·m.
        site: Where the motions are wanted.
        rupture_speed: The speed of the rupture front, in km/s.
        wave_speed: The speed of the waves on their way to the site, in km/s.
        name: The fault's name, for the description.
        cautions: The fault's own, such as that its position is provisional.
        count: The number of motions, from 1 to 500.
        seed: Of their random phases. The same seed gives the same motions.
        step: The step between the model's frequencies, in Hz.
        coefficients: The model's coefficients. By default, the paper's.
    """

    faults: tuple[Fault, ...]
    moment: float
    site: Point
    rupture_speed: float = RUPTURE_SPEED
    wave_speed: float = WAVE_SPEED
    name: str = field(default="", kw_only=True)
    cautions: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def mw(self) -> float:
        """Its Mw, from the moment."""
        return round(moment_magnitude(self.moment), 2)

    @classmethod
    def of(cls, rupture: Rupture, site: Point, **settings: Any) -> "FaultEarthquake":
        """The source for a rupture.

        Args:
            rupture: The fault, with its moment, speeds and coefficients.
            site: Where the motions are wanted.
            **settings: Any of `count`, `seed`, `step`, `name` and `cautions`.

        Returns:
            The source, for a Scenario.
        """
        return cls(
            faults=tuple(rupture.faults),
            moment=rupture.moment,
            site=site,
            rupture_speed=rupture.rupture_speed,
            wave_speed=rupture.wave_speed,
            coefficients=rupture.coefficients,
            **settings,
        )

    def bedrock(self) -> Bedrock:
        """Simulate the motions.

        Returns:
            The `motions` on the bedrock outcrop, in gal, with their `description` and `cautions`.
        """
        rupture = Rupture(self.faults, self.moment, self.rupture_speed, self.wave_speed, self.coefficients)
        earthquake = self.mw, rupture.epicentre.distance(self.site)
        at_site = QuakeAtSite.near(likely_earthquake(self.mw, rupture.epicentre.depth), rupture.faults, self.site)
        made = self._simulate(rupture.at(self.site, self.step), earthquake, at_site)
        described = (
            message("{name}, {description}", name=self.name, description=made.description)
            if self.name
            else made.description
        )
        speeds = message(
            "{moment:.3g} N·m, at {rupture_speed:g} km/s; waves at {wave_speed:g} km/s",
            moment=self.moment,
            rupture_speed=self.rupture_speed,
            wave_speed=self.wave_speed,
        )
        return replace(
            made,
            description=described,
            cautions=ranked(self.cautions, made.cautions),
            site=self.site,
            facts=position(self.site) | {message("Rupture"): speeds},
            faults=self.faults,
            of_the_law=[
                message("It is in JMA magnitude, for which Mw stands in, and its distance is from the rupture's start.")
            ],
        )
