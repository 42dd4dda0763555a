"""`gmcore run`: the numbers, the report and the motions of a scenario's file, or of a project's scenario and design."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from gmcore import project, scenario
from gmcore.cli import common
from gmcore.design import MotionSet
from gmcore.errors import InputError, located
from gmcore.io.output import save
from gmcore.io.sources import File, as_file
from gmcore.plots import reports
from gmcore.plots.reports.contents import intensity_text
from gmcore.project.cases import design as design_case
from gmcore.project.cases import scenario as scenario_case
from gmcore.project.files import is_project


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a scenario or a project, as the dashboard saves them")
    parser.add_argument(
        "--only",
        choices=("scenario", "design", "submission"),
        help="of a project's parts (default: those that it used)",
    )
    common.add_report(parser)
    common.add_motion_format(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the motions and tables to this zip", ".zip")
    parser.epilog = (
        "A scenario's summary, a design's checks and a submission's waves are printed as CSV. Where a project has "
        "several, an empty line parts them, and the files of all but the first have -design or -scenario added to "
        "their names. A submission comes first, and in place of the design. The "
        "exit status is 1 if a soil run, a match or a check fell short."
    )


def write_up(result: scenario.Run | MotionSet | scenario.Submission, options: Namespace) -> None:
    """Write the report and the zip that the flags ask for."""
    signed = {"project": options.project, "author": options.author, "language": options.lang}
    files = {options.report: reports.report(result, **signed).encode(errors="replace")} if options.report else {}
    if options.output:
        files[options.output] = reports.archive(result, options.format or "csv", options.column_unit, **signed)
    save(files, options.force)


def conclude_design(result: scenario.Run | MotionSet, options: Namespace) -> int:
    """Write up a set of design motions, print its checks, and give the exit status."""
    write_up(result, options)
    made = result.bedrock.designed if isinstance(result, scenario.Run) else result
    assert made
    common.print_table(made.checks)
    return common.conclude(result.cautions, options, int(not made.met))


def _run_scenario(case: scenario.Scenario, options: Namespace) -> int:
    with common.progress_bar("Running") as progress:
        result = scenario.run(case, progress)
    write_up(result, options)
    common.print_table(result.summary())
    fell_short = any(each.state != "converged" or (each.match and not each.match.converged) for each in result.outcomes)
    fell_short |= bool(result.bedrock.designed and not result.bedrock.designed.met)
    status = common.conclude(result.cautions, options, int(fell_short))
    common.report(f"JMA intensity: {intensity_text(result)}.")
    return status


def _run_design(saved: project.Project, options: Namespace) -> int:
    with common.progress_bar("Matching") as progress:
        result = saved.design(progress)
    return conclude_design(result, options)


def _run_submission(saved: project.Project, options: Namespace) -> int:
    with common.progress_bar("Running") as progress:
        result = saved.submission(progress)
    write_up(result, options)
    common.print_table(result.table())
    parts = result._members
    fell_short = any(
        (each.made and not each.made.met) or (each.run and len(each.run.usable) < len(each.run.outcomes))
        for each in parts
    )
    return common.conclude(result.cautions, options, int(fell_short))


def _for_a_later_part(options: Namespace, part: str) -> Namespace:
    paths = {name: getattr(options, name) for name in options.outputs}
    renamed = {name: path.with_stem(f"{path.stem}-{part}") for name, path in paths.items() if path}
    return Namespace(**vars(options) | renamed)


def _run_project(file: File, options: Namespace) -> int:
    saved = project.read(file)
    with located(file.name):
        if saved.version == 1:
            raise InputError("it is a project of format 1. Open it on the Project page, and save it again.")
        used = {"scenario": scenario_case.SOURCE.key, "design": design_case.MAKE.key}
        parts = [options.only] if options.only else [name for name, key in used.items() if key in saved.settings]
        if saved._rest.submission and not options.only:  # it is the job, of which the Design page made the sets
            parts = ["submission", *(name for name in parts if name != "design")]
        if not parts:
            raise InputError("it holds no scenario and no design: neither page was opened before it was saved.")
    for name in ("project", "author"):
        setattr(options, name, getattr(options, name) or str(saved.settings.get(name) or ""))
    flags = {name: _for_a_later_part(options, name) if k else options for k, name in enumerate(parts)}
    for each in flags.values():
        common.check_outputs(each)
    jobs: dict[str, Callable[[], int]] = {
        "scenario": lambda: _run_scenario(saved.scenario(), flags["scenario"]),
        "design": lambda: _run_design(saved, flags["design"]),
        "submission": lambda: _run_submission(saved, flags["submission"]),
    }
    statuses: list[int] = []
    for name in parts:
        if statuses:
            print()
        try:
            statuses.append(jobs[name]())
        except InputError as error:  # the other part still runs
            common.report(f"gmcore run: the project's {name}: {error}")
            statuses.append(2)
    return max(statuses)


def run(options: Namespace) -> int:
    common.check_outputs(options)
    file = as_file(options.file).loaded()
    with located(file.name):
        holds_a_project = is_project(file.read())
    if holds_a_project:
        return _run_project(file, options)
    if options.only not in (None, "scenario"):
        raise InputError(f"--only {options.only} needs a project, but this is a scenario's file.")
    return _run_scenario(scenario.read_scenario(file), options)
