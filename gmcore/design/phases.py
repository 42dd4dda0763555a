"""The motions that matching begins from: noise under Jennings's envelope, or records made ready for a target."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Protocol, runtime_checkable

import numpy as np

from gmcore.cautions import in_doubt
from gmcore.errors import Array, InputError, seeded
from gmcore.language import message
from gmcore.record import Record, require_motion
from gmcore.signal.filters import butterworth, filtered, resample, trim
from gmcore.signal.fourier import fourier_spectrum
from gmcore.signal.sensors import Triaxial, by_sensor, combine

_STEPS = (0.01, 0.005, 0.0025, 0.002, 0.001)  # s
_FAINT = 0.02  # share of its largest Fourier amplitude, below which a record holds only noise


@runtime_checkable
class Simulator(Protocol):
    """An evolutionary spectrum, such as `gm.emp.from_law` gives."""

    def simulate(self, count: int, seed: int) -> list[Record]: ...


def step_for(shortest: float) -> float:
    """The usual time step in s that puts four samples or more into the shortest period."""
    return next((step for step in _STEPS if 4 * step <= shortest * 1.001), _STEPS[-1])


def jennings_times(duration: float) -> tuple[float, float]:
    """When the envelope's rise and its plateau end, in s: 5 and 25 in 60 s, and 5 and 35 in 120 s. Unverified."""
    return 5 * min(duration / 60, 1), float(np.interp(duration, [0, 60, 120, 1200], [0, 25, 35, 350]))


def jennings(times: Array, duration: float) -> Array:
    """Jennings's envelope: it rises as a parabola, holds 1, and decays exponentially to 0.1 at the end."""
    rise, hold = jennings_times(duration)
    return np.asarray(np.minimum(times / rise, 1) ** 2 * 0.1 ** (np.maximum(times - hold, 0) / (duration - hold)))


def samples_in(duration: float, dt: float) -> int:
    """So many that the last stands at the duration or after it."""
    return math.ceil(duration / dt - 1e-6) + 1


def random_phases(duration: float, dt: float, rng: np.random.Generator) -> Record:
    """Cosines of equal amplitudes and random phases, under Jennings's envelope."""
    size = samples_in(duration, dt)
    noise = np.fft.irfft(np.exp(2j * np.pi * rng.random(size // 2 + 1)), size)
    acc = 100 * noise / noise.std() * jennings(np.arange(size) * dt, duration)
    return Record(acc, dt, name=message("random phases"), history=(message("Random phases under Jennings's envelope"),))


def sensors_of(given: Iterable[Record | Triaxial]) -> list[list[Record]]:
    """Each sensor's components, the vertical last."""
    sensors: list[list[Record]] = []
    loose = []
    for each in [given] if isinstance(given, Record | Triaxial) else given:
        if isinstance(each, Triaxial):
            sensors.append(list(each.components))
        elif isinstance(each, Record):
            loose.append(each)
        else:
            raise InputError("Give records, such as gm.read gives, and not {given!r:.30}.", given=each)
    sensors += [sorted(sensor, key=lambda record: record.component == "UD") for sensor in by_sensor(loose)]
    for sensor in sensors:
        if sensor[0].component == "UD":
            raise InputError("{label} is vertical, and has no horizontal beside it.", label=sensor[0].label)
    return sensors


def components_of(given: Iterable[Record | Triaxial], components: int) -> list[list[Record]]:
    """The records for each motion of so many components. Of one component, each horizontal makes a motion."""
    sensors = sensors_of(given)
    if components == 1:
        return [[record] for sensor in sensors for record in sensor if record.component != "UD"]
    if lone := next((sensor[0] for sensor in sensors if len(sensor) == 1 and sensor[0].component != "UD"), None):
        raise InputError(
            "{sensor} has only one horizontal. Add the other, or ask for motions of one component.", sensor=lone.sensor
        )
    motions = [combine(sensor) for sensor in sensors]
    if components == 2:
        return [[motion.ns, motion.ew] for motion in motions]
    return [list(motion.require_vertical(message("a motion of three components"))) for motion in motions]


def fitted_in_time(records: list[Record], duration: float) -> tuple[list[Record], list[str]]:
    """One motion's components, followed by rest or cut to their strongest stretch, and the cautions on that."""
    first, size = records[0], samples_in(duration, records[0].dt)
    if first.acc.size <= size:
        step = message("Extended with rest from {low:.4g} to {high:g} s", low=first.duration, high=duration)
        longer = [each.derive(np.pad(each.acc, (0, size - each.acc.size)), step) for each in records]
        return (longer if first.acc.size < size else records), []
    energy = np.cumsum(sum(each.acc**2 for each in records))
    held = energy[size - 1 :] - energy[: energy.size - size + 1]
    begin = int(held.argmax()) * first.dt
    cut = [trim(each, begin, begin + (size - 1) * first.dt) for each in records]
    share = held.max() / energy[-1]
    text = message(
        "Cut to {duration:g} s, {sensor} keeps only {share:.0f}% of its energy.",
        duration=duration,
        sensor=first.sensor,
        share=100 * share,
    )
    return cut, [in_doubt("cut-record", text)] if share < 0.9 else []


def made_ready(record: Record, dt: float, shortest: float, seed: int = 0) -> Record:
    """The record at the time step `dt`, without an offset, and with something to scale at every period of a target.

    Above the frequencies that it holds, it is given faint noise that rises and falls as the record does. Otherwise
    matching would raise the recorder's own noise, which lasts from the first sample to the last.
    """
    require_motion(record)
    record = resample(replace(record, acc=record.acc - record.acc.mean()), dt)
    spectrum = fourier_spectrum(record).konno_ohmachi()
    edge = float(spectrum.frequencies[spectrum.amplitude > _FAINT * spectrum.amplitude.max()][-1])
    if edge * shortest >= 1:
        return record
    envelope = np.sqrt(np.maximum(filtered(record.acc**2, dt, lambda f: np.exp(-(f**2)), 5.0), 0))
    noise = envelope * seeded(seed).standard_normal(envelope.size)
    noise *= _FAINT * spectrum.amplitude.max() / (dt * np.linalg.norm(noise))
    noise = filtered(noise, dt, lambda f: butterworth(f, edge, None) * edge / np.maximum(f, edge), 4 / edge)
    return record.derive(
        record.acc + noise, message("Given faint noise above {edge:.2g} Hz, under its own envelope", edge=edge)
    )
