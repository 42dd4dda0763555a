"""The `gmcore` command. Each subcommand is a module with `add_arguments` and `run`, loaded only when called."""

import argparse
import os
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from io import TextIOWrapper
from threading import current_thread, main_thread

import gmcore

_INTERRUPTED = 130
_COMMANDS = {
    "app": "open the dashboard",
    "hazard": "find how likely the shaking is at a site or a table of them, and from which earthquakes",
    "predict": "give the median and the range of real shaking, by one of today's laws",
    "simulate": "simulate motions from a magnitude and a distance, by EMP-IB or one of today's laws",
    "recipe": "simulate waves from a fault with asperities, after the recipe",
    "design": "match or scale motions to a design spectrum, check them, and write their report",
    "measure": "measure the records in files, folders and archives, into one table",
    "explain": "say how files are read: their format, unit and step, and what is not used",
    "residuals": "tabulate what sensors recorded, over what a law expects",
    "map": "map the shaking around an epicentre or faults",
    "liquefaction": "assess borings for liquefaction: FL and PL",
    "amplify": "send bedrock motions up through a soil profile",
    "deconvolve": "take surface or borehole records down to the bedrock outcrop",
    "compare": "send one motion up through a profile by every method, or through random profiles",
    "calibrate": "fit a profile to borehole records, and take other records to the other sensor",
    "egf": "sum a small earthquake's record over a fault, and fit the source",
    "axes": "tabulate the principal axes of many sensors",
    "ratios": "find a site's amplification from spectral ratios",
    "run": "run a saved scenario, or a project's scenario and design, and write the report",
    "validate": "compare the papers' numbers with those computed now",
    "derive-damping": "derive the table behind AMRS-B's other dampings again",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 if all went well, 1 if part of the work failed, 2 if the input was refused,
    and 3 if --strict is given and a result is not valid.
    """
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt:
        return _INTERRUPTED


@contextmanager
def _leaving_at_once() -> Iterator[None]:
    """Within it, Ctrl-C ends the process. A library that is being loaded would turn it into an error of its own."""
    if current_thread() is not main_thread() or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: os._exit(_INTERRUPTED))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _run(arguments: list[str]) -> int:
    if isinstance(sys.stdout, TextIOWrapper):  # a redirected one has the locale's encoding, which lacks many letters
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    parser = argparse.ArgumentParser("gmcore", description="How the ground will shake.")
    parser.add_argument("--version", action="version", version=f"gmcore {gmcore.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    parsers = {
        name: commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
        )
        for name, summary in _COMMANDS.items()
    }
    name = parser.parse_args(arguments[:1]).command
    with _leaving_at_once():
        command = import_module(f"gmcore.cli.{name.replace('-', '_')}")
    command.add_arguments(parsers[name])
    options, rest = parsers[name].parse_known_args(arguments[1:])
    if rest and name != "app":
        parsers[name].error(f"unrecognized arguments: {' '.join(rest)}")
    options.rest = rest
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: print(f"Warning: {message}", file=sys.stderr)
            warnings.simplefilter("ignore", gmcore.RangeWarning)  # the verdict tells these
            status = int(command.run(options))
        sys.stdout.flush()
    except gmcore.InputError as error:
        print(f"gmcore {name}: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        if not isinstance(error, BrokenPipeError):  # which only means that a reader, such as `head`, has seen enough
            what = str(error.filename or "The output")[:80]
            print(f"gmcore {name}: {what}: {error.strerror or error}.", file=sys.stderr)
        if error.filename:
            return 2
        with suppress(OSError):  # Python flushes once more as it leaves
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return status
