"""A scenario's report, as one HTML file that opens offline and prints, and the zip of its motions and tables."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from numbers import Real
from typing import Any

import pandas as pd
from plotly.offline import get_plotlyjs

from gmcore import __version__
from gmcore.io.faults import COLUMNS as FAULT_COLUMNS
from gmcore.io.faults import fault_rows
from gmcore.io.output import table_csv, zipped
from gmcore.io.tables import Column
from gmcore.io.writing import as_files
from gmcore.plots import scenario as figures
from gmcore.plots import site
from gmcore.plots.chart import Chart
from gmcore.plots.style import short
from gmcore.scenario import FaultEarthquake, GreenEarthquake, Run
from gmcore.scenario.files import scenario_bytes
from gmcore.signal import jma_class, jma_reported
from gmcore.site.files import COLUMNS, CURVE_COLUMNS, profile_rows

_WIDTH = 880
_STYLE = f"""
body {{font: 14px/1.5 system-ui, sans-serif; color: #1d232b; background: white; width: {_WIDTH}px; margin: 2em auto}}
h1 {{margin-bottom: 0; overflow-wrap: anywhere}}
h2 {{border-bottom: 1px solid #bbb; margin-top: 1.4em; break-after: avoid}}
table {{border-collapse: collapse; margin: .8em 0}}
th, td {{border-bottom: 1px solid #ddd; padding: 3px 10px; text-align: left; vertical-align: top}}
td.number {{text-align: right; font-variant-numeric: tabular-nums}}
tr, figure, .short {{break-inside: avoid}} figure {{margin: 0}}
.wide {{font-size: 12px}} .wide th, .wide td {{padding: 3px 6px}}
.warnings {{border-left: 4px solid #c79a00; padding: .3em 2em}}
@page {{size: A4; margin: 15mm}}
@media print {{body {{margin: 0; zoom: .76}} .modebar {{display: none}}}}
"""


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return f"<td>{'yes' if value else 'no'}</td>"
    if value is None or value != value:
        return "<td></td>"
    if isinstance(value, Real):
        return f'<td class="number">{short(float(value), 4)}</td>'
    return f"<td>{escape(str(value))}</td>"


def _table(table: pd.DataFrame) -> str:
    head = "".join(f"<th>{escape(str(name))}</th>" for name in table.columns)
    body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in table.itertuples(index=False))
    return f'<table class="{"short" * (len(table) < 15)}"><thead><tr>{head}</tr></thead>{body}</table>'


def _typed_table(rows: list[list[Any]], columns: Sequence[Column]) -> str:
    """Inputs as they were given, without the columns that are empty."""
    cells = [[f"{cell:g}" if isinstance(cell, Real) else cell for cell in row] for row in rows]
    return (
        _table(pd.DataFrame(cells, columns=[column.header for column in columns]).dropna(axis=1, how="all"))
        if rows
        else ""
    )


def _figure(chart: Chart, name: str) -> str:
    options = {"full_html": False, "include_plotlyjs": False, "config": {"staticPlot": True}}
    return f"<figure>{chart.figure().to_html(default_width=f'{_WIDTH}px', div_id=name, **options)}</figure>"


def intensity_text(run: Run) -> str:
    if run.intensity is None:
        return "no answer"
    how = "estimated from PGV" if run.estimated else "from three components"
    return f"{jma_reported(run.intensity):.1f}, class {jma_class(run.intensity)}, {how}"


def _inputs(run: Run) -> str:
    scenario, source, profile = run.scenario, run.scenario.source, run.scenario.profile
    facts = {"Source": run.bedrock.description, "Site": profile.summary if profile else "Bedrock outcrop"}
    tables = []
    if isinstance(source, FaultEarthquake | GreenEarthquake):
        facts["Position"] = f"{source.site.lat:g}°N, {source.site.lon:g}°E"
        tables.append(
            _typed_table(
                fault_rows(source.faults if isinstance(source, FaultEarthquake) else [source.fault]), FAULT_COLUMNS
            )
        )
    if isinstance(source, FaultEarthquake):
        facts["Rupture"] = (
            f"{source.moment:.3g} N·m, at {source.rupture_speed:g} km/s; waves at {source.wave_speed:g} km/s"
        )
    if design := scenario.design:
        facts["Design"] = (
            design.name + f"; motions matched from {design.span[0]:g} to {design.span[1]:g} s" * design.match
        )
    if profile:
        layers, curves = profile_rows(profile, in_full=True)
        tables += [
            _typed_table(layers, COLUMNS),
            _typed_table(curves, CURVE_COLUMNS),
            _figure(site.column_figure({"": profile}), "column"),
        ]
    return _table(pd.DataFrame(facts.items(), columns=["", ""])) + "".join(tables)


def _methods(run: Run) -> Iterator[str]:
    scenario, method = run.scenario, run.scenario.method
    yield "Bedrock motions are those of an outcrop with Vs of 600 to 700 m/s."
    if scenario.profile:
        band = f" The band is {method.band[0]:g} to {method.band[1]:g} Hz." if method.band else ""
        yield (
            f"Vertical shear waves go through horizontal layers by the method {method.name}, with "
            f"G* = G({method.modulus}), until no strain changes by {100 * method.tolerance:g}%, in at most "
            f"{method.max_iterations} passes.{band}"
        )
    if scenario.design and scenario.design.match:
        yield (
            "A match scales the Fourier amplitudes and keeps the phases. It must be nowhere below 0.85 of the target, "
            "within 2% on average, and have an rms error of at most 0.05."
        )
    yield f"Spectra are pseudo-acceleration at {100 * scenario.damping:g}% damping. PGV is of what lies above 0.1 Hz."
    yield "The 16 and 84% values are this set's. They leave out the models' own scatter, which is larger."
    if run.law:
        softness = "" if scenario.softness is None else f", with Sn = {scenario.softness:.2f}"
        yield f"The law is that of Goto et al. for this ground, magnitude and distance{softness}."
        if isinstance(scenario.source, FaultEarthquake):
            yield "It is in JMA magnitude, for which Mw stands in, and its distance is from the rupture's start."
    if run.estimated:
        yield "Intensity is estimated by Fujimoto and Midorikawa's relation (2005)."


def _numbered(run: Run) -> pd.DataFrame:
    """The table of motions. Simulated ones differ only in their number."""
    table = run.motions()
    return table.assign(Motion=table["Motion"].str.replace(r".*, seed \d+, no\. ", "", regex=True))


def _items(lines: Iterable[str], kind: str = "") -> str:
    return f'<ul class="{kind}">{"".join(f"<li>{escape(line)}</li>" for line in lines)}</ul>'


def report(run: Run) -> str:
    """The run as a page of HTML with its answer, warnings, inputs, methods and sources. It needs no network."""
    first, design = run.example, run.scenario.design
    answer = (
        _table(run.summary().dropna(axis=1, how="all"))
        + f"<p>JMA intensity at the site: {intensity_text(run)}.</p>"
        + _figure(figures.answer(run), "answer")
    )
    sections = {
        "Answer": answer,
        "Warnings": _items(run.cautions, "warnings") if run.cautions else "<p>None.</p>",
        "Inputs": _inputs(run),
        "One motion against depth": first.response and _figure(site.depth_figure({"": first.response}), "depth"),
        "One motion's match": first.match and design and _figure(figures.match_figure(first.match, design), "match"),
        "Every motion": f'<div class="wide">{_table(_numbered(run))}</div>',
        "Methods": _items(_methods(run)),
        "Sources": _items(run.bedrock.references),
    }
    name = escape(run.scenario.name)
    body = "".join(f"<h2>{title}</h2>{content}" for title, content in sections.items() if content)
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{name}</title>'
        f'<link rel="icon" href="data:,"><style>{_STYLE}</style><script>{get_plotlyjs()}</script></head>'
        f"<body><h1>{name}</h1><p>A scenario check by gmcore {__version__}</p>{body}</body></html>"
    )


def archive(run: Run, format: str = "csv", unit: str = "gal") -> bytes:
    """A zip of the scenario's file, its tables, and its motions in `format`: "csv", "at2", "knet" or "column"."""
    tables = {"summary": run.summary(), "spectra": run.spectra(), "motions": run.motions()}
    files = {"scenario.toml": scenario_bytes(run.scenario)} | {
        f"{name}.csv": table_csv(table) for name, table in tables.items()
    }
    sets = {
        "bedrock": [each.bedrock for each in run.outcomes],
        "surface": [each.response.motion for each in run.outcomes if each.response],
    }
    for folder, motions in sets.items():
        files |= {f"{folder}/{name}": data for name, data in as_files(motions, format, unit).items() if motions}
    return zipped(files)
