"""A motion matched to a target spectrum."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft
from scipy.sparse import csr_array

from gmcore.cautions import in_doubt, not_valid, ranked
from gmcore.design.criteria import Criteria
from gmcore.design.plausibility import size_cautions
from gmcore.design.targets import Target, interpolated
from gmcore.errors import Array, InputError, LimitError, damping_ratio, numbers
from gmcore.language import message
from gmcore.public import public
from gmcore.record import DESIGN_ROCK, Record, require_motion
from gmcore.results import Result
from gmcore.signal.drift import DRIFT_BELOW, remove_drift
from gmcore.signal.filters import padded_spectrum
from gmcore.signal.fourier import fourier_spectrum
from gmcore.signal.response import check_periods, response_spectrum
from gmcore.tables import table_of
from gmcore.threads import one_thread

if TYPE_CHECKING:
    import pandas as pd

MAX_SAMPLES, MAX_SET_SAMPLES = 250_000, 10_000_000
_SCALINGS, _REFINEMENTS = 6, 40
_NODES = 300
_REACH = 4  # times its own frequency, above which an oscillator feels next to nothing
_USUAL = Criteria()
_CLEAR_OF_DRIFT = 0.6  # the drift's highest frequency over the lowest that is matched
_HIGHEST_BETWEEN = 1.25  # ratio to the target, between the matched periods, from which there is a caution
_MARGIN = 0.7  # the share of each criterion's allowance within which the work stops


@public
@dataclass(frozen=True, eq=False, repr=False)
class Match(Result):
    """A motion matched to a target spectrum.

    By the usual `limits`, it has `converged` if no ratio is below 0.85, their mean is within 2% of 1, and their rms
    error at most 0.05.

    Attributes:
        motion: The matched acceleration in gal.
        ratios: Its pseudo-acceleration over the target, at each period.
        periods: The matched periods in s.
        target: The pseudo-acceleration wanted at each, in gal.
        damping: The spectrum's damping ratio.
        original: The record before matching.
        cautions: Where the match falls short, and those of the record.
        limits: What counts as a match.
    """

    motion: Record
    ratios: Array
    periods: Array
    target: Array
    damping: float
    original: Record
    cautions: tuple[str, ...] = ()
    limits: Criteria = _USUAL

    @property
    def criteria(self) -> tuple[float, float, float]:
        """The lowest ratio, the mean ratio, and the rms of the ratio less 1."""
        return float(self.ratios.min()), float(self.ratios.mean()), float(np.sqrt(np.mean((self.ratios - 1) ** 2)))

    @property
    def shortfall(self) -> float:
        """The largest share of a criterion's allowance that is used."""
        lowest, mean, rms = self.criteria
        limits = self.limits
        return max((1 - lowest) / (1 - limits.lowest), abs(mean - 1) / limits.mean_error, rms / limits.rms_error)

    @property
    def worst_period(self) -> float:
        """The period in s at which the ratio is farthest from 1."""
        return float(self.periods[np.abs(np.log(self.ratios)).argmax()])

    @property
    def converged(self) -> bool:
        """Whether all three criteria are met."""
        return self.shortfall <= 1

    def table(self) -> "pd.DataFrame":
        """The target and the matched spectrum at each period."""
        spectra = {message("Target (gal)"): self.target, message("Matched (gal)"): self.ratios * self.target}
        return table_of({message("Period (s)"): self.periods, **spectra, message("Matched / target (–)"): self.ratios})

    def _headline(self) -> str:
        lowest, mean, rms = self.criteria
        return f"{self.motion.label}, lowest ratio {lowest:.2f}, mean {mean:.3f}, rms error {rms:.3f}"


