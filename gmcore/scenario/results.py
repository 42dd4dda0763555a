"""What a scenario's run gives: each motion's outcome, and the set's medians and tables."""

from dataclasses import dataclass, field

import pandas as pd

from gmcore.cautions import ranked, verdict
from gmcore.design.matching import Match
from gmcore.errors import Array, InputError, one_of
from gmcore.record import Record
from gmcore.scenario.definition import Scenario
from gmcore.scenario.sources import Bedrock
from gmcore.signal.sets import PERIODS, Spread
from gmcore.site import Response

MEASURES = {"PGA": "gal", "PGV": "cm/s", "SI": "cm/s"}
LEVELS = ("Bedrock", "Surface")


@dataclass(frozen=True, eq=False)
class Measured:
    """One motion's `pga` in gal, `pgv` and `si` in cm/s, and its pseudo-acceleration in gal at PERIODS."""

    pga: float
    pgv: float
    si: float
    spectrum: Array = field(repr=False)

    def named(self, name: str) -> float:
        """One of MEASURES."""
        return {"PGA": self.pga, "PGV": self.pgv, "SI": self.si}[one_of("The measure", name, MEASURES)]


@dataclass(frozen=True, eq=False)
class Outcome:
    """One horizontal motion's way through the soil. `state` is "converged", "not converged" or "diverged".

    `surface` is the motion at the site: the bedrock's own where there is no soil, and None if the run diverged.
    `measured` has an entry for each of LEVELS that the motion reached.
    """

    bedrock: Record
    surface: Record | None
    state: str
    response: Response | None = field(default=None, repr=False)
    match: Match | None = field(default=None, repr=False)
    measured: dict[str, Measured] = field(default_factory=dict, repr=False)


@dataclass(frozen=True, eq=False)
class Run:
    """A scenario's answer. Medians and spreads are over the motions whose soil run converged.

    Attributes:
        scenario: What was run.
        bedrock: What its source gave.
        outcomes: One for each horizontal motion.
        intensity: The median JMA intensity at the site, unrounded; None if no motion reached it.
        estimated: True if there was no pair of horizontals to measure the intensity from.
        law: The attenuation law's PGA (gal) and PGV (cm/s) for the site's ground, as an independent check. It is
            empty if the earthquake is unknown or the motions were matched.
        cautions: What is wrong with the answer, the gravest first. `gm.verdict` sorts them by level.
        intensity_method: Which components the intensity is from, and what is assumed of the vertical.
    """

    scenario: Scenario
    bedrock: Bedrock = field(repr=False)
    outcomes: tuple[Outcome, ...] = field(repr=False)
    intensity: float | None
    estimated: bool
    law: dict[str, float]
    cautions: tuple[str, ...]
    intensity_method: str = ""

    @property
    def usable(self) -> list[Outcome]:
        """The outcomes whose soil run converged."""
        return [each for each in self.outcomes if each.state == "converged"]

    @property
    def example(self) -> Outcome:
        """The one to show: the first that converged, or else the first."""
        return (self.usable or self.outcomes)[0]

    @property
    def levels(self) -> tuple[str, ...]:
        """Those of "Bedrock" and "Surface" that have an answer."""
        return LEVELS if self.scenario.profile and self.usable else ("Bedrock",)

    @property
    def site_level(self) -> str:
        """The level at which the site is: "Surface" if there is soil, and otherwise "Bedrock"."""
        return "Surface" if self.scenario.profile else "Bedrock"

    @property
    def scatter(self) -> str:
        """What the spread of the set comes from, in two words."""
        return "Phases alone" if self.bedrock.simulated else "These motions"

    def _measured(self, level: str) -> list[Measured]:
        if one_of("The level", level, LEVELS) not in self.levels:
            raise InputError("There is no answer at the surface: the scenario has no soil, or no run converged.")
        return [each.measured[level] for each in (self.outcomes if level == "Bedrock" else self.usable)]

    def measure(self, level: str, name: str) -> Spread:
        """One measure over the set.

        Args:
            level: "Bedrock" or "Surface".
            name: "PGA" (gal), "PGV" or "SI" (cm/s).

        Returns:
            Each motion's value, their median, and their 16th and 84th percentiles.
        """
        return Spread.of([each.named(name) for each in self._measured(level)])

    def spectrum(self, level: str) -> Spread:
        """The response spectrum over the set.

        Args:
            level: "Bedrock" or "Surface".

        Returns:
            Pseudo-acceleration in gal at the periods of `spectra()`: each motion's, the median and the percentiles.
        """
        return Spread.of([each.spectrum for each in self._measured(level)])

    @property
    def strain(self) -> Spread | None:
        """The largest strain in the soil, as a fraction; None where there is no soil."""
        strains = [each.response.max_strain for each in self.usable if each.response]
        return Spread.of(strains) if strains else None

    def summary(self) -> pd.DataFrame:
        """Tabulate the answer.

        Returns:
            The median and the 16th and 84th percentiles of each measure at each level, with the attenuation law beside
            those at the site, and the verdict. Each row names its unit.
        """
        at_site = verdict(self.cautions).level
        on_rock = verdict(ranked(*(each.bedrock.cautions for each in self.outcomes))).level
        rows = []
        for level in self.levels:
            is_site = level == self.site_level
            for name, unit in MEASURES.items():
                law = self.law.get(name) if is_site else None
                spread = self.measure(level, name).floats()
                rows.append((level, f"{name} ({unit})", *spread, law, at_site if is_site else on_rock))
        if strain := self.strain:
            rows.append(("Soil", "Largest strain (%)", *Spread.of(100 * strain.values).floats(), None, at_site))
        columns = ["Where", "Quantity", "Median", "16%", "84%", "Law", "Verdict"]
        return pd.DataFrame(rows, columns=columns).astype({"Law": float})

    def spectra(self) -> pd.DataFrame:
        """Tabulate the response spectra.

        Returns:
            Pseudo-acceleration in gal against period in s: the median and the spread at each level, and the design
            spectrum if there is one.
        """
        columns = {"Period (s)": PERIODS}
        for level in self.levels:
            spread = self.spectrum(level)
            for name, values in (("median", spread.median), ("16%", spread.low), ("84%", spread.high)):
                columns[f"{level}, {name} (gal)"] = values
        if self.scenario.design:
            columns["Design (gal)"] = self.scenario.design.at(PERIODS)
        return pd.DataFrame(columns)

    def motions(self) -> pd.DataFrame:
        """Tabulate the motions one by one.

        Returns:
            A row for every horizontal motion, whatever became of it, with its measures and its verdict. Each column
            names its unit.
        """
        rows = []
        for each in self.outcomes:
            row: dict[str, object] = {"Motion": each.bedrock.label}
            for level, measured in each.measured.items():
                for name, unit in MEASURES.items():
                    row[f"{level} {name} ({unit})"] = measured.named(name)
            if self.scenario.profile:
                row["Soil run"] = each.state
                row["Largest strain (%)"] = 100 * each.response.max_strain if each.response else None
            if each.match:
                row["Matched"] = each.match.converged
                row["Lowest ratio"], row["Mean ratio"], row["Rms error"] = each.match.criteria
            row["Verdict"] = verdict(each.surface.cautions).level if each.surface else "not valid"
            rows.append(row)
        return pd.DataFrame(rows)
