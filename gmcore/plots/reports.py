"""A scenario's report, as one HTML file that opens offline and prints, and the zip of its motions and tables."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from numbers import Real
from typing import Any

import pandas as pd
from plotly.offline import get_plotlyjs

from gmcore import __version__
from gmcore.cautions import Verdict, is_example, note, text_of, verdict
from gmcore.io.faults import COLUMNS as FAULT_COLUMNS
from gmcore.io.faults import fault_rows
from gmcore.io.output import marked, table_csv, zipped
from gmcore.io.tables.columns import Column
from gmcore.io.writing import as_files
from gmcore.plots import scenario as figures
from gmcore.plots import site
from gmcore.plots.chart import Chart
from gmcore.plots.style import short
from gmcore.scenario import FaultEarthquake, GreenEarthquake, LawEarthquake, Run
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
.number {{text-align: right; font-variant-numeric: tabular-nums}}
tr, figure, .short {{break-inside: avoid}} figure {{margin: 0}}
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
        return f'<td class="number">{short(float(value), 4)}</td>'
    return f"<td>{escape(str(value))}</td>"


def _table(table: pd.DataFrame) -> str:
    numeric = table.select_dtypes("number").columns
    head = "".join(
        f"<th{' class=number' if name in numeric else ''}>{escape(str(name))}</th>" for name in table.columns
    )
    body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in table.itertuples(index=False))
    kind = "short" if len(table) < 15 else "long"
    return f'<table class="{kind}"><thead><tr>{head}</tr></thead>{body}</table>'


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
    """The run's JMA intensity, its class, and how it was found."""
    if run.intensity is None:
        return "no answer"
    return f"{jma_reported(run.intensity):.1f}, class {jma_class(run.intensity)}, {run.intensity_method}"


def _verdict(judged: Verdict) -> str:
    """What stands before the numbers: why they are not valid or in doubt, and whether they are an example's."""
    examples = [text_of(caution) for caution in judged.notes if is_example(caution)]
    boxes = {"not-valid": judged.not_valid, "in-doubt": judged.in_doubt, "example": examples}
    html = ""
    for kind, lines in boxes.items():
        if lines:
            html += f'<div class="verdict {kind}">{"".join(f"<p>{escape(line)}</p>" for line in lines)}</div>'
    return html or "<p>None of gmcore's checks objects to this answer.</p>"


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
    if isinstance(source, LawEarthquake):
        quake = source.quake
        facts["Earthquake"] = (
            f"{quake.name}, {quake.depth:g} km deep; mechanism {quake.mechanism or 'unknown'}; "
            f"plate {quake.plate or 'not named'}"
        )
        if source.site:
            facts["Position"] = f"{source.site.lat:g}°N, {source.site.lon:g}°E"
            tables.append(_typed_table(fault_rows(source.faults), FAULT_COLUMNS))
    if isinstance(source, FaultEarthquake):
        facts["Rupture"] = (
            f"{source.moment:.3g} N·m, at {source.rupture_speed:g} km/s; waves at {source.wave_speed:g} km/s"
        )
    if design := scenario.design:
        facts["Design"] = design.name
        if design.match:
            facts["Design"] += f"; motions matched from {design.span[0]:g} to {design.span[1]:g} s"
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
    if isinstance(source := scenario.source, LawEarthquake):
        yield (
            "The motions have the shape in time and frequency of EMP-IB, with amplitudes fitted to the law's spectrum "
            "and a time axis fitted to the duration's law. They are the outcrop's of the half-space, for the geometric "
            "mean of two horizontals. Their drift is removed."
        )
    elif run.bedrock.simulated:
        yield "The simulated motions are those of an outcrop with Vs of 600 to 700 m/s. Their drift is removed."
    else:
        yield "The motions are taken as those of the bedrock outcrop."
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
    if run.has_band and isinstance(source, LawEarthquake):
        scatter = "the law's total scatter" if source.scatter == "total" else "the national maps' scatter"
        yield (
            f"The median and the 16 to 84% range are those of real shaking, by {scatter}. On the bedrock they are the "
            "law's. At the surface, motions of each level went through the soil. The column Law is the same law at the "
            "site's Vs30, as a check."
        )
        return
    yield f"The 16 and 84% values are the scatter of {run.scatter.lower()}, and no range of real shaking."
    if run.law:
        softness = "" if scenario.softness is None else f", with Sn = {scenario.softness:.2f}"
        yield f"The law is that of Goto et al. for this ground, magnitude and distance{softness}."
        if isinstance(scenario.source, FaultEarthquake):
            yield "It is in JMA magnitude, for which Mw stands in, and its distance is from the rupture's start."


def _numbered(run: Run) -> pd.DataFrame:
    """The table of motions. Simulated ones differ only in their number."""
    table = run.motions()
    return table.assign(Motion=table["Motion"].str.replace(r".*, seed \d+, no\. ", "", regex=True))


def _items(lines: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return f"<ul>{items}</ul>" if items else ""


def report(run: Run) -> str:
    """Write up a scenario: its verdict, answer, inputs, methods and sources.

    Args:
        run: A scenario's answer, from `gm.scenario.run`.

    Returns:
        One page of HTML, which needs no network and prints to A4.
    """
    first, design = run.example, run.scenario.design
    judged = verdict(run.cautions)
    summary = run.summary().dropna(axis=1, how="all")
    scatter = "real shaking" if run.has_band else run.scatter.lower()
    summary = summary.rename(columns={share: f"{share}, {scatter}" for share in ("16%", "84%")})
    numbers = _table(summary) + f"<p>JMA intensity of the motions at the site: {intensity_text(run)}.</p>"
    if judged.not_valid:
        numbers = f'<div class="greyed">{numbers}</div>'
    sections = {
        f"Verdict: {judged.level}": _verdict(judged),
        "Answer": numbers + _figure(figures.answer(run), "answer"),
        "Notes": _items(text_of(caution) for caution in judged.notes if not is_example(caution)),
        "Other laws": isinstance(run.scenario.source, LawEarthquake) and _table(run.laws()),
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
    """Everything that a run gave, for other programs.

    Args:
        run: A scenario's answer.
        format: That of the motions: "csv", "at2", "knet" or "column".
        unit: That of a bare column: "gal", "g" or "m/s2".

    Returns:
        A zip of VERDICT.txt, the scenario's file, its tables, and its motions on the bedrock and at the surface.
    """
    judged = verdict(run.cautions)
    files = {"VERDICT.txt": f"{judged}\n".encode(errors="replace"), "scenario.toml": scenario_bytes(run.scenario)}
    for name, table in (("summary", run.summary()), ("spectra", run.spectra()), ("motions", run.motions())):
        files[f"{name}.csv"] = table_csv(marked(table, run.cautions))
    if isinstance(run.scenario.source, LawEarthquake):
        files["laws.csv"] = table_csv(run.laws())

    # A bedrock motion may be sound although what the soil made of it is not.
    of_the_run = [note(f"The scenario of this motion is not valid: {text_of(each)}") for each in judged.not_valid[:1]]
    bedrock = [each.bedrock.cautioned(of_the_run if run.scenario.profile else ()) for each in run.outcomes]
    surface = [each.response.motion for each in run.outcomes if each.response]
    for folder, motions in (("bedrock", bedrock), ("surface", surface)):
        if motions:
            files |= {f"{folder}/{name}": data for name, data in as_files(motions, format, unit).items()}
    return zipped(files)
