"""From many records to a model: Goto et al. (1984), eq. 21 to 23 and 33 to 36, and section 4.2."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval
from numpy.typing import ArrayLike

from gmcore.attenuation.laws.goto import plateau_distance
from gmcore.attenuation.laws.law import check_earthquake
from gmcore.cautions import NOTE, in_doubt, is_example, level_of, not_valid, ranked
from gmcore.emp.coefficients import (
    HIGHEST,
    LOWEST,
    PAPER,
    TERMS,
    UNKNOWN,
    Coefficients,
    Pulses,
    cautions_of,
    term_heading,
)
from gmcore.emp.derived_laws import design_matrix
from gmcore.emp.finite import CELL_MAGNITUDE
from gmcore.emp.fitting import record_pulses
from gmcore.errors import Array, InputError, numbers
from gmcore.fault import check_moment
from gmcore.language import message
from gmcore.progress import Progress, tracked
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result
from gmcore.tables import table_of
from gmcore.units import DYNE_CM_PER_NM

if TYPE_CHECKING:
    import pandas as pd

FREQUENCIES = np.geomspace(LOWEST, HIGHEST, 42)
_LOG = np.log10(FREQUENCIES)
_MOST_INHERITED = 3
# The control points (M, Δ) at which αm is kept or scaled.
_CONTROL_MAGNITUDES = np.array([6.6, 8.0, 6.0])
_CONTROL_DISTANCES = np.array([96.3, 61.5, 0.01])


@public
@dataclass(frozen=True, eq=False, repr=False)
class Regression(Result):
    """EMP coefficients regressed from records, with what they were smoothed from.

    Attributes:
        coefficients: The smoothed polynomials.
        frequencies: The frequencies of the regression, in Hz.
        raw: Each term's value at `frequencies` before smoothing, by its name from "b0" to "s1".
        scatter: The standard deviation of log αm about the regression.
        adjusted: Whether the paper's control-point adjustment was applied.
        cautions: What is doubtful about the set or the result.
    """

    coefficients: Coefficients
    frequencies: Array
    raw: dict[str, Array]
    scatter: float
    adjusted: bool
    cautions: tuple[str, ...]

    def table(self) -> "pd.DataFrame":
        """Each term at each frequency, as regressed and as smoothed."""
        columns, smoothed = {message("Frequency (Hz)"): self.frequencies}, self.coefficients.at(self.frequencies)
        for name, values in self.raw.items():
            heading = term_heading(name)
            columns |= {message("{heading}, regressed", heading=heading): values, heading: smoothed[name]}
        return table_of(columns)

    def _headline(self) -> str:
        return f"{self.coefficients.name}, scatter of log αm {self.scatter:.2f}"


def coverage(records: Sequence[Record]) -> tuple[Array, Array]:
    """Each record's magnitude and epicentral distance, or a refusal that names one without them."""
    for record in records:
        if record.event is None or record.event.magnitude is None or record.distance is None:
            raise InputError(
                "{label} lacks its magnitude or distance. Supply its earthquake and station.", label=record.label
            )
    return np.array([r.event and r.event.magnitude for r in records]), np.array([r.distance for r in records])


def check_separable(magnitudes: Array, distances: Array) -> None:
    """Refuse a set from which the effects of magnitude and of distance cannot be told apart."""
    cause = _why_inseparable(magnitudes, distances)
    if cause:
        raise InputError("This set cannot separate magnitude from distance: {cause}. It was not fitted.", cause=cause)


def _why_inseparable(magnitudes: Array, distances: Array) -> str | None:
    if magnitudes.size < 6:
        return message("it has {count} {count:record|records}, and needs 6 or more", count=magnitudes.size)
    if np.ptp(magnitudes) < 0.3:
        return message("its magnitudes are all but the same, as those of one earthquake are")
    log_distances = np.log10(plateau_distance(magnitudes, distances) + 30)
    if np.ptp(log_distances) < 0.1:
        return message("its distances are all but the same")
    if abs(np.corrcoef(magnitudes, log_distances)[0, 1]) > 0.97:
        return message("its magnitudes and distances rise or fall together")
    return None


def _pulses(record: Record, cut: float = 0.0) -> Pulses:
    pulses = record_pulses(record, FREQUENCIES, cut)
    if pulses.frequencies.size < FREQUENCIES.size:
        raise InputError(
            "{label} is sampled too slowly to hold the model's band, up to {highest} Hz.",
            label=record.label,
            highest=HIGHEST,
        )
    return pulses


def _smoothed(design: Array, terms: Array, degrees: Sequence[int]) -> list[tuple[float, ...]]:
    """A polynomial in log f for each row of `terms`, the constant's first.

    The slopes are smoothed first. The constant is then fitted to go with them at the centre of the data.
    """
    centre = design.mean(axis=0)
    constant_degree, *slope_degrees = degrees
    slopes = [polyfit(_LOG, slope, degree) for slope, degree in zip(terms[1:], slope_degrees, strict=True)]
    from_slopes = centre[1:] @ [polyval(_LOG, slope) for slope in slopes]
    constant = polyfit(_LOG, centre @ terms - from_slopes, constant_degree)
    return [tuple(polynomial.tolist()) for polynomial in (constant, *slopes)]


