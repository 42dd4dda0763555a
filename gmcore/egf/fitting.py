"""`fit`: the source whose synthesis comes closest to the observed records, and how well it is known."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field

import numpy as np
import pandas as pd

from gmcore.cautions import in_doubt, not_valid, ranked
from gmcore.egf.descent import Descent
from gmcore.egf.misfits import Band, Channel, Misfit, channels, envelope_shift, source_of
from gmcore.egf.synthesis import Components, Setup, Source
from gmcore.errors import Array, InputError, number, one_of, whole
from gmcore.record import Record
from gmcore.threads import one_thread

LABELS = {"rise_time": "τ (s)", "kappa": "κ (–)", "vs": "Vs (km/s)", "vr": "Vr (km/s)"}
BOUNDS = {"rise_time": (0.05, 10.0), "kappa": (0.05, 20.0), "vs": (1.5, 8.0), "vr": (1.0, 8.0)}
METHODS = ("staged", "damped", "gauss-newton")
MISFITS = ("waveform", "amplitude")
_POOR, _FAILED = 0.3, 0.7  # of the waveform's misfit
_POOR_AMPLITUDE = 0.7  # in ln: a factor of 2
# An error of 0.3 in a small earthquake's magnitude explains a scale of about 3, and one of 0.9 the larger.
_DOUBTFUL_SCALE, _ABSURD_SCALE = 3.0, 20.0
_WIDENING = 2.0
_MAX_SHIFT = 10.0  # s from where the envelopes agree
# Where the staged fit begins again after a poor result: shares of the way, in log, across the bounds of Vs and Vr.
_RESTARTS = ((0.5, 0.5), (0.7, 0.65), (0.35, 0.35), (0.4, 0.7), (0.7, 0.35))


@dataclass(frozen=True)
class Step:
    """A point on the fit's way. The band then in use ends at `top` Hz; `misfit` is over the whole band."""

    source: Source
    scale: float
    shifts: tuple[float, ...]
    top: float
    misfit: float


@dataclass(frozen=True, eq=False)
class Fit:
    """The fitted `source`, `scale` and each station's `shifts`, with every step from the start on.

    `intervals` are 95% ones, by name, and `correlations` are in the same order. `cautions` say what is wrong.
    `undetermined` names the free parameters whose values the data do not give, although the fit may have converged.
    """

    source: Source
    scale: float
    shifts: tuple[float, ...]
    misfit: float
    converged: bool
    cautions: tuple[str, ...]
    intervals: dict[str, tuple[float, float]]
    correlations: Array = field(repr=False)
    steps: tuple[Step, ...] = field(repr=False)
    method: str
    measure: str
    band: Band
    window: Band | None
    _channels: Sequence[Channel] = field(repr=False)
    _misfit: Misfit = field(repr=False)
    undetermined: tuple[str, ...] = ()

    @property
    def observed(self) -> list[Record]:
        return [channel.observed for channel in self._channels]

    def motion(self, index: int = 0, step: Step | None = None) -> Record:
        """The synthesis that goes with `observed[index]`: as fitted, or at one of the steps."""
        channel, at = self._channels[index], step or self
        return channel.synthesis(at.source, at.shifts[channel.station], at.scale).cautioned(self.cautions)

    @one_thread()
    def misfit_at(self, source: Source) -> float:
        """The misfit of another source, with the fitted scale and shifts."""
        return self._misfit(np.array([*np.log([*astuple(source), self.scale]), *self.shifts]))

    def table(self) -> pd.DataFrame:
        """Each free parameter with its interval and its correlations."""
        values = vars(self.source) | {"scale": self.scale} | {_shift_name(k): s for k, s in enumerate(self.shifts)}
        labels = [LABELS.get(name, name) for name in self.intervals]
        rows = [
            (label, values[name], *ends) for label, (name, ends) in zip(labels, self.intervals.items(), strict=True)
        ]
        table = pd.DataFrame(rows, columns=["Parameter", "Fitted", "95% from", "95% to"])
        return table.assign(
            **{f"r with {label.split(' (')[0]}": row for label, row in zip(labels, self.correlations, strict=True)}
        )


def _shift_name(station: int) -> str:
    return f"shift {station + 1} (s)"


