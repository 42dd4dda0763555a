"""A large earthquake's motion as a sum of a small one's over the fault: Harada, Takami and Ohsumi, eq. 1 to 4."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from math import isqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from gmcore.cautions import in_doubt, note, ranked, warn
from gmcore.errors import Array, InputError, number, seeded
from gmcore.fault import Fault, check_cells
from gmcore.geo import Point, surface_distance
from gmcore.language import join, message
from gmcore.public import public
from gmcore.record import Event, Record, check_length, require_motion
from gmcore.signal.sensors import Triaxial
from gmcore.threads import one_thread

Components = Record | Triaxial | Sequence[Record]
SAG = note(
    "sagging-spectrum",
    "Between the two earthquakes' corner frequencies, the sum sags to 0.3 to 0.6 of the ω² spectrum, except "
    "ahead of the rupture. The synthesis may be too weak at those middle frequencies.",
)
_TAIL = 12  # rise times, after which the slip's filter has died out


def components(motion: Components) -> tuple[Record, ...]:
    given = motion.components if isinstance(motion, Triaxial) else motion
    records = (given,) if isinstance(given, Record) else tuple(given)
    if not 1 <= len(records) <= 3:
        raise InputError("Give one to three components, not {count}.", count=len(records))
    for record in records:
        require_motion(record)
    return records


@public
@dataclass(frozen=True)
class Source:
    """The large earthquake's parameters that a fit can find.

    Attributes:
        rise_time: τ in s.
        kappa: κ, the level of the slip's filter at high frequencies.
        vs: The shear-wave speed in km/s.
        vr: The rupture speed in km/s.
    """

    rise_time: float
    kappa: float
    vs: float
    vr: float

    def __post_init__(self) -> None:
        number("The rise time", self.rise_time, 0.001, 100, hint=message("Give it in s."))
        number("κ", self.kappa, 0, 1000)
        number("Vs", self.vs, 0.1, 20, hint=message("Give it in km/s."))
        number("Vr", self.vr, 0.1, 20, hint=message("Give it in km/s."))


class CellTerms(NamedTuple):
    """What the sum needs of each cell.

    Attributes:
        weights: C·R0/Rmn.
        from_start: ζ, the distance in km on the fault from where the rupture starts.
        extra_paths: Rmn − R, how much farther from the site the cell is than the hypocentre, in km.
    """

    weights: Array
    from_start: Array
    extra_paths: Array


@public
@dataclass(frozen=True, eq=False)
class Setup:
    """A small earthquake's record at a site, and the fault of the large one that is to be made from it.

    Attributes:
        small: The small earthquake's record, of one to three components.
        small_hypocentre: Its hypocentre.
        fault: The large earthquake's fault.
        site: Where the record was made.
        moment_ratio: M0/m0, the large earthquake's moment over the small one's.
        stress_ratio: C, the large earthquake's stress drop over the small one's, after Irikura.
        jitter: From 0 to 1. Each cell's point moves at random by up to this share of the cell, against a regular grid's
            false periodicity.
        seed: The seed of the jitter.
    """

    small: Components
    small_hypocentre: Point
    fault: Fault
    site: Point
    moment_ratio: float
    _: KW_ONLY
    stress_ratio: float = 1.0
    jitter: float = 0.0
    seed: int = 0

    def __post_init__(self) -> None:
        number(
            "The moment ratio",
            self.moment_ratio,
            1,
            hint=message("It is the large earthquake's moment over the small one's."),
        )
        number("The stress-drop ratio", self.stress_ratio, 0.01, 100)
        number("The jitter", self.jitter, 0, 1)
        check_cells(self.cells[0] * self.cells[1])
        codes = {record.station.code for record in self.records if record.station}
        if len(codes) > 1:
            raise InputError(
                "The small earthquake's components are from different stations: {listed}.",
                listed=join(", ", sorted(codes)),
            )
        if not np.isfinite(self.terms).all() or self.small_hypocentre.slant_distance(self.site) < 0.01:
            raise InputError("The site lies on a hypocentre or in a cell. Check the depths.")

    @cached_property
    def records(self) -> tuple[Record, ...]:
        """The small earthquake's components."""
        return components(self.small)

    @property
    def n(self) -> int:
        """N, the whole number nearest to (M0/(C·m0))^⅓."""
        return max(1, round(float(np.cbrt(self.moment_ratio / self.stress_ratio))))

    @property
    def cells(self) -> tuple[int, int]:
        """The cells along strike and down dip: the fault's own, or else N by N."""
        return self.fault.cells or (self.n, self.n)

    @property
    def exact_stress_ratio(self) -> float:
        """C as adjusted so that the moment is exact although N is whole."""
        return self.moment_ratio / (self.n * self.cells[0] * self.cells[1])

    @cached_property
    def terms(self) -> CellTerms:
        """For each cell: its weight C·R0/Rmn, its distance ζ from the start on the fault, and Rmn − R."""
        fault = self.fault
        sizes = np.array([[fault.length / self.cells[0]], [fault.width / self.cells[1]]])
        places = np.array(fault.centres(self.cells))
        along, down = places + self.jitter * sizes * seeded(self.seed).uniform(-0.5, 0.5, places.shape)
        lats, lons, depths = fault.place(along, down)
        paths = np.hypot(surface_distance(lats, lons, self.site.lat, self.site.lon), depths - self.site.depth)
        divisors = np.where(paths > 0.01, paths, np.nan)  # NaN marks a cell that the site lies in
        return CellTerms(
            weights=self.exact_stress_ratio * self.small_hypocentre.slant_distance(self.site) / divisors,
            from_start=np.hypot(along - fault.start[0], down - fault.start[1]),
            extra_paths=paths - fault.hypocentre.slant_distance(self.site),
        )

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        """Those of the small records, and any offset in them."""
        cautions = [caution for record in self.records for caution in record.cautions]
        for record in self.records:
            offset = float(np.median(record.acc))
            if abs(offset) * self.n**2 > 0.3 * record.peak:  # it grows by the moment ratio, the shaking by some N
                cautions.append(
                    in_doubt(
                        "offset",
                        "{label} has an offset of {offset:.2g} gal, which the sum multiplies by the moment ratio. "
                        "Correct its baseline first.",
                        label=record.label,
                        offset=offset,
                    )
                )
        return ranked(cautions)

    def delays(self, source: Source) -> Array:
        """How much later than the small earthquake's each cell's waves arrive.

        Args:
            source: Gives the shear-wave and rupture speeds.

        Returns:
            For each cell, ζ/Vr + (Rmn − R)/Vs and the fault's own delay, in s.
        """
        terms = self.terms
        return np.asarray(self.fault.delay + terms.from_start / source.vr + terms.extra_paths / source.vs)


