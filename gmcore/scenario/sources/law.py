"""A scenario's earthquake by today's laws: Mw, its kind and depth, and the distance to its fault."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from gmcore.attenuation import distances
from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.laws.model import RUPTURE
from gmcore.attenuation.prediction import SCATTERS, basin_note, check_quake, model_for, sites_of
from gmcore.cautions import note, quietly, ranked
from gmcore.emp.law_spectrum import FITTED, LawSpectrum, from_law
from gmcore.errors import InputError, number, one_of, whole
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.language import message, term
from gmcore.progress import Progress
from gmcore.public import public
from gmcore.record import Record
from gmcore.scenario.quake_at_site import QuakeAtSite
from gmcore.scenario.sources.base import EMP, GOTO, MAX_MOTIONS, Bedrock, MotionSource, in_pairs, position

ROCK_VS30 = 600.0  # m/s
DEVIATIONS = {"median": 0.0, "84%": 1.0}  # by level
_METHOD = message(
    "The motions have the shape in time and frequency of EMP-IB, with amplitudes fitted to the law's spectrum and a "
    "time axis fitted to the duration's law. They are the outcrop's of the half-space, for the geometric mean of two "
    "horizontals. Their drift is removed."
)


@public
@dataclass(frozen=True)
class LawEarthquake(MotionSource):
    """An earthquake whose motions follow one of today's laws, by `gm.emp.from_law`.

    The law is taken at the Vs of the profile's half-space, and its motion is put on that as an outcrop's.

    Attributes:
        quake: The earthquake, a `gm.attenuation.Earthquake`.
        distance: The shortest from the site to the rupture, in km.
        law: "morikawa-fujiwara", "zhao", "boore" or "boore-global".
        level: Whether the motions have the "median" strength of real shaking, or its "84%" level.
        scatter: The law's "total", or the smaller one of the national "maps".
        vs30: The site's Vs30 in m/s where the scenario has no profile.
        count: The number of motions, from 1 to 500.
        seed: Of their random phases. The same seed gives the same motions.
        faults: The fault's segments, if the distance came from them, as it does by `LawEarthquake.at`.
        site: The site's place, likewise.
        z1400: The depth in m to Vs = 1,400 m/s, for Morikawa and Fujiwara's basin term.
        cautions: What to know of the earthquake, such as that a hazard chose it.
    """

    quake: Earthquake
    distance: float
    _: KW_ONLY
    law: str = DEFAULT
    level: str = "median"
    scatter: str = "total"
    vs30: float = ROCK_VS30
    count: int = 10
    seed: int = 0
    faults: tuple[Fault, ...] = ()
    site: Point | None = None
    z1400: float | None = None
    cautions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_quake(self.quake)
        sites_of(number("Distance", self.distance), number("Vs30", self.vs30), self.z1400)
        model_for(self.law, np.array(FITTED))
        one_of("The level", self.level, DEVIATIONS)
        one_of("The scatter", self.scatter, SCATTERS)
        whole("The number of motions", self.count, 1, MAX_MOTIONS)
        if bool(self.faults) != (self.site is not None):
            raise InputError("A fault and a site go together. Give both, or only the distance.")
        if abs((found := float(quake_at_site(self).distances.rupture)) - self.distance) > 0.01 * found + 0.01:
            raise InputError(
                "The site is {found:.2f} km from the fault, but the distance is {distance:g} km.",
                found=found,
                distance=self.distance,
            )

    @property
    def mw(self) -> float:
        """Its Mw."""
        return self.quake.magnitude

    @classmethod
    def at(cls, quake: Earthquake, faults: Fault | Sequence[Fault], site: Point, **settings: Any) -> "LawEarthquake":
        """The source for a site and a fault, such as `quake.fault` gives.

        Args:
            quake: The earthquake.
            faults: Its fault, or the segments of that.
            site: Where the motions are wanted.
            **settings: Any of `law`, `level`, `scatter`, `vs30`, `count`, `seed`, `z1400` and `cautions`.

        Returns:
            The source, with its distance measured.
        """
        segments = (faults,) if isinstance(faults, Fault) else tuple(faults)
        distance = round(float(distances.fault_distances(segments, site).rupture), 3)
        return cls(quake, distance, faults=segments, site=site, **settings)

    def under(self, vs: float | None, progress: Progress | None = None) -> Bedrock:
        return self.bedrock(vs)

    def bedrock(self, vs30: float | None = None) -> Bedrock:
        """Simulate the motions.

        Args:
            vs30: The Vs of the half-space in m/s. By default it is the source's own `vs30`.

        Returns:
            The `motions` on that ground's outcrop, in gal, with their `description` and `cautions`.
        """
        speed, model = vs30 or self.vs30, MODELS[self.law]
        spectrum = spectrum_at(self, speed, DEVIATIONS[self.level])
        cautions = distances.size_cautions(self.quake, self.faults) if self.faults else []
        if model.distance_measure != RUPTURE and not self.site:
            cautions.append(
                note(
                    "projection-distance",
                    "{name}'s law takes the distance to the fault's projection: {distance:.3g} km.",
                    name=model.name,
                    distance=spectrum.distance,
                )
            )
        level = message("the median") if self.level == "median" else message("the 84% level")
        description = message(
            "{name}, {depth:g} km deep, {distance:.3g} km from the fault: {count} {count:motion|motions} at {level} "
            "of {source} for "
            "Vs30 {speed:g} m/s, seed {seed}",
            name=self.quake.name,
            depth=self.quake.depth,
            distance=self.distance,
            count=self.count,
            level=level,
            source=model.source,
            speed=speed,
            seed=self.seed,
        )
        references = (model.source, "Bahrampouri, Rodriguez-Marek and Green (2021)", "Boore and Kishida (2017)", GOTO)
        motions = spectrum.simulate(self.count, self.seed)
        return Bedrock(
            motions,
            description,
            None,
            ranked(self.cautions, cautions, spectrum.cautions, basin_note(self.z1400)),
            references,
            simulated=True,
            at_site=quake_at_site(self),
            vs30=speed,
            groups=in_pairs(motions),
            at_level=partial(_at_level, self, speed),
            deviations=DEVIATIONS[self.level],
            site=self.site,
            facts={message("Earthquake"): _in_full(self.quake)} | (position(self.site) if self.site else {}),
            faults=self.faults,
            methods=(_METHOD, EMP),
        )


def quake_at_site(source: LawEarthquake) -> QuakeAtSite:
    if source.site:
        found = QuakeAtSite.near(source.quake, source.faults, source.site)
    else:
        found = QuakeAtSite(source.quake, distances.from_rupture_distance(source.quake, source.distance))
    return replace(found, law=source.law, scatter=source.scatter, z1400=source.z1400)


def spectrum_at(source: LawEarthquake, vs30: float, deviations: float) -> LawSpectrum:
    """A source's spectrum, some standard deviations above its law's median."""
    at_site = quake_at_site(source)
    distance = float(distances.own_distance(at_site.distances, MODELS[source.law]))
    return quietly(
        from_law,
        source.quake,
        distance,
        vs30,
        source.law,
        deviations,
        source.scatter,
        z1400=source.z1400,
        _places=at_site.places,
    )


def _at_level(source: LawEarthquake, vs30: float, deviations: float, count: int) -> list[Record]:
    return spectrum_at(source, vs30, deviations).simulate(count, source.seed)


def _in_full(quake: Earthquake) -> str:
    mechanism, plate = term(quake.mechanism or message("unknown")), term(quake.plate or message("not named"))
    return message(
        "{name}, {depth:g} km deep; mechanism {mechanism}; plate {plate}",
        name=quake.name,
        depth=quake.depth,
        mechanism=mechanism,
        plate=plate,
    )
