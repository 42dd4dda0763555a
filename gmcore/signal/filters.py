"""Filtering, baseline correction, integration and changes to the time axis.

Filters act in the frequency domain with zero phase, on a record padded so that nothing wraps around.
"""

import math
from collections.abc import Callable, Sequence
from datetime import timedelta
from fractions import Fraction

import numpy as np
from scipy import fft

from gmcore.errors import Array, InputError, number, one_of, whole
from gmcore.language import message, term
from gmcore.public import public
from gmcore.record import MAX_SAMPLES, Record, check_length

LOW_CUT = 0.1  # Hz: removed before integrating, where a sensor's drift would swamp the ground's motion
LOW_CUT_COLUMN = message("Low cut (Hz)")  # it stands in every table that has a PGV
BASELINES = ("mean", "linear", "rest")


def padded_spectrum(acc: Array, dt: float, padding: float) -> tuple[Array, Array, int]:
    """Frequencies, transform and its length, with at least `padding` s of zeros after the samples."""
    size = fft.next_fast_len(acc.shape[-1] + min(int(padding / dt) + 1, MAX_SAMPLES), real=True)
    return fft.rfftfreq(size, dt), fft.rfft(acc, size), size


def filtered(acc: Array, dt: float, gain: Callable[[Array], Array], padding: float) -> Array:
    """`acc` with its spectrum multiplied by `gain(frequencies)`; `padding` must outlast the filter's ringing."""
    frequencies, spectrum, size = padded_spectrum(acc, dt, padding)
    return np.asarray(fft.irfft(spectrum * gain(frequencies), size)[..., : acc.shape[-1]])


def butterworth(frequencies: Array, low: float | None, high: float | None, order: int = 4) -> Array:
    """Butterworth gain, 1/√2 at each corner. A corner of None or 0 is left open."""
    gain = np.ones(frequencies.shape)
    if low:
        rise = (frequencies / low) ** order
        gain *= rise / np.hypot(1, rise)
    if high:
        gain /= np.hypot(1, (frequencies / high) ** order)
    return gain


def check_band(low: float | None, high: float | None, dt: float) -> None:
    """Refuse corners that are out of order or beyond what the sampling holds."""
    nyquist = 0.5 / dt
    for corner in (low, high):
        if corner and number("A corner frequency", corner, 1e-4) > nyquist * (1 + 1e-6):
            raise InputError(
                "The band reaches {corner:g} Hz, beyond the record's Nyquist frequency of {nyquist:g} Hz.",
                corner=corner,
                nyquist=nyquist,
            )
    if low and high and low >= high:
        raise InputError(
            "The band's low corner ({low:g} Hz) must lie below its high corner ({high:g} Hz).", low=low, high=high
        )


def ringing(low: float | None, high: float | None, order: int = 4) -> float:
    """Seconds for which a Butterworth filter rings."""
    return order / (low or high or np.inf)


@public
def bandpass(record: Record, low: float | None, high: float | None, order: int = 4) -> Record:
    """Apply a zero-phase Butterworth filter, whose gain is 1/√2 at each corner.

    Args:
        record: The motion.
        low: The low corner in Hz; None leaves that side open.
        high: The high corner in Hz, at most the Nyquist frequency; None leaves that side open.
        order: The filter's order, from 1 to 16.

    Returns:
        The filtered record, of the same length.
    """
    check_band(low, high, record.dt)
    order = whole("The filter's order", order, 1, 16)
    # An offset is removed first: padded with zeros it would be a step, and ring.
    acc = record.acc - record.acc.mean() if low else record.acc
    acc = filtered(acc, record.dt, lambda f: butterworth(f, low, high, order), ringing(low, high, order))
    return record.derive(
        acc,
        message(
            "Band-passed from {low:g} to {high:g} Hz, order {order}",
            low=low or 0,
            high=high or 0.5 / record.dt,
            order=order,
        ),
    )


def split_bands(record: Record, edges: Sequence[float]) -> list[Record]:
    """The record's parts between successive `edges` (Hz). They add up to its content over the whole span."""

    def gains(frequencies: Array) -> Array:
        return np.diff([butterworth(frequencies, None, edge, 8) ** 2 for edge in edges], axis=0)

    parts = filtered(record.acc, record.dt, gains, ringing(edges[0], None, 8))
    return [
        record.derive(acc, message("Band from {low:g} to {high:g} Hz", low=edges[k], high=edges[k + 1]))
        for k, acc in enumerate(parts)
    ]


@public
def correct_baseline(record: Record, method: str = "rest") -> Record:
    """Subtract a constant or a straight line from a record's acceleration.

    Args:
        record: The motion.
        method: "mean" removes the mean, and "linear" the best straight line. "rest" removes the line after which
            velocity and displacement, integrated from zero by the trapezoid rule, both end at zero.

    Returns:
        The corrected record.
    """
    one_of("The baseline method", method, BASELINES)
    if method == "rest":
        acc = resting(record.acc)
    else:
        terms = 1 if method == "mean" else 2
        shapes = np.vander(np.linspace(-1, 1, record.acc.size), terms).T
        acc = _without(record.acc, shapes, shapes)
    return record.derive(acc, message("Baseline corrected ({method})", method=term(method)))


