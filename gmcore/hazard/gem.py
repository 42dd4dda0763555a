"""Sources from GEM's Global Active Faults, as GeoJSON. The properties' names came through another program."""

import math
import re
from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import pairwise

import numpy as np

from gmcore.attenuation.earthquake import usual_dip
from gmcore.cautions import in_doubt, note
from gmcore.errors import InputError, number
from gmcore.geo import Point
from gmcore.hazard.occurrence import Poisson
from gmcore.hazard.shapes import Rectangles, Segments
from gmcore.hazard.sources import Setting, Source, Sources
from gmcore.hazard.table import NO_BACKGROUND, rate_of_slip
from gmcore.io.account import Ledger, publish
from gmcore.io.geojson import Feature, features
from gmcore.io.sources import File
from gmcore.language import message

_FOLDS = ("anticline", "syncline")
_MECHANISMS = {
    **dict.fromkeys(("reverse", "thrust", "blind", "subduction"), "reverse"),
    **dict.fromkeys(("normal", "spreading"), "normal"),
    **dict.fromkeys(("dextral", "sinistral", "strike"), "strike-slip"),
}
_COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
_BOTTOM, _LARGEST = {"crustal": 15.0, "interface": 40.0}, {"crustal": 8.0, "interface": 9.0}  # km, and Mw
_LEAST_DIP, _LEAST_MW, _SHORTEST = 5.0, 4.0, 0.001  # the last is a segment's length in km


def read(file: File) -> Sources:
    ledger, left_out, codes = Ledger(file.name, format="GeoJSON"), Counter[str](), Counter[str]()
    found = [each for each in features(file.read(), ledger, partial(_source, left_out, codes)) if each]
    if not found:
        raise InputError("none of its features is a fault with a net_slip_rate, as GEM's active faults are.")
    publish(ledger.account())
    cautions = [NO_BACKGROUND]
    if left_out["fold"] or left_out["slip"]:
        text = message(
            "Left out are {folds} {folds:fold|folds}, and {faults} {faults:fault|faults} without a slip rate.",
            folds=left_out["fold"],
            faults=left_out["slip"],
        )
        cautions.append((in_doubt if left_out["slip"] else note)("faults-left-out", text))
    if left_out["size"]:
        text = message("Left out are {count} whose lines, dips or depths make no fault.", count=left_out["size"])
        cautions.append(in_doubt("faults-left-out", text))
    if left_out["direction"]:
        text = message(
            "The dip_dir of {count} {count:fault|faults} is neither a point of the compass nor degrees. Each is taken "
            "to dip to the right of its line.",
            count=left_out["direction"],
        )
        cautions.append(in_doubt("unknown-dip-direction", text))
    return Sources(file.short_name, None, tuple(cautions), _all=tuple(found))


def _best(feature: Feature, key: str) -> float | None:
    """Of "(best,least,most)", the best, or else the middle of what is given."""
    given = feature.facts.get(key.replace("_", ""))
    parts = [] if given is None else [part.strip() for part in str(given).strip("()[] ").split(",")]
    values = [number(key, part) for part in parts if part not in ("", "None")]
    return None if not values else values[0] if parts[0] not in ("", "None") else sum(values) / len(values)


def _source(left_out: Counter[str], codes: Counter[str], feature: Feature) -> Source | None:
    facts = feature.facts
    word = re.split(r"[-_ ]", str(facts.get("sliptype") or "").lower())[0]
    slip = abs(_best(feature, "net_slip_rate") or 0)
    if word in _FOLDS or not slip:
        left_out["fold" if word in _FOLDS else "slip"] += 1
        return None
    kind, mechanism = "interface" if word == "subduction" else "crustal", _MECHANISMS.get(word)
    dip, top = _best(feature, "average_dip") or usual_dip(kind, mechanism), _best(feature, "upper_seis_depth") or 0.0
    height = (_best(feature, "lower_seis_depth") or _BOTTOM[kind]) - top
    width, said = height / math.sin(math.radians(max(dip, _LEAST_DIP))), str(facts.get("dipdir") or "").strip()
    toward = _azimuth(said)
    left_out["direction"] += toward is None and said not in ("", "None") and dip < 90
    pairs = [(a, b) for line in feature.lines for a, b in pairwise(_dipping(line, toward)) if a.distance(b) > _SHORTEST]
    if not pairs or not (0 < width <= 500 and 0 < dip <= 90 and top >= 0):
        left_out["size"] += 1
        return None
    rectangles = Rectangles.of([[a.lat, a.lon, top, a.distance(b), width, a.azimuth(b), dip] for a, b in pairs])
    area = rectangles.areas.sum()
    magnitudes, shares = np.clip([4 + math.log10(area)], _LEAST_MW, _LARGEST[kind]), np.ones(1)
    name = str(facts.get("name") or facts.get("catalogid") or message("Source {index}", index=feature.index))
    codes[name] += 1
    return Source(
        name if codes[name] == 1 else f"{name} ({codes[name]})",
        name,
        Setting(kind, mechanism, offshore=kind != "crustal"),
        Poisson(rate_of_slip(slip, area, magnitudes, shares)),
        (Segments(rectangles, magnitudes, shares),),
    )


def _azimuth(direction: str) -> float | None:
    """Of degrees, or of a point of the compass in letters or words."""
    with suppress(ValueError):
        return float(direction) if math.isfinite(float(direction)) else None
    letters = re.sub(r"ORTH|OUTH|AST|EST|[-_ ]", "", direction.upper())
    return 22.5 * _COMPASS.index(letters) if letters in _COMPASS else None


def _dipping(line: list[Point], toward: float | None) -> list[Point]:
    """The line, turned if need be so that an azimuth lies to its right."""
    if toward is None or not line:
        return line
    return line[::-1] if math.sin(math.radians(toward - line[0].azimuth(line[-1]))) < 0 else line
