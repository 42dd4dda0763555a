"""How every page shows its answer: figures and tables with their downloads, tabs and the method."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import copy_context
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.io.output import marked, safe_name, table_csv, zipped
from gmcore.io.writing import as_files, contents
from gmcore.language import message, sentences, term, translate, wording
from gmcore.plots.chart import Chart
from gmcore.plots.export import series_table
from gmcore.plots.lecture import standalone
from gmcore.tables import translated_cells
from pages.shell import ui
from pages.shell.frame import refusals, toolbar
from pages.shell.navigation import PAGES
from pages.shell.ui import as_text
from pages.shell.visit import visit
from pages.widgets import cases, figures, inputs
from pages.widgets.cards import Card, stage
from pages.widgets.method import method
from pages.widgets.programs import Program
from pages.widgets.terms import explained

_FORMATS = {
    "CSV": ("csv", "gal"),
    "PEER AT2": ("at2", "g"),
    "K-NET": ("knet", "gal"),
    **{message("Bare column, {unit}", unit=unit): ("column", unit) for unit in ("gal", "g", "m/s2")},
    **({"miniSEED, m/s2": ("mseed", "m/s2"), "SAC, m/s2": ("sac", "m/s2")} if find_spec("obspy") else {}),
}
_POSITIONS = (message("Latitude (°)"), message("Longitude (°)"))  # columns that need more figures
Views = dict[str, Callable[[], object]]  # what each tab draws, by its label


def download(label: str, name: str, data: Callable[[], bytes], kind: str = "secondary") -> None:
    """A download that is made only when it is clicked. The click starts no run, which could discard `data` first."""
    context = copy_context()  # with the language, since Streamlit makes the file in another thread
    look: dict[str, Any] = {"type": kind, "icon": ":material/download:", "on_click": "ignore"}
    st.download_button(translate(label), lambda: context.copy().run(data), safe_name(name), key=_waiting(label), **look)


def _waiting(label: str) -> str:
    """The key of a button whose click waits until the page shows all that has been typed. bar.js holds it back."""
    name, counts = re.sub(r"\W+", "_", label, flags=re.ASCII), visit().drawing.buttons
    counts[name] += 1
    return f"current-{name}-{counts[name]}"


def answer_button(label: str, on_click: Callable[[], None], **look: Any) -> None:
    """A button that takes the page's answer, such as to keep it."""
    ui.button(label, key=_waiting(label), on_click=on_click, **look)


def download_table(label: str, name: str, table: Callable[[], pd.DataFrame], kind: str = "secondary") -> None:
    """A table as CSV. If the page's answer is not valid, the file says so."""
    cautions = visit().drawing.cautions
    download(label, f"{name}.csv", lambda: table_csv(marked(table(), cautions)), kind)


def show(chart: Chart, name: str, caption: str = "", on_click: Callable[[float, float], None] | None = None) -> None:
    """A figure, its caption and the download of its numbers. `on_click` is that of `figures.draw`."""
    figures.draw(chart, name, f"figure-{safe_name(name)}", on_click)
    _footer(name, caption, lambda: series_table(chart.series))


def answer(
    cards: Sequence[Card],
    cautions: Iterable[str],
    chart: Chart,
    name: str,
    caption: str = "",
    on_click: Callable[[float, float], None] | None = None,
    remedy: Callable[[], None] | None = None,
) -> None:
    """A model's first screen: its cards and its main figure, beside those of a pinned case."""
    pin = cases.pinned()
    with stage(cards, cautions, pin, remedy):
        shown, about_the_pin = cases.with_the_pinned(chart, pin) if pin else (chart, "")
        show(shown, name, sentences(caption, about_the_pin and as_text(about_the_pin)), on_click)
    pin_buttons(partial(cases.keep, cases.pin_of(chart)), partial(cases.keep, None) if pin else None)


def pin_buttons(pin: Callable[[], None], unpin: Callable[[], None] | None) -> None:
    with toolbar():
        answer_button(message("Pin to compare"), pin, icon=":material/push_pin:")
        if unpin:
            ui.button(message("Unpin"), on_click=unpin)


def download_animation(chart: Callable[[], Chart], name: str, file: str) -> None:
    stamp = cases.stamp(name)
    download(message("The animation, for a lecture (HTML)"), f"{file}.html", lambda: standalone(chart(), stamp))


