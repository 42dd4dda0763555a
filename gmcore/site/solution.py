"""What a soil method finds for one motion, and whether the strain in that is within what it holds for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from scipy import fft

from gmcore.cautions import in_doubt, ranked
from gmcore.errors import Array, InputError
from gmcore.language import message
from gmcore.record import Record
from gmcore.signal.filters import LOW_CUT, butterworth, filtered
from gmcore.site.iteration import Iteration, Problem
from gmcore.site.profile import Profile
from gmcore.site.soil import SAND, Linear
from gmcore.site.waves import Lines

if TYPE_CHECKING:
    from gmcore.site.methods import Method

VALID_STRAIN = 0.01
FAILING_STRAIN = 0.1
USUAL_RATIO = 0.65  # of the effective strain to the peak
SOFTENED = 0.7  # G/Gmax below which a soil is far from linear
_ROCK_VS = 600.0  # m/s, below which ground is expected to soften
_VALUES_AT_ONCE = 1 << 20


@dataclass(frozen=True, eq=False)
class Solution:
    """What a method found for one motion. Its stresses are those of a linear soil at the final `strains`.

    Attributes:
        problem: The record, and the column as it was computed.
        acc: The motion at the target, in gal.
        iterations: The passes. A method that steps through time has one.
        strains: The effective strains that give the transfer function.
        cautions: The method's own.
        others: Further runs of the same motion that belong to this answer, by their names.
    """

    problem: Problem
    acc: Array
    iterations: tuple[Iteration, ...]
    strains: Array
    cautions: tuple[str, ...]
    others: Mapping[str, "Solution"] = field(default_factory=dict, kw_only=True)

    @property
    def all_cautions(self) -> tuple[str, ...]:
        return ranked(self.cautions, *(other.all_cautions for other in self.others.values()))

    def peaks(self) -> tuple[Array, Array]:
        problem = self.problem
        frequencies, spectrum, size = problem.spectrum(problem.record.acc, problem.ringing(self.strains, 3))
        with np.errstate(all="ignore"):
            spectra = problem.waves(self.strains, Lines(frequencies, np.complex64, even=True)).motions()
        spectra *= spectrum
        to_displacement = butterworth(frequencies, LOW_CUT, None) / np.maximum(2 * np.pi * frequencies, 1e-3) ** 2
        relative = (spectra - spectra[-1]) * to_displacement.astype(np.float32)
        return np.abs(fft.irfft(spectra, size)).max(axis=1), np.abs(fft.irfft(relative, size)).max(axis=1)

    def max_stress(self) -> Array:
        column, last = self.problem.column, self.iterations[-1]
        return np.asarray((column.density * column.vs**2)[:-1, 0] * last.modulus * last.max_strain)

    def loop(self) -> tuple[Array, Array]:
        last, turn = self.iterations[-1], np.linspace(0, 2 * np.pi, 73)
        if not last.max_strain.size:
            raise InputError("The profile has no layer above its half-space.")
        row = int(last.max_strain.argmax())
        stress = self.max_stress()[row] * (np.sin(turn) + 2 * last.damping[row] * np.cos(turn))
        return last.max_strain[row] * np.sin(turn), stress

    def pore_pressure(self) -> tuple[Array, Array]:
        """Some times in s, and each divided layer's ratio ru at each. In total stress it stays 0."""
        return np.array([0, self.problem.record.duration]), np.zeros((2, self.iterations[-1].max_strain.size))


def limited(record: Record, method: "Method", band: tuple[float, float] | None) -> Record:
    if band is None:
        return record
    acc = filtered(record.acc, record.dt, lambda frequencies: method.window(frequencies, band), 30)
    return record.derive(acc, message("Limited to {low:g} to {high:g} Hz", low=band[0], high=band[1]))


def transfer(problem: Problem, strains: Array, frequencies: Array, even: bool = False) -> Array:
    """In double precision, and in pieces if the column is large."""
    pieces = np.array_split(frequencies, 1 + frequencies.size * len(strains) // _VALUES_AT_ONCE)
    with np.errstate(all="ignore"):
        waves = (problem.waves(strains, Lines(piece, even=even and len(pieces) == 1)) for piece in pieces)
        return np.concatenate([each.motion(problem.target) for each in waves])


def reaches(profile: Profile, divided: Profile, last: Iteration, row: int) -> str:
    """Which of the user's layers a divided one is, and its strain."""
    middle = divided.tops[row] + divided.layers[row].thickness / 2
    return message(
        "{describe}, reaches {max_strain:.2g}% strain",
        describe=profile.describe(profile.index(middle)),
        max_strain=100 * last.max_strain[row],
    )


def linear_soil_cautions(profile: Profile, divided: Profile, last: Iteration) -> list[str]:
    """A caution if a linear layer is strained so far that real soil would have softened."""
    is_linear = np.array([isinstance(layer.soil, Linear) and layer.vs < _ROCK_VS for layer in divided.layers[:-1]])
    of_linear_soil = np.where(is_linear, last.max_strain, 0)
    if (usual := float(SAND.at(USUAL_RATIO * of_linear_soil.max(initial=0))[0])) < SOFTENED:
        return [
            in_doubt(
                "strain",
                "Though it is linear, {reaches}, at which sand keeps {usual:.2f} of its stiffness. The motion may be "
                "much too high: give the layer a soil that softens.",
                reaches=reaches(profile, divided, last, int(of_linear_soil.argmax())),
                usual=usual,
            )
        ]
    return []
