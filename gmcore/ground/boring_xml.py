"""Japan's standard boring exchange XML (BED), versions 1 to 4: position, penetration tests, soils and groundwater."""

import re
from dataclasses import dataclass
from statistics import mode
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from gmcore.cautions import note
from gmcore.errors import InputError, NotARecordError, located, number
from gmcore.geo import Point, from_tokyo_datum
from gmcore.ground import water
from gmcore.ground.blows import REFUSAL_BLOWS, STANDARD_CM, in_words, per_standard, sank, was_refused
from gmcore.ground.boring import Boring, Sample, check_rows
from gmcore.ground.penetration import bottoms_of, counted, inclined, soil_at
from gmcore.ground.soil_names import is_alluvial
from gmcore.io.account import Ledger
from gmcore.io.text import decode, half_width, optional_number, to_number
from gmcore.language import message

NAME = message("boring XML")

_TEST = "標準貫入試験"
# Each version's element for a layer, and its children for the bottom and for the soil's name.
_LAYERS = {
    "地質区分": ("深度", "地質名称1"),
    "土質岩種区分": ("下端深度", "土質岩種区分1"),
    "岩石土区分": ("下端深度", "岩石土名"),
    "工学的地質区分名現場土質名": ("下端深度", "工学的地質区分名現場土質名"),
}
# The kinds of water level by their codes and by their words. The first that fits is taken.
_WATER_KINDS = {
    water.DRY: (r"\d1", "水位[はが]?(?:無|な)し|水位無|無水位"),
    water.MUD: (r"2\d", "泥水"),
    water.CONFINED: (r"\d[35]", "被圧|自噴"),
    water.PERCHED: (r"\d4", "宙水"),
    water.GROUNDWATER: (r"1\d|\d2", "清水|不圧|自然水位|無水掘"),
}
_TOKYO_DATUM = ("0", "00")
# Version 2's codes of the ages: the Holocene, and all that are older than that for certain.
_HOLOCENE, _OLDER = r"111\d\d", r"11[2-9]\d\d|1[2-9]\d{3}|[2-8]\d{4}"


@dataclass(frozen=True)
class _Test:
    """As the log has it: the `depth` in m at which it began, its `blows`, and its `penetration` in the log's unit."""

    depth: float
    blows: float | None
    penetration: float | None
    remark: str
    spelled: float | None = None  # the count, where words stand for the blows

    def count(self, cm_per_unit: float) -> float | None:
        """Blows per 30 cm, or None if neither the numbers nor the remark tell."""
        if self.spelled is not None:
            return self.spelled
        if self.penetration and self.blows is not None and (self.blows or not was_refused(self.remark)):
            return per_standard(self.blows, self.penetration * cm_per_unit)
        if sank(self.remark):
            return 0.0
        if was_refused(self.remark) or (self.blows or 0) >= REFUSAL_BLOWS or (self.blows and self.penetration == 0):
            return per_standard(self.blows or REFUSAL_BLOWS, 0)
        return None


def recognises(data: bytes) -> bool:
    return decode(data[:400]).lstrip().startswith("<")


def parse(data: bytes, name: str, ledger: Ledger) -> Boring:
    """Each test stands for the ground from halfway to the test above it to halfway to the one below."""
    try:
        root = fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", ledger.text(data, widths=False)))
    except (ParseError, ValueError) as error:
        raise InputError("it is not sound XML: {error}.", error=error) from None
    version = re.match(r"\d", root.get("DTD_version", ""))
    if root.tag != "ボーリング情報" or version is None:
        raise NotARecordError("it is XML, but not a boring log: its root is not ボーリング情報 with a DTD_version.")
    ledger.format = message("{name}, version {version}", name=NAME, version=version[0])
    name = _text(root, "ボーリング名") or name

    tests = _tests(root)
    check_rows(len(tests))
    cm_per_unit = _penetration_unit(tests, int(version[0]), ledger)
    counts, remarks = counted(name, [(test.depth, test.count(cm_per_unit)) for test in tests], ledger)
    middles, layers = [depth + STANDARD_CM / 200 for depth in counts], _layers(root)
    angle = _text(root, "掘進角度") or _text(root, "ボーリング基本情報/角度")
    remarks += inclined(name, float(angle)) if _is_number(angle.removeprefix("-")) else []
    if any(not test.penetration and was_refused(test.remark) for test in tests):
        remarks.append(
            note("no-penetration", "{name}: a test that did not penetrate counts as having gone 1 cm.", name=name)
        )
    levels = _water_levels(root)
    water_table, on_water = water.water_table(name, levels)
    return Boring(
        bottoms=bottoms_of(middles),
        blows=tuple(counts.values()),
        name=name,
        position=_position(root),
        soils=tuple(soil_at(depth, layers) for depth in middles),
        tested=tuple(counts),
        water_table=water_table,
        remarks=(*remarks, *on_water),
        samples=_samples(root, middles),
        water_levels=levels,
    )


