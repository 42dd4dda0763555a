"""The header above columns of samples, and what its words say each column is."""

import re

from gmcore.io.formats.channels import direction
from gmcore.io.formats.plain.statements import steps_in
from gmcore.io.tables.cells import Heading, with_units
from gmcore.io.tables.grids import Row, split_at_spaces
from gmcore.units import GAL_PER

SECONDS_PER = {"s": 1.0, "ms": 0.001}
_TIME = re.compile(r"t|(elapsed|relative)?times?(s|sec|stamp)?|datetime|secs?|seconds?|elapsed|(経過)?時間|時刻|秒")
_ACCELERATION = re.compile(r"(?<![a-z])acc(el(eration)?)?(?![a-w]|[xyz][a-z])\.?|加速度|^a_?(?=[xyz]$)", re.IGNORECASE)
_DIRECTION_WORD = re.compile(r"(?<![a-z])(axis|dir|direction|component|comp)(?![a-z])\.?|方向|成分|軸", re.IGNORECASE)
_OTHER_MOTION = re.compile(
    r"(?<![a-z])(vel(oc(ity)?)?|dis(p(l(acement)?)?)?|strain|stress|arias)(?![a-w]|[xyz][a-z])|速度|変位|ひずみ|応力",
    re.I,
)
_OTHER_UNITS = ("cm/s", "m/s", "mm/s", "in/s", "kine", "cm", "m", "mm", "in")
_NO_MOTION = re.compile(r"(?<![a-z])(counts?|temp(erature)?|flag|status|batt(ery)?|volt(age)?|id)(?![a-z])|温度", re.I)
_DRIFTING = re.compile(r"(?<![a-z])(temp(erature)?|batt(ery)?|volt(age)?)(?![a-z])|温度", re.I)
_ABSCISSA = re.compile(r"(?<![a-z])(freq|period)|^(f|tn)$|周期|振動数|周波数", re.IGNORECASE)
_ORDINATE = re.compile(r"(?<![a-z])(p?s[avd]|rotd\d+)(?![a-z])|spectr|fourier|スペクトル", re.IGNORECASE)


def is_time(heading: Heading) -> bool:
    """Whether a heading names the time. A T in g is the transverse component."""
    return _TIME.fullmatch(heading.key) is not None and heading.unit not in GAL_PER


def names_the_time(heading: Heading) -> bool:
    """Whether a heading can only be the time. A T may also be the period, or the transverse component."""
    return is_time(heading) and heading.key != "t"


def is_other_motion(heading: Heading, beside: list[Heading]) -> bool:
    """Whether a heading names velocity, displacement or the like. A unit of acceleration outweighs any name."""
    if heading.unit:
        return heading.unit in _OTHER_UNITS or (
            heading.unit not in GAL_PER and bool(_OTHER_MOTION.search(heading.name))
        )
    if heading.key in ("v", "d") and any(each.key in ("a", "acc") for each in beside):
        return True
    return _OTHER_MOTION.search(_ACCELERATION.sub("", heading.name)) is not None


def is_no_motion(heading: Heading) -> bool:
    """Whether a heading without a unit names what a logger writes beside its channels, or what a spectrum holds."""
    return any(words.search(heading.name) for words in (_NO_MOTION, _ORDINATE, _ABSCISSA))


def is_no_clock(heading: Heading) -> bool:
    """Whether a heading names a logger's reading that may rise as slowly as the time does."""
    return _DRIFTING.search(heading.name) is not None


def _is_abscissa(heading: Heading) -> bool:
    return heading.unit == "hz" or (heading.unit not in GAL_PER and _ABSCISSA.search(heading.name) is not None)


def is_spectrum(headings: list[Heading]) -> bool:
    """Whether the columns are against period or frequency, or are all spectral values against a T."""
    first, *others = headings
    if any(map(names_the_time, headings)):
        return False
    return _is_abscissa(first) or (
        bool(others) and is_time(first) and all(_ORDINATE.search(each.name) for each in others)
    )


