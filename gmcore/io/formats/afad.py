"""Turkey's AFAD: ESM's layout, with slashes in its dates and a place's name for its LOCATION."""

import re

from gmcore.io.account import Ledger
from gmcore.io.formats import esm
from gmcore.record import Record

NAME = "AFAD"


def recognises(head: str) -> bool:
    return esm.recognises(head) and re.search(r"(?i)DATE_YYYYMMDD: *\d{4}/|: *AFAD", head) is not None


def parse(text: str, ledger: Ledger) -> list[Record]:
    header, end = esm.split(text)
    return [esm.record(header | {"LOCATION": ""}, text, end, ledger)]
