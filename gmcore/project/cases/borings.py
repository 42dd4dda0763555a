"""The user's borings. Each stays as it was loaded, with its edits and its typed water table beside it."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from gmcore.cautions import verdict
from gmcore.errors import InputError
from gmcore.examples.maps import SOFT_BORING
from gmcore.ground import Boring, Sample, read_borings
from gmcore.ground.boring import under_water
from gmcore.ground.files import AGE, BLOWS, DEPTH, SAMPLE_COLUMNS, SOIL, free_name
from gmcore.language import message
from gmcore.project.cases.sheets import Sheet
from gmcore.project.inputs import Choice, OptionalNumber, Slide
from gmcore.project.settings import Reader
from gmcore.project.study import Study
from gmcore.project.tables import Rows, Table

IN_USE = "boring"  # the key of the choice of one, and the name of the group of settings that describe it
WATER_KEY = "water_table"
ITS_KEYS = (WATER_KEY, "join_at", "part_at", "improved", "improved_n", "improved_vs")
_COLUMNS = (DEPTH, BLOWS, SOIL, *SAMPLE_COLUMNS, AGE)
_MAX_BORINGS = 20_000


def _rows(boring: Boring) -> Rows:
    ages, blank = {True: message("alluvial"), False: message("older"), None: None}, [None] * len(boring.blows)
    rows = []
    for *tested, sample in zip(
        boring.bottoms, boring.blows, boring.soils or blank, boring.samples or blank, strict=True
    ):
        known = sample or Sample()
        rows.append([*tested, *(getattr(known, column.key) for column in SAMPLE_COLUMNS), ages[known.alluvial]])
    return rows


_TYPED = Sheet.of("boring", "boring", _COLUMNS, _rows(SOFT_BORING))


def table_key(name: str) -> str:
    return f"boring {name}"


@lru_cache(16)
def _sheet_of(boring: Boring) -> Sheet:
    return Sheet(table_key(boring.name), "boring", _COLUMNS, Table.of(_COLUMNS, _rows(boring), boring.made_up))


def choice(study: Study) -> Choice:
    return Choice(message("Use the boring"), IN_USE, study.borings, linked=False)


def loaded(read: Reader) -> Boring | None:
    """The boring in use as it was loaded; None while there is only the table to type into."""
    name = read(choice(read.study)) if read.own("boring", read.study.borings) else None
    read.belong_to(IN_USE, name, ITS_KEYS, "boring")
    return None if name is None else read.study.borings[name]


def sheet(read: Reader) -> Sheet:
    """That of the boring in use."""
    boring = loaded(read)
    return _sheet_of(boring) if boring else _TYPED


def water(read: Reader) -> OptionalNumber[float]:
    boring = loaded(read) or (SOFT_BORING if verdict(stamp(read)).from_example else None)
    known = message("not known")
    if boring and boring.water_table is not None:
        known = message("{water_table:g}, the log's", water_table=boring.water_table)
    slide = Slide(0, 15, 0.5, (boring and boring.water_table) or 0)
    why = message("Its depth. Liquefaction depends on it.")
    return OptionalNumber(message("Water table (m)"), WATER_KEY, 0.0, 500.0, 0.5, known, why, slide)


def _stamp(table: Table) -> tuple[str, ...]:
    return table.stamp(message("boring log"), message("Add yours with Add borings, or type it into the table."))


def stamp(read: Reader) -> tuple[str, ...]:
    """The caution on an answer for the user's boring, while the table still holds the example."""
    return _stamp(sheet(read).table(read))


def _from_table(table: Table) -> Boring:
    typed = table.read(read_borings)[0]
    return (
        replace(typed, made_up=True, water_table=SOFT_BORING.water_table)
        if verdict(_stamp(table)).from_example
        else typed
    )


def _edited(boring: Boring, table: Table | None) -> Boring:
    if table is None or not table.is_edited:
        return boring
    edited = _from_table(table)
    remarks = boring.remarks if edited.bottoms[0] >= boring.bottoms[0] else ()  # of its top, until a row is put above
    file = message("{file}, edited", file=boring.file.removesuffix(", edited"))
    return replace(
        edited,
        name=boring.name,
        water_table=boring.water_table,
        remarks=remarks,
        position=boring.position,
        file=file,
        water_levels=boring.water_levels,
    )


def _under_water(boring: Boring, typed: object) -> Boring:
    return under_water(boring, typed) if isinstance(typed, int | float) else boring


def in_use(read: Reader) -> Boring:
    """The boring in use, with the user's edits and water table; or a refusal."""
    boring, table = loaded(read), sheet(read).table(read)
    return _under_water(_edited(boring, table) if boring else _from_table(table), read(water(read)))


def every(read: Reader) -> tuple[Boring, ...]:
    """All the loaded borings, each with its edits and its water table. An edit that is refused is left out."""
    study, chosen, found = read.study, loaded(read), []
    aside = study.put_aside.get(IN_USE, {})
    for name, boring in study.borings.items():
        typed = read(water(read)) if boring is chosen else aside.get(name, {}).get(WATER_KEY)
        with suppress(InputError):
            boring = _edited(boring, study.tables.get(table_key(name)))
        found.append(_under_water(boring, typed))
    return tuple(found)


def _unnumbered(boring: Boring) -> Boring:
    """What tells whether a log is one that the study already holds, perhaps under a numbered name."""
    return replace(boring, name=re.sub(r"( \(\d+\))+$", "", boring.name))


def add(read: Reader, found: Sequence[Boring]) -> list[str]:
    """Take in borings and use the first. One that was there already loses its edits. This gives what to say of that."""
    study, said = read.study, []
    if len(found) + len(study.borings) > _MAX_BORINGS:
        raise InputError("A visit holds at most {max_borings:,} borings.", max_borings=_MAX_BORINGS)
    known, copies = {_unnumbered(boring): name for name, boring in study.borings.items()}, Counter[str]()
    namesake = found[0].name if _unnumbered(found[0]) not in known and found[0].name in study.borings else None
    for boring in found:
        if (name := known.get(_unnumbered(boring))) is None:
            name = known[_unnumbered(boring)] = free_name(boring.name, study.borings, copies)
            study.borings[name] = replace(boring, name=name)
        elif (table := study.tables.pop(table_key(name), None)) and table.is_edited:
            said.append(message("{name} is again as its file has it, without your edits of its rows.", name=name))
    read.set({IN_USE: known[_unnumbered(found[0])]})
    typed, logged = read(water(read)), found[0].water_table
    if namesake:
        said.append(
            message(
                "This log differs from the {name} that was loaded before, and stands beside it. What you typed stays "
                "with that one.",
                name=namesake,
            )
        )
    if None not in (typed, logged) and typed != logged:
        said.append(
            message(
                "Your water table of {typed:g} m is used in place of the log's {logged:g} m. Empty its box to take "
                "the log's.",
                typed=typed,
                logged=logged,
            )
        )
    return said


def clear(study: Study) -> None:
    """Remove the loaded borings, with all that was typed for them."""
    for name in study.borings:
        study.tables.pop(table_key(name), None)
    study.borings.clear()
    study.owners.pop(IN_USE, None)
    study.put_aside.pop(IN_USE, None)
    for key in ITS_KEYS:
        study.settings.pop(key, None)
