"""One job over many recordings: in this process, on all cores or on a Dask cluster.

Files travel to the workers as bytes, so a cluster needs no shared disk. Only a few are under way at once,
so memory does not grow with their number.
"""

import multiprocessing
import os
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Generic, TypeVar

from tqdm import tqdm

from gmcore.errors import InputError, whole
from gmcore.io.choices import Choices
from gmcore.io.parsing import NO_CHOICES, parse
from gmcore.io.reading import Channel, uncorrected_twins
from gmcore.io.sources import File, Readable, walk
from gmcore.language import join, message, wording
from gmcore.record import Record
from gmcore.signal.sensors import Identity, group
from gmcore.threads import one_thread

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Pool:
    """Any `concurrent.futures.Executor`, and how many tasks it runs at once."""

    executor: Executor
    workers: int

    def map(self, function: Callable[[Item], Result], items: Iterable[Item], chunk: int = 1) -> Iterator[Result]:
        """Results in order, taking items only as fast as they are finished, `chunk` to a task."""
        pending: deque[Future[list[Result]]] = deque()
        remaining = iter(items)
        while part := list(islice(remaining, chunk)):
            pending.append(self.executor.submit(_each, function, part))
            if len(pending) > 2 * self.workers:
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()


@one_thread()
def _each(function: Callable[[Item], Result], items: list[Item]) -> list[Result]:
    return [function(item) for item in items]


@contextmanager
def open_pool(workers: int | None = None, scheduler: str | None = None) -> Iterator[Pool]:
    """The Dask cluster at `scheduler`, or else `workers` processes: by default one for each core."""
    if scheduler is not None:
        with _cluster(scheduler) as pool:
            yield pool
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = min(cores, 60) if workers is None else whole("The number of workers", workers, 1, 60)
    fresh_processes = multiprocessing.get_context("spawn")
    executor = ProcessPoolExecutor(count, fresh_processes) if count > 1 else ThreadPoolExecutor(1)
    try:
        yield Pool(executor, count)
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Pool]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A cluster needs Dask. Install it with `pip install "dask[distributed]"`.') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError("No Dask scheduler answers at {address}: {error}", address=address, error=error) from None
    with client:
        threads = sum(client.nthreads().values())
        if not threads:
            raise InputError("The Dask cluster at {address} has no workers.", address=address)
        yield Pool(client.get_executor(pure=False), threads)


@dataclass
class Batch(Generic[Result]):
    """The `results` of a job, each with its files' names, and the `faults` of the files that it left out.

    `warnings` say what was left unused or assumed in the files that it read.
    """

    results: list[tuple[list[str], Result]] = field(default_factory=list)
    faults: list[tuple[str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class _Survey:
    """What the first pass learns of a file, without its samples."""

    name: str
    chosen: bool
    identities: list[Identity]
    channels: list[Channel]
    fault: str | None
    warnings: tuple[str, ...]


def _survey(given: Choices, file: File) -> _Survey:
    outcome = parse(file, given)
    fault = wording(outcome.error) if outcome.error and not outcome.is_companion else None
    identities, channels = list(map(Identity.of, outcome.records)), list(map(Channel.of, outcome.records))
    return _Survey(file.name, file.chosen, identities, channels, fault, outcome.account.warnings)


@dataclass(frozen=True)
class _Place:
    """Where a record is: the number of its file, and its own number within that file."""

    file: int
    record: int


@dataclass(frozen=True)
class _Task:
    """The `files` that some `sensors` have their records in. Each sensor's places count from the first of these."""

    files: list[File]
    sensors: list[list[_Place]]


def _work(
    job: Callable[[list[Record]], Result], given: Choices, task: _Task
) -> list[tuple[list[str], Result | InputError]]:
    records = [parse(file, given).records for file in task.files]
    done: list[tuple[list[str], Result | InputError]] = []
    for places in task.sensors:
        names = [task.files[place.file].name for place in places]
        try:
            if any(place.record >= len(records[place.file]) for place in places):
                raise InputError("{names}: it changed while it was being read.", names=names[0])
            result = job([records[place.file][place.record] for place in places])
            done.append((names, result))
        except InputError as error:
            done.append((names, error))
    return done


def _tasks(files: Iterable[File], sensors: list[list[_Place]]) -> Iterator[_Task]:
    """Each task as soon as the last of its files has come by. A file on disk is read only then."""
    # Sensors that lie in the same files make one task, which goes by those files' numbers.
    sensors_in: dict[tuple[int, ...], list[list[_Place]]] = defaultdict(list)
    for places in sensors:
        numbers = tuple(sorted({place.file for place in places}))
        sensors_in[numbers].append([_Place(numbers.index(place.file), place.record) for place in places])
    ready_at = defaultdict(list)  # by a file's number, the tasks that it completes
    needed_until = {}  # by a file's number, the file that completes its last task
    for numbers in sorted(sensors_in, key=max):
        last = max(numbers)
        ready_at[last].append(numbers)
        for number in numbers:
            needed_until[number] = last
    held = {}
    for number, file in enumerate(files):
        if number in needed_until:
            held[number] = file
        used: set[int] = set()
        for numbers in ready_at.get(number, ()):
            yield _Task([held[each].loaded() for each in numbers], sensors_in[numbers])
            used.update(numbers)
        for each in used:
            if needed_until[each] == number:
                del held[each]


def for_each_sensor(
    job: Callable[[list[Record]], Result], sources: Sequence[Readable], pool: Pool, given: Choices = NO_CHOICES
) -> Batch[Result]:
    """Run `job` on the records of each sensor and earthquake, with a progress bar on a terminal.

    The sources are gone through twice: first to learn which files belong together, then for the job.
    """
    batch: Batch[Result] = Batch()
    found = pool.map(partial(_survey, given), map(File.loaded, walk(sources)), chunk=4)
    surveys = list(tqdm(found, message("Reading"), unit=message(" files"), disable=None, leave=False))
    twins = uncorrected_twins([survey.channels for survey in surveys])
    identities, places = [], []
    for number, survey in enumerate(surveys):
        if survey.chosen or number not in twins:
            identities += survey.identities
            places += [_Place(number, index) for index in range(len(survey.identities))]
            batch.warnings += [
                message("{name}: {warning}", name=survey.name, warning=warning) for warning in survey.warnings
            ]
        if survey.fault:
            batch.faults.append((survey.name, survey.fault))
    del surveys
    sensors = [[places[index] for index in members] for members in group(identities)]
    with tqdm(desc=message("Working"), total=len(sensors), unit=message(" sensors"), disable=None, leave=False) as bar:
        for done in pool.map(partial(_work, job, given), _tasks(walk(sources), sensors)):
            bar.update(len(done))
            for names, result in done:
                if isinstance(result, InputError):
                    batch.faults.append((names[0], wording(result)))
                else:
                    batch.results.append((names, result))
    if not batch.results and not batch.faults:
        raise InputError("No record was found in {listed}.", listed=join(", ", map(str, sources)))
    return batch
