"""`gmcore simulate`: EMP-IB motions and their spectra."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore.cli import common
from gmcore.emp import PAPER, point_source, read_coefficients
from gmcore.emp.coefficients import PAPER_STEP
from gmcore.emp.tables import peak_table, spectrum_table
from gmcore.io.output import marked, save, table_csv
from gmcore.io.writing import contents
from gmcore.signal.sets import peak_spreads


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-M", "--magnitude", type=float, required=True, help="JMA magnitude")
    parser.add_argument("-d", "--distance", type=float, required=True, help="epicentral distance in km")
    parser.add_argument("-n", "--count", type=int, default=1, help="number of motions (default: 1)")
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same motions (default: 0)")
    parser.add_argument("--step", type=float, default=PAPER_STEP, help="frequency step in Hz (default: 0.06)")
    parser.add_argument("--spectra", type=Path, metavar="PATH", help="write the response spectra to this CSV file")
    parser.add_argument("--damping", type=float, default=0.05, help="of the spectra, as a fraction (default: 0.05)")
    parser.add_argument("--coefficients", type=Path, metavar="FILE", help="saved coefficients, in place of the paper's")
    common.add_motion_format(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the motions to this CSV file or zip")
    parser.epilog = "The motions' peaks are printed as CSV."


def run(options: Namespace) -> int:
    common.check_outputs(options, options.spectra)
    coefficients = read_coefficients(options.coefficients) if options.coefficients else PAPER
    spectrum = point_source(options.magnitude, options.distance, options.step, coefficients)
    motions = spectrum.simulate(options.count, options.seed)
    files = {}
    if options.output:
        files[options.output] = contents(motions, options.output, options.format, options.column_unit)
    if options.spectra:
        files[options.spectra] = table_csv(marked(spectrum_table(motions, options.damping), spectrum.cautions))
    save(files, options.force)
    common.print_table(marked(peak_table(peak_spreads(motions)), spectrum.cautions))
    return common.conclude(spectrum.cautions, options)
