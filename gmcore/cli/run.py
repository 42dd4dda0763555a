"""`gmcore run`: a scenario file's numbers, report and motions."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore import scenario
from gmcore.cli import common
from gmcore.design import MotionSet
from gmcore.io.output import save
from gmcore.plots import reports
from gmcore.plots.reports.contents import intensity_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a scenario, as the Scenario page saves it")
    common.add_report(parser)
    common.add_motion_format(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the motions and tables to this zip", ".zip")
    parser.epilog = "The summary is printed as CSV. The exit status is 1 if a soil run or a match fell short."


def write_up(result: scenario.Run | MotionSet, options: Namespace) -> None:
    """Write the report and the zip that the flags ask for."""
    signed = {"project": options.project, "author": options.author, "language": options.lang}
    files = {options.report: reports.report(result, **signed).encode(errors="replace")} if options.report else {}
    if options.output:
        files[options.output] = reports.archive(result, options.format or "csv", options.column_unit, **signed)
    save(files, options.force)


def run(options: Namespace) -> int:
    common.check_outputs(options)
    with common.progress_bar("Running") as progress:
        result = scenario.run(scenario.read_scenario(options.file), progress)
    write_up(result, options)
    common.print_table(result.summary())
    fell_short = any(each.state != "converged" or (each.match and not each.match.converged) for each in result.outcomes)
    fell_short |= bool(result.bedrock.designed and not result.bedrock.designed.met)
    status = common.conclude(result.cautions, options, int(fell_short))
    common.report(f"JMA intensity: {intensity_text(result)}.")
    return status
