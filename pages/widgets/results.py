"""How every page shows its answer: a few numbers, figures with their downloads, tabs and the method."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any, Literal

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.io.output import safe_name, table_csv, zipped
from gmcore.io.writing import as_files, contents
from gmcore.plots.chart import Chart
from gmcore.plots.export import series_table
from gmcore.plots.style import short
from gmcore.signal.sets import Spread
from pages.shell.frame import as_text, current_page, refusals
from pages.widgets import figures, inputs

_DOCS = Path(__file__).parents[2] / "docs"
_FORMATS = {
    "CSV": ("csv", "gal"),
    "PEER AT2": ("at2", "g"),
    "K-NET": ("knet", "gal"),
    **{f"Bare column, {unit}": ("column", unit) for unit in ("gal", "g", "m/s2")},
}


def quantity(value: Any, unit: str = "", digits: int = 3) -> str:
    return f"{short(float(value), digits)} {unit}".strip()


def spread_card(label: str, spread: Spread, unit: str, remark: str = "") -> tuple[str, str, str]:
    """A set's median for `headline`, with its spread if it has one."""
    middle = f"16–84%: {quantity(spread.low)} to {quantity(spread.high)}" if len(spread.values) > 1 else ""
    return label, quantity(spread.median, unit), "\n".join(filter(None, [middle, remark]))


def headline(*numbers: tuple[str, str, str]) -> None:
    """The answer in a few numbers, each as (label, value, remark)."""
    card = '<div><dt>{}</dt><dd class="value">{}</dd><dd class="remark">{}</dd></div>'
    cards = "".join(card.format(*map(escape, number)) for number in numbers)
    st.html(f'<dl class="headline">{cards}</dl>')  # one element, which the browser redraws far sooner than metrics


def cautions(messages: Iterable[str]) -> None:
    if lines := [as_text(message) for message in dict.fromkeys(messages)]:
        st.warning("  \n".join(lines))


def download(label: str, name: str, data: Callable[[], bytes], kind: Any = "tertiary") -> None:
    """A download that is made only when it is clicked."""
    icon = ":material/download:"
    st.download_button(label, data, safe_name(name), key=f"get-{name}", on_click="ignore", type=kind, icon=icon)


def show(chart: Chart, name: str, caption: str = "", on_click: Callable[[float, float], None] | None = None) -> None:
    """A figure, its caption and the download of its numbers. `on_click` gets the x and y of a click."""
    figures.draw(chart, name, f"figure-{safe_name(name)}", on_click)
    _footer(name, caption, lambda: table_csv(series_table(chart.series)))


def show_table(table: pd.DataFrame, name: str, caption: str = "", height: int | Literal["auto"] = "auto") -> None:
    """A sortable table with its download. Numbers are shown to four figures and downloaded in full."""
    columns = {
        str(name): st.column_config.NumberColumn(format="%.7g" if "itude (" in str(name) else "%.4g")
        for name in table.select_dtypes("float")
    }
    st.dataframe(table, height=height, hide_index=True, column_config=columns, placeholder="–", alt=name)
    _footer(name, caption, lambda: table_csv(table))


def _footer(name: str, caption: str, data: Callable[[], bytes]) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="top", wrap=False):
        st.caption(caption)
        download("CSV", f"{name}.csv", data)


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
            download("Motions (CSV)", path.name, lambda: contents(records, path, format, unit), "secondary")
        download("Motions (zip)", f"{name}.zip", lambda: zipped(as_files(records, format, unit)), "secondary")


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
    """The sections Method, Source and Limits of the page's chapter in the manual."""
    chapter = (_DOCS / f"{current_page().doc}.md").read_text(encoding="utf-8")
    sections = re.findall(r"^## (?:Method|Source|Limits)\n.*?(?=^## |\Z)", chapter, re.MULTILINE | re.DOTALL)
    text = re.sub(r"\[([^\]]+)\]\([\w-]+\.md[^)]*\)", r"\1", "".join(sections))
    st.markdown(re.sub(r"^##", "###", text, flags=re.MULTILINE), width=900)
