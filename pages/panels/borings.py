"""The widgets of the visitor's borings: their uploader, the choice of one, its water table and its log."""

import gmcore as gm
from gmcore.cautions import code_of, text_of
from gmcore.ground.water import CHOSEN_LEVEL, levels_table
from gmcore.io.sources import File
from gmcore.language import join, message
from gmcore.project.cases import borings
from pages.shell import ui
from pages.shell.ui import as_text
from pages.shell.visit import reader, study, visit
from pages.widgets import inputs, tables
from pages.widgets.results import show_table
from pages.widgets.uploads import take_files

_HELP = message(
    "Japan's standard boring XML, AGS, K-NET's soil data, or a table with Depth (m) and N; for maps also Boring, "
    "Latitude and Longitude. Many logs can come in a zip."
)


def _take(file: File) -> None:
    visit().messages += borings.add(reader(), gm.ground.read_borings(file))


def _clear() -> None:
    visit().hear_all()
    borings.clear(study())


def take_in() -> None:
    """The uploader, and the button that clears what it took."""
    take_files(message("Add borings"), "borings", _take, _HELP, many=True)
    if count := len(study().borings):
        ui.button(message("Clear the borings ({count})", count=count), on_click=_clear)


def uploader() -> None:
    """Take in borings, and choose one. The first of each file is then in use."""
    take_in()
    every, loaded = study().borings, borings.loaded(reader())
    if len(every) > 1:
        inputs.draw(
            borings.choice(study()), {name: f"{name}, {each.bottoms[-1]:.0f} m" for name, each in every.items()}
        )
    if loaded:
        edited = message(", as you edited it") if borings.sheet(reader()).table(reader()).is_edited else ""
        if (typed := inputs.value(borings.water(reader()))) is not None:
            edited += message(", with your water table of {typed:g} m", typed=typed)
        text = message(
            "In use: {name}, {count} {count:test|tests} to {bottoms:.1f} m{edited}.",
            name=loaded.name,
            count=len(loaded.blows),
            bottoms=loaded.bottoms[-1],
            edited=edited,
        )
        ui.caption(as_text(text))


def edit() -> None:
    """The table of the boring in use."""
    tables.edit(borings.sheet(reader()), age=[message("alluvial"), message("older")])
    loaded, water = borings.loaded(reader()), ""
    if loaded and loaded.water_table is not None and not loaded.water_levels:
        water = message(" The log has groundwater at {water_table:g} m.", water_table=loaded.water_table)
    ui.caption(
        message(
            "Type, or paste from a spreadsheet. Each count holds from the row above down to its depth. Empty cells "
            "are assumed.{water}",
            water=water,
        )
    )
    if loaded and loaded.water_levels:
        why = (text_of(each) for each in loaded.remarks if code_of(each) == CHOSEN_LEVEL)
        show_table(
            levels_table(loaded.water_levels, loaded.water_table), message("Water levels"), as_text(join(" ", why))
        )
