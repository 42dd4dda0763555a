"""How far the synthesis is from the observed records, with its derivatives.

`x` is the vector of unknowns that `gmcore.egf.unknowns` lays out.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from gmcore.cautions import note
from gmcore.egf.synthesis import Components, Setup, Source, components, operator, synthesize_component
from gmcore.egf.unknowns import FIRST_SHIFT, SCALE, SOURCE, Unknowns
from gmcore.errors import Array, InputError, number
from gmcore.language import term
from gmcore.record import Record, check_length
from gmcore.signal.filters import check_band, resample
from gmcore.signal.fourier import konno_ohmachi_weights

Band = tuple[float, float]
SMOOTHING = 20  # Konno and Ohmachi's b
_AMPLITUDES = 40
_TAPER = 0.5  # s at each end of the window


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
            if large.component and large.component in names:
                index = names.index(large.component)
            else:
                index = min(place, len(names) - 1)
            small = setup.records[index]
            _check_alike(small, large)
            resampled = resample(small, large.dt)
            if resampled is not small:
                notes.append(
                    note(
                        "resampled",
                        "{label} was resampled from {low:g} to {high:g} Hz, the observed record's rate.",
                        label=small.label,
                        low=1 / small.dt,
                        high=1 / large.dt,
                    )
                )
            found.append(Channel(station, setup, index, resampled, large))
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
            raise InputError(
                "{low} and {high} are of different {what}. The method needs the same one.",
                low=small.label,
                high=large.label,
                what=term(what),
            )


def envelope_shift(channel: Channel, source: Source) -> float:
    """The shift in s that best lays the synthesis's envelope over the observed one's."""
    made = resample(channel.synthesis(source), channel.observed.dt)
    size = fft.next_fast_len(made.acc.size + channel.observed.acc.size, real=True)
    smooth = np.exp(-((fft.rfftfreq(size, made.dt) / 0.3) ** 2))
    observed_power = fft.rfft(channel.observed.acc**2, size)
    made_power = fft.rfft(made.acc**2, size)
    correlation = fft.irfft(observed_power * made_power.conj() * smooth, size)
    lag = int(correlation.argmax())
    if lag >= channel.observed.acc.size:  # negative lags wrap around to the end
        lag -= size
    return lag * made.dt


class _View:
    """One channel within a band and a window. Both records go through the same linear steps, on few samples."""

    def __init__(self, channel: Channel, band: Band, window: Band | None, slack: float, amplitude: bool) -> None:
        self.channel = channel
        observed = channel.observed
        low, high = band
        for record in (channel.setup.records[channel.component], observed):
            check_band(low, high, record.dt)
        begin, end = window or (0, observed.duration)
        begin = number("The window's beginning", begin, 0)
        end = min(number("The window's end", end), observed.duration)
        if end - begin < 2:
            raise InputError(
                "The window holds under 2 s of {label}, which lasts {duration:g} s.",
                label=observed.label,
                duration=observed.duration,
            )

        # The spectra fade out within 2 Hz above the band, so that their time series need few samples.
        samples = (max(channel.small.duration, end) + slack) / observed.dt
        check_length(samples)
        size = fft.next_fast_len(max(int(samples), observed.acc.size), real=True)
        self.step = 1 / (size * observed.dt)
        self.count = min(int((high + 2) / self.step), size // 2) + 1
        fade = np.sin(np.pi / 2 * np.clip((high + 2 - self.step * np.arange(self.count)) / 1.5, 0, 1)) ** 2
        self._minus_i_omega = -2j * np.pi * self.step * np.arange(self.count)
        self._size = fft.next_fast_len(2 * self.count, real=True)
        times = np.arange(self._size) / (self._size * self.step)

        self._kept = slice(None)
        self._taper: Array | float = 1.0
        # Amplitudes of a whole record are compared with those of the whole synthesis, wherever that lies in time.
        if window is not None or not amplitude:
            self._kept = slice(*np.searchsorted(times, [begin, end]))
            from_edge = np.minimum(times - begin, end - times)[self._kept]
            self._taper = np.sin(np.pi / 2 * np.minimum(from_edge / _TAPER, 1)) ** 2

        self._length = self._size if amplitude else fft.next_fast_len(times[self._kept].size, real=True)
        lines = fft.rfftfreq(self._length, times[1])
        self._lines = slice(None) if amplitude else slice(*np.searchsorted(lines, [max(low, 1e-9), high]))
        if lines[self._lines].size < 4:
            raise InputError(
                "The band from {low:g} to {high:g} Hz is too narrow for a window of {end:g} s.",
                low=low,
                high=high,
                end=end - begin,
            )

        self._small = fft.rfft(channel.small.acc, size)[: self.count] * fade
        self._observed = self._seen(fft.rfft(observed.acc, size)[: self.count] * fade)
        self._norm = np.linalg.norm(self._observed)
        if not self._norm:
            raise InputError("{label} holds no motion in this window and band.", label=observed.label)

        self._amplitude = amplitude
        if amplitude:
            centres = np.geomspace(max(low, min(0.1, high / 2)), high, _AMPLITUDES)
            self._smoothing = konno_ohmachi_weights(lines, centres, SMOOTHING)
            self._observed_power = self._smoothing @ np.abs(self._observed) ** 2 + 1e-300

    def _seen(self, spectra: Array) -> Array:
        """Spectra as they appear through the window and the band."""
        series = fft.irfft(spectra, self._size)[..., self._kept] * self._taper
        return np.asarray(fft.rfft(series, self._length)[..., self._lines])

    def _spectra(self, at: Unknowns, derivatives: bool) -> Array:
        """The rows of `operator`, applied to the small earthquake's spectrum, scaled and shifted."""
        small = self._small * at.scale
        shift = at.shifts[self.channel.station]
        if shift:
            small *= np.exp(self._minus_i_omega * shift)
        spectra = operator(self.channel.setup, at.source, self.step, self.count, derivatives)
        spectra *= small
        return spectra

    def residuals(self, at: Unknowns) -> Array:
        (made,) = self._seen(self._spectra(at, derivatives=False))
        if self._amplitude:
            return self._amplitude_residuals(self._power(made, made))
        return self._waveform_parts(made - self._observed)

    def linearised(self, at: Unknowns) -> tuple[Array, Array]:
        """The residuals, and a row of their derivatives by each of the unknowns."""
        spectrum, *source_slopes = self._spectra(at, derivatives=True)
        made, *by_source, by_shift = self._seen(np.array([spectrum, *source_slopes, spectrum * self._minus_i_omega]))
        slopes = np.zeros((FIRST_SHIFT + len(at.shifts), made.size), complex)
        slopes[SOURCE] = by_source
        slopes[SCALE] = made
        slopes[FIRST_SHIFT + self.channel.station] = by_shift
        if self._amplitude:
            powers = self._power(slopes, made)
            made_power = powers[SCALE]  # the derivative by ln scale is the synthesis itself
            return self._amplitude_residuals(made_power), powers / made_power / np.sqrt(_AMPLITUDES)
        return self._waveform_parts(made - self._observed), self._waveform_parts(slopes)

    def _waveform_parts(self, spectra: Array) -> Array:
        """The real and then the imaginary parts, relative to the observed record's size."""
        return np.asarray(np.concatenate([spectra.real, spectra.imag], axis=-1) / self._norm)

    def _power(self, spectra: Array, made: Array) -> Array:
        """The smoothed cross power of `spectra` with the synthesis."""
        cross = (spectra * made.conj()).real
        return np.asarray((self._smoothing @ cross.T).T + 1e-300)

    def _amplitude_residuals(self, made_power: Array) -> Array:
        return np.asarray(np.log(made_power / self._observed_power) / 2 / np.sqrt(_AMPLITUDES))


class Misfit:
    """All channels, weighted alike. The length of the residuals is the misfit: the waveform's rms error over its
    rms, or the rms of the ln ratio of smoothed amplitudes. `slack` (s) keeps delays and shifts from wrapping around.
    """

    def __init__(
        self, paired: Sequence[Channel], band: Band, window: Band | None, slack: float, amplitude: bool
    ) -> None:
        self.band = band
        self._views = [_View(channel, band, window, slack, amplitude) for channel in paired]

    def __call__(self, x: Array) -> float:
        at = Unknowns.from_vector(x)
        squares = [np.sum(view.residuals(at) ** 2) for view in self._views]
        return float(np.sqrt(np.mean(squares)))

    def linearised(self, x: Array) -> tuple[Array, Array]:
        """The residuals, and their derivatives (residuals, unknowns)."""
        at = Unknowns.from_vector(x)
        residuals, slopes = zip(*(view.linearised(at) for view in self._views), strict=True)
        root_count = np.sqrt(len(self._views))
        return np.concatenate(residuals) / root_count, np.concatenate(slopes, axis=1).T / root_count
