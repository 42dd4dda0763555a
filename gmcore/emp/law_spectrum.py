"""EMP's shape in time and frequency, with the amplitudes and the duration of one of today's laws."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import fft

from gmcore.attenuation.earthquake import Earthquake, jma_equivalent
from gmcore.attenuation.laws.duration import duration
from gmcore.attenuation.laws.law import MAGNITUDES, MAX_DISTANCE
from gmcore.attenuation.laws.lists import DEFAULT
from gmcore.attenuation.laws.model import Places
from gmcore.attenuation.prediction import check_quake, model_for, predict
from gmcore.cautions import NOT_VALID, code_of, in_doubt, level_of, note, quietly, ranked, text_of, warn
from gmcore.emp.coefficients import HIGHEST, LOWEST, PAPER, Pulses
from gmcore.emp.crossings import moment_weights
from gmcore.emp.spectrum import DIED_OUT, Spectrum
from gmcore.emp.vibration import Expected, Vibration
from gmcore.errors import Array, InputError, number
from gmcore.language import message
from gmcore.public import public
from gmcore.signal.evolutionary import EvolutionarySpectrum
from gmcore.threads import one_thread

BAND = (0.1, 25.0)  # Hz
FITTED = (0.05, 5.0)  # s: the periods at which the motions are held to the law
_NODES = np.geomspace(*BAND, 220)  # Hz: close enough to resolve an oscillator of 5% damping
_PERIODS = np.geomspace(0.05, 8, 32)
_ENVELOPES = np.geomspace(*BAND, 20)  # Hz: between these, a line's envelope is interpolated
_PASSES, _STEPS = 3, 3  # of stretching the time, and of scaling the amplitudes within each
# Motions that meet the law's spectrum fall short of its PGA. Where they give less than this share of it, the periods
# below 0.25 s are lifted by up to so much in ln, so that the two share the miss.
_ENOUGH_PGA, _MOST_LIFT = 0.9, 0.035
_USUAL_STEP = 0.01  # s


@public
@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class LawSpectrum(Spectrum):
    """The spectrum that `from_law` gives. Its lines lie so close that their pattern does not repeat within a motion.

    Attributes:
        pulses: αm, tp and ts at each frequency.
        step: The spacing of the frequency lines in Hz.
        name: What its motions' names begin with.
        cautions: What lies outside the laws' ranges, and what is assumed.
        ground: The words that begin the history of its motions.
        place: Where they stand: "outcrop", "surface", "borehole", or "unknown".
        rock: On an outcrop, the lowest and the highest Vs in m/s of its rock.
        quake: The earthquake.
        distance: In km, in the law's own measure.
        vs30: That of the ground on whose surface the motions are, in m/s.
        law: The law's key.
        deviations: How many of the law's standard deviations the motions lie above its median.
        z1400: The depth in m to Vs = 1,400 m/s, if it was given.
    """

    quake: Earthquake
    distance: float
    vs30: float
    law: str
    deviations: float = 0.0
    z1400: float | None = None

    @cached_property
    def evolutionary(self) -> EvolutionarySpectrum:
        """G on the grid of times, at a few of the frequencies."""
        times, coarse = self.grid, _resampled(self.pulses, _NODES)
        return EvolutionarySpectrum(times, _NODES, coarse.amplitude(times + self.origin) ** 2, cautions=self.cautions)

    def _variances(self) -> Array:
        return np.asarray(moment_weights(_NODES, np.gradient(_NODES)) @ self.evolutionary.power)

    def _sum(self, phasors: Array, dt: float, size: int) -> Array:
        """A band of lines at a time, by the FFT. Each line's envelope is a blend of its two bands'."""
        length = 1 / (self.step * dt)
        if abs(length - round(length)) > 1e-6:
            return super()._sum(phasors, dt, size)
        first, length = round(self.frequencies[0] / self.step), round(length)
        shapes = replace(_resampled(self.pulses, _ENVELOPES), alpha=np.ones(_ENVELOPES.size))
        envelopes = shapes.single(self.origin).amplitude(np.arange(size, dtype=np.float32) * np.float32(dt))
        lines = (length * math.sqrt(math.pi * self.step) * self.pulses.alpha * phasors).astype(np.complex64)
        place = np.interp(np.log(self.frequencies), np.log(_ENVELOPES), np.arange(_ENVELOPES.size))
        motions = np.zeros((len(phasors), size), np.float32)
        band = np.zeros((len(phasors), length // 2 + 1), np.complex64)
        for index, envelope in enumerate(envelopes):
            band[:, first : first + place.size] = lines * np.maximum(1 - np.abs(place - index), 0).astype(np.float32)
            motions += envelope * fft.irfft(band, length)[:, :size]
        return motions


def _resampled(pulses: Pulses, frequencies: Array) -> Pulses:
    def at(values: Array) -> Array:
        return np.asarray(np.interp(np.log(frequencies), np.log(pulses.frequencies), values))

    return Pulses(frequencies, np.exp(at(np.log(pulses.alpha))), at(pulses.tp), at(pulses.ts))


def _shape(quake: Earthquake, distance: float) -> Pulses:
    """EMP-IB's pulses, from within its own range. Beyond its band, tp and ts keep the values at its ends."""
    magnitude = float(np.clip(jma_equivalent(quake), *MAGNITUDES))
    paper = PAPER.pulses(magnitude, min(distance, MAX_DISTANCE), np.clip(_NODES, LOWEST, HIGHEST))
    return replace(paper, frequencies=_NODES, alpha=paper.alpha * np.minimum(HIGHEST / _NODES, 1) ** 2)


