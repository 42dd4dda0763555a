"""`gmcore ratios`: a site's amplification, its H/V, or the scatter over a whole network."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore.cli import common, many
from gmcore.errors import InputError, one_of
from gmcore.io.output import save, table_file
from gmcore.ratios import Known, Rules
from gmcore.ratios.amplification import PAPER, amplification, horizontal_over_vertical
from gmcore.ratios.networks import pair_table
from gmcore.ratios.recordings import recording
from gmcore.site import read_profile

_RULES = {
    "max_pga": "gal",
    "max_distance": "km",
    "min_snr": "signal over noise",
    "max_difference": "of the distances in case 2, as a fraction",
    "q": "Q at 1 Hz",
    "q_exponent": "of Q's growth with frequency",
    "vs": "km/s",
}


def add_arguments(parser: ArgumentParser) -> None:
    many.add_arguments(parser)
    parser.add_argument("--target", metavar="STATION", help="without it, every pair of the network is tabulated")
    parser.add_argument(
        "--reference", metavar="STATION", help="such as 'FKSH11 borehole'; without it, the target's H/V"
    )
    known = parser.add_mutually_exclusive_group()
    known.add_argument("--known", type=Path, metavar="FILE", help="the reference's amplification, as a table")
    known.add_argument(
        "--profile", type=Path, metavar="FILE", help="the reference's soil profile, to compute that from"
    )
    parser.add_argument("--case", type=int, choices=(1, 2), default=1, help="default: 1")
    parser.add_argument(
        "--magnitudes", type=float, nargs=2, default=PAPER.magnitudes, metavar=("FROM", "BELOW"), help="default: 4.5 6"
    )
    parser.add_argument(
        "--snr-band",
        type=float,
        nargs=2,
        default=PAPER.snr_band,
        metavar=("LOW", "HIGH"),
        help="in Hz (default: 0.2 5)",
    )
    for name, what in _RULES.items():
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            type=float,
            default=getattr(PAPER, name),
            help=f"{what} (default: %(default)g)",
        )
    common.add_written(parser, "--pairs", "write which earthquakes were used to this CSV file")
    common.add_output(parser, "write the table to this .csv, .xlsx or .json file instead of printing it")


def run(options: Namespace) -> int:
    common.check_outputs(options)
    if (not options.reference and (options.known or options.profile)) or (
        not options.target and (options.reference or options.pairs)
    ):
        raise InputError("--known and --profile need --reference; that and --pairs need --target.")
    rules = Rules(**{name: getattr(options, name) for name in (*_RULES, "case", "magnitudes", "snr_band")})
    batch = many.run(recording, options)
    every = [each for _, each in batch.results]
    batch.faults += [(names[0], each.fault) for names, each in batch.results if each.fault]
    status = many.finish(batch)
    if options.target is None:
        common.emit_table(pair_table(every, rules), options)
        return status
    stations = sorted({each.station for each in every})
    here, there = (
        [each for each in every if name and each.station == one_of("The station", name, stations)]
        for name in (options.target, options.reference)
    )
    known = Known.read(common.table(options.known, options)) if options.known else None
    if options.profile:
        known = Known.of_profile(read_profile(common.table(options.profile, options)), there[0].depth)
    result = amplification(here, there, rules, known) if there else horizontal_over_vertical(here, rules)
    common.emit_table(result.table(), options)
    save({options.pairs: table_file(result.pairs, options.pairs)} if options.pairs else {}, options.force)
    common.report(f"{len(result.curves)} of {len(result.pairs)} earthquakes were used.")
    return common.conclude(result.cautions, options, status)
