"""What stations' residuals tell of the places between them: a common bias, and kriging of what is left.

The residuals are taken as a Gaussian field. One term is shared by the whole earthquake, one falls off exponentially
with distance, and one belongs to each place alone.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gmcore.errors import Array
from gmcore.geo import EARTH_RADIUS, in_space

RANGE = 30.0  # km, over which the correlation falls to 1/e
LOCAL = 0.3  # the share of the variance within one earthquake that no neighbour tells anything of
_VALUES_AT_ONCE = 1 << 17
_WEIGHT_OF_THE_LAW = 10  # stations: as many as the law's own scatter counts for, beside the scatter that they show


@dataclass(frozen=True, eq=False)
class Kriging:
    """The `residuals` at some stations, of a law whose standard deviations between and within earthquakes are given."""

    lats: Array
    lons: Array
    residuals: Array
    tau: float
    phi: float

    @cached_property
    def _stations(self) -> Array:
        return in_space(self.lats, self.lons) / RANGE

    def _correlations(self, places: Array) -> Array:
        """exp(−distance / RANGE) from each place to each station. On a sphere, a dot product gives the distance."""
        work = places @ self._stations.T
        work -= (EARTH_RADIUS / RANGE) ** 2
        work *= -2
        np.sqrt(np.maximum(work, 0, out=work), out=work)
        return np.asarray(np.exp(np.negative(work, out=work), out=work))

    def _covariances(self, places: Array) -> Array:
        return self.tau**2 + (1 - LOCAL) * self.phi**2 * self._correlations(places)

    @cached_property
    def _precision(self) -> Array:
        own = LOCAL * self.phi**2 * np.eye(self.residuals.size)
        return np.asarray(np.linalg.inv(self._covariances(self._stations) + own))

    @cached_property
    def _weights(self) -> Array:
        return np.asarray(self._precision @ self.residuals)

    @property
    def bias(self) -> float:
        """The term that all places share. A few stations move it only part of the way to their mean."""
        return float(self.tau**2 * self._weights.sum())

    @property
    def left_out(self) -> Array:
        """Each station's residual less what the others predict for it."""
        return np.asarray(self._weights / np.diag(self._precision))

    @cached_property
    def _scale(self) -> float:
        """How much wider the left-out errors scatter than the law's variances expect."""
        squares = np.minimum(self.left_out**2 * np.diag(self._precision), 25)  # one wild station must not set it
        return float(np.sqrt((squares.sum() + _WEIGHT_OF_THE_LAW) / (squares.size + _WEIGHT_OF_THE_LAW)))

    @property
    def surprises(self) -> Array:
        """The left-out errors in their own standard deviations."""
        return np.asarray(self.left_out * np.sqrt(np.diag(self._precision)) / self._scale)

    def _pieces(self, lats: Array, lons: Array) -> list[Array]:
        return np.array_split(
            in_space(lats, lons) / RANGE, 1 + min(lats.size - 1, lats.size * self.lats.size // _VALUES_AT_ONCE)
        )

    def mean(self, lats: Array, lons: Array) -> Array:
        """The expected residual at some places."""
        near = np.concatenate([self._correlations(piece) @ self._weights for piece in self._pieces(lats, lons)])
        return np.asarray(self.bias + (1 - LOCAL) * self.phi**2 * near.reshape(lats.shape))

    def sigma(self, lats: Array, lons: Array) -> Array:
        """The standard deviation of what a new station would record there."""
        explained = []
        for piece in self._pieces(lats, lons):
            covariances = self._covariances(piece)
            explained.append(np.einsum("ij,ij->i", covariances @ self._precision, covariances))
        left = self.tau**2 + self.phi**2 - np.concatenate(explained).reshape(lats.shape)
        return np.asarray(self._scale * np.sqrt(np.maximum(left, 0)))
