"""Many damped oscillators shaken by one record, advanced a block of samples at a time.

An oscillator ÿ + 2hωẏ + ω²y = −a is one complex equation, ż = λz + a with λ = −hω + iω_d and
ω_d = ω√(1 − h²). Its displacement, velocity and absolute acceleration are −Im(λⁿz)/ω_d for n = 0, 1, 2.

The record is first interpolated to a finer grid as the band-limited signal that it is; between the fine
samples the equation is solved exactly. One matrix product then gives every oscillator's state at the start
of every block. The inside of a block is computed only if a bound says that the peak can lie there, and only
as densely as the response's curvature requires.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isqrt

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from gmcore.errors import Array
from gmcore.record import Record

FINER = 6  # 24 points a cycle at T = 4·dt, so that the grid misses a peak by 0.9% at most
BLOCK = 64  # fine samples in a block
_MARGIN = 32  # samples of rest at each end, which hold the ringing of the band-limited signal
_NEGLIGIBLE = 1e-5  # share of the energy at periods below 8·dt for which half as fine a grid does as well
_PEAK_TOLERANCE = 0.004
_WORK_SIZE = 1 << 19  # values computed at once: small enough to stay in the processor's cache
_STATES_AT_ONCE = 1 << 21


@dataclass(frozen=True)
class Drive:
    """A record on the fine grid, divided by `scale` for single precision, one block to a row."""

    blocks: Array
    step: float
    scale: float
    lead: float  # s from the first block's start to the record's first sample

    @classmethod
    def of(
        cls, record: Record, finer: int | None = None, scale: float | None = None, block: int = BLOCK, tail: float = 0
    ) -> "Drive":
        """Without `finer`, the grid is as coarse as the record's band allows."""
        scale = scale or record.peak or 1.0
        size = fft.next_fast_len(record.acc.size + 2 * _MARGIN, real=True)
        padded = np.zeros(size, np.float32)
        padded[_MARGIN : _MARGIN + record.acc.size] = record.acc / scale
        spectrum = fft.rfft(padded)
        if finer is None:
            high = spectrum[size // 8 :]
            smooth = np.vdot(high, high).real < _NEGLIGIBLE * np.vdot(spectrum, spectrum).real
            finer = FINER // 2 if smooth else FINER
        # Straight lines between fine samples damp each frequency by sinc², which is undone beforehand.
        spectrum *= finer / np.sinc(np.arange(spectrum.size, dtype=np.float32) / (finer * size)) ** 2
        if size % 2 == 0:
            spectrum[-1] /= 2
        used = finer * (record.acc.size + 2 * _MARGIN)
        step = record.dt / finer
        fine = np.zeros(-(-(used + round(tail / step)) // block) * block, np.float32)
        fine[:used] = fft.irfft(spectrum, finer * size)[:used]
        return cls(fine.reshape(-1, block), step, scale, _MARGIN * record.dt)

    def batches(self, count: int) -> Iterator[slice]:
        """Slices of `count` oscillators, each few enough for its states to fit in memory."""
        size = max(1, _STATES_AT_ONCE // len(self.blocks))
        return (slice(first, first + size) for first in range(0, count, size))


class Response:
    """One quantity (`order` n above) of oscillators of circular frequencies `omega`, in units of the drive.

    Displacement and velocity are multiplied by ω² and ω, so that all three are accelerations of like size.
    """

    def __init__(self, drive: Drive, omega: Array, damping: float, order: int = 0) -> None:
        self.drive, self.omega, self.damping, self.order = drive, omega, damping, order
        self._direction = complex(-damping, np.sqrt(1 - damping**2))
        self._gain = -omega * self._direction**order / self._direction.imag
        exponent = omega * self._direction * drive.step
        self._powers = _powers(exponent, drive.blocks.shape[1] + 1)
        # A fine sample stands for a triangle two steps wide: its first half acts at once, the whole later.
        grown = np.expm1(exponent)
        at_once = self._gain * drive.step * (grown - exponent) / exponent**2
        later = (self._gain * drive.step * (grown / exponent) ** 2).astype(np.complex64)
        impulse = later[:, None] * self._powers[:, :-1]
        self._kernel = np.column_stack([at_once.imag.astype(np.float32), impulse.imag[:, :-1]])
        gained = drive.blocks @ np.ascontiguousarray(impulse[:, ::-1].T).view(np.float32)
        self._states = _accumulate(gained.view(np.complex64), exponent * drive.blocks.shape[1])

    def at_block_starts(self) -> Array:
        """The response at the start of each block: (blocks, oscillators)."""
        return np.asarray(self._states.imag[:-1] + self.drive.blocks[:, :1] * self._kernel[:, 0])

    def bounds(self) -> Array:
        """What the response cannot exceed in each block: free vibration plus a Cauchy-Schwarz term."""
        forcing = np.sqrt(np.einsum("ij,ij->i", self.drive.blocks, self.drive.blocks))
        bound: Array = np.abs(self._states[:-1])
        bound += forcing[:, None] * np.linalg.norm(self._kernel, axis=1)
        return bound

    def curvature(self) -> Array:
        """The most that the ground adds to the response's second derivative at a peak."""
        fine = self.drive.blocks.ravel()
        peak = max(fine.max(), -fine.min())
        if self.order == 0:
            return np.asarray(self.omega**2 * peak)
        slope = np.abs(np.diff(fine)).max() / self.drive.step
        if self.order == 1:
            return np.asarray(self.omega * slope)
        return np.asarray(self.omega**2 * peak + 2 * self.damping * self.omega * slope)

    def plan(self, floor: Array, bounds: Array, curvature: Array) -> Iterator[tuple[Array, int, Array]]:
        """The (oscillators, stride, blocks) to compute, given that each peak is at least `floor`."""
        bend = self.omega**2 + curvature / np.maximum(floor, 1e-30)
        spacing = np.sqrt(8 * _PEAK_TOLERANCE / bend) / self.drive.step
        strides = 2 ** np.log2(np.clip(spacing, 1, BLOCK)).astype(int)
        possible = np.ascontiguousarray((bounds >= floor).T)
        for stride in np.unique(strides):
            group = np.flatnonzero(strides == stride)
            blocks = np.flatnonzero(possible[group].any(axis=0))
            size = max(1, _WORK_SIZE * stride // (BLOCK * group.size))
            for first in range(0, blocks.size, size):
                yield group, int(stride), blocks[first : first + size]

    def inside(self, group: Array, stride: int, blocks: Array) -> Array:
        """The response of `group` at every `stride`th fine sample of `blocks`: (oscillators, points)."""
        delayed = np.zeros((group.size, 2 * BLOCK - 1), np.float32)
        delayed[:, :BLOCK] = self._kernel[group, ::-1]
        convolution = sliding_window_view(delayed, BLOCK, axis=1)[:, ::-stride]
        values = convolution.reshape(-1, BLOCK) @ self.drive.blocks[blocks].T
        powers, states = self._powers[group, :BLOCK:stride], self._states[blocks][:, group].T
        free = np.stack([powers.imag, powers.real], axis=2) @ np.stack([states.real, states.imag], axis=1)
        free += values.reshape(free.shape)
        return np.asarray(free.reshape(group.size, -1))

    @property
    def final_state(self) -> Array:
        """The complex amplitude of the free vibration after the record's end."""
        return np.asarray(self._states[-1])

    def free_peak(self, state: Array) -> Array:
        """The largest value of the free vibration from `state`: at its start, or at its first turn."""
        angle = -np.angle(state * self._direction) % np.pi
        turn = state * np.exp(self._direction * angle / self._direction.imag)
        return np.asarray(np.maximum(np.abs(state.imag), np.abs(turn.imag)))

    def peaks(self) -> Array:
        """Each oscillator's largest absolute response, free vibration included."""
        peaks = np.abs(self.at_block_starts()).max(axis=0)
        peaks = np.maximum(peaks, self.free_peak(self.final_state)).astype(np.float32)
        for group, stride, blocks in self.plan(peaks, self.bounds(), self.curvature()):
            values = self.inside(group, stride, blocks)
            peaks[group] = np.maximum(peaks[group], np.maximum(values.max(axis=1), -values.min(axis=1)))
        return np.asarray(peaks, dtype=float)


def _powers(exponent: Array, count: int) -> Array:
    """exp(exponent·k) for k below `count`, kept clear of the slow subnormal numbers."""
    k = np.arange(count)
    decay = np.exp(np.maximum(np.outer(exponent.real, k), -30).astype(np.float32))
    turns = np.outer(exponent.imag / (2 * np.pi), k)
    angle = (2 * np.pi * (turns - np.rint(turns))).astype(np.float32)
    powers = np.empty(decay.shape, np.complex64)
    powers.real, powers.imag = decay * np.cos(angle), decay * np.sin(angle)
    return powers


def _accumulate(gained: Array, exponent: Array) -> Array:
    """Solve s[k + 1] = exp(exponent)·s[k] + gained[k] from rest, in two loops of √k steps each."""
    count, width = gained.shape
    run = isqrt(count) + 1
    powers = np.ascontiguousarray(_powers(exponent, run + 1).T)
    states = np.zeros(((count // run + 1) * run, width), np.complex64)
    states[1 : count + 1] = gained
    runs = states.reshape(-1, run, width)
    for k in range(1, run):
        runs[:, k] += powers[1] * runs[:, k - 1]
    for k in range(1, len(runs)):
        runs[k] += powers[1:] * runs[k - 1, -1]
    return states[: count + 1]
