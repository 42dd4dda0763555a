"""The least-squares fit behind `calibrate`.

A trial profile is judged on smoothed Fourier amplitudes, which place the resonances, and on response spectra,
which are what the engineer needs. Both come from its transfer function and the records' power spectra, which
is quick. Between rounds a full run corrects that estimate and supplies the layers' stresses.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from gmcore.cautions import quietly
from gmcore.errors import Array, DivergenceError
from gmcore.record import Record
from gmcore.signal.fourier import fourier_spectrum, konno_ohmachi_weights
from gmcore.site.methods import Method
from gmcore.site.misfit import PERIODS, Pair, log_spectrum
from gmcore.site.profile import Layer, Profile, within
from gmcore.site.propagation import propagate
from gmcore.site.soil import MAX_DAMPING, Curves, Darendeli, HardinDrnevich, Linear, Soil, small_strain_damping
from gmcore.site.solution import limited
from gmcore.site.waves import Column, Lines, Place, Waves

STRONG = 100.0  # gal at the surface
_EDGES = np.geomspace(0.15, 11, 241)
_LINES = np.sqrt(_EDGES[1:] * _EDGES[:-1])
_RATIO = _LINES * PERIODS[:, None]
# Each row of a window turns a power spectrum into one observation: an oscillator's response, or a smoothed amplitude.
_OSCILLATORS = 1 / ((1 - _RATIO**2) ** 2 + (0.1 * _RATIO) ** 2)
_SMOOTHERS = konno_ohmachi_weights(_LINES, np.geomspace(0.4, 9, 30), 25).toarray()
_WINDOWS = np.vstack([_OSCILLATORS, _SMOOTHERS])
_OF_OSCILLATORS = slice(len(_OSCILLATORS))  # their place among the observations
_FOURIER_WEIGHT = 0.5
_MISFIT_SPREAD = 0.03
_DIVERGED_COST = 1e4
_THICK = 0.015  # s of travel through a layer, from which its two halves may differ
_SURFACE = Place(0, within=True)


class _SoilChange(NamedTuple):
    """The parameters that all layers share. Each but the exponent is the ln of a factor on the log's value."""

    soil_damping: float = 0.0  # at small strain
    rock_damping: float = 0.0
    exponent: float = 0.0  # of the small-strain damping's fall with frequency
    reference_strain: float = 0.0
    max_damping: float = 0.0


@dataclass(frozen=True, eq=False)
class _Parameters:
    """What is fitted: the ln of a factor on each layer's `vs` down to the sensor, and the change of the `soil`."""

    vs: Array
    soil: _SoilChange

    @classmethod
    def from_vector(cls, vector: Array) -> "_Parameters":
        vs, soil = np.split(vector, [vector.size - len(_SoilChange._fields)])
        return cls(vs, _SoilChange(*soil.tolist()))

    def to_vector(self) -> Array:
        return np.concatenate([self.vs, self.soil])


# How far each parameter may stray from the log for the price of one standard error, and how far at most.
_VS_SPREAD = 0.25
_SOIL_SPREAD = _SoilChange(soil_damping=1.0, rock_damping=1.0, exponent=0.5, reference_strain=0.15, max_damping=0.15)
_VS_BOUND = np.log(2)
_SOIL_LOW = _SoilChange(soil_damping=-3, rock_damping=-3, exponent=0, reference_strain=-2, max_damping=-1)
_SOIL_HIGH = _SoilChange(soil_damping=3, rock_damping=3, exponent=1, reference_strain=2, max_damping=1)
# Where the search begins: once for each change of all the layers' Vs.
_VS_STARTS = (0.0, -0.15, -0.3, 0.15)
_SOIL_START = _SoilChange(soil_damping=0.5, rock_damping=0.5, exponent=0.4)


@dataclass(frozen=True, eq=False)
class Evidence:
    """What the fit needs of one pair of records."""

    surface: Record
    surface_power: Array
    borehole_windows: Array  # ln of the amplitudes that _WINDOWS take from the borehole record
    borehole_spectrum: Array  # ln Sa

    @classmethod
    def of(cls, pair: Pair, method: Method) -> "Evidence":
        surface, borehole = pair
        band = method.band_for(downward=True)
        limited_borehole = limited(borehole, method, band)
        return cls(
            surface=surface,
            surface_power=_binned(limited(surface, method, band)),
            borehole_windows=np.log(_WINDOWS @ _binned(limited_borehole)) / 2,
            borehole_spectrum=log_spectrum(limited_borehole),
        )

    @property
    def strong(self) -> bool:
        return self.surface.peak >= STRONG


