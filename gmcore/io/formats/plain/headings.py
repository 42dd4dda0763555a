"""The header above columns of samples, and what its words say each column is."""

import re

from gmcore.io.formats.channels import direction
from gmcore.io.tables.cells import Heading, with_units
from gmcore.io.tables.grids import Row, split_at_spaces
from gmcore.units import GAL_PER

SECONDS_PER = {"s": 1.0, "ms": 0.001}
_TIME = re.compile(r"t|(elapsed|relative)?times?(s|sec|stamp)?|datetime|secs?|seconds?|elapsed|(経過)?時間|時刻|秒")
_ACCELERATION = re.compile(r"(?<![a-z])acc(el(eration)?)?(?![a-z])\.?|加速度", re.IGNORECASE)
_OTHER_MOTION = re.compile(r"(?<![a-z])(vel|dis[p.]|dis$|strain|stress|arias)|速度|変位|ひずみ|応力", re.IGNORECASE)
_ABSCISSA = re.compile(r"(?<![a-z])(freq|period|f$|tn$)|周期|振動数|周波数", re.IGNORECASE)
_ORDINATE = re.compile(r"(?<![a-z])(p?s[avd]|rotd\d+)(?![a-z])|spectr|fourier|スペクトル", re.IGNORECASE)


def is_time(heading: Heading) -> bool:
    """Whether a heading names the time. A T in g is the transverse component."""
    return _TIME.fullmatch(heading.key) is not None and heading.unit not in GAL_PER


def is_other_motion(heading: Heading) -> bool:
    """Whether a heading names velocity, displacement or the like. A unit of acceleration outweighs any name."""
    return heading.unit not in GAL_PER and _OTHER_MOTION.search(_ACCELERATION.sub("", heading.name)) is not None


def is_spectrum(headings: list[Heading]) -> bool:
    """Whether the columns are against period or frequency, or all hold spectral values."""
    first, *others = headings
    if _ABSCISSA.search(first.name) or first.unit == "hz":
        return True
    return all(_ORDINATE.search(heading.name) for heading in others or headings)


def is_ordinate(heading: Heading) -> bool:
    """Whether one column belongs to a spectrum."""
    return bool(_ORDINATE.search(heading.name) or _ABSCISSA.search(heading.name))


def begins_a_table(heading: Heading) -> bool:
    return is_time(heading) or _ABSCISSA.search(heading.name) is not None


def is_acceleration(heading: Heading) -> bool:
    """Whether a heading without a unit still names an acceleration or a component."""
    return bool(_ACCELERATION.search(heading.name)) or channel(heading) in ("X", "Y") or _has_direction(heading)


def _has_direction(heading: Heading) -> bool:
    return direction(channel(heading))["component"] in ("NS", "EW", "UD")


def channel(heading: Heading) -> str:
    """What is left of a heading to name its channel."""
    return _ACCELERATION.sub("", heading.name).strip(" _-")


def is_telling(headings: list[Heading]) -> bool:
    """Whether a row is surely a header, and no title that happens to have a word for each column."""
    return any(is_time(each) or each.unit in GAL_PER for each in headings) or sum(map(_has_direction, headings)) > 1


def find(above: list[Row], width: int) -> list[Heading] | None:
    """The header of `width` columns: the last row above them, or the last two if the second holds the units."""
    rules = [cells for _, cells in above[-4:] if re.search(r"[^-=_+*#\s]", "".join(cells))]
    lines = [_fitted(cells, width) for cells in rules[-2:]]
    if len(lines) == 2 and len(lines[0]) >= width:
        both = with_units(lines[0], lines[1], [*GAL_PER, *SECONDS_PER])
        if both:
            return both
    if not lines:
        return None
    cells = [" ".join(lines[-1])] if width == 1 else lines[-1]
    headings = [_with_unit(Heading.of(cell)) for cell in cells]
    is_sentence = any(re.search(r"[\w)] ?[=:]", cell) for cell in cells) or (width == 1 and len(cells[0]) > 40)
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