def control_adjusted(terms: Array) -> Array:
    """(b0, b1, b2) by frequency, with αm times 0.95 at M 8 above 2 Hz, and times 1.35 at M 6 from 0.7 to 2 Hz."""
    kept = np.ones(FREQUENCIES.size)
    at_m8 = np.where(FREQUENCIES >= 2, 0.95, 1)
    at_m6 = np.where((FREQUENCIES >= 0.7) & (FREQUENCIES < 2), 1.35, 1)
    controls = design_matrix(_CONTROL_MAGNITUDES, _CONTROL_DISTANCES)
    return np.asarray(terms + np.linalg.solve(controls, np.log10([kept, at_m8, at_m6])))


@public
def regress(
    records: Sequence[Record],
    magnitudes: ArrayLike | None = None,
    distances: ArrayLike | None = None,
    *,
    adjust: bool = False,
    name: str = message("Own coefficients"),
    progress: Progress | None = None,
) -> Regression:
    """EMP coefficients from many records: Goto et al. (1984), eq. 21 to 23.

    The model is for the ground that the records are from, which it carries with their cautions. For the bedrock,
    deconvolve them first.

    Args:
        records: Six or more horizontal records, whose magnitudes and distances both vary, and not together.
        magnitudes: Each record's JMA magnitude.
        distances: Each record's epicentral distance in km. Unless both are given, the headers supply both.
        adjust: Whether to apply the paper's control-point adjustment of αm (section 4.2).
        name: What to call the coefficients.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The regression, whose `coefficients` can take the place of the paper's.
    """
    given = coverage(records) if magnitudes is None or distances is None else (magnitudes, distances)
    m, d = check_earthquake(*given)
    if not m.shape == d.shape == (len(records),):
        raise InputError(
            "Give a magnitude and a distance for each of the {count} {count:record|records}.", count=len(records)
        )
    check_separable(m, d)
    pulses = [_pulses(record) for record in tracked(records, progress)]

    alpha_design = design_matrix(m, d)
    log_alpha = np.log10([each.alpha for each in pulses])
    alpha_terms = np.linalg.lstsq(alpha_design, log_alpha)[0]
    scatter = float(np.std(log_alpha - alpha_design @ alpha_terms))
    if adjust:
        alpha_terms = control_adjusted(alpha_terms)
    b0, b1, b2 = _smoothed(alpha_design, alpha_terms, degrees=(3, 1, 1))

    tp_design = alpha_design * [1, 1, -1]  # R enters log tp with a plus sign
    tp_terms = np.linalg.lstsq(tp_design, np.log10([each.tp for each in pulses]))[0]
    p0, p1, p2 = _smoothed(tp_design, tp_terms, degrees=(2, 1, 1))

    ts_design = np.column_stack([np.ones(m.size), plateau_distance(m, d)])
    onsets = np.array([each.ts - np.average(each.ts, weights=FREQUENCIES) for each in pulses])
    ts_terms = np.linalg.lstsq(ts_design, onsets)[0]
    s0, s1 = _smoothed(ts_design, ts_terms, degrees=(1, 2))

    cautions = _cautions(records, m, b1, b2)
    coefficients = Coefficients(
        b0,
        b1,
        b2,
        p0,
        p1,
        p2,
        s0,
        s1,
        name=name,
        magnitudes=(float(m.min()), float(m.max())),
        max_distance=float(d.max()),
        cautions=cautions,
        ground=_ground_of(records),
    )
    raw = dict(zip(TERMS, [*alpha_terms, *tp_terms, *ts_terms], strict=True))
    return Regression(coefficients, FREQUENCIES, raw, scatter, adjust, cautions_of(coefficients))


def _cautions(
    records: Sequence[Record], magnitudes: Array, b1: Sequence[float], b2: Sequence[float]
) -> tuple[str, ...]:
    cautions = []
    count = np.unique(magnitudes).size
    if count < 10:
        cautions.append(
            in_doubt(
                "few-magnitudes",
                "The set has only {count} {count:magnitude|magnitudes}, so the coefficients are poorly known.",
                count=count,
            )
        )
    if polyval(_LOG, b1).min() < 0 or polyval(_LOG, b2).min() < 0:
        cautions.append(
            not_valid(
                "unphysical-fit",
                "at some frequencies the fitted motion falls with magnitude or grows with distance. "
                "Add records of other magnitudes and distances.",
            )
        )
    return ranked(cautions, _inherited(records))


def _ground_of(records: Sequence[Record]) -> str:
    places = {record.place or UNKNOWN for record in records}
    return places.pop() if len(places) == 1 else UNKNOWN


