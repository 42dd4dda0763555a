"""Finding the block of samples among a file's rows, and what the rest of the file says about it."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gmcore.errors import Array, InputError, MissingScaleError, NotARecordError, UnknownFormatError
from gmcore.io.account import Ledger, agree, rows_named
from gmcore.io.formats.plain import headings
from gmcore.io.formats.plain.statements import LONGEST_STEP, Statement, Statements, statements
from gmcore.io.tables.cells import Cells, Heading
from gmcore.io.tables.grids import MAX_COLUMNS, ONLY_NUMBERS, Grid, Row, is_comment, is_numeric, tidy
from gmcore.language import join, message, term
from gmcore.units import gal_per

_NO_NUMBER = re.compile(r"[-+]?(nan|inf|infinity|n/?a|null|#[\w/]+[!?]?|)", re.IGNORECASE)
_TOUCHING = re.compile(r"\.\d*(?:[eEdD][-+]?\d+)?-[\d.]|\.\d+\.\d")
_STAMP = re.compile(r"(?:\d{4}[-/]\d\d?[-/]\d\d?[ T])?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)(?:Z|[-+]\d\d:?\d\d)?")
_DATE = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}")
_DAY = 86_400  # s
_LONGEST_STAMP = 6  # columns, from the year to the second
_STAMPS_TRIED = 200
_END_MARK = re.compile(r"-?9{3,}(?:\.[09]*)?|-1")


@dataclass(frozen=True)
class Block:
    """The `rows` of samples, the rows `above` them, and what the file `states` outside them.

    `stamp` are the columns of a logger's date and time of day, of which the last now holds the seconds from the start.
    """

    above: list[Row]
    rows: list[Row]
    states: Statements
    stamp: range = range(0)

    @cached_property
    def cells(self) -> Cells:
        return Cells(self.rows)

    @property
    def width(self) -> int:
        return len(self.rows[0][1])

    def gal_per(self, ledger: Ledger) -> float:
        """The gal in one unit of samples that have no header of their own."""
        if self.states.others and not self.states.units and not ledger.given.describes_layout:
            other = self.states.others[0]
            raise NotARecordError(
                "{where} gives its unit as {text}, so it holds no acceleration.", where=other.where, text=other.text
            )
        for scaled in self.states.scaled:
            if not self.states.units:
                ledger.leave_out(
                    message("the unit {text!r} in {where}", text=scaled.text, where=scaled.where),
                    message("Scale the record by hand."),
                )
        given = ledger.given.unit
        stated = _settled(self.states.units, gal_per(given) if given else None, "unit", ledger)
        return ledger.gal_per(stated.text, stated.where) if stated else ledger.gal_per(None)

    def step(self, ledger: Ledger) -> float:
        """The time step in s of samples that have no times."""
        stated = _settled(self.states.steps, ledger.given.dt, message("time step"), ledger)
        if stated:
            return ledger.step(stated.value, stated.where)
        dt, hints = ledger.step(None), self.states.hints
        if hints and not any(agree(hint.value, dt) for hint in hints):
            ledger.warn(
                message(
                    "It mentions {text} in {where}. Check that its step is your {dt:g} s.",
                    text=hints[0].text,
                    where=hints[0].where,
                    dt=dt,
                )
            )
        return dt

    def check_count(self, samples: int, ledger: Ledger) -> None:
        """Warn if the file states how many samples it has, and has another number."""
        if self.states.counts and all(count.value != samples for count in self.states.counts):
            count = self.states.counts[0]
            ledger.warn(
                message(
                    "It states {value:.0f} samples in {where}, but has {samples}.",
                    value=count.value,
                    where=count.where,
                    samples=samples,
                )
            )


def _settled(stated: list[Statement], given: float | None, what: str, ledger: Ledger) -> Statement | None:
    """The statement that counts. If the file makes several, the user must say which."""
    agreeing = [each for each in stated if given and agree(given, each.value)]
    if len(stated) > 1 and not agreeing:
        places = join(" and ", (message("{text} in {where}", text=each.text, where=each.where) for each in stated))
        error = MissingScaleError(
            "it states more than one {what}: {places}. Give the one that is meant.", what=term(what), places=places
        )
        error.lacks_unit = error.lacks_step = True  # until the user has chosen
        raise error
    if stated and given and not agreeing:
        ledger.warn(
            message(
                "It states its {what} as {text} in {where}, which was used in place of yours.",
                what=term(what),
                text=stated[0].text,
                where=stated[0].where,
            )
        )
    return next(iter(agreeing or stated), None)


def touching_width(text: str) -> int | None:
    """The width of Fortran's fields, if some of them touch. Their decimal points stand that far apart."""
    for found in _TOUCHING.finditer(text):
        line = text[text.rfind("\n", 0, found.start()) + 1 : found.end() + 400].partition("\n")[0]
        if ONLY_NUMBERS.fullmatch(line):
            spacings = set(np.diff([point.start() for point in re.finditer(r"\.", line)]).tolist())
            return int(spacings.pop()) if len(spacings) == 1 and min(spacings) >= 5 else None
        if found.start() > 100_000:
            break
    return None


