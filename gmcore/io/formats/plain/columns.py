"""Samples in columns: a channel in each, perhaps beside the time and an index."""

import numpy as np

from gmcore.errors import Array, InputError, NotARecordError
from gmcore.io import sense
from gmcore.io.account import Ledger, agree
from gmcore.io.formats.channels import direction, polarity
from gmcore.io.formats.plain import headings as names
from gmcore.io.formats.plain.block import Block
from gmcore.io.formats.plain.times import counts_rows, noted_step, rises, time_step
from gmcore.io.tables.cells import Heading
from gmcore.io.tables.grids import is_numeric
from gmcore.language import message
from gmcore.record import Record
from gmcore.units import GAL_PER

_COUNTED = message("Its first column is whole numbers, as an index is, so it was not taken for the time.")
_INDEX_NAMES = ("no", "n", "i", "index", "sample", "step", "番号")


def parse(block: Block, headings: list[Heading] | None, ledger: Ledger) -> list[Record]:
    """A record for each column of acceleration."""
    ledger.format = message("columns")
    headings = headings or [Heading("")] * block.width
    check_widths(block, len(headings))
    if names.is_spectrum(headings) and not ledger.given.use_columns:
        raise NotARecordError(
            "it is a spectrum: none of its columns is acceleration against time. {listed}", listed=_listed(headings)
        )
    if names.are_peaks(headings) and not ledger.given.use_columns:
        raise NotARecordError("it is a table, but not one of acceleration against time.")
    if headings[0].unit in ("m", "km") and not (any(map(names.is_time, headings)) or ledger.given.use_columns):
        raise NotARecordError("it is a table against depth or distance. {listed}", listed=_listed(headings))
    indices, clock = _indices_and_clock(block, headings, ledger)
    chosen = _motion_columns(block, headings, [*indices, clock], ledger)
    samples = {index: column_samples(block, index, headings[index]) for index in chosen}
    is_named = clock is not None and names.names_the_time(headings[clock])
    is_spectral = all(sense.is_spectrum(values, block.states.mentions_a_spectrum) for values in samples.values())
    if is_spectral and not is_named and not ledger.given.describes_layout:
        raise NotARecordError(
            "its values are all above zero and rise and fall only a few times, as a spectrum's do over period. If it "
            "is a record, give its layout."
        )

    has_units = all(headings[index].unit for index in chosen) or bool(block.states.units or block.states.others)
    ledger.require(
        has_units, clock is not None or bool(block.states.steps), _COUNTED if indices and clock is None else ""
    )
    if clock is None or _yields_to_the_user(block, clock, headings, ledger):
        dt = block.step(ledger)
    else:
        dt = _clock_step(block, clock, Heading("", "s") if block.stamp else headings[clock], ledger)
    block.check_count(len(block.rows), ledger)

    channels = [names.channel(headings[index]) for index in chosen]
    records = []
    for place, (index, channel) in enumerate(zip(chosen, channels, strict=True), 1):
        unit = headings[index].unit
        factor = ledger.gal_per(unit, message("the column's header")) if unit else block.gal_per(ledger)
        if not channel and len(chosen) > 1:
            channel = f"#{place}"
        known = {"component": channel} if channel in tuple("123456") else direction(channel)
        record = Record(samples[index] * factor * polarity(channel), dt, **known)
        records.append(sense.sensible(record, factor, bool(unit or block.states.units), ledger))
    return records


def check_widths(block: Block, headed: int) -> None:
    """Refuse a row with more cells than the first row or the header has."""
    width = max(block.width, headed)
    for number, row in block.rows:
        if len(row) > width:
            raise InputError(
                "it has {count} {count:cell|cells}, but the rows above have {width}.", count=len(row), width=block.width
            ).at(message("row {number}", number=number))


def column_samples(block: Block, column: int, heading: Heading, ragged: bool = False) -> Array:
    """A column without holes. If it may be `ragged`, it can end in empty cells."""
    name = heading.name or message("column {column}", column=column + 1)
    values = block.cells.numbers(column, name)
    empty = np.isnan(values)
    if not empty.any():
        return values
    first = int(empty.argmax())
    if not ragged or not empty[first:].all():
        raise InputError("{name} is missing.", name=name).at(message("row {rows}", rows=block.rows[first][0]))
    return values[:first]


def _listed(headings: list[Heading]) -> str:
    return message("They are: {listed}.", listed=", ".join(map(str, headings[:6]))[:200])


def _called(headings: list[Heading], index: int) -> str:
    return (
        message("the column {headings!r}", headings=str(headings[index]))
        if headings[index].name
        else message("column {index}", index=index + 1)
    )


def _holds_numbers(block: Block, column: int) -> bool:
    return any(is_numeric(row[column]) for _, row in block.rows[:20] if column < len(row))


