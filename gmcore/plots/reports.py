"""The report of a scenario or of design motions, as one HTML file that opens offline, and the zip of the motions."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime

import pandas as pd

from gmcore import __version__
from gmcore.cautions import is_example, note, text_of, verdict
from gmcore.design.checks import match_checks
from gmcore.design.criteria import COLUMNS as CHECK_COLUMNS
from gmcore.design.matched_sets import MATCHING
from gmcore.design.results import MotionSet
from gmcore.design.targets import Target
from gmcore.ground.assessment import liquefaction_table
from gmcore.io.faults import COLUMNS as FAULT_COLUMNS
from gmcore.io.faults import fault_rows
from gmcore.io.output import marked, table_csv, zipped
from gmcore.io.writing import as_files
from gmcore.language import speaking, translate
from gmcore.place import OUTCROP, place_of
from gmcore.plots import html, report_parts, site
from gmcore.plots import scenario as figures
from gmcore.record import Record
from gmcore.scenario import FaultEarthquake, GreenEarthquake, LawEarthquake, Recorded, Run
from gmcore.scenario.files import scenario_bytes
from gmcore.signal import jma_class, jma_reported


def intensity_text(run: Run) -> str:
    """The run's JMA intensity, its class, and how it was found."""
    if run.intensity is None:
        return "no answer"
    return f"{jma_reported(run.intensity):.1f}, class {jma_class(run.intensity)}, {run.intensity_method}"