@public
def slip_filter(frequencies: ArrayLike, n: int, source: Source) -> Array:
    """T(ω), which turns the small earthquake's slip into the large one's: Harada, Takami and Ohsumi, eq. 4.

    Args:
        frequencies: In Hz.
        n: N, the cube root of the moment ratio.
        source: Gives the rise time τ and κ.

    Returns:
        The complex factor at each frequency. It is N at 0 Hz and κ at infinity.
    """
    x = 2 * np.pi * np.asarray(frequencies) * source.rise_time
    return np.asarray((1j * x + n) / (1j * x + 1) * (1 + source.kappa * x**2 / 4) / (1 + x**2 / 4))


def operator(setup: Setup, source: Source, step: float, count: int, derivatives: bool = False) -> Array:
    """The large earthquake's spectrum over the small one's, at `count` frequencies `step` Hz apart from 0.

    With `derivatives`, four more rows follow: those by ln τ, ln κ, ln Vs and ln Vr.
    """
    terms = setup.terms
    factors = [np.ones(terms.weights.size)]
    if derivatives:
        factors += [terms.extra_paths / source.vs, terms.from_start / source.vr]
    rows = terms.weights * np.array(factors)
    # exp(a + b) = exp(a)·exp(b) turns the sum over cells into one small matrix product.
    width = isqrt(count) + 1
    phases = -2j * np.pi * step * setup.delays(source)
    coarse = np.exp(np.outer(np.arange(0, count, width), phases))
    fine = np.exp(np.outer(phases, np.arange(width)))
    sums = ((rows[:, None] * coarse) @ fine).reshape(len(rows), -1)[:, :count]
    frequencies = step * np.arange(count)
    sums *= slip_filter(frequencies, setup.n, source)
    if not derivatives:
        return np.asarray(sums)
    x = 2 * np.pi * frequencies * source.rise_time
    by_kappa = source.kappa * x**2 / (4 + source.kappa * x**2)
    by_tau = 1j * x / (1j * x + setup.n) - 1j * x / (1j * x + 1) + 2 * by_kappa - 2 * x**2 / (4 + x**2)
    ratio, with_travel_times, with_rupture_times = sums
    i_omega = 2j * np.pi * frequencies
    return np.array(
        [ratio, ratio * by_tau, ratio * by_kappa, i_omega * with_travel_times, i_omega * with_rupture_times]
    )


