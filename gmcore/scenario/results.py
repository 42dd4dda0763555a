"""What a scenario's run gives: each motion's outcome, and the set's medians and tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gmcore.cautions import ranked, verdict
from gmcore.errors import InputError, number, one_of
from gmcore.ground.liquefaction.assessment import Liquefaction
from gmcore.language import message, term
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.scenario.definition import Scenario
from gmcore.scenario.other_laws import COMPARED, laws_table
from gmcore.scenario.outcomes import BEDROCK, FOUNDATION, MEASURES, SURFACE, Measured, Outcome
from gmcore.scenario.real_shaking import RealShaking
from gmcore.scenario.sources.base import Bedrock
from gmcore.signal.filters import LOW_CUT, LOW_CUT_COLUMN
from gmcore.signal.sets import PERIODS, Spread
from gmcore.tables import table_of


@public
@dataclass(frozen=True, eq=False, repr=False)
class Run(Result):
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
    bedrock: Bedrock
    outcomes: tuple[Outcome, ...]
    intensity: float | None
    estimated: bool
    law: dict[str, float]
    cautions: tuple[str, ...]
    intensity_method: str = ""
    _real: RealShaking | None = None
    _liquefaction: Liquefaction | None = None

    @property
    def has_band(self) -> bool:
        """Whether the range of real shaking is known: for a LawEarthquake whose motions were not matched."""
        return self._real is not None

    def _real_values(self, level: str, name: str | float) -> tuple[float, float, float]:
        if self._real is None:
            raise InputError(
                "The range of real shaking needs a LawEarthquake as the source, motions that are not matched, and a "
                "run that converged. `measure` gives the scatter of the motions themselves."
            )
        self._measured(level)
        if not isinstance(name, str):
            number("The period", name, PERIODS[0] * 0.999, PERIODS[-1] * 1.001, hint=message("Give it in s."))
        elif one_of("The measure", name, (*MEASURES, "intensity")) == "intensity" and level != self.site_level:
            raise InputError(
                "The intensity is known only at the site, which is {site_level!r}.", site_level=self.site_level
            )
        return self._real.values(level, name)

    def band(self, level: str, name: str | float) -> tuple[float, float]:
        """The range of real shaking. On the bedrock it is the law's; at the surface, that carried through the soil.

        Args:
            level: "Bedrock" or "Surface".
            name: "PGA" (gal), "PGV" or "SI" (cm/s), "intensity", or a period from 0.05 to 10 s for the spectrum (gal).

        Returns:
            Its 16th and 84th percentiles, whichever level the motions have.
        """
        low, _, high = self._real_values(level, name)
        return low, high

    def median(self, level: str, name: str | float) -> float:
        """The median of real shaking, as `band` gives its range.

        Args:
            level: "Bedrock" or "Surface".
            name: "PGA" (gal), "PGV" or "SI" (cm/s), "intensity", or a period from 0.05 to 10 s for the spectrum (gal).

        Returns:
            The median, whichever level the motions have.
        """
        return self._real_values(level, name)[1]

    def laws(self) -> pd.DataFrame:
        """Tabulate the other laws, for a source whose earthquake is known and whose motions are not matched.

        Returns:
            The median and the range of peaks, intensity and spectra: the answer's, and each law's at the site's Vs30.
            Where the range of real shaking is not known, the answer has only its peaks, with the motions' scatter.
        """
        at_site, profile = self.bedrock.at_site, self.scenario.profile
        if at_site is None:
            raise InputError("Today's laws need Mw and the distance to the fault, which this source does not give.")
        answer: dict[str | float, tuple[float, float, float]] = {}
        if self._real:
            answer = {
                name: (self.median(self.site_level, name), *self.band(self.site_level, name)) for name in COMPARED
            }
        elif self.usable:
            answer = {name: self.measure(self.site_level, name).floats() for name in ("PGA", "PGV")}
        vs30 = profile.vs30 if profile else self.bedrock.vs30
        ground = message("soil") if profile or vs30 < 600 else message("bedrock")
        return laws_table(at_site, vs30, ground, self.scenario.damping, answer, verdict(self.cautions).level)

    @property
    def liquefaction(self) -> Liquefaction | None:
        """That of the profile's boring, for the source's Mw and the answer's PGA at the level of the motions. The
        PGA is the surface's, or the bedrock's if that is larger, since soil that gives way passes little on.
        """
        return self._liquefaction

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
        """Those of "Bedrock", "Foundation" and "Surface" that have an answer."""
        return tuple(self.usable[0].measured) if self.usable else (BEDROCK,)

    @property
    def site_level(self) -> str:
        """The level at which the site is: "Surface" if there is soil, and otherwise "Bedrock"."""
        return SURFACE if self.scenario.profile else BEDROCK

    @property
    def scatter(self) -> str:
        """What the spread of the set comes from, in two words."""
        return message("Phases alone") if self.bedrock.simulated else message("These motions")

    def _measured(self, level: str) -> list[Measured]:
        if one_of("The level", level, (BEDROCK, FOUNDATION, SURFACE)) not in self.levels:
            if level == FOUNDATION and not self.scenario.foundation:
                raise InputError("The scenario has no foundation's depth.")
            raise InputError("There is no answer at the surface: the scenario has no soil, or no run converged.")
        return [each.measured[level] for each in (self.outcomes if level == BEDROCK else self.usable)]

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
            those at the site, and the verdict. Each row names its unit. Where the range of real shaking is known, they
            are those of that, and a further column has the median of the motions.
        """
        at_site = verdict(self.cautions).level
        on_rock = verdict(ranked(*(each.bedrock.cautions for each in self.outcomes))).level
        rows: list[tuple[object, ...]] = []
        for level in self.levels:
            is_site = level == self.site_level
            for name, unit in MEASURES.items():
                law = self.law.get(name) if is_site else None
                motions = self.measure(level, name).floats()
                spread = (self.median(level, name), *self.band(level, name)) if self._real else motions
                rows.append(
                    (
                        level,
                        f"{name} ({unit})",
                        *spread,
                        motions[0],
                        law,
                        on_rock if level == BEDROCK and not is_site else at_site,
                    )
                )
        if self._real:
            low, median, high = self._real.values(self.site_level, "intensity")
            law = self._real.law.get("intensity")
            rows.append((self.site_level, message("JMA intensity"), median, low, high, self.intensity, law, at_site))
        if strain := self.strain:
            strains = Spread.of(100 * strain.values).floats()
            shown = (None, None, None) if self._real else strains
            rows.append((message("Soil"), message("Largest strain (%)"), *shown, strains[0], None, at_site))
        columns = [
            message("Where"),
            message("Quantity"),
            message("Median"),
            "16%",
            "84%",
            message("The motions' median"),
            message("Law"),
            message("Verdict"),
        ]
        table = table_of(rows, columns=columns).astype({"Law": float})
        table[LOW_CUT_COLUMN] = np.where(table["Quantity"] == f"PGV ({MEASURES['PGV']})", LOW_CUT, np.nan)
        return table if self._real else table.drop(columns="The motions' median")

    def spectra(self) -> pd.DataFrame:
        """Tabulate the response spectra.

        Returns:
            Pseudo-acceleration in gal against period in s: the motions' median and spread at each level, those of real
            shaking where they are known, and the design spectrum if there is one.
        """
        columns = {message("Period (s)"): PERIODS}
        for level in self.levels:
            spread = self.spectrum(level)
            for name, values in (("median", spread.median), ("16%", spread.low), ("84%", spread.high)):
                columns[message("{level}, {name} (gal)", level=level, name=name)] = values
            if self._real:
                for name, values in zip(("16%", "median", "84%"), self._real.spectra(level), strict=True):
                    columns[message("{level}, real shaking's {name} (gal)", level=level, name=term(name))] = values
        if self.scenario.design:
            columns[message("Design (gal)")] = self.scenario.design.at(PERIODS)
        return table_of(columns)

    def motions(self) -> pd.DataFrame:
        """Tabulate the motions one by one.

        Returns:
            A row for every horizontal motion, whatever became of it, with its measures and its verdict. Each column
            names its unit.
        """
        rows = []
        for each in self.outcomes:
            row: dict[str, object] = {message("Motion"): each.bedrock.label}
            for level, measured in each.measured.items():
                for name, unit in MEASURES.items():
                    row[message("{level} {name} ({unit})", level=level, name=name, unit=unit)] = measured.named(name)
            if self.scenario.profile:
                row[message("Soil run")] = each.state
                row[message("Largest strain (%)")] = 100 * each.response.max_strain if each.response else None
            if each.match:
                row[message("Matched")] = each.match.converged
                row[message("Lowest ratio")], row[message("Mean ratio")], row[message("Rms error")] = (
                    each.match.criteria
                )
            row[message("Verdict")] = verdict(each.surface.cautions).level if each.surface else message("not valid")
            rows.append(row | {LOW_CUT_COLUMN: LOW_CUT})
        return table_of(rows)

    def table(self) -> pd.DataFrame:
        """The same as `summary`."""
        return self.summary()

    def _headline(self) -> str:
        level = self.levels[-1]
        medians = (self.median(level, name) if self._real else self.measure(level, name).median for name in MEASURES)
        peaks = ", ".join(
            f"{name} {span(value, MEASURES[name])}" for name, value in zip(MEASURES, medians, strict=True)
        )
        return f"{self.scenario.name}, {level.lower()} {peaks}"


def real_shaking_of(run: Run) -> RealShaking | None:
    """What figures and pages need of a run's range of real shaking."""
    return run._real
