"""The Place page's sidebar. What its inputs make is in gmcore/project/cases/place.py."""

from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import gmcore as gm
from gmcore.hazard.files import sorted_out
from gmcore.io.sources import File
from gmcore.language import message, translate, wording
from gmcore.plots.basemap import cities
from gmcore.project.cases import borings as boring_case
from gmcore.project.cases import laws, place
from gmcore.project.inputs import Pick
from gmcore.project.study import SourceFiles
from pages.panels import borings, earthquakes
from pages.shell import ui
from pages.shell.ui import as_text
from pages.shell.visit import reader, study, visit
from pages.widgets import inputs
from pages.widgets.uploads import drop_box, show_faults

_KEY = "sources"
_WHICH_FILES = message(
    "From J-SHIS, download the source model, P-Y2017-PRM, and the ground, Z-V4-JAPAN-AMP. Or give a table of sources, "
    "or GEM's faults."
)


def _go_to() -> None:
    """A city or a boring. Picking one fills in the coordinates, which alone say where the site is."""
    placed = {f"boring {each.name}": each for each in study().borings.values() if each.position}
    places = {key: each.position for key, each in placed.items()}
    places |= {name: gm.Point(lat, lon) for name, lat, lon in cities()}
    shown = {
        key: translate(message("Your boring {name}", name=placed[key].name) if key in placed else key) for key in places
    }
    entry = Pick(message("Go to"), "go_to", places, message("A city, or your boring"), linked=False)
    if (chosen := inputs.value(entry)) and (there := places[chosen]):
        site = gm.Point(round(there.lat, 5), round(there.lon, 5))
        inputs.set_values(**place.SITE.values_of(site), **{entry.key: None, place.VS30.key: None})
        if chosen in placed:
            inputs.set_values(**{boring_case.IN_USE: placed[chosen].name})
    inputs.draw(entry, shown)


def _take(files: list[File]) -> None:
    """A refusal changes nothing."""
    state = visit().browser.uploaders[_KEY]
    state.faults = []
    try:
        others, grounds = sorted_out(files)
        if others:
            model = SourceFiles(tuple(others))
            with gm.io.accounts() as state.accounts:
                model.sources("average")
            study().source_files, study().served_sources = model, ""
    except gm.InputError as error:
        state.faults = [wording(error)]
        return
    if grounds:
        earlier = [each for each in visit().ground_files if each.name not in {file.name for file in grounds}]
        visit().ground_files, study().mesh_vs30 = (*grounds, *earlier), {}


def _model() -> None:
    drop_box(
        message("Add the model and the ground"), _KEY, _take, message("As they were downloaded: zip, tar.gz or CSV.")
    )
    state = visit().browser.uploaders[_KEY]
    show_faults(state.faults, [warning for each in state.accounts for warning in each.warnings])
    with suppress(gm.InputError):  # it stands in the answer's place
        model = place.sources(reader())
        in_use = as_text(message("In use: {name}.", name=model.name))
        ui.caption(_WHICH_FILES if gm.verdict(model.cautions).from_example else in_use)


def draw() -> DeltaGenerator:
    """This gives the room for the choice of an earthquake, which is made among the answer's."""
    _go_to()
    earthquakes.site(place.SITE)
    inputs.draw(place.VS30)
    inputs.side_by_side(place.CHANCE, place.YEARS)
    _model()
    inputs.side_by_side(place.MEASURE, place.PERIOD)
    for_use = st.container()
    inputs.draw_all(place.SPECTRUM, place.BEDROCK)
    with ui.expander(message("Your borings")):
        borings.take_in()
    with ui.expander(message("Law and model")):
        inputs.draw_all(place.LAW, place.SCATTER, laws.Z1400, place.CASE, place.START)
    return for_use
