"""From many records to a model: Goto et al. (1984), eq. 21 to 23 and 33 to 36, and section 4.2."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval
from numpy.typing import ArrayLike

from gmcore.attenuation.laws.goto import plateau_distance
from gmcore.attenuation.laws.law import check_earthquake
from gmcore.cautions import in_doubt, is_example, not_valid, ranked
from gmcore.emp.coefficients import HIGHEST, LOWEST, PAPER, TERMS, Coefficients, Pulses
from gmcore.emp.derived_laws import design_matrix
from gmcore.emp.finite import CELL_MAGNITUDE
from gmcore.emp.fitting import record_pulses
from gmcore.errors import Array, InputError, numbers
from gmcore.fault import check_moment
from gmcore.progress import Progress, tracked
from gmcore.record import Record
from gmcore.units import DYNE_CM_PER_NM

FREQUENCIES = np.geomspace(LOWEST, HIGHEST, 42)
_LOG = np.log10(FREQUENCIES)
# The control points (M, Δ) at which αm is kept or scaled.
_CONTROLS = np.array([[6.6, 8.0, 6.0], [96.3, 61.5, 0.01]])


@dataclass(frozen=True, eq=False)
class Regression:
    """The smoothed `coefficients`, and the `raw` value of each term at `frequencies`. `scatter` is that of log αm."""

    coefficients: Coefficients
    frequencies: Array = field(repr=False)
    raw: dict[str, Array] = field(repr=False)
    scatter: float
    adjusted: bool
    cautions: tuple[str, ...]


def coverage(records: Sequence[Record]) -> tuple[Array, Array]:
    """Each record's magnitude and epicentral distance, or a refusal that names one without them."""
    for record in records:
        if record.event is None or record.event.magnitude is None or record.distance is None:
            raise InputError(f"{record.label} lacks its magnitude or distance. Supply its earthquake and station.")
    return np.array([r.event and r.event.magnitude for r in records]), np.array([r.distance for r in records])


def check_separable(magnitudes: Array, distances: Array) -> None:
    """Refuse a set from which the effects of magnitude and of distance cannot be told apart."""
    cause = None
    if magnitudes.size < 6:
        cause = f"it has {magnitudes.size} records, and needs 6 or more"
    elif np.ptp(magnitudes) < 0.3:
        cause = "its magnitudes are all but the same, as those of one earthquake are"
    elif np.ptp(logs := design_matrix(magnitudes, distances)[:, 2]) < 0.1:
        cause = "its distances are all but the same"
    elif abs(np.corrcoef(magnitudes, logs)[0, 1]) > 0.97:
        cause = "its magnitudes and distances rise or fall together"
    if cause:
        raise InputError(f"This set cannot separate magnitude from distance: {cause}. It was not fitted.")


def _pulses(record: Record, cut: float = 0.0) -> Pulses:
    pulses = record_pulses(record, FREQUENCIES, cut)
    if pulses.frequencies.size < FREQUENCIES.size:
        raise InputError(f"{record.label} is sampled too slowly to hold the model's band, up to {HIGHEST} Hz.")
    return pulses


def _smoothed(slopes: Array, degrees: Sequence[int], means: Array, centre: Array) -> list[Array]:
    """Polynomials for the slopes, then for the constant that goes with them, in the paper's order."""
    fits = [polyfit(_LOG, slope, degree) for slope, degree in zip(slopes, degrees[1:], strict=True)]
    return [polyfit(_LOG, means - centre @ [polyval(_LOG, fit) for fit in fits], degrees[0]), *fits]


def control_adjusted(terms: Array) -> Array:
    """(b0, b1, b2) by frequency, with αm times 0.95 at M 8 above 2 Hz, and times 1.35 at M 6 from 0.7 to 2 Hz."""
    factors = np.ones((3, FREQUENCIES.size))
    factors[1, FREQUENCIES >= 2] = 0.95
    factors[2, (FREQUENCIES >= 0.7) & (FREQUENCIES < 2)] = 1.35
    return np.asarray(terms + np.linalg.solve(design_matrix(*_CONTROLS), np.log10(factors)))