def _binned(record: Record) -> Array:
    """The record's energy between successive _EDGES."""
    spectrum = fourier_spectrum(record, 400)
    energy = np.cumsum(spectrum.amplitude**2) * spectrum.frequencies[1]
    return np.asarray(np.diff(np.interp(_EDGES, spectrum.frequencies, energy)) + 1e-14 * energy[-1])


def _adjusted_soil(soil: Soil, change: _SoilChange) -> Soil:
    small_factor = float(np.exp(change.rock_damping if isinstance(soil, Linear) else change.soil_damping))
    floor = min(max(small_strain_damping(soil), 0.005) * small_factor, 0.3)
    if isinstance(soil, Linear):
        return Linear(floor, change.exponent)
    strain_factor, large_factor = float(np.exp(change.reference_strain)), float(np.exp(change.max_damping))
    if isinstance(soil, HardinDrnevich):
        reference = float(np.clip(soil.reference_strain * strain_factor, 1e-6, 0.025))
        large = min(soil.max_damping * large_factor, MAX_DAMPING)
        return replace(soil, reference_strain=reference, max_damping=large, min_damping=floor, exponent=change.exponent)
    if isinstance(soil, Darendeli):
        soil = soil.tabulated()
    strains = np.array(soil.strains) * min(strain_factor, 0.5 / soil.strains[-1])
    damping = np.minimum(np.array(soil.damping) * large_factor, MAX_DAMPING)
    return Curves(tuple(strains), soil.modulus, tuple(damping), floor, change.exponent)


def _weights(strong: Array) -> Array:
    """A weight for each pair and window. Weak and strong records count for half each, if there are four or more."""
    by_pair = np.where(strong, 0.5 / max(strong.sum(), 4), 0.5 / max((~strong).sum(), 4))
    by_window = np.full(len(_WINDOWS), _FOURIER_WEIGHT**2 / len(_SMOOTHERS))
    by_window[_OF_OSCILLATORS] = 1 / len(_OSCILLATORS)
    return np.asarray(np.sqrt(np.outer(by_pair, by_window)) / _MISFIT_SPREAD)


