"""The ways in which a scenario gets its motions on the bedrock outcrop."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from gmcore import egf
from gmcore.attenuation.earthquake import Earthquake, from_event, magnitude_of_area
from gmcore.cautions import SYNTHETIC_RECORDS, ranked, stand_in
from gmcore.design.results import MotionSet
from gmcore.egf.synthesis import SAG
from gmcore.emp import PAPER, Coefficients, Rupture, Spectrum, point_source
from gmcore.emp.coefficients import PAPER_STEP
from gmcore.emp.finite import RUPTURE_SPEED, WAVE_SPEED
from gmcore.errors import InputError, number, whole
from gmcore.fault import Fault, moment_magnitude
from gmcore.geo import Point
from gmcore.ground.strata import BEDROCK_VS
from gmcore.record import Record
from gmcore.scenario.quake_at_site import QuakeAtSite, likely_earthquake
from gmcore.signal import remove_drift

MAX_MOTIONS = 500
GOTO = (
    "Goto, Sugito, Kameda, Saito and Ootaki (1984), Prediction of nonstationary earthquake motions "
    "for moderate and great earthquakes on rock surface"
)
_HARADA = (
    "Harada, Takami and Ohsumi, A basic study on estimating fault parameters "
    "by waveform synthesis with empirical Green's functions"
)


@dataclass(frozen=True, eq=False)
class Bedrock:
    """What a source gives. `earthquake` is the (magnitude, epicentral distance) for the attenuation law, if known.

    `simulated` motions differ only in their random phases, so any two can stand for the two horizontals.
    """

    motions: list[Record]
    description: str
    earthquake: tuple[float, float] | None
    cautions: tuple[str, ...] = ()
    references: tuple[str, ...] = (GOTO,)
    simulated: bool = False
    designed: MotionSet | None = None  # the set that the motions are, with its checks
    at_site: QuakeAtSite | None = None  # their earthquake as today's laws take it, if it is known
    vs30: float = BEDROCK_VS  # of the ground that they stand on, in m/s


@dataclass(frozen=True, kw_only=True)
class _Simulated:
    count: int = 10
    seed: int = 0
    step: float = PAPER_STEP
    coefficients: Coefficients = field(default=PAPER, repr=False)

    def _simulate(self, spectrum: Spectrum, earthquake: tuple[float, float], at_site: QuakeAtSite) -> Bedrock:
        motions = spectrum.simulate(whole("The number of motions", self.count, 1, MAX_MOTIONS), self.seed)
        how = f"{spectrum.name}: {self.count} simulated motions, seed {self.seed}, frequency step {self.step:g} Hz"
        return Bedrock(motions, how, earthquake, spectrum.cautions, simulated=True, at_site=at_site)


@dataclass(frozen=True)
class PointEarthquake(_Simulated):
    """An earthquake known by its size and distance, simulated by EMP-IB: Goto et al. (1984), chapter 4.

    Attributes:
        magnitude: JMA magnitude.
        distance: Epicentral distance in km.
        count: The number of motions, from 1 to 500.
        seed: Of their random phases. The same seed gives the same motions.
        step: The step between the model's frequencies, in Hz.
        coefficients: The model's coefficients. By default, the paper's.
    """

    magnitude: float
    distance: float

    @property
    def mw(self) -> float:
        """Its Mw. Since its kind is not known, the JMA magnitude stands for that; a crustal earthquake's is lower."""
        return self.magnitude

    def bedrock(self) -> Bedrock:
        """Simulate the motions.

        Returns:
            The `motions` on the bedrock outcrop, in gal, with their `description` and `cautions`.
        """
        spectrum = point_source(self.magnitude, self.distance, self.step, self.coefficients)
        return self._simulate(
            spectrum,
            (self.magnitude, self.distance),
            QuakeAtSite.from_epicentre(likely_earthquake(self.mw), self.distance),
        )


@dataclass(frozen=True)
class FaultEarthquake(_Simulated):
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
        described = f"{self.name}, {made.description}" if self.name else made.description
        return replace(made, description=described, cautions=ranked(self.cautions, made.cautions))


def _record_cautions(records: Sequence[Record]) -> tuple[str, ...]:
    """Their own cautions. A synthetic example among them stands where the user's records belong."""
    if not 0 < len(records) <= MAX_MOTIONS:
        raise InputError(f"A scenario takes 1 to {MAX_MOTIONS} records, not {len(records)}.")
    cautions = ranked(*(record.cautions for record in records))
    if SYNTHETIC_RECORDS in cautions:
        return ranked([stand_in("The records are synthetic. Add your own.")], cautions)
    return cautions


