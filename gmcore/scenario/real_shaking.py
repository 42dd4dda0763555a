"""The median and the range of real shaking at a scenario's site, and today's laws beside them.

The law gives the 16, 50 and 84% levels on the half-space. The median's motions are run in full, and so are the
scenario's own. The first few are made again at the other levels, with the same phases, and sent through the soil,
which tells how the answer changes from level to level.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gmcore.attenuation.laws.lists import MODELS
from gmcore.attenuation.laws.model import Model
from gmcore.attenuation.prediction import Prediction, has
from gmcore.cautions import code_of, in_doubt, not_valid, note, text_of, verdict
from gmcore.errors import Array
from gmcore.language import join, message
from gmcore.progress import Progress, part
from gmcore.scenario.definition import Scenario
from gmcore.scenario.intensity import site_intensity
from gmcore.scenario.long_periods import Blend
from gmcore.scenario.outcomes import BEDROCK, MEASURES, SURFACE, Measured, Outcome, outcomes_of
from gmcore.scenario.sources.base import Bedrock, in_pairs
from gmcore.signal.intensity import intensity_of
from gmcore.signal.sets import PERIODS
from gmcore.site.solution import VALID_STRAIN

_PROBES = 3  # motions that are made again at each other level
_SOFTEST_HALF_SPACE = 400.0  # m/s
NAMES = {-1.0: "16%", 0.0: "median", 1.0: "84%"}  # by standard deviations


@dataclass(frozen=True, eq=False)
class Level:
    """The shaking at one level of probability: `measured` at "Bedrock" and "Surface", and the site's `intensity`.

    `strain` is the largest in the soil of the motions that were run, and `failed` whether none of those converged.
    It `is_beyond` the method if the strain makes one of those runs not valid.
    """

    measured: dict[str, Measured]
    intensity: float
    strain: float
    is_beyond: bool
    failed: bool = False


@dataclass(frozen=True, eq=False)
class RealShaking:
    """The `levels` by their standard deviations −1, 0 and 1, and the law's own `spectrum` at the site's `vs30`.

    `of_the_motions` is the level that the scenario's own motions have.
    """

    levels: dict[float, Level]
    vs30: float
    periods: Array = field(repr=False)
    spectrum: Prediction = field(repr=False)
    law: dict[str, float]
    of_the_motions: float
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


def _predicted(scenario: Scenario, bedrock: Bedrock, vs30: float, measure: str | Array | float) -> Prediction:
    assert bedrock.at_site
    return bedrock.at_site.predicted(vs30, measure, damping=scenario.damping)


def _model(bedrock: Bedrock) -> Model:
    assert bedrock.at_site
    return MODELS[bedrock.at_site.law]


def _as_logs(measured: Measured) -> Array:
    return np.log([measured.pga, measured.pgv, measured.si, *measured.spectrum])


def _from_logs(logs: Array) -> Measured:
    pga, pgv, si, *spectrum = np.exp(logs).tolist()
    return Measured(pga, pgv, si, np.array(spectrum))


def _largest_strain(outcomes: Sequence[Outcome]) -> float:
    return max((each.response.max_strain for each in outcomes if each.response), default=0.0)


def _is_beyond(outcomes: Sequence[Outcome]) -> bool:
    runs = (each.response for each in outcomes if each.response)
    return any("strain" in map(code_of, verdict(run.cautions).not_valid) for run in runs)


def _periods(bedrock: Bedrock) -> Array:
    """Those of PERIODS that the law reaches."""
    span = _model(bedrock).periods
    assert span
    return PERIODS[span[1] * 1.001 >= PERIODS]


def blend_for(scenario: Scenario, bedrock: Bedrock) -> Blend | None:
    """Where motions that follow a law go through soil."""
    if not (bedrock.at_level and scenario.profile and scenario.profile.period):
        return None
    periods = _periods(bedrock)
    site, rock = (_predicted(scenario, bedrock, vs30, periods).median for vs30 in (scenario.profile.vs30, bedrock.vs30))
    return Blend(scenario.profile.period, np.pad(site / rock, (0, PERIODS.size - periods.size), "edge"))


def real_shaking(
    scenario: Scenario,
    bedrock: Bedrock,
    outcomes: Sequence[Outcome],
    intensity: float,
    blend: Blend | None,
    progress: Progress | None,
) -> RealShaking:
    """From the `outcomes` of the scenario's own motions, of which at least one converged, and their intensity."""
    assert bedrock.at_level
    rock, base = bedrock.vs30, bedrock.deviations
    levels, share = {base: _level_of(outcomes, intensity)}, 0.5 if base else 0.0
    if base:  # the median is then run in full too, so that it does not depend on the level of the motions
        motions = bedrock.at_level(0, len(outcomes))
        median = outcomes_of(motions, scenario, blend, part(progress, 0, share))
        if (found := site_intensity(in_pairs(motions), motions, median).value) is not None:
            base, outcomes, levels[0.0] = 0.0, median, _level_of(median, found)
    probed = [index for index, each in enumerate(outcomes) if each.state == "converged"][:_PROBES]
    made = {deviations: bedrock.at_level(deviations, probed[-1] + 1) for deviations in NAMES.keys() - levels.keys()}
    again = outcomes_of(
        [each[index] for each in made.values() for index in probed], scenario, blend, part(progress, share, 1)
    )
    for k, deviations in enumerate(made):
        own = again[k * len(probed) : (k + 1) * len(probed)]
        levels[deviations] = _moved(levels[base], [outcomes[index] for index in probed], own)
    levels = _at_the_laws_values(scenario, bedrock, dict(sorted(levels.items())))

    model, vs30 = _model(bedrock), scenario.profile.vs30 if scenario.profile else rock
    periods = _periods(bedrock)
    spectrum = _predicted(scenario, bedrock, vs30, periods)
    if blend:
        levels = {deviations: _blended(level, blend, spectrum.at(deviations)) for deviations, level in levels.items()}
    law = {name: float(_predicted(scenario, bedrock, vs30, name).median) for name in model.peaks}
    real = RealShaking(levels, vs30, periods, spectrum, law, bedrock.deviations, ())
    return replace(real, cautions=(*_cautions(scenario, bedrock, real), *([blend.remark] if blend else [])))


