"""DEEPSOIL's motion files: a line with the count and the time step, then the time and the acceleration."""

import re

from gmcore.errors import InputError
from gmcore.io import sense
from gmcore.io.account import Ledger, agree
from gmcore.io.formats.plain.times import time_step
from gmcore.io.text import NUMBER, promised, to_number, to_samples
from gmcore.language import message
from gmcore.record import Record

NAME = "DEEPSOIL"

_PAIR = rf"[ \t]*({NUMBER})[ \t]+{NUMBER}[ \t]*\n"
_START = re.compile(rf"[ \t]*(\d{{2,12}})[ \t]+({NUMBER})[ \t]*\n(?={_PAIR}{_PAIR})")


def recognises(head: str) -> bool:
    """The first line alone could be any two numbers, so the times below it must have its step."""
    found = _START.match(head)
    if found is None:
        return False
    dt, first, second = (float(value.lower().replace("d", "e")) for value in found.groups()[1:])
    return 0 < dt < 1 and agree(second - first, dt) and first < int(found[1])


def parse(text: str, ledger: Ledger) -> list[Record]:
    first_line, _, body = text.partition("\n")
    count, dt = (
        to_number(field, message("a value"), message("line {number}", number=1)) for field in first_line.split()
    )
    values = to_samples(body, 2)
    if values.size % 2:
        raise InputError("one of its rows has not both a time and an acceleration; the file may be cut short.")
    times, samples = values.reshape(-1, 2).T
    samples = promised(samples, count)
    if not agree(step := time_step(times[: samples.size], range(2, times.size + 2)), dt):
        raise InputError("it gives a step of {dt:g} s, but the times give {step:g} s.", dt=dt, step=step).at(
            message("line {number}", number=1)
        )
    ledger.require(False, True, message("DEEPSOIL itself takes g."))
    factor = ledger.gal_per(None)
    return [
        sense.sensible(
            Record(samples * factor, ledger.step(dt, message("line {number}", number=1))), factor, False, ledger
        )
    ]
