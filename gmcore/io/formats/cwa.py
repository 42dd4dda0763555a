"""Taiwan's Central Weather Administration: `#Key: value` lines, then the time and three channels."""

import re
from datetime import datetime, timedelta, timezone

import numpy as np

from gmcore.errors import InputError, number
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction
from gmcore.io.formats.plain.times import time_step
from gmcore.io.text import optional_number, to_number, to_samples, to_time
from gmcore.language import message
from gmcore.record import Event, Record, Station, check_length

NAME = message("Taiwan's CWA")

_LINE = re.compile(r"#([A-Za-z ]+)(?:\((.*?)\))?\s*:(.*)")
_HEADER = re.compile(r"(?:#.*\n|[ \t]*\n)*")


def recognises(head: str) -> bool:
    lowered = head.lower()
    return lowered.startswith(("#earthquake information", "#station")) and "#amplitudeunit" in lowered


def parse(text: str, ledger: Ledger) -> list[Record]:
    header = "".join(_HEADER.findall(text[:10_000])[:1])
    lines = _LINE.findall(header)
    facts = {key.replace(" ", "").lower(): value.strip() for key, _, value in lines}
    brackets = {key.replace(" ", "").lower(): bracket for key, bracket, _ in lines}

    def value(key: str) -> float | None:
        return optional_number(facts.get(key), key)

    def time(key: str) -> datetime | None:
        return _time(facts.get(key, ""), brackets.get(key, ""), ledger)

    rate = number("SampleRate", to_number(facts.get("samplerate", ""), "SampleRate"), above=0)
    promised = rate * (value("recordlength") or 0)
    check_length(promised)
    channels = re.findall(r"\b([UZVNE])\b(?:\(([-+])\))?", facts.get("datasequence", "U N E").upper())
    if not channels:
        raise InputError("its DataSequence names no channel.")
    first_line = header.count("\n") + 1
    body = text[len(header) :]
    values = to_samples(body, first_line, 10 if re.search(r"\d-|\.\d+\.", body) else None)
    if values.size % (len(channels) + 1) or values.size < max(promised - 0.5, 2) * (len(channels) + 1):
        raise InputError(
            "the file is cut short: its header promises {promised:.0f} rows of {count} {count:value|values}.",
            promised=promised,
            count=len(channels) + 1,
        )
    times, *columns = values.reshape(-1, len(channels) + 1).T
    time_step(times, (first_line + np.arange(times.size)).tolist())  # refuses a gap

    factor = ledger.gal_per(re.split(r"[.\s]", facts.get("amplitudeunit", ""))[0] or None)
    station = Station(facts.get("stationcode", ""), value("stationlatitude"), value("stationlongitude"))
    event = None
    if facts.get("origintime"):
        scale = {"ml": "ML", "mw": "Mw"}.get(brackets.get("magnitude", "").lower())
        place = value("epicenterlatitude"), value("epicenterlongitude"), value("depth")
        event = Event(time("origintime"), *place, value("magnitude"), scale)
    start = time("starttime")
    return [
        Record(
            acc * (-factor if sign == "-" else factor),
            1 / rate,
            station=station,
            event=event,
            start=start,
            **direction(name),
        )
        for (name, sign), acc in zip(channels, columns, strict=True)
    ]


def _time(text: str, bracket: str, ledger: Ledger) -> datetime | None:
    """A time, if its key names the zone. Older files do not."""
    zone = re.fullmatch(r"(?:GMT|UTC?)([-+]\d\d?)?", bracket.strip().upper())
    if not text:
        return None
    if zone is None or abs(int(zone[1] or 0)) > 14:
        ledger.pass_over(message("the time {text}, which has no zone", text=text[:30]))
        return None
    pattern = "%Y/%m/%d-%H:%M:%S.%f" if "." in text else "%Y/%m/%d-%H:%M:%S"
    return to_time(text, pattern, timezone(timedelta(hours=int(zone[1] or 0))), message("A time in the header"))
