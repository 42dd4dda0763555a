"""A model's evolutionary spectrum, and the motions that it gives: Goto et al. (1984), eq. 17."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from gmcore.attenuation.laws.goto import plateau_cautions
from gmcore.attenuation.laws.law import check_earthquake, range_cautions
from gmcore.cautions import ranked, warn
from gmcore.emp.coefficients import PAPER, PAPER_STEP, UNKNOWN, Coefficients, Pulses, cautions_of, frequency_lines
from gmcore.emp.crossings import median_peak, moment_weights
from gmcore.errors import Array, InputError, number, seeded, whole
from gmcore.language import message
from gmcore.public import public
from gmcore.record import BOREHOLE, EMP_ROCK, OUTCROP, SURFACE, Record, check_length
from gmcore.results import Result, span
from gmcore.signal.collection import Records
from gmcore.signal.drift import DRIFT_BELOW, drift_step, without_drift
from gmcore.signal.evolutionary import EvolutionarySpectrum
from gmcore.threads import one_thread

if TYPE_CHECKING:
    import pandas as pd

MAX_MOTIONS = 10_000
MAX_SET_SAMPLES = 100_000_000
DIED_OUT = 8.0  # u at which a pulse is down to 0.7% of its peak
_QUIET_START = 1.0  # s
_CHUNK = 256
# Motions are always multiplied this many at a time, so that their last bits do not depend on their count.
_BATCH = 16


_SYNTHETIC = {
    OUTCROP: message("Synthetic motion on the bedrock outcrop"),
    SURFACE: message("Synthetic motion on the ground's surface"),
    BOREHOLE: message("Synthetic motion in a borehole"),
    UNKNOWN: message("Synthetic motion on the same ground as its record"),
}


def standing_at(place: str) -> dict[str, Any]:
    """The arguments for a Spectrum whose model is from records at this place."""
    return {"ground": _SYNTHETIC[place], "place": place}


@public
@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Result):
    """G(t, ω) as pulses on evenly spaced frequency lines. Its clock starts 1 s before the first onset.

    Attributes:
        pulses: αm, tp and ts at each frequency.
        step: The spacing of the frequency lines in Hz.
        name: What its motions' names begin with.
        cautions: What lies outside the model's range.
        ground: The words that begin the history of its motions.
        place: Where they stand: "outcrop", "surface", "borehole", or "unknown".
        rock: On an outcrop, the lowest and the highest Vs in m/s of its rock.
    """

    pulses: Pulses
    step: float
    name: str
    cautions: tuple[str, ...] = ()
    ground: str = field(default=_SYNTHETIC[OUTCROP], kw_only=True)
    place: str = field(default=OUTCROP, kw_only=True)
    rock: tuple[float, float] = field(default=EMP_ROCK, kw_only=True)

    @property
    def frequencies(self) -> Array:
        """The frequency lines in Hz."""
        return self.pulses.frequencies

    @cached_property
    def origin(self) -> float:
        """The time of a motion's first sample on the scale of `pulses.ts`."""
        return float(self.pulses.ts.min()) - _QUIET_START

    @cached_property
    def duration(self) -> float:
        """Seconds until the slowest frequency has died out."""
        return float((self.pulses.ts + DIED_OUT * self.pulses.tp).max()) - self.origin

    def amplitude(self, times: Array) -> Array:
        """√G at given times.

        Args:
            times: In s from a motion's first sample.

        Returns:
            √G in gal/√(rad/s), of shape (frequencies, times).
        """
        return self._single.amplitude(times.astype(np.float32))

    @cached_property
    def _single(self) -> Pulses:
        return self.pulses.single(self.origin)

    @property
    def grid(self) -> Array:
        """Times over the whole motion, close enough for its quickest pulse."""
        return np.linspace(0, self.duration, int(np.clip(6 * self.duration / self.pulses.tp.min(), 300, 3000)))

    @cached_property
    def evolutionary(self) -> EvolutionarySpectrum:
        """G on the grid of times."""
        times = self.grid
        return EvolutionarySpectrum(
            times, self.frequencies, self.amplitude(times).astype(float) ** 2, cautions=self.cautions
        )

    def median_pga(self) -> float:
        """Median peak acceleration, from the rate of level crossings, without simulating.

        Returns:
            PGA in gal.
        """
        _, acceleration, jerk = self._variances()
        return self._median_peak(acceleration, jerk)

    def median_pgv(self) -> float:
        """Median peak velocity, from the rate of level crossings, without simulating.

        Returns:
            PGV in cm/s.
        """
        velocity, acceleration, _ = self._variances()
        return self._median_peak(velocity, acceleration)

    @one_thread()
    def _variances(self) -> Array:
        """σ² on the grid of times: a row each for velocity, acceleration and its rate, the jerk."""
        return np.asarray(moment_weights(self.frequencies, self.step) @ self.evolutionary.power)

    def _median_peak(self, variance: Array, rate_variance: Array) -> float:
        return float(median_peak(variance, rate_variance, dt=self.evolutionary.times[1]))

    def simulate(self, count: int = 1, seed: int = 0, dt: float = 0.01, *, at_rest: bool = True) -> Records:
        """Motions on the bedrock outcrop: Goto et al. (1984), eq. 17.

        Args:
            count: How many, each with its own random phases.
            seed: The same seed gives the same motions, whatever the count.
            dt: The time step in s.
            at_rest: Remove the drift below 0.08 Hz, so that plain integration ends at rest. Without it, a motion is
                exactly the paper's sum of cosines, whose displacement can wander by a metre.

        Returns:
            A list of the motions, each with the spectrum's cautions. Its `table()` gives their peaks.
        """
        motions = self._synthesize(self._phasors(whole("The number of motions", count, 1, MAX_MOTIONS), seed), dt)
        return Records(self._record(acc, dt, seed, number, at_rest=at_rest) for number, acc in enumerate(motions, 1))

    def bands(self, edges: Sequence[float], seed: int = 0, index: int = 0, dt: float = 0.01) -> list[Record]:
        """The parts of one simulated motion between successive frequencies.

        Args:
            edges: Increasing frequencies in Hz.
            seed: As for `simulate`.
            index: Which of the seed's motions, counted from 0.
            dt: The time step in s.

        Returns:
            A record for each band. The lowest takes the correction that brings their sum to rest.
        """
        phasors = self._phasors(whole("The motion's index", index, 0, MAX_MOTIONS) + 1, seed)[index]
        limits = list(pairwise(edges))
        inside = np.array([(self.frequencies >= low) & (self.frequencies < high) for low, high in limits])
        parts = self._synthesize(inside * phasors, dt).astype(float)
        parts[0] = without_drift(parts.sum(axis=0), dt) - parts[1:].sum(axis=0)
        return [
            self._record(
                acc, dt, seed, index + 1, message("Band from {low:g} to {high:g} Hz", low=low, high=high), at_rest=False
            )
            for acc, (low, high) in zip(parts, limits, strict=True)
        ]

    def scaled(self, factor: float) -> "Spectrum":
        """The spectrum of stronger or weaker motions.

        Args:
            factor: How many times as strong the motions are to be.

        Returns:
            A spectrum whose αm is `factor` times this one's.
        """
        alpha = self.pulses.alpha * number("The factor", factor, above=0)
        return replace(self, pulses=replace(self.pulses, alpha=alpha))

    def _phasors(self, count: int, seed: int) -> Array:
        return np.asarray(np.exp(2j * np.pi * seeded(seed).random((count, self.frequencies.size))))

    def _record(self, acc: Array, dt: float, seed: int, number: int, *steps: str, at_rest: bool = True) -> Record:
        history = [message("{ground}, frequency step {step:g} Hz", ground=self.ground, step=self.step), *steps]
        if at_rest:
            acc = without_drift(acc.astype(float), dt)
            history.append(drift_step(DRIFT_BELOW))
        name = message("{name}, seed {seed}, no. {number}", name=self.name, seed=seed, number=number)
        return Record(
            acc,
            dt,
            within=self.place == BOREHOLE,
            name=name,
            history=tuple(history),
            cautions=self.cautions,
            place=None if self.place == UNKNOWN else self.place,
            computed=self.place == OUTCROP,
            rock=self.rock if self.place == OUTCROP else None,
            at_rest_below=DRIFT_BELOW if at_rest else None,
        )

    @one_thread()
    def _synthesize(self, phasors: Array, dt: float) -> Array:
        """Σ √(2·G·Δω)·cos(ωt + φ) for each row of exp(iφ)."""
        hint = message("A longer step cannot hold the highest frequency.")
        dt = number("The time step", dt, 1e-4, round(0.45 / self.frequencies[-1], 3), hint=hint)
        size, count = int(self.duration / dt) + 1, len(phasors)
        check_length(size)
        if count * size > MAX_SET_SAMPLES:
            raise InputError(
                "{count:,} motions of {size:,} samples are past the limit of {max_set_samples:,} samples.",
                count=count,
                size=size,
                max_set_samples=MAX_SET_SAMPLES,
            )
        return self._sum(phasors, dt, size)

    def _sum(self, phasors: Array, dt: float, size: int) -> Array:
        """The first `size` samples, by matrix products, a stretch of time at a time."""
        count = len(phasors)
        omega, lags = 2 * np.pi * self.frequencies, np.arange(_CHUNK) * dt
        angles = np.outer(omega, lags)
        carriers = np.stack([np.cos(angles), -np.sin(angles)], axis=1, dtype=np.float32)
        phasors = np.sqrt(4 * np.pi * self.step) * phasors
        batches = np.pad(phasors, ((0, -count % _BATCH), (0, 0))).reshape(-1, _BATCH, omega.size)
        motions = np.empty((len(batches), _BATCH, size + _CHUNK), np.float32)
        for first in range(0, size, _CHUNK):
            waves = (carriers * self.amplitude(first * dt + lags)[:, None]).reshape(-1, _CHUNK)
            turned = (batches * np.exp(1j * omega * first * dt)).astype(np.complex64)
            motions[..., first : first + _CHUNK] = turned.view(np.float32) @ waves
        return motions.reshape(-1, size + _CHUNK)[:count, :size]

    def table(self) -> "pd.DataFrame":
        """Its pulses, a row each."""
        return self.pulses.table()

    def _headline(self) -> str:
        return f"{self.name}, median PGA {span(self.median_pga(), 'gal')}, PGV {span(self.median_pgv(), 'cm/s')}"


