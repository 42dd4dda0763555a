"""`gmcore run`: a scenario file's numbers, report and motions."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore import scenario
from gmcore.cli import common
from gmcore.io.output import save
from gmcore.plots import reports


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a scenario, as the Scenario page saves it")
    parser.add_argument("--report", type=Path, metavar="PATH", help="write the report to this HTML file")
    common.add_motion_format(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the motions and tables to this zip")
    parser.epilog = "The summary is printed as CSV. The exit status is 1 if a soil run or a match fell short."


def run(options: Namespace) -> int:
    common.check_outputs(options, options.report)
    with common.progress_bar("Running") as progress:
        result = scenario.run(scenario.read_scenario(options.file), progress)
    files = {options.report: reports.report(result).encode()} if options.report else {}
    if options.output:
        files[options.output] = reports.archive(result, options.format or "csv", options.column_unit)
    save(files, options.force)
    common.print_table(result.summary())
    fell_short = any(each.state != "converged" or (each.match and not each.match.converged) for each in result.outcomes)
    status = common.conclude(result.cautions, options, int(fell_short))
    common.report(f"JMA intensity: {reports.intensity_text(result)}.")
    return status
