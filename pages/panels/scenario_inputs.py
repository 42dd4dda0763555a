"""The Scenario page's sidebar. What its inputs make is in gmcore/project/cases/scenario.py."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from gmcore.io.sources import File
from gmcore.language import message
from gmcore.project.cases import emp, ground, laws, recipe, soil
from gmcore.project.cases import scenario as case
from gmcore.scenario import Design
from pages.panels import earthquakes, emp_views, faults, profiles, reporting, shelf, soil_methods
from pages.shell import ui
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.uploads import take_files


@dataclass(frozen=True)
class SourceInputs:
    """What `draw`s a source's inputs.

    `edit` draws its table, if it has one. A source that is `on_map` has its fault and its site placed by a click.
    """

    draw: Callable[[], None]
    edit: Callable[[], None] | None = None
    on_map: bool = False


def _law(on_map: bool) -> None:
    quake = earthquakes.earthquake()
    if on_map:
        earthquakes.placing(case.PLACING)
        earthquakes.site(case.SITE)
    else:
        inputs.draw(laws.DISTANCE)
    inputs.draw(laws.LEVEL)
    with ui.expander(message("Law and simulation")):
        earthquakes.details(quake)
        inputs.draw_all(laws.LAW, laws.SCATTER, laws.Z1400)
        if inputs.value(ground.SCENARIO_GROUND) == ground.ROCK:
            inputs.draw(laws.ROCK_VS30)
        inputs.side_by_side(emp.COUNT, emp.SEED)


def _simulation() -> None:
    with ui.expander(message("Simulation")):
        emp_views.set_inputs()
    emp_views.coefficients()


def _point() -> None:
    inputs.draw_all(laws.JMA_MAGNITUDE, laws.EPICENTRAL_DISTANCE)
    _simulation()


def _fault() -> None:
    faults.choose()
    _simulation()


def _chosen_fault() -> emp.NamedFault:
    return emp.NamedFault(inputs.value(emp.FAULT))


def _green() -> None:
    if study().synthesis:
        ui.caption(
            message("The synthesis that was last made from your records on the EGF page, or opened from a file.")
        )
    else:
        ui.caption(
            message("The fit of the EGF page's synthetic experiment, until you make one from your records there.")
        )


def _recipe() -> None:
    if study().recipe:
        ui.caption(message("The recipe's earthquake of the file that you opened, until you go to the Recipe page."))
    else:
        ui.caption(message("One case of the Recipe page's fault, with that page's settings."))
        inputs.draw(recipe.CASE)


def _records() -> None:
    shelf.uploader()
    inputs.draw(case.bedrock_records(reader()), shelf.labels())


def _designed() -> None:
    if study().design_motions:
        ui.caption(message("The design motions of the file that you opened, until you go to the Design page."))
    else:
        ui.caption(message("The motions that the Design page matches with its present settings."))


SOURCES = {
    case.LAW: SourceInputs(partial(_law, False)),
    case.LAW_ON_MAP: SourceInputs(partial(_law, True), on_map=True),
    case.POINT: SourceInputs(_point),
    case.FAULT: SourceInputs(_fault, lambda: faults.edit(_chosen_fault())),
    case.RECIPE: SourceInputs(_recipe),
    case.GREEN: SourceInputs(_green),
    case.RECORDS: SourceInputs(_records),
    case.DESIGNED: SourceInputs(_designed),
}


def _take_design(file: File) -> None:
    study().design_spectrum = Design.read(file)


def _design() -> None:
    kind = inputs.draw(case.DESIGN)
    if kind == case.NO_DESIGN:
        return
    if kind == case.OWN_DESIGN:
        take_files(
            message("Load the spectrum"),
            "design",
            _take_design,
            message("Period (s), and PSA with its unit in brackets."),
        )
    else:
        inputs.draw(case.ZONE)
    if inputs.draw(case.MATCH):
        inputs.side_by_side(case.MATCH_FROM, case.MATCH_TO)


def draw() -> SourceInputs:
    """The three steps. This gives those of the chosen source."""
    ui.subheader(message("1. Source"))
    source = SOURCES[inputs.draw(case.SOURCE)]
    source.draw()
    ui.subheader(message("2. Site"))
    name = profiles.choose(ground.SCENARIO_GROUND)
    if case.takes_softness(reader()):
        inputs.draw(ground.SOFTNESS)
    if name != ground.ROCK:
        soil_methods.choose()
        inputs.draw(soil.FOUNDATION)
    ui.subheader(message("3. Answer"))
    _design()
    inputs.draw_all(laws.DAMPING, case.NAME)
    reporting.heading_inputs()
    return source