class _Shaper:
    """The record with its Fourier amplitudes times a gain, whose logarithm runs straight between nodes in log f."""

    def __init__(self, record: Record, periods: Array, target: Array, damping: float, limits: Criteria) -> None:
        self._limits = limits
        self._record = record
        self._periods = periods
        self._target = target
        self._damping = damping
        acc = record.acc - record.acc.mean()
        self._lines, self._spectrum, self._size = padded_spectrum(acc, record.dt, max(10 * periods.max(), 10))
        logs = np.unique(np.log(1 / periods))
        self.nodes = logs if logs.size <= _NODES else np.linspace(logs[0], logs[-1], _NODES)
        self._logs = np.log(np.maximum(self._lines, 1e-9))
        # Far below the longest period the gain returns to that of the whole, so that drift is not raised with it.
        self._held = np.clip(self._logs - self.nodes[0] + 1.2, 0, 1)
        from_ends = np.minimum(record.times, record.times[::-1])
        self._taper = np.sin(np.pi / 2 * np.minimum(from_ends / min(1, record.duration / 10), 1)) ** 2

    @cached_property
    def _octaves(self) -> list[tuple[Array, Array]]:
        """The oscillators by octave, each with their transfer functions over the lines that they feel."""
        octaves, found = np.floor(np.log2(self._periods)), []
        for octave in np.unique(octaves):
            rows = np.flatnonzero(octaves == octave)
            lines = self._lines[: max(np.searchsorted(self._lines, _REACH / self._periods[rows].min()), 8)]
            ratio = (lines * self._periods[rows, None]).astype(np.float32)
            found.append((rows, 1 / (1 - ratio**2 + np.complex64(2j * max(self._damping, 0.01)) * ratio)))
        return found

    @cached_property
    def _shares(self) -> csr_array:
        """Each node's share of the gain at each line: (nodes, lines)."""
        place, lines = np.interp(self._logs, self.nodes, np.arange(self.nodes.size)), np.arange(self._logs.size)
        below = place.astype(int)
        nodes = np.concatenate([below, np.minimum(below + 1, self.nodes.size - 1)])
        shares = np.concatenate([1 - (place - below), place - below]).astype(np.float32)
        return csr_array((shares, (nodes, np.tile(lines, 2))), shape=(self.nodes.size, lines.size))

    def _shaped(self, gains: Array) -> Array:
        log = np.interp(self._logs, self.nodes, gains)
        far_below = min(gains[0], gains.mean())
        return np.asarray(self._spectrum * np.exp(self._held * log + (1 - self._held) * far_below))

    def match(self, gains: Array) -> Match:
        periods = self._periods
        acc = fft.irfft(self._shaped(gains), self._size)[: self._taper.size] * self._taper
        motion = self._record.derive(
            acc,
            message("Matched to a spectrum from {least:g} to {most:g} s", least=periods.min(), most=periods.max()),
            rock=DESIGN_ROCK,
        )
        motion = remove_drift(motion, min(DRIFT_BELOW, _CLEAR_OF_DRIFT / periods.max()))
        ratios = response_spectrum(motion, periods, self._damping).psa / self._target
        return Match(motion, ratios, periods, self._target, self._damping, original=self._record, limits=self._limits)

    def sensitivities(self, gains: Array) -> Array:
        """d ln Sa / d gain (periods, nodes): each node's share of each oscillator's response at its peak."""
        shaped, slopes = self._shaped(gains).astype(np.complex64), np.empty((self._periods.size, self.nodes.size))
        for rows, transfer in self._octaves:
            count = transfer.shape[1]
            spectra, size = shaped[:count] * transfer, fft.next_fast_len(2 * count, real=True)
            peaks = np.abs(fft.irfft(spectra, size)).argmax(axis=1)
            turns = np.exp(2j * np.pi / size * np.arange(size)).astype(np.complex64)
            parts = (spectra * turns[np.outer(peaks, np.arange(count)) % size]).real
            slopes[rows] = (self._shares[:, :count] @ parts.T).T / parts.sum(axis=1, keepdims=True)
        return slopes


def check_samples(samples: int, count: int = 1) -> None:
    """Refuse `count` components of so many samples each, if they are too many to match."""
    if samples > MAX_SAMPLES or count * samples > MAX_SET_SAMPLES:
        raise LimitError(
            "Matching {count} × {samples:,} samples passes the limit of {max_samples:,} for a component and "
            "{max_set_samples:,} for a set. Give a shorter length, a longer time step or fewer motions.",
            count=count,
            samples=samples,
            max_samples=MAX_SAMPLES,
            max_set_samples=MAX_SET_SAMPLES,
        )


@public
@one_thread()
def match(
    record: Record, periods: ArrayLike, target: ArrayLike | Target, damping: float = 0.05, limits: Criteria = _USUAL
) -> Match:
    """Scale a record's Fourier amplitudes until its response spectrum meets a target.

    The phases stay, and with them the time at which each frequency arrives. The motion begins and ends at rest.

    Args:
        record: The motion to begin from.
        periods: Up to 1,000 periods in s, none shorter than two time steps.
        target: The pseudo-acceleration wanted at each period, in gal; or a `Target` that covers them.
        damping: The target's damping ratio, such as 0.05 for 5%.
        limits: What counts as a match.

    Returns:
        The best match found. One that falls short has `converged` False, and a caution.
    """
    require_motion(record)
    check_samples(record.acc.size)
    checked = numbers(
        "A period",
        check_periods(periods),
        2 * record.dt,
        100,
        hint=message("The record holds none below two time steps."),
    )
    if isinstance(target, Target):
        target = interpolated(checked, target.periods, target.values)
    wanted = np.atleast_1d(numbers("The target", target, high=1e6, above=0, hint=message("Give it in gal.")))
    if wanted.shape != checked.shape or checked.size > 1000:
        raise InputError(
            "Give a target for each of at most 1,000 periods, not {count} for {total}.",
            count=wanted.size,
            total=checked.size,
        )
    shaper = _Shaper(record, checked, wanted, damping_ratio(damping), limits)
    gains, scaled = _scale(shaper)
    best = _not_below_on_average(_refine(shaper, gains, scaled))
    cautions = ranked(_cautions(best), size_cautions(checked, wanted), record.cautions)
    return replace(best, motion=best.motion.cautioned(cautions), cautions=cautions)


