"""The visitor's records: their uploader and pickers, and each page's results on offer to the others."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st

import gmcore as gm
from gmcore.ground.files import free_name
from gmcore.io.choices import Choices
from gmcore.io.formats import READABLE
from gmcore.io.parsing import NO_CHOICES
from gmcore.io.sources import File
from gmcore.language import message, term, translate, wording
from gmcore.project.cases import records, submission
from gmcore.project.inputs import Pick, Toggle
from gmcore.project.shelf import SENT, Shelf
from gmcore.scenario.sources.base import MotionSource
from pages.panels import importing, record_table
from pages.shell import ui
from pages.shell.frame import notice
from pages.shell.memory import Result
from pages.shell.navigation import PAGES
from pages.shell.ui import as_text
from pages.shell.visit import reader, study, visit
from pages.widgets import inputs
from pages.widgets.results import answer_button, page_menu
from pages.widgets.uploads import drop_box, show_faults, take_files

_ASK_FIRST = Toggle(
    message("Preview text files first"),
    "upload-ask",
    linked=False,
    help=message("Text in none of the known formats is then shown before it is read, so that you can give its layout."),
)
_MAX_SENT = 200
_MAX_RESULTS = 20_000
_LONGEST_LABEL = 24  # characters that a picker's box shows
_FORMATS = message("{readable} in text or xlsx; also in zip, tar or gz.", readable=READABLE)


def kept() -> list[gm.Record]:
    """The visitor's recordings that are ticked, for an answer that is made from all of them."""
    return reader().own("records", list(study().shelf.recordings().values()))


def label_of(record: gm.Record) -> str:
    """What tells a record from all others that the page can pick: its label in the table, or in the offers."""
    return next((label for label, each in records.on_offer(reader()).items() if each is record), record.label)


def offer(results: Mapping[str, gm.Record]) -> None:
    """Put this page's results, by their roles, on offer to the other pages."""
    page = visit().page
    study().shelf.offers[page] = {
        message("{page} page: {role}", page=term(page), role=role): record for role, record in results.items()
    }


def uploader(select: str | None = None, select_sensors: str | None = None, with_table: bool = True) -> None:
    """Take in files. The picker whose key is `select` then moves to the first new horizontal record, from
    the surface if there is one. That of `select_sensors` takes the new sensors. `with_table` adds the button that
    opens the table of records.
    """
    shelf = study().shelf
    ask_first = inputs.value(_ASK_FIRST)
    drop_box(message("Add records"), "records", partial(_take, select, select_sensors, ask_first=ask_first), _FORMATS)
    show_faults(shelf.faults, shelf.warnings)
    if shelf.kept and with_table:
        record_table.button()
    if shelf.waiting:
        with visit().drawing.notices or st.container():
            importing.panel(partial(_take, select, select_sensors))


def ask_first_toggle() -> None:
    inputs.draw(_ASK_FIRST)


def _take(
    select: str | None,
    select_sensors: str | None,
    files: Sequence[File],
    given: Choices = NO_CHOICES,
    ask_first: bool = False,
) -> None:
    shelf = study().shelf
    labels = shelf.load(files, given, ask_first)
    new = {label: shelf.kept[label] for label in labels}
    if new and select:
        first = min(new, key=lambda label: (new[label].component == "UD", bool(new[label].within)))
        inputs.set_values(**{select: first})
    if new and select_sensors:
        before = study().settings.get(select_sensors)
        sensors = [*(before if isinstance(before, list | tuple) else ()), *map(shelf.sensor_of, new, new.values())]
        inputs.set_values(**{select_sensors: list(dict.fromkeys(sensors))})


def catalogue_uploaders() -> None:
    """Tables that supply the earthquakes and stations that files lack, for these records and for later ones."""
    shelf = study().shelf

    def take_events(file: File) -> None:
        shelf.events = gm.io.read_events(file)
        shelf.complete()

    def take_stations(file: File) -> None:
        shelf.stations = gm.io.read_stations(file)
        shelf.complete()

    with ui.expander(message("Supply earthquakes or stations")):
        events = message("Time (UTC) or Time (JST), Latitude, Longitude, Depth (km), Magnitude.")
        take_files(message("Earthquakes"), "events", take_events, events)
        stations = message("Station, Latitude, Longitude, and optionally Sensor depth (m).")
        take_files(message("Stations"), "stations", take_stations, stations)
        ui.caption(
            message(
                "Earthquakes loaded: {count}. Stations: {total}.", count=len(shelf.events), total=len(shelf.stations)
            )
        )


def labels() -> dict[str, str]:
    """How a picker shows each record: another page's result with its name, and with the verdict if it is not valid."""
    shown, shelf = {}, study().shelf
    for key, record in records.on_offer(reader()).items():
        label = key
        if key not in shelf.kept:
            is_named = key in shelf.offers.get(SENT, ())
            label = translate(key if is_named else message("{label}, from the {key}", label=record.label, key=key))
        shown[key] = _marked(label, [record])
    return shown