def find_block(grid: Grid, ledger: Ledger) -> Block:
    """The samples between the lines that the user gave, or else the first run of numbers."""
    given = ledger.given
    rows = [row for row in grid.rows if row[0] <= (given.last_line or row[0])]
    below = grid.rows[len(rows) :]
    if given.first_line:
        first = sum(number < given.first_line for number, _ in rows)
        if first == len(rows):
            raise InputError("it has no numbers from line {first_line} on.", first_line=given.first_line)
    else:
        first = _first_of_data(rows)
    above, rows = rows[:first], _without_comments(rows[first:], ledger)
    if below:
        ledger.pass_over(
            message("{rows_named}, past the last line", rows_named=rows_named([number for number, _ in below]))
        )
    if not given.last_line:
        rows, footer = _without_footer(rows, ledger)
        below = footer
    if not rows:
        raise InputError("it has no numbers in the lines that were given.")
    leading: list[Row] = []
    if not given.first_line:
        leading, rows = _leading_numbers(rows, ledger)
    outside = [(number, grid.line(cells)) for number, cells in [*below[:10], *above[-300:], *leading]]
    states = statements(outside, ledger.file)
    above, rows = _without_gaps(above, rows, ledger)
    stamp = _stamp_columns(rows, given.use_columns or ())
    return Block(above, _stamps_as_seconds(rows, stamp), states, stamp)


def is_data(cells: list[str]) -> bool:
    """Whether a row begins with a number or a time of day, or with a short mark before its numbers."""
    if is_numeric(cells[0]) or _STAMP.fullmatch(cells[0]) or cells == ["", "0"]:
        return True
    if len(cells) > 2 and _DATE.fullmatch(cells[0]) and _STAMP.fullmatch(cells[1]):
        return True
    return len(cells[0]) < 2 and len(cells) > 2 and 2 * sum(map(is_numeric, cells)) > len(cells)


def _is_spoilt(cells: list[str], width: int) -> bool:
    """Whether a row next to the data is data with a bad cell, which must not pass for a title."""
    if len(cells) != width or headings.is_time(Heading.of(cells[0])) or cells[0].startswith("# "):
        return False
    if all(is_numeric(cell) or _NO_NUMBER.fullmatch(cell) for cell in cells):
        return True
    is_label = re.fullmatch(r"[^\W\d]{2}\D*", cells[0]) is not None  # as in "Max, 12.5" or "dt, 0.01"
    return width > 1 and all(map(is_numeric, cells[1:])) and not is_label


def _first_of_data(rows: list[Row]) -> int:
    """The index of the first row of data. A title may begin with a number, so data is two such rows."""
    for first in range(min(len(rows) - 1, 1000)):
        here, below = rows[first][1], rows[first + 1][1]
        numbers = sum(map(is_numeric, here))
        has_words = any(re.search(r"[^\W\d]{3}", cell) and not _NO_NUMBER.fullmatch(cell) for cell in here)
        is_under_header = first > 0 and len(rows[first - 1][1]) == len(here) == len(below) > 1
        if has_words and all(map(is_numeric, below)) and not is_under_header:
            continue
        if is_data(here) and is_data(below) and (numbers >= min(2, sum(map(is_numeric, below))) or len(here) == 1):
            while first and _is_spoilt(rows[first - 1][1], len(here)):
                first -= 1
            sample = [cells for _, cells in rows[first : first + 100] if not is_comment(cells)]
            if sum(map(is_data, sample)) > 0.6 * len(sample):
                return first
            break
    header = [Heading.of(cell) for cell in rows[0][1]] if rows else []
    is_table = len(header) > 2 and len(rows) > 1 and any(map(is_numeric, rows[1][1]))
    if is_table and not any(headings.is_time(each) or each.key in ("ns", "ew") for each in header):
        raise NotARecordError("it is a table, but not one of acceleration against time.")
    raise UnknownFormatError("it is in none of the formats that are known.")


