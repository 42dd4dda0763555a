"""`gmcore egf`: a synthesis from a small earthquake's records and, given the large one's, a fit."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

from gmcore import egf, io
from gmcore.cautions import verdict
from gmcore.cli import common
from gmcore.egf.fitting import LABELS, METHODS, MISFITS
from gmcore.egf.synthesis import SAG
from gmcore.errors import InputError
from gmcore.geo import Point
from gmcore.io.output import marked, save
from gmcore.io.writing import contents
from gmcore.record import Event, Record, Station
from gmcore.signal import correct_baseline, remove_drift


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("small", type=Path, nargs="+", metavar="SMALL", help="the small earthquake: 1 to 3 components")
    parser.add_argument("--observed", type=Path, nargs="+", metavar="FILE", help="the large earthquake, to fit to")
    parser.add_argument("--fault", type=Path, required=True, metavar="FILE", help="a table with one segment")
    parser.add_argument("--moment-ratio", type=float, required=True, help="M0/m0")
    parser.add_argument(
        "--source",
        type=float,
        nargs=4,
        required=True,
        metavar=("TAU", "KAPPA", "VS", "VR"),
        help="the source, or the fit's start",
    )
    parser.add_argument(
        "--hypocentre",
        type=float,
        nargs=3,
        metavar=("LAT", "LON", "DEPTH"),
        help="the small one's (default: its header's)",
    )
    parser.add_argument("--site", type=float, nargs=2, metavar=("LAT", "LON"), help="default: the header's")
    parser.add_argument("--stress-ratio", type=float, default=1.0, help="default: 1")
    parser.add_argument("--jitter", type=float, default=0.0, help="from 0 to 1 (default: 0)")
    parser.add_argument("--seed", type=int, default=0, help="of the jitter")
    parser.add_argument("--method", choices=METHODS, default=METHODS[0], help="default: staged")
    parser.add_argument("--misfit", choices=MISFITS, default=MISFITS[0], help="default: waveform")
    parser.add_argument("--free", nargs="*", choices=list(LABELS), default=list(LABELS), help="default: all four")
    parser.add_argument("--band", type=float, nargs=2, metavar=("LOW", "HIGH"), help="in Hz")
    parser.add_argument("--window", type=float, nargs=2, metavar=("BEGIN", "END"), help="in s of the observed records")
    parser.add_argument("--shift", action="store_true", help="fit a time shift too")
    parser.add_argument("--scale", action="store_true", help="fit a scale too")
    common.add_written(parser, "--animation", "write the fit's animation to this HTML file", ".html", ".htm")
    common.add_reading(parser)
    common.add_motion_format(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the synthesis to this file", *common.MOTIONS)


def _read(paths: list[Path], options: Namespace) -> list[Record]:
    """Without their means, which the sum would multiply by the moment ratio."""
    return [correct_baseline(record, "mean") for record in io.read(*paths, **asdict(common.choices(options)))]


def _setup(options: Namespace) -> egf.Setup:
    small, faults = _read(options.small, options), io.read_faults(common.table(options.fault, options))
    hypocentre = Point(*options.hypocentre) if options.hypocentre else (small[0].event or Event()).point
    site = Point(*options.site) if options.site else (small[0].station or Station("")).point
    if hypocentre is None or site is None:
        raise InputError(f"{small[0].label} does not say where it is from. Give --hypocentre and --site.")
    if len(faults) > 1:
        raise InputError(f"{options.fault} has {len(faults)} segments, but the synthesis takes one.")
    extras = {name: getattr(options, name) for name in ("stress_ratio", "jitter", "seed")}
    return egf.Setup(small, hypocentre, faults[0], site, options.moment_ratio, **extras)


def _animation(result: egf.Fit) -> bytes:
    from gmcore.plots.export import Stamp
    from gmcore.plots.lecture import standalone
    from gmcore.plots.summing import sum_and_fit

    judged = verdict(result.cautions)
    values = "; ".join(f"{label}: {getattr(result.source, name):.3g}" for name, label in LABELS.items())
    lines = (values, f"Verdict: {judged.level}.")
    return standalone(
        sum_and_fit(result), Stamp("Empirical Green's functions", lines, (*judged.not_valid, *judged.in_doubt))
    )


def run(options: Namespace) -> int:
    common.check_outputs(options)
    if not options.observed and (options.animation or not options.output):
        raise InputError("Without --observed there is no fit: give --output for the synthesis, and no --animation.")
    setup, source, files, result = _setup(options), egf.Source(*options.source), {}, None
    if options.observed:
        observed = _read(options.observed, options)
        same = ("method", "misfit", "free", "band", "window", "shift", "scale")
        result = egf.fit(setup, observed, source, **{name: getattr(options, name) for name in same})
    motions = [result.motion(k) for k in range(len(result.observed))] if result else egf.synthesize_all(setup, source)
    motions = [remove_drift(motion) for motion in motions]
    if options.output:
        files[options.output] = contents(motions, options.output, options.format, options.column_unit)
    if result and options.animation:
        files[options.animation] = _animation(result)
    save(files, options.force)
    if result:
        common.print_table(marked(result.table(), result.cautions))
        common.report(f"Misfit {result.misfit:.3g} after {len(result.steps) - 1} steps.")
        return common.conclude([*result.cautions, SAG], options, int(not result.converged))
    return common.conclude([*setup.cautions, SAG], options)
