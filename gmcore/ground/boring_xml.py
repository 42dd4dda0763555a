"""Japan's standard boring exchange XML (BED), versions 2 to 4: position, penetration tests and soil names."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from gmcore.errors import InputError, located, number
from gmcore.geo import Point
from gmcore.io.text import decode, half_width, optional_number, to_number

_TEST = "標準貫入試験"
# Each version's element for a layer, and its child for the soil's name.
_LAYERS = {
    "土質岩種区分": "土質岩種区分1",
    "岩石土区分": "岩石土名",
    "工学的地質区分名現場土質名": "工学的地質区分名現場土質名",
}
_STANDARD_CM = 30.0
_LEAST_CM = 1.0  # a sampler that does not advance at all counts as having gone this far
_TOKYO_DATUM = ("0", "00")


@dataclass(frozen=True)
class BoringLog:
    """Tests as (depth at which it began in m, blows per 30 cm); layers as (bottom in m, soil)."""

    name: str
    position: Point | None
    tests: list[tuple[float, float]]
    layers: list[tuple[float, str]]


def recognises(data: bytes) -> bool:
    return decode(data[:400]).lstrip().startswith("<")


def parse(data: bytes) -> BoringLog:
    try:
        root = fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", decode(data, widths=False)))
    except (ParseError, ValueError) as error:
        raise InputError(f"it is not sound XML: {error}.") from None
    version = re.match(r"\d", root.get("DTD_version", ""))
    if root.tag != "ボーリング情報" or version is None:
        raise InputError("it is XML, but not a boring log: its root is not ボーリング情報 with a DTD_version.")
    cm_per_unit = 0.1 if int(version[0]) >= 4 else 1.0
    tests = []
    for index, test in enumerate(root.iter(_TEST), 1):
        with located(f"penetration test {index}"):
            depth = to_number(_text(test, f"{_TEST}_開始深度"), "The depth")
            blows = to_number(_text(test, f"{_TEST}_合計打撃回数"), "The blow count")
            went = number("The penetration", to_number(_text(test, f"{_TEST}_合計貫入量"), "The penetration"), 0)
            tests.append((depth, blows * _STANDARD_CM / max(went * cm_per_unit, _LEAST_CM)))
    if not tests:
        raise InputError("it holds no standard penetration test.")
    layers = [
        (to_number(_text(layer, f"{tag}_下端深度"), "A layer's depth"), _text(layer, f"{tag}_{name}"))
        for tag, name in _LAYERS.items()
        for layer in root.iter(tag)
    ]
    return BoringLog(_text(root, "ボーリング名"), _position(root), tests, layers)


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
        # The usual linear conversion to the world datum, good to some 10 m; the two are about 450 m apart.
        lat, lon = (
            lat - 0.00010695 * lat + 0.000017464 * lon + 0.0046017,
            lon - 0.000046038 * lat - 0.000083043 * lon + 0.010040,
        )
    return Point(lat, lon)
