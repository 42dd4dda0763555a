"""Many damped oscillators shaken by records, advanced a block of samples at a time.

An oscillator ÿ + 2hωẏ + ω²y = −a is one complex equation, ż = λz + a with λ = −hω + iω_d and
ω_d = ω√(1 − h²). Its displacement, velocity and absolute acceleration are −Im(λⁿz)/ω_d for n = 0, 1, 2.

The record is first interpolated to a finer grid as the band-limited signal that it is; between the fine
samples the equation is solved exactly. One matrix product then gives every oscillator's state at the start
of every block. The inside of a block is computed only if a bound says that the peak can lie there, and only
as densely as the response's curvature requires. Records of one length go through together.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from math import ceil, isqrt

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from gmcore.errors import Array
from gmcore.record import Record, alike

FINER = 6  # 24 points a cycle at T = 4·dt, so that the grid misses a peak by 0.9% at most
BLOCK = 64  # fine samples in a block
_MARGIN = 32  # samples of rest at each end, which hold the ringing of the band-limited signal
_NEGLIGIBLE = 1e-5  # share of the energy at periods below 8·dt for which half as fine a grid does as well
_LEFT_OUT = 1e-8  # share of a shape's energy within the band below which no block needs it
_PEAK_TOLERANCE = 0.004
_WORK_SIZE = 1 << 19  # values computed at once: small enough to stay in the processor's cache
_STATES_AT_ONCE = 1 << 21

Blocks = tuple[Array, Array]  # some blocks, each by its record's number and its own


@dataclass(frozen=True)
class Drive:
    """Records on the fine grid, each divided by its `scale` for single precision: (records, blocks, samples)."""

    blocks: Array
    finer: int
    step: float
    scale: Array
    lead: float  # s from the first block's start to the records' first sample

    @classmethod
    def of(cls, records: Sequence[Record], block: int = BLOCK, tail: float = 0) -> "Drive":
        """Records of one length and time step, on the finest grid and one scale, followed by `tail` s of rest."""
        scale = np.full(len(records), max(record.peak for record in records) or 1.0)
        return cls._refined(records[0], _spectra(records, scale), scale, FINER, block, tail)

    @classmethod
    def groups(cls, records: Sequence[Record]) -> Iterator[tuple[Array, "Drive"]]:
        """Any records: the numbers of some with their drive, on a grid as coarse as their band allows."""
        for numbers in alike(records):
            members = [records[number] for number in numbers]
            scale = np.array([record.peak or 1.0 for record in members])
            spectra = _spectra(members, scale)
            power = np.abs(spectra) ** 2
            smooth = power[:, power.shape[1] // 4 :].sum(axis=1) < _NEGLIGIBLE * power.sum(axis=1)
            for rows, finer in ((smooth, FINER // 2), (~smooth, FINER)):
                if rows.any():
                    yield numbers[rows], cls._refined(members[0], spectra[rows], scale[rows], finer, BLOCK, 0)

    @classmethod
    def _refined(cls, like: Record, spectra: Array, scale: Array, finer: int, block: int, tail: float) -> "Drive":
        size, used, step = _padded_size(like), finer * (like.acc.size + 2 * _MARGIN), like.dt / finer
        # Straight lines between fine samples damp each frequency by sinc², which is undone beforehand.
        spectra *= finer / np.sinc(np.arange(spectra.shape[1], dtype=np.float32) / (finer * size)) ** 2
        if size % 2 == 0:
            spectra[:, -1] /= 2
        count = ceil((used + round(tail / step)) / block)
        fine = np.zeros((len(spectra), count * block), np.float32)
        fine[:, :used] = fft.irfft(spectra, finer * size)[:, :used]
        return cls(fine.reshape(len(fine), -1, block), finer, step, scale, _MARGIN * like.dt)

    def batches(self, count: int) -> Iterator[slice]:
        """Slices of `count` oscillators, each few enough for its states to fit in memory."""
        size = max(1, _STATES_AT_ONCE // self.blocks[..., 0].size)
        return (slice(first, first + size) for first in range(0, count, size))


@cache
def _basis(finer: int) -> Array:
    """Slepian's sequences, as columns: the few shapes that any block of a band-limited signal is a sum of."""
    samples = np.arange(BLOCK)
    lags = samples[:, None] - samples
    shares, shapes = np.linalg.eigh(np.sinc(lags / finer) / finer)
    return np.asarray(shapes[:, shares > _LEFT_OUT], np.float32)


