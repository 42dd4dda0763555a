"""The inputs of the 1984 paper's motions: the set, its coefficients, and a fault with its site."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from gmcore.cautions import note, ranked, verdict
from gmcore.emp import PAPER, Coefficients, Rupture
from gmcore.emp.coefficients import FINE_STEP, PAPER_STEP
from gmcore.emp.finite import RUPTURE_SPEED, WAVE_SPEED
from gmcore.examples.faults import CASES, GEOMETRY_NOTE, FaultCase
from gmcore.fault import MOMENT_UNITS, Fault, seismic_moment
from gmcore.geo import Point
from gmcore.io.faults import COLUMNS, fault_rows, read_faults
from gmcore.language import message
from gmcore.project.cases.laws import Site
from gmcore.project.cases.sheets import Sheet
from gmcore.project.inputs import Choice, Number, OptionalNumber, Slide, Switch, Toggle
from gmcore.project.settings import Reader

STEPS = {message("0.06 Hz, the paper's"): PAPER_STEP, message("0.01 Hz, finer"): FINE_STEP}
PAPERS, OWN_FAULT = message("The paper's"), message("Your fault")
COEFFICIENTS_KEY = "coefficients"
_NAMES = [*CASES, OWN_FAULT]
_FIRST = next(iter(CASES.values()))
_SIZES = {"Mw": (8.2, 0.1), "N·m": (2.8e21, 1e20), "dyn·cm": (2.8e28, 1e27)}  # the first value, and the step

COUNT = Number(message("Motions"), "count", 10, 1, 100, 1, message("How many to simulate, each with its own phases."))
SEED = Number(message("Seed"), "seed", 0, 0, 999_999, 1, message("The same seed gives the same motions."))
STEP = Choice(
    message("Frequency step"),
    "step",
    STEPS,
    message("The paper's lines repeat their pattern every 16.7 s, which shows in long motions."),
)
FAULT = Choice(message("Earthquake"), "fault", _NAMES)
MOVED = Toggle(
    message("At the paper's distance"),
    "moved",
    False,
    message("Move the site along its line from the epicentre, to the distance that the paper gives for the station."),
)
MOMENT_UNIT = Switch(message("Size as"), "moment_unit", MOMENT_UNITS)
RUPTURE = Number(message("Rupture (km/s)"), "vr", RUPTURE_SPEED, 1.0, 6.0, 0.1, slide=Slide(1.5, 4, 0.1))
WAVES = Number(message("Waves (km/s)"), "wave_speed", WAVE_SPEED, 0.3, 20.0, 0.1)
SEGMENTS = Sheet.of("segments", "fault", COLUMNS, fault_rows(_FIRST.faults))


def coefficients_choice(own: Coefficients) -> Choice:
    return Choice(message("Use"), COEFFICIENTS_KEY, [PAPERS, own.name], linked=False)


def coefficients(read: Reader) -> Coefficients:
    """The paper's coefficients, or the user's: regressed on the page EMP fit, or loaded from a file."""
    own = read.study.coefficients
    return read.own("coefficients", own) if own and read(coefficients_choice(own)) == own.name else PAPER


def use_coefficients(read: Reader, own: Coefficients) -> None:
    read.study.coefficients = own
    read.set({COEFFICIENTS_KEY: own.name})


def size(unit: str) -> Number[float]:
    first, step = _SIZES[unit]
    return Number(unit, f"moment_{MOMENT_UNITS.index(unit)}", first, 0.0, 1e32, step)


@dataclass(frozen=True)
class NamedFault:
    """One of the paper's cases, or the user's fault. Each has inputs of its own for its site and its start."""

    name: str

    @property
    def key(self) -> str:
        """What the keys of those begin with."""
        return f"f{_NAMES.index(self.name)}"

    @property
    def case(self) -> FaultCase | None:
        return CASES.get(self.name)

    @property
    def along(self) -> OptionalNumber[float]:
        return OptionalNumber(message("Start along (km)"), f"{self.key}_along", 0.0, 2000.0, 5.0, message("as given"))

    @property
    def down(self) -> OptionalNumber[float]:
        return OptionalNumber(message("Start down (km)"), f"{self.key}_down", 0.0, 500.0, 5.0, message("as given"))

    def site(self, read: Reader) -> Site:
        if self.case is None:
            return Site(self.key, _FIRST.station)
        return Site(self.key, self.case.site if read(MOVED) else self.case.station)

    def moment(self, read: Reader) -> float:
        return self.case.moment if self.case else seismic_moment(read(size(read(MOMENT_UNIT))), read(MOMENT_UNIT))

    def cautions(self, read: Reader) -> tuple[str, ...]:
        if self.case:
            return (note("provisional-geometry", GEOMETRY_NOTE),)
        table = SEGMENTS.table(read)
        stamp = table.stamp(message("fault's table"), message("Load your segments, or type them into it."))
        return ranked(stamp, () if table.is_edited else table.cautions)

    def segments(self, read: Reader) -> Sequence[Fault]:
        return self.case.faults if self.case else SEGMENTS.table(read).read(read_faults)

    def rupture(self, read: Reader) -> Rupture:
        first, *others = self.segments(read)
        typed = read(self.along), read(self.down)
        along, down = (own if given is None else given for given, own in zip(typed, first.start, strict=True))
        faults = (replace(first, start=(along, down)), *others)
        return Rupture(faults, self.moment(read), read(RUPTURE), read(WAVES), coefficients(read))


def use_fault(
    read: Reader,
    segments: Sequence[Fault],
    moment: float,
    site: Point,
    cautions: tuple[str, ...],
    is_example: bool = False,
) -> None:
    """Make a fault the user's own, in the table. Its cautions hold until it is edited."""
    own = NamedFault(OWN_FAULT)
    SEGMENTS.load(read.study, fault_rows(segments), is_example or verdict(cautions).from_example, cautions)
    read.set({FAULT.key: OWN_FAULT, MOMENT_UNIT.key: "N·m", size("N·m").key: moment})
    read.set({own.along.key: None, own.down.key: None, **own.site(read).values_of(site)})