def _without_comments(rows: list[Row], ledger: Ledger) -> list[Row]:
    comments = {number: cells for number, cells in rows if cells[0].startswith("#") and is_comment(cells)}
    if not comments:
        return rows
    named = message("comments in {rows_named}", rows_named=rows_named(list(comments)))
    if any(is_numeric(cells[-1].lstrip("# ")) for cells in comments.values()):
        ledger.leave_out(named, message("Some hold numbers."))
    else:
        ledger.pass_over(named)
    return [row for row in rows if row[0] not in comments]


def _without_footer(rows: list[Row], ledger: Ledger) -> tuple[list[Row], list[Row]]:
    """The rows without an end mark or a summary below them, and those."""
    end = len(rows)
    while end > 1 and not is_data(rows[end - 1][1]) and not _is_spoilt(rows[end - 1][1], len(rows[0][1])):
        end -= 1
    if end > 20 and _is_end_mark(rows[end - 1][1], rows[:end]):
        end -= 1
    if footer := rows[end:]:
        named = message("{rows_named} below the samples", rows_named=rows_named([number for number, _ in footer]))
        if any(re.search(r"\d", cell) for _, cells in footer for cell in cells):
            ledger.leave_out(message("{named}, from {listed!r}", named=named, listed=" ".join(footer[0][1])[:40]))
        else:
            ledger.pass_over(named)
    return rows[:end], footer


def _is_end_mark(cells: list[str], rows: list[Row]) -> bool:
    """Whether a last row is a lone -999 or the like, which is written unlike the samples or lies far from them."""
    if len(cells) > 1 or not _END_MARK.fullmatch(cells[0]):
        return False
    before = [row[-1] for _, row in rows[-21:-1]]
    if cells[0] == "-1":
        return len(set(map(_shape, before))) == 1 and _shape(before[0]) != _shape("-1")
    return all(is_numeric(cell) and not re.match(r"-?\d{3}", cell) for cell in before)


def _is_numbering(cells: list[str], below: list[str]) -> bool:
    """Whether a row is the header 0, 1, 2 that pandas gives columns without names."""
    names = cells[1:] if cells[0] == "" else cells
    is_whole = all(cell.lstrip("-").isdecimal() for cell in below)
    return len(cells) > 1 and names == [str(number) for number in range(len(names))] and not is_whole


def _leading_numbers(rows: list[Row], ledger: Ledger) -> tuple[list[Row], list[Row]]:
    """The count and the time step that may stand bare above the samples, put into words; and the samples."""
    if len(rows) > 10 and _is_numbering(rows[0][1], rows[1][1]):
        ledger.pass_over(message("the columns' numbers in row {rows}", rows=rows[0][0]))
        return [], rows[1:]
    if len(rows) > 10 and len(rows[1][1]) != len(rows[0][1]) > 2:  # they stand among other numbers
        words = [(rows[0][0], _as_words(cell, True, rows[0][1], rows[1:], ledger)) for cell in rows[0][1]]
        if any(said[:1] == ["npts"] for _, said in words):
            return [(number, said) for number, said in words if said], rows[1:]
    for size in (2, 1):
        head, rest = rows[:size], rows[size:]
        cells = [(number, cell) for number, row in head for cell in row]
        if len(rest) < 10 or len(cells) > 2 or not all(is_numeric(cell) for _, cell in cells):
            continue
        words = [(number, _as_words(cell, len(cells) == 2, head[0][1], rest, ledger)) for number, cell in cells]
        if len({said[0] for _, said in words if said}) == len(cells):
            return words, rest
    return [], rows