def _padded_size(record: Record) -> int:
    return fft.next_fast_len(record.acc.size + 2 * _MARGIN, real=True)


def _spectra(records: Sequence[Record], scale: Array) -> Array:
    padded = np.zeros((len(records), _padded_size(records[0])), np.float32)
    for row, record, factor in zip(padded, records, scale, strict=True):
        row[_MARGIN : _MARGIN + record.acc.size] = record.acc / factor
    return np.asarray(fft.rfft(padded))


class Oscillation:
    """One quantity (`order` n above) of oscillators of circular frequencies `omega`, in units of the drive.

    Displacement and velocity are multiplied by ω² and ω, so that all three are accelerations of like size.
    """

    def __init__(self, drive: Drive, omega: Array, damping: float, order: int = 0) -> None:
        self.drive, self.omega, self.damping, self.order = drive, omega, damping, order
        self._direction = complex(-damping, np.sqrt(1 - damping**2))
        self._gain = -omega * self._direction**order / self._direction.imag
        exponent = omega * self._direction * drive.step
        self._powers = _powers(exponent, drive.blocks.shape[2] + 1)
        # A fine sample stands for a triangle two steps wide: its first half acts at once, the whole later.
        grown = np.expm1(exponent)
        self._at_once = self._gain * drive.step * (grown - exponent) / exponent**2
        later = (self._gain * drive.step * (grown / exponent) ** 2).astype(np.complex64)
        impulse = later[:, None] * self._powers[:, :-1]
        self._kernel = np.column_stack([self._at_once.imag.astype(np.float32), impulse.imag[:, :-1]])
        gained = drive.blocks @ np.ascontiguousarray(impulse[:, ::-1].T).view(np.float32)
        self._states = _accumulate(gained.view(np.complex64), exponent * drive.blocks.shape[2])

    def at_block_starts(self) -> Array:
        """The response at the start of each block: (records, blocks, oscillators)."""
        values: Array = self.drive.blocks[..., :1] * self._kernel[:, 0]
        values += self._states.imag[:, :-1]
        return values

    def with_rate(self) -> tuple[Array, Array]:
        """As `at_block_starts`, and with it the quantity of the next order."""
        values = self._states[:, :-1] + self.drive.blocks[..., :1] * self._at_once.astype(np.complex64)
        return values.imag, (values * np.complex64(self._direction)).imag

    def bounds(self) -> Array:
        """What the response cannot exceed in each block: free vibration plus a Cauchy-Schwarz term."""
        forcing = np.sqrt(np.einsum("rij,rij->ri", self.drive.blocks, self.drive.blocks))
        bound: Array = np.abs(self._states[:, :-1])
        bound += forcing[..., None] * np.linalg.norm(self._kernel, axis=1)
        return bound

    def curvature(self) -> Array:
        """The most that the ground adds to the response's second derivative at a peak: (records, oscillators)."""
        fine = self.drive.blocks.reshape(len(self.drive.blocks), -1)
        peak = np.abs(fine).max(axis=1, keepdims=True)
        if self.order == 0:
            return np.asarray(self.omega**2 * peak)
        slope = np.abs(np.diff(fine)).max(axis=1, keepdims=True) / self.drive.step
        if self.order == 1:
            return np.asarray(self.omega * slope)
        return np.asarray(self.omega**2 * peak + 2 * self.damping * self.omega * slope)

    def strides(self, floor: Array, curvature: Array) -> Array:
        """Every how many fine samples to look, given that each peak is at least `floor`."""
        bend = self.omega**2 + curvature / np.maximum(floor, 1e-30)
        spacing = np.sqrt(8 * _PEAK_TOLERANCE / bend) / self.drive.step
        return np.asarray(2 ** np.log2(np.clip(spacing, 1, BLOCK)).astype(int))

    @cached_property
    def _convolution(self) -> Array:
        """What each sample of a block adds to the response at each: (oscillators, points, samples)."""
        delayed = np.zeros((self.omega.size, 2 * BLOCK - 1), np.float32)
        delayed[:, :BLOCK] = self._kernel[:, ::-1]
        return np.asarray(sliding_window_view(delayed, BLOCK, axis=1)[:, ::-1])

    def inside(self, group: Array, stride: int, blocks: Blocks) -> Array:
        """The response of `group` at every `stride`th fine sample of `blocks`: (oscillators, points, blocks)."""
        basis = _basis(self.drive.finer)
        shapes = self._convolution[group, ::stride].reshape(-1, BLOCK) @ basis
        forced = shapes @ (self.drive.blocks[blocks] @ basis).T
        # Im(p·s) is the dot product of i·conj(p) and s, taken as pairs of real numbers.
        powers = 1j * self._powers[group, :BLOCK:stride].conj()
        states = self._states[*blocks, group[:, None]]
        values: Array = _pairs(powers) @ _pairs(states).transpose(0, 2, 1)
        values += forced.reshape(values.shape)
        return values

    @property
    def final_state(self) -> Array:
        """The complex amplitude of the free vibration after each record's end."""
        return np.asarray(self._states[:, -1])

    def free_peak(self, state: Array) -> Array:
        """The largest value of the free vibration from `state`: at its start, or at its first turn."""
        angle = -np.angle(state * self._direction) % np.pi
        turn = state * np.exp(self._direction * angle / self._direction.imag)
        return np.asarray(np.maximum(np.abs(state.imag), np.abs(turn.imag)))

    def peaks(self) -> Array:
        """The largest absolute response, free vibration included: (records, oscillators)."""
        peaks = np.abs(self.at_block_starts()).max(axis=1)
        peaks = np.maximum(peaks, self.free_peak(self.final_state)).astype(np.float32)
        strides = self.strides(peaks, self.curvature())
        for group, stride, blocks in plan(strides, self.bounds() >= peaks[:, None]):
            values = self.inside(group, stride, blocks)
            owners, _ = blocks
            records = np.flatnonzero(np.bincount(owners))
            firsts = owners.searchsorted(records)
            found = np.maximum.reduceat(np.abs(values, out=values).max(axis=1), firsts, axis=1).T
            # A record takes only its own strides, so that its answer does not depend on its company.
            cells = records[:, None], group
            peaks[cells] = np.maximum(peaks[cells], np.where(strides[cells] == stride, found, 0))
        return np.asarray(peaks, dtype=float)


