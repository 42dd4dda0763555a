"""Periods beyond the ground's own, which a column cannot amplify, though the deeper ground of such a site does.

From the ground's period to twice that, the answer is blended in ln T toward the law at the site's Vs30. It is only ever
raised: soil that has softened resonates at just those periods, and the law knows nothing of that.
"""

from dataclasses import dataclass

import numpy as np

from gmcore.cautions import note
from gmcore.errors import Array
from gmcore.language import message
from gmcore.record import Record
from gmcore.signal.drift import kept_at_rest
from gmcore.signal.filters import filtered, padded_spectrum
from gmcore.signal.sets import PERIODS

_SMOOTHING = 0.2  # the standard deviation in ln f
_PADDING = 20.0  # s


@dataclass(frozen=True, eq=False)
class Blend:
    """The ground's `period` in s, and at PERIODS the law's `ratio` of the site's Vs30 to the half-space."""

    period: float
    ratio: Array

    @property
    def weights(self) -> Array:
        return np.asarray(np.clip(np.log2(PERIODS / self.period), 0, 1))

    @property
    def remark(self) -> str:
        return note(
            "long-periods",
            "A column cannot amplify periods beyond its own. So from {period:.2g} s the answer and its motions are "
            "blended toward the law at the site's Vs30, which they reach at {twice:.2g} s, wherever that is higher. "
            "A deep basin gives more still.",
            period=self.period,
            twice=2 * self.period,
        )

    def spectrum(self, own: Array, law: Array) -> Array:
        """A spectrum at PERIODS, raised toward the law's, which may end sooner."""
        shortfall = np.maximum(law / own[: law.size], 1)
        return np.asarray(own * np.pad(shortfall, (0, own.size - law.size), "edge") ** self.weights)

    def motion(self, bedrock: Record, surface: Record) -> Record:
        """The surface's motion, whose Fourier amplitudes are raised until their ratio to the bedrock's is the law's."""
        lines, spectra, _ = padded_spectrum(np.array([bedrock.acc, surface.acc]), surface.dt, 0)
        long, count = self.weights > 0, np.searchsorted(lines, 2 / self.period)
        if not long.any() or count < 2:
            return surface
        windows = np.exp(-0.5 * (np.log(lines[1:count, None] * PERIODS[long]) / _SMOOTHING) ** 2) + 1e-12
        given, made = np.abs(spectra[:, 1:count]) ** 2 @ windows
        gains = np.zeros(PERIODS.size)
        gains[long] = self.weights[long] * np.log(np.maximum(self.ratio[long] * np.sqrt(given / made), 1))

        def gain(frequencies: Array) -> Array:
            return np.asarray(np.exp(np.interp(-np.log(np.maximum(frequencies, 1e-6)), np.log(PERIODS), gains)))

        acc = kept_at_rest(filtered(surface.acc, surface.dt, gain, _PADDING), bedrock)
        return surface.derive(acc, message("Raised toward the law beyond {period:.2g} s", period=self.period))
