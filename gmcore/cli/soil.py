"""What `gmcore amplify` and `gmcore deconvolve` share: many records through one profile."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from gmcore.cautions import joined, quietly
from gmcore.cli import common, ground, many
from gmcore.cli.laws import refuse_unused
from gmcore.errors import InputError
from gmcore.io.output import save, table_csv, zipped
from gmcore.io.writing import as_files
from gmcore.record import Record
from gmcore.signal import separate_surface_waves
from gmcore.site import Location, Response, with_darendeli, with_strength
from gmcore.site.lists import METHODS
from gmcore.site.methods import Shake
from gmcore.site.placement import unknown_ground
from gmcore.site.propagation import propagate

_PLACES = "surface, bedrock, within:DEPTH or outcrop:DEPTH, in m"
Outcome = tuple[Record | None, tuple[object, ...]]
_COLUMNS = ["Record", "Result", "Iterations", "Input PGA (gal)", "Output PGA (gal)", "Largest strain (%)", "Cautions"]


def add_arguments(parser: ArgumentParser, source: str, target: str) -> None:
    many.add_arguments(parser)
    ground.add_arguments(parser)
    parser.add_argument("--curves", type=Path, metavar="FILE", help="a table of the curves that the profile names")
    parser.add_argument("--from", dest="source", default=source, metavar="PLACE", help=f"{_PLACES} (default: {source})")
    parser.add_argument("--to", dest="target", default=target, metavar="PLACE", help=f"likewise (default: {target})")
    parser.add_argument("--method", choices=list(METHODS), default="goto", help="default: goto")
    parser.add_argument("--band", type=float, nargs=2, metavar=("LOW", "HIGH"), help="in Hz (default: by the method)")
    parser.add_argument("--strain-ratio", type=float, default=0.65, help="for the method shake (default: 0.65)")
    parser.add_argument("--iterations", type=int, default=30, help="at most (default: 30)")
    parser.add_argument(
        "--tolerance", type=float, help="of the iteration, as a fraction (default: 0.05, but 0.01 for shake)"
    )
    parser.add_argument(
        "--soil",
        choices=("profile", "paper", "darendeli", "strength"),
        default="profile",
        help="paper: the 1984 paper's hmax of 0.30; strength: from the profile's boring",
    )
    parser.add_argument("--ocr", type=float, default=1.0, help="for --soil darendeli (default: 1)")
    parser.add_argument(
        "--friction", type=float, default=33.0, help="likewise, of sand; 0 for no strength (default: 33)"
    )
    parser.add_argument("--remove-surface-waves", type=float, nargs=2, metavar=("FD", "TD"), help="in Hz and s")
    common.add_motion_format(parser)
    common.add_output(parser, "write the motions and the table to this zip", ".zip")
    parser.epilog = "A table of the runs is printed. Vertical records, and those of the wrong sensor, are passed over."


def _place(text: str) -> Location:
    kind, _, depth = {"surface": "within:0", "bedrock": "outcrop"}.get(text, text).partition(":")
    try:
        return Location(float(depth) if depth else None, {"within": True, "outcrop": False}[kind])
    except (KeyError, ValueError):
        raise InputError(f"{text!r} is no place. Give {_PLACES}.") from None


def _job(
    run: Callable[[Record], Response], source: Location, split: list[float] | None, records: list[Record]
) -> list[Outcome]:
    outcomes: list[Outcome] = []
    buried = source.within and source.depth != 0
    for record in records:
        if record.component == "UD" or record.within not in (None, buried):
            outcomes.append((None, (record.label, "passed over", None, record.peak, None, None, None)))
            continue
        record = record.cautioned(unknown_ground(record, source))
        try:
            response = quietly(run, separate_surface_waves(record, *split).body if split else record)
        except InputError as error:
            outcomes.append((None, (record.label, "failed", None, record.peak, None, None, str(error))))
            continue
        state = "converged" if response.converged else "not converged"
        for name, each in {"": response, **response.others}.items():
            numbers = len(each.iterations), record.peak, each.motion.peak, 100 * each.max_strain
            label = f"{record.label}, {name.lower()}" if name else record.label
            outcomes.append((each.motion, (label, state, *numbers, joined(each.cautions))))
    return outcomes


def run(options: Namespace) -> int:
    common.check_outputs(options)
    kind, source = METHODS[options.method], _place(options.source)
    settings = {"strain_ratio": options.strain_ratio} if kind is Shake else {}
    if options.tolerance is not None:
        settings["tolerance"] = options.tolerance
    method = kind(band=options.band, max_iterations=options.iterations, **settings)
    profile = ground.profile(options)
    assert profile
    if options.soil == "strength":
        profile = with_strength(profile)
    if options.soil == "paper":
        profile = profile.with_paper_soil()
    if options.soil == "darendeli":
        profile = with_darendeli(profile, options.water_table, ocr=options.ocr, friction=options.friction or None)
    else:
        refuse_unused(options, "can be used only with --soil darendeli", ocr=1.0, friction=33.0)
    one = partial(propagate, profile=profile, source=source, target=_place(options.target), method=method)
    batch = many.run(partial(_job, one, source, options.remove_surface_waves), options)
    outcomes = [outcome for _, each in batch.results for outcome in each]
    table = pd.DataFrame([row for _, row in outcomes], columns=_COLUMNS)
    motions = [motion for motion, _ in outcomes if motion]
    if options.output and motions:
        files = as_files(motions, options.format or "csv", options.column_unit)
        save({options.output: zipped({**files, "runs.csv": table_csv(table)})}, options.force)
    common.print_table(table)
    status = max(many.finish(batch), int(not motions or table["Result"].isin(["failed", "not converged"]).any()))
    return common.conclude([caution for motion in motions for caution in motion.cautions], options, status)