def resting(acc: Array, window: Array | float = 1.0) -> Array:
    """`acc` less the straight line, times `window`, that makes its velocity and displacement end at zero."""
    shapes = np.array([np.linspace(-1, 1, acc.size), np.ones(acc.size)]) * window
    return _without(acc, shapes, _end_values(acc.size))


def _without(acc: Array, shapes: Array, conditions: Array) -> Array:
    """`acc` less the sum of `shapes` that makes its products with the `conditions` zero."""
    amounts, *_ = np.linalg.lstsq(conditions @ shapes.T, conditions @ acc)
    return np.asarray(acc - amounts @ shapes)


def _end_values(size: int) -> Array:
    """Weights that give, but for a factor each, the final velocity and displacement by the trapezoid rule."""
    velocity = np.ones(size)
    velocity[[0, -1]] = 0.5
    later = np.cumsum(velocity[::-1])[::-1] - velocity
    displacement = (later + velocity / 2) / size
    displacement[0] = later[0] / 2 / size
    return np.array([velocity, displacement])


@public
def integrate(record: Record, low_cut: float | None = LOW_CUT) -> tuple[Array, Array]:
    """Integrate a record's acceleration once and twice.

    Args:
        record: The motion.
        low_cut: Motion below this frequency in Hz is filtered out. With None, the record is integrated as it stands,
            from rest, by the trapezoid rule.

    Returns:
        Velocity in cm/s and displacement in cm, at the record's times.
    """
    if not low_cut:
        velocity = running_integral(record.acc, record.dt)
        return velocity, running_integral(velocity, record.dt)
    check_band(low_cut, None, record.dt)
    velocity, displacement = integrated(record.acc, record.dt, low_cut, None, (1, 2))
    return velocity, displacement


def integrated(acc: Array, dt: float, low: float, high: float | None, times: Sequence[int]) -> Array:
    """`acc`, band-passed and integrated in the frequency domain, for each number of `times`."""

    def gains(frequencies: Array) -> Array:
        inverse = np.zeros(frequencies.size, complex)
        inverse[1:] = 1 / (2j * np.pi * frequencies[1:])
        band = butterworth(frequencies, low, high)
        by_count = np.array([band * inverse**count for count in times])
        return np.expand_dims(by_count, tuple(range(1, acc.ndim)))  # the same gain for every row of acc

    return filtered(acc - acc.mean(axis=-1, keepdims=True), dt, gains, ringing(low, high))


def running_integral(values: Array, dt: float) -> Array:
    """The trapezoid-rule integral from the first sample to each."""
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * (dt / 2)])


@public
def trim(record: Record, begin: float = 0.0, end: float | None = None) -> Record:
    """Cut a window out of a record.

    Args:
        record: The motion.
        begin: The window's beginning, in s from the first sample.
        end: Its end, likewise. By default, the record's.

    Returns:
        The part within the window, with its start time moved to match.
    """
    first = round(number("The window's beginning", begin, 0, 1e8) / record.dt)
    stop = record.acc.size if end is None else round(number("The window's end", end, 0, 1e8) / record.dt) + 1
    acc = record.acc[first:stop]
    if acc.size < 2:
        raise InputError(
            "The window from {begin:g} to {stop:g} s holds none of {label}, which lasts {duration:g} s.",
            begin=begin,
            stop=(stop - 1) * record.dt,
            label=record.label,
            duration=record.duration,
        )
    start = record.start and record.start + timedelta(seconds=first * record.dt)
    step = message("Trimmed to {low:g} to {high:g} s", low=first * record.dt, high=(first + acc.size - 1) * record.dt)
    return record.derive(acc, step, start=start)


@public
def delay(record: Record, seconds: float) -> Record:
    """Make a motion arrive later.

    Args:
        record: The motion.
        seconds: The delay in s. Fractions of a time step are interpolated.

    Returns:
        The delayed record, which is longer by as much.
    """
    steps = number("The delay", seconds, 0) / record.dt
    check_length(record.acc.size + steps)
    acc = np.pad(record.acc, (0, int(np.ceil(steps - 1e-9))))
    acc = filtered(acc, record.dt, lambda f: np.exp(-2j * np.pi * f * seconds), 256 * record.dt)
    return record.derive(acc, message("Delayed by {seconds:g} s", seconds=seconds))


def same_rate(first: float, second: float) -> bool:
    """Whether two time steps differ only by rounding, as 100 and 99.999992 Hz do."""
    return abs(first / second - 1) < 1e-6


@public
def resample(record: Record, dt: float) -> Record:
    """Give the band-limited signal a new time step. What lies above the new Nyquist frequency is dropped.

    Args:
        record: The motion.
        dt: The new time step in s.

    Returns:
        The resampled record; the same one if it already has that step.
    """
    dt = number("The time step", dt, 1e-6, 10)
    if same_rate(record.dt, dt):
        return record
    check_length(record.duration / dt)
    ratio = Fraction(max(record.dt / dt, dt / record.dt)).limit_denominator(10_000)
    ratio = ratio if dt < record.dt else 1 / ratio
    units = math.ceil((record.acc.size + 256) / ratio.denominator)
    offset = record.acc.mean()
    spectrum = fft.rfft(record.acc - offset, units * ratio.denominator)
    acc = fft.irfft(spectrum, units * ratio.numerator)[: round(record.acc.size * ratio)] * float(ratio)
    return record.derive(
        acc + offset, message("Resampled from {low:g} to {high:g} Hz", low=1 / record.dt, high=1 / dt), dt=dt
    )