@one_thread()
def fit(
    setup: Setup | Sequence[Setup],
    observed: Components | Sequence[Components],
    start: Source,
    *,
    method: str = "staged",
    free: Sequence[str] = tuple(LABELS),
    bounds: Mapping[str, tuple[float, float]] | None = None,
    misfit: str = "waveform",
    band: Band | None = None,
    window: Band | None = None,
    shift: bool = False,
    scale: bool = False,
    max_steps: int = 40,
) -> Fit:
    """Fit the `free` ones of "rise_time", "kappa", "vs" and "vr", and optionally a time `shift` and a `scale`.

    For several stations, give a list of setups and a list of what each observed. `method` is "staged" (damped steps
    in a band that widens), "damped", or the paper's "gauss-newton". `misfit` is "waveform", the paper's, or
    "amplitude", for real records. `band` (Hz) ends at 10 by default; `window` is in s of the observed records.
    A fit that fails returns with `converged` False.
    """
    setups = [setup] if isinstance(setup, Setup) else list(setup)
    motions: Sequence[Components] = [observed] if isinstance(setup, Setup) else observed  # type: ignore[assignment, list-item]
    if not isinstance(motions, Sequence) or len(motions) != len(setups) or not setups:
        raise InputError(f"Give a list of what was observed for each of the {len(setups)} setups.")
    one_of("The method", method, METHODS)
    amplitude = one_of("The misfit", misfit, MISFITS) == "amplitude"
    paired, notes = channels(setups, motions)
    slowest = max(record.dt for channel in paired for record in (channel.observed, *channel.setup.records))
    band = (0.3 * amplitude, min(10.0, 0.5 / slowest)) if band is None else (band[0], band[1])
    window = None if window is None else (window[0], window[1])
    number("The band's upper end", band[1], above=0)

    firsts = [next(channel for channel in paired if channel.station == k) for k in range(len(setups))]
    x = np.array(
        [*np.log(np.maximum(astuple(start), 1e-9)), 0, *(envelope_shift(c, start) if shift else 0 for c in firsts)]
    )
    chosen = [one_of("A free parameter", name, LABELS) for name in free]
    moving = np.array([*(name in chosen for name in LABELS), scale, *[shift and not amplitude] * len(setups)])
    low, high = _limits(x, moving, bounds or {})
    # The longest delay that the bounds allow, and the slip's tail.
    slack = max(
        s.fault.delay + s.terms[1].max() / np.exp(low[3]) + np.abs(s.terms[2]).max() / np.exp(low[2]) for s in setups
    )
    slack += 8 * start.rise_time + 10 + (np.abs(x[5:]).max() + _MAX_SHIFT) * shift
    whole_band = Misfit(paired, band, window, slack, amplitude)
    if scale:
        x[4] = _first_scale(whole_band if amplitude else Misfit(paired, band, window, slack, True), x)

    steps: list[Step] = []

    def visit(point: Array, stage: Misfit) -> None:
        steps.append(
            Step(source_of(point), float(np.exp(point[4])), tuple(point[5:].tolist()), stage.band[1], whole_band(point))
        )

    descent, limit = Descent(moving, low, high, visit), whole("The number of steps", max_steps, 1, 1000)
    visit(x, whole_band)
    if method == "staged" and not amplitude:
        stages = [Misfit(paired, (band[0], top), window, slack, False) for top in _tops(paired, start, band, window)]
        x, failure = _staged(descent, [*stages, whole_band], x, limit)
    else:
        x, failure = (descent.plain if method == "gauss-newton" else descent.damped)(whole_band, x, limit)

    last = steps[-1]
    if not amplitude and last.misfit > _FAILED:
        failure = (
            failure
            or f"it ended where it explains only {100 * max(1 - last.misfit**2, 0):.0f}% of the waveform's energy"
        )
    names = [
        name
        for name, used in zip([*LABELS, "scale", *map(_shift_name, range(len(setups)))], moving, strict=True)
        if used
    ]
    intervals, correlations, unknown = _uncertainty(whole_band, descent, x, names)
    doubts = _doubts(last, amplitude, method, failure, list(unknown.values()))
    return Fit(
        source=last.source,
        scale=last.scale,
        shifts=last.shifts,
        misfit=last.misfit,
        converged=failure is None,
        cautions=ranked(doubts, notes, *(each.cautions for each in setups)),
        intervals=intervals,
        correlations=correlations,
        steps=tuple(steps),
        method=method,
        measure=misfit,
        band=band,
        window=window,
        _channels=paired,
        _misfit=whole_band,
        undetermined=tuple(names if failure else unknown),
    )


def _doubts(last: Step, amplitude: bool, method: str, failure: str | None, unknown: Sequence[str]) -> list[str]:
    """The cautions on a fit that ended at `last`. `unknown` has a sentence for each undetermined parameter."""
    if failure:
        advice = (
            "a lower band or the amplitude misfit" if method == "staged" else "the default way, which widens the band"
        )
        return [not_valid(f"the fit failed: {failure}. Try {advice}.", "as a fit")]
    doubts = []
    if unknown:
        doubts.append(not_valid(f"{' '.join(unknown)} Fix what is known, or add records.", "as a fit"))
    off = max(last.scale, 1 / last.scale)
    if off > _DOUBTFUL_SCALE:
        text = (
            f"The synthesis had to be scaled by {last.scale:.3g} to meet the observed record, so the sum does not "
            "explain its size. Check both magnitudes and the hypocentres."
        )
        doubts.append(not_valid(text, "as a fit") if off > _ABSURD_SCALE else in_doubt(text))
    if amplitude and last.misfit > _POOR_AMPLITUDE:
        doubts.append(in_doubt(f"The fitted spectrum is off by a factor of about {np.exp(last.misfit):.1f}."))
    if not amplitude and last.misfit > _POOR:
        doubts.append(
            in_doubt(f"The waveform's misfit is {last.misfit:.2f}: this may be a false minimum, or the records noisy.")
        )
    return doubts