def _inherited(records: Sequence[Record]) -> list[str]:
    """The records' stamps, and the gravest of their other cautions."""
    every = ranked(*(record.cautions for record in records))
    objections = [caution for caution in every if level_of(caution) != NOTE]
    if len(objections) > _MOST_INHERITED:
        more = len(objections) - _MOST_INHERITED
        objections[_MOST_INHERITED:] = [
            in_doubt("more-cautions", "The records of the fit have {more} more {more:caution|cautions}.", more=more)
        ]
    if any(record.component == "UD" for record in records):
        objections.append(
            not_valid("vertical-input", "some of the records are vertical, but the model is for horizontal motion.")
        )
    return [*objections, *filter(is_example, every)]


def superposition_ratios(
    record: Record, distance: float, coefficients: Coefficients = PAPER, cut: float = 0.0
) -> Array:
    """N(f) at FREQUENCIES: the area under the record's √G over that of an M 6 at the same distance (eq. 33)."""
    own = _pulses(record, cut)
    _, checked_distance = check_earthquake(CELL_MAGNITUDE, distance)
    cell = coefficients.pulses(CELL_MAGNITUDE, checked_distance, FREQUENCIES)
    return np.asarray(own.alpha * own.tp / (cell.alpha * cell.tp))


@public
def superposition_number(
    record: Record, distance: float, coefficients: Coefficients = PAPER, cut: float = 0.0
) -> float:
    """How many M 6 earthquakes a record amounts to: Goto et al. (1984), eq. 33.

    Args:
        record: One horizontal component.
        distance: Its epicentral distance in km, at which the M 6 earthquakes are taken too.
        coefficients: The model of the M 6 earthquake, by default the paper's.
        cut: The time in s before which the record is passed over.

    Returns:
        N(f) averaged over log f.
    """
    return float(superposition_ratios(record, distance, coefficients, cut).mean())


@public
@dataclass(frozen=True, eq=False, repr=False)
class Superposition(Result):
    """NG and β regressed on seismic moment.

    Attributes:
        coefficients: The model with the new NG and β.
        moments: Each record's moment in N·m.
        numbers: Each record's own superposition number.
    """

    coefficients: Coefficients
    moments: Array
    numbers: Array

    @property
    def cautions(self) -> tuple[str, ...]:
        """Those of the new coefficients."""
        return cautions_of(self.coefficients)

    def table(self) -> "pd.DataFrame":
        """A row for each record."""
        return table_of({"M0 (N·m)": self.moments, message("Superposition number (–)"): self.numbers})

    def _headline(self) -> str:
        factor, power = self.coefficients.ng
        return f"NG = {factor:.3g} × M0^{power:.3f}, with M0 in dyn·cm, from {self.numbers.size} records"


@public
def regress_superposition(
    records: Sequence[Record],
    moments: ArrayLike,
    distances: ArrayLike | None = None,
    coefficients: Coefficients = PAPER,
    progress: Progress | None = None,
) -> Superposition:
    """NG and β from records of great earthquakes: Goto et al. (1984), eq. 34 to 36.

    Args:
        records: Three or more horizontal records, of earthquakes of clearly different sizes.
        moments: Each record's seismic moment in N·m.
        distances: Each record's epicentral distance in km, by default its header's.
        coefficients: The model of the M 6 earthquake, whose NG and β are replaced.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The new coefficients, and each record's own superposition number.
    """
    sizes = np.array([check_moment(moment) for moment in np.ravel(numbers("A moment", moments))])
    if distances is None:
        _, distances = coverage(records)
    far = np.ravel(distances)
    if not sizes.size == far.size == len(records):
        raise InputError(
            "Give a moment and a distance for each of the {count} {count:record|records}.", count=len(records)
        )
    if sizes.size < 3 or sizes.max() < 3 * sizes.min():
        raise InputError("NG cannot be regressed on moment: that takes earthquakes of clearly different sizes.")
    ratios = np.array(
        [superposition_ratios(records[k], far[k], coefficients) for k in tracked(range(far.size), progress)]
    )
    log_moments = np.log10(sizes * DYNE_CM_PER_NM)
    own = ratios.mean(axis=1)
    line = polyfit(log_moments, np.log10(own), 1)
    log_factor, exponent = line.tolist()
    # β is what each frequency's own line has beyond that of NG.
    by_frequency = polyfit(log_moments, np.log10(ratios), 1) - line[:, None]
    beta0, beta1 = (tuple(polyfit(_LOG, terms, 1).tolist()) for terms in by_frequency)
    sigma = np.std(np.log(own) - np.log(10) * polyval(log_moments, line), ddof=2)
    fitted = replace(
        coefficients,
        ng=(10**log_factor, exponent),
        ng_cov=float(min(np.sqrt(np.expm1(sigma**2)), 5)),
        beta0=beta0,
        beta1=beta1,
        moments=(float(sizes.min()), float(sizes.max())),
        name=coefficients.name if coefficients != PAPER else message("Own NG and β"),
        cautions=ranked(coefficients.cautions, _inherited(records)),
        ground=_ground_of(records),
    )
    return Superposition(fitted, sizes, own)