def _indices_and_clock(block: Block, headings: list[Heading], ledger: Ledger) -> tuple[list[int], int | None]:
    """The columns that only count the rows or repeat the time, and the one that gives the time, if any does."""
    clock = next((index for index, heading in enumerate(headings) if names.names_the_time(heading)), None)
    indices: list[int] = []
    if block.stamp:
        *indices, clock = block.stamp
    for index, heading in enumerate(headings):
        is_motion = heading.unit in GAL_PER or index + 1 in (ledger.given.use_columns or ())
        if index in block.stamp or (index != clock and names.is_no_clock(heading)):
            continue
        if is_motion or len(headings) == 1 or not _holds_numbers(block, index) or (index == clock and heading.unit):
            continue
        values = block.cells.numbers(index, heading.name or message("column {index}", index=index + 1))
        is_last = index == len(headings) - 1
        if index != clock and (not rises(values) or names.is_acceleration(heading) or (is_last and values.size < 20)):
            continue
        is_whole = not heading.unit and not (values % 1).any() and bool(np.diff(values).all())
        is_time = names.is_time(heading) and clock in (None, index)
        if is_time and is_whole and (ledger.given.dt or block.states.steps or not counts_rows(values)):
            ledger.warn(
                message(
                    "The column {name!r} is whole numbers without a unit, so it was not taken for the time.",
                    name=heading.name,
                )
            )
            indices, clock = [*indices, index], None
        elif is_whole and not is_time:
            ledger.pass_over(message("{called}, which counts the rows", called=_called(headings, index)))
            indices.append(index)
        elif clock in (None, index) and not is_last:
            clock = index
        elif clock is not None:
            indices.append(index)
            if np.array_equal(values, block.cells.numbers(clock, message("the time"))):
                ledger.pass_over(message("{called}, which repeats the time", called=_called(headings, index)))
            else:
                ledger.leave_out(
                    message("{called}, which rises as other times do", called=_called(headings, index)),
                    message("Check the layout."),
                )
    return indices, clock


def _motion_columns(block: Block, headings: list[Heading], taken: list[int | None], ledger: Ledger) -> list[int]:
    """The columns of acceleration. Beside columns with a unit, one without must be named as a motion."""
    rest = [index for index in range(len(headings)) if index not in taken]
    if wanted := ledger.given.use_columns:
        if max(wanted) > len(headings):
            raise InputError("it has no column {max}, only {count}.", max=max(wanted), count=len(headings))
        chosen = [number - 1 for number in dict.fromkeys(wanted)]
    else:
        has_units = any(headings[index].unit in GAL_PER for index in rest)
        chosen = [index for index in rest if _is_motion(headings[index], headings, has_units)]
    if not chosen:
        counted = any("count" in str(heading).lower() for heading in headings)
        advice = message(" Convert counts with the instrument's sensitivity first.") if counted else ""
        raise NotARecordError(
            "none of its columns is acceleration against time. {listed}{advice}",
            listed=_listed(headings),
            advice=advice,
        )
    for index in rest:
        heading = headings[index]
        if index in chosen:
            continue
        if (
            wanted
            or names.is_other_motion(heading, headings)
            or heading.key in _INDEX_NAMES
            or not _holds_numbers(block, index)
        ):
            ledger.pass_over(_called(headings, index))
        else:
            ledger.leave_out(_called(headings, index), message("If it is an acceleration, choose it by its number."))
    return chosen


def _is_motion(heading: Heading, beside: list[Heading], others_have_units: bool) -> bool:
    if heading.unit:
        return heading.unit in GAL_PER
    if names.is_no_motion(heading) or names.is_other_motion(heading, beside) or names.names_the_time(heading):
        return False
    return names.is_acceleration(heading) if others_have_units else heading.key not in set(_INDEX_NAMES) - {"n"}


def _yields_to_the_user(block: Block, column: int, headings: list[Heading], ledger: Ledger) -> bool:
    """Whether the user's step differs from that of a column which is only guessed to hold times in s."""
    given, heading = ledger.given.dt, headings[column]
    if not given or heading.unit or block.stamp:
        return False
    times = column_samples(block, column, heading)
    found = (times[-1] - times[0]) / max(times.size - 1, 1)
    if agree(found, given):
        return False
    if any(agree(found * unit, given) for unit in names.SECONDS_PER.values()):
        time_step(times, [number for number, _ in block.rows])  # they are the times, so a gap in them is refused
        ledger.pass_over(message("{called}, which has the times in ms", called=_called(headings, column)))
    else:
        advice = message("As times in s it would give a step of {found:.4g} s, but yours is taken.", found=found)
        ledger.leave_out(_called(headings, column), advice)
    return True


def _clock_step(block: Block, column: int, heading: Heading, ledger: Ledger) -> float:
    if heading.unit not in (None, *names.SECONDS_PER, "utc", "jst"):
        raise InputError("the time column is in {unit!r}. Give it in s or ms.", unit=heading.unit)
    dt = time_step(column_samples(block, column, heading), [number for number, _ in block.rows])
    if dt >= 1 and heading.unit is None:
        ledger.warn(message("Its times, which have no unit, were taken as s, so its step is {dt:g} s.", dt=dt))
    dt = float(f"{dt * names.SECONDS_PER.get(heading.unit or 's', 1.0):.10g}")
    return noted_step(dt, message("the times in column {column}", column=column + 1), block, ledger)
