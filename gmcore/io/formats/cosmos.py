"""COSMOS 1.20: for each channel a text header, then integers, reals, comments and samples, each under its count."""

import re
from datetime import UTC, datetime

from gmcore.errors import InputError, NotARecordError, located
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import UNCORRECTED, direction, instrument, polarity
from gmcore.io.text import promised, to_samples, to_time
from gmcore.language import message, term
from gmcore.record import Event, Record, Station
from gmcore.units import GAL_PER, GAL_PER_G, plain_unit

NAME = "COSMOS"

_FIRST_LINE = r"[a-z][a-z .]{5,30}\(Format v\d\d\.\d\d with +\d+ text lines"
_CHANNEL = re.compile(rf"^(?={_FIRST_LINE})", re.IGNORECASE | re.MULTILINE)
_WIDTH = r"Format *= *\(?(?:\dP,?)?\d*[IFEG]([1-9]\d?)"
_VALUES = r"(?im)^ *\d+ +{kind}-header values follow on +\d+ lines, *" + _WIDTH + r".*\n((?:[-+ \d.E]*\n)*)"
_DATA = re.compile(
    rf"^ *(\d{{1,12}}) +([a-z .]+?) +(?:pts|points),.*?units *= *([^(,]+?) *(?:\( *\d+\))? *[,;].*?{_WIDTH}.*\n",
    re.IGNORECASE | re.MULTILINE,
)
_END = re.compile("^(?:End.of.data|/&)", re.IGNORECASE | re.MULTILINE)
_UNKNOWN = -999
_UNITS: dict[float, str] = {2: "g", 4: "cm/s2", 7: "in/s2", 10: "gal", 11: "mg"}  # by their codes
_MICRO_G, _COUNTS, _ANGULAR = 12, 50, 10
_VERTICALS = {400: "UP", 401: "DOWN", 402: "UP"}  # as integer 54 codes them


def recognises(head: str) -> bool:
    return _CHANNEL.match(head) is not None


def parse(text: str, ledger: Ledger) -> list[Record]:
    records, others, line = [], [], 1
    for index, block in enumerate(_CHANNEL.split(text)[1:], 1):
        with located(message("channel {index}", index=index)):
            data = _DATA.search(block)
            if data is None:
                raise InputError("the line that opens its samples is missing; the file may be cut short.")
            integers = _numbered(block[: min(data.start(), 50_000)], "Integer")
            other = _other_quantity(data, integers)
            if not other:
                records.append(_channel(block, data, integers, line, ledger))
            else:
                others.append(other)
                ledger.pass_over(message("channel {index}, which holds {others}", index=index, others=term(others[-1])))
        line += block.count("\n")
    if not records:
        raise NotARecordError("it is COSMOS, but holds {others}, not acceleration. Use the V2 file.", others=others[0])
    return records


def _other_quantity(data: re.Match[str], integers: dict[int, float]) -> str:
    """What a channel holds, if that is not acceleration along a line. Integer 2 is the quantity, and 3 the unit."""
    if "count" in data[3].lower() or integers.get(3) == _COUNTS:
        return message("a recorder's counts")
    if "volt" in data[3].lower():
        return message("volts")
    if integers.get(2) == _ANGULAR or re.search(r"(?i)angular|rotat|deg|rad", data[2] + data[3]):
        return message("rotation")
    return "" if "accel" in data[2].lower() else data[2].lower()


def _gal_per(written: str, code: float | None, ledger: Ledger) -> float:
    """The unit's words win over its code, where they are known."""
    if re.fullmatch(r"(?i)(?:micro|[uμµ])[ -]?g'?s?", written) or (
        code == _MICRO_G and plain_unit(written) not in GAL_PER
    ):
        ledger.units.append(message("{plain_unit}, from {where}", plain_unit="μg", where=message("the header")))
        return GAL_PER_G / 1e6
    return ledger.gal_per(written if plain_unit(written) in GAL_PER else _UNITS.get(code or 0, written))


