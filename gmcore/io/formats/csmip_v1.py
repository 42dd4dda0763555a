"""CSMIP's Volume 1: uncorrected channels in g, under the same text as Volume 2's."""

import re

from gmcore.errors import NotARecordError, number
from gmcore.io.account import Ledger
from gmcore.io.formats import csmip
from gmcore.io.formats.channels import UNCORRECTED
from gmcore.io.text import NUMBER, to_number
from gmcore.language import message
from gmcore.record import Record

NAME = "CSMIP V1"

_CHANNEL = re.compile(r"^(?=uncorrected accelerogram)", re.IGNORECASE | re.MULTILINE)
_DATA = re.compile(
    rf"^ *(\d{{1,12}}) accel\w* (?:points|pts) at +({NUMBER}) +(?:pts|points|samples)/sec\.?,? +in +(?:units of +)?"
    r"([\w/]+).*\n",
    re.IGNORECASE | re.MULTILINE,
)


def recognises(head: str) -> bool:
    return _CHANNEL.match(head) is not None


def parse(text: str, ledger: Ledger) -> list[Record]:
    return csmip.channels(_CHANNEL.split(text)[1:], _channel, ledger)


def _channel(block: str, line: int, ledger: Ledger) -> Record:
    data = _DATA.search(block)
    if data is None and csmip.OPENING.search(block):
        return csmip.channel(block, line, ledger, usual_width=9, **UNCORRECTED)
    if data is None:
        raise NotARecordError(
            "it is CSMIP's uncorrected Volume 1, but has no line that opens evenly spaced samples. Those digitised "
            "from film are unevenly spaced. Use the V2 file."
        )
    acc = csmip.samples_after(data, line, 9) * ledger.gal_per(data[3])
    rate = number("The sampling rate", to_number(data[2], message("The sampling rate")), above=0)
    return csmip.record_under(block[: min(data.start(), 4000)], acc, 1 / rate, **UNCORRECTED)