@dataclass(frozen=True)
class GreenEarthquake:
    """An empirical Green's function, as a scenario's source. Its motions are brought to rest.

    Attributes:
        small: The small earthquake's records, one to three components.
        small_hypocentre: Its hypocentre.
        fault: The large earthquake's fault.
        site: Where the records are from.
        moment_ratio: M0/m0.
        source: The rise time, κ and the two speeds.
        stress_ratio: The ratio C of the stress drops.
        jitter: From 0 to 1, as in `gm.egf.Setup`.
        seed: Of the jitter.
        scale: What multiplies the synthesis: a fit's `scale`.
        cautions: Those of the fit that gave `source` and `scale`.
    """

    small: tuple[Record, ...]
    small_hypocentre: Point
    fault: Fault
    site: Point
    moment_ratio: float
    source: egf.Source
    stress_ratio: float = 1.0
    jitter: float = 0.0
    seed: int = 0
    scale: float = 1.0
    cautions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        number("The scale", self.scale, 1e-6, 1e6)

    @property
    def mw(self) -> float:
        """Its Mw: from the small earthquake's magnitude, taken as Mw, and the moment ratio; or else from its area."""
        event = self.small[0].event
        if event and event.magnitude is not None:
            return round(event.magnitude + 2 / 3 * math.log10(self.moment_ratio), 2)
        return round(magnitude_of_area(self.fault.length * self.fault.width), 2)

    @classmethod
    def of(cls, setup: egf.Setup, source: egf.Source | egf.Fit, scale: float = 1.0) -> "GreenEarthquake":
        """The source for a setup.

        Args:
            setup: The small earthquake, the fault and the site.
            source: The source's four values; or a fit, which also brings its scale and its cautions.
            scale: What multiplies the synthesis, besides a fit's own scale.

        Returns:
            The source, for a Scenario.
        """
        cautions: tuple[str, ...] = ()
        if isinstance(source, egf.Fit):
            scale, cautions = scale * source.scale, source.cautions
            source = source.source
        return cls(
            small=setup.records,
            small_hypocentre=setup.small_hypocentre,
            fault=setup.fault,
            site=setup.site,
            moment_ratio=setup.moment_ratio,
            source=source,
            stress_ratio=setup.stress_ratio,
            jitter=setup.jitter,
            seed=setup.seed,
            scale=scale,
            cautions=cautions,
        )

    def setup(self) -> egf.Setup:
        """Express the source for `gm.egf`.

        Returns:
            The setup of the same small earthquake, fault and site.
        """
        return egf.Setup(
            self.small,
            self.small_hypocentre,
            self.fault,
            self.site,
            self.moment_ratio,
            stress_ratio=self.stress_ratio,
            jitter=self.jitter,
            seed=self.seed,
        )

    def bedrock(self) -> Bedrock:
        """Synthesize each component, by the method of Harada, Takami and Ohsumi.

        Returns:
            The `motions` on the bedrock outcrop, in gal, with their `description` and `cautions`.
        """
        setup = self.setup()
        made = egf.synthesize_all(setup, self.source, scale=self.scale)
        cautions = ranked(_record_cautions(self.small), self.cautions, setup.cautions, [SAG])
        description = f"{made[0].name}. {made[0].history[-1]}"
        at_site = QuakeAtSite.near(likely_earthquake(self.mw, self.fault.hypocentre.depth), [self.fault], self.site)
        return Bedrock(
            [remove_drift(motion) for motion in made], description, None, cautions, (_HARADA, GOTO), at_site=at_site
        )


@dataclass(frozen=True)
class Recorded:
    """The user's own records, as motions on the bedrock outcrop.

    Attributes:
        records: 1 to 500 records. Vertical ones serve only the JMA intensity.
    """

    records: tuple[Record, ...]

    def _earthquakes(self) -> list[Earthquake]:
        events = [record.event for record in self.records if record.event]
        return [from_event(event) for event in events if event.magnitude is not None and 2 <= event.magnitude <= 9.7]

    @property
    def mw(self) -> float | None:
        """The largest Mw that the records' headers give, with a JMA magnitude converted; None if they give none."""
        return max((quake.magnitude for quake in self._earthquakes()), default=None)

    def bedrock(self) -> Bedrock:
        """Take the records as they are.

        Returns:
            The `motions` on the bedrock outcrop, in gal, with their `description` and `cautions`.
        """
        cautions = _record_cautions(self.records)
        labels = ", ".join(record.label for record in self.records)
        shared, quakes = _shared_earthquake(self.records), self._earthquakes()
        at_site = QuakeAtSite.from_epicentre(quakes[0], shared[1]) if shared and quakes else None
        return Bedrock(list(self.records), f"Records: {labels}", shared, cautions, at_site=at_site)


def _shared_earthquake(records: Sequence[Record]) -> tuple[float, float] | None:
    """The magnitude and the epicentral distance, if every record gives the same ones."""
    stated = {(record.event.magnitude if record.event else None, record.distance) for record in records}
    if len(stated) != 1:
        return None
    magnitude, distance = stated.pop()
    if not magnitude or distance is None:
        return None
    return magnitude, distance
