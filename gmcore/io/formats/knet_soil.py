"""NIED's soil data for a K-NET station: each metre's N, Vp, Vs and density, beside a soil column of its own."""

import re
from dataclasses import dataclass

from gmcore.errors import InputError
from gmcore.io.text import to_number
from gmcore.language import message

NAME = message("K-NET soil data")
REFUSAL = 99  # the blow count that seems to stand for a test that did not penetrate

_SOILS = {
    "fl": "fill",
    "g": "gravel",
    "gf": message("gravelly soil"),
    "s": "sand",
    "sf": message("sandy soil"),
    "m": "silt",
    "c": "clay",
    "o": message("organic soil"),
    "oh": message("organic soil"),
    "p": "peat",
    "pt": "peat",
    "v": message("volcanic ash clay"),
    "r": "rock",
}
_LAYER = re.compile(r"([\d.]+) *m *- *([\d.]+) *m[ \t]+([a-z]+)", re.IGNORECASE)
_METRE = re.compile(r"\s*(\d{1,3})m\b(.*)", re.IGNORECASE)


@dataclass(frozen=True)
class Metre:
    """The ground down to `bottom` m from the row above: N, Vs in m/s, density in t/m³ and the soil, where given."""

    bottom: float
    blows: float | None
    vs: float | None
    density: float | None
    soil: str | None


def recognises(head: str) -> bool:
    return re.search(r"(?i)N-Value\s+P,S-Velocity", head[:400]) is not None


def parse(text: str) -> list[Metre]:
    """The rows that hold anything. Those past the end of a short log are empty."""
    layers = [(to_number(bottom, message("A layer's depth")), code) for _, bottom, code in _LAYER.findall(text)]
    metres = []
    for number, line in enumerate(text.split("\n"), 1):
        row = _METRE.match(_LAYER.sub("", line))
        if row is None or not row[2].strip():
            continue
        values = [
            None if set(cell) == {"-"} else to_number(cell, message("a value"), message("line {number}", number=number))
            for cell in row[2].split()
        ]
        blows, vs, density = _told_apart(values, number)
        code = next((code for bottom, code in layers if bottom >= int(row[1]) - 0.5), None)
        metres.append(Metre(float(row[1]), blows, vs or None, density or None, code and _SOILS.get(code.lower(), code)))
    if not metres:
        raise InputError("it is {name}, but has no row of values.", name=NAME)
    return metres


def _told_apart(values: list[float | None], line: int) -> tuple[float | None, float | None, float | None]:
    """N, Vs and density of a row, which may leave out N or the density."""
    match values:
        case [blows, _, vs, density]:
            return blows, vs, density
        case [_, vs, float(density)] if density < 4:
            return None, vs, density
        case [blows, _, vs]:
            return blows, vs, None
        case [float(vp), float(vs)] if vp > vs > REFUSAL / 2:
            return None, vs, None
        case [blows]:
            return blows, None, None
    raise InputError("it should hold N, Vp, Vs and the density.").at(message("line {number}", number=line))
