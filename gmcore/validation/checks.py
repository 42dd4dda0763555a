"""Each number that the papers print, beside what gmcore computes now. The page, the command and the tests share it."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass
from functools import cache

import numpy as np
import pandas as pd

from gmcore import egf, emp
from gmcore.attenuation import LAWS, epicentral_radius
from gmcore.attenuation.peaks import softness_factor
from gmcore.attenuation.spectrum import bedrock_spectrum
from gmcore.examples import egf as experiment
from gmcore.examples.faults import CASES
from gmcore.signal.sets import peak_spreads, response_spread
from gmcore.site import Goto

_GOTO = "Goto et al. (1984)"
# As printed: (c, b) of c·10^(bM).
_PLATEAUS = {
    "bedrock-pga": (99.6, 0.0846),
    "bedrock-pgv": (2.01, 0.149),
    "soil-pgv": (2.52, 0.144),
    "soil-body-pgv": (3.61, 0.117),
}


@dataclass(frozen=True)
class Check:
    """A `printed` number and the `computed` one. They should agree within `tolerance` (a fraction); where that is
    None they are known to disagree, and `note` says why.
    """

    source: str
    name: str
    printed: float
    computed: float
    tolerance: float | None
    note: str = ""

    @property
    def difference(self) -> float:
        return self.computed / self.printed - 1

    @property
    def verdict(self) -> str:
        if self.tolerance is None:
            return "known disagreement"
        return "agrees" if abs(self.difference) <= self.tolerance else "FAILS"


def _table_3() -> Iterator[Check]:
    source, pga, pgv = f"{_GOTO}, Table 3", LAWS["soil-pga"].median, LAWS["soil-body-pgv"].median
    rows = ((8.0, 61.48, 30.8), (7.5, 39.23, 26.9), (7.0, 22.40, 23.5), (6.5, 9.66, 20.6), (6.0, 0.01, 18.0))
    for m, edge, velocity in rows:
        where = f"at M {m:g}, {edge:g} km"
        yield Check(source, f"Soil PGA {where} (gal)", 330, float(pga(m, edge)), 0.005)
        yield Check(source, f"Body-wave PGV {where} (cm/s)", velocity, float(pgv(m, edge)), 0.01)
        if m > 6:
            yield Check(source, f"Δ0 at M {m:g} (km)", edge, float(epicentral_radius(m)), 0.001)


def _plateaus() -> Iterator[Check]:
    for m in (6.5, 8):
        for key, (c, b) in _PLATEAUS.items():
            law = LAWS[key]
            name = f"Plateau of {law.quantity}, {law.name}, M {m:g} ({law.unit})"
            yield Check(f"{_GOTO}, Table 2", name, c * 10 ** (b * m), float(law.median(m, 0)), 0.03)
        for period in (0.1, 1, 7):
            x, name = np.log10(period), f"Plateau of AMRS-B at {period:g} s, M {m:g} (gal)"
            printed = 10 ** (0.978 - 2.27 * x - 0.644 * x**2 + (0.192 + 0.1192 * x) * m)
            yield Check(f"{_GOTO}, Fig. 10", name, printed, float(bedrock_spectrum(m, 0, period)), 0.03)


def _ground() -> Iterator[Check]:
    ratio = float(LAWS["kanai-pgv"].median(7, 100) / LAWS["bedrock-pgv"].median(7, 100))
    name = "Kanai's PGV over the bedrock law's, M 7 at 100 km"
    yield Check(f"{_GOTO}, 3.1", name, 0.5, ratio, None, "The paper says only 'about half'.")
    source, capped = (
        f"{_GOTO}, Fig. 25(3)",
        "The 1982 paper finds no growth beyond Sn 0.6, and the factor is capped there.",
    )
    yield Check(source, "Factor on PGV for Sn 0.64", 1.67, float(softness_factor("PGV", 0.64)), 0.005)
    yield Check(source, "Factor on PGA for Sn 0.64", 1.60, float(softness_factor("PGA", 0.64)), None, capped)
    for duration, printed in ((1.1, 0.499), (48.9, 0.729)):
        name = f"Effective strain's ratio at Td {duration:g} s"
        yield Check(f"{_GOTO}, 2.2", name, printed, Goto.ratio_for(duration), 0.002)


def _point_source() -> Iterator[Check]:
    yield Check(f"{_GOTO}, 4.1", "Number of frequencies", 166, emp.point_source(7, 50).frequencies.size, 0)
    periods, ratios = np.array([0.1, 0.2, 0.5, 1, 2, 4, 5, 7]), []
    for seed, (m, d) in enumerate((m, d) for m in (6, 7, 8) for d in (30, 80, 200)):
        motions = emp.point_source(m, d).simulate(8, seed)
        peaks = peak_spreads(motions)
        made = np.column_stack(
            [peaks["PGA"].values, peaks["PGV"].values, response_spread(motions, periods=periods).values]
        )
        ratios.append(
            made
            / [LAWS["bedrock-pga"].median(m, d), LAWS["bedrock-pgv"].median(m, d), *bedrock_spectrum(m, d, periods)]
        )
    names = ["PGA", "PGV", *(f"Sa at {period:g} s" for period in periods)]
    for name, period, ratio in zip(names, [1, 1, *periods], np.exp(np.log(ratios).mean(axis=(0, 1))), strict=True):
        near = 0.15 <= period <= 3
        note = "" if near else "The printed model and the printed law differ at the ends of the band."
        title = f"EMP-IB's {name} over the law's, M 6 to 8 at 30 to 200 km"
        yield Check(f"{_GOTO}, ch. 3", title, 1, float(ratio), 0.12 if near else None, note)


def _faults() -> Iterator[Check]:
    for name, printed in (("Tokachi-oki 1968, Aomori", 47.7), ("Miyagiken-oki 1978, Shiogama", 17.0)):
        yield Check(
            f"{_GOTO}, 5.3", f"NG of {name.split(',')[0]}", printed, emp.PAPER.superposition(CASES[name].moment), 0.015
        )
    for name, case in CASES.items():
        peaks = peak_spreads(emp.finite_fault(case.faults, case.moment, case.site).simulate(30))
        for (quantity, peak), printed, unit in zip(peaks.items(), case.simulated, ("gal", "cm/s", "cm"), strict=True):
            held = quantity == "PGA" and "Tokachi" in name
            note = "" if held else "A median beside the paper's single simulation, on a provisional fault."
            title = f"{quantity}, {name} ({unit})"
            yield Check(f"{_GOTO}, Fig. 24", title, printed, float(peak.median), 0.15 if held else None, note)


def _green() -> Iterator[Check]:
    source = "Harada, Takami and Ohsumi"
    result = egf.fit(experiment.setup(), experiment.observed(), experiment.START, method="damped")
    for name, printed, found in zip(
        ("τ (s)", "κ", "Vs (km/s)", "Vr (km/s)"), (1.3, 3.7, 4.0, 3.5), astuple(result.source), strict=True
    ):
        yield Check(source, f"Fitted {name}", printed, found, 0.001)
    note = "Damped steps, on another fault and record. The paper's plain steps fail on this one."
    yield Check(source, "Steps of the fit", 8, len(result.steps) - 1, None, note)


@cache
def checks() -> tuple[Check, ...]:
    return (*_table_3(), *_plateaus(), *_ground(), *_point_source(), *_faults(), *_green())


def table() -> pd.DataFrame:
    rows = [
        (c.source, c.name, c.printed, c.computed, round(100 * c.difference, 1), c.verdict, c.note) for c in checks()
    ]
    return pd.DataFrame(rows, columns=["Paper", "Number", "Printed", "Computed", "Difference (%)", "Verdict", "Note"])
