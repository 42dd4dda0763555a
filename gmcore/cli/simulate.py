"""`gmcore simulate`: simulated motions and their spectra."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore.cli import common, laws
from gmcore.emp import PAPER, Spectrum, from_law, point_source, read_coefficients
from gmcore.emp.coefficients import PAPER_STEP
from gmcore.emp.tables import peak_table, spectrum_table
from gmcore.io.output import marked, save, table_file
from gmcore.io.writing import contents
from gmcore.signal.sets import peak_spreads


def add_arguments(parser: ArgumentParser) -> None:
    size = parser.add_mutually_exclusive_group(required=True)
    size.add_argument("-M", "--magnitude", type=float, help="JMA magnitude, for the 1984 paper's EMP-IB")
    size.add_argument("--mw", type=float, help="moment magnitude, for motions that follow one of today's laws")
    parser.add_argument(
        "-d", "--distance", type=float, required=True, help="in km: epicentral with -M, and to the fault with --mw"
    )
    parser.add_argument("--vs30", type=float, default=600.0, help="with --mw, in m/s (default: 600)")
    parser.add_argument(
        "--deviations", type=float, default=0.0, help="with --mw, above the median: 1 for the 84%% level"
    )
    laws.add_arguments(parser)
    parser.add_argument("-n", "--count", type=int, default=1, help="number of motions (default: 1)")
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same motions (default: 0)")
    parser.add_argument("--step", type=float, default=PAPER_STEP, help="frequency step in Hz (default: 0.06)")
    common.add_written(parser, "--spectra", "write the response spectra to this CSV file")
    parser.add_argument("--damping", type=float, default=0.05, help="of the spectra, as a fraction (default: 0.05)")
    parser.add_argument("--coefficients", type=Path, metavar="FILE", help="saved coefficients, in place of the paper's")
    common.add_motion_format(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the motions to this CSV file or zip", *common.MOTIONS)
    parser.epilog = "The motions' peaks are printed as CSV."


def _spectrum(options: Namespace) -> Spectrum:
    if options.mw is None:
        laws.refuse_without_mw(options, vs30=600.0, deviations=0.0)
        coefficients = read_coefficients(options.coefficients) if options.coefficients else PAPER
        return point_source(options.magnitude, options.distance, options.step, coefficients)
    laws.refuse_unused(options, "can be used only with -M", step=PAPER_STEP, coefficients=None)
    return from_law(
        laws.earthquake(options),
        options.distance,
        options.vs30,
        options.law,
        options.deviations,
        options.scatter,
        z1400=options.z1400,
    )


def run(options: Namespace) -> int:
    common.check_outputs(options)
    spectrum = _spectrum(options)
    motions = spectrum.simulate(options.count, options.seed)
    files = {}
    if options.output:
        files[options.output] = contents(motions, options.output, options.format, options.column_unit)
    if options.spectra:
        files[options.spectra] = table_file(
            marked(spectrum_table(motions, options.damping), spectrum.cautions), options.spectra
        )
    save(files, options.force)
    common.print_table(marked(peak_table(peak_spreads(motions)), spectrum.cautions))
    return common.conclude(spectrum.cautions, options)
