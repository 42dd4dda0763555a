"""EMP-IIB: a great earthquake as cells of M 6 that break in turn. Goto et al. (1984), ch. 5."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.laws.law import range_cautions
from gmcore.cautions import in_doubt, ranked, warn
from gmcore.emp.coefficients import PAPER, PAPER_STEP, Coefficients, Pulses, frequency_lines
from gmcore.emp.spectrum import Spectrum
from gmcore.errors import Array, InputError, number
from gmcore.fault import Fault, check_cells, check_moment, moment_magnitude
from gmcore.geo import Point, surface_distance

CELL_MAGNITUDE = 6.0
RUPTURE_SPEED, WAVE_SPEED = 3.0, 4.5  # km/s


def division(fault: Fault, count: float) -> tuple[int, int]:
    """Cells along and down: near `count` in all, and near square."""
    down = np.sqrt(count * fault.width / fault.length)
    options = [(max(1, round(count / rows)), rows) for rows in range(max(1, int(down) - 1), int(down) + 3)]

    def cost(cells: tuple[int, int]) -> float:
        aspect = fault.length / cells[0] / (fault.width / cells[1])
        return float(abs(np.log(cells[0] * cells[1] / count)) + 0.5 * abs(np.log(aspect)))

    return min(options, key=cost)


@dataclass(frozen=True, eq=False)
class Cells:
    """The middles of the cells, and the `times` in s at which they break."""

    lats: Array
    lons: Array
    times: Array


@dataclass(frozen=True)
class Rupture:
    """Segments with their `moment` in N·m, breaking at `rupture_speed`; waves leave at `wave_speed` (km/s)."""

    faults: Sequence[Fault]
    moment: float
    rupture_speed: float = RUPTURE_SPEED
    wave_speed: float = WAVE_SPEED
    coefficients: Coefficients = field(default=PAPER, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "faults", (self.faults,) if isinstance(self.faults, Fault) else tuple(self.faults))
        if not self.faults:
            raise InputError("A rupture needs at least one fault.")
        check_moment(self.moment)
        number("The rupture speed", self.rupture_speed, 0.3, 10, hint="Give it in km/s.")
        number("The waves' speed", self.wave_speed, 0.3, 20, hint="Give it in km/s.")
        check_cells(sum(along * down for along, down in self.divisions))

    @property
    def superposition(self) -> float:
        """NG, the number of M 6 earthquakes that this one amounts to."""
        return self.coefficients.superposition(self.moment)

    @property
    def epicentre(self) -> Point:
        """Where the earliest segment starts."""
        return min(self.faults, key=lambda fault: fault.delay).hypocentre

    @cached_property
    def divisions(self) -> tuple[tuple[int, int], ...]:
        """Each segment's cells: its own, or its share of NG by area."""
        per_area = self.superposition / sum(fault.length * fault.width for fault in self.faults)
        return tuple(f.cells or division(f, max(per_area * f.length * f.width, 1)) for f in self.faults)

    @cached_property
    def cells(self) -> Cells:
        parts = []
        for fault, counts in zip(self.faults, self.divisions, strict=True):
            lats, lons, _ = fault.place(*fault.centres(counts))
            start = fault.hypocentre
            # The paper measures the rupture's path on the surface projection (eq. 28).
            parts.append(
                (lats, lons, fault.delay + surface_distance(start.lat, start.lon, lats, lons) / self.rupture_speed)
            )
        return Cells(*np.concatenate(parts, axis=1))

    def arrivals(self, lats: ArrayLike, lons: ArrayLike) -> tuple[Array, Array]:
        """Each cell's distance from sites, and how much later than the start's its waves arrive (eq. 27 to 30)."""
        lat, lon, start = np.asarray(lats)[..., None], np.asarray(lons)[..., None], self.epicentre
        distances = surface_distance(self.cells.lats, self.cells.lons, lat, lon)
        farther = distances - surface_distance(start.lat, start.lon, lat, lon)
        return distances, self.cells.times + farther / self.wave_speed

    def pulses(self, lats: ArrayLike, lons: ArrayLike, frequencies: Array) -> Pulses:
        """Every cell's pulses at sites, scaled so that their sum is √G (eq. 32)."""
        distances, delays = self.arrivals(lats, lons)
        pulses = self.coefficients.pulses(CELL_MAGNITUDE, distances, frequencies)
        scale = self.superposition / delays.shape[-1] * self.coefficients.beta(frequencies, self.moment)
        return replace(pulses, alpha=pulses.alpha * scale, ts=pulses.ts + delays[..., None])

    @property
    def cautions(self) -> tuple[str, ...]:
        """A caution if the moment lies outside the data behind the model."""
        low, high = self.coefficients.moments
        if low <= self.moment <= high * 1.001:
            return ()
        span = f"{low:.2g} to {high:.2g} N·m"
        return (in_doubt(f"A moment of {self.moment:.2g} N·m is outside the range of the model's data, {span}."),)

    def at(self, site: Point, step: float = PAPER_STEP) -> "FiniteFault":
        """The spectrum at a site."""
        distance = self.epicentre.distance(site)
        far = range_cautions(CELL_MAGNITUDE, distance, max_distance=self.coefficients.max_distance)
        cautions = ranked(self.cautions, far, self.coefficients.cautions)
        name = f"EMP-IIB Mw {moment_magnitude(self.moment):.1f} at {distance:.0f} km{self.coefficients.mark}"
        return FiniteFault(
            self.pulses(site.lat, site.lon, frequency_lines(step)), step, name, cautions, rupture=self, site=site
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class FiniteFault(Spectrum):
    """EMP-IIB's spectrum at a `site`. Its pulses have a row for each cell; their roots add, not their powers."""

    rupture: Rupture
    site: Point

    @cached_property
    def _summed(self) -> tuple[Array, Array]:
        """The sum over the cells is smooth, so it is made once, on the grid of times."""
        times, cells = self.grid.astype(np.float32), self._single
        total = np.zeros((self.frequencies.size, times.size), np.float32)
        for alpha, tp, ts in zip(cells.alpha, cells.tp, cells.ts, strict=True):
            total += Pulses(self.frequencies, alpha, tp, ts).amplitude(times)
        return total, np.diff(total, append=np.float32(0))

    def amplitude(self, times: Array) -> Array:
        total, slope = self._summed
        place = np.clip(times * ((total.shape[1] - 1) / self.duration), 0, total.shape[1] - 1)
        before = place.astype(int)
        return np.asarray(total[:, before] + slope[:, before] * (place - before).astype(np.float32))


def finite_fault(
    faults: Sequence[Fault],
    moment: float,
    site: Point,
    step: float = PAPER_STEP,
    coefficients: Coefficients = PAPER,
    *,
    rupture_speed: float = RUPTURE_SPEED,
    wave_speed: float = WAVE_SPEED,
) -> FiniteFault:
    """EMP-IIB: the bedrock outcrop's motion at `site` from a fault's segments and their `moment` in N·m.

    Depth does not enter the model. Speeds are in km/s.
    """
    spectrum = Rupture(faults, moment, rupture_speed, wave_speed, coefficients).at(site, step)
    warn(spectrum.cautions)
    return spectrum