def _inputs(run: Run) -> str:
    scenario, source, profile = run.scenario, run.scenario.source, run.scenario.profile
    facts = {"Source": run.bedrock.description, "Site": profile.summary if profile else "Bedrock outcrop"}
    facts["Profile's file"] = profile.file if profile else ""
    tables = []
    if run.bedrock.designed:
        facts |= report_parts.design_facts(run.bedrock.designed)
    if isinstance(source, Recorded | GreenEarthquake):
        tables.append(report_parts.records_table(source.records if isinstance(source, Recorded) else source.small))
    if isinstance(source, FaultEarthquake | GreenEarthquake):
        facts["Position"] = f"{source.site.lat:g}°N, {source.site.lon:g}°E"
        tables.append(
            html.typed_table(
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
            tables.append(html.typed_table(fault_rows(source.faults), FAULT_COLUMNS))
    if isinstance(source, FaultEarthquake):
        facts["Rupture"] = (
            f"{source.moment:.3g} N·m, at {source.rupture_speed:g} km/s; waves at {source.wave_speed:g} km/s"
        )
    if design := scenario.design:
        facts["Design"] = f"{design.name}, from {design.file}" if design.file else design.name
        if design.match:
            facts["Design"] += f"; motions matched from {design.span[0]:g} to {design.span[1]:g} s"
    if profile:
        tables += [report_parts.layers(profile), html.figure(site.column_figure({"": profile}), "column")]
    return html.facts(facts) + "".join(tables)


def _methods(run: Run) -> Iterator[str]:
    scenario, method = run.scenario, run.scenario.method
    if isinstance(source := scenario.source, LawEarthquake):
        yield (
            "The motions have the shape in time and frequency of EMP-IB, with amplitudes fitted to the law's spectrum "
            "and a time axis fitted to the duration's law. They are the outcrop's of the half-space, for the geometric "
            "mean of two horizontals. Their drift is removed."
        )
        yield report_parts.EMP
    elif run.bedrock.simulated:
        yield report_parts.EMP
        if place_of(run.bedrock.motions[0]) == OUTCROP:
            yield "The simulated motions are those of an outcrop with Vs of 600 to 700 m/s. Their drift is removed."
    elif run.bedrock.designed:
        yield from run.bedrock.designed.methods
    else:
        yield "The motions are taken as those of the bedrock outcrop."
    if scenario.profile:
        yield from report_parts.soil_methods(scenario.profile, method)
    if scenario.design and not scenario.design.periods:
        yield f"The code's spectrum is {Target.building(scenario.design.level, scenario.design.zone).definition}"
    if scenario.design and scenario.design.match:
        yield MATCHING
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


def _checks(run: Run) -> str:
    if run.bedrock.designed:
        return report_parts.checks_table(run.bedrock.designed.checks)
    matched = [(f"No. {k}", each.match) for k, each in enumerate(run.outcomes, 1) if each.match]
    rows = [check for name, match in matched for check in match_checks(name, match)]
    return report_parts.checks_table(pd.DataFrame(rows, columns=list(CHECK_COLUMNS))) if rows else ""


def _run_sections(run: Run) -> dict[str, object]:
    first, scenario, designed = run.example, run.scenario, run.bedrock.designed
    summary = run.summary().dropna(axis=1, how="all")
    scatter = "real shaking" if run.has_band else run.scatter.lower()
    summary = summary.rename(columns={share: f"{share}, {scatter}" for share in ("16%", "84%")})
    numbers = html.table(summary) + f"<p>JMA intensity of the motions at the site: {intensity_text(run)}.</p>"
    if verdict(run.cautions).not_valid:
        numbers = f'<div class="greyed">{numbers}</div>'
    match = first.match and scenario.design and figures.match_figure(first.match, scenario.design)
    return {
        "Answer": numbers + html.figure(figures.answer(run), "answer"),
        "Notes": _notes(run.cautions),
        "Checks": _checks(run),
        "Other laws": run.bedrock.at_site and html.table(run.laws()),
        "Inputs": _inputs(run),
        "The boring": scenario.profile and report_parts.boring(scenario.profile),
        "Liquefaction": run.liquefaction and report_parts.liquefaction(run.liquefaction),
        "A second opinion": first.response and report_parts.second_opinion(first.response, run.liquefaction),
        "The motions on the bedrock": designed and report_parts.design_motions(designed),
        "One motion against depth": first.response and html.figure(site.depth_figure({"": first.response}), "depth"),
        "One motion's match": match and html.figure(match, "match"),
        "Every motion": f'<div class="wide">{html.table(_numbered(run))}</div>',
        "Methods": html.items(_methods(run)),
        "References": html.items(run.bedrock.references),
    }


def _set_sections(made: MotionSet) -> dict[str, object]:
    return {
        "Notes": _notes(made.cautions),
        "Checks": report_parts.checks_table(made.checks),
        "Inputs": html.facts({"Motions": made.description, **report_parts.design_facts(made)}),
        "The motions": report_parts.design_motions(made),
        "Methods": html.items(made.methods),
    }


def _notes(cautions: Iterable[str]) -> str:
    return html.items(text_of(caution) for caution in verdict(cautions).notes if not is_example(caution))


def _users_names(run: Run | MotionSet) -> Iterator[str]:
    if isinstance(run, Run) and run.scenario.profile and run.scenario.profile.boring:
        yield run.scenario.profile.boring.name
    records = [each.bedrock for each in run.outcomes] if isinstance(run, Run) else run.records
    yield from (record.station.code for record in records if record.station)


def report(
    run: Run | MotionSet, *, project: str = "", author: str = "", day: date | None = None, language: str = "en"
) -> str:
    """Write up a scenario or a set of design motions: the verdict, answer, checks, inputs, methods and sources.

    Args:
        run: A scenario's answer, from `gm.scenario.run`, or a set from `gm.design`.
        project: What it is for.
        author: Who answers for it.
        day: Its date. By default, today.
        language: "en" for English, or "ja" for Japanese.

    Returns:
        One page of HTML, which needs no network and prints to A4.
    """
    judged, dated = verdict(run.cautions), day or datetime.now().astimezone().date()
    heading = {
        "Project": project or "–",
        "Author": author or "–",
        "Date": str(dated),
        "Program": f"gmcore {__version__}",
    }
    with speaking(language, _users_names(run)):
        title = run.scenario.name if isinstance(run, Run) else "Design motions"
        title = translate(title) if title in ("Scenario", "Design motions") else title  # or it is the user's
        sections = _run_sections(run) if isinstance(run, Run) else _set_sections(run)
        return html.page(title, heading, {f"Verdict: {judged.level}": html.verdict_boxes(judged), **sections})


def _run_contents(run: Run) -> tuple[dict[str, pd.DataFrame], dict[str, list[Record]]]:
    """A run's tables, and its motions by their place."""
    tables = {"summary": run.summary(), "spectra": run.spectra(), "motions": run.motions()}
    if run.bedrock.at_site:
        tables["laws"] = run.laws()
    bedrock = [each.bedrock for each in run.outcomes]
    if liquefaction := run.liquefaction:
        tables["liquefaction"] = liquefaction.table()
        tables |= {
            "liquefaction_curve": liquefaction.curve,
            "pl": liquefaction_table([liquefaction]).drop(columns=["Verdict", "Cautions"]),
        }
    if designed := run.bedrock.designed:
        tables |= {"checks": designed.checks, "matched_spectra": designed.spectra()}
        bedrock = designed.records
    if run.scenario.profile:  # a bedrock motion may be sound although what the soil made of it is not
        reasons = verdict(run.cautions).not_valid[:1]
        of_the_run = [note(f"The scenario of this motion is not valid: {text_of(each)}") for each in reasons]
        bedrock = [each.cautioned(of_the_run) for each in bedrock]
    return tables, {"bedrock": bedrock, "surface": [each.response.motion for each in run.outcomes if each.response]}


def archive(
    run: Run | MotionSet,
    format: str = "csv",
    unit: str = "gal",
    *,
    project: str = "",
    author: str = "",
    day: date | None = None,
    language: str = "en",
) -> bytes:
    """Everything that a scenario or a set of design motions gave, for other programs.

    Args:
        run: A scenario's answer, or a set from `gm.design`.
        format: That of the motions: "csv", "at2", "knet" or "column".
        unit: That of a bare column: "gal", "g" or "m/s2".
        project: For the report.
        author: Likewise.
        day: Likewise.
        language: Likewise. The other files are in English, so that programs can read them.

    Returns:
        A zip of VERDICT.txt, the report, a scenario's file, the tables, and the motions. Each motion's file is named
        with its place, its component and its time step.
    """
    files = {
        "VERDICT.txt": f"{verdict(run.cautions)}\n".encode(errors="replace"),
        "report.html": report(run, project=project, author=author, day=day, language=language).encode(errors="replace"),
    }
    if isinstance(run, Run):
        files["scenario.toml"] = scenario_bytes(run.scenario)
        tables, places = _run_contents(run)
    else:
        tables = {"checks": run.checks, "spectra": run.spectra(), "motions": run.measures()}
        places = {run.target.place if run.target else "scaled": run.records}
    files |= {f"{name}.csv": table_csv(marked(table, run.cautions)) for name, table in tables.items()}
    for place, motions in places.items():
        if motions:
            files |= {f"{place}/{name}": data for name, data in as_files(motions, format, unit, place).items()}
    return zipped(files)
