"""The chain: source → bedrock → soil → what the engineer reads off."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from gmcore.attenuation.laws import goto_law
from gmcore.attenuation.peaks import SOFTNESS_NOTE, softness_factor
from gmcore.emp.matching import CODE_NOTE, Match, match
from gmcore.errors import Array, DivergenceError, InputError
from gmcore.progress import Progress, tracked
from gmcore.record import Record
from gmcore.scenario.definition import Scenario
from gmcore.scenario.sources import Bedrock
from gmcore.signal import intensity_from_pgv, jma_intensity
from gmcore.signal.response import Bank, peaks
from gmcore.signal.scalars import SI_BANK, spectrum_intensity
from gmcore.signal.sensors import by_sensor, combine
from gmcore.signal.sets import PERIODS, Spread, integrated_peaks
from gmcore.site import Response, outcrop, within
from gmcore.site.propagation import VALID_STRAIN, solve
from gmcore.threads import one_thread

MEASURES = {"PGA": "gal", "PGV": "cm/s", "SI": "cm/s"}
LEVELS = ("Bedrock", "Surface")
_SAMPLES_AT_ONCE = 50_000  # of quick work between two reports of progress


@dataclass(frozen=True, eq=False)
class Outcome:
    """One horizontal motion's way through the soil. `state` is "converged", "not converged" or "diverged".

    `values` holds, by level, PGA, PGV and SI followed by the pseudo-acceleration at PERIODS.
    """

    bedrock: Record
    surface: Record | None
    state: str
    values: dict[str, Array] = field(repr=False)
    response: Response | None = field(default=None, repr=False)
    match: Match | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False)
class Run:
    """A scenario's `outcomes`. Medians and spreads are over those whose soil run converged; `cautions` counts the rest.

    `intensity` is JMA's at the surface: measured where there are three components, else `estimated` from PGV.
    `law` holds the attenuation law's PGA and PGV for the site's ground, as an independent check, unless the
    motions were matched.
    """

    scenario: Scenario
    bedrock: Bedrock = field(repr=False)
    outcomes: tuple[Outcome, ...] = field(repr=False)
    intensity: float | None
    estimated: bool
    law: dict[str, float]
    cautions: tuple[str, ...]

    @property
    def usable(self) -> list[Outcome]:
        return [each for each in self.outcomes if each.state == "converged"]

    @property
    def example(self) -> Outcome:
        """The one to show: the first that converged, or else the first."""
        return (self.usable or self.outcomes)[0]

    @property
    def levels(self) -> tuple[str, ...]:
        """Those that have an answer."""
        return LEVELS if self.scenario.profile and self.usable else LEVELS[:1]

    def _values(self, level: str) -> Array:
        return np.array([each.values[level] for each in (self.outcomes if level == "Bedrock" else self.usable)])

    def measure(self, level: str, name: str) -> Spread:
        """PGA, PGV or SI on the "Bedrock" or at the "Surface"."""
        return Spread.of(self._values(level)[:, list(MEASURES).index(name)])

    def spectrum(self, level: str) -> Spread:
        """Pseudo-acceleration in gal, at the periods of `spectra()`."""
        return Spread.of(self._values(level)[:, len(MEASURES) :])

    @property
    def strain(self) -> Spread | None:
        """The largest strain in the soil."""
        strains = [each.response.max_strain for each in self.usable if each.response]
        return Spread.of(strains) if strains else None

    def summary(self) -> pd.DataFrame:
        """The median and spread of each measure, with the attenuation law beside those at the site."""
        site = LEVELS[self.scenario.profile is not None]
        rows = [
            (
                level,
                f"{name} ({unit})",
                *self.measure(level, name).floats(),
                self.law.get(name) if level == site else None,
            )
            for level in self.levels
            for name, unit in MEASURES.items()
        ]
        if strain := self.strain:
            rows.append(("Soil", "Largest strain (%)", *Spread.of(100 * strain.values).floats(), None))
        return pd.DataFrame(rows, columns=["Where", "Quantity", "Median", "16%", "84%", "Law"]).astype({"Law": float})

    def spectra(self) -> pd.DataFrame:
        columns = {"Period (s)": PERIODS}
        for level in self.levels:
            spread = self.spectrum(level)
            columns |= {
                f"{level}, {name} (gal)": values
                for name, values in (("median", spread.median), ("16%", spread.low), ("84%", spread.high))
            }
        return pd.DataFrame(
            columns | ({"Design (gal)": self.scenario.design.at(PERIODS)} if self.scenario.design else {})
        )

    def motions(self) -> pd.DataFrame:
        """A row for every motion, whatever became of it."""
        rows = []
        for each in self.outcomes:
            row: dict[str, object] = {"Motion": each.bedrock.label}
            for level, values in each.values.items():
                row |= {
                    f"{level} {name} ({unit})": value
                    for (name, unit), value in zip(MEASURES.items(), values, strict=False)
                }
            if self.scenario.profile:
                row |= {"Soil run": each.state, "Largest strain (%)": each.response and 100 * each.response.max_strain}
            if each.match:
                row |= {
                    "Matched": each.match.converged,
                    **dict(zip(("Lowest ratio", "Mean ratio", "Rms error"), each.match.criteria, strict=True)),
                }
            rows.append(row)
        return pd.DataFrame(rows)


def _values(records: list[Record], damping: float) -> Array:
    """A row for each record, as in `Outcome.values`."""
    velocities, spectra = peaks(records, SI_BANK, Bank(PERIODS, damping))
    pga, pgv = [record.peak for record in records], integrated_peaks(records, 1)[0]
    return np.column_stack([pga, pgv, spectrum_intensity(velocities), spectra])


def _outcome(motion: Record, scenario: Scenario) -> Outcome:
    """As yet without its values."""
    design, matched = scenario.design, None
    if design and design.match:
        periods = np.geomspace(*design.span, 100)
        matched = match(motion, periods, design.at(periods))
        motion = matched.motion
    if scenario.profile is None:
        return Outcome(motion, motion, "converged", {}, match=matched)
    try:
        response = solve(motion, scenario.profile, outcrop(), within(0), scenario.method)
    except DivergenceError:
        return Outcome(motion, None, "diverged", {}, match=matched)
    return Outcome(
        motion, response.motion, "converged" if response.converged else "not converged", {}, response, matched
    )


def _outcomes(motions: list[Record], scenario: Scenario) -> list[Outcome]:
    """Several motions are measured together sooner than one by one."""
    outcomes = [_outcome(motion, scenario) for motion in motions]
    places = [(each, "Bedrock", each.bedrock) for each in outcomes]
    places += [(each, "Surface", each.response.motion) for each in outcomes if each.response]
    for (each, level, _), row in zip(places, _values([place[2] for place in places], scenario.damping), strict=True):
        each.values[level] = row
    return outcomes


def _intensity(outcomes: list[Outcome], given: list[Record], horizontals: list[Record]) -> tuple[float | None, bool]:
    """The median intensity, and whether it is estimated. A vertical component is taken as it is on the bedrock."""
    tops = {
        motion: each
        for motion, each in zip(horizontals, outcomes, strict=True)
        if each.surface and each.state == "converged"
    }
    if not tops:
        return None, False
    measured = []
    for sensor in by_sensor(given):
        present = [(tops[r].surface or r) if r in tops else r for r in sensor if r in tops or r.component == "UD"]
        if len(present) == 3:
            with suppress(InputError):
                measured.append(jma_intensity(combine(present)))
    if measured:
        return float(np.median(measured)), False
    pgv = [top.values.get("Surface", top.values["Bedrock"])[list(MEASURES).index("PGV")] for top in tops.values()]
    return float(intensity_from_pgv(np.median(pgv))), True


def _law(scenario: Scenario, bedrock: Bedrock) -> tuple[dict[str, float], tuple[str, ...]]:
    if bedrock.earthquake is None:
        return {}, ()
    laws = {name: goto_law(name, "soil" if scenario.profile else "bedrock") for name in ("PGA", "PGV")}
    softness = scenario.softness if scenario.profile else None
    values = {
        name: float(law.median(*bedrock.earthquake) * softness_factor(name, softness or 0))
        for name, law in laws.items()
    }
    outside = [note for note in laws["PGA"].cautions(*bedrock.earthquake) if note not in bedrock.cautions]
    return values, (
        *(f"For the attenuation law: {note}" for note in outside),
        *[SOFTNESS_NOTE] * (softness is not None),
    )


def _cautions(outcomes: list[Outcome], scenario: Scenario) -> list[str]:
    matches = [each.match for each in outcomes if each.match]
    failed = sum(each.state != "converged" for each in outcomes)
    strained = sum(each.response.max_strain > VALID_STRAIN for each in outcomes if each.response)
    counts = (
        (failed, "did not converge in the soil. They are listed, but left out of the surface's medians"),
        (strained, "strain the soil beyond 1%, where the equivalent-linear method is not valid"),
        (sum(not each.converged for each in matches), "fall short of the criteria for a match"),
    )
    cautions = [f"{count} of {len(outcomes)} motions {what}." for count, what in counts if count]
    cautions += [each.cautions[-1] for each in matches if each.converged and each.cautions][:1]
    if scenario.design and not scenario.design.periods:
        cautions.append(CODE_NOTE)
    return cautions


@one_thread()
def run(scenario: Scenario, progress: Progress | None = None) -> Run:
    """Make the bedrock motions, match them if asked, send each horizontal one through the soil, and measure."""
    bedrock = scenario.source.bedrock()
    if (design := scenario.design) and design.match:  # no longer this earthquake's motions, so its law is no check
        bedrock = replace(
            bedrock, description=f"{bedrock.description}; matched to the design spectrum", earthquake=None
        )
    horizontals = [motion for motion in bedrock.motions if motion.component != "UD"]
    if not horizontals:
        raise InputError("A scenario needs a horizontal motion, but all of these are vertical.")
    size = 1 if design and design.match else max(1, _SAMPLES_AT_ONCE // max(m.acc.size for m in horizontals))
    batches = [horizontals[first : first + size] for first in range(0, len(horizontals), size)]
    outcomes = [each for batch in tracked(batches, progress) for each in _outcomes(batch, scenario)]
    law, notes = _law(scenario, bedrock)
    intensity, estimated = _intensity(outcomes, bedrock.motions, horizontals)
    return Run(
        scenario,
        bedrock,
        tuple(outcomes),
        intensity,
        estimated,
        law,
        (*_cautions(outcomes, scenario), *bedrock.cautions, *notes),
    )
