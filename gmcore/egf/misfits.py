"""How far the synthesis is from the observed records, with its derivatives.

The unknowns are ln τ, ln κ, ln Vs, ln Vr, ln of the scale, and then each station's shift in s.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from gmcore.cautions import note
from gmcore.egf.synthesis import Components, Setup, Source, components, operator, synthesize_component
from gmcore.errors import Array, InputError, number
from gmcore.record import Record, check_length
from gmcore.signal.filters import check_band, resample
from gmcore.signal.fourier import konno_ohmachi_weights

Band = tuple[float, float]
SMOOTHING = 20  # Konno and Ohmachi's b
_AMPLITUDES = 40
_TAPER = 0.5  # s at each end of the window


def source_of(x: Array) -> Source:
    return Source(*np.exp(x[:4]).tolist())


@dataclass(frozen=True, eq=False)
class Channel:
    """One component of one station: the small earthquake's record, at the observed one's rate, and that one."""

    station: int
    setup: Setup
    component: int
    small: Record
    observed: Record

    def synthesis(self, source: Source, shift: float = 0.0, scale: float = 1.0) -> Record:
        return synthesize_component(self.setup, self.setup.records[self.component], source, shift, scale)


def channels(setups: Sequence[Setup], observed: Sequence[Components]) -> tuple[list[Channel], list[str]]:
    """The records paired by component, and a word on any that were resampled."""
    found, notes = [], []
    for station, (setup, motion) in enumerate(zip(setups, observed, strict=True)):
        names = [record.component for record in setup.records]
        for place, large in enumerate(components(motion)):
            index = (
                names.index(large.component)
                if large.component and large.component in names
                else min(place, len(names) - 1)
            )
            small = setup.records[index]
            _check_alike(small, large)
            if (even := resample(small, large.dt)) is not small:
                notes.append(
                    note(
                        f"{small.label} was resampled from {1 / small.dt:g} to {1 / large.dt:g} Hz, the observed "
                        "record's rate."
                    )
                )
            found.append(Channel(station, setup, index, even, large))
    return found, notes


def _check_alike(small: Record, large: Record) -> None:
    codes = [record.station and record.station.code for record in (small, large)]
    facts: dict[str, Sequence[object]] = {
        "stations": codes,
        "sensors": [small.within, large.within],
        "components": [small.component, large.component],
    }
    for what, (first, second) in facts.items():
        if None not in (first, second) and first != second:
            raise InputError(f"{small.label} and {large.label} are of different {what}. The method needs the same one.")


def envelope_shift(channel: Channel, source: Source) -> float:
    """The shift in s that best lays the synthesis's envelope over the observed one's."""
    made = resample(channel.synthesis(source), channel.observed.dt)
    size = fft.next_fast_len(made.acc.size + channel.observed.acc.size, real=True)
    smooth = np.exp(-((fft.rfftfreq(size, made.dt) / 0.3) ** 2))
    lag = int(
        fft.irfft(fft.rfft(channel.observed.acc**2, size) * fft.rfft(made.acc**2, size).conj() * smooth, size).argmax()
    )
    return (lag if lag < channel.observed.acc.size else lag - size) * made.dt


class _View:
    """One channel within a band and a window. Both records go through the same linear steps, on few samples."""

    def __init__(self, channel: Channel, band: Band, window: Band | None, slack: float, amplitude: bool) -> None:
        self.channel, observed = channel, channel.observed
        for record in (channel.setup.records[channel.component], observed):
            check_band(*band, record.dt)
        begin, end = window or (0, observed.duration)
        begin, end = number("The window's beginning", begin, 0), min(number("The window's end", end), observed.duration)
        if end - begin < 2:
            raise InputError(f"The window holds under 2 s of {observed.label}, which lasts {observed.duration:g} s.")
        samples = (max(channel.small.duration, end) + slack) / observed.dt
        check_length(samples)
        size = fft.next_fast_len(max(int(samples), observed.acc.size), real=True)
        self.step = 1 / (size * observed.dt)
        self.count = min(int((band[1] + 2) / self.step), size // 2) + 1
        fade = np.sin(np.pi / 2 * np.clip((band[1] + 2 - self.step * np.arange(self.count)) / 1.5, 0, 1)) ** 2
        self._size = fft.next_fast_len(2 * self.count, real=True)
        times = np.arange(self._size) / (self._size * self.step)
        # Amplitudes of a whole record are compared with those of the whole synthesis, wherever that lies in time.
        self._kept = slice(None) if amplitude and window is None else slice(*np.searchsorted(times, [begin, end]))
        edge = np.minimum(times - begin, end - times)[self._kept]
        self._taper = 1.0 if self._kept == slice(None) else np.sin(np.pi / 2 * np.minimum(edge / _TAPER, 1)) ** 2
        self._length = self._size if amplitude else fft.next_fast_len(edge.size, real=True)
        lines = fft.rfftfreq(self._length, times[1])
        self._lines = slice(None) if amplitude else slice(*np.searchsorted(lines, [max(band[0], 1e-9), band[1]]))
        if lines[self._lines].size < 4:
            raise InputError(
                f"The band from {band[0]:g} to {band[1]:g} Hz is too narrow for a window of {end - begin:g} s."
            )
        centres = np.geomspace(max(band[0], min(0.1, band[1] / 2)), band[1], _AMPLITUDES)
        self._smoothing = konno_ohmachi_weights(lines, centres, SMOOTHING) if amplitude else None
        self._small = fft.rfft(channel.small.acc, size)[: self.count] * fade
        self._observed = self._seen(fft.rfft(observed.acc, size)[: self.count] * fade)
        self._norm = np.linalg.norm(self._observed)
        if not self._norm:
            raise InputError(f"{observed.label} holds no motion in this window and band.")

    def _seen(self, spectra: Array) -> Array:
        series = fft.irfft(spectra, self._size)[..., self._kept] * self._taper
        return np.asarray(fft.rfft(series, self._length)[..., self._lines])

    def rows(self, x: Array, derivatives: bool) -> Array:
        """The residuals, and then their derivatives by the source's four, the scale and this station's shift."""
        turn = -2j * np.pi * self.step * np.arange(self.count)
        shift = x[5 + self.channel.station]
        spectra = operator(self.channel.setup, source_of(x), self.step, self.count, derivatives)
        spectra *= self._small * np.exp(x[4]) * (np.exp(turn * shift) if shift else 1)
        seen = self._seen(np.vstack([spectra, spectra[0] * turn]) if derivatives else spectra)
        seen = np.insert(seen, 5, seen[0], axis=0) if derivatives else seen
        if self._smoothing is None:
            seen[0] -= self._observed
            return np.asarray(np.concatenate([seen.real, seen.imag], axis=1) / self._norm)
        powers = (self._smoothing @ (seen * seen[0].conj()).real.T).T + 1e-300
        residuals = np.log(powers[0] / (self._smoothing @ np.abs(self._observed) ** 2 + 1e-300)) / 2
        return np.asarray(np.vstack([residuals, powers[1:] / powers[0]]) / np.sqrt(_AMPLITUDES))


class Misfit:
    """All channels, weighted alike. The length of the residuals is the misfit: the waveform's rms error over its
    rms, or the rms of the ln ratio of smoothed amplitudes. `slack` (s) keeps delays and shifts from wrapping around.
    """

    def __init__(
        self, paired: Sequence[Channel], band: Band, window: Band | None, slack: float, amplitude: bool
    ) -> None:
        self.band, self._views = band, [_View(channel, band, window, slack, amplitude) for channel in paired]

    def __call__(self, x: Array) -> float:
        return float(np.sqrt(np.mean([np.sum(view.rows(x, False) ** 2) for view in self._views])))

    def linearised(self, x: Array) -> tuple[Array, Array]:
        """The residuals, and their derivatives (residuals, unknowns)."""
        parts = []
        for view in self._views:
            rows = view.rows(x, True)
            parts.append(np.zeros((x.size + 1, rows.shape[1])))
            parts[-1][[*range(6), 6 + view.channel.station]] = rows
        stacked = np.concatenate(parts, axis=1) / np.sqrt(len(parts))
        return stacked[0], stacked[1:].T
