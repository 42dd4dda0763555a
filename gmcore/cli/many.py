"""What the subcommands for many records share: their sources, their workers, and the list of bad files."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from gmcore.batch import Batch, Result, for_each_sensor, open_pool
from gmcore.cli import common
from gmcore.io import annotate, read_events, read_stations
from gmcore.record import Event, Record, Station

_SMALL_JOB = 5_000_000  # bytes of plain files, for which starting workers takes longer than the work


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files, folders and archives")
    common.add_reading(parser)
    parser.add_argument(
        "--events", type=Path, metavar="FILE", help="a table of earthquakes, for files that lack theirs"
    )
    parser.add_argument("--stations", type=Path, metavar="FILE", help="a table of stations, likewise")
    common.add_strict(parser)
    add_workers(parser)


def add_workers(parser: ArgumentParser) -> None:
    parser.add_argument("--workers", type=int, metavar="N", help="number of processes (default: one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")


def _annotated(
    job: Callable[[list[Record]], Result], events: list[Event], stations: list[Station], records: list[Record]
) -> Result:
    return job(annotate(records, events, stations))


def run(job: Callable[[list[Record]], Result], options: Namespace) -> Batch[Result]:
    paths, workers = options.paths, options.workers
    if workers is None and all(map(Path.is_file, paths)) and sum(path.stat().st_size for path in paths) < _SMALL_JOB:
        workers = 1
    events = read_events(common.table(options.events, options)) if options.events else []
    stations = read_stations(common.table(options.stations, options)) if options.stations else []
    with open_pool(workers, options.scheduler) as pool:
        return for_each_sensor(partial(_annotated, job, events, stations), paths, pool, common.choices(options))


def finish(batch: Batch[Any]) -> int:
    """List what was left out, and give the exit status."""
    common.report(*(f"Warning: {warning}" for warning in batch.warnings))
    common.report(*(f"Left out: {fault}" for _, fault in batch.faults))
    return 1 if batch.faults else 0
