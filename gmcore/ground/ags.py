"""The AGS data format, versions 3 and 4: each hole's penetration tests, soils, water strikes and position."""

import csv
import re
from collections import defaultdict
from itertools import zip_longest

from gmcore.errors import InputError, NotARecordError, located, number
from gmcore.geo import Point
from gmcore.ground import water
from gmcore.ground.blows import in_words, per_standard
from gmcore.ground.boring import Boring
from gmcore.ground.penetration import bottoms_of, counted, inclined, soil_at
from gmcore.ground.soil_names import main_soil
from gmcore.io.account import Ledger
from gmcore.io.tables.foreign import refuse_if_foreign
from gmcore.io.text import decode, optional_number, to_number
from gmcore.language import join, message

Row = dict[str, str]
_SEATING, _MIDDLE = 0.15, 0.3  # m below a test's top: the usual end of its seating drive, and the middle of its count
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_WATER = {"WSTG": "WSTG_DPTH", "WSTD": "WSTD_POST", "WSTK": "WSTK_DEP"}
_USED = ("LOCA", "HOLE", "GEOL", "ISPT", *_WATER)
_UNIT = " unit"  # after a heading, the key of that in every row


def recognises(data: bytes) -> bool:
    return re.match(r'\s*"?(?:GROUP"?,|\*\*\??[A-Z]{4})', decode(data[:400])) is not None


def parse(data: bytes, ledger: Ledger) -> list[Boring]:
    texts = (text.rstrip() for text in ledger.text(data).split("\n"))
    try:
        lines = [line for line in csv.reader(texts, skipinitialspace=True) if any(line)]
    except csv.Error as error:
        raise InputError("{error}.", error=error) from None
    is_old = lines[0][0].startswith("**")
    groups = _groups(_as_version_4(lines) if is_old else lines, ledger)
    ledger.format = message("{name}, version {version}", name="AGS", version=3 if is_old else 4)
    if unused := [name for name in groups if name not in _USED]:
        ledger.pass_over(message("the groups {names}", names=join(", ", unused)))
    holes: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for group in _USED:
        for row in groups.get(group, ()):
            holes[row.get("LOCA_ID") or row.get("HOLE_ID") or ""][group].append(row)
    borings = []
    for name, hole in holes.items():
        if any(_count(test) is not None for test in hole["ISPT"]):
            with located(name):
                borings.append(_boring(name, hole, ledger))
        else:
            ledger.leave_out(message("the hole {name}, which has no penetration test", name=name))
    if not borings and groups.keys() & {"SCPT", "STCN"}:
        refuse_if_foreign(b'"SCPT"')
    if not borings:
        raise NotARecordError("it holds no standard penetration test.")
    return borings


def _as_version_4(lines: list[list[str]]) -> list[list[str]]:
    """Version 3 marks a group by ** and a heading by *. Its headings and units wrap, and <CONT> continues a row."""
    new: list[list[str]] = []
    is_open = False  # whether the line before ended in a comma, and so goes on
    for first, *rest in lines:
        cells = [first, *rest]
        if first.startswith("**"):
            new.append(["GROUP", first.lstrip("*?")])
        elif first.startswith("*"):
            if new[-1][0] != "HEADING":
                new.append(["HEADING"])
            new[-1] += [cell.lstrip("*?") for cell in cells if cell]
        elif first == "<UNITS>":
            new.append(["UNIT", "", *rest])
        elif is_open:
            new[-1][-1:] = cells
        elif first == "<CONT>":
            new[-1][2:] = [old + more for old, more in zip_longest(new[-1][2:], rest, fillvalue="")]
        else:
            new.append(["DATA", *cells])
        is_open = new[-1][0] == "UNIT" and len(new[-1]) < len(new[-2]) and not cells[-1]
    return new


