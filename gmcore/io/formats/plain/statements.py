"""What the free text around a file's numbers says of their unit, their time step and their count."""

import re
from dataclasses import dataclass

from gmcore.units import gal_per

_NUMBER = r"(\d{0,9}[.,]?\d{1,12}(?:[eE][-+]?\d{1,2})?)"
_LONG_UNIT = r"gals?|ガル|(?:[cmn]?m|ft|in) ?/ ?s(?:ec)?(?: ?/ ?s(?:ec)?|\^?\*{0,2}2)"
_END = r"(?![a-z\d/])"
# A g needs words around it that make it a unit. No unit counts where a number stands before it.
_UNIT = re.compile(
    rf"(?<![a-z\d./])(?<![\d.] )({_LONG_UNIT}){_END}"
    rf"|(?:\bunits?\b[a-z ]{{0,24}}?\W{{1,4}}|単位\W*|\bin |(?:\bacc[a-z]*|加速度)\W{{1,4}}|^\W*(?=g\W*$))(%?g){_END}"
    r"|[(\[](%?g)[)\]]",
    re.IGNORECASE,
)
_SCALED_UNIT = re.compile(
    rf"(?:\bunits?\b|単位|\bin\b)[a-z ]{{0,24}}?\W{{0,4}}({_NUMBER} ?(?:{_LONG_UNIT}|g){_END}|(?:gal|g) ?/ ?10+)",
    re.IGNORECASE,
)
_PEAK = re.compile(r"(?:\bpeak|\bmax|\bmin\b|\bpga|\brms|最大)[^,;\t]*", re.IGNORECASE)
_JOINT = r"[^\w.]{0,6}(?:(?:of|is) +)?(?:[(\[]?(m?s)(?:ec)?[)\]])?[^\w.]{0,12}"
_STEP = re.compile(
    r"(?:(?<![a-z])(?:dt|delta[ _]?t|δt|time[ _]?(?:step|increment|interval)|sampl[a-z]*[ _](?:interval|period)"
    rf"|spaced at|intervals? of)|時間刻み|時間間隔|刻み幅?|サンプリング間隔){_JOINT}{_NUMBER} ?(ms)?",
    re.IGNORECASE,
)
_STEP_BEFORE_ITS_NAME = re.compile(rf"(?<![\w.]){_NUMBER} ?(?:(m?s)(?:ec)?\.? (?:interval|step)|秒(?:刻み|間隔))", re.I)
_RATE = re.compile(
    rf"(?:sampl[a-z]*[ _]?(?:rate|freq[a-z]*|at)|\bfs|サンプリング(?:周波数)?)\W{{0,4}}(?:hz)?\W{{0,12}}?{_NUMBER}"
    rf"|(?<![\w.]){_NUMBER} ?(?:sps|hz sampl|(?:samples|pts|points) ?(?:/|per) ?s)",
    re.IGNORECASE,
)
_COUNT = re.compile(
    r"(?:\bnpts|number of (?:points|samples|data)|データ数)\W{1,20}(\d{1,9})"
    r"|(?<![\w.])(\d{1,9}) +(?:points|samples)\b(?! ?(?:/|per))",
    re.IGNORECASE,
)
_OWN_NAME = re.compile(r"_dt([\d.]+(?:e-\d+)?)s_(gal|g|[cm]?m_s2)\.txt$")  # as gmcore names a bare column


@dataclass(frozen=True)
class Statement:
    """A unit's name, a step in s or a count, with the place that states it."""

    text: str
    where: str
    value: float


@dataclass(frozen=True)
class Statements:
    """All that a file states, each value once. `scaled` are units with a factor, such as 0.1 gal."""

    units: list[Statement]
    steps: list[Statement]
    counts: list[Statement]
    scaled: list[Statement]


def statements(lines: list[tuple[int, str]], file_name: str) -> Statements:
    """What the numbered lines state, or else the name that gmcore gave the file."""
    units, steps, counts, scaled = [], [], [], []
    for number, whole_line in lines:
        line, where = whole_line[:300], f"row {number}"
        for found in _UNIT.finditer(_PEAK.sub("", line)):
            unit = "".join(found.groups(""))
            units.append(Statement(unit, where, gal_per(unit)))
        steps += [Statement(f"{dt:g} s", where, dt) for dt in _steps(line) if 1e-6 <= dt <= 10]
        counts += [Statement(found[0], where, int("".join(found.groups("")))) for found in _COUNT.finditer(line)]
        scaled += [Statement(found[1], where, 0) for found in _SCALED_UNIT.finditer(line)]
    if own := _OWN_NAME.search(file_name):
        unit = own[2].replace("_", "/")
        units = units or [Statement(unit, "its name", gal_per(unit))]
        steps = steps or [Statement(f"{dt:g} s", "its name", dt) for dt in _steps(f"dt {own[1]}")]
    return Statements(_distinct(units), _distinct(steps), _distinct(counts), scaled)


def _steps(line: str) -> list[float]:
    """The time steps in s that a line states, as such or as a rate."""
    found = [(value, before or after) for before, value, after in _STEP.findall(line)]
    found += _STEP_BEFORE_ITS_NAME.findall(line)
    steps = [_float(value) / (1000 if unit.lower() == "ms" else 1) for value, unit in found]
    rates = [_float(one or other) for one, other in _RATE.findall(line)]
    return steps + [1 / rate for rate in rates if rate]


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def _distinct(found: list[Statement]) -> list[Statement]:
    """The last statement of each value."""
    return list({f"{each.value:.3g}" if each.value % 1 else each.value: each for each in found}.values())
