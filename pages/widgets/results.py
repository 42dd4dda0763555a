"""How every page shows its answer: figures and tables with their downloads, tabs and the method."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.io.output import marked, safe_name, table_csv, zipped
from gmcore.io.writing import as_files, contents
from gmcore.plots.chart import Chart
from gmcore.plots.export import series_table
from pages.shell.frame import current_page, refusals
from pages.shell.visit import visit
from pages.widgets import figures, inputs

_DOCS = Path(__file__).parents[2] / "docs"
_FORMATS = {
    "CSV": ("csv", "gal"),
    "PEER AT2": ("at2", "g"),
    "K-NET": ("knet", "gal"),
    **{f"Bare column, {unit}": ("column", unit) for unit in ("gal", "g", "m/s2")},
}


Views = dict[str, Callable[[], object]]  # what each tab draws, by its label


def download(label: str, name: str, data: Callable[[], bytes], kind: Any = "secondary") -> None:
    """A download that is made only when it is clicked."""
    icon = ":material/download:"
    st.download_button(label, data, safe_name(name), key=f"get-{name}", on_click="ignore", type=kind, icon=icon)


def download_table(label: str, name: str, table: Callable[[], pd.DataFrame], kind: str = "secondary") -> None:
    """A table as CSV. If the page's answer is not valid, the file says so."""
    cautions = visit().cautions
    download(label, f"{name}.csv", lambda: table_csv(marked(table(), cautions)), kind)


def show(chart: Chart, name: str, caption: str = "", on_click: Callable[[float, float], None] | None = None) -> None:
    """A figure, its caption and the download of its numbers. `on_click` gets the x and y of a click."""
    figures.draw(chart, name, f"figure-{safe_name(name)}", on_click)
    _footer(name, caption, lambda: series_table(chart.series))


def show_table(table: pd.DataFrame, name: str, caption: str = "", height: int | Literal["auto"] = "auto") -> None:
    """A sortable table with its download. Numbers are shown to four figures and downloaded in full."""
    columns = {
        str(name): st.column_config.NumberColumn(format="%.7g" if "itude (" in str(name) else "%.4g")
        for name in table.select_dtypes("float")
    }
    st.dataframe(table, height=height, hide_index=True, column_config=columns, placeholder="–", alt=name)
    _footer(name, caption, lambda: table)


def _footer(name: str, caption: str, table: Callable[[], pd.DataFrame]) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="top", wrap=False):
        st.caption(caption)
        download_table("CSV", name, table, "tertiary")


def motion_format() -> tuple[str, str]:
    """The user's choice of a motion's format and unit."""
    with st.container(width=200):
        return _FORMATS[inputs.choice("Format", "format", list(_FORMATS))]


def download_motions(records: Sequence[gm.Record], name: str) -> None:
    """The motions in the format of the user's choice: one CSV, or a zip with a file for each."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        format, unit = motion_format()
        if format == "csv" and len({record.dt for record in records}) == 1:
            path = Path(f"{name}.csv")
            download("Motions (CSV)", path.name, lambda: contents(records, path, format, unit))
        download("Motions (zip)", f"{name}.zip", lambda: zipped(as_files(records, format, unit)))


def tabs(key: str, views: Mapping[str, Callable[[], object]]) -> None:
    """Tabs, ending with the page's method. Only the open one is computed."""
    every = {**views, "Method": method}
    for tab, view in zip(
        st.tabs(list(every), key=key, on_change="rerun", bind="query-params"), every.values(), strict=True
    ):
        if tab.open:
            with tab, refusals(stop=False):
                view()


def method() -> None:
    """The sections Method, Source and Limits of the page's chapters in the manual."""
    for name in current_page().doc:
        chapter = (_DOCS / f"{name}.md").read_text(encoding="utf-8")
        sections = re.findall(r"^## (?:Method|Source|Limits)\n.*?(?=^## |\Z)", chapter, re.MULTILINE | re.DOTALL)
        text = chapter.partition("\n")[0] + "\n\n" + "".join(sections)
        text = re.sub(r"\[([^\]]+)\]\([\w-]+\.md[^)]*\)", r"\1", text)
        st.markdown(re.sub(r"^#", "###", text, flags=re.MULTILINE), width=900)
