"""What the free text around a file's numbers says of their unit, their time step and their count."""

import re
from dataclasses import dataclass

from gmcore.language import message
from gmcore.units import gal_per

_NUMBER = r"(\d{0,9}[.,]?\d{1,12}(?:[eE][-+]?\d{1,2})?)"
_LONG_UNIT = r"gals?|ガル|(?:[cmn]?m|ft|in) ?/ ?s(?:ec)?(?: ?/ ?s(?:ec)?|\^?\*{0,2}2)"
_END = r"(?![a-z\d/])"
# A g needs words around it that make it a unit. No unit counts where a number stands before it.
_UNIT = re.compile(
    rf"(?<![a-z\d./])(?<![\d.] )(?<!station )(?<!site )({_LONG_UNIT}){_END}"
    rf"|(?:\bunits?\b[a-z ]{{0,24}}?\W{{1,4}}|単位\W*|(?:\bacc[a-z]*|加速度)\W{{1,4}}|^\W*(?=g\W*$))(%?g){_END}"
    rf"|\bin (%?g){_END}(?! (?!at|with|and|unit|every|sampled)[a-z])"
    r"|(?:\bacc|加速度|\bvalues|\bdata|\bamplitude)[^()\[\]]{0,30}[(\[](%?g)[)\]]",
    re.IGNORECASE,
)
_OTHER_UNIT = re.compile(
    r"(?:\bunits?|単位)(?: of| are)?\W{1,4}([cm]?m(?:/s(?:ec)?)?|kine|counts?)(?![\w/^*])", re.IGNORECASE
)
_SCALED_UNIT = re.compile(
    rf"(?:\bunits?\b|単位|\bin\b)[a-z ]{{0,24}}?\W{{0,4}}({_NUMBER} ?(?:{_LONG_UNIT}|g){_END}|(?:gal|g) ?/ ?10+)",
    re.IGNORECASE,
)
_PEAK = re.compile(r"(?:\bpeak|\bmax|\bmin\b|\bpga|\brms|最大)[^,;\t]*", re.IGNORECASE)
_FILTER = re.compile(r"filter|cut|pass\b|corner|natural|nyquist|band|フィルタ|固有", re.IGNORECASE)
_SECONDS = r"(m(?:illi)?)?s(?:ec(?:ond)?s?)?\b"
_STEP = re.compile(
    r"(?:(?<![a-z])(?:dt|delta(?:[ _]?t)?|δt|(?:time[ _]?)?(?:step|increment|intervals?)|sampl[a-z]*[ _](?:period|time)"
    r"|spaced at|every|(?:points|samples) at)|時間刻み|時間間隔|刻み幅?|サンプリング間隔)"
    rf"[^\w.]{{0,6}}(?:(?:of|is|the|record|data) +){{0,4}}(?:[(\[]?{_SECONDS}[)\]]?)?[^\w.]{{0,12}}"
    rf"(1 ?/ ?)?{_NUMBER}(?! ?(?:hz|sps|pts|samples|points|\d))(?: ?{_SECONDS})?",
    re.IGNORECASE,
)
_STEP_BEFORE_ITS_NAME = re.compile(rf"(?<![\w.]){_NUMBER} ?(?:{_SECONDS}\.? (?:interval|step)|秒(?:刻み|間隔))", re.I)
_RATE = re.compile(
    r"(?:sampl[a-z]*[ _]?(?:rate|freq[a-z]*|at)|\bfs|\bsps|サンプリング(?:周波数)?)\W{0,4}(?:hz|1/s)?\W{0,12}?"
    rf"{_NUMBER} ?(k)?|(?:^\W*|(?:sampling|frequency|rate|points at)\W{{1,12}}?){_NUMBER} ?(k)?hz"
    rf"|(?<![\w.]){_NUMBER} ?()(?:sps|hz sampl|(?:samples|pts|points) ?(?:/|per) ?s)",
    re.IGNORECASE,
)
_LOOSE = re.compile(rf"(?<![\w.]){_NUMBER} ?(?:(hz)|s|sec|秒)(?![a-z/])", re.IGNORECASE)
_COUNT = re.compile(
    r"(?:\bnpts|(?:number|no\.?) of (?:points|samples|data)|データ数)\W{1,20}(\d{1,9})"
    r"|(?<![\w.])(\d{1,9}) +(?:points|samples)\b(?! ?(?:/|per))",
    re.IGNORECASE,
)
LONGEST_STEP = 0.2  # s; anything longer in a title is something else
_OWN_NAME = re.compile(r"_dt([\d.]+(?:e-\d+)?)s_(gal|g|[cm]?m_s2)\.txt$")  # as gmcore names a bare column


