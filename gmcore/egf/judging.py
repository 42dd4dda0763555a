"""How far a fit can be trusted: the intervals of its parameters, and its cautions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.cautions import NOT_A_FIT, NOT_VALID, Caution, in_doubt
from gmcore.egf.descent import Descent
from gmcore.egf.misfits import Misfit
from gmcore.egf.unknowns import FIRST_SHIFT, Unknowns, symbol
from gmcore.errors import Array
from gmcore.language import join, message

POOR_WAVEFORM, FAILED_WAVEFORM = 0.3, 0.7  # of the waveform's misfit
_POOR_AMPLITUDE = 0.7  # in ln: a factor of 2
# An error of 0.3 in a small earthquake's magnitude explains a scale of about 3, and one of 0.9 the larger.
_DOUBTFUL_SCALE, _ABSURD_SCALE = 3.0, 20.0


@dataclass(frozen=True, eq=False)
class Precision:
    """The free unknowns' 95% `intervals` and `correlations`, and a sentence for each that is `undetermined`."""

    intervals: dict[str, tuple[float, float]]
    correlations: Array
    undetermined: dict[str, str]


def precision_at(x: Array, misfit: Misfit, descent: Descent) -> Precision:
    """Linearised intervals from the residuals' own sizes, widened where neighbouring residuals are alike."""
    residuals, jacobian = misfit.linearised(x)
    jacobian = jacobian[:, descent.free]
    free = np.flatnonzero(descent.free)
    inverse = np.linalg.inv(jacobian.T @ jacobian + 1e-12 * np.eye(free.size))
    sizes = np.sqrt(np.diag(inverse))

    influence = (jacobian * residuals[:, None]) @ inverse
    variances = np.maximum((influence**2).sum(axis=0), np.diag(inverse) * np.mean(residuals**2))
    alike = np.clip(residuals[1:] @ residuals[:-1] / max(residuals @ residuals, 1e-300), 0, 0.9)
    widened = variances * (1 + alike) / (1 - alike)
    degrees_of_freedom = max(residuals.size - free.size, 1)
    half_widths = np.minimum(1.96 * np.sqrt(widened * residuals.size / degrees_of_freedom), 20)

    names = list(Unknowns.from_vector(x).by_name())
    intervals, undetermined = {}, {}
    for index, half_width, size in zip(free, half_widths, sizes, strict=True):
        name = names[index]
        ends = x[index] + np.array([-half_width, half_width])
        if index < FIRST_SHIFT:
            ends = np.exp(ends)
        lower, upper = ends.tolist()
        intervals[name] = (lower, upper)
        if x[index] in (descent.low[index], descent.high[index]):
            undetermined[name] = message(
                "{symbol} has run to its bound, so the data do not give its value.", symbol=symbol(name)
            )
        elif half_width > np.log(1.5) or size > 1e3:
            undetermined[name] = message(
                "The data do not determine {symbol}: its 95% interval runs from {lower:.3g} to {upper:.3g}.",
                symbol=symbol(name),
                lower=lower,
                upper=upper,
            )
    return Precision(intervals, inverse / np.outer(sizes, sizes), undetermined)


def failure_caution(failure: str, method: str) -> str:
    """The caution on a fit that failed, with what to try instead."""
    advice = (
        message("a lower band or the amplitude misfit")
        if method == "staged"
        else message("the default way, which widens the band")
    )
    return Caution(
        NOT_VALID,
        "failed-fit",
        message("the fit failed: {failure}. Try {advice}.", failure=failure, advice=advice),
        NOT_A_FIT,
    )


def doubts(scale: float, misfit: float, amplitude: bool, undetermined: Sequence[str]) -> list[str]:
    """The cautions on a fit that converged. `undetermined` has a sentence for each such parameter."""
    cautions: list[str] = []
    if undetermined:
        cautions.append(
            Caution(
                NOT_VALID,
                "undetermined-fit",
                message("{undetermined} Fix what is known, or add records.", undetermined=join(" ", undetermined)),
                NOT_A_FIT,
            )
        )
    off = max(scale, 1 / scale)
    if off > _DOUBTFUL_SCALE:
        text = message(
            "The synthesis had to be scaled by {scale:.3g} to meet the observed record, so the sum does not explain "
            "its size. Check both magnitudes and the hypocentres.",
            scale=scale,
        )
        cautions.append(
            Caution(NOT_VALID, "scaled-fit", text, NOT_A_FIT) if off > _ABSURD_SCALE else in_doubt("scaled-fit", text)
        )
    if amplitude and misfit > _POOR_AMPLITUDE:
        cautions.append(
            in_doubt(
                "spectrum-misfit",
                "The fitted spectrum is off by a factor of about {misfit:.1f}.",
                misfit=np.exp(misfit),
            )
        )
    if not amplitude and misfit > POOR_WAVEFORM:
        cautions.append(
            in_doubt(
                "waveform-misfit",
                "The waveform's misfit is {misfit:.2f}: this may be a false minimum, or the records noisy.",
                misfit=misfit,
            )
        )
    return cautions