def _groups(lines: list[list[str]], ledger: Ledger) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    rows: list[Row] = []
    headings: list[str] = []
    units: Row = {}
    for kind, *cells in lines:
        if kind == "GROUP" and cells:
            rows, headings, units = groups.setdefault(cells[0], []), [], {}
        elif kind == "HEADING":
            headings = cells
        elif kind == "UNIT":
            units = {heading + _UNIT: unit for heading, unit in zip(headings, cells, strict=False)}
        elif kind == "DATA":
            rows.append(units | {heading: cell.strip() for heading, cell in zip(headings, cells, strict=False)})
        elif kind != "TYPE":
            ledger.leave_out(message("the line that begins {text!r:.30}", text=kind))
    return groups


def _length(row: Row, heading: str, usual: str = "m") -> float | None:
    """In m. Words, such as "Dry", give none."""
    text, unit = row.get(heading, ""), row.get(heading + _UNIT) or usual
    if not re.search(r"\d", text):
        return None
    if unit not in _METRES:
        raise InputError("{heading} is in {unit!r}, which is not a known length.", heading=heading, unit=unit)
    return round(to_number(text, heading) * _METRES[unit], 6)


def _count(test: Row) -> float | None:
    """N; or else the main drive's blows, for 30 cm of what it penetrated."""
    if (count := in_words(test.get("ISPT_NVAL", ""))) is not None:
        return count
    if (count := optional_number(test.get("ISPT_NVAL"), "ISPT_NVAL")) is not None:
        return count
    main, seat = (optional_number(test.get(heading), heading) for heading in ("ISPT_MAIN", "ISPT_SEAT"))
    total, *seating = (_length(test, f"ISPT_{part}", "mm") for part in ("NPEN", "PEN1", "PEN2"))
    if total is None:
        return None
    if not main:  # it sank, or was refused before it was seated
        return per_standard(seat, 100 * total) if seat and total < _SEATING else main
    seated = _SEATING if seating == [None, None] else sum(filter(None, seating))
    return per_standard(main, 100 * (total - seated))


def _soil(description: str) -> str:
    """A description gives its main soil in capitals, wherever that stands."""
    main = next((word for word in re.findall(r"\b[A-Z]{3,}\b", description) if main_soil(word)), None)
    return (
        f"{main}, {description}"
        if main and main_soil(main) != main_soil(description) and not description.isupper()
        else description
    )


def _degrees(text: str) -> float:
    """As a decimal, or as degrees:minutes:seconds."""
    parts = [to_number(part, message("A position")) for part in text.split(":")]
    return (-1 if text.startswith("-") else 1) * sum(abs(part) / 60**k for k, part in enumerate(parts))


def _boring(name: str, hole: dict[str, list[Row]], ledger: Ledger) -> Boring:
    tests = [(number("ISPT_TOP", _length(test, "ISPT_TOP") or 0, 0), _count(test)) for test in hole["ISPT"]]
    counts, remarks = counted(name, tests, ledger)
    layers = sorted(
        (base, _soil(row.get("GEOL_DESC", ""))) for row in hole["GEOL"] if (base := _length(row, "GEOL_BASE"))
    )
    levels = tuple(
        water.WaterLevel(max(depth, 0), water.GROUNDWATER, row.get(f"{group}_DTIM") or row.get(f"{group}_DATE", ""))
        for group, heading in _WATER.items()
        for row in hole[group]
        if (depth := _length(row, heading)) is not None
    )
    water_table, on_water = water.water_table(name, levels)
    about, position = {key: value for row in (*hole["LOCA"], *hole["HOLE"]) for key, value in row.items()}, None
    lat, lon = (about.get(f"LOCA_{axis}") or about.get(f"HOLE_{axis}") for axis in ("LAT", "LON"))
    if lat and lon:
        position = Point(_degrees(lat), _degrees(lon))
    elif about.get("LOCA_NATE") or about.get("HOLE_NATE"):
        ledger.pass_over(message("positions on a national grid"))
    if (dip := optional_number(about.get("HOLE_INCL"), "HOLE_INCL")) is not None:  # from the horizontal
        remarks += inclined(name, 90 - dip)
    middles = [depth + _MIDDLE for depth in counts]
    soils = tuple(soil_at(depth, layers) for depth in middles)
    given = bottoms_of(middles), tuple(counts.values()), name, position, soils, tuple(counts)
    return Boring(*given, water_table=water_table, remarks=(*remarks, *on_water), water_levels=levels)
