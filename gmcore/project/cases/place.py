"""The Place page's inputs, and the hazard that they ask for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from gmcore.attenuation import MODELS
from gmcore.attenuation.prediction import as_measure, has
from gmcore.cautions import in_doubt, note, quietly, verdict
from gmcore.design.targets import CODE_BEDROCK_VS
from gmcore.errors import InputError
from gmcore.examples import hazard as example
from gmcore.geo import Point
from gmcore.ground.strata import boring_vs30
from gmcore.hazard import Hazard, Sources
from gmcore.hazard.files import cell_of, vs30_among
from gmcore.io.jshis_ground import vs30_of
from gmcore.io.sources import File
from gmcore.language import join, message
from gmcore.project import served
from gmcore.project.cases import borings, laws
from gmcore.project.inputs import Choice, Number, OptionalNumber, Switch
from gmcore.project.settings import Reader

_USUAL = message("By the model")
CASES = {message("Average"): "average", message("Maximum"): "maximum"}
MEASURES = {message("Intensity"): "intensity", "PGV": "PGV", "PGA": "PGA", message("Sa at the period"): None}
UNIFORM, CONDITIONAL = message("Uniform"), message("Conditional")
_BESIDE = 0.25  # km, within which a boring gives the site's Vs30

SITE = laws.Site("hazard", example.SITE)
VS30 = OptionalNumber(
    "Vs30 (m/s)",
    "hazard_vs30",
    50.0,
    3000.0,
    50.0,
    message("of the ground"),
    message("Left empty, it is that of J-SHIS's cell, or else of your boring at the site."),
)
YEARS = Number(message("Years"), "years", 30.0, 1.0, 10_000.0, 10.0)
CHANCE = Number(
    message("Chance (%)"),
    "chance",
    3.0,
    0.001,
    99.0,
    1.0,
    message("Of being exceeded in those years. 3% in 30 years returns in some 1,000 years, and 10% in 50 in 475."),
)
MEASURE = Choice(message("Shares of"), "shares_of", MEASURES)
PERIOD = Number(message("Period (s)"), "hazard_period", 1.0, 0.05, 5.0, 0.1, message("Such as the building's own."))
SPECTRUM = Switch(
    message("Spectrum for Design"),
    "hazard_spectrum",
    [UNIFORM, CONDITIONAL],
    message("The uniform one has that chance at every period. The conditional one has it only at the period."),
)
BEDROCK = Number(
    message("Spectra on Vs30 (m/s)"),
    "hazard_bedrock",
    CODE_BEDROCK_VS,
    100.0,
    3000.0,
    50.0,
    message("From 400 on they stand on the bedrock, and Design can send them through your soil."),
)
CASE = Switch(message("J-SHIS's case"), "hazard_case", CASES, message("The published maps are of the average case."))
START = OptionalNumber(message("From the year"), "hazard_start", 1900.0, 3000.0, 1.0, message("the model's"))
LAW = Choice(
    message("Law"),
    "hazard_law",
    [_USUAL, *laws.NAMES],
    message(
        "J-SHIS's sources take the national chain for intensity and PGV. All else takes Morikawa-Fujiwara, as does any "
        "measure that the chosen law lacks."
    ),
)
SCATTER = replace(laws.SCATTER, key="hazard_scatter", options=[_USUAL, *laws.SCATTERS])


@dataclass(frozen=True)
class Asked:
    """All that the page's numbers come from. `ground` says where the Vs30 is from."""

    sources: Sources
    site: Point
    vs30: float
    ground: str
    cautions: tuple[str, ...]
    law: str | None
    settings: tuple[tuple[str, Any], ...]

    def law_for(self, measure: str | float) -> str | None:
        return self.law if self.law and has(MODELS[self.law], as_measure(measure)) else None

    def hazard(self, law: str | None, vs30: float) -> Hazard:
        return quietly(Hazard, self.sources, self.site, vs30, law=law, **dict(self.settings))


def sources(read: Reader) -> Sources:
    """The visitor's own model, or else the server's, or else the example."""
    case, study = CASES[read(CASE)], read.study
    if files := read.own("sources", study.source_files):
        return files.sources(case)
    if found := served.sources(case):
        study.served_sources = study.served_sources or found.name
        return found
    return example.source_model()


def _vs30(read: Reader, site: Point, files: Sequence[File], model: Sources) -> tuple[float, str, list[str]]:
    if (typed := read(VS30)) is not None:
        return typed, message("as typed"), []
    known, code, files = read.study.mesh_vs30, cell_of(site), files or served.ground()
    for file in files:
        if str(code) not in known:
            known |= {str(each): value for each, value in vs30_of(file, [code]).items()}
    if files or str(code) in known:
        read.own("mesh", files != served.ground() or not files)
        cells, names = {int(each): value for each, value in known.items()}, [file.short_name for file in files[:3]]
        return vs30_among(cells, site, join(", ", names)), message("J-SHIS's cell"), []
    near = [each for each in borings.every(read) if each.position and each.position.distance(site) < _BESIDE]
    if near:
        said = note("estimated-vs30", "Vs30 is estimated from the borings' blow counts, by the highway code.")
        return round(boring_vs30(near[0])), message("from your boring"), [said]
    text = message(
        "Vs30 is not given, so this is for the engineering bedrock, 400 m/s. Soft ground shakes far harder: type its "
        "Vs30, or add J-SHIS's ground."
    )
    return (
        CODE_BEDROCK_VS,
        message("assumed"),
        [(note if verdict(model.cautions).from_example else in_doubt)("no-vs30", text)],
    )


def asked(read: Reader, ground_files: Sequence[File] = ()) -> Asked:
    """What the settings give, or a refusal."""
    model, site, wanted = sources(read), SITE.point(read), read.study.served_sources
    vs30, ground, cautions = _vs30(read, site, ground_files, model)
    if wanted and not read.study.source_files and model.name != wanted:
        text = message("This project was made with {wanted}, which is not here. Add its files.", wanted=wanted)
        if verdict(model.cautions).from_example:
            raise InputError(text)
        cautions.append(in_doubt("other-model", text))
    settings = {
        "years": read(YEARS),
        "start": read(START) if model.epoch else None,
        "scatter": laws.SCATTERS.get(read(SCATTER)),
        "z1400": read(laws.Z1400),
    }
    return Asked(model, site, vs30, ground, tuple(cautions), laws.NAMES.get(read(LAW)), tuple(settings.items()))
