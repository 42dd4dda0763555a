"""The equivalent-linear iteration: strains give stiffness and damping, which give strains."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import fft

from gmcore.errors import Array
from gmcore.language import message
from gmcore.public import public
from gmcore.record import MAX_SAMPLES, Record
from gmcore.results import Result, span
from gmcore.signal.fourier import konno_ohmachi_weights
from gmcore.signal.scalars import energy_window
from gmcore.site.profile import Location, Profile, resolved
from gmcore.site.waves import Column, Lines, Place, Waves
from gmcore.tables import table_of
from gmcore.units import CM_PER_M

if TYPE_CHECKING:
    import pandas as pd

if TYPE_CHECKING:
    from gmcore.site.methods import Method

_STRAIN_BAND = 25.0  # Hz: higher frequencies strain the soil too little to count, unless the band asks for them
_NEGLIGIBLE = 1e-4  # share of the energy in the highest frequencies, which on the way up are passed over too
_STRAIN_RATE = 100.0  # Hz
_CENTRES = np.geomspace(0.1, 50, 48)  # Hz, at which a strain that depends on frequency is kept


@public
@dataclass(frozen=True, eq=False, repr=False)
class Iteration(Result):
    """One pass, with a value for each of the divided profile's layers above the half-space.

    Where the strain depends on frequency, the values are for its largest.

    Attributes:
        strain: The effective strain that the pass began with, as a fraction.
        modulus: G/Gmax at that strain.
        damping: The damping at that strain and 1 Hz, as a fraction.
        max_strain: The peak strain that resulted, as a fraction.
        errors: The relative change of effective strain that this implies.
        peak: The output's peak acceleration in gal.
    """

    strain: Array
    modulus: Array
    damping: Array
    max_strain: Array
    errors: Array
    peak: float

    @property
    def error(self) -> float:
        """The largest of `errors`, which the tolerance is held against."""
        return float(self.errors.max(initial=0))

    def table(self) -> "pd.DataFrame":
        """A row for each divided layer, from the top."""
        columns = {
            message("Peak strain (%)"): 100 * self.max_strain,
            message("Effective strain (%)"): 100 * self.strain,
            "G/Gmax (–)": self.modulus,
            message("Damping (%)"): 100 * self.damping,
        }
        return table_of(columns)

    def _headline(self) -> str:
        return f"peak {span(self.peak, 'gal')}, largest change of strain {100 * self.error:.2g}%"


def placed(profile: Profile, source: Location, target: Location, frequency: float) -> tuple[Profile, Place, Place]:
    """The profile divided for `frequency` and at both locations, and their places in it."""
    source_depth, target_depth = source.depth_in(profile), target.depth_in(profile)
    divided = resolved(profile, [source_depth, target_depth], frequency)
    source_place = Place(divided.index(source_depth), source.within)
    target_place = Place(divided.index(target_depth), target.within)
    return divided, source_place, target_place


class Problem:
    """A record, a divided profile, the two places and the method."""

    def __init__(self, record: Record, profile: Profile, source: Location, target: Location, method: "Method") -> None:
        self.record, self.method = record, method
        self.profile, self.source, self.target = placed(profile, source, target, method.resolution)
        self.column = Column(self.profile, method.modulus)
        self.downward = self.target.layer > self.source.layer
        self.band = method.band_for(self.downward)

    def spectrum(self, acc: Array, padding: float, top: float = np.inf) -> tuple[Array, Array, int]:
        """Frequencies and transform of `acc` within the band and up to `top` Hz, and the transform's length."""
        dt = self.record.dt
        size = fft.next_fast_len(acc.size + min(int(padding / dt) + 1, MAX_SAMPLES), real=True)
        frequencies = fft.rfftfreq(size, dt)
        window = self.method.window(frequencies, self.band) if self.band else np.ones(frequencies.size)
        passed = np.flatnonzero((window != 0) & (frequencies <= top))
        count = max(passed.max(initial=0) + 1, 2)
        return frequencies[:count], fft.rfft(acc, size)[:count] * window[:count], size

    def ringing(self, strains: Array, decays: float) -> float:
        """Seconds for the column's fundamental mode to die down by exp(−decays), within reason."""
        modulus, damping = self.column.properties(strains.max(axis=1, keepdims=True))
        times = self.column.thickness / (self.column.vs * np.sqrt(modulus))[:-1]
        period = 4 * times.sum()
        mean_damping = max(4 * np.sum(times * damping[:-1]) / (period or 1), 1e-3)
        return float(np.clip(decays * period / (2 * np.pi * mean_damping), decays, 15 * decays))

    def waves(self, strains: Array, lines: Lines) -> Waves:
        """The waves at these strains. Strains that depend on frequency are interpolated to the lines."""
        if strains.shape[1] > 1:
            place = np.interp(lines.frequencies, _CENTRES, np.arange(_CENTRES.size))
            below = np.minimum(place.astype(int), _CENTRES.size - 2)
            strains = strains[:, below] + (place - below) * np.diff(strains)[:, below]
        return Waves(self.column, strains, lines, self.source)

    def first_strains(self) -> Array:
        """A steady acceleration acting on the soil above the middle of each layer."""
        column = self.column
        masses = column.density[:-1] * column.thickness
        stress = (np.cumsum(masses, axis=0) - masses / 2) * self.method.first_acceleration(self.record) / CM_PER_M
        return np.vstack([stress / (column.density * column.vs**2)[:-1], [0]])