def _numbered(header: str, kind: str) -> dict[int, float]:
    """The header's "Integer" or "Real" values by their numbers from 1, without the unknown ones."""
    found = re.search(_VALUES.replace("{kind}", kind), header)
    if found is None:
        raise InputError("its {kind} header is missing.", kind=term(kind.lower()))
    values = to_samples(found[2], header.count("\n", 0, found.start(2)) + 1, int(found[1]))
    return {place: float(value) for place, value in enumerate(values, 1) if value != _UNKNOWN}


def _channel(block: str, data: re.Match[str], integers: dict[int, float], line: int, ledger: Ledger) -> Record:
    header, end = block[: min(data.start(), 50_000)], _END.search(block, data.end())
    reals = _numbered(header, "Real")
    body = block[data.end() : end.start() if end else None]
    samples = to_samples(body, line + block.count("\n", 0, data.end()), int(data[4]))
    acc = promised(samples, int(data[1])) * _gal_per(data[3], integers.get(3), ledger)
    if 62 not in reals and 34 not in reals:
        raise InputError("its header gives no time step.")
    dt = reals[62] / 1000 if 62 in reals else reals[34]  # the series' own in ms, or else the recorder's in s
    about = re.search(r"(?i)approx\.? *(\d{1,9}) *sec", data[0])
    if about and abs(acc.size * dt - int(about[1])) > 1 + 0.02 * int(about[1]):
        raise InputError(
            "its {count} {count:sample|samples} at {dt:g} s do not make the {about} s that it states.",
            count=acc.size,
            dt=dt,
            about=about[1],
        )

    seed = re.search(r"(?i)<SCNL>\w+\.(\w{3})\.\w+\.([\w-]*)", header)
    channel = _direction(header, integers.get(54), seed[1].upper() if seed else "")
    code = re.search(r"(?i)Code: *(?:\w*-)?(\w+)|Statn No: *(\S+)(?!.*Code: *\w)", header)
    location = re.search(r"(?im)Location:(.*)", header)
    sensor = (location and location[1].strip()) or (seed and instrument(seed[2], seed[1]))
    station = Station("".join(code.groups("")) if code else "", reals.get(1), reals.get(2), None, reals.get(3), sensor)
    return Record(
        acc * polarity(channel),
        dt,
        station=station,
        event=_event(header, reals),
        start=_time(header, "Rcrd start time"),
        **(UNCORRECTED if block[:2].lower() == "un" else {}),
        **direction(channel),
    )


def _direction(header: str, azimuth: float | None, seed_channel: str) -> str:
    """A vertical's azimuth may be given as 0, so its SEED name and the text come first."""
    named = re.search(r"(?i)Sta Chan *[\d?]*: *(\w+)", header)
    text = named[1].upper() if named else ""
    if text in ("UP", "DOWN") or azimuth in _VERTICALS:
        return _VERTICALS.get(int(azimuth or 0), text)
    if seed_channel.endswith("Z"):
        return "UP"
    if azimuth is not None and 0 <= azimuth <= 360 and (azimuth or not seed_channel.endswith("E")):
        return f"{azimuth:g}"
    return text if text.isdecimal() else seed_channel or text


def _event(header: str, reals: dict[int, float]) -> Event | None:
    """Reals 10 to 12 are the hypocentre, and 13 to 15 its magnitudes."""
    scale, magnitude = next(
        ((name, reals[k]) for k, name in ((13, "Mw"), (14, "Ms"), (15, "ML")) if k in reals), (None, None)
    )
    event = Event(_time(header, "Origin"), reals.get(10), reals.get(11), reals.get(12), magnitude, scale)
    return None if event == Event() else event


def _time(header: str, key: str) -> datetime | None:
    """The time after `key`, year first or month first, if it is in UTC."""
    found = re.search(rf"(?i){key}: *(\d+)/ ?(\d+)/ ?(\d+),? +(\d+: ?\d+: ?\d+)(\.\d{{1,6}})?\d* *(?:UTC|GMT)", header)
    if found is None:
        return None
    date = "%Y/%m/%d" if len(found[1]) == 4 else f"%m/%d/%{'Y' if len(found[3]) == 4 else 'y'}"
    text = f"{found[1]}/{found[2]}/{found[3]} {found[4].replace(' ', '0')}{found[5] or '.0'}"
    return to_time(text, f"{date} %H:%M:%S.%f", UTC, key)
