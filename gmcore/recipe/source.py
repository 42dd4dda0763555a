"""The characterised source: a fault's moment, its asperities and its background."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from gmcore.attenuation.earthquake import PLATES, Earthquake
from gmcore.cautions import in_doubt, note, ranked, warn
from gmcore.errors import Array, InputError, LimitError, number, numbers, one_of
from gmcore.fault import Fault, check_moment, moment_magnitude
from gmcore.geo import EARTH_RADIUS, in_space
from gmcore.language import message, term
from gmcore.public import public
from gmcore.recipe.scaling import KM, MEDIA, MPA, Asperities, Medium, asperities_of, moment_of
from gmcore.results import Result
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

MAX_SEGMENTS, MAX_ASPERITIES = 30, 6  # the second is in a segment
_IMPOSSIBLE, _LEAST_SHARE = 1000, 0.01
_WIDEST_GAP = 10.0  # km: twice what a rupture is usually taken to jump
_AFTER_THE_RECIPE = note(
    "after-the-recipe",
    "This is after the recipe, whose text was not read: its formulas came through public programs and reports, and "
    "some from memory. The asperities' layout is gmcore's own.",
)
_INTRASLAB = in_doubt(
    "recipe-intraslab",
    "The recipe's intraslab source is from memory, and its PGV and long periods are 2 to 5 times the law's.",
)
_INTERFACE = note(
    "recipe-interface", "On the interface, level 1 gives a PGA of 0.2 to 0.5 times the law's. Run level 2 as well."
)


@public
@dataclass(frozen=True)
class Patch:
    """An asperity, or the background of a segment, which is its rectangle less its asperities.

    Attributes:
        segment: The index of its segment among the source's `faults`.
        along: Where its rectangle begins and ends along strike, in km.
        down: Likewise down dip.
        area: In km².
        moment: In N·m.
        slip: In m.
        stress: Its stress drop, or the background's effective stress, in MPa.
        rise_time: In s.
    """

    segment: int
    along: tuple[float, float]
    down: tuple[float, float]
    area: float
    moment: float
    slip: float
    stress: float
    rise_time: float


@public
@dataclass(frozen=True, repr=False)
class Source(Result):
    """A characterised source, as `characterize` and `cases` give it.

    Attributes:
        faults: Its segments, each with the start of its rupture and the delay of that.
        kind: "crustal", "interface" or "intraslab".
        rake: The direction of the hanging wall's slip in degrees: 0 is left-lateral, and 90 is reverse.
        moment: In N·m.
        plate: "pacific", "philippine" or None.
        shares: The asperities' shares of their area in each segment, or None for the usual ones.
        height: Where they lie down dip: 0 at the top, 0.5 in the middle and 1 at the bottom.
        level: The factor on the usual short-period level.
        mirrored: Whether their order along strike is reversed.
        remarks: Cautions that came with the fault.
    """

    faults: tuple[Fault, ...]
    kind: str
    rake: float
    moment: float
    _: KW_ONLY
    plate: str | None = None
    shares: tuple[float, ...] | None = None
    height: float = 0.5
    level: float = 1.0
    mirrored: bool = False
    remarks: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _check_faults(self.faults, self.kind, self.plate)
        keep = partial(object.__setattr__, self)
        keep("moment", check_moment(self.moment))
        keep("rake", number("The rake", self.rake, -360, 360, hint=message("Give it in degrees.")))
        hint = message("0 is the top, and 1 the bottom.")
        keep("height", number("The asperities' height", self.height, 0, 1, hint=hint))
        keep("level", number("The level", self.level, 0.25, 4, hint=message("It is a factor on the usual one.")))
        if self._over_the_usual > _IMPOSSIBLE:
            raise InputError(
                "The moment is {ratio:.2g} times what the recipe gives a fault of {area:,.0f} km². If it is in dyn·cm, "
                "divide by 1e7.",
                ratio=self._over_the_usual,
                area=self._area,
            )
        if self.shares is not None:
            shares = np.ravel(numbers("An asperity's share", self.shares, above=0))
            if not 0 < shares.size <= MAX_ASPERITIES:
                raise InputError("Give the shares of 1 to {most} asperities.", most=MAX_ASPERITIES)
            if shares.min() < _LEAST_SHARE * shares.sum():
                raise InputError("An asperity needs at least {least:.0%} of their area.", least=_LEAST_SHARE)
            keep("shares", tuple(shares.tolist()))
        self._together  # noqa: B018 (it refuses asperities that do not fit)

    @property
    def short_period_level(self) -> float:
        """A, the flat level of the source's spectrum of acceleration, in N·m/s²."""
        return self._together.level

    @property
    def asperities(self) -> tuple[Patch, ...]:
        """Segment by segment, in the order of their shares."""
        return tuple(patch for patches in self._patches for patch in patches[:-1])

    @property
    def backgrounds(self) -> tuple[Patch, ...]:
        """One for each segment."""
        return tuple(patches[-1] for patches in self._patches)

    @cached_property
    def quake(self) -> Earthquake:
        """The earthquake as today's laws take it, with the mean depth of the fault."""
        depth = sum(each.length * each.width * each.point(0, each.width / 2).depth for each in self.faults) / self._area
        rising = math.sin(math.radians(self.rake))
        mechanism = "strike-slip" if self._is_strike_slip else "reverse" if rising > 0 else "normal"
        return Earthquake(round(moment_magnitude(self.moment), 2), self.kind, round(depth, 1), mechanism, self.plate)

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        """What to know of any motion from it."""
        cautions = [_AFTER_THE_RECIPE, *self.remarks, *self.quake.cautions]
        cautions += [_INTRASLAB] if self.kind == "intraslab" else []
        cautions += [_INTERFACE] if self.kind == "interface" and self.level < 1.5 else []
        cautions += _of_gaps(self.faults)
        if not 1 / 4 <= self._over_the_usual <= 4:
            text = message(
                "The moment is {ratio:.2g} times what the recipe gives a fault of {area:,.0f} km². Check both.",
                ratio=self._over_the_usual,
                area=self._area,
            )
            cautions.append(in_doubt("unusual-moment", text))
        return ranked(cautions)

    def table(self) -> "pd.DataFrame":
        """Its parameters: of the whole fault, of each segment, and of each asperity and background."""
        return table_of(self._rows(), [message("Part"), message("Parameter"), message("Value")])

    def _rows(self) -> list[tuple[str, str, float]]:
        medium, together, whole = self._medium, self._together, message("The whole fault")
        area, moment, slip = message("Area (km²)"), message("Moment (N·m)"), message("Mean slip (m)")
        rows: list[tuple[str, str, float]] = [
            (whole, area, self._area),
            (whole, moment, self.moment),
            (whole, "Mw", self.quake.magnitude),
            (whole, slip, self.moment / (medium.rigidity * self._area * KM**2)),
            (
                whole,
                message("Mean stress drop (MPa)"),
                7 / 16 * self.moment / (self._area * KM**2 / math.pi) ** 1.5 / MPA,
            ),
            (whole, message("Short-period level (N·m/s²)"), together.level),
            (whole, message("Area of the asperities (km²)"), together.area / KM**2),
            (whole, message("Rake (°)"), self.rake),
            (whole, message("Shear-wave speed (km/s)"), medium.speed / KM),
            (whole, message("Density (t/m³)"), medium.density / 1000),
            (whole, message("Rigidity (GPa)"), medium.rigidity / 1e9),
            (whole, message("Rupture speed (km/s)"), medium.rupture_speed / KM),
            (whole, message("fmax (Hz)"), medium.fmax),
        ]
        for k, (fault, patches) in enumerate(zip(self.faults, self._patches, strict=True), 1):
            segment = message("Segment {number}", number=k)
            plane = {
                message("Length (km)"): fault.length,
                message("Width (km)"): fault.width,
                message("Top (km)"): fault.corner.depth,
                message("Strike (°)"): fault.strike,
                message("Dip (°)"): fault.dip,
                message("Start along (km)"): fault.start[0],
                message("Start down (km)"): fault.start[1],
                message("Delay (s)"): fault.delay,
            }
            rows += [(segment, name, value) for name, value in plane.items()]
            names = [message("{segment}, asperity {number}", segment=segment, number=j) for j in range(1, len(patches))]
            for name, patch in zip([*names, message("{segment}, background", segment=segment)], patches, strict=True):
                own = {area: patch.area, moment: patch.moment, slip: patch.slip}
                own |= {message("Stress (MPa)"): patch.stress, message("Rise time (s)"): patch.rise_time}
                rows += [(name, parameter, value) for parameter, value in own.items()]
        return rows

    def _headline(self) -> str:
        asperities = f"{len(self.asperities)} asperities of {self.asperities[0].stress:.3g} MPa"
        return f"{self.quake.name}, {self._area:,.0f} km², {asperities}"

    @property
    def _first(self) -> int:
        """The index of the segment that breaks first."""
        return int(np.argmin([each.delay for each in self.faults]))

    @property
    def _area(self) -> float:
        return sum(each.length * each.width for each in self.faults)

    @property
    def _over_the_usual(self) -> float:
        return self.moment / moment_of(self._area * KM**2, self.kind, self.plate)

    @property
    def _medium(self) -> Medium:
        return MEDIA[self.kind]

    @property
    def _is_strike_slip(self) -> bool:
        return abs(math.sin(math.radians(self.rake))) <= math.sqrt(0.5) + 1e-9

    @cached_property
    def _together(self) -> Asperities:
        return asperities_of(self._area * KM**2, self.moment, self.kind, self.plate, self.level)

    @cached_property
    def _patches(self) -> list[list[Patch]]:
        """For each segment: its asperities, and then its background."""
        weights = np.array([each.length * each.width for each in self.faults]) ** 1.5
        return [
            self._of_a_segment(k, self.moment * share) for k, share in enumerate((weights / weights.sum()).tolist())
        ]

    def _of_a_segment(self, index: int, moment: float) -> list[Patch]:
        fault, medium, stress = self.faults[index], self._medium, self._together.stress / MPA
        usual = (1,) if fault.length <= 25 else (16, 6) if fault.length < 70 else (2, 1, 1)
        shares = np.divide(self.shares or usual, sum(self.shares or usual))
        whole, part = fault.length * fault.width, self._together.area / KM**2 / self._area
        stiffness, speed = medium.rigidity * KM**2, medium.rupture_speed / KM
        slip, g = 2 * moment / (stiffness * whole), float((shares**1.5).sum())
        middles = fault.length * (np.cumsum(shares) - shares / 2)
        patches = []
        for share, middle in zip(
            shares.tolist(), (fault.length - middles if self.mirrored else middles).tolist(), strict=True
        ):
            area, own = share * part * whole, slip * math.sqrt(share) / g
            width = min(max(math.sqrt(area), part * fault.width), 0.8 * fault.width)
            half, top = area / width / 2, self.height * (fault.width - width)
            place = (middle - half, middle + half), (top, top + width)
            patches.append(Patch(index, *place, area, stiffness * own * area, own, stress, 0.5 * width / speed))
        rest, left = (1 - part) * whole, moment - stiffness * slip * part * whole
        own = left / (stiffness * rest)
        lower = stress * g * own / fault.width * math.sqrt(part * whole) / slip
        place = (0.0, fault.length), (0.0, fault.width)
        return [*patches, Patch(index, *place, rest, left, own, lower, 0.5 * fault.width / speed)]