def plan(strides: Array, possible: Array) -> Iterator[tuple[Array, int, Blocks]]:
    """The (oscillators, stride, blocks) to compute, a piece at a time, to cover where a peak is `possible`."""
    possible = np.ascontiguousarray(possible.transpose(2, 0, 1))
    for stride in np.flatnonzero(np.bincount(strides.ravel())).tolist():
        wanted = (strides == stride).T
        group = np.flatnonzero(wanted.any(axis=1))
        records, blocks = np.nonzero((possible[group] & wanted[group, :, None]).any(axis=0))
        size = max(1, _WORK_SIZE * stride // (BLOCK * group.size))
        for first in range(0, blocks.size, size):
            yield group, stride, (records[first : first + size], blocks[first : first + size])


def _pairs(values: Array) -> Array:
    return np.ascontiguousarray(values).view(np.float32).reshape(*values.shape, 2)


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
    records, count, width = gained.shape
    run = isqrt(count) + 1
    powers = np.ascontiguousarray(_powers(exponent, run + 1).T)
    states = np.zeros((records, (count // run + 1) * run, width), np.complex64)
    states[:, 1 : count + 1] = gained
    runs = states.reshape(records, -1, run, width)
    for k in range(1, run):
        runs[:, :, k] += powers[1] * runs[:, :, k - 1]
    for k in range(1, runs.shape[1]):
        runs[:, k] += powers[1:] * runs[:, k - 1, -1:]
    return states[:, : count + 1]
