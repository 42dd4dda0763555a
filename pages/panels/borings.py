"""The visitor's borings: one in a table to edit, and any number from files."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import gmcore as gm
from gmcore.examples.maps import SOFT_BORING
from gmcore.ground import Boring, Sample
from gmcore.ground.files import AGE, BLOWS, DEPTH, SAMPLE_COLUMNS, SOIL, free_name
from gmcore.io.sources import File
from gmcore.language import message
from pages.shell import ui
from pages.shell.ui import as_text
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.tables import Editor, Rows
from pages.widgets.uploads import take_files

_HELP = message(
    "Japan's standard boring XML, K-NET's soil data, or a table with Depth (m) and N; for maps also Boring, Latitude "
    "and Longitude. Many logs can come in a zip."
)
WATER_KEY = "water_table"
_MAX_BORINGS = 20_000


def _rows(boring: Boring) -> Rows:
    ages, blank = {True: message("alluvial"), False: message("older"), None: None}, [None] * len(boring.blows)
    rows = []
    for *tested, sample in zip(
        boring.bottoms, boring.blows, boring.soils or blank, boring.samples or blank, strict=True
    ):
        known = sample or Sample()
        rows.append([*tested, *(getattr(known, column.key) for column in SAMPLE_COLUMNS), ages[known.alluvial]])
    return rows


def _editor() -> Editor:
    return Editor("boring", (DEPTH, BLOWS, SOIL, *SAMPLE_COLUMNS, AGE), lambda: _rows(SOFT_BORING))


def stamp() -> tuple[str, ...]:
    """The caution on an answer for the visitor's boring, while the table still holds the example."""
    return _editor().stamp(message("boring log"), message("Add yours with Add borings, or type it into the table."))


def typed() -> Boring:
    """The boring in the table, with the water table that the visitor gave."""
    boring, water = _in_the_table(), inputs.value(WATER_KEY)
    return boring if water is None else replace(boring, water_table=water)


def water_input() -> None:
    loaded: Boring | None = _editor().original
    known = (
        message("not known")
        if loaded is None or loaded.water_table is None
        else message("{water_table:g}, the log's", water_table=loaded.water_table)
    )
    why = message("Its depth. Liquefaction depends on it.")
    inputs.optional(message("Water table (m)"), WATER_KEY, 0.0, 500.0, 0.5, known, why, linked=loaded is None)


def _in_the_table() -> Boring:
    table = _editor()
    if table.original and not table.is_edited:
        boring: Boring = table.original
        return boring
    edited = replace(table.read(gm.ground.read_borings)[0], made_up=gm.verdict(stamp()).from_example)
    if loaded := table.original:  # what was said of its top holds until a row is put above the first
        remarks = loaded.remarks if edited.bottoms[0] >= loaded.bottoms[0] else ()
        edited = replace(edited, name=loaded.name, water_table=loaded.water_table, remarks=remarks)
        edited = replace(
            edited, position=loaded.position, file=message("{file}, edited", file=loaded.file.removesuffix(", edited"))
        )
    return edited


def with_edits() -> dict[str, Boring]:
    """All the visitor's borings, with the one in use as it now stands. An edit that is refused is left out."""
    borings = dict(visit().borings)
    loaded: Boring | None = _editor().original
    if loaded and borings.get(loaded.name) is loaded:
        with suppress(gm.InputError):
            borings[loaded.name] = typed()
    return borings


def use(boring: Boring) -> None:
    """Put a boring into the table. The one that was there keeps its edits and its water table."""
    held = visit().borings.get(boring.name) is boring
    visit().borings.update(with_edits())
    boring = visit().borings[boring.name] if held else boring
    _editor().replace(_rows(boring), boring, is_example=boring.made_up)
    inputs.set_values(**{WATER_KEY: None})


def _unnumbered(boring: Boring) -> Boring:
    """What tells whether a log is one that the visit already holds, perhaps under a numbered name."""
    return replace(boring, name=re.sub(r"( \(\d+\))+$", "", boring.name))


def _take(file: File) -> None:
    found, borings = gm.ground.read_borings(file), visit().borings
    if len(found) + len(borings) > _MAX_BORINGS:
        raise gm.InputError(
            "{name}: a visit holds at most {max_borings:,} borings.", name=file.name, max_borings=_MAX_BORINGS
        )
    known = {_unnumbered(boring): boring for boring in borings.values()}
    copies = Counter[str]()
    for boring in found:
        if _unnumbered(boring) not in known:
            name = free_name(boring.name, borings, copies)
            borings[name] = replace(boring, name=name)
            known.setdefault(_unnumbered(boring), borings[name])
    use(known[_unnumbered(found[0])])


def uploader() -> None:
    """Take in borings. The first of each file goes into the table."""
    take_files(message("Add borings"), "borings", _take, _HELP, many=True)
    borings = visit().borings
    if len(borings) > 1:
        depths = {name: f"{name}, {boring.bottoms[-1]:.0f} m" for name, boring in borings.items()}
        ui.selectbox(
            message("Use the boring"),
            list(depths),
            None,
            depths.__getitem__,
            "boring",
            on_change=_load_chosen,
            placeholder=message("Choose another"),
        )
    if (loaded := _editor().original) is not None:
        edited = message(", as you edited it") if _editor().is_edited else ""
        ui.caption(
            as_text(
                message(
                    "In use: {name}, {count} tests to {bottoms:.1f} m{edited}.",
                    name=loaded.name,
                    count=len(loaded.blows),
                    bottoms=loaded.bottoms[-1],
                    edited=edited,
                )
            )
        )
    if borings:
        ui.button(message("Clear the borings ({count})", count=len(borings)), on_click=borings.clear)


def _load_chosen() -> None:
    if boring := visit().borings.get(inputs.value("boring")):
        use(boring)


def edit() -> None:
    """The table of the boring in use."""
    _editor().draw(age=[message("alluvial"), message("older")])
    loaded: Boring | None = _editor().original
    water = (
        message(" The log has groundwater at {water_table:g} m.", water_table=loaded.water_table)
        if loaded and loaded.water_table is not None
        else ""
    )
    ui.caption(
        message(
            "Type, or paste from a spreadsheet. Each count holds from the row above down to its depth. Empty cells "
            "are assumed.{water}",
            water=water,
        )
    )