def _check_faults(faults: Sequence[Fault], kind: str, plate: str | None) -> None:
    one_of("The kind of earthquake", kind, MEDIA)
    if plate is not None:
        one_of("The plate", plate, PLATES)
    if not faults:
        raise InputError("Give one gm.Fault, or a list of its segments.")
    if len(faults) > MAX_SEGMENTS:
        raise LimitError("{count} segments pass the limit of {most}. Join some.", count=len(faults), most=MAX_SEGMENTS)
    if (top := min(each.corner.depth for each in faults)) < 0:
        raise InputError(
            "The fault stands above the ground: its top is at {top:g} km. Give a depth of 0 or more.", top=top
        )
    if plate and kind == "crustal":
        raise InputError("A {kind} earthquake has no plate.", kind=term(kind))
    for (j, one), (k, other) in combinations(enumerate(faults, 1), 2):
        if np.linalg.norm(_spread_over(one) - _spread_over(other), axis=1).max() < min(one.length, one.width) / 4:
            raise InputError("Segments {one} and {other} are the same plane. Give it once.", one=j, other=k)


def _spread_over(fault: Fault) -> Array:
    """Points on a segment, its edges among them, in km from the earth's centre."""
    along, down = np.meshgrid(np.linspace(0, fault.length, 21), np.linspace(0, fault.width, 5))
    lats, lons, depths = fault.place(along.ravel(), down.ravel())
    return np.asarray(in_space(lats, lons) * (1 - depths / EARTH_RADIUS)[:, None])


