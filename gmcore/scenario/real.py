"""The median and the range of real shaking at a scenario's site, and today's laws beside them.

The law gives the 16, 50 and 84% levels on the half-space. The scenario's own motions have one of these. The first few
of them are made again at the other two, with the same phases, and sent through the soil, which tells how the answer
changes from level to level.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from gmcore.attenuation.distances import epicentral_distance
from gmcore.attenuation.earthquake import jma_equivalent
from gmcore.attenuation.laws.goto import goto_law
from gmcore.attenuation.laws.law import log_sigma
from gmcore.attenuation.laws.lists import MODELS
from gmcore.attenuation.prediction import CONVERTIBLE, Prediction, as_measure, has, measure_name, predicted, unit_of
from gmcore.cautions import in_doubt, not_valid, note, verdict
from gmcore.errors import Array
from gmcore.scenario.definition import Scenario
from gmcore.scenario.law_source import DEVIATIONS, LawEarthquake, sites_for, spectrum_at
from gmcore.scenario.outcomes import Measured, Outcome, outcome_of, with_measures
from gmcore.signal.intensity import intensity_of
from gmcore.signal.sets import PERIODS
from gmcore.site.propagation import VALID_STRAIN

_PROBES = 3  # motions that are made again at each other level
_SOFTEST_HALF_SPACE = 400.0  # m/s
_SHORTFALL = 1.5  # times below the law, from which long periods get a caution
_COMPARED: tuple[str | float, ...] = ("PGA", "PGV", "intensity", 0.2, 1.0, 3.0)
NAMES = {-1.0: "16%", 0.0: "median", 1.0: "84%"}  # by standard deviations


@dataclass(frozen=True, eq=False)
class Level:
    """The shaking at one level of probability: `measured` at "Bedrock" and "Surface", and the site's `intensity`.

    `strain` is the largest in the soil of the motions that were run, and `failed` whether none of those converged.
    """

    measured: dict[str, Measured]
    intensity: float
    strain: float
    failed: bool = False


@dataclass(frozen=True, eq=False)
class RealShaking:
    """The `levels` by their standard deviations −1, 0 and 1, and the law's own `spectrum` at the site's `vs30`."""

    levels: dict[float, Level]
    vs30: float
    periods: Array = field(repr=False)
    spectrum: Prediction = field(repr=False)
    law: dict[str, float]
    cautions: tuple[str, ...]

    def values(self, level: str, name: str | float) -> tuple[float, float, float]:
        """The 16, 50 and 84% values of "PGA", "PGV", "SI", "intensity", or the spectrum at a period."""
        if name == "intensity":
            found = [each.intensity for each in self.levels.values()]
        elif isinstance(name, str):
            found = [each.measured[level].named(name) for each in self.levels.values()]
        else:
            logs = [np.log(each.measured[level].spectrum) for each in self.levels.values()]
            found = [float(np.exp(np.interp(np.log(name), np.log(PERIODS), each))) for each in logs]
        return min(found), found[1], max(found)  # softening soil may shake less under a stronger motion

    def spectra(self, level: str) -> tuple[Array, Array, Array]:
        """Likewise the whole spectrum, at PERIODS."""
        every = np.array([each.measured[level].spectrum for each in self.levels.values()])
        return every.min(axis=0), every[1], every.max(axis=0)


def half_space_vs(scenario: Scenario, source: LawEarthquake) -> float:
    return scenario.profile.layers[-1].vs if scenario.profile else source.vs30


def _predicted(
    scenario: Scenario, source: LawEarthquake, vs30: float, measure: str | Array | float, law: str = ""
) -> Prediction:
    """By the source's law, or another. A damping that the laws cannot be converted to is taken as the nearest."""
    key, damping = law or source.law, float(np.clip(scenario.damping, *CONVERTIBLE))
    return predicted(source.quake, sites_for(source, key, vs30), measure, key, scatter=source.scatter, damping=damping)


def _as_logs(outcome: Outcome, level: str) -> Array:
    measured = outcome.measured[level]
    return np.log([measured.pga, measured.pgv, measured.si, *measured.spectrum])


def _from_logs(logs: Array) -> Measured:
    pga, pgv, si, *spectrum = np.exp(logs).tolist()
    return Measured(pga, pgv, si, np.array(spectrum))


def _largest_strain(outcomes: Sequence[Outcome]) -> float:
    return max((each.response.max_strain for each in outcomes if each.response), default=0.0)


def real_shaking(
    scenario: Scenario, source: LawEarthquake, outcomes: Sequence[Outcome], intensity: float
) -> RealShaking:
    """From the `outcomes` of the scenario's own motions, of which at least one converged, and their intensity."""
    rock, own = half_space_vs(scenario, source), DEVIATIONS[source.level]
    usable = {index: each for index, each in enumerate(outcomes) if each.state == "converged"}
    places = list(next(iter(usable.values())).measured)
    medians = {place: np.median([_as_logs(each, place) for each in usable.values()], axis=0) for place in places}
    probed = list(usable)[:_PROBES]
    own_intensities = {index: intensity_of([usable[index].at_site]) for index in probed}

    levels = {}
    for deviations in NAMES:
        if deviations == own:
            level = Level(
                {place: _from_logs(logs) for place, logs in medians.items()}, intensity, _largest_strain(outcomes)
            )
        else:
            motions = spectrum_at(source, rock, deviations).simulate(probed[-1] + 1, source.seed)
            again = with_measures([outcome_of(motions[index], scenario) for index in probed], scenario.damping)
            level = _moved(medians, intensity, usable, own_intensities, dict(zip(probed, again, strict=True)))
        on_rock = _by_the_law(scenario, source, rock, deviations, level.measured["Bedrock"])
        levels[deviations] = replace(level, measured=level.measured | {"Bedrock": on_rock})

    model, vs30 = MODELS[source.law], scenario.profile.vs30 if scenario.profile else rock
    assert model.periods
    periods = PERIODS[model.periods[1] * 1.001 >= PERIODS]
    law = {name: float(_predicted(scenario, source, vs30, name).median) for name in model.peaks}
    real = RealShaking(levels, vs30, periods, _predicted(scenario, source, vs30, periods), law, ())
    return replace(real, cautions=tuple(_cautions(scenario, source, real)))