@public
def synthesize_all(setup: Setup, source: Source, shift: float = 0.0, scale: float = 1.0) -> list[Record]:
    """Every component of the large earthquake: Harada, Takami and Ohsumi, eq. 1 to 4.

    Args:
        setup: The small earthquake's records, the fault and the site.
        source: The large earthquake's rise time, κ and speeds.
        shift: How much later the motion is to come, in s.
        scale: A factor on the motion.

    Returns:
        A record in gal for each component, on the small earthquake's clock. They are longer than its records by the
        longest delay and the slip's tail.
    """
    return [synthesize_component(setup, record, source, shift, scale) for record in setup.records]


@one_thread()
def synthesize_component(setup: Setup, record: Record, source: Source, shift: float = 0, scale: float = 1) -> Record:
    """The large earthquake's motion from one of the setup's records."""
    delays = setup.delays(source) + number("The shift", shift)
    tail = _TAIL * source.rise_time
    length = record.acc.size + int((max(delays.max(), 0) + tail) / record.dt)
    # What would come before the first sample is given room too, so that it cannot wrap around.
    room = length + (max(-delays.min(), 0) + tail / 2) / record.dt
    check_length(room)
    size = fft.next_fast_len(int(room) + 64, real=True)
    spectrum, frequencies = fft.rfft(record.acc, size), fft.rfftfreq(size, record.dt)
    spectrum *= operator(setup, source, frequencies[1], frequencies.size)[0] * scale
    if shift:
        spectrum *= np.exp(-2j * np.pi * frequencies * shift)
    values = f"τ {source.rise_time:.4g} s, κ {source.kappa:.4g}, Vs {source.vs:.4g} km/s, Vr {source.vr:.4g} km/s"
    how = message(
        "Summed over {along} × {down} cells, moment ratio {moment_ratio:g}, {values}",
        along=setup.cells[0],
        down=setup.cells[1],
        moment_ratio=setup.moment_ratio,
        values=values,
    )
    if scale != 1:
        how += message(", times {scale:.4g}", scale=scale)
    hypocentre = setup.fault.hypocentre
    event = Event(None, hypocentre.lat, hypocentre.lon, hypocentre.depth, name=message("Synthesis"))
    name = message("EGF synthesis from {sensor}", sensor=record.sensor)
    return record.derive(
        fft.irfft(spectrum, size)[:length], how, event=event, start=None, name=name, cautions=setup.cautions
    )


@public
def synthesize(setup: Setup, source: Source) -> Record:
    """The large earthquake's motion: Harada, Takami and Ohsumi, eq. 1 to 4.

    Args:
        setup: A setup of one component. For several, use `synthesize_all`.
        source: The large earthquake's rise time, κ and speeds.

    Returns:
        The acceleration in gal, on the small earthquake's clock.

    Example:
        >>> (small,) = gm.emp.point_source(5, 25).simulate()
        >>> fault = gm.Fault(gm.Point(35.0, 135.0, 4), strike=45, dip=80, length=15, width=9, start=(7.5, 6))
        >>> setup = gm.egf.Setup(gm.signal.delay(small, 5), fault.hypocentre, fault, gm.Point(34.95, 135.25), 216)
        >>> large = gm.egf.synthesize(setup, gm.egf.Source(rise_time=1.3, kappa=3.7, vs=4.0, vr=3.5))
        >>> setup.cells, large.peak > small.peak  # 216 is 6³
        ((6, 6), True)
    """
    if len(setup.records) > 1:
        raise InputError(
            "The setup has {count} components. Use synthesize_all, which gives a record for each.",
            count=len(setup.records),
        )
    warn(setup.cautions)
    return synthesize_all(setup, source)[0]
