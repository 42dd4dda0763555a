"""The profiles that NIED publishes for its stations: K-NET's soil data, and KiK-net's velocity logs."""

import math
import re

from gmcore.cautions import in_doubt, not_valid, note
from gmcore.errors import InputError
from gmcore.ground.soil_names import main_soil
from gmcore.ground.strata import GRAVITY
from gmcore.io.account import Ledger
from gmcore.io.formats import kiknet_profile, knet_soil
from gmcore.io.text import to_number
from gmcore.language import message
from gmcore.site.depths import NO_HALF_SPACE, going_on
from gmcore.site.estimation import BEDROCK, SOFT, assumed_from_vs, likely_ground, usual_density
from gmcore.site.profile import Layer, Profile
from gmcore.site.soil import PRESETS, ROCK, Soil

_LIST = re.compile(r"^ *vs *= *\[", re.IGNORECASE | re.MULTILINE)
_FIRM = 300.0  # m/s, from which the highway code takes ground as the bedrock


def recognises(head: str) -> bool:
    return knet_soil.recognises(head) or kiknet_profile.recognises(head) or _LIST.search(head) is not None


def parse(text: str, ledger: Ledger) -> Profile:
    if _LIST.search(text):
        return _of_lists(text, ledger)
    return _knet(text, ledger) if knet_soil.recognises(text) else _kiknet(text, ledger)


def _soil(kind: str) -> Soil:
    return PRESETS.get(kind, ROCK)


def _kiknet(text: str, ledger: Ledger) -> Profile:
    ledger.format = kiknet_profile.NAME
    rows = kiknet_profile.parse(text, ledger)
    cautions = [assumed_from_vs(densities=True, soils=True, ledger=ledger)]
    if rows[-1][0] != math.inf:
        rows.append((math.inf, rows[-1][1]))
        cautions.append(NO_HALF_SPACE)
    layers = [
        Layer(thickness, vs, usual_density(vs), ROCK if thickness == math.inf else _soil(likely_ground(vs)))
        for thickness, vs in rows
    ]
    return Profile(layers, tuple(cautions))


def _of_lists(text: str, ledger: Ledger) -> Profile:
    """A KiK-net station's profile.txt, with lines such as `vs = [110, 250]`. One value holds for every layer."""
    ledger.format = message("KiK-net profile")
    lines = {key.lower(): values for key, values in re.findall(r"(?m)^ *(\w+) *= *(.*)", text)}
    for key in lines.keys() - {"vs", "thick", "uw", "pi", "ocr"}:
        ledger.pass_over(message("its line {key}", key=key))
    lists = {
        key: [to_number(each, key) for each in re.findall(r"[^\s,\[\]]+", lines[key])]
        for key in ("vs", "thick", "uw", "pi", "ocr")
        if key in lines
    }
    speeds, heights = lists["vs"], lists.get("thick", [])
    if (
        not speeds
        or len(speeds) - len(heights) not in (0, 1)
        or any(len(lists.get(key, speeds)) not in (1, len(speeds)) for key in ("uw", "pi", "ocr"))
    ):
        raise InputError("its lists vs, thick, uw, PI and OCR must have a value for each layer.")
    ledger.units.append(message("m, m/s and kN/m³, by the format"))
    weights, plasticities, ratios = (
        (lists.get(key, [None]) * len(speeds))[: len(speeds)] for key in ("uw", "pi", "ocr")
    )
    layers = [
        Layer(
            height,
            vs,
            round(weight / GRAVITY, 4) if weight else usual_density(vs),
            _soil(likely_ground(vs)),
            plasticity=plasticity,
            ocr=ocr,
        )
        for height, vs, weight, plasticity, ocr in zip(
            [*heights, math.inf], speeds, weights, plasticities, ratios, strict=False
        )
    ]
    cautions = [assumed_from_vs(densities="uw" not in lists, soils=True, ledger=ledger)]
    if len(heights) == len(speeds):
        return Profile([*layers, going_on(layers[-1])], (*cautions, NO_HALF_SPACE))
    return Profile([*layers[:-1], going_on(layers[-1])], tuple(cautions))


def _knet(text: str, ledger: Ledger) -> Profile:
    """A layer for each metre. The last goes on as the half-space if it is firm."""
    ledger.format = knet_soil.NAME
    ledger.pass_over("Vp")
    layers, top, lacks_soil, lacks_density = [], 0.0, False, False
    for metre in knet_soil.parse(text):
        if metre.vs is None:
            ledger.leave_out(message("the row at {bottom:g} m, which has no Vs", bottom=metre.bottom))
            continue
        named = main_soil(metre.soil)
        kind = message("sand") if named == "fill" else named or likely_ground(metre.vs)
        if kind == "rock" and metre.vs < _FIRM:  # weathered to soil
            kind = likely_ground(metre.vs)
        lacks_soil, lacks_density = lacks_soil or not named, lacks_density or not metre.density
        layers.append(
            Layer(
                metre.bottom - top, metre.vs, metre.density or usual_density(metre.vs, kind), _soil(kind), metre.blows
            )
        )
        top = metre.bottom
    if not layers:
        raise InputError("it has no measured Vs. Read it as a boring.")
    cautions = [assumed_from_vs(lacks_density, lacks_soil, ledger)] if lacks_density or lacks_soil else []
    last = layers[-1]
    if last.vs >= _FIRM:
        cautions.append(
            note(
                "log-goes-on",
                "The log ends at {top:g} m, in ground of {vs:g} m/s, which is taken to go on.",
                top=top,
                vs=last.vs,
            )
        )
        return Profile([*layers, Layer(math.inf, last.vs, last.density, ROCK)], tuple(cautions))
    short = message(
        "The log ends above the bedrock, at {top:g} m in ground of {vs:g} m/s. A half-space of {bedrock_vs:g} m/s is "
        "put "
        "there, so the ground period is only a lower bound. Add the layers below.",
        top=top,
        vs=last.vs,
        bedrock_vs=BEDROCK.vs,
    )
    cautions.insert(0, not_valid("short-log", short) if last.vs < SOFT else in_doubt("short-log", short))
    return Profile([*layers, BEDROCK], tuple(cautions), reaches_bedrock=False)