def are_peaks(headings: list[Heading]) -> bool:
    """Whether each row is a whole motion's. A lone PGA is none, since people head a record's samples so."""
    return not any(map(names_the_time, headings)) and any(re.search(r"(?i)\bPGV\b", each.name) for each in headings)


def begins_a_table(heading: Heading) -> bool:
    return is_time(heading) or _is_abscissa(heading)


def is_acceleration(heading: Heading) -> bool:
    """Whether a heading without a unit still names an acceleration or a component."""
    return bool(_ACCELERATION.search(heading.name)) or channel(heading) in ("X", "Y") or _has_direction(heading)


def _has_direction(heading: Heading) -> bool:
    return direction(channel(heading))["component"] in ("NS", "EW", "UD")


def channel(heading: Heading) -> str:
    """What is left of a heading to name its channel."""
    name = _DIRECTION_WORD.sub("", _ACCELERATION.sub("", heading.name)).strip(" _-")
    return name.upper() if len(name) == 1 else re.sub(r"(?i)^horizontal\W*(?=[12]$)", "H", name)


def is_telling(headings: list[Heading]) -> bool:
    """Whether a row is surely a header, and no title that happens to have a word for each column."""
    return any(is_time(each) or each.unit in GAL_PER for each in headings) or sum(map(_has_direction, headings)) > 1


def find(above: list[Row], width: int, is_numbered: bool) -> list[Heading] | None:
    """The header of `width` columns: the last row above them, or the last two if the second holds the units.

    Where the rows begin with their number, that column may have no heading.
    """
    rules = [cells for _, cells in above[-4:] if re.search(r"[^-=_+*#\s]", "".join(cells))]
    lines = [_fitted(cells, width) for cells in rules[-2:]]
    if len(lines) == 2 and len(lines[0]) >= width:
        both = with_units(lines[0], lines[1], [*GAL_PER, *SECONDS_PER, *_OTHER_UNITS])
        if both:
            return both
    if not lines:
        return None
    cells = [" ".join(lines[-1])] if width == 1 else lines[-1]
    headings = [_with_unit(Heading.of(cell)) for cell in cells]
    if width == 1 and "(G)" in cells[0] and not (cells[0].isupper() or is_acceleration(headings[0])):
        return None  # a class or a block, as in "Site class (G)"
    if is_numbered and len(cells) == width - 1 > 1:
        cells, headings = ["", *cells], [Heading(""), *headings]
    is_sentence = (
        bool(steps_in(" ".join(cells)))
        or any(re.search(r"[\w)] ?[=:]", cell) for cell in cells)
        or (width == 1 and len(cells[0]) > 40)
    )
    if is_sentence and not (len(cells) == width > 1 and begins_a_table(headings[0])):
        return None
    # A header may be longer than the first row, whose last cells are empty.
    return headings if len(cells) == width or (len(cells) > width and is_telling(headings)) else _short(headings, width)


def _short(headings: list[Heading], width: int) -> list[Heading] | None:
    """A header that names the time, but not every column."""
    if 1 < len(headings) < width and is_time(headings[0]):
        return headings + [Heading("")] * (width - len(headings))
    return None


def _fitted(cells: list[str], width: int) -> list[str]:
    """A row's cells, parted again if the header has another delimiter than the rows below it."""
    cells = cells[1:] if cells[0] == "#" else cells
    if len(cells) == width or width == 1:
        return cells
    line = " ".join(cells).lstrip("# ")
    after_units = re.findall(r"[^\s,;][^()\[\]]*[(\[][^()\[\]]*[)\]]", line[:2000])
    for parts in (re.split(r" *[,;\t] *", line), split_at_spaces(line), after_units):
        if len(parts) == width:
            return parts
    return cells


def _with_unit(heading: Heading) -> Heading:
    """Accept `acc_gal` and `time s` as well as a unit in brackets."""
    clock = heading.with_unit_from_name(SECONDS_PER)
    return clock if is_time(clock) else heading.with_unit_from_name(GAL_PER)
