"""The Design page's sidebar. What its inputs make is in gmcore/project/cases/design.py."""

from gmcore.design import Target
from gmcore.io.sources import File
from gmcore.language import message
from gmcore.project.cases import design, emp, ground, laws
from pages.panels import earthquakes, profiles, shelf, soil_methods
from pages.shell import ui
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.uploads import take_files


def _take_spectrum(file: File) -> None:
    study().target = Target.read(file, "bedrock")


def _target() -> None:
    name = inputs.draw(design.TARGET)
    if name == design.OF_A_LAW:
        earthquakes.earthquake()
    elif name == design.OWN_TABLE:
        take_files(
            message("Load the spectrum"),
            "target",
            _take_spectrum,
            message("Period (s), and PSA with its unit in brackets."),
        )
    inputs.draw_all(*design.TARGETS[name].inputs)


def _limits(way: str) -> None:
    with ui.expander(message("Limits of the checks")):
        ui.caption(message("The usual values are partly from memory. Set what your reviewer asks for."))
        inputs.draw_all(*design.limits(way).values())


def _records() -> None:
    shelf.uploader(select_sensors=design.RECORDS_KEY)
    inputs.draw(design.sensors(reader()), shelf.sensor_labels())


def _matched() -> None:
    _target()
    _, components = inputs.side_by_side(design.COUNT, design.COMPONENTS)
    phases = inputs.draw(design.PHASES)
    if phases == design.EARTHQUAKE and inputs.value(design.TARGET) != design.OF_A_LAW:
        earthquakes.earthquake()
        inputs.draw(laws.DISTANCE)
    elif phases == design.RECORDS:
        _records()
    with ui.expander(message("Length, step, range and seed")):
        inputs.draw_all(design.LENGTH, design.TIME_STEP, design.MATCH_FROM, design.MATCH_TO)
        if components == 3:
            inputs.draw(design.VERTICAL)
        inputs.draw(emp.SEED)
    _limits(design.MATCH)
    if profiles.choose(ground.DESIGN_GROUND) != ground.NO_SOIL:
        soil_methods.choose()


def _suite() -> None:
    _target()
    _records()
    inputs.draw_all(design.SCALE_FROM, design.SCALE_TO)
    _limits(design.SUITE)


def _to_pgv() -> None:
    inputs.draw_all(design.PGV, design.LEADING)
    _records()
    _limits(design.TO_PGV)


def draw() -> str:
    """This gives the way in which the motions are made."""
    way = inputs.draw(design.MAKE)
    {design.MATCH: _matched, design.SUITE: _suite, design.TO_PGV: _to_pgv}[way]()
    return way