def regress(
    records: Sequence[Record],
    magnitudes: ArrayLike | None = None,
    distances: ArrayLike | None = None,
    *,
    adjust: bool = False,
    name: str = "Own coefficients",
    progress: Progress | None = None,
) -> Regression:
    """EMP coefficients from horizontal records, whose magnitudes and distances are by default their headers'.

    The model is for the ground that the records are from: for bedrock, deconvolve them first. `adjust` applies
    the paper's control-point adjustment.
    """
    given = coverage(records) if magnitudes is None or distances is None else (magnitudes, distances)
    m, d = check_earthquake(*given)
    if not m.shape == d.shape == (len(records),):
        raise InputError(f"Give a magnitude and a distance for each of the {len(records)} records.")
    check_separable(m, d)
    pulses = [_pulses(record) for record in tracked(records, progress)]
    design = design_matrix(m, d)
    linear = np.column_stack([np.ones(m.size), plateau_distance(m, d)])
    problems = (
        (design, np.log10([each.alpha for each in pulses]), (3, 1, 1)),
        (design * [1, 1, -1], np.log10([each.tp for each in pulses]), (2, 1, 1)),
        (linear, np.array([each.ts - np.average(each.ts, weights=FREQUENCIES) for each in pulses]), (1, 2)),
    )
    raw: list[Array] = []
    smooth: list[Array] = []
    for matrix, values, degrees in problems:
        terms = np.linalg.lstsq(matrix, values)[0]
        if not raw:
            scatter = float(np.std(values - matrix @ terms))
            terms = control_adjusted(terms) if adjust else terms
        centre = matrix.mean(axis=0)
        raw += list(terms)
        smooth += _smoothed(terms[1:], degrees, centre @ terms, centre[1:])
    polynomials = {term: tuple(values.tolist()) for term, values in zip(TERMS, smooth, strict=True)}
    spans = {"name": name, "magnitudes": (float(m.min()), float(m.max())), "max_distance": float(d.max())}
    coefficients = replace(PAPER, **(polynomials | spans))  # type: ignore[arg-type]
    cautions = []
    if (sizes := np.unique(m).size) < 10:
        cautions.append(in_doubt(f"The set has only {sizes} magnitudes, so the coefficients are poorly known."))
    if min(polyval(_LOG, fit).min() for fit in smooth[1:3]) < 0:
        cautions.append(
            not_valid(
                "at some frequencies the fitted motion falls with magnitude or grows with distance. "
                "Add records of other magnitudes and distances."
            )
        )
    stamps = [caution for record in records for caution in record.cautions if is_example(caution)]
    coefficients = replace(coefficients, cautions=ranked(cautions, stamps))
    return Regression(
        coefficients, FREQUENCIES, dict(zip(TERMS, raw, strict=True)), scatter, adjust, coefficients.cautions
    )


def superposition_ratios(
    record: Record, distance: float, coefficients: Coefficients = PAPER, cut: float = 0.0
) -> Array:
    """N(f) at FREQUENCIES: the area under the record's √G over that of an M 6 at the same distance (eq. 33)."""
    own, cell = _pulses(record, cut), coefficients.pulses(CELL_MAGNITUDE, check_earthquake(6, distance)[1], FREQUENCIES)
    return np.asarray(own.alpha * own.tp / (cell.alpha * cell.tp))


def superposition_number(
    record: Record, distance: float, coefficients: Coefficients = PAPER, cut: float = 0.0
) -> float:
    """How many M 6 earthquakes at `distance` km the record amounts to: N(f) averaged over log f."""
    return float(superposition_ratios(record, distance, coefficients, cut).mean())


@dataclass(frozen=True, eq=False)
class Superposition:
    """`coefficients` with NG and β regressed on the `moments` (N·m), and each record's own number."""

    coefficients: Coefficients
    moments: Array
    numbers: Array


def regress_superposition(
    records: Sequence[Record],
    moments: ArrayLike,
    distances: ArrayLike | None = None,
    coefficients: Coefficients = PAPER,
    progress: Progress | None = None,
) -> Superposition:
    """NG and β (eq. 34 to 36) from records with their `moments` in N·m, in place of those in `coefficients`."""
    sizes = np.array([check_moment(moment) for moment in np.ravel(numbers("A moment", moments))])
    far = np.ravel(coverage(records)[1] if distances is None else distances)
    if not sizes.size == far.size == len(records):
        raise InputError(f"Give a moment and a distance for each of the {len(records)} records.")
    if sizes.size < 3 or sizes.max() < 3 * sizes.min():
        raise InputError("NG cannot be regressed on moment: that takes earthquakes of clearly different sizes.")
    ratios = np.array(
        [superposition_ratios(records[k], far[k], coefficients) for k in tracked(range(far.size), progress)]
    )
    x, own = np.log10(sizes * DYNE_CM_PER_NM), ratios.mean(axis=1)
    line = polyfit(x, np.log10(own), 1)
    by_frequency = polyfit(x, np.log10(ratios), 1) - line[:, None]
    beta0, beta1 = (tuple(polyfit(_LOG, terms, 1).tolist()) for terms in by_frequency)
    sigma = np.std(np.log(own) - np.log(10) * polyval(x, line), ddof=2)
    fitted = replace(
        coefficients,
        ng=(10 ** float(line[0]), float(line[1])),
        ng_cov=float(min(np.sqrt(np.expm1(sigma**2)), 5)),
        beta0=beta0,
        beta1=beta1,
        moments=(float(sizes.min()), float(sizes.max())),
        name=coefficients.name if coefficients != PAPER else "Own NG and β",
        cautions=ranked(coefficients.cautions, filter(is_example, records[0].cautions)),
    )
    return Superposition(fitted, sizes, own)
