"""J-SHIS's source model: its files, joined into sources."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from gmcore.cautions import in_doubt, not_valid, note, ranked
from gmcore.errors import Array, InputError, located, numbers
from gmcore.hazard import jshis_families as kinds
from gmcore.hazard.jshis_families import ZONE_TYPES, Family, Rupture, Zone
from gmcore.hazard.jshis_files import CutShortError, Lines, Name, positions
from gmcore.hazard.occurrence import Listed, Occurrence, Poisson
from gmcore.hazard.shapes import Shape
from gmcore.hazard.sources import Patterns, Source, Sources
from gmcore.hazard.troughs import PAIRS, TROUGHS, Trough
from gmcore.io.sources import File
from gmcore.language import ENGLISH, current, join, message, term

CASES = {"average": "AVR", "maximum": "MAX"}
_CASE_NAMES = {"average": message("average"), "maximum": message("maximum")}
_FORMULAS = "ATTENUATION_FORMULA"
_CODE, _TYPE = r"([A-Z]{3}_[A-Z0-9]+)", "(CRUST|INTER|INTRA)"
_UNUSED = re.compile(rf"PLATE_SHP.*|RATIO.*|ACT_{_CODE}_{_TYPE}_(?!CV_SM$).*")
_MAJOR_FAULTS, _OTHER_FAULTS, _OFFSHORE = "LND_A98F", "LND_AGR1", "PME_MTTL"  # each has one file of activity
_MOST_NAMED = 12


def read(files: Sequence[File], case: str) -> Sources:
    """Of files whose names are J-SHIS's."""
    edition, parts = _one_of_each(files)
    if _FORMULAS not in parts:
        raise InputError(
            "The model is not whole: it has no P-{edition}-PRM-ATTENUATION_FORMULA.csv. Give all of its files.",
            edition=edition,
        )
    with located(parts[_FORMULAS].short_name):
        model = _Model(kinds.families(Lines(parts.pop(_FORMULAS))))
    for part, file in sorted(_of_a_case(parts, case, model.cautions).items()):  # the activity comes first
        if not _UNUSED.fullmatch(part):
            model.take(part, file)
    return model.finished(f"J-SHIS {edition}")


def _one_of_each(files: Sequence[File]) -> tuple[str, dict[str, File]]:
    """The edition, and its files by part: in the language that is in use, where there are two."""
    named = [(name, file) for file in files if (name := Name.of(file))]
    editions = sorted({name.edition for name, _ in named})
    if len(editions) > 1:
        raise InputError("These are files of several editions: {listed}. Give one.", listed=join(", ", editions))
    taken: dict[Name, File] = {}
    for name, file in named:
        if (first := taken.setdefault(name, file)) is not file and first.read() != file.read():
            raise InputError("{first} and {second} differ. Give one of them.", first=first.name, second=file.name)
    in_english = current.get() == ENGLISH
    return editions[0], {
        name.part: taken[name] for name in sorted(taken, key=lambda name: name.is_english == in_english)
    }


def _of_a_case(parts: dict[str, File], case: str, cautions: list[str]) -> dict[str, File]:
    """The parts, with the case taken out of their names. Where a part has only the other case, that is used."""
    chosen: dict[str, File] = {}
    others: dict[str, File] = {}
    for part, file in parts.items():
        found = re.fullmatch(r"(ACT_|)(AVR|MAX)_(.+)", part)
        (others if found and found[2] != CASES[case] else chosen)[found[1] + found[3] if found else part] = file
    if instead := [
        file.short_name for part, file in others.items() if part not in chosen and part != f"ACT_{_OTHER_FAULTS}"
    ]:
        text = message(
            "The {case} case is not there, so the other is used in {listed}.",
            case=_CASE_NAMES[case],
            listed=listed(instead),
        )
        cautions.append(in_doubt("other-case", text))
    return others | chosen


def listed(names: Sequence[str]) -> str:
    more = message(" and {count} more", count=len(names) - _MOST_NAMED) if len(names) > _MOST_NAMED else ""
    return join("", [join(", ", names[:_MOST_NAMED]), more])


