"""Which recordings count, and the correction for their paths: Fukushima and Nagao, sections 2 and 3."""

from dataclasses import dataclass

import numpy as np

from gmcore.errors import Array, InputError, number, whole
from gmcore.language import join, message, term
from gmcore.public import Options, public
from gmcore.ratios.recordings import FREQUENCIES, Recording


@public
@dataclass(frozen=True, repr=False)
class Rules(Options):
    """Which recordings count, and the correction for their paths: Fukushima and Nagao, sections 2 and 3.

    Attributes:
        magnitudes: M must be from the first to below the second.
        max_pga: PGA must be below this, in gal.
        max_distance: The largest epicentral distance in km.
        min_snr: How many times the noise the signal must be, throughout `snr_band`.
        snr_band: (low, high) in Hz.
        case: 1 takes every pair that passes; 2 also wants its two hypocentral distances to be alike.
        max_difference: For case 2, the share of the shorter distance by which the two may differ.
        q: The path's Q at 1 Hz.
        q_exponent: The exponent of f in Q = q·f^q_exponent.
        vs: The path's shear-wave speed in km/s, which the paper does not give.
    """

    magnitudes: tuple[float, float] = (4.5, 6.0)
    max_pga: float = 100.0
    max_distance: float = 150.0
    min_snr: float = 3.0
    snr_band: tuple[float, float] = (0.2, 5.0)
    case: int = 1
    max_difference: float = 0.1
    q: float = 114.0
    q_exponent: float = 0.92
    vs: float = 3.5

    def __post_init__(self) -> None:
        for name, (low, high) in (("magnitudes", self.magnitudes), (message("signal-to-noise band"), self.snr_band)):
            if not low < high:
                raise InputError(
                    "The {name} must run from low to high, not from {low:g} to {high:g}.",
                    name=term(name),
                    low=low,
                    high=high,
                )
        for name, limit in (
            (message("largest PGA"), self.max_pga),
            (message("largest distance"), self.max_distance),
            (message("largest difference"), self.max_difference),
        ):
            number(message("The {name}", name=name), min(limit, 1e300), above=0)
        number("The signal-to-noise ratio", self.min_snr, 0)
        whole("The case", self.case, 1, 2)
        number("Q", self.q, 5)
        number("Q's exponent", self.q_exponent, 0, 2)
        number("Vs", self.vs, 0.1, 10, hint=message("Give it in km/s."))

    def broken_by(self, recording: Recording) -> str | None:
        """The rules that a recording breaks. A rule that its header cannot be held against passes.

        Args:
            recording: One sensor's recording of one earthquake.

        Returns:
            Each rule with the value that breaks it, or None if the recording passes.
        """
        if recording.fault:
            return recording.fault
        event, distance, name = recording.header.event, recording.epicentral, recording.station
        broken = []
        if event and event.magnitude is not None and not self.magnitudes[0] <= event.magnitude < self.magnitudes[1]:
            broken.append(message("magnitude: M {magnitude:g}", magnitude=event.magnitude))
        if recording.pga >= self.max_pga:
            broken.append(message("PGA: {pga:.0f} gal at {name}", pga=recording.pga, name=name))
        if distance is not None and distance > self.max_distance:
            broken.append(message("distance: {distance:.0f} km at {name}", distance=distance, name=name))
        if recording.snr is not None:
            low, high = self.snr_band
            judged = (low <= FREQUENCIES) & (high >= FREQUENCIES) & np.isfinite(recording.snr)
            least = recording.snr[judged].min(initial=np.inf)
            if least < self.min_snr:
                broken.append(message("signal-to-noise: {least:.1f} at {name}", least=least, name=name))
        return join("; ", broken) or None

    def alike(self, first: Array | float, second: Array | float) -> Array:
        """Case 2's test of two hypocentral distances.

        Args:
            first: One station's distances in km.
            second: The other's.

        Returns:
            True where they differ by at most `max_difference` of the shorter.
        """
        return np.asarray(np.abs(first - second) <= self.max_difference * np.minimum(first, second) * (1 + 1e-9))

    def path(self, distance: float) -> Array:
        """What the path does to the amplitudes: Fukushima and Nagao, eq. 3.

        Args:
            distance: The hypocentral distance r in km.

        Returns:
            log10 of exp(−πf·r/(Q·Vs))/r at the ratios' 400 frequencies, from 0.1 to 20 Hz.
        """
        loss = np.pi * FREQUENCIES * distance / (self.q * FREQUENCIES**self.q_exponent * self.vs)
        return np.asarray(-loss / np.log(10) - np.log10(distance))
