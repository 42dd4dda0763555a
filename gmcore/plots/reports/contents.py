"""What the report and the zip of each kind of result hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import Any

import pandas as pd

from gmcore.cautions import NOTE, level_of, note, text_of, verdict
from gmcore.design.checks import match_checks
from gmcore.design.criteria import checks_table
from gmcore.design.matched_sets import MATCHING
from gmcore.design.results import MotionSet, design_facts
from gmcore.design.targets import Target
from gmcore.errors import InputError
from gmcore.ground.liquefaction.assessment import liquefaction_table
from gmcore.io.faults import COLUMNS as FAULT_COLUMNS
from gmcore.io.faults import fault_rows
from gmcore.language import join, message
from gmcore.plots.reports import soil
from gmcore.record import Record
from gmcore.scenario import Run, Submission
from gmcore.scenario.definition import UNNAMED
from gmcore.scenario.files import scenario_bytes
from gmcore.scenario.submission import Part
from gmcore.signal import jma_class, jma_reported
from gmcore.site import opensees_script
from gmcore.tables import table_of, with_columns

_SUMMED_UP = ("summary", "spectra", "motions", "laws", "liquefaction_curve")  # a submission has its own of these
_LONG_FACT = 80  # characters


@dataclass(frozen=True)
class Written:
    """A report's `template`, its `title`, its `cautions`, and the `values` that the template shows."""

    template: str
    title: str
    cautions: tuple[str, ...]
    values: dict[str, Any]


@dataclass(frozen=True)
class Packed:
    """A zip's `tables` and its `motions` by their names and places, and any further `files`."""

    tables: dict[str, pd.DataFrame]
    motions: dict[str, list[Record]]
    files: dict[str, bytes]


@singledispatch
def written(result: object) -> Written:
    raise InputError("A report is of a scenario's run, of a set of design motions, or of a submission.")


@singledispatch
def packed(result: object) -> Packed:
    raise InputError("A report is of a scenario's run, of a set of design motions, or of a submission.")


def _of_a_set(each: Part, cautions: tuple[str, ...], is_alone: bool) -> dict[str, Any]:
    """What a report says of one set of waves."""
    run, made = each.run, each.made
    values: dict[str, Any] = {"name": each.name, "run": run, "made": made, "liquefaction": None, "inputs": []}
    if run is None:
        assert made
        facts = {message("Motions"): made.description, **design_facts(made)}
        given = [_records_table([each for motion in made.originals for each in motion])] if made.factors else []
        return values | {"checks": made.checks, "facts": facts, "methods": made.methods, "inputs": given}
    bedrock = run.bedrock
    return values | {
        "is_not_valid": bool(verdict(run.cautions).not_valid),
        "summary": _summary(run),
        "intensity": intensity_text(run),
        "checks": made.checks if made else _match_checks(run),
        "facts": _facts(run),
        "inputs": [_records_table(bedrock.records), soil.as_typed(fault_rows(bedrock.faults), FAULT_COLUMNS)],
        "liquefaction": run.liquefaction and soil.liquefaction(run.liquefaction, cautions),
        "motions": _numbered(run),
        "methods": [*_methods(run), *(_scatter(run) if is_alone else ())],
    }


def _of_waves(title: str, cautions: tuple[str, ...], parts: Sequence[Part], **more: Any) -> Written:
    """The one report of any waves."""
    sets, runs = [_of_a_set(each, cautions, not more) for each in parts], [each.run for each in parts if each.run]
    first_with: dict[tuple[str, str], str] = {}
    for each, its in zip(parts, sets, strict=True):
        its["objections"] = [
            one for one in each.cautions if level_of(one) != NOTE and not any(text_of(one) in said for said in cautions)
        ]
        for name, text in its["facts"].items():  # the cases of one source have most of theirs in common
            if len(text) > _LONG_FACT and (first := first_with.setdefault((name, text), each.name)) != each.name:
                its["facts"][name] = message("As for {name}", name=first)
    profile = runs[0].scenario.profile if runs else None
    liquefying = [each for each in sets if each["liquefaction"]]
    through = [(response, run.liquefaction) for run in runs if (response := run.example.response)]
    strained = max(through, key=lambda each: each[0].max_strain, default=None)
    values = {
        "every": parts,
        "sets": sets,
        "waves": None,
        "profile": profile,
        "layers": soil.layers(profile) if profile else [],
        "boring": profile and soil.boring(profile),
        "worst": max(liquefying, key=lambda each: each["run"].liquefaction.pl, default=None),
        "opinions": strained and soil.second_opinion(*strained),
        "methods": list(dict.fromkeys(text for each in sets for text in each["methods"])),
        "references": list(dict.fromkeys(text for run in runs for text in run.bedrock.references)),
    }
    return Written("waves.html", title, cautions, values | more)