class _Model:
    """What has been read so far."""

    def __init__(self, families: list[Family]) -> None:
        self.families = families
        self.cautions: list[str] = []
        self.epochs: set[int] = set()
        self.activity: dict[str, Listed | None] = {}
        self.names: dict[str, str] = {}
        self.zones: dict[tuple[str, str, int], Zone] = defaultdict(Zone)
        self.covered: list[Array] = []
        self.sources: list[Source] = []
        self.unrated: list[Source] = []
        self.seen: set[str] = set(PAIRS)  # the faults and the families that have a file
        self.outlined: set[tuple[str, int]] = set()
        self.is_rated: dict[str, bool] = {}  # for each file of activity, whether any of its faults has one
        self.has_smaller = False

    def take(self, part: str, file: File) -> None:
        """A shape file that does not fit may be a later edition's: it is left out, and the model is not valid."""
        readers: dict[str, Callable[..., None]] = {
            rf"ACT_{_CODE}_{_TYPE}_CV_SM": self._mesh,
            r"ACT_.+": self._activity,
            rf"AREA_SHP_{_CODE}_(\d+)": lambda lines, file, code, zone: self.outlined.add((code, int(zone))),
            r"AREA_SHP.*": lambda lines, file: None,
            rf"SHP_TYPE1_{_CODE}": partial(self._faults, kinds.rectangles),
            rf"SHP_TYPE2_{_CODE}": self._surfaces,
            rf"SHP_TYPE3_{_CODE}": self._alternatives,
            rf"SHP_TYPE4_{_CODE}_{_TYPE}_(\d+)": self._large_earthquakes,
            rf"{_CODE}_EQTHR": partial(self._faults, kinds.smaller_earthquakes),
        }
        lines = _lines(file)
        try:
            for pattern, reader in readers.items():
                if found := re.fullmatch(pattern, part):
                    return reader(lines, file.short_name, *found.groups())
            raise InputError("its name is of no kind of file that the edition of 2017 has.")
        except InputError as error:
            if isinstance(error, CutShortError) or part.startswith("ACT_"):
                raise error.at(file.short_name) from None
            text = message(
                "{file} is left out, with its earthquakes: {cause} Editions from 2020 have not been tried.",
                file=file.short_name,
                cause=error.fault,
            )
            self.cautions.append(not_valid("unread-source-file", text))

    def _family(self, code: str, zone_type: str = "") -> tuple[Family, tuple[str, ...]]:
        """With the doubt on its sources, if it has no row."""
        self.seen.add(code)
        rows = [each for each in self.families if each.code == code]
        rows = [each for each in rows if each.eqtype == ZONE_TYPES.get(zone_type)] or rows
        text = message(
            "{code} has no row in ATTENUATION_FORMULA, so it is taken as on the Pacific plate's interface.", code=code
        )
        return (rows[0], ()) if rows else (Family(code), (in_doubt("no-formula", text),))

    def _activity(self, lines: Lines, file: str) -> None:
        self.epochs |= {lines.epoch} if lines.epoch else set()
        for row in (lines.row(), *lines):
            code, activity = row.fields[0], kinds.activity(row)
            if self.activity.setdefault(code, activity) != activity:
                raise InputError("line {line} gives {code} a second activity, which differs.", line=row.line, code=code)
            self.names[code] = row.name(7)

    def _mesh(self, lines: Lines, file: str, code: str, zone_type: str) -> None:
        cells = lines.table(lines.left, 12)
        numbers("The rate", cells[:, 5], 0)
        self.covered.append(positions(cells))
        for zone in np.unique(cells[:, 8]):
            self.zones[code, zone_type, int(zone)].cells = cells[cells[:, 8] == zone]

    def _large_earthquakes(self, lines: Lines, file: str, code: str, zone_type: str, zone: str) -> None:
        found = kinds.alternatives(lines, lines.row(), self._family(code, zone_type)[0], cumulative=True)
        its = self.zones[code, zone_type, int(zone)]
        its.shapes, its.first = found

    def _alternatives(self, lines: Lines, file: str, code: str) -> None:
        head, fault = lines.row(), code[4:]
        shapes, _ = kinds.alternatives(lines, head, self._family(code)[0], cumulative=False)
        patterns = None
        if (repeats := head.count(3)) > 1:
            weights = np.concatenate([np.repeat(each.weights, n := len(each.rectangles.rows)) / n for each in shapes])
            patterns = Patterns(weights, repeats * np.eye(weights.size))
        self._add(code, fault, self.names.get(fault, fault), tuple(shapes), self.activity.get(fault), patterns)

    def _ruptures(
        self, reader: Callable[[Lines, Family], Iterator[Rupture]], lines: Lines, file: str, code: str
    ) -> list[Rupture]:
        stated, found = lines.row().count(1), list(reader(lines, self._family(code)[0]))
        if stated != len(found):
            text = message(
                "{file} says that it has {stated} faults, but has {count}.", file=file, stated=stated, count=len(found)
            )
            self.cautions.append(note("count-of-faults", text))
        return found

    def _faults(self, reader: Callable[[Lines, Family], Iterator[Rupture]], lines: Lines, file: str, code: str) -> None:
        for each in self._ruptures(reader, lines, file, code):
            if each.occurrence:
                self.has_smaller = True
                name = message("{name}, smaller earthquakes", name=each.name)
                self._add(code, f"{each.code} EQTHR", name, each.shapes, each.occurrence)
            else:
                self._add(code, each.code, each.name, each.shapes, self.activity.get(each.code))

    def _surfaces(self, lines: Lines, file: str, code: str) -> None:
        ruptures, whole = self._ruptures(kinds.surfaces, lines, file, code), code[4:]
        faults, trough, doubts = {each.code for each in ruptures}, TROUGHS.get(code), []
        if trough and faults != trough.faults:
            raise InputError("its patterns are not those of 2017, whose weights are known.")
        if not trough and len(faults) > 1 and whole in self.activity and not faults & set(self.activity):
            trough = Trough(dict.fromkeys(sorted(faults), 1 / len(faults)))
            text = message("The weights of the patterns of {code} are not known, and are taken as equal.", code=whole)
            doubts = [in_doubt("equal-weights", text)]
        if not trough:
            for each in ruptures:
                self._add(code, each.code, each.name, each.shapes, self.activity.get(each.code))
            return
        self.seen |= faults
        (shapes, patterns), name = (
            trough.broken(ruptures),
            self.names.get(whole, re.sub(r"\s*\(.*", "", ruptures[0].name)),
        )
        self._add(code, whole, name, shapes, trough.occurrence(whole, self.activity), patterns, doubts)

    def _add(
        self,
        family: str,
        code: str,
        name: str,
        shapes: tuple[Shape, ...],
        occurrence: Occurrence | None,
        patterns: Patterns | None = None,
        doubts: Sequence[str] = (),
    ) -> None:
        row, without_a_row = self._family(family)
        self.seen.add(code)
        is_an_outline = any(key[0] == family for key in self.zones) or not family.startswith(("LND_A", "LND_B", "P"))
        if not is_an_outline:
            group = family if family in (_MAJOR_FAULTS, _OTHER_FAULTS) else _OFFSHORE
            is_rated = occurrence is not None and (code in self.activity or patterns is not None)
            self.is_rated[group] = self.is_rated.get(group, False) or is_rated
        if occurrence is None:
            text = message("{code}, {name}, has a shape but no activity, and is left out.", code=code, name=name)
            said = (note if is_an_outline else in_doubt)("no-activity", text)
            self.unrated.append(Source(code, name, row.setting(), Poisson(0), shapes, cautions=(said,)))
        else:
            cautions = (*without_a_row, *doubts)
            self.sources.append(Source(code, name, row.setting(), occurrence, shapes, patterns, cautions=cautions))

    def _zones(self) -> Iterator[Source]:
        for (code, zone_type, number), zone in self.zones.items():
            (family, doubts), label = self._family(code, zone_type), f"{code[4:]} {zone_type} {number:02}"
            with located(label):
                shapes, setting = zone.every_shape(family), family.setting(number)
            name = message("Background, {kind}: {label}", kind=term(setting.kind), label=label)
            if shapes:
                yield Source(label, name, setting, Poisson(1), shapes, is_zone=True, cautions=doubts)

    def _missing_parts(self) -> Iterator[str]:
        """What other files show to be missing: the cells of a zone, and the major faults' smaller earthquakes."""
        meshed = {each.code for each in self.families if each.sptype in (1, 2)}
        with_cells = {(code, number) for (code, _, number), zone in self.zones.items() if zone.cells.size}
        yield from (f"{code} {number:02}" for code, number in sorted(self.outlined - with_cells) if code in meshed)
        for (code, zone_type, number), zone in self.zones.items():
            if code in meshed and not zone.cells.size:
                yield f"{code} {zone_type} {number:02}"
        if _MAJOR_FAULTS in self.is_rated and not self.has_smaller:
            yield f"{_MAJOR_FAULTS}_EQTHR"

    def finished(self, name: str) -> Sources:
        sources = (*self.sources, *self._zones())
        if not sources:
            raise InputError(
                "The model is not whole: no source has both a shape and an activity. Give all of its files."
            )
        if groups := [group for group, is_rated in self.is_rated.items() if not is_rated]:
            raise InputError(
                "The model is not whole: it has the shapes of {listed} without their activity, the file ACT. Give all "
                "of its files.",
                listed=listed(groups),
            )
        lacking = [code for code, activity in self.activity.items() if activity and code not in self.seen]
        lacking += [each.code for each in self.families if not {each.code, each.code[4:]} & (self.seen | set(lacking))]
        lacking += [each for each in self._missing_parts() if each.split()[0] not in lacking]
        if lacking:
            text = message(
                "The model is not whole: it has no shape for {listed}, whose earthquakes are left out.",
                listed=listed(list(dict.fromkeys(lacking))),
            )
            self.cautions.append(in_doubt("no-shape", text))
        if len(self.epochs) > 1:
            raise InputError(
                "Its files count from different years: {listed}.", listed=join(", ", map(str, sorted(self.epochs)))
            )
        return Sources(
            name,
            min(self.epochs, default=int(name[-4:]) if name[-4:].isdigit() else None),
            ranked(self.cautions, *(each.cautions for each in (*sources, *self.unrated))),
            _all=sources,
            _unrated=tuple(self.unrated),
            _is_national=True,
            _covered=np.concatenate(self.covered) if self.covered else None,
        )


def _lines(file: File) -> Lines:
    with located(file.short_name):
        return Lines(file)