def _of_gaps(faults: Sequence[Fault]) -> list[str]:
    points = [_spread_over(each) for each in faults]
    for k in range(len(faults) if len(faults) > 1 else 0):
        others = np.vstack(points[:k] + points[k + 1 :])
        if (gap := np.linalg.norm(points[k][:, None] - others, axis=2).min()) > max(_WIDEST_GAP, faults[k].length / 10):
            text = message(
                "Segment {number} lies {gap:.0f} km from the others, farther than a rupture jumps. Check its place.",
                number=k + 1,
                gap=gap,
            )
            return [in_doubt("segments-apart", text)]
    return []


@public
def characterize(
    faults: Fault | Sequence[Fault],
    kind: str = "crustal",
    *,
    rake: float,
    moment: float | None = None,
    plate: str | None = None,
    shares: Sequence[float] | None = None,
    height: float = 0.5,
    level: float = 1,
) -> Source:
    """Give a fault its moment, its asperities and its background, after the recipe.

    Args:
        faults: The fault, or its segments. Their starts and delays are kept; `cases` gives the usual ones.
        kind: "crustal", "interface" or "intraslab".
        rake: The direction of the hanging wall's slip in degrees: 0 is left-lateral, and 90 is reverse.
        moment: In N·m. By default it follows from the area.
        plate: "pacific" or "philippine". An intraslab earthquake is by default in the first.
        shares: Of the asperities' area in each segment, in order along strike. By default there is one up to a length
            of 25 km, two as 16:6 below 70 km, and otherwise three as 2:1:1.
        height: Where they lie down dip: 0 at the top, 0.5 in the middle and 1 at the bottom.
        level: A factor on the short-period level. Practice also runs 1.5, and the interface needs about 2.

    Returns:
        The source.
    """
    segments = (faults,) if isinstance(faults, Fault) else tuple(faults)
    _check_faults(segments, kind, plate)
    if moment is None:
        moment = moment_of(sum(each.length * each.width for each in segments) * KM**2, kind, plate)
    given = None if shares is None else tuple(np.ravel(numbers("An asperity's share", shares, above=0)).tolist())
    source = Source(segments, kind, rake, moment, plate=plate, shares=given, height=height, level=level)
    warn(source.cautions)
    return source