@written.register
def _set_written(made: MotionSet) -> Written:
    title = message("Design motions")
    return _of_waves(title, made.cautions, [Part(title, None, made)])


@written.register
def _submission_written(made: Submission) -> Written:
    remarks = [message("PGV is of what lies above 0.1 Hz. The duration is at the highest level that a wave has.")]
    if made.foundation and any(each.run for each in made._members):
        remarks.append(
            message("The foundation's motion is that within the soil, {depth:g} m down.", depth=made.foundation)
        )
    if made.profile and made.method._has_pore_pressure:
        remarks.append(message("Each peak and spectrum is the larger with and without pore pressure."))
    return _of_waves(message("Waves for design"), made.cautions, made._members, waves=made.table(), remarks=remarks)


@packed.register
def _submission_packed(made: Submission) -> Packed:
    """Each set's own tables and motions stand under its number, which the table of sets explains."""
    numbers = range(1, len(made.sets) + 1)
    tables = {"waves": made.table(), "spectra": made.spectra()}
    tables |= {"sets": table_of({message("Number"): numbers, message("Set"): list(made.sets)})}
    tables |= {"layers": made.profile.table()} if made.profile else {}
    motions: dict[str, list[Record]] = {}
    files: dict[str, bytes] = {}
    for number, each in zip(numbers, made._members, strict=True):
        own = packed(each.run or each.made)
        tables |= {f"set{number}_{name}": table for name, table in own.tables.items() if name not in _SUMMED_UP}
        responses = [
            (wave.label, wave.outcome.response) for wave in each.waves if wave.outcome and wave.outcome.response
        ]
        if responses:
            by_wave = [with_columns(run.table(), {message("Wave"): label}) for label, run in responses]
            tables[f"set{number}_depths"] = pd.concat(by_wave, ignore_index=True)
        motions |= {f"set{number}/{place}": records for place, records in own.motions.items()}
        files |= {f"set{number}/{name}": data for name, data in own.files.items()}
    return Packed(tables, motions, files)


@packed.register
def _set_packed(made: MotionSet) -> Packed:
    tables = {"checks": made.checks, "spectra": made.spectra(), "motions": made.measures()}
    return Packed(tables, {made.target.place if made.target else message("scaled"): made.records}, {})


@written.register
def _run_written(run: Run) -> Written:
    title = UNNAMED if run.scenario.name == UNNAMED else run.scenario.name
    return _of_waves(title, run.cautions, [Part.of_a_run(title, run)])


def intensity_text(run: Run) -> str:
    """The run's JMA intensity, its class, and how it was found."""
    if run.intensity is None:
        return message("no answer")
    return message(
        "{jma_reported:.1f}, class {jma_class}, {intensity_method}",
        jma_reported=jma_reported(run.intensity),
        jma_class=jma_class(run.intensity),
        intensity_method=run.intensity_method,
    )


def _summary(run: Run) -> pd.DataFrame:
    table, scatter = (
        run.summary().dropna(axis=1, how="all"),
        message("real shaking") if run.has_band else run.scatter.lower(),
    )
    return table_of(
        {
            message("{name}, {scatter}", name=name, scatter=scatter) if name in ("16%", "84%") else name: table[name]
            for name in table.columns
        }
    )


def _facts(run: Run) -> dict[str, str]:
    profile, design = run.scenario.profile, run.scenario.design
    facts = {
        message("Source"): run.bedrock.description,
        message("Site"): profile.summary if profile else message("Bedrock outcrop"),
    }
    facts |= {message("Profile's file"): profile.file if profile else "", **run.bedrock.facts}
    if design:
        parts = [message("{name}, from {file}", name=design.name, file=design.file) if design.file else design.name]
        if design.match:
            parts.append(message("motions matched from {low:g} to {high:g} s", low=design.span[0], high=design.span[1]))
        facts[message("Design")] = join("; ", parts)
    return facts


