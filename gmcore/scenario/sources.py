"""The four ways in which a scenario gets its motions on the bedrock outcrop."""

from dataclasses import dataclass, field, replace
from typing import Any

from gmcore import egf
from gmcore.emp import PAPER, Coefficients, Rupture, Spectrum, point_source
from gmcore.emp.coefficients import PAPER_STEP
from gmcore.emp.finite import RUPTURE_SPEED, WAVE_SPEED
from gmcore.errors import InputError, whole
from gmcore.examples.faults import CASES, GEOMETRY_NOTE
from gmcore.fault import Fault, moment_magnitude
from gmcore.geo import Point
from gmcore.record import Record

MAX_MOTIONS = 500
_GOTO = (
    "Goto, Sugito, Kameda, Saito and Ootaki (1984), Prediction of nonstationary earthquake motions "
    "for moderate and great earthquakes on rock surface"
)
_HARADA = (
    "Harada, Takami and Ohsumi, A basic study on estimating fault parameters "
    "by waveform synthesis with empirical Green's functions"
)


@dataclass(frozen=True, eq=False)
class Bedrock:
    """What a source gives. `earthquake` is the (magnitude, epicentral distance) for the attenuation law, if known."""

    motions: list[Record]
    description: str
    earthquake: tuple[float, float] | None
    cautions: tuple[str, ...] = ()
    references: tuple[str, ...] = (_GOTO,)


@dataclass(frozen=True, kw_only=True)
class _Simulated:
    count: int = 10
    seed: int = 0
    step: float = PAPER_STEP
    coefficients: Coefficients = field(default=PAPER, repr=False)

    def _simulate(self, spectrum: Spectrum, earthquake: tuple[float, float]) -> Bedrock:
        motions = spectrum.simulate(whole("The number of motions", self.count, 1, MAX_MOTIONS), self.seed)
        how = f"{spectrum.name}: {self.count} simulated motions, seed {self.seed}, frequency step {self.step:g} Hz"
        return Bedrock(motions, how, earthquake, spectrum.cautions)


@dataclass(frozen=True)
class PointEarthquake(_Simulated):
    """EMP-IB: a JMA magnitude and an epicentral distance in km."""

    magnitude: float
    distance: float

    def bedrock(self) -> Bedrock:
        spectrum = point_source(self.magnitude, self.distance, self.step, self.coefficients)
        return self._simulate(spectrum, (self.magnitude, self.distance))


@dataclass(frozen=True)
class FaultEarthquake(_Simulated):
    """EMP-IIB: a fault's segments, their moment in N·m, and the site."""

    faults: tuple[Fault, ...]
    moment: float
    site: Point
    rupture_speed: float = RUPTURE_SPEED
    wave_speed: float = WAVE_SPEED

    @classmethod
    def of(cls, rupture: Rupture, site: Point, **settings: Any) -> "FaultEarthquake":
        speeds = rupture.rupture_speed, rupture.wave_speed
        return cls(tuple(rupture.faults), rupture.moment, site, *speeds, coefficients=rupture.coefficients, **settings)

    def bedrock(self) -> Bedrock:
        rupture = Rupture(self.faults, self.moment, self.rupture_speed, self.wave_speed, self.coefficients)
        earthquake = round(moment_magnitude(self.moment), 2), rupture.epicentre.distance(self.site)
        made = self._simulate(rupture.at(self.site, self.step), earthquake)
        for name, case in CASES.items():
            if case.faults[0].corner == self.faults[0].corner:
                described = f"{name.partition(',')[0]}, {made.description}"
                return replace(made, description=described, cautions=(*made.cautions, GEOMETRY_NOTE))
        return made


def _placement(records: tuple[Record, ...]) -> tuple[str, ...]:
    if not 0 < len(records) <= MAX_MOTIONS:
        raise InputError(f"A scenario takes 1 to {MAX_MOTIONS} records, not {len(records)}.")
    if any(
        record.station and not any("to the bedrock outcrop" in step for step in record.history) for record in records
    ):
        return (
            "The records are taken as motions on the bedrock outcrop. Deconvolve first any from soil or a borehole.",
        )
    return ()


@dataclass(frozen=True)
class GreenEarthquake:
    """An empirical Green's function: the arguments of `gm.egf.Setup`, and the `source`."""

    small: tuple[Record, ...]
    small_hypocentre: Point
    fault: Fault
    site: Point
    moment_ratio: float
    source: egf.Source
    stress_ratio: float = 1.0
    jitter: float = 0.0
    seed: int = 0

    @classmethod
    def of(cls, setup: egf.Setup, source: egf.Source) -> "GreenEarthquake":
        places = setup.small_hypocentre, setup.fault, setup.site
        return cls(setup.records, *places, setup.moment_ratio, source, setup.stress_ratio, setup.jitter, setup.seed)

    def setup(self) -> egf.Setup:
        return egf.Setup(**{key: value for key, value in vars(self).items() if key != "source"})

    def bedrock(self) -> Bedrock:
        setup = self.setup()
        motions, cautions = egf.synthesize_all(setup, self.source), _placement(self.small) + setup.cautions
        return Bedrock(motions, f"{motions[0].name}. {motions[0].history[-1]}", None, cautions, (_HARADA, _GOTO))


@dataclass(frozen=True)
class Recorded:
    """The user's own records, as motions on the bedrock outcrop."""

    records: tuple[Record, ...]

    def bedrock(self) -> Bedrock:
        cautions = _placement(self.records)
        (magnitude, distance), *others = {(r.event and r.event.magnitude, r.distance) for r in self.records}
        known = (magnitude, distance) if magnitude and distance is not None and not others else None
        return Bedrock(list(self.records), f"Records: {', '.join(r.label for r in self.records)}", known, cautions)


Source = PointEarthquake | FaultEarthquake | GreenEarthquake | Recorded
