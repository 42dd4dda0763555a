"""`gmcore explain`: the account of how each file is read."""

import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from gmcore import attenuation, ground, io, site
from gmcore.cli import common
from gmcore.errors import InputError, InputWarning
from gmcore.io.sources import File

_TABLES: dict[str, Callable[[File], object]] = {
    "borings": ground.read_borings,
    "profile": site.read_profile,
    "faults": attenuation.read_traces,
    "segments": io.read_faults,
    "earthquakes": io.read_events,
    "stations": io.read_stations,
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files, folders and archives")
    kinds = ["records", *_TABLES]
    parser.add_argument("--as", dest="kind", choices=kinds, default="records", help="what they hold (default: records)")
    common.add_reading(parser)


def run(options: Namespace) -> int:
    given, status = common.choices(options), 0
    for path in options.paths:
        with io.accounts() as found, warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)  # the accounts hold them
            try:
                if options.kind == "records":
                    io.read(path, **asdict(given))
                else:
                    _TABLES[options.kind](common.table(path, options))
            except InputError as refusal:
                common.report(
                    f"Refused as {options.kind}: {refusal}", "If it holds something else, say what with --as."
                )
                status = 1
        for account in found:
            print(account, end="\n\n")
    return status
