"""A boring's blow counts, and the softness index Sn of Goto et al. (1982), eq. 1 and 2."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from gmcore.cautions import code_of, example, in_doubt, warn
from gmcore.errors import Array, InputError, LimitError, located, number
from gmcore.geo import Point
from gmcore.ground.water import CHOSEN_LEVEL, WaterLevel
from gmcore.language import message, term
from gmcore.public import public
from gmcore.results import Result, span

if TYPE_CHECKING:
    import pandas as pd

_SCALE, _OFFSET, _PER_BLOW, _PER_METRE = 0.264, 0.885, 0.04, 0.14
MAX_ROWS = 10_000
MADE_UP = example(message("The boring logs are made up."))
_SHORTFALL = 0.05  # of Sn, from which a log that ends too soon gets a warning


def depth_weight(depth: ArrayLike) -> Array:
    """How much the ground at a depth in m counts in Sn."""
    return np.asarray(np.exp(-_PER_METRE * np.asarray(depth)))


def blow_weight(blows: ArrayLike) -> Array:
    """How soft a blow count is, from 1 at N = 0 toward 0."""
    return np.asarray(np.exp(-_PER_BLOW * np.asarray(blows)))


def check_row(bottom: float, above: float, count: float | None) -> None:
    """Refuse a row that is not below the one `above` it, or that has a bad blow count."""
    if number("The depth", bottom, high=2000, hint=message("Give it in m.")) <= above:
        raise InputError(
            "the depth {bottom:g} m is not below {above:g} m. Depths must increase downward.",
            bottom=bottom,
            above=above,
        )
    if count is None or count != count:
        raise InputError("the blow count is missing.")
    number("The blow count N", count, 0)


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise LimitError("it has more than the limit of {max_rows:,} rows for one boring.", max_rows=MAX_ROWS)


def check_log(bottoms: Sequence[float], blows: Sequence[float]) -> None:
    """Refuse a log that is out of order or has a bad blow count, naming the row."""
    check_rows(len(bottoms))
    if len(bottoms) != len(blows) or not len(bottoms):
        raise InputError(
            "A boring needs a blow count for each depth, not {count} for {total}.", count=len(blows), total=len(bottoms)
        )
    for row, (above, bottom, count) in enumerate(zip([0.0, *bottoms], bottoms, blows, strict=False), 1):
        try:
            check_row(bottom, above, count)
        except InputError as error:
            raise error.at(message("row {row}", row=row)) from None


@public
def softness(bottoms: ArrayLike, blows: ArrayLike) -> float:
    """The softness index Sn of Goto et al. (1982), eq. 1 and 2.

    Sn = 0.264·∫exp(−0.04·N)·exp(−0.14·x)dx − 0.885. The offset is provisional. A log that ends in soft soil gets a
    warning.

    Args:
        bottoms: The depths in m down to which each count holds, from the one before.
        blows: The blow counts N, per 30 cm.

    Returns:
        Sn, from −0.885 on rock to 1 on the softest ground.
    """
    boring = Boring(tuple(np.ravel(bottoms).tolist()), tuple(np.ravel(blows).tolist()), message("The boring"))
    warn(boring.cautions)
    return boring.softness


@public
@dataclass(frozen=True)
class Sample:
    """What is known of one row's soil besides its blow count. Anything unknown is None.

    Attributes:
        fines: The fines content in per cent.
        d50: The median grain size in mm.
        d10: The size in mm below which a tenth of the grains lie.
        plasticity: The plasticity index.
        unit_weight: In kN/m³.
        vs: The measured shear-wave speed in m/s.
        alluvial: True for Holocene soil and fill, and False for older ground.
        improved: True for ground that has been improved. It never counts as the bedrock.
        ocr: The overconsolidation ratio, for Darendeli's curves.
    """

    fines: float | None = None
    d50: float | None = None
    d10: float | None = None
    plasticity: float | None = None
    unit_weight: float | None = None
    vs: float | None = None
    alluvial: bool | None = None
    improved: bool | None = None
    ocr: float | None = None

    def __post_init__(self) -> None:
        for name, value, low, high, hint in (
            (message("The fines content"), self.fines, 0, 100, message("Give it in per cent.")),
            ("D50", self.d50, 1e-5, 300, message("Give it in mm.")),
            ("D10", self.d10, 1e-6, self.d50 or 300, message("Give it in mm. It cannot exceed D50.")),
            (message("The plasticity index"), self.plasticity, 0, 1000, ""),
            (message("The unit weight"), self.unit_weight, 5, 35, message("Give it in kN/m³.")),
            (message("The overconsolidation ratio"), self.ocr, 1, 100, ""),
            ("Vs", self.vs, 10, 5000, message("Give it in m/s.")),
        ):
            if value is not None:
                number(name, value, low, high, hint=hint)


@public
@dataclass(frozen=True, repr=False)
class Boring(Result):
    """A boring's log of standard penetration tests.

    Attributes:
        bottoms: The depths in m down to which each count holds, from the one before.
        blows: The blow counts N, per 30 cm.
        name: Its name, for lists and messages.
        position: Where it was drilled, if that is known.
        soils: The name of each row's soil, as the log gives it.
        tested: The depths in m at which the tests began, where the rows were made from tests.
        made_up: True for a log that is to be stamped as an example in whatever it is used for.
        water_table: The depth of the groundwater in m, if the log gives it.
        remarks: Cautions on what was assumed or left out when the log was read. They pass on to what is made from it.
        file: The name of the file that it was read from.
        samples: For each row, its fines, grain sizes, plasticity, unit weight, measured Vs and age, where known.
        water_levels: Every reading of the water in the hole, among which `water_table` was chosen.
    """

    bottoms: tuple[float, ...]
    blows: tuple[float, ...]
    name: str = message("Boring")
    position: Point | None = None
    soils: tuple[str | None, ...] | None = None
    tested: tuple[float, ...] | None = None
    made_up: bool = False
    water_table: float | None = None
    remarks: tuple[str, ...] = ()
    file: str = field(default="", compare=False)
    samples: tuple[Sample, ...] | None = None
    water_levels: tuple[WaterLevel, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        with located(self.name):
            check_log(self.bottoms, self.blows)
            if self.water_table is not None:
                number("The water table", self.water_table, 0, 2000, hint=message("Give its depth in m."))
        for name in ("bottoms", "blows", "soils", "tested", "samples"):
            if (values := getattr(self, name)) is not None:
                object.__setattr__(self, name, tuple(values))
                if len(values) != len(self.bottoms):
                    raise InputError(
                        "{name}: it has {count} {what} for {total} {total:depth|depths}.",
                        name=self.name,
                        count=len(values),
                        what=term(name),
                        total=len(self.bottoms),
                    )
        if self.samples and all(sample == Sample() for sample in self.samples):
            object.__setattr__(self, "samples", None)

    @cached_property
    def softness(self) -> float:
        """Its softness index Sn, from −0.885 on rock to 1 on the softest ground."""
        layers = -np.diff(depth_weight([0, *self.bottoms])) / _PER_METRE
        return float(_SCALE * layers @ blow_weight(self.blows) - _OFFSET)

    @property
    def cautions(self) -> tuple[str, ...]:
        """What to know of its Sn. A log that ends in soft soil reads as stiffer than the ground is."""
        cautions = list(self.remarks)
        missing = _SCALE / _PER_METRE * depth_weight(self.bottoms[-1]) * blow_weight(self.blows[-1])
        if missing >= _SHORTFALL:
            cautions.append(
                in_doubt(
                    "softness-too-low",
                    "{name} ends at {bottoms:g} m in soil of N = {blows:.3g}, so it reads as too stiff: if that soil "
                    "goes on, Sn is up to {missing:.2f} higher.",
                    name=self.name,
                    bottoms=self.bottoms[-1],
                    blows=self.blows[-1],
                    missing=missing,
                )
            )
        if self.made_up:
            cautions.append(MADE_UP)
        return tuple(cautions)

    def improved(self, top: float, bottom: float, blows: float | None = None, vs: float | None = None) -> "Boring":
        """The log as it would be once some of its ground is improved.

        Args:
            top: The depth in m at which the improvement begins.
            bottom: And ends.
            blows: The new N. A row that has more keeps its own. Liquefaction and strength follow from N alone.
            vs: The new shear-wave speed in m/s. By default it follows from the new N.

        Returns:
            A new log, with a note on what was changed.
        """
        from gmcore.ground.layering import improved  # which stands on this module

        return improved(self, top, bottom, blows, vs)

    def table(self) -> "pd.DataFrame":
        """Each row with what is derived from it. Whatever is assumed says so."""
        from gmcore.ground.strata import log_table  # which stands on this module

        return log_table(self)

    def _headline(self) -> str:
        return (
            f"{self.name}, {len(self.blows)} rows to {self.bottoms[-1]:g} m, N {span(self.blows)}, Sn "
            f"{self.softness:.2f}"
        )


def under_water(boring: Boring, depth: float) -> Boring:
    """The log with a water table that its user gives, and without the note on how its own was chosen."""
    return replace(
        boring, water_table=depth, remarks=tuple(each for each in boring.remarks if code_of(each) != CHOSEN_LEVEL)
    )
