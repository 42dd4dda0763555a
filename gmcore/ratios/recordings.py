"""What a ratio needs of one sensor's recording of one earthquake: computed once, however many pairs use it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.language import message, wording
from gmcore.record import Record, Station, require_motion
from gmcore.signal.defects import dead_channel
from gmcore.signal.fourier import fourier_spectrum
from gmcore.signal.scalars import energy_window
from gmcore.signal.sensors import Identity, combine

FREQUENCIES = np.geomspace(0.1, 20, 400)
DURATION = 163.84  # s
BANDWIDTH = 0.2  # Hz, of the Parzen window
_SHORTEST_NOISE = 5.0  # s: one period of the lowest frequency that is judged


def station_name(record: Record) -> str:
    """A station's borehole sensor counts as a station of its own."""
    code = record.station.code if record.station else message("Unnamed")
    return message("{code} borehole", code=code) if record.within else code


@dataclass(frozen=True, eq=False)
class Recording:
    """Smoothed amplitudes at FREQUENCIES (NaN beyond Nyquist), or the `fault` that makes it unusable.

    `header` is one of its records without the samples. `snr` is None if no noise precedes the earthquake.
    """

    header: Record
    identity: Identity
    fault: str | None = None
    pga: float = np.nan
    horizontal: Array = field(default_factory=lambda: np.full(FREQUENCIES.size, np.nan), repr=False)
    vertical: Array | None = field(default=None, repr=False)
    snr: Array | None = field(default=None, repr=False)

    @property
    def station(self) -> str:
        return station_name(self.header)

    @property
    def depth(self) -> float:
        """The sensor's depth in m, or a refusal for a borehole's that is not known."""
        depth = (self.header.station or Station("")).sensor_depth
        if self.header.within and depth is None:
            raise InputError(
                "The depth of {station} is not known. Supply it in a table of stations.", station=self.station
            )
        return depth or 0.0

    @cached_property
    def epicentral(self) -> float | None:
        return self.header.distance

    @cached_property
    def hypocentral(self) -> float | None:
        distance, event = self.epicentral, self.header.event
        if distance is None or event is None or event.depth is None:
            return None
        return max(float(np.hypot(distance, event.depth)), 0.1)


def _amplitude(records: Sequence[Record], part: slice) -> Array:
    """The rms over components of the smoothed Fourier amplitude."""
    dt = records[0].dt
    held = FREQUENCIES[0.499 / dt > FREQUENCIES]
    pieces = [record.acc[part] for record in records]
    smooth = [
        fourier_spectrum(Record(piece - piece.mean(), dt), DURATION).parzen(BANDWIDTH, held).amplitude
        for piece in pieces
    ]
    rms = np.sqrt(np.mean(np.square(smooth), axis=0)) + 1e-300
    return np.pad(rms, (0, FREQUENCIES.size - held.size), constant_values=np.nan)


def _quiet(records: Sequence[Record]) -> int:
    """How many samples precede the onset: where the motion first stands clear of the first two seconds."""
    north, east = (record.acc - np.median(record.acc) for record in records)
    size = np.hypot(north, east)
    dt = records[0].dt
    level = max(0.02 * size.max(), 5 * np.sqrt(np.mean(size[: int(2 / dt) + 1] ** 2)))
    return int((size > level).argmax()) - int(1 / dt)


def recording(records: Sequence[Record]) -> Recording:
    """One sensor's records of one earthquake, reduced to their spectra."""
    first = records[0]
    header, identity = first.derive([0, 0], message("Header")), Identity.of(first)
    horizontals = [record for record in records if record.component != "UD"]
    try:
        for record in horizontals:
            require_motion(record)
        if dead := dead_channel(horizontals):
            raise InputError(dead)
        motion = combine(records)
    except InputError as refusal:
        return Recording(header, identity, wording(refusal))
    pair = (motion.ns, motion.ew)
    size, dt = motion.ns.acc.size, motion.ns.dt
    count = round(DURATION / dt)
    onset, _ = energy_window(motion.ns, 0.01)
    begin = int(np.clip((onset - 20) / dt, 0, max(size - count, 0)))
    part = slice(begin, begin + count)
    horizontal = _amplitude(pair, part)
    quiet = min(_quiet(pair), count)
    snr = None
    if quiet * dt >= _SHORTEST_NOISE:
        # Noise's amplitude grows as the root of its length.
        noise = _amplitude(pair, slice(quiet)) * np.sqrt(min(size, count) / quiet)
        snr = horizontal / np.maximum(noise, 1e-12 * horizontal)
    vertical = _amplitude([motion.ud], part) if motion.ud and not dead_channel(motion.components) else None
    pga = max(float(np.abs(record.acc - record.acc.mean()).max()) for record in pair)
    return Recording(header, Identity.of(motion.ns), pga=pga, horizontal=horizontal, vertical=vertical, snr=snr)
