"""EMP-IIB: a great earthquake as cells of M 6 that break in turn. Goto et al. (1984), ch. 5."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.laws.law import range_cautions
from gmcore.cautions import in_doubt, ranked, warn
from gmcore.emp.coefficients import PAPER, PAPER_STEP, Coefficients, Pulses, cautions_of, frequency_lines
from gmcore.emp.spectrum import Spectrum, standing_at
from gmcore.errors import Array, InputError, number
from gmcore.fault import Fault, check_cells, check_moment, moment_magnitude
from gmcore.geo import Point, surface_distance
from gmcore.language import message
from gmcore.public import public

CELL_MAGNITUDE = 6.0
RUPTURE_SPEED, WAVE_SPEED = 3.0, 4.5  # km/s


def division(fault: Fault, count: float) -> tuple[int, int]:
    """Cells along and down: near `count` in all, and near square."""
    down = np.sqrt(count * fault.width / fault.length)
    options = [(max(1, round(count / rows)), rows) for rows in range(max(1, int(down) - 1), int(down) + 3)]

    def cost(cells: tuple[int, int]) -> float:
        columns, rows = cells
        aspect = fault.length / columns / (fault.width / rows)
        return float(abs(np.log(columns * rows / count)) + 0.5 * abs(np.log(aspect)))

    return min(options, key=cost)


@dataclass(frozen=True, eq=False)
class Cells:
    """The middles of the cells, and the `times` in s at which they break."""

    lats: Array
    lons: Array
    times: Array


@public
@dataclass(frozen=True)
class Rupture:
    """A great earthquake as EMP-IIB sees it: Goto et al. (1984), ch. 5.

    Attributes:
        faults: The segments.
        moment: The seismic moment of all of them, in N·m.
        rupture_speed: The speed at which the fault breaks, in km/s.
        wave_speed: The speed at which the waves leave it, in km/s.
        coefficients: The model's coefficients, by default the paper's.
    """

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
        number("The rupture speed", self.rupture_speed, 0.3, 10, hint=message("Give it in km/s."))
        number("The waves' speed", self.wave_speed, 0.3, 20, hint=message("Give it in km/s."))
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
        """The cells of all the segments, and when each breaks."""
        parts = []
        for fault, counts in zip(self.faults, self.divisions, strict=True):
            lats, lons, _ = fault.place(*fault.centres(counts))
            start = fault.hypocentre
            # The paper measures the rupture's path on the surface projection (eq. 28).
            from_start = surface_distance(start.lat, start.lon, lats, lons)
            parts.append(Cells(lats, lons, times=fault.delay + from_start / self.rupture_speed))
        return Cells(
            lats=np.concatenate([part.lats for part in parts]),
            lons=np.concatenate([part.lons for part in parts]),
            times=np.concatenate([part.times for part in parts]),
        )

    def arrivals(self, lats: ArrayLike, lons: ArrayLike) -> tuple[Array, Array]:
        """How far each cell is from sites, and when its waves arrive: Goto et al. (1984), eq. 27 to 30.

        Args:
            lats: The sites' latitudes in degrees north.
            lons: Their longitudes in degrees east.

        Returns:
            The distances in km, and how much later than the start's the waves arrive, in s. The cells are the last axis
            of both.
        """
        lat, lon = np.asarray(lats)[..., None], np.asarray(lons)[..., None]
        start = self.epicentre
        distances = surface_distance(self.cells.lats, self.cells.lons, lat, lon)
        farther = distances - surface_distance(start.lat, start.lon, lat, lon)
        return distances, self.cells.times + farther / self.wave_speed

    def pulses(self, lats: ArrayLike, lons: ArrayLike, frequencies: Array) -> Pulses:
        """Every cell's pulses at sites, scaled so that their sum is √G: Goto et al. (1984), eq. 32.

        Args:
            lats: The sites' latitudes in degrees north.
            lons: Their longitudes in degrees east.
            frequencies: In Hz.

        Returns:
            Pulses whose last two axes are the cells and the frequencies.
        """
        distances, delays = self.arrivals(lats, lons)
        pulses = self.coefficients.pulses(CELL_MAGNITUDE, distances, frequencies)
        scale = self.superposition / delays.shape[-1] * self.coefficients.beta(frequencies, self.moment)
        return replace(pulses, alpha=pulses.alpha * scale, ts=pulses.ts + delays[..., None])

    @property
    def cautions(self) -> tuple[str, ...]:
        """Those of its coefficients, and one if the moment lies outside the data behind them."""
        cautions = list(cautions_of(self.coefficients))
        low, high = self.coefficients.moments
        if not low <= self.moment <= high * 1.001:
            span = message("{low:.2g} to {high:.2g} N·m", low=low, high=high)
            text = message(
                "A moment of {moment:.2g} N·m is outside the range of the model's data, {span}.",
                moment=self.moment,
                span=span,
            )
            cautions.append(in_doubt("moment-range", text))
        return ranked(cautions)

    def _range_cautions(self, distances: ArrayLike) -> tuple[str, ...]:
        """For sites at these distances in km from the epicentre. The cells' own magnitude is judged too."""
        own = self.coefficients
        return range_cautions(CELL_MAGNITUDE, distances, own.magnitudes, own.max_distance)

    def at(self, site: Point, step: float = PAPER_STEP) -> "FiniteFault":
        """The spectrum at a site.

        Args:
            site: Where the motion is wanted.
            step: The spacing of the frequency lines in Hz. The paper's is 0.06.

        Returns:
            The spectrum on the bedrock outcrop, whose `simulate` gives motions.
        """
        distance = self.epicentre.distance(site)
        cautions = ranked(self.cautions, self._range_cautions(distance))
        name = message(
            "EMP-IIB Mw {moment_magnitude:.1f} at {distance:.0f} km{mark}",
            moment_magnitude=moment_magnitude(self.moment),
            distance=distance,
            mark=self.coefficients.mark,
        )
        return FiniteFault(
            self.pulses(site.lat, site.lon, frequency_lines(step)),
            step,
            name,
            cautions,
            **standing_at(self.coefficients.ground),
            rupture=self,
            site=site,
        )