def _records_table(records: Sequence[Record]) -> pd.DataFrame:
    rows = [(each.label, each.name, each.dt, each.duration, each.peak, join("; ", each.history)) for each in records]
    return table_of(
        rows,
        columns=[
            message("Record"),
            message("File"),
            message("Step (s)"),
            message("Length (s)"),
            "PGA (gal)",
            message("What was done to it"),
        ],
    )


def _methods(run: Run) -> Iterator[str]:
    scenario = run.scenario
    yield from run.bedrock.methods
    if scenario.profile:
        yield from soil.methods(scenario.profile, scenario.method)
    if scenario.design and not scenario.design.periods:
        yield message(
            "The code's spectrum is {definition}",
            definition=Target.building(scenario.design.level, scenario.design.zone).definition,
        )
    if scenario.design and scenario.design.match:
        yield MATCHING
    yield message(
        "Spectra are pseudo-acceleration at {damping:g}% damping. PGV is of what lies above 0.1 Hz.",
        damping=100 * scenario.damping,
    )


def _scatter(run: Run) -> Iterator[str]:
    """What the summary's range is."""
    scenario, at_site = run.scenario, run.bedrock.at_site
    if run.has_band and at_site:
        scatter = (
            message("the law's total scatter") if at_site.scatter == "total" else message("the national maps' scatter")
        )
        yield (
            message(
                "The median and the 16 to 84% range are those of real shaking, by {scatter}. On the bedrock they are "
                "the law's. At the surface, motions of each level went through the soil. The column Law is the same "
                "law at the site's Vs30, as a check.",
                scatter=scatter,
            )
        )
        return
    yield message(
        "The 16 and 84% values are the scatter of {scatter}, and no range of real shaking.", scatter=run.scatter.lower()
    )
    if run.law:
        softness = (
            "" if scenario.softness is None else message(", with Sn = {softness:.2f}", softness=scenario.softness)
        )
        yield message(
            "The law is that of Goto et al. for this ground, magnitude and distance{softness}.", softness=softness
        )
        yield from run.bedrock.of_the_law


def _numbered(run: Run) -> pd.DataFrame:
    """The table of motions. Simulated ones differ only in their number."""
    table = run.motions()
    return with_columns(table, {message("Motion"): range(1, len(table) + 1)}) if run.bedrock.simulated else table


def _match_checks(run: Run) -> pd.DataFrame:
    matched = [(f"No. {k}", each.match) for k, each in enumerate(run.outcomes, 1) if each.match]
    return checks_table(check for name, match in matched for check in match_checks(name, match))


@packed.register
def _run_packed(run: Run) -> Packed:
    tables = {"summary": run.summary(), "spectra": run.spectra(), "motions": run.motions()}
    if run.bedrock.at_site:
        tables["laws"] = run.laws()
    bedrock = [each.bedrock for each in run.outcomes]
    if liquefaction := run.liquefaction:
        tables["liquefaction"] = liquefaction.table()
        tables |= {
            "liquefaction_curve": liquefaction.curve,
            "dcy_and_beta": liquefaction.building.table(),
            "pl": liquefaction_table([liquefaction]).drop(columns="Verdict"),
        }
    if designed := run.bedrock.designed:
        tables |= {"checks": designed.checks, "matched_spectra": designed.spectra()}
        bedrock = designed.records
    if run.scenario.profile:  # a bedrock motion may be sound although what the soil made of it is not
        reasons = verdict(run.cautions).not_valid[:1]
        of_the_run = [
            note("invalid-scenario", "The scenario of this motion is not valid: {reason}", reason=text_of(each))
            for each in reasons
        ]
        bedrock = [each.cautioned(of_the_run) for each in bedrock]
    motions = {"bedrock": bedrock}
    for each in run.outcomes:
        for level, response in each.responses.items():
            motions.setdefault(level.lower(), []).append(response.motion)
            for name, other in response.others.items():
                motions.setdefault(f"{level} {name}".lower().replace(" ", "_"), []).append(other.motion)
    files = {"scenario.toml": scenario_bytes(run.scenario)}
    if (first := run.example.response) and first.method._has_pore_pressure:
        files["opensees_column.py"] = opensees_script(first.profile, first.record).encode()
    return Packed(tables, motions, files)