class _Fit:
    """The fit of one profile's layers: the first `count` of them, which lie above the sensor."""

    def __init__(self, profile: Profile, evidence: Sequence[Evidence], depth: float, method: Method) -> None:
        self.profile, self.evidence, self.depth, self.method = profile, evidence, depth, method
        self.count = profile.index(depth - 0.01) + 1
        self.mesh = profile.divided([depth], method.resolution / 2)
        self.owners = [profile.index(top) for top in self.mesh.tops]
        self.sensor = Place(self.mesh.index(depth), within=True)
        logged_exponent = max(layer.soil.exponent for layer in profile.layers)
        self.prior = self.uniform(0.0, _SoilChange(exponent=logged_exponent))
        self.spreads = self.uniform(_VS_SPREAD, _SOIL_SPREAD).to_vector()
        # Weak records share state 0 of the soil; each strong one has its own.
        strong = np.array([each.strong for each in evidence])
        self.states = np.where(strong, np.cumsum(strong), 0)
        self.stresses = np.zeros((len(self.mesh.layers), self.states.max() + 1))
        self.corrections = np.zeros((len(evidence), len(_WINDOWS)))
        self.powers = np.array([each.surface_power for each in evidence])
        self.observed = np.array([each.borehole_windows for each in evidence])
        self.weights = _weights(strong)

    def uniform(self, vs: float, soil: _SoilChange) -> _Parameters:
        """Parameters with the same value for every layer's Vs."""
        return _Parameters(np.full(self.count, vs), soil)

    def _adjusted_layers(self, trial: _Parameters) -> list[Layer]:
        layers = list(self.profile.layers)
        for index in range(self.count):
            layer = layers[index]
            vs = max(layer.vs * float(np.exp(trial.vs[index])), 10)
            layers[index] = replace(layer, vs=vs, soil=_adjusted_soil(layer.soil, trial.soil))
        return layers

    def adjusted(self, trial: _Parameters) -> Profile:
        """The profile with these parameters."""
        return Profile(self._adjusted_layers(trial))

    def _adjusted_mesh(self, trial: _Parameters) -> Profile:
        """As `adjusted`, divided in the same places whatever the parameters."""
        layers = self._adjusted_layers(trial)
        parts = zip(self.owners, self.mesh.layers, strict=True)
        return Profile([replace(layers[owner], thickness=part.thickness) for owner, part in parts])

    def _estimate(self, trial: _Parameters) -> Array:
        """ln(computed / recorded) in each window, for each pair."""
        column = Column(self._adjusted_mesh(trial), self.method.modulus)
        strains = elastic = self.stresses / (column.density * column.vs**2)
        for _ in range(5):  # the surface record all but fixes the stress, whatever the soil
            modulus, _damping = column.properties(strains)
            strains = elastic / np.maximum(modulus, 0.1)
        # All the states go through at once, each on its own copy of the lines.
        lines = Lines(np.tile(_LINES, strains.shape[1]))
        waves = Waves(column, np.repeat(strains, _LINES.size, axis=1), lines, _SURFACE)
        gains = np.minimum(np.abs(waves.motion(self.sensor)), 1e6).reshape(-1, _LINES.size)
        borehole_powers = gains[self.states] ** 2 * self.powers
        return np.asarray(np.log(borehole_powers @ _WINDOWS.T) / 2 - self.observed)

    def _residuals(self, vector: Array) -> Array:
        """What is squared and summed: the weighted misfits, and the penalty for leaving the log."""
        misfits = (self._estimate(_Parameters.from_vector(vector)) + self.corrections) * self.weights
        penalties = (vector - self.prior.to_vector()) / self.spreads
        return np.concatenate([misfits.ravel(), penalties])

    def _refresh(self, trial: _Parameters) -> float:
        """Run every pair in full, and give the cost. A run that diverges counts as a very poor fit."""
        profile, method = self._adjusted_mesh(trial), replace(self.method, resolution=0)
        moduli = np.array([layer.density * layer.vs**2 for layer in profile.layers[:-1]])
        stresses, exact = np.zeros((len(self.evidence), moduli.size)), {}
        for index, each in enumerate(self.evidence):
            try:
                response = quietly(propagate, each.surface, profile, within(0), within(self.depth), method)
            except DivergenceError as divergence:
                stresses[index] = moduli * np.nan_to_num(divergence.iterations[0].max_strain, posinf=0) / 2
                continue
            last = response.iterations[-1]
            stresses[index] = moduli * last.modulus * last.max_strain * method.effective_ratio(each.surface)
            exact[index] = log_spectrum(response.motion) - each.borehole_spectrum
        for state in np.unique(self.states):
            self.stresses[:-1, state] = stresses[self.states == state].mean(axis=0)
        estimate = self._estimate(trial)
        for index, residuals in exact.items():
            self.corrections[index, _OF_OSCILLATORS] = residuals - estimate[index, _OF_OSCILLATORS]
        diverged = len(self.evidence) - len(exact)
        return float(np.sum(self._residuals(trial.to_vector()) ** 2)) + _DIVERGED_COST * diverged

    def _descend(self, starts: Sequence[_Parameters]) -> _Parameters:
        """The best parameters by the quick estimate, from any of the starts."""
        highest_exponent = max(_SOIL_HIGH.exponent, self.prior.soil.exponent + 0.1)
        low = self.uniform(-_VS_BOUND, _SOIL_LOW).to_vector()
        high = self.uniform(_VS_BOUND, _SOIL_HIGH._replace(exponent=highest_exponent)).to_vector()
        fits = [
            least_squares(
                self._residuals, start.to_vector(), bounds=(low, high), x_scale=self.spreads, ftol=2e-3, max_nfev=15
            )
            for start in starts
        ]
        return _Parameters.from_vector(min(fits, key=lambda fit: fit.cost).x)

    def solve(self, starts: Sequence[_Parameters], rounds: int) -> tuple[_Parameters, float]:
        """The best parameters found from any of the starts, and their cost."""
        self._refresh(starts[0] if len(starts) == 1 else self.prior)
        best, least = self.prior, np.inf
        for _ in range(rounds):
            found = self._descend(starts)
            cost = self._refresh(found)
            if cost < least:
                best, least = found, cost
            starts = [found]
        return best, least


def fit_profile(profile: Profile, evidence: Sequence[Evidence], depth: float, method: Method) -> Profile:
    """The log's own layers fitted; or, if that fits clearly better, the log with its thick layers halved."""
    coarse = _Fit(profile, evidence, depth, method)
    coarse_best, coarse_cost = coarse.solve([coarse.uniform(vs, _SOIL_START) for vs in _VS_STARTS], rounds=3)
    above = zip(profile.tops[: coarse.count], profile.layers[:-1], strict=False)
    middles = [top + layer.thickness / 2 for top, layer in above if layer.thickness / layer.vs > _THICK]
    if not middles:
        return coarse.adjusted(coarse_best)

    fine = _Fit(profile.divided(middles, 0), evidence, depth, method)
    owners = [profile.index(top) for top in fine.profile.tops[: fine.count]]
    fine_best, fine_cost = fine.solve([_Parameters(coarse_best.vs[owners], coarse_best.soil)], rounds=2)
    if fine_cost < 0.95 * coarse_cost - 2:
        return fine.adjusted(fine_best)
    return coarse.adjusted(coarse_best)
