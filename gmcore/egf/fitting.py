"""`fit`: the source whose synthesis comes closest to the observed records, and how well it is known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gmcore.cautions import ranked
from gmcore.egf.descent import Descent
from gmcore.egf.judging import FAILED_WAVEFORM, doubts, failure_caution, precision_at
from gmcore.egf.misfits import Band, Channel, Misfit, channels, envelope_shift
from gmcore.egf.stages import stage_tops, staged
from gmcore.egf.synthesis import Components, Setup, Source
from gmcore.egf.unknowns import BOUNDS, LABELS, MAX_SHIFT, SCALE, SHIFTS, SOURCE, TINY, VR, VS, Unknowns, limits, symbol
from gmcore.errors import Array, InputError, number, one_of, whole
from gmcore.language import message, term
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.tables import table_of, with_columns
from gmcore.threads import one_thread

__all__ = ["BOUNDS", "LABELS", "METHODS", "MISFITS", "Fit", "Step", "fit"]

METHODS = ("staged", "damped", "gauss-newton")
MISFITS = ("waveform", "amplitude")


@public
@dataclass(frozen=True)
class Step:
    """A point on the fit's way.

    Attributes:
        source: The source at this point.
        scale: The factor on the synthesis.
        shifts: Each station's time shift in s.
        top: The upper end in Hz of the band then in use.
        misfit: The misfit over the whole band.
    """

    source: Source
    scale: float
    shifts: tuple[float, ...]
    top: float
    misfit: float


@public
@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result):
    """The fitted source, how well it is known, and every step from the start on.

    Attributes:
        source: The fitted source.
        scale: The factor on the synthesis, which is 1 unless it was free.
        shifts: Each station's time shift in s.
        misfit: The waveform's rms error over its rms, or the rms of the ln ratio of smoothed amplitudes.
        converged: False if the fit failed.
        cautions: What is wrong with the fit or its records.
        intervals: The 95% interval of each free parameter, by name and in its own unit.
        correlations: The matrix of the free parameters' correlations, in the order of `intervals`.
        steps: The points on the fit's way, the start first.
        method: "staged", "damped" or "gauss-newton".
        measure: Which misfit was used: "waveform" or "amplitude".
        band: The fitted band, (low, high) in Hz.
        window: The fitted part, (begin, end) in s of the observed records, or None for all of them.
        _channels: The paired records, kept for `motion`.
        _misfit: The misfit as a function, kept for `misfit_at`.
        undetermined: The free parameters whose values the data do not give, although the fit may have converged.
    """

    source: Source
    scale: float
    shifts: tuple[float, ...]
    misfit: float
    converged: bool
    cautions: tuple[str, ...]
    intervals: dict[str, tuple[float, float]]
    correlations: Array
    steps: tuple[Step, ...]
    method: str
    measure: str
    band: Band
    window: Band | None
    _channels: Sequence[Channel]
    _misfit: Misfit
    undetermined: tuple[str, ...] = ()

    @property
    def observed(self) -> list[Record]:
        """The observed records, station by station."""
        return [channel.observed for channel in self._channels]

    def motion(self, index: int = 0, step: Step | None = None) -> Record:
        """The synthesis that goes with one of the observed records.

        Args:
            index: The record's place in `observed`, counted from 0.
            step: One of `steps`. By default the synthesis is the fitted one.

        Returns:
            The acceleration in gal, shifted and scaled, with the fit's cautions.
        """
        channel = self._channels[index]
        at = step or self
        return channel.synthesis(at.source, at.shifts[channel.station], at.scale).cautioned(self.cautions)

    @one_thread()
    def misfit_at(self, source: Source) -> float:
        """The misfit of another source, with the fitted scale and shifts.

        Args:
            source: The source to try.

        Returns:
            The misfit, measured as `misfit` is.
        """
        return self._misfit(Unknowns(source, self.scale, self.shifts).to_vector())

    def table(self) -> pd.DataFrame:
        """Each free parameter with its interval and its correlations.

        Returns:
            A row for each: its fitted value, the ends of its 95% interval, and its correlation with each of them.
        """
        values = Unknowns(self.source, self.scale, self.shifts).by_name()
        rows = [
            (LABELS.get(name) or term(name), values[name], low, high) for name, (low, high) in self.intervals.items()
        ]
        table = table_of(
            rows, columns=[message("Parameter"), message("Fitted"), message("95% from"), message("95% to")]
        )
        for name, correlations in zip(self.intervals, self.correlations, strict=True):
            table = with_columns(table, {message("r with {symbol}", symbol=symbol(name)): correlations})
        return table

    def _headline(self) -> str:
        values = ", ".join(f"{LABELS[name]} {span(value)}" for name, value in vars(self.source).items())
        return f"{values}; misfit {self.misfit:.2f} at step {len(self.steps) - 1}"


@public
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
    """Find the source whose synthesis comes closest to the observed records, after Harada, Takami and Ohsumi.

    Args:
        setup: The small earthquake's record, the fault and the site. For several stations, give a list.
        observed: The large earthquake's one to three components. For several stations, a list of what each observed.
        start: The source from which the fit begins.
        method: "staged" (damped steps in a band that widens), "damped", or the paper's "gauss-newton".
        free: Which of "rise_time", "kappa", "vs" and "vr" are fitted. The others keep their values in `start`.
        bounds: (lowest, highest) by name, in place of the defaults: 0.05 to 10 s for "rise_time", 0.05 to 20 for
            "kappa", 1.5 to 8 km/s for "vs" and 1 to 8 km/s for "vr".
        misfit: "waveform", the paper's, or "amplitude", for real records.
        band: (low, high) in Hz. By default it begins at 0, or at 0.3 for the amplitude misfit, and ends at 10 or at the
            Nyquist frequency if that is lower.
        window: (begin, end) in s of the observed records. By default all of them is used.
        shift: Whether to find a time shift for each station. With the amplitude misfit, it only lays the envelopes over
            each other.
        scale: Whether to fit a factor on the synthesis.
        max_steps: The most steps that one descent over the whole band may take.

    Returns:
        The fit. One that fails returns with `converged` False.
    """
    setups = [setup] if isinstance(setup, Setup) else list(setup)
    motions: Sequence[Components] = [observed] if isinstance(setup, Setup) else observed  # type: ignore[assignment, list-item]
    if not isinstance(motions, Sequence) or len(motions) != len(setups) or not setups:
        raise InputError(
            "Give a list of what was observed for each of the {count} {count:setup|setups}.", count=len(setups)
        )
    one_of("The method", method, METHODS)
    amplitude = one_of("The misfit", misfit, MISFITS) == "amplitude"
    paired, notes = channels(setups, motions)
    band = _default_band(paired, amplitude) if band is None else (band[0], band[1])
    window = None if window is None else (window[0], window[1])
    number("The band's upper end", band[1], above=0)

    x = _starting_point(paired, start, shift)
    chosen = [one_of("A free parameter", name, LABELS) for name in free]
    moving = np.zeros(x.size, bool)
    moving[SOURCE] = [name in chosen for name in LABELS]
    moving[SCALE] = scale
    moving[SHIFTS] = shift and not amplitude
    low, high = limits(x, moving, bounds or {})
    slack = _slack(setups, start, low, np.abs(x[SHIFTS]).max() + MAX_SHIFT if shift else 0)
    whole_band = Misfit(paired, band, window, slack, amplitude)
    if scale:
        # The first scale always comes from the amplitudes, which a wrong phase cannot mislead.
        amplitudes = whole_band if amplitude else Misfit(paired, band, window, slack, amplitude=True)
        x[SCALE] = _first_log_scale(amplitudes, x)

    steps: list[Step] = []

    def visit(point: Array, stage: Misfit) -> None:
        at = Unknowns.from_vector(point)
        steps.append(Step(at.source, at.scale, at.shifts, top=stage.band[1], misfit=whole_band(point)))

    descent = Descent(moving, low, high, visit)
    limit = whole("The number of steps", max_steps, 1, 1000)
    visit(x, whole_band)
    if method == "gauss-newton":
        x, failure = descent.plain(whole_band, x, limit)
    elif method == "damped" or amplitude:  # amplitudes have no cycles to skip, so they need no stages
        x, failure = descent.damped(whole_band, x, limit)
    else:
        tops = stage_tops(paired, start, band, window)
        stages = [Misfit(paired, (band[0], top), window, slack, amplitude=False) for top in tops]
        x, failure = staged(descent, [*stages, whole_band], x, limit)

    last = steps[-1]
    if failure is None and not amplitude and last.misfit > FAILED_WAVEFORM:
        explained = max(1 - last.misfit**2, 0)
        failure = message(
            "it ended where it explains only {explained:.0f}% of the waveform's energy", explained=100 * explained
        )
    precision = precision_at(x, whole_band, descent)
    if failure:
        cautions = [failure_caution(failure, method)]
        undetermined = tuple(precision.intervals)  # all that were free
    else:
        cautions = doubts(last.scale, last.misfit, amplitude, list(precision.undetermined.values()))
        undetermined = tuple(precision.undetermined)
    return Fit(
        source=last.source,
        scale=last.scale,
        shifts=last.shifts,
        misfit=last.misfit,
        converged=failure is None,
        cautions=ranked(cautions, notes, *(each.cautions for each in setups)),
        intervals=precision.intervals,
        correlations=precision.correlations,
        steps=tuple(steps),
        method=method,
        measure=misfit,
        band=band,
        window=window,
        _channels=paired,
        _misfit=whole_band,
        undetermined=undetermined,
    )


def _default_band(paired: Sequence[Channel], amplitude: bool) -> Band:
    longest_step = max(record.dt for channel in paired for record in (channel.observed, *channel.setup.records))
    low = 0.3 if amplitude else 0.0
    return low, min(10.0, 0.5 / longest_step)


def _starting_point(paired: Sequence[Channel], start: Source, shift: bool) -> Array:
    """The start at a scale of 1. With `shift`, each station's first channel is laid over its observed envelope."""
    shifts: dict[int, float] = {}
    for channel in paired:
        if channel.station not in shifts:
            shifts[channel.station] = envelope_shift(channel, start) if shift else 0.0
    source = replace(start, kappa=max(start.kappa, TINY))
    return Unknowns(source, 1.0, tuple(shifts.values())).to_vector()


def _slack(setups: Sequence[Setup], start: Source, low: Array, longest_shift: float) -> float:
    """Seconds of room for the longest delay that the lower bounds allow, the slip's tail and the shift."""
    slowest_vs, slowest_vr = np.exp(low[VS]), np.exp(low[VR])
    delays = []
    for setup in setups:
        rupture_time = setup.terms.from_start.max() / slowest_vr
        travel_time = np.abs(setup.terms.extra_paths).max() / slowest_vs
        delays.append(setup.fault.delay + rupture_time + travel_time)
    tail = 8 * start.rise_time + 10
    return float(max(delays) + (tail + longest_shift))


def _first_log_scale(amplitudes: Misfit, x: Array) -> float:
    """ln of the scale that is best for the amplitudes, whose misfit is linear in it."""
    residuals, jacobian = amplitudes.linearised(x)
    slopes = jacobian[:, SCALE]
    return float(np.clip(-residuals @ slopes / np.sum(slopes**2), -6, 6))
