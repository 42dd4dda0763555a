"""The soil profile: a synthetic ground class, the user's own in a table, or one estimated from their boring."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise, product
from typing import Any

import pandas as pd

from gmcore.cautions import ranked, verdict
from gmcore.errors import InputError
from gmcore.examples.ground import GROUNDS
from gmcore.language import message
from gmcore.project.cases import borings, soil, strata
from gmcore.project.cases.sheets import Sheet
from gmcore.project.inputs import Choice, OptionalNumber
from gmcore.project.settings import Reader
from gmcore.project.study import Study
from gmcore.site import Profile, read_profile
from gmcore.site.edits import as_an_edit_of
from gmcore.site.estimation import BEDROCK
from gmcore.site.files import COLUMNS, CURVE_COLUMNS, profile_rows
from gmcore.site.stresses import from_a_boring

CLASSES = {
    message("Soft ground (class III)"): GROUNDS["soft"],
    message("Medium ground (class II)"): GROUNDS["medium"],
    message("Firm ground (class I)"): GROUNDS["firm"],
}
OWN, BORING, ROCK, NO_SOIL = (
    message("Your profile"),
    message("From your boring"),
    message("Bedrock outcrop"),
    message("No soil"),
)
RULES = {
    message("Measurement, or the code"): "measured",
    message("The highway code"): "highway",
    message("Ohta and Goto"): "ohta-goto",
}

# A scenario and a design may stand on rock, and so keep their choices apart from the other pages'.
GROUND = Choice(
    message("Ground"), "soil", [*CLASSES, OWN, BORING], message("The three classes are synthetic examples.")
)
SCENARIO_GROUND = replace(GROUND, key="scenario_ground", options=[*CLASSES, ROCK, OWN, BORING])
DESIGN_GROUND = replace(
    GROUND, label=message("Through the ground"), key="design_ground", options=[NO_SOIL, BORING, OWN, *CLASSES]
)
SPEEDS = Choice(message("Vs by"), "vs_by", RULES, message("A measured Vs is used where the log has one."))
BEDROCK_VS = OptionalNumber(
    message("Bedrock Vs (m/s)"),
    "bedrock_vs",
    200.0,
    4000.0,
    50.0,
    message("by the motion"),
    message("A log does not measure it. The 1984 paper's rock has 650 m/s, and motions matched to the code get 400."),
)
SOFTNESS = OptionalNumber(
    message("Softness Sn"),
    "sn",
    -1.0,
    1.01,
    0.1,
    message("unknown"),
    message("The softness index of a boring there. It refines the law beside the answer, not the answer."),
)
LAYERS = Sheet.of("profile", "profile", COLUMNS, profile_rows(GROUNDS["soft"])[0])
CURVES = Sheet.of("curves", "profile", CURVE_COLUMNS, [])


def own_curves(read: Reader) -> pd.DataFrame | None:
    table = CURVES.table(read).current
    return table if len(table) else None


def load(study: Study, profile: Profile) -> None:
    """Put a profile into the user's tables."""
    layers, curves = profile_rows(profile)
    study.profile = profile
    LAYERS.load(study, layers, verdict(profile.cautions).from_example)
    CURVES.load(study, curves)


def rules_of(profile: Profile) -> dict[str, Any] | None:
    """The arguments by which `from_a_boring` gives a profile; None if it has no boring, or has been changed since."""
    if profile.boring is None:
        return None
    own = [
        top
        for top, (upper, lower) in zip(profile.tops[1:-1].tolist(), pairwise(profile.layers), strict=False)
        if upper.blows != lower.blows
    ]
    for layers, rule in product(("strata", "rows", tuple(round(top, 3) for top in own)), RULES.values()):
        rules: dict[str, Any] = {"bedrock": profile.layers[-1], "vs": rule, "layers": layers}
        with suppress(InputError):
            if from_a_boring(profile.boring, **rules).layers == profile.layers:
                return rules
    return None


def _typed(read: Reader) -> Profile:
    """The profile in the table, with what still holds of the cautions that it was loaded with."""
    table, loaded = LAYERS.table(read), read.study.profile
    profile = read_profile(table.current, own_curves(read))
    if loaded and not table.is_edited and profile_rows(profile) == profile_rows(loaded):
        profile = loaded
    elif loaded:
        profile = as_an_edit_of(loaded, profile, table.keeps("Vs (m/s)", slice(-1)))
    stamp = table.stamp(message("soil profile"), message("Load yours, or type it into the table."))
    return replace(profile, cautions=ranked(stamp, profile.cautions))


def boring_rules(read: Reader, usual_vs: float = BEDROCK.vs) -> dict[str, Any]:
    """The arguments of `profile_from_boring`. `usual_vs` serves under the log if no speed was typed."""
    return {
        "bedrock": replace(BEDROCK, vs=read(BEDROCK_VS) or usual_vs),
        "vs": RULES[read(SPEEDS)],
        "layers": strata.layering(read),
    }


def of_the_boring(read: Reader, usual_vs: float = BEDROCK.vs) -> Profile:
    """The profile that the boring in use gives."""
    return from_a_boring(strata.improved(read), **boring_rules(read, usual_vs))


def before_improvement(read: Reader, used: Profile | None) -> Profile | None:
    """The ground as it was logged, if the one that is `used` is the boring in use with its improvements."""
    if not (used and used.boring and any(sample.improved for sample in used.boring.samples or ())):
        return None
    if used.boring != strata.improved(read):  # it is from a file
        return None
    return soil.with_curves(read, from_a_boring(borings.in_use(read), **boring_rules(read, used.layers[-1].vs)))


def profile(read: Reader, name: str, usual_vs: float = BEDROCK.vs) -> Profile:
    """The ground of that name, or a refusal."""
    if name == OWN:
        return _typed(read)
    if name != BORING:
        return CLASSES[name]
    estimated = of_the_boring(read, usual_vs)
    return replace(estimated, cautions=ranked(borings.stamp(read), estimated.cautions))