def sensor_labels() -> dict[str, str]:
    """Likewise for a picker of whole sensors."""
    offered = records.on_offer(reader())
    return {
        name: _marked(translate(name), [offered[each] for each in keys])
        for name, keys in records.sensors(reader()).items()
    }


def _marked(label: str, records: Sequence[gm.Record]) -> str:
    is_valid = not any(record.cautions and gm.verdict(record.cautions).not_valid for record in records)
    return label if is_valid else translate(message("NOT VALID: {label}", label=label))


def pick(label: str, key: str, placeholder: str = message("None"), help: str | None = None) -> gm.Record | None:
    """The one record picker."""
    if (before := study().settings.get(key)) in study().shelf.unticked:
        notice(message("{before} is no longer ticked, so it is not used here. Pick another record.", before=before))
    shown = labels()
    chosen = inputs.draw(Pick(label, key, shown, placeholder, help, linked=False), shown)
    if chosen is None:
        return None
    (record,) = records.taken(reader(), [chosen])
    if chosen not in study().shelf.kept or len(record.label) > _LONGEST_LABEL:
        ui.caption(as_text(record.label))
    if reasons := gm.verdict(record.cautions).not_valid:
        ui.caption(f":red[{as_text(reasons[0])}]")
    return record


def _first(key: str, sent: Mapping[str, gm.Record]) -> dict[str, object]:
    return {key: next(iter(sent))}


def _as_a_source(sent: Mapping[str, gm.Record]) -> dict[str, object]:
    return {"source": message("Your records"), "scenario_records": list(sent)}


def _as_phases(sent: Mapping[str, gm.Record]) -> dict[str, object]:
    """Each result is one component, and makes a motion of its own."""
    sensors = list(dict.fromkeys(study().shelf.sensor_of(label, record) for label, record in sent.items()))
    return {"phases": message("Your records"), "design_records": sensors, "design_components": 1} | {
        submission.SHOWN.key: submission.ONE_SET
    }


# For each page that takes records: the values of its inputs, from those that are sent to it, by their labels.
_TAKERS: dict[str, Callable[[Mapping[str, gm.Record]], dict[str, object]]] = {
    message("Site"): partial(_first, "input"),
    message("Scenario"): _as_a_source,
    message("Design"): _as_phases,
    message("Records"): partial(_first, "opened"),
    message("EMP fit"): partial(_first, "fitted"),
    "EMP-IB": partial(_first, "compared"),
}


def use_in(
    records: Sequence[gm.Record],
    role: str = "",
    own_inputs: Mapping[str, Mapping[str, object]] | None = None,
    sets: Mapping[str, MotionSource] | None = None,
) -> None:
    """A button that takes a page's results to another page, under their names with their `role`.

    `own_inputs` holds, for a page that has its own way to make these motions, the values of its inputs. `sets`
    are what the submission takes.
    """
    page = page_menu([submission.NAME] * bool(sets) + [page for page in _TAKERS if page != visit().page])
    if page is None:
        return
    if sets and page == submission.NAME:
        submission.add(study(), sets)
        inputs.set_values(**{submission.SHOWN.key: submission.NAME}, **(own_inputs or {}).get(page, {}))
        st.switch_page(PAGES["Design"].script)
    sent, labels = study().shelf.offers.setdefault(SENT, {}), []
    for record in records:
        name = message("{label}, {role}", label=record.label, role=role) if role else record.label
        if study().shelf.kept.get(name) is not record and sent.get(name) is not record:
            name = free_name(name, study().shelf.kept | sent, Counter())
            sent[name] = record
        labels.append(name)
    for name in list(sent)[:-_MAX_SENT]:
        del sent[name]
    values = _TAKERS[page](dict(zip(labels, records, strict=True)))
    inputs.set_values(**{**values, **(own_inputs or {}).get(page, {})})
    st.switch_page(PAGES[page].script)


def measured(function: Callable[..., Result], records: Sequence[gm.Record], *settings: object) -> Result:
    """`function` of some kept records, computed once: for small results about each of very many sensors."""
    results, key = study().shelf.results, (function.__name__, *records, *settings)
    if key not in results:
        if len(results) > _MAX_RESULTS:
            results.clear()
        results[key] = function(records, *settings)
    result: Result = results[key]
    return result


def keep_button(label: str, record: gm.Record, origin: gm.Record, role: str) -> None:
    """A button that puts what was made from `origin` among the records, where later changes leave it alone."""
    made_from = label_of(origin)

    def keep() -> None:
        try:
            ui.toast(as_text(message("Kept as {keep}", keep=study().shelf.keep_processed(record, made_from, role))))
        except gm.InputError as error:
            study().shelf.faults = [wording(error)]

    answer_button(label, keep)


def clear_button() -> None:
    def clear() -> None:
        study().remove_records(set(study().shelf.kept))
        study().shelf = Shelf(offers=study().shelf.offers)
        visit().results.clear()  # they hold on to the records that they were made from

    if count := len(study().shelf.kept):
        ui.button(message("Clear the records ({count})", count=count), on_click=clear)