def _as_words(cell: str, has_partner: bool, its_row: list[str], rest: list[Row], ledger: Ledger) -> list[str]:
    """["npts", cell] or ["dt", cell] if a number above the `rest` is that, and otherwise nothing."""
    width = len(rest[0][1])
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        return []
    samples = [row[-1] for _, row in rest[:200]]
    shapes = Counter(map(_shape, samples))
    usual, times_seen = shapes.most_common(1)[0]
    stands_out = len(its_row) != width or (_shape(cell) not in shapes and times_seen > 0.9 * len(samples))
    if value % 1 == 0 and value >= 10:
        values = width * (len(rest) - 1) + len(rest[-1][1])
        matches = abs(value - len(rest)) <= (len(rest) > 100) or values - width < value <= values
        return (
            ["npts", f"{value:.0f}"]
            if matches or (stands_out and usual != _shape("1") and width == len(its_row) == 1)
            else []
        )
    is_usual_step = 0 < value <= LONGEST_STEP and abs(1 / value - round(1 / value)) < 0.01 / value**0.5
    if is_usual_step and (has_partner or stands_out):
        return ["dt", cell]
    if value == ledger.given.dt and width == 1:
        ledger.warn(
            message(
                "Its first sample, {cell}, equals the time step. If it is the step, begin one line later.", cell=cell
            )
        )
    return []


def _shape(cell: str) -> tuple[int, bool]:
    """How a number is written: its decimals, and whether it has an exponent."""
    digits, exponent, _ = cell.lower().replace("d", "e").partition("e")
    return len(digits.replace(",", ".").partition(".")[2]), bool(exponent)


def _time_of_day(cells: list[str]) -> float | None:
    """In s, from the last cell as 04:36:41.02, or from the last three as 04, 36 and 41.02."""
    parts = _STAMP.fullmatch(cells[-1]) or (len(cells) > 2 and _STAMP.fullmatch(":".join(cells[-3:])))
    return 3600 * int(parts[1]) + 60 * int(parts[2]) + float(parts[3].replace(",", ".")) if parts else None


def _stamp_columns(rows: list[Row], chosen: tuple[int, ...]) -> range:
    """The leading columns that give a time of day, with any date before it. None of them is one that was `chosen`."""
    first = rows[0][1]
    if _STAMP.fullmatch(first[0]):
        return range(1)
    for count in range(2, min(len(first), _LONGEST_STAMP + 1, *chosen)):
        if not all(cell.isdecimal() or _DATE.fullmatch(cell) for cell in first[: count - 1]):
            break
        times = [_time_of_day(cells[:count]) for _, cells in rows[:_STAMPS_TRIED]]
        if None not in times and (_STAMP.fullmatch(first[count - 1]) or _ticks(np.array(times))):
            return range(count)
    return range(0)


def _ticks(times: Array) -> bool:
    """Whether times of day go on in steps that a record may have."""
    steps = np.diff(times) % _DAY
    return bool(steps.size >= 10 and (steps > 0).all() and (steps < 1).all())


def _stamps_as_seconds(rows: list[Row], stamp: range) -> list[Row]:
    if not stamp:
        return rows
    converted, first, count = [], None, len(stamp)
    for number, cells in rows:
        if len(cells) > count and (seconds := _time_of_day(cells[:count])) is not None:
            first = seconds if first is None else first
            elapsed = f"{(seconds - first) % _DAY:.6f}".replace(".", "," if "," in cells[count] else ".")
            cells = [*cells[: count - 1], elapsed, *cells[count:]]
        converted.append((number, cells))
    return converted


def _without_gaps(above: list[Row], rows: list[Row], ledger: Ledger) -> tuple[list[Row], list[Row]]:
    """Drop the columns that are empty, and any further table that stands to the right of one."""
    header = above[-1][1] if above else []
    gaps = [k for k, cell in enumerate(header) if not cell and not any(row[k] for _, row in rows if k < len(row))]
    if not gaps:
        return above, rows
    starts = [k for k in gaps if k and headings.begins_a_table(Heading.of(header[k + 1]))]
    if starts:
        ledger.pass_over(
            message(
                "the further table from column {starts}, {header!r}", starts=starts[0] + 2, header=header[starts[0] + 1]
            )
        )
    kept = [k for k in range(min(starts, default=MAX_COLUMNS)) if k not in gaps]

    def narrowed(part: list[Row]) -> list[Row]:
        return tidy((number, [row[k] for k in kept[: len(row)] if k < len(row)]) for number, row in part)

    return narrowed(above), narrowed(rows)