def _fitted(shape: Pulses, periods: Array, target: Array, pga: float, duration: float) -> tuple[Pulses, Expected]:
    """The pulses stretched to the duration and scaled to the spectrum, and what they gave before the last touch."""
    for _ in range(_PASSES):
        vibration, alpha = Vibration(shape, periods), shape.alpha
        for _ in range(_STEPS):
            expected = vibration.expected(alpha)
            misfit = np.log(target / expected.spectrum)
            misfit += np.clip(np.log(_ENOUGH_PGA * pga / expected.pga), 0, _MOST_LIFT) * (periods < 0.25)
            alpha = alpha * np.exp(np.interp(-np.log(_NODES), np.log(periods), misfit))
        stretch = duration / expected.duration
        shape = Pulses(_NODES, alpha, shape.tp * stretch, shape.ts * stretch)
    return shape, expected


def _on_even_lines(pulses: Pulses) -> tuple[Pulses, float]:
    """The pulses on lines whose pattern repeats only after the motion has died out, and the step between them."""
    seconds = float((pulses.ts + DIED_OUT * pulses.tp).max() - pulses.ts.min()) + 2
    samples = 4 * fft.next_fast_len(math.ceil(seconds / _USUAL_STEP / 4), real=True)
    step = 1 / (samples * _USUAL_STEP)
    return _resampled(pulses, step * np.arange(math.ceil(BAND[0] / step), math.floor(BAND[1] / step) + 1)), step


def _fit_cautions(periods: Array, ratios: Array, pga_ratio: float) -> list[str]:
    cautions = [
        note(
            "fitted-motions",
            "The motions are fitted to the law's spectrum from 0.05 to 5 s, as one horizontal. They hold 0.1 to 25 "
            "Hz, have no pulse of a near fault, and their PGA is about {pga_ratio:.2f} times the law's.",
            pga_ratio=pga_ratio,
        )
    ]
    misses = np.abs(np.log(ratios)) * (periods <= FITTED[1])
    if misses.max() > math.log(1.1):
        worst = misses.argmax()
        cautions.append(
            in_doubt(
                "misfit-to-law",
                "At {periods:.2g} s the motions give {ratios:.2g} times the law.",
                periods=periods[worst],
                ratios=ratios[worst],
            )
        )
    return cautions


@public
def from_law(
    quake: Earthquake,
    distance: float,
    vs30: float,
    law: str = DEFAULT,
    deviations: float = 0.0,
    scatter: str = "total",
    *,
    z1400: float | None = None,
    _places: Places | None = None,
) -> LawSpectrum:
    """Motions whose frequency content changes in time as EMP-IB's does, with the strength of today's laws.

    EMP-IB's shape is extended to 25 Hz. Its amplitudes are fitted to the law's spectrum for the geometric mean of two
    horizontals, and its time axis to the duration of Bahrampouri et al. (2021), both by random-vibration estimates.

    Args:
        quake: The earthquake, a `gm.attenuation.Earthquake`.
        distance: In km, the shortest to the rupture; for Boore's law, to its projection on the surface.
        vs30: That of the ground on whose surface the motions are wanted, in m/s.
        law: One that has spectra: "morikawa-fujiwara", "zhao", "boore" or "boore-global".
        deviations: How many standard deviations above the law's median: 1 for the 84% level.
        scatter: Whose standard deviation that is: the law's "total", or the national "maps".
        z1400: The depth in m to Vs = 1,400 m/s, for Morikawa and Fujiwara's basin term.

    Returns:
        The spectrum, whose `simulate` gives motions in gal.
    """
    check_quake(quake)
    model = model_for(law, np.array(FITTED))
    assert model.periods
    deviations = number("The number of standard deviations", deviations, -3, 3)
    distance, vs30 = number("Distance", distance), number("Vs30", vs30)
    periods = np.unique(np.minimum(_PERIODS, model.periods[1]))
    spectrum, pga = (
        quietly(predict, quake, distance, vs30, measure, law, z1400=z1400, scatter=scatter, _places=_places)
        for measure in (periods, "PGA")
    )
    lasting, target = quietly(duration, quake, distance, vs30), spectrum.at(deviations)
    if target.min() < 1e-9:
        raise InputError(
            "{name}'s law gives no motion to speak of at {distance:g} km.", name=model.name, distance=distance
        )
    with one_thread():
        pulses, expected = _fitted(
            _shape(quake, distance), periods, target, float(pga.at(deviations)), float(lasting.median)
        )
    fit = _fit_cautions(periods, expected.spectrum / target, expected.pga / float(pga.at(deviations)))
    # Whatever the duration's law lacks, the amplitudes still hold.
    of_duration = [
        in_doubt(code_of(each), text_of(each)) if level_of(each) == NOT_VALID else each for each in lasting.cautions
    ]
    level = f", {deviations:+g}σ" if deviations else ""
    made = LawSpectrum(
        *_on_even_lines(pulses),
        message(
            "{name} {quake_name} at {distance:.4g} km{level}",
            name=model.name,
            quake_name=quake.name,
            distance=distance,
            level=level,
        ),
        ranked(spectrum.cautions, of_duration, fit),
        ground=message("Synthetic motion on the bedrock outcrop of Vs30 {vs30:g} m/s", vs30=vs30),
        rock=(vs30, vs30),
        quake=quake,
        distance=distance,
        vs30=vs30,
        law=law,
        deviations=deviations,
        z1400=z1400,
    )
    warn(made.cautions)
    return made
