"""The coefficients of the EMP model, and the pulses of √G that they give."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from gmcore.attenuation.laws.goto import plateau_distance
from gmcore.attenuation.laws.law import MAGNITUDES, MAX_DISTANCE
from gmcore.cautions import in_doubt, ranked
from gmcore.errors import Array, InputError, number, numbers, one_of
from gmcore.language import message
from gmcore.public import public
from gmcore.record import BOREHOLE, OUTCROP, SURFACE
from gmcore.results import Result, span
from gmcore.tables import table_of
from gmcore.units import DYNE_CM_PER_NM

if TYPE_CHECKING:
    import pandas as pd

UNKNOWN = "unknown"  # beside the places of a Record
LOWEST, HIGHEST, PAPER_STEP = 0.13, 10.03, 0.06  # Hz
_LN10 = np.log(10)
FINE_STEP = 0.01
TERMS = ("b0", "b1", "b2", "p0", "p1", "p2", "s0", "s1")


def frequency_lines(step: float = PAPER_STEP) -> Array:
    """The frequencies of the sum: by default the paper's 166, from 0.13 to 10.03 Hz."""
    step = number("The frequency step", step, 0.002, 0.5, hint=message("Give it in Hz; the paper's is 0.06."))
    return np.asarray(LOWEST + step * np.arange(int((HIGHEST - LOWEST) / step + 1e-9) + 1))


@public
@dataclass(frozen=True, eq=False, repr=False)
class Pulses(Result):
    """√G = αm·u·exp(1 − u), u = (t − ts)/tp, at each frequency: Goto et al. (1984), eq. 18.

    The last axis runs over `frequencies`; a first axis, if there is one, over the cells of a fault.

    Attributes:
        frequencies: In Hz.
        alpha: αm, the peak of √G in gal/√(rad/s).
        tp: The time from the onset to the peak, in s.
        ts: The onset in s.
    """

    frequencies: Array
    alpha: Array
    tp: Array
    ts: Array

    def single(self, origin: float) -> "Pulses":
        """The pulses in single precision, which is twice as quick.

        Args:
            origin: The time in s, on the scale of `ts`, that becomes 0.

        Returns:
            The same pulses, with time counted from `origin`.
        """
        alpha, tp, ts = np.array([self.alpha, self.tp, self.ts - origin], np.float32)
        return Pulses(self.frequencies, alpha, tp, ts)

    def amplitude(self, times: Array) -> Array:
        """√G of each pulse.

        Args:
            times: In s, on the scale of `ts`.

        Returns:
            √G in gal/√(rad/s), with the times as a new last axis.
        """
        u = times - self.ts[..., None]
        u /= self.tp[..., None]
        np.clip(u, 0, 40, out=u)  # clear of the slow subnormal numbers
        u *= np.exp(-u)
        u *= math.e * self.alpha[..., None]
        return np.asarray(u)

    def table(self) -> "pd.DataFrame":
        """A row for each frequency, and for each cell if there are several."""
        columns = {
            message("Frequency (Hz)"): self.frequencies,
            "αm (gal/√(rad/s))": self.alpha,
            "tp (s)": self.tp,
            "ts (s)": self.ts,
        }
        return table_of(dict(zip(columns, map(np.ravel, np.broadcast_arrays(*columns.values())), strict=True)))

    def _headline(self) -> str:
        return f"αm {span(self.alpha, 'gal/√(rad/s)')}, tp {span(self.tp, 's')}, at {span(self.frequencies, 'Hz')}"