def _moved(
    medians: dict[str, Array],
    intensity: float,
    own: dict[int, Outcome],
    own_intensities: dict[int, float],
    again: dict[int, Outcome],
) -> Level:
    """The set's medians, changed as much as the motions that were made `again` changed."""
    reached = {index: each for index, each in again.items() if each.surface}
    converged = {index: each for index, each in reached.items() if each.state == "converged"}
    measured = {place: _from_logs(logs) for place, logs in medians.items()}
    if not (converged or reached):
        return Level(measured, intensity, 0.0, failed=True)
    pairs = converged or reached
    for place, logs in medians.items():
        change = np.mean([_as_logs(each, place) - _as_logs(own[index], place) for index, each in pairs.items()], axis=0)
        measured[place] = _from_logs(logs + change)
    rise = np.mean([intensity_of([each.at_site]) - own_intensities[index] for index, each in pairs.items()])
    return Level(measured, intensity + float(rise), _largest_strain(list(pairs.values())), failed=not converged)


def _by_the_law(
    scenario: Scenario, source: LawEarthquake, rock: float, deviations: float, simulated: Measured
) -> Measured:
    """On the half-space, the law's own values stand in place of the motions' wherever it has them."""
    model = MODELS[source.law]
    known: dict[str, Any] = {}
    for name in {"PGA", "PGV"} & set(model.peaks):
        known[name.lower()] = float(_predicted(scenario, source, rock, name).at(deviations))
    if has(model, PERIODS) and scenario.damping == 0.05:
        known["spectrum"] = _predicted(scenario, source, rock, PERIODS).at(deviations)
    return replace(simulated, **known)


def _cautions(scenario: Scenario, source: LawEarthquake, real: RealShaking) -> list[str]:
    profile = scenario.profile
    cautions: list[str] = []
    if profile is None:
        return cautions
    for deviations, level in real.levels.items():
        if deviations == DEVIATIONS[source.level] or not (level.failed or level.strain > VALID_STRAIN):
            continue
        cause = (
            "no run converged"
            if level.failed
            else f"the soil reaches {100 * level.strain:.2g}% strain, past the method's 1%"
        )
        text = f"At the {NAMES[deviations]} level of real shaking, {cause}. That value may be much too low."
        cautions.append(in_doubt(text) if deviations > 0 else not_valid(text))
    if (rock := profile.layers[-1].vs) < _SOFTEST_HALF_SPACE:
        cautions.append(
            in_doubt(
                f"The law is taken at the half-space's {rock:g} m/s, where it already holds soil that softens. Extend "
                "the profile down to 400 m/s or more."
            )
        )
    long = (real.periods > 2 * profile.period) & (real.periods <= 5)
    ratios = (real.spectra("Surface")[1][: real.periods.size] / real.spectrum.median)[long]
    if ratios.size and ratios.min() < 1 / _SHORTFALL:
        cautions.append(
            in_doubt(
                f"Beyond {2 * profile.period:.2g} s the profile cannot amplify, and the answer falls to "
                f"{ratios.min():.2f} times the law at the site's Vs30. At such periods, take the law's."
            )
        )
    cautions.append(note(f"The range in the soil comes from {_PROBES} of the motions, made again at the other levels."))
    return cautions


def laws_table(scenario: Scenario, source: LawEarthquake, real: RealShaking | None, level: str) -> pd.DataFrame:
    """The answer, whose verdict has that `level`, beside every law at the site's Vs30, and beside the 1984 law."""
    vs30 = scenario.profile.vs30 if scenario.profile else source.vs30
    rows: list[tuple[object, ...]] = []
    old = jma_equivalent(source.quake), epicentral_distance(source.quake, source.distance)
    for measure in _COMPARED:
        title = measure_name(measure) + ("" if measure == "intensity" else f" ({unit_of(measure)})")
        if real:
            low, median, high = real.values("Surface" if scenario.profile else "Bedrock", measure)
            rows.append((title, "This answer", median, low, high, level))
        for key, model in MODELS.items():
            if has(model, as_measure(measure)) and source.quake.kind in model.kinds:
                law = _predicted(scenario, source, vs30, measure, key)
                rows.append((title, model.name, *(float(law.at(k)) for k in (0, -1, 1)), verdict(law.cautions).level))
        if measure in ("PGA", "PGV"):
            paper = goto_law(str(measure), "soil" if scenario.profile or vs30 < 600 else "bedrock")
            median, spread = float(paper.median(*old)), np.exp(log_sigma(paper.cov)) if paper.cov else np.nan
            name = f"Goto et al. (1984), {paper.ground}: M {old[0]:.1f}, Δ {old[1]:.0f} km"
            rows.append((title, name, median, median / spread, median * spread, verdict(paper.cautions(*old)).level))
    return pd.DataFrame(rows, columns=["Measure", "By", "Median", "16%", "84%", "Verdict"])