@public
@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class PointSource(Spectrum):
    """EMP-IB's spectrum, with the earthquake and coefficients that made it.

    Attributes:
        pulses: αm, tp and ts at each frequency.
        step: The spacing of the frequency lines in Hz.
        name: What its motions' names begin with.
        cautions: What lies outside the model's range.
        ground: The words that begin the history of its motions.
        place: Where they stand: "outcrop", "surface", "borehole", or "unknown".
        rock: On an outcrop, the lowest and the highest Vs in m/s of its rock.
        magnitude: JMA magnitude.
        distance: Epicentral distance in km.
        coefficients: The model's coefficients.
    """

    magnitude: float
    distance: float
    coefficients: Coefficients


@public
def point_source(
    magnitude: float, distance: float, step: float = PAPER_STEP, coefficients: Coefficients = PAPER
) -> PointSource:
    """EMP-IB, the bedrock outcrop's motion from magnitude and distance: Goto et al. (1984), ch. 4.

    Args:
        magnitude: JMA magnitude, 5 to 8 for the paper's coefficients.
        distance: Epicentral distance in km. Within the epicentral region the motion no longer grows.
        step: The spacing of the frequency lines in Hz. They repeat their pattern every 1/step s: 16.7 s at the paper's
            0.06 Hz, which shows in long motions. A step of 0.01 Hz avoids that.
        coefficients: The model's coefficients, by default the paper's.

    Returns:
        The spectrum, whose `simulate` gives motions in gal.

    Example:
        >>> motions = gm.emp.point_source(7, 50).simulate(20)
        >>> median = sorted(motion.peak for motion in motions)[10]
        >>> bool(0.8 < median / gm.attenuation.pga(7, 50) < 1.25)  # the paper derives that law from this model
        True
    """
    check_earthquake(magnitude, distance)
    magnitude, distance = number("Magnitude", magnitude), number("Distance", distance)
    cautions = range_cautions(magnitude, distance, coefficients.magnitudes, coefficients.max_distance)
    cautions = ranked(cautions, plateau_cautions(magnitude, distance), cautions_of(coefficients))
    warn(cautions)
    pulses = coefficients.pulses(magnitude, distance, frequency_lines(step))
    name = message(
        "EMP-IB M {magnitude:g} at {distance:g} km{mark}",
        magnitude=magnitude,
        distance=distance,
        mark=coefficients.mark,
    )
    return PointSource(
        pulses,
        step,
        name,
        cautions,
        **standing_at(coefficients.ground),
        magnitude=magnitude,
        distance=distance,
        coefficients=coefficients,
    )