@public
@dataclass(frozen=True)
class Coefficients:
    """Polynomials in L = log f, constant term first: Goto et al. (1984), eq. 21 to 23. With R = log(Δ + 30):

    log αm = b0 + b1·M − b2·R;  log tp = p0 + p1·M + p2·R;  ts = s0 + s1·Δ.
    For EMP-IIB (eq. 34 to 36), with M0 in dyn·cm: NG = ng[0]·M0^ng[1] and β = 10^beta0·M0^beta1.

    Attributes:
        b0: The constant of log αm, αm being in gal/√(rad/s).
        b1: Its growth with M.
        b2: Its fall with R.
        p0: The constant of log tp, tp being in s.
        p1: Its growth with M.
        p2: Its growth with R.
        s0: The constant of ts, in s.
        s1: Its growth with Δ, in s/km.
        name: What the motions' names call these coefficients.
        magnitudes: The smallest and largest JMA magnitude of the data behind them.
        max_distance: The largest epicentral distance of those data, in km.
        ng: The factor and the exponent of NG.
        ng_cov: The coefficient of variation of NG.
        beta0: The constant of log β.
        beta1: Its growth with log M0.
        moments: The smallest and largest moment of the data behind NG and β, in N·m.
        cautions: Those of the regression that made them, and of its records.
        ground: Where those records stand, and so the motions: "outcrop" (of the bedrock), "surface", "borehole" or
            "unknown".
    """

    b0: tuple[float, ...]
    b1: tuple[float, ...]
    b2: tuple[float, ...]
    p0: tuple[float, ...]
    p1: tuple[float, ...]
    p2: tuple[float, ...]
    s0: tuple[float, ...]
    s1: tuple[float, ...]
    name: str = message("Own coefficients")
    magnitudes: tuple[float, float] = MAGNITUDES
    max_distance: float = MAX_DISTANCE
    ng: tuple[float, float] = (2.317e-12, 0.468)
    ng_cov: float = 0.410
    beta0: tuple[float, ...] = (0.948, -4.60)
    beta1: tuple[float, ...] = (-0.0388, 0.178)
    moments: tuple[float, float] = (7e17, 2.8e21)  # from NG = 1 to the paper's largest, Tokachi-oki
    cautions: tuple[str, ...] = ()
    ground: str = UNKNOWN

    def __post_init__(self) -> None:
        one_of("The coefficients' ground", self.ground, (OUTCROP, SURFACE, BOREHOLE, UNKNOWN))
        number("NG's factor", self.ng[0], 1e-100, 1e100)
        number("NG's exponent", self.ng[1], -3, 3)
        number("The largest distance", self.max_distance, above=0)
        for term in (*TERMS, "beta0", "beta1"):
            values = numbers(message("A coefficient of {term}", term=term), getattr(self, term), -1000, 1000)
            if values.ndim != 1 or not 0 < values.size < 9:
                raise InputError("{term} must be a list of 1 to 8 numbers, constant term first.", term=term)
            object.__setattr__(self, term, tuple(values.tolist()))

    def __repr__(self) -> str:
        return "gm.emp.PAPER" if self == PAPER else f"<Coefficients: {self.name}>"

    @property
    def mark(self) -> str:
        """What a motion's name must add to say that its coefficients are not the paper's."""
        return "" if self == PAPER else message(" ({name})", name=self.name)

    def superposition(self, moment: float) -> float:
        """NG, the number of M 6 earthquakes that a great one amounts to.

        Args:
            moment: The seismic moment in N·m.

        Returns:
            NG, which need not be whole.
        """
        factor, exponent = self.ng
        return number(
            message("NG by {name}", name=self.name), factor * (moment * DYNE_CM_PER_NM) ** exponent, 1e-6, 1e5
        )

    def beta(self, frequencies: Array, moment: float) -> Array:
        """β, which corrects each frequency for NG being the same at all of them.

        Args:
            frequencies: In Hz.
            moment: The seismic moment in N·m.

        Returns:
            The factor on √G at each frequency.
        """
        log = np.log10(frequencies)
        log_beta = polyval(log, self.beta0) + polyval(log, self.beta1) * np.log10(moment * DYNE_CM_PER_NM)
        return 10 ** numbers(message("log β by {name}", name=self.name), log_beta, -6, 6)

    def at(self, frequencies: ArrayLike) -> dict[str, Array]:
        """The values of the polynomials.

        Args:
            frequencies: In Hz.

        Returns:
            Each term's value at the frequencies, by its name from "b0" to "s1".
        """
        log = np.log10(numbers("A frequency", frequencies, above=0))
        return {term: np.asarray(polyval(log, getattr(self, term))) for term in TERMS}

    def pulses(self, magnitude: float, distance: ArrayLike, frequencies: ArrayLike) -> Pulses:
        """αm, tp and ts for an earthquake.

        Args:
            magnitude: JMA magnitude.
            distance: Epicentral distance in km.
            frequencies: In Hz.

        Returns:
            The pulses. An array of distances gives a row for each.
        """
        c = self.at(frequencies)
        delta = plateau_distance(magnitude, distance)[..., None]
        r = np.log10(delta + 30)
        log_alpha = c["b0"] + c["b1"] * magnitude - c["b2"] * r
        log_tp = c["p0"] + c["p1"] * magnitude + c["p2"] * r
        ts = c["s0"] + c["s1"] * delta
        if log_alpha.max() > 7 or np.abs(log_tp).max() > 4:
            raise InputError(
                "{name} give no usable motion at M {magnitude:g} and this distance.",
                name=self.name,
                magnitude=magnitude,
            )
        return Pulses(np.atleast_1d(frequencies), np.exp(_LN10 * log_alpha), np.exp(_LN10 * log_tp), ts)


# Table 4 of the paper. The linear terms of b0 and p0 are ten times what the scan shows: see docs/sources.md.
PAPER = Coefficients(
    b0=(0.1553, 1.75, -0.336, -0.451),
    b1=(0.506, -0.0131),
    b2=(1.543, 0.455),
    p0=(-1.312, -1.054, 0.227),
    p1=(0.179, 0.188),
    p2=(0.344, -0.240),
    s0=(0.439, -0.978),
    s1=(0.00528, -0.00242, -0.00889),
    name=message("Goto et al. (1984)"),
    ground=OUTCROP,
)
_RECORDS_FROM = {
    SURFACE: message("the ground's surface"),
    BOREHOLE: message("a borehole"),
    UNKNOWN: message("unknown or mixed ground"),
}


def cautions_of(coefficients: Coefficients) -> tuple[str, ...]:
    """What to know of anything that is made from the coefficients."""
    if coefficients.ground == OUTCROP:
        return coefficients.cautions
    text = message(
        "The coefficients were fitted to records from {records_from}. The motions are those of that ground, and not "
        "of the bedrock outcrop. For that, deconvolve the records first.",
        records_from=_RECORDS_FROM[coefficients.ground],
    )
    return ranked([in_doubt("not-bedrock", text)], coefficients.cautions)


def term_heading(name: str) -> str:
    """One of TERMS, with its unit."""
    unit = {"s0": "s", "s1": "s/km"}.get(name, "–")
    return f"{name.upper()} ({unit})"
