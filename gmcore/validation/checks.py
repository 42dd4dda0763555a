"""The papers' numbers that can be computed again, beside gmcore's. The page, the command and the tests share them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gmcore import egf, emp
from gmcore.attenuation import LAWS, epicentral_radius
from gmcore.attenuation.laws.law import UNITS
from gmcore.attenuation.peaks import softness_factor
from gmcore.attenuation.spectrum import PERIODS, psa
from gmcore.cautions import quietly
from gmcore.egf.fitting import LABELS
from gmcore.egf.synthesis import operator
from gmcore.errors import Array
from gmcore.examples import egf as experiment
from gmcore.examples.faults import CASES
from gmcore.language import message, term
from gmcore.signal.sets import peak_spreads, response_spread
from gmcore.site import Goto
from gmcore.tables import table_of
from gmcore.validation.near_source import TABLE_3, peaks

_GOTO = message("Goto et al. (1984)")
AGREES, TRANSCRIBED, KNOWN, CONSISTENT, FAILS = (
    message("agrees"),
    message("transcription"),
    message("known disagreement"),
    message("consistency check"),
    message("FAILS"),
)
# The sizes of the known disagreements, as computed over printed. They are measured, not derived: each row holds
# its disagreement to this size, so that a change in either direction fails.
_ON_SOIL = {"soft": (1.15, 1.33), "medium": (2.0, 1.47), "firm": (1.85, 1.09)}  # PGA, PGV
_SPECTRUM = {0.1: 0.8, 4.0: 1.3, 5.0: 1.6, 7.0: 2.3}  # by period
_FAULTS = {
    message("Hachinohe"): (1, 0.83, 1),
    message("Aomori"): (1, 0.83, 1),
    message("Shiogama"): (1.4, 1.2, 1.3),
}  # PGA, PGV, PGD
_AT_THE_STATION = {message("Hachinohe"): 1.5, message("Aomori"): 1, message("Shiogama"): 1.4}  # PGA
# As printed: (c, b) of c·10^(bM).
_PLATEAUS = {
    "bedrock-pga": (99.6, 0.0846),
    "bedrock-pgv": (2.01, 0.149),
    "soil-pgv": (2.52, 0.144),
    "soil-body-pgv": (3.61, 0.117),
}


@dataclass(frozen=True)
class Check:
    """A `printed` number and the `computed` one, whose ratio must be within `tolerance` (a fraction) of `known`.

    A `known` ratio other than 1 is a known disagreement, and `note` says why. A `circular` check sets a value beside
    what it was made from, so it shows only that the code is consistent. A `transcribed` one sets a formula beside
    the paper's own values of it, so it shows only that the formula was copied right.
    """

    source: str
    name: str
    printed: float
    computed: float
    tolerance: float
    note: str = ""
    known: float = 1.0
    circular: bool = False
    transcribed: bool = False

    @property
    def difference(self) -> float:
        return self.computed / self.printed - 1

    @property
    def verdict(self) -> str:
        if not abs(self.computed / (self.printed * self.known) - 1) <= self.tolerance:
            return FAILS
        if self.circular:
            return CONSISTENT
        if self.transcribed:
            return TRANSCRIBED
        return AGREES if self.known == 1 else KNOWN


def _table_3() -> Iterator[Check]:
    source, pga, pgv = message("{goto}, Table 3", goto=_GOTO), LAWS["soil-pga"].median, LAWS["soil-body-pgv"].median
    mended = message("The scan's exponent was corrected from this table.")
    for m, edge, velocity, _, _ in TABLE_3:
        where = message("at M {m:g}, {edge:g} km", m=m, edge=edge)
        yield Check(
            source,
            message("Soil PGA {where} (gal)", where=where),
            330,
            float(pga(m, edge)),
            0.005,
            mended,
            transcribed=True,
        )
        yield Check(
            source,
            message("Body-wave PGV {where} (cm/s)", where=where),
            velocity,
            float(pgv(m, edge)),
            0.01,
            mended,
            transcribed=True,
        )
        if m > 6:
            yield Check(
                source, message("Δ0 at M {m:g} (km)", m=m), edge, float(epicentral_radius(m)), 0.001, transcribed=True
            )


def _plateaus() -> Iterator[Check]:
    for m in (6.5, 8):
        for key, (c, b) in _PLATEAUS.items():
            law = LAWS[key]
            name = message(
                "Plateau of {quantity}, {name}, M {m:g} ({unit})",
                quantity=law.quantity,
                name=law.name,
                m=m,
                unit=law.unit,
            )
            yield Check(message("{goto}, Table 2", goto=_GOTO), name, c * 10 ** (b * m), float(law.median(m, 0)), 0.03)
        for period in (0.1, 1, 7):
            x, name = np.log10(period), message("Plateau of AMRS-B at {period:g} s, M {m:g} (gal)", period=period, m=m)
            printed = 10 ** (0.978 - 2.27 * x - 0.644 * x**2 + (0.192 + 0.1192 * x) * m)
            yield Check(message("{goto}, Fig. 10", goto=_GOTO), name, printed, float(quietly(psa, m, 0, period)), 0.03)


def _on_soil() -> Iterator[Check]:
    """Table 3(c), on the paper's soil model. The paper's 15 sites are not printed, so the built-in grounds stand in."""
    source = message("{goto}, Table 3(c)", goto=_GOTO)
    note = message("The paper's is a mean over 15 sites whose layers it does not print. This ground is made up.")
    printed = np.array([(pga, pgv) for *_, pga, pgv in TABLE_3])
    for ground, sizes in _ON_SOIL.items():
        found = peaks()[peaks()["Ground"] == ground][["PGA (gal)", "PGV (cm/s)"]].to_numpy()
        rows = [(message("M 6 to 8"), _geometric_mean(printed), _geometric_mean(found))]
        if ground == "soft":
            rows = [(f"M {m:g}", printed[k], np.array(found[k])) for k, (m, *_) in enumerate(TABLE_3)]
        for where, theirs, ours in rows:
            for k, (quantity, unit) in enumerate((("PGA", "gal"), ("PGV", "cm/s"))):
                name = message(
                    "{quantity} on {ground} ground with hmax 0.30, {where} at Δ0 ({unit})",
                    quantity=quantity,
                    ground=term(ground),
                    where=where,
                    unit=unit,
                )
                yield Check(source, name, float(theirs[k]), float(ours[k]), 0.15, note, sizes[k])


def _geometric_mean(values: ArrayLike) -> Array:
    """The geometric mean over the first axis."""
    return np.asarray(np.exp(np.log(values).mean(axis=0)))


def _ground() -> Iterator[Check]:
    ratio = float(LAWS["kanai-pgv"].median(7, 100) / LAWS["bedrock-pgv"].median(7, 100))
    name = message("Kanai's PGV over the bedrock law's, M 7 at 100 km")
    yield Check(
        message("{goto}, 3.1", goto=_GOTO),
        name,
        0.5,
        ratio,
        0.03,
        message("The paper says only 'about half'."),
        known=0.67,
    )
    source, made_from = (
        message("{goto}, Fig. 25(3)", goto=_GOTO),
        message("The factor's base was inferred from this very number."),
    )
    pgv, pga = (float(softness_factor(quantity, 0.64)) for quantity in ("PGV", "PGA"))
    yield Check(source, message("Factor on PGV for Sn 0.64"), 1.67, pgv, 0.005, made_from, circular=True)
    capped = message("{made_from} It is then capped at Sn 0.6, as the 1982 paper finds.", made_from=made_from)
    yield Check(source, message("Factor on PGA for Sn 0.64"), 1.60, pga, 0.005, capped, known=0.973, circular=True)
    for duration, printed in ((1.1, 0.499), (48.9, 0.729)):
        name = message("Effective strain's ratio at Td {duration:g} s", duration=duration)
        yield Check(
            message("{goto}, 2.2", goto=_GOTO), name, printed, Goto.ratio_for(duration), 0.002, transcribed=True
        )


def _point_source() -> Iterator[Check]:
    yield Check(
        message("{goto}, 4.1", goto=_GOTO),
        message("Number of frequencies"),
        166,
        emp.point_source(7, 50).frequencies.size,
        0,
        transcribed=True,
    )
    periods, ratios = np.array(PERIODS), []
    for seed, (m, d) in enumerate(product((6, 7, 8), (30, 80, 200))):
        motions = emp.point_source(m, max(d, float(epicentral_radius(m)))).simulate(16, seed)
        peaks, spectra = peak_spreads(motions), response_spread(motions, periods=periods)
        made = np.column_stack([peaks["PGA"].values, peaks["PGV"].values, spectra.values])
        laws = [LAWS["bedrock-pga"].median(m, d), LAWS["bedrock-pgv"].median(m, d), *quietly(psa, m, d, periods)]
        ratios.append(_geometric_mean(made / laws))
    sizes = {"PGA": 1.0, "PGV": 1.0} | {
        message("Sa at {period:g} s", period=period): _SPECTRUM.get(period, 1.0) for period in PERIODS
    }
    for (name, known), ratio in zip(sizes.items(), _geometric_mean(ratios), strict=True):
        note = "" if known == 1 else message("The printed model and the printed law differ at the ends of the band.")
        title = message("EMP-IB's {name} over the law's, M 6 to 8 at 30 to 200 km", name=name)
        yield Check(message("{goto}, ch. 3", goto=_GOTO), title, 1, float(ratio), 0.12, note, known)


def _faults() -> Iterator[Check]:
    for name, printed in ((message("Tokachi-oki 1968, Aomori"), 47.7), (message("Miyagiken-oki 1978, Shiogama"), 17.0)):
        yield Check(
            message("{goto}, 5.3", goto=_GOTO),
            message("NG of {earthquake}", earthquake=CASES[name].earthquake),
            printed,
            emp.PAPER.superposition(CASES[name].moment),
            0.015,
            transcribed=True,
        )
    source, note = (
        message("{goto}, Fig. 24", goto=_GOTO),
        message("A median beside the paper's single simulation, on a provisional fault."),
    )
    for name, case in CASES.items():
        town, true_distance = case.town, case.faults[0].hypocentre.distance(case.station)
        moved, true = (
            peak_spreads(emp.finite_fault(case.faults, case.moment, site).simulate(30))
            for site in (case.site, case.station)
        )
        title = message(
            "PGA, {name}, at the real station, {true_distance:.0f} km (gal)", name=name, true_distance=true_distance
        )
        yield Check(source, title, case.simulated[0], float(true["PGA"].median), 0.15, note, _AT_THE_STATION[town])
        for (quantity, peak), printed, known in zip(moved.items(), case.simulated, _FAULTS[town], strict=True):
            title = message(
                "{quantity}, {name}, moved to the paper's {distance:g} km ({units})",
                quantity=quantity,
                name=name,
                distance=case.distance,
                units=UNITS[quantity],
            )
            yield Check(source, title, printed, float(peak.median), 0.15, note, known)


def _green() -> Iterator[Check]:
    source, setup = message("Harada, Takami and Ohsumi"), experiment.egf_setup(large=True)
    result = egf.fit(setup, experiment.observed(setup), experiment.START, method="damped")
    note = message("The fit recovers the values that its synthetic observation was made with.")
    for name, label in LABELS.items():
        printed, found = getattr(experiment.TRUTH, name), getattr(result.source, name)
        yield Check(source, message("Fitted {label}", label=label), printed, found, 0.001, note, circular=True)
    name = message("The sum over the ω² spectrum with κ = 1, between the two corner frequencies")
    note = message("The paper calls the sum approximately ω². It sags to 0.3 to 0.6 of that at middle frequencies.")
    yield Check(source, name, 1, _sag(setup), 1 / 3, note, known=0.45)


def _sag(setup: egf.Setup) -> float:
    """The sum over the ratio of two ω² spectra, as an rms between their corners: Brune's, 0.37·Vs/radius."""
    source, step = replace(experiment.TRUTH, kappa=1), 0.005
    corner = 0.37 * source.vs / np.sqrt(setup.fault.length * setup.fault.width / np.pi)
    summed = np.abs(operator(setup, source, step, int(setup.n * corner / step))[0])
    frequencies = step * np.arange(summed.size)
    omega_squared = (1 + (frequencies / (setup.n * corner)) ** 2) / (1 + (frequencies / corner) ** 2)
    ratios = summed / summed[0] / omega_squared
    return float(np.sqrt(np.mean(ratios[frequencies >= corner] ** 2)))


@cache
def checks() -> tuple[Check, ...]:
    return (*_table_3(), *_plateaus(), *_ground(), *_point_source(), *_on_soil(), *_faults(), *_green())


def table() -> pd.DataFrame:
    """A row for each check."""
    rows = [
        {
            message("Paper"): check.source,
            message("Number"): check.name,
            message("Printed"): check.printed,
            message("Computed"): check.computed,
            message("Difference (%)"): round(100 * check.difference, 1),
            message("Verdict"): check.verdict,
            message("Held to"): message(
                "{known:g} × printed ± {tolerance:.3g}%", known=check.known, tolerance=100 * check.tolerance
            ),
            message("Note"): check.note,
        }
        for check in checks()
    ]
    return table_of(rows)
