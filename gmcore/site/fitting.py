"""The least-squares fit behind `calibrate`.

A trial profile is judged on smoothed Fourier amplitudes, which place the resonances, and on response spectra,
which are what the engineer needs. Both come from its transfer function and the records' power spectra, which
is quick. Between rounds a full run corrects that estimate and supplies the layers' stresses.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares

from gmcore.errors import Array, DivergenceError
from gmcore.record import Record
from gmcore.signal.fourier import fourier_spectrum, konno_ohmachi_weights
from gmcore.site.methods import Method
from gmcore.site.misfit import PERIODS, Pair, log_spectrum
from gmcore.site.profile import Layer, Profile, within
from gmcore.site.propagation import limited, solve
from gmcore.site.soil import MAX_DAMPING, Curves, HardinDrnevich, Linear, Soil
from gmcore.site.waves import Column, Lines, Waves

STRONG = 100.0  # gal at the surface
_EDGES = np.geomspace(0.15, 11, 241)
_LINES = np.sqrt(_EDGES[1:] * _EDGES[:-1])
_RATIO = _LINES * PERIODS[:, None]
# Each row turns a power spectrum into one observation: 20 oscillators, then 30 smoothed amplitudes.
_WINDOWS = np.vstack([
    1 / ((1 - _RATIO**2) ** 2 + (0.1 * _RATIO) ** 2),
    konno_ohmachi_weights(_LINES, np.geomspace(0.4, 9, 30), 25).toarray(),
])  # fmt: skip
_FOURIER_WEIGHT = 0.5
# How far each parameter may stray for the price of one standard error: ln Vs, ln of the damping of soil and
# of rock, the damping's exponent, ln of the reference strain, and ln of the damping at large strain.
_VS_SPREAD, _SPREADS = 0.25, (1.0, 1.0, 0.5, 0.15, 0.15)
_VS_BOUND = np.log(2)
_MISFIT_SPREAD = 0.03
_THICK = 0.015  # s of travel through a layer, from which its two halves may differ
_FIRST_GUESS = (0.5, 0.5, 0.4, 0, 0)
_STARTS = (0.0, -0.15, -0.3, 0.15)


@dataclass(frozen=True, eq=False)
class Evidence:
    """What the fit needs of one pair of records."""

    surface: Record
    surface_power: Array
    borehole_windows: Array  # ln of the amplitudes that _WINDOWS take from the borehole record
    borehole_spectrum: Array  # ln Sa

    @classmethod
    def of(cls, pair: Pair, method: Method) -> "Evidence":
        surface, borehole = (limited(record, method, method.band_for(True)) for record in pair)
        return cls(pair[0], _binned(surface), np.log(_WINDOWS @ _binned(borehole)) / 2, log_spectrum(borehole))

    @property
    def strong(self) -> bool:
        return self.surface.peak >= STRONG


def _binned(record: Record) -> Array:
    spectrum = fourier_spectrum(record, 400)
    energy = np.cumsum(spectrum.amplitude**2) * spectrum.frequencies[1]
    return np.asarray(np.diff(np.interp(_EDGES, spectrum.frequencies, energy)) + 1e-14 * energy[-1])


def _adjusted_soil(soil: Soil, small: float, exponent: float, strain: float, large: float) -> Soil:
    floor = min(max(float(soil.at(0.0)[1]), 0.005) * small, 0.3)
    if isinstance(soil, Linear):
        return Linear(floor, exponent)
    if isinstance(soil, HardinDrnevich):
        reference = float(np.clip(soil.reference_strain * strain, 1e-6, 0.025))
        return HardinDrnevich(reference, min(soil.max_damping * large, MAX_DAMPING), floor, exponent)
    strains = np.array(soil.strains) * min(strain, 0.5 / soil.strains[-1])
    return Curves(
        tuple(strains), soil.modulus, tuple(np.minimum(np.array(soil.damping) * large, MAX_DAMPING)), floor, exponent
    )


class _Fit:
    """The parameters are each layer's ln Vs down to the sensor, then the five of `_SPREADS`."""

    def __init__(self, profile: Profile, evidence: Sequence[Evidence], depth: float, method: Method) -> None:
        self.profile, self.evidence, self.depth, self.method = profile, evidence, depth, method
        self.count = profile.index(depth - 0.01) + 1
        self.mesh = profile.divided([depth], method.resolution / 2)
        self.owners = [profile.index(top) for top in self.mesh.tops]
        self.prior = np.zeros(self.count + 5)
        self.prior[-3] = max(layer.soil.exponent for layer in profile.layers)
        self.spreads = np.array([*[_VS_SPREAD] * self.count, *_SPREADS])
        # Weak records share one state of the soil; each strong one has its own.
        strong = np.array([each.strong for each in evidence])
        self.states = np.cumsum(strong) * strong
        self.stresses = np.zeros((len(self.mesh.layers), self.states.max() + 1))
        self.corrections = np.zeros((len(evidence), len(_WINDOWS)))
        self.powers = np.array([each.surface_power for each in evidence])
        self.observed = np.array([each.borehole_windows for each in evidence])
        shares = np.where(strong, 0.5 / max(strong.sum(), 4), 0.5 / max((~strong).sum(), 4))
        columns = np.repeat([1 / 20, _FOURIER_WEIGHT**2 / 30], [20, 30])
        self.weights = np.sqrt(np.outer(shares, columns)) / _MISFIT_SPREAD

    def adjusted(self, x: Array, divided: bool = False) -> Profile:
        soil_damping, rock_damping, _, strain, large = np.exp(x[-5:]).tolist()
        layers: list[Layer] = []
        for index, layer in enumerate(self.profile.layers):
            small = rock_damping if isinstance(layer.soil, Linear) else soil_damping
            if index < self.count:
                soil = _adjusted_soil(layer.soil, small, float(x[-3]), strain, large)
                layer = replace(layer, vs=max(layer.vs * float(np.exp(x[index])), 10), soil=soil)
            layers.append(layer)
        if divided:
            layers = [
                replace(layers[k], thickness=part.thickness)
                for k, part in zip(self.owners, self.mesh.layers, strict=True)
            ]
        return Profile(layers)

    def _estimate(self, x: Array) -> Array:
        """ln(computed / recorded) in each window, for each pair."""
        column = Column(self.adjusted(x, divided=True), self.method.modulus)
        strains = elastic = self.stresses / (column.density * column.vs**2)
        for _ in range(5):  # the surface record all but fixes the stress, whatever the soil
            strains = elastic / np.maximum(column.properties(strains)[0], 0.1)
        lines = Lines(np.tile(_LINES, strains.shape[1]))
        waves = Waves(column, np.repeat(strains, _LINES.size, axis=1), lines, (0, True))
        gains = np.minimum(np.abs(waves.motion((self.mesh.index(self.depth), True))), 1e6).reshape(-1, _LINES.size) ** 2
        return np.asarray(np.log((gains[self.states] * self.powers) @ _WINDOWS.T) / 2 - self.observed)

    def _residuals(self, x: Array) -> Array:
        data = (self._estimate(x) + self.corrections) * self.weights
        return np.concatenate([data.ravel(), (x - self.prior) / self.spreads])

    def _refresh(self, x: Array) -> float:
        """Run every pair in full, and give the cost. A run that diverges counts as a very poor fit."""
        profile, method = self.adjusted(x, divided=True), replace(self.method, resolution=0)
        moduli = np.array([layer.density * layer.vs**2 for layer in profile.layers[:-1]])
        stresses, exact = np.zeros((len(self.evidence), moduli.size)), {}
        for index, each in enumerate(self.evidence):
            try:
                response = solve(each.surface, profile, within(0), within(self.depth), method)
            except DivergenceError as divergence:
                stresses[index] = moduli * np.nan_to_num(divergence.iterations[0].max_strain, posinf=0) / 2
                continue
            last = response.iterations[-1]
            stresses[index] = moduli * last.modulus * last.max_strain * method.effective_ratio(each.surface)
            exact[index] = log_spectrum(response.motion) - each.borehole_spectrum
        for state in np.unique(self.states):
            self.stresses[:-1, state] = stresses[self.states == state].mean(axis=0)
        estimate = self._estimate(x)
        for index, residuals in exact.items():
            self.corrections[index, :20] = residuals - estimate[index, :20]
        return float(np.sum(self._residuals(x) ** 2)) + 1e4 * (len(self.evidence) - len(exact))

    def solve(self, starts: Sequence[Array], rounds: int) -> tuple[Array, float]:
        """The best parameters found from any of the starts, and their cost."""
        reach = np.array([*[_VS_BOUND] * self.count, 3, 3, 1, 2, 1])
        low, high = self.prior - reach, self.prior + reach
        low[-3], high[-3] = 0, max(1, self.prior[-3] + 0.1)
        self._refresh(starts[0] if len(starts) == 1 else self.prior)
        best, least = self.prior, np.inf
        for _ in range(rounds):
            fits = [
                least_squares(self._residuals, start, bounds=(low, high), x_scale=self.spreads, ftol=2e-3, max_nfev=15)
                for start in starts
            ]
            starts = [min(fits, key=lambda fit: fit.cost).x]
            if (cost := self._refresh(starts[0])) < least:
                best, least = starts[0], cost
        return best, least


def fit_profile(profile: Profile, evidence: Sequence[Evidence], depth: float, method: Method) -> Profile:
    """The log's own layers fitted; or, if that fits clearly better, the log with its thick layers halved."""
    coarse = _Fit(profile, evidence, depth, method)
    x, cost = coarse.solve([np.concatenate([np.full(coarse.count, shift), _FIRST_GUESS]) for shift in _STARTS], 3)
    above = zip(profile.tops[: coarse.count], profile.layers[:-1], strict=False)
    middles = [top + layer.thickness / 2 for top, layer in above if layer.thickness / layer.vs > _THICK]
    if not middles:
        return coarse.adjusted(x)
    fine = _Fit(profile.divided(middles, 0), evidence, depth, method)
    speeds = x[[profile.index(top) for top in fine.profile.tops[: fine.count]]]
    finer, its_cost = fine.solve([np.concatenate([speeds, x[-5:]])], 2)
    return fine.adjusted(finer) if its_cost < 0.95 * cost - 2 else coarse.adjusted(x)