def _tests(root: Element) -> list[_Test]:
    tests = []
    for index, element in enumerate(root.iter(_TEST), 1):
        depth, blows, went, remark = (
            _text(element, f"{_TEST}_{part}") for part in ("開始深度", "合計打撃回数", "合計貫入量", "備考")
        )
        if depth or blows or went:
            with located(message("penetration test {index}", index=index)):
                start = number("The depth", to_number(depth, message("The depth")), 0, 2000)
                if (count := in_words(blows)) is not None:
                    tests.append(_Test(start, None, None, remark, count))
                else:
                    amounts = _amount(blows, message("The blow count")), _amount(went, message("The penetration"))
                    tests.append(_Test(start, *amounts, remark))
    return tests


def _amount(text: str, name: str) -> float | None:
    """A dash or a negative number stands for none."""
    return None if text.startswith("-") else optional_number(text, name)


def _penetration_unit(tests: list[_Test], version: int, ledger: Ledger) -> float:
    """The cm in the log's unit of penetration: 1 up to version 3 and 0.1 from 4, unless its tests show otherwise."""
    usual = 0.1 if version >= 4 else 1.0
    full = [test.penetration for test in tests if test.penetration and 0 < (test.blows or 0) < REFUSAL_BLOWS]
    shown = {STANDARD_CM: 1.0, 10 * STANDARD_CM: 0.1}.get(mode(full), usual) if len(full) > 2 else usual
    name = "cm" if shown == 1 else "mm"
    ledger.units.append(
        message("Penetration in {name}, by the version", name=name)
        if shown == usual
        else message("Penetration in {name}, by its values", name=name)
    )
    if shown != usual:
        ledger.warn(
            message(
                "Its tests go {mode:g} in, so its penetrations were taken as {name}, unlike its version's.",
                mode=mode(full),
                name=name,
            )
        )
    return shown


def _layers(root: Element) -> list[tuple[float, str]]:
    """Each layer's bottom in m, and its soil."""
    return [
        (to_number(bottom, message("A layer's depth")), _text(layer, f"{tag}_{name}"))
        for tag, (depth, name) in _LAYERS.items()
        for layer in root.iter(tag)
        if (bottom := _text(layer, f"{tag}_{depth}"))
    ]


def _spans(root: Element, tag: str, child: str) -> list[tuple[float, float, str]]:
    """The top and the bottom in m of each element that has both, with one child's text."""
    found = [[_text(each, f"{tag}_{part}") for part in ("上端深度", "下端深度", child)] for each in root.iter(tag)]
    return [(float(top), float(bottom), text) for top, bottom, text in found if _is_number(top) and _is_number(bottom)]


def _is_number(text: str) -> bool:
    return re.fullmatch(r"\d{1,5}(\.\d*)?", text) is not None


def _samples(root: Element, depths: list[float]) -> tuple[Sample, ...]:
    """The measured Vs and the age at each depth."""
    children = [("S波試験", "速度"), ("地質時代", "地質時代名"), ("地質時代", "時代名"), ("地質時代", "コード")]
    every, samples = [_spans(root, *each) for each in children], []
    for depth in depths:
        vs, age, older_age, code = (
            next((text for top, bottom, text in spans if top <= depth < bottom), "") for spans in every
        )
        measured = float(vs) if _is_number(vs) and 10 <= float(vs) <= 5000 else None
        by_code = True if re.fullmatch(_HOLOCENE, code) else False if re.fullmatch(_OLDER, code) else None
        samples.append(Sample(vs=measured, alluvial=is_alluvial(age or older_age) if by_code is None else by_code))
    return tuple(samples)


def _water_levels(root: Element) -> tuple[water.WaterLevel, ...]:
    """Those that were measured in the hole.

    A dry hole is written as -99.99 or 9999.99, or has a number all the same.
    """
    levels = []
    for each in root.iter("孔内水位"):
        text, code, words, date = (
            _text(each, f"孔内水位_{part}") for part in ("孔内水位", "水位種別コード", "水位種別備考", "測定年月日")
        )
        date = date or "-".join(filter(None, (_text(each, f"孔内水位_測定{part}") for part in "年月日")))
        is_depth = re.fullmatch(r"-?\d{1,4}(\.\d*)?", text) and -90 < float(text) < 900
        kinds = (
            kind
            for kind, (codes, named) in _WATER_KINDS.items()
            if re.fullmatch(codes, code) or re.search(named, words)
        )
        if text or words:
            levels.append(
                water.WaterLevel(max(float(text), 0.0) if is_depth else None, next(kinds, water.UNLABELLED), date)
            )
    return tuple(levels)


def _text(parent: Element, tag: str) -> str:
    return half_width(parent.findtext(f".//{tag}") or "").strip()


def _position(root: Element) -> Point | None:
    lat, lon = (
        sum((optional_number(_text(root, f"{axis}_{part}"), axis) or 0) / 60**k for k, part in enumerate("度分秒"))
        for axis in ("緯度", "経度")
    )
    if not (lat or lon):
        return None
    if _text(root, "測地系") in _TOKYO_DATUM:
        lat, lon = from_tokyo_datum(lat, lon)
    return Point(lat, lon)