@dataclass(frozen=True)
class Statement:
    """A unit's name, a step in s or a count, with the place that states it."""

    text: str
    where: str
    value: float


@dataclass(frozen=True)
class Statements:
    """All that a file states, each value once.

    `scaled` are units with a factor, such as 0.1 gal, and `others` are those of no acceleration. `hints` are times and
    rates that could be its step, although no word says so.
    """

    units: list[Statement]
    steps: list[Statement]
    counts: list[Statement]
    scaled: list[Statement]
    others: list[Statement]
    hints: list[Statement]
    mentions_a_spectrum: bool


def statements(lines: list[tuple[int, str]], file_name: str) -> Statements:
    """What the numbered lines state, or else the name that gmcore gave the file."""
    units, steps, counts, scaled, others, hints = [], [], [], [], [], []
    for number, whole_line in lines:
        line, where = whole_line[:300], message("row {number}", number=number)
        for found in _UNIT.finditer(_PEAK.sub("", line)):
            unit = "".join(found.groups(""))
            units.append(Statement(unit, where, gal_per(unit)))
        steps += [Statement(f"{dt:g} s", where, dt) for dt in steps_in(line)]
        others += [Statement(found[1], where, 0) for found in _OTHER_UNIT.finditer(line)]
        for found in () if _FILTER.search(line) else _LOOSE.finditer(line):
            value = _float(found[1])
            if value and (dt := 1 / value if found[2] else value) <= 0.05:
                hints.append(Statement(found[0], where, dt))
        counts += [Statement(found[0], where, int("".join(found.groups("")))) for found in _COUNT.finditer(line)]
        scaled += [Statement(found[1], where, 0) for found in _SCALED_UNIT.finditer(line)]
    if own := _OWN_NAME.search(file_name):
        unit = own[2].replace("_", "/")
        units = units or [Statement(unit, message("its name"), gal_per(unit))]
        steps = steps or [Statement(f"{dt:g} s", message("its name"), dt) for dt in steps_in(f"dt {own[1]}")]
    is_spectral = any(re.search("(?i)spectr|fourier|スペクトル", line) for _, line in lines)
    return Statements(_distinct(units), _distinct(steps), _distinct(counts), scaled, others, hints, is_spectral)


def steps_in(line: str) -> list[float]:
    """The time steps in s that a line states, as such or as a rate."""
    steps = []
    for milli_before, one_over, value, milli_after in _STEP.findall(line[:300]):
        seconds = 1 / (_float(value) or 1) if one_over else _float(value)
        steps.append(seconds / 1000 if milli_before or milli_after else seconds)
    steps += [_float(value) / (1000 if milli else 1) for value, milli in _STEP_BEFORE_ITS_NAME.findall(line[:300])]
    for found in () if _FILTER.search(line) else _RATE.findall(line[:300]):
        rate = _float("".join(found[::2])) * (1000 if any(found[1::2]) else 1)
        steps.append(1 / (rate or 1))
    return [dt for dt in steps if 1e-6 <= dt <= LONGEST_STEP]


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def _distinct(found: list[Statement]) -> list[Statement]:
    """The last statement of each value."""
    return list({f"{each.value:.3g}" if each.value % 1 else each.value: each for each in found}.values())