def _blended(level: Level, blend: Blend, law: Array) -> Level:
    surface = level.measured[SURFACE]
    return replace(
        level, measured=level.measured | {SURFACE: replace(surface, spectrum=blend.spectrum(surface.spectrum, law))}
    )


def _level_of(outcomes: Sequence[Outcome], intensity: float) -> Level:
    """The medians of a whole set."""
    usable = [each for each in outcomes if each.state == "converged"]
    logs = {
        place: np.log(np.median(np.exp([_as_logs(each.measured[place]) for each in usable]), axis=0))
        for place in usable[0].measured
    }
    return Level(
        {place: _from_logs(each) for place, each in logs.items()},
        intensity,
        _largest_strain(outcomes),
        _is_beyond(outcomes),
    )


def _moved(level: Level, before: Sequence[Outcome], again: Sequence[Outcome]) -> Level:
    """A level, changed as much as some of its motions changed when they were made `again`."""
    reached = [(old, new) for old, new in zip(before, again, strict=True) if new.surface]
    converged = [(old, new) for old, new in reached if new.state == "converged"]
    if not (pairs := converged or reached):
        return replace(level, strain=0.0, is_beyond=False, failed=True)
    measured = {}
    for place, values in level.measured.items():
        change = np.mean([_as_logs(new.measured[place]) - _as_logs(old.measured[place]) for old, new in pairs], axis=0)
        measured[place] = _from_logs(_as_logs(values) + change)
    rise = np.mean([intensity_of([new.at_site]) - intensity_of([old.at_site]) for old, new in pairs])
    runs = [new for _, new in pairs]
    return Level(measured, level.intensity + float(rise), _largest_strain(runs), _is_beyond(runs), failed=not converged)