def _limits(x: Array, moving: Array, bounds: Mapping[str, tuple[float, float]]) -> tuple[Array, Array]:
    if not moving.any():
        raise InputError("Nothing is free to be fitted. Choose at least one parameter.")
    ends = BOUNDS | {one_of("A bounded parameter", name, LABELS): pair for name, pair in bounds.items()}
    for corner in zip(*ends.values(), strict=True):
        Source(*corner)
    logs = np.log(np.maximum([*ends.values(), (1e-3, 1e3)], 1e-9))
    low, high = np.vstack([logs, x[5:, None] + [-_MAX_SHIFT, _MAX_SHIFT]]).T
    for index, (name, (least, most)) in enumerate(ends.items()):
        if moving[index] and not low[index] <= x[index] <= high[index]:
            raise InputError(
                f"The start's {name} is {np.exp(x[index]):g}, outside its bounds of {least:g} to {most:g}."
            )
    return np.where(moving, low, x), np.where(moving, high, x)


def _first_scale(amplitudes: Misfit, x: Array) -> float:
    """The scale that is best for the amplitudes, in which its logarithm is linear."""
    residuals, jacobian = amplitudes.linearised(x)
    return float(np.clip(-residuals @ jacobian[:, 4] / np.sum(jacobian[:, 4] ** 2), -6, 6))


def _tops(paired: Sequence[Channel], start: Source, band: Band, window: Band | None) -> list[float]:
    """The stages' upper ends. The first has a period near the rupture's length in time, so no cycle is skipped."""
    lasting = min(
        min(channel.observed.duration - (window or (0,))[0] for channel in paired), np.ptp(window) if window else np.inf
    )
    spread = max(np.ptp(channel.setup.delays(start)) for channel in paired)
    top, tops = max(1 / max(spread, 1), 1.5 * band[0], band[0] + 8 / max(lasting, 1)), []
    while top < band[1] / 1.3:
        tops.append(float(top))
        top *= _WIDENING
    return tops


def _staged(descent: Descent, stages: Sequence[Misfit], start: Array, limit: int) -> tuple[Array, str | None]:
    """Widen the band in stages. After a poor result, begin again from other speeds, and end on the best."""
    results = []
    for shares in (None, *(_RESTARTS if descent.free[2:4].any() else ())):
        x = start.copy()
        if shares:
            x[2:4] = descent.low[2:4] + np.array(shares) * (descent.high - descent.low)[2:4]
            descent.visit(x, stages[0])
        for stage in stages[:-1]:
            x, _ = descent.damped(stage, x, 8, 0.01)
        x, failure = descent.damped(stages[-1], x, limit)
        results.append((stages[-1](x), x, failure))
        # Good enough, or the same minimum twice over.
        if results[-1][0] < _POOR / 2 or (len(results) > 1 and np.ptp(sorted(r[0] for r in results)[:2]) < 1e-4):
            break
    _, best, failure = min(results, key=lambda result: result[0])
    if best is not x:
        descent.visit(best, stages[-1])
    return best, failure


def _uncertainty(
    misfit: Misfit, descent: Descent, x: Array, names: list[str]
) -> tuple[dict[str, Band], Array, dict[str, str]]:
    """Linearised intervals from the residuals' own sizes, widened where neighbouring residuals are alike.

    With them come the correlations, and a sentence for each parameter that is undetermined.
    """
    residuals, jacobian = misfit.linearised(x)
    jacobian, free = jacobian[:, descent.free], np.flatnonzero(descent.free)
    inverse = np.linalg.inv(jacobian.T @ jacobian + 1e-12 * np.eye(free.size))
    alike = np.clip(residuals[1:] @ residuals[:-1] / max(residuals @ residuals, 1e-300), 0, 0.9)
    influence = (jacobian * residuals[:, None]) @ inverse
    variances = np.maximum((influence**2).sum(axis=0), np.diag(inverse) * np.mean(residuals**2))
    halves = 1.96 * np.sqrt(variances * (1 + alike) / (1 - alike) * residuals.size / max(residuals.size - free.size, 1))
    sizes = np.sqrt(np.diag(inverse))
    correlations = inverse / np.outer(sizes, sizes)
    intervals, doubts = {}, {}
    for name, index, half, size in zip(names, free, np.minimum(halves, 20), sizes, strict=True):
        ends = x[index] + np.array([-half, half])
        lower, upper = (np.exp(ends) if index < 5 else ends).tolist()
        intervals[name], label = (lower, upper), LABELS.get(name, name).split(" (")[0]
        if x[index] in (descent.low[index], descent.high[index]):
            doubts[name] = f"{label} has run to its bound, so the data do not give its value."
        elif half > np.log(1.5) or size > 1e3:
            doubts[name] = f"The data do not determine {label}: its 95% interval runs from {lower:.3g} to {upper:.3g}."
    return intervals, correlations, doubts