@public
@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class FiniteFault(Spectrum):
    """EMP-IIB's spectrum at a site. The roots of its cells' spectra add, not their powers.

    Attributes:
        pulses: αm, tp and ts at each frequency, with a row for each cell.
        step: The spacing of the frequency lines in Hz.
        name: What its motions' names begin with.
        cautions: What lies outside the model's range.
        ground: The words that begin the history of its motions.
        place: Where they stand: "outcrop", "surface", "borehole", or "unknown".
        rock: On an outcrop, the lowest and the highest Vs in m/s of its rock.
        rupture: The earthquake.
        site: Where the motion is.
    """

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
        """√G at given times, summed over the cells.

        Args:
            times: In s from a motion's first sample.

        Returns:
            √G in gal/√(rad/s), of shape (frequencies, times).
        """
        total, slope = self._summed
        last = total.shape[1] - 1
        place = np.clip(times * (last / self.duration), 0, last)
        before = place.astype(int)
        return np.asarray(total[:, before] + slope[:, before] * (place - before).astype(np.float32))


@public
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
    """EMP-IIB, the bedrock outcrop's motion from a great earthquake's fault: Goto et al. (1984), ch. 5.

    Args:
        faults: The segments. Depth does not enter the model.
        moment: The seismic moment of all of them, in N·m.
        site: Where the motion is wanted.
        step: The spacing of the frequency lines in Hz. The paper's is 0.06.
        coefficients: The model's coefficients, by default the paper's.
        rupture_speed: The speed at which the fault breaks, in km/s.
        wave_speed: The speed at which the waves leave it, in km/s.

    Returns:
        The spectrum, whose `simulate` gives motions in gal.

    Example:
        >>> fault = gm.Fault(gm.Point(35.0, 139.0, 5), strike=90, dip=30, length=80, width=40, start=(10, 20))
        >>> spectrum = gm.emp.finite_fault([fault], 2.8e21, gm.Point(36.0, 139.5))
        >>> round(gm.emp.PAPER.superposition(spectrum.rupture.moment))  # the paper's NG for this moment is 47.7
        48
    """
    spectrum = Rupture(faults, moment, rupture_speed, wave_speed, coefficients).at(site, step)
    warn(spectrum.cautions)
    return spectrum
