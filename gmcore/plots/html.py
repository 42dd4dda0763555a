"""The parts of a report: tables, figures and lists as HTML, and the page around them, which prints to A4."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from numbers import Real
from typing import Any

import pandas as pd
from plotly.offline import get_plotlyjs

from gmcore.cautions import Verdict, is_example, text_of
from gmcore.io.tables.columns import Column
from gmcore.language import current, translate
from gmcore.language.markup import column_heading, translated_html
from gmcore.plots.chart import Chart
from gmcore.plots.style import short

_WIDTH = 880
_STYLE = f"""
body {{font: 14px/1.5 system-ui, sans-serif; color: #1d232b; background: white; width: {_WIDTH}px; margin: 2em auto}}
h1 {{margin-bottom: 0; overflow-wrap: anywhere}}
h2 {{border-bottom: 1px solid #bbb; margin-top: 1.4em; break-after: avoid}}
table {{border-collapse: collapse; margin: .8em 0}}
th, td {{border-bottom: 1px solid #ddd; padding: 3px 10px; text-align: left; vertical-align: top}}
.number {{text-align: right; font-variant-numeric: tabular-nums}}
tr, figure, .short {{break-inside: avoid}} figure {{margin: 0}}
td {{overflow-wrap: break-word; max-width: 680px}}
.heading {{margin: .2em 0}} .heading b {{display: inline-block; width: 6em}}
.wide {{font-size: 12px}} .wide th, .wide td {{padding: 3px 6px}}
.verdict {{border-left: 6px solid; padding: .5em 1em; margin: .8em 0; print-color-adjust: exact; break-inside: avoid}}
.verdict p {{margin: .3em 0}}
.not-valid {{border-color: #b3261e; background: #fdeceb; color: #8c1d18; font-weight: 600}}
.in-doubt {{border-color: #c79a00; background: #fdf6df}}
.example {{border-color: #1b6fb5; background: #e8f1fa}}
.greyed {{color: #6b727c}}
@page {{size: A4; margin: 15mm}}
@media print {{body {{margin: 0; zoom: .76}} .modebar {{display: none}}}}
"""


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return f"<td>{'yes' if value else 'no'}</td>"
    if value is None or value != value:
        return "<td></td>"
    if isinstance(value, Real):
        return f'<td class="number">{value if isinstance(value, int) else short(float(value), 4)}</td>'
    return f"<td>{escape(str(value))}</td>"


def table(rows: pd.DataFrame) -> str:
    numeric = rows.select_dtypes("number").columns
    head = "".join(
        f"<th{' class=number' if name in numeric else ''}>{escape(column_heading(str(name)))}</th>"
        for name in rows.columns
    )
    body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in rows.itertuples(index=False))
    kind = "short" if len(rows) < 15 else "long"
    return f'<table class="{kind}"><thead><tr>{head}</tr></thead>{body}</table>'


def typed_table(rows: list[list[Any]], columns: Sequence[Column]) -> str:
    """Inputs as they were given, without the columns that are empty."""
    cells = [[f"{cell:g}" if isinstance(cell, Real) else cell for cell in row] for row in rows]
    return (
        table(pd.DataFrame(cells, columns=[column.header for column in columns]).dropna(axis=1, how="all"))
        if rows
        else ""
    )


def figure(chart: Chart, name: str) -> str:
    options = {"full_html": False, "include_plotlyjs": False, "config": {"staticPlot": True}}
    return f"<figure>{chart.figure().to_html(default_width=f'{_WIDTH}px', div_id=name, **options)}</figure>"


def verdict_boxes(judged: Verdict) -> str:
    """What stands before the numbers: why they are not valid or in doubt, and whether they are an example's."""
    examples = [text_of(caution) for caution in judged.notes if is_example(caution)]
    boxes = {"not-valid": judged.not_valid, "in-doubt": judged.in_doubt, "example": examples}
    html = ""
    for kind, lines in boxes.items():
        if lines:
            html += f'<div class="verdict {kind}">{"".join(f"<p>{escape(line)}</p>" for line in lines)}</div>'
    return html or "<p>None of gmcore's checks objects to this answer.</p>"


def items(lines: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return f"<ul>{items}</ul>" if items else ""


def facts(rows: Mapping[str, str]) -> str:
    """Names beside their values. Those without a value are left out."""
    cells = "".join(f"<tr><th>{escape(name)}</th><td>{escape(text)}</td></tr>" for name, text in rows.items() if text)
    return f'<table class="short">{cells}</table>'


def page(title: str, heading: Mapping[str, str], sections: Mapping[str, object]) -> str:
    """The whole file.

    Sections without content are left out. The title and the heading's values are never translated.
    """
    body = "".join(f"<h2>{escape(name)}</h2>{content}" for name, content in sections.items() if content)
    lines = "".join(f'<p class="heading"><b>{translate(name)}</b>{escape(text)}</p>' for name, text in heading.items())
    return (
        f'<!doctype html><html lang="{current.get()}"><head><meta charset="utf-8"><title>{escape(title)}</title>'
        f'<link rel="icon" href="data:,"><style>{_STYLE}</style><script>{get_plotlyjs()}</script></head>'
        f"<body><h1>{escape(title)}</h1>{lines}{translated_html(body)}</body></html>"
    )