def _scale(shaper: _Shaper) -> tuple[Array, Match]:
    """Divide each frequency by the ratio at its own period, a few times over. Gives the gains and their match."""
    gains = np.zeros(shaper.nodes.size)
    latest = shaper.match(gains)
    order = np.argsort(-latest.periods)
    log_frequencies = np.log(1 / latest.periods[order])
    for _ in range(_SCALINGS):
        excess = np.interp(shaper.nodes, log_frequencies, np.log(latest.ratios[order]))
        gains = np.clip(gains - excess, -20, 20)
        latest = shaper.match(gains)
    return gains, latest


def _refine(shaper: _Shaper, gains: Array, start: Match) -> Match:
    """The best match of damped Gauss-Newton steps, which allow for neighbouring oscillators sharing frequencies.

    A step may make the match worse, since peaks jump in time. It is kept all the same, and the next is shorter.
    """
    best = latest = start
    restraint, weights = 0.05, np.ones(start.ratios.size)
    for _ in range(_REFINEMENTS):
        if best.shortfall < _MARGIN:
            break
        errors = np.log(latest.ratios)
        # A ratio that stays far off counts for more each time.
        weights = np.clip(weights * np.where(np.abs(errors) > (1 - start.limits.lowest) / 2, 1.3, 0.95), 1, 4)
        slopes = weights[:, None] * shaper.sensitivities(gains)
        normal = slopes.T @ slopes + restraint * np.eye(gains.size)
        gains = np.clip(gains + np.linalg.solve(normal, -slopes.T @ (weights * errors)).clip(-0.5, 0.5), -20, 20)
        latest = shaper.match(gains)
        is_better = np.sum(np.log(latest.ratios) ** 2) < np.sum(errors**2)
        restraint = max(restraint / 1.5, 0.01) if is_better else min(restraint * 2, 1.0)
        if latest.shortfall < best.shortfall:
            best = latest
    return best


def _not_below_on_average(result: Match) -> Match:
    """Programs that look only at the samples find slightly lower peaks, so the mean ratio is never left below 1."""
    factor = max(1 / result.ratios.mean(), 1.0)
    motion = replace(result.motion, acc=factor * result.motion.acc)
    return replace(result, motion=motion, ratios=factor * result.ratios)


def _ratios_between(result: Match) -> Array:
    """The ratios to the target, taken as straight in log, at periods 4% apart. If the matched ones are about as
    close as that, they are those.
    """
    periods, first = np.unique(result.periods, return_index=True)
    if np.diff(np.log(periods)).max(initial=0) < 0.07:
        return result.ratios
    dense = np.geomspace(periods[0], periods[-1], int(np.log(periods[-1] / periods[0]) / 0.04) + 2)
    target = np.exp(np.interp(np.log(dense), np.log(periods), np.log(result.target[first])))
    return np.asarray(response_spectrum(result.motion, dense, result.damping).psa / target)


def _cautions(result: Match) -> list[str]:
    cautions = []
    if not result.converged:
        lowest, mean, rms = result.criteria
        cautions.append(
            not_valid(
                "unmatched",
                "the match falls short: its ratio to the target is at least {lowest:.2f}, {mean:.2f} on average, with "
                "an rms error of {rms:.3f}. It is worst at {worst_period:.3g} s. Try another seed or record, a "
                "smoother target, or a range without that period.",
                lowest=lowest,
                mean=mean,
                rms=rms,
                worst_period=result.worst_period,
            )
        )
    spectrum = fourier_spectrum(result.original).konno_ohmachi()
    held = spectrum.frequencies[spectrum.amplitude > 0.01 * spectrum.amplitude.max()]
    if result.periods.min() * held[-1] < 1 or result.periods.max() * held[0] > 1:
        cautions.append(
            in_doubt(
                "narrow-motion",
                "The motion holds next to nothing outside periods of {low:.2g} to {high:.2g} s. What the target asks "
                "for beyond them is met, if at all, by raising what little there is.",
                low=1 / held[-1],
                high=1 / held[0],
            )
        )
    between = _ratios_between(result)
    if result.converged and (between.min() < result.limits.lowest or between.max() > _HIGHEST_BETWEEN):
        cautions.append(
            in_doubt(
                "sparse-periods",
                "Between the {count} matched periods, the spectrum is {least:.2f} to {most:.2f} of the target. Match "
                "at more periods: some 60 in a decade.",
                count=result.periods.size,
                least=between.min(),
                most=between.max(),
            )
        )
    return cautions
