"""Flags and output that the subcommands share."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from tqdm import tqdm

from gmcore.cautions import verdict
from gmcore.errors import InputError
from gmcore.io.choices import LAYOUTS, Choices
from gmcore.io.output import TABLE_FORMATS, check_free, check_suffix, save, table_csv, table_file, table_json
from gmcore.io.sources import File, renamed
from gmcore.io.writing import FORMATS
from gmcore.progress import Progress

if TYPE_CHECKING:
    import pandas as pd


NOT_VALID_STATUS = 3
MOTIONS = (*(suffix.lower() for suffix in FORMATS.values()), ".zip")


def add_reading(parser: ArgumentParser) -> None:
    """The flags that say how to read records, and which column of a table is which."""
    flags = parser.add_argument_group("how to read records that do not say it themselves")
    flags.add_argument("--unit", help="gal, g or m/s2, for files that do not state their unit")
    flags.add_argument("--dt", type=float, help="time step in s, for files that do not state it")
    flags.add_argument("--layout", choices=LAYOUTS, help="a channel in each column, one series, or times and values")
    flags.add_argument("--first-line", type=int, metavar="N", help="the line on which the samples begin")
    flags.add_argument("--last-line", type=int, metavar="N", help="the line on which they end")
    flags.add_argument("--field-width", type=int, metavar="N", help="the characters in each number, if they may touch")
    flags.add_argument("--use-columns", type=int, nargs="+", metavar="N", help="the columns that hold acceleration")
    add_rename(parser)


def choices(options: Namespace) -> Choices:
    """What the flags of `add_reading` say of records."""
    layout = options.layout, options.first_line, options.last_line, options.field_width
    return Choices(options.unit, options.dt, *layout, tuple(options.use_columns) if options.use_columns else None)


def add_rename(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--rename",
        action="append",
        default=[],
        metavar="OLD=NEW",
        help='which column of a table is which, by its header or number: "Speed=Vs (m/s)". May be repeated',
    )


def table(path: Path, options: Namespace) -> File:
    """A table's file, with the names that --rename gives its columns."""
    headers: dict[str | int, str] = {}
    for pair in options.rename:
        old, sign, new = pair.rpartition("=")
        if not (old and sign and new):
            raise InputError(f'--rename has {pair!r}. Write it as OLD=NEW, such as "Speed=Vs (m/s)".')
        headers[int(old) if old.isdecimal() else old] = new
    return renamed(path, headers)


def add_written(parser: ArgumentParser, flags: str, what: str, *suffixes: str, required: bool = False) -> None:
    """A flag that names an output. `suffixes` are those of the formats that it is written in; by default, a table's."""
    flag = parser.add_argument(*flags.split(), type=Path, metavar="PATH", required=required, help=what)
    parser.set_defaults(outputs={**(parser.get_default("outputs") or {}), flag.dest: suffixes or tuple(TABLE_FORMATS)})


def add_output(parser: ArgumentParser, what: str, *suffixes: str, required: bool = False) -> None:
    add_written(parser, "-o --output", what, *suffixes, required=required)
    parser.add_argument("--force", action="store_true", help="replace files that exist")


def add_motion_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=list(FORMATS), help="the motions' format (default: by suffix, or csv)")
    parser.add_argument(
        "--column-unit", default="gal", metavar="UNIT", help="unit of a bare column, miniSEED or SAC (default: gal)"
    )


def add_report(parser: ArgumentParser) -> None:
    add_written(parser, "--report", "write the report to this HTML file", ".html", ".htm")
    parser.add_argument("--project", default="", help="for the report")
    parser.add_argument("--author", default="", help="for the report")
    parser.add_argument("--lang", choices=("en", "ja"), default="en", help="of the report (default: en)")


def check_outputs(options: Namespace) -> None:
    """Refuse before the work is done, rather than after."""
    named = {name: path for name in options.outputs if (path := getattr(options, name))}
    for name, path in named.items():
        check_free(path, options.force)
        check_suffix(path, *options.outputs[name])
    if len({path.resolve() for path in named.values()}) < len(named):
        raise InputError("Two outputs have the same path. Give each its own.")
    if options.output and getattr(options, "format", None) not in (None, "column"):
        check_suffix(options.output, FORMATS[options.format].lower(), ".zip")


def print_table(table: "pd.DataFrame") -> None:
    sys.stdout.write(table_csv(table).decode("utf-8-sig"))


def emit_table(table: "pd.DataFrame", options: Namespace, as_json: bool = False) -> None:
    """Write a table to --output, or to standard output."""
    if not options.output:
        sys.stdout.write((table_json if as_json else table_csv)(table).decode("utf-8-sig"))
        return
    if as_json:
        check_suffix(options.output, ".json")
    save({options.output: table_json(table) if as_json else table_file(table, options.output)}, options.force)


@contextmanager
def progress_bar(what: str) -> Iterator[Progress]:
    """A bar on a terminal, and nothing elsewhere."""
    with tqdm(desc=what, total=1, bar_format="{l_bar}{bar}| {elapsed}", disable=None, leave=False) as bar:
        yield lambda share: bar.update(share - bar.n)


def report(*messages: object) -> None:
    """Tell the user, apart from the results on standard output."""
    for message in messages:
        print(message, file=sys.stderr)


def add_strict(parser: ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help="exit with status 3 if a result is not valid")


def conclude(cautions: Iterable[str], options: Namespace, status: int = 0) -> int:
    """Give the verdict on standard error, and return the exit status: `status`, unless --strict objects."""
    judged = verdict(cautions)
    if judged.not_valid or judged.in_doubt or judged.notes:
        report(judged)
    return NOT_VALID_STATUS if options.strict and judged.not_valid else status