def show_table(
    table: pd.DataFrame,
    name: str,
    caption: str = "",
    height: int | Literal["auto"] = "auto",
    shown: pd.DataFrame | None = None,
) -> None:
    """A sortable table with its download. Numbers are shown to four figures, or as `shown`, and downloaded in full."""
    shown = table if shown is None else shown
    shown, looks = translated_cells(shown), column_looks(shown)
    st.dataframe(shown, height=height, hide_index=True, column_config=looks, placeholder="–", alt=translate(name))
    _footer(name, caption, lambda: table)


def column_looks(table: pd.DataFrame) -> dict[str, Any]:
    """Each column's heading in the visitor's language, with its terms explained."""
    looks: dict[str, Any] = {}
    for name in map(wording, table.columns):
        heading, terms = translate(term(name)), explained(name) or None
        if pd.api.types.is_float_dtype(table[name]):
            looks[name] = st.column_config.NumberColumn(
                heading, help=terms, format="%.7g" if name in _POSITIONS else "%.4g"
            )
        else:
            looks[name] = st.column_config.Column(heading, help=terms)
    return looks


def _footer(name: str, caption: str, table: Callable[[], pd.DataFrame]) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="top", wrap=False):
        ui.caption(caption)
        download_table("CSV", name, table, "tertiary")


def motion_format(key: str = "format") -> tuple[str, str]:
    """The user's choice of a motion's format and unit."""
    with st.container(width=200):
        return _FORMATS[inputs.choice(message("Format"), key, list(_FORMATS))]


@contextmanager
def download_menu() -> Iterator[None]:
    """The page's main downloads, under a button beside its title."""
    with toolbar(), ui.popover(message("Download"), icon=":material/download:"):
        yield


def page_menu(names: Sequence[str]) -> str | None:
    """The button "Use in…" beside the title. It gives the name of the page that was just chosen from it."""
    shown = {name: translate(PAGES[name].menu if name in PAGES else name) for name in names}
    with toolbar():
        return st.menu_button(translate(message("Use in…")), names, format_func=shown.__getitem__, key="use_in")


def download_motions(records: Sequence[gm.Record], name: str, key: str = "format") -> None:
    """The motions in the format of the user's choice: one CSV, or a zip. A page's second choice needs its own `key`."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        format, unit = motion_format(key)
        if format == "csv" and len({record.dt for record in records}) == 1:
            path = Path(f"{name}.csv")
            download(message("Motions (CSV)"), path.name, lambda: contents(records, path, format, unit))
        download(message("Motions (zip)"), f"{name}.zip", lambda: zipped(as_files(records, format, unit)))


def _code(write: Callable[[], Program]) -> None:
    program = write()
    st.code(str(program), "python")
    if not program.files:
        download(message("The program"), "example.py", lambda: str(program).encode(), "tertiary")
        return
    ui.caption(message("It reads your own data from the files that come with it in this download."))
    files = {"example.py": str(program).encode, **program.files}
    download(
        message("The program and its data (zip)"),
        "example.zip",
        lambda: zipped({name: made() for name, made in files.items()}),
    )


def tabs(
    key: str,
    views: Mapping[str, Callable[[], object]],
    groups: Mapping[str, Sequence[str]] | None = None,
    formerly: Mapping[str, str] | None = None,
    code: Callable[[], Program] | None = None,
) -> None:
    """Tabs, ending with the `code` of the page's answer and its method. Only the open one is computed.

    `groups` gathers several views under one tab, to which a link to any of them leads. `formerly` leads links to
    tabs that are gone to today's.
    """
    every: Views = {**views, **({message("Code"): partial(_code, code)} if code else {}), message("Method"): method}
    tab_of = {label: label for label in every}
    tab_of |= {label: group for group, labels in (groups or {}).items() for label in labels if label in every}
    opened, tab = inputs.open_tab(key, list(dict.fromkeys(tab_of.values())), {**(formerly or {}), **tab_of})
    with tab:
        for label in (label for label in (groups or {}).get(opened, [opened]) if label in every):
            if label != opened:
                ui.subheader(label, anchor=False)
            with refusals(stop=False):
                every[label]()