class Passes:
    """Makes the passes in single precision, on the strong part of the record: all that peak strains need."""

    def __init__(self, problem: Problem) -> None:
        self._problem, record = problem, problem.record
        self.strains = problem.first_strains()
        self._ratio = problem.method.effective_ratio(record)
        begin, end = energy_window(record, 0.0002, 0.9995)
        acc = record.acc[max(int((begin - 2) / record.dt), 0) : int((end + 2) / record.dt)]
        top = _STRAIN_BAND
        if problem.band and problem.downward:
            _, high = problem.band
            top = max(top, 1.1 * high)
        frequencies, spectrum, size = problem.spectrum(acc, problem.ringing(self.strains, 3), top)
        samples_needed = max(int(size * record.dt * _STRAIN_RATE), 2 * frequencies.size)
        self._size = min(size, fft.next_fast_len(samples_needed, real=True))
        by_frequency = problem.method.traits.by_frequency
        if not (problem.downward or by_frequency):
            energy = np.cumsum(np.abs(spectrum) ** 2)
            frequencies = frequencies[: np.searchsorted(energy, (1 - _NEGLIGIBLE) * energy[-1]) + 2]
        self._spectrum = spectrum[: frequencies.size] * (self._size / size)
        self._lines = Lines(frequencies, np.complex64, even=True)
        self._padded = np.zeros((len(self.strains), self._size // 2 + 1), np.complex64)
        self._smoothing = konno_ohmachi_weights(frequencies, _CENTRES, 12) if by_frequency else None
        self.input_peak = float(self._peaks(self._spectrum[None])[0])

    def _peaks(self, spectra: Array) -> Array:
        padded = self._padded[: len(spectra)]
        padded[:, : spectra.shape[1]] = spectra
        series = fft.irfft(padded, self._size)
        return np.asarray(np.maximum(series.max(axis=-1), -series.min(axis=-1)), dtype=float)

    def step(self) -> Iteration:
        """One pass with the present strains, which then move on to those that it gives."""
        problem, used = self._problem, self.strains
        waves = problem.waves(used, self._lines)
        spectra = waves.strains(np.arange(len(used) - 1), self._spectrum / CM_PER_M)
        max_strain = self._peaks(spectra)
        found = self._ratio * max_strain[:, None]
        if self._smoothing is not None:
            shape = np.abs(spectra) @ self._smoothing.T
            found = found * shape / np.maximum(shape.max(axis=1, keepdims=True), 1e-300)
        self.strains = np.vstack([found, np.zeros(found.shape[1])])
        rows, errors = problem.column.nonlinear, np.zeros(len(found))
        change = np.abs(found - used[:-1])[rows].max(axis=1)
        errors[rows] = change / np.maximum(found[rows].max(axis=1), 1e-300)
        largest = used.max(axis=1, keepdims=True)
        modulus, damping = problem.column.properties(largest)
        peak = float(self._peaks(waves.motion(problem.target)[None] * self._spectrum)[0])
        return Iteration(largest[:-1, 0], modulus[:-1, 0], damping[:-1, 0], max_strain, errors, peak)
