"""From one record to the model's αm, tp and ts: Goto et al. (1984), eq. 19 and 20."""

import math

import numpy as np

from gmcore.emp.coefficients import PAPER_STEP, UNKNOWN, Pulses, frequency_lines
from gmcore.emp.spectrum import Spectrum, standing_at
from gmcore.errors import Array, InputError, number
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Record, require_motion
from gmcore.signal.evolutionary import EvolutionarySpectrum, evolutionary_spectrum
from gmcore.signal.fourier import fourier_spectrum

_N = 4
_ONSET = 0.1
_PULSE_AREA = math.e**_N * math.gamma(_N + 1) / _N ** (_N + 1)  # ∫(u·exp(1 − u))ⁿ du


def fit_pulses(spectrum: EvolutionarySpectrum, cut: float = 0.0) -> Pulses:
    """ts is where G first passes 10% of its peak after `cut`; αm and tp match G^(n/2)'s area and centroid."""
    later = spectrum.times >= cut
    times, power = spectrum.times[later], spectrum.power[:, later]
    if times.size < 10:
        raise InputError("Too little of the record is left after the cut time of {cut:g} s.", cut=cut)
    step = times[1] - times[0]
    peak = np.maximum(power.max(axis=1, keepdims=True), 1e-300)
    ts = times[(power >= _ONSET * peak).argmax(axis=1)]
    weight = (power / peak) ** (_N / 2) + 1e-30
    total_weight = weight.sum(axis=1)
    centroid = weight @ times / total_weight
    tp = np.maximum((centroid - ts) * _N / (_N + 1), step)
    alpha = np.sqrt(peak[:, 0]) * (total_weight * step / (tp * _PULSE_AREA)) ** (1 / _N)
    return Pulses(spectrum.frequencies, alpha, tp, ts)


def measured_spectrum(record: Record, frequencies: Array) -> EvolutionarySpectrum:
    """The record's G at those of `frequencies` that its sampling holds."""
    require_motion(record)
    held = frequencies[frequencies < 0.5 / record.dt]
    if held.size < 2:
        raise InputError("{label} is sampled too slowly for the model's band.", label=record.label)
    return evolutionary_spectrum(record, held)


def check_cut(record: Record, cut: float) -> float:
    return number("The cut time", cut, 0, record.duration, hint=message("Give it in s from the first sample."))


def record_pulses(record: Record, frequencies: Array, cut: float = 0.0) -> Pulses:
    return fit_pulses(measured_spectrum(record, frequencies), check_cut(record, cut))


@public
def fit_record(record: Record, cut: float = 0.0, rescale: bool = True, step: float = PAPER_STEP) -> Spectrum:
    """Fit the model's spectrum to a record: Goto et al. (1984), eq. 19 and 20.

    Args:
        record: One component of acceleration.
        cut: The time in s before which the record is passed over, for one with a long prelude.
        rescale: Make the power equal to the record's within the model's band. The paper's fit overstates a single
            record's by about 1.2 times.
        step: The spacing of the frequency lines in Hz. The paper's is 0.06.

    Returns:
        The spectrum, from which `simulate` gives more motions like the record.
    """
    pulses = record_pulses(record, frequency_lines(step), cut)
    spectrum = Spectrum(
        pulses,
        step,
        message("EMP fit to {label}", label=record.label),
        record.cautions,
        **standing_at(record.place or UNKNOWN),
    )
    if not rescale:
        return spectrum
    fourier = fourier_spectrum(record.derive(np.where(record.times >= cut, record.acc, 0), message("Cut")), 100)
    low, high = pulses.frequencies[0] - step / 2, pulses.frequencies[-1] + step / 2
    band = (fourier.frequencies > low) & (fourier.frequencies < high)
    recorded = 2 * np.sum(fourier.amplitude[band] ** 2) * fourier.frequencies[1]
    modelled = np.sum(pulses.alpha**2 * pulses.tp) * math.e**2 / 4 * 2 * np.pi * step
    return spectrum.scaled(math.sqrt(recorded / modelled))