def _at_the_laws_values(scenario: Scenario, bedrock: Bedrock, levels: dict[float, Level]) -> dict[float, Level]:
    """The motions fall a little short of the law's peaks. The soil's are raised by the share that it lets through."""
    moved = {}
    for deviations, level in levels.items():
        simulated = level.measured[BEDROCK]
        measured = {BEDROCK: _by_the_law(scenario, bedrock, deviations, simulated)}
        for where, values in list(level.measured.items())[1:]:
            upper, lower = (levels[min(deviations, 0) + step].measured for step in (1, 0))
            inputs, outputs = (_as_logs(upper[place])[:2] - _as_logs(lower[place])[:2] for place in (BEDROCK, where))
            passed_on = np.clip(outputs / np.maximum(inputs, 1e-9), 0, 1)
            pga, pgv = np.exp(passed_on * (_as_logs(measured[BEDROCK]) - _as_logs(simulated))[:2]).tolist()
            measured[where] = replace(values, pga=pga * values.pga, pgv=pgv * values.pgv)
        moved[deviations] = replace(level, measured=measured)
    return moved


def _by_the_law(scenario: Scenario, bedrock: Bedrock, deviations: float, simulated: Measured) -> Measured:
    """On the half-space, the law's own values stand in place of the motions' wherever it has them."""
    model, rock = _model(bedrock), bedrock.vs30
    known: dict[str, Any] = {}
    for name in {"PGA", "PGV"} & set(model.peaks):
        known[name.lower()] = float(_predicted(scenario, bedrock, rock, name).at(deviations))
    if has(model, PERIODS) and scenario.damping == 0.05:
        known["spectrum"] = _predicted(scenario, bedrock, rock, PERIODS).at(deviations)
    return replace(simulated, **known)


def _cautions(scenario: Scenario, bedrock: Bedrock, real: RealShaking) -> list[str]:
    profile = scenario.profile
    cautions: list[str] = []
    if profile is None:
        return cautions
    holds_to = np.inf if scenario.method._has_pore_pressure else VALID_STRAIN
    for deviations, level in real.levels.items():
        if deviations == bedrock.deviations or not (level.failed or level.is_beyond or level.strain > holds_to):
            continue
        cause = (
            message("no run converged")
            if level.failed
            else message(
                "the soil reaches {strain:.2g}% strain, past what the method holds to", strain=100 * level.strain
            )
        )
        text = message(
            "At the {names} level of real shaking, {cause}. That value may be much too low.",
            names=NAMES[deviations],
            cause=cause,
        )
        is_fatal = deviations <= 0 and (level.failed or level.is_beyond)
        cautions.append(not_valid("strain-at-level", text) if is_fatal else in_doubt("strain-at-level", text))
    _, median, high = (level.measured[SURFACE] for level in real.levels.values())
    if falling := [name for name in MEASURES if high.named(name) < 0.98 * median.named(name)]:
        cautions.append(
            in_doubt(
                "soil-gives-way",
                "The soil gives way, so that a stronger earthquake gives a lower {falling}. The range is then the "
                "least and the most of the three levels.",
                falling=join(" and ", falling),
            )
        )
    if (rock := profile.layers[-1].vs) < _SOFTEST_HALF_SPACE:
        cautions.append(
            in_doubt(
                "soft-half-space",
                "The law is taken at the half-space's {rock:g} m/s, where it already holds soil that softens. Extend "
                "the profile down to 400 m/s or more.",
                rock=rock,
            )
        )
    of_the_answer = _predicted(scenario, bedrock, rock, real.periods).cautions
    for caution in verdict(real.spectrum.cautions).in_doubt:
        if caution not in of_the_answer:
            cautions.append(note("of-the-check", "For the law at the site's Vs30: {caution}", caution=text_of(caution)))
    cautions.append(
        note(
            "probed-range",
            "The range in the soil comes from {probes} of the motions, made again at the other levels.",
            probes=_PROBES,
        )
    )
    return cautions
