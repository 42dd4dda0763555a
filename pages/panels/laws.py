"""The inputs of today's laws, which several pages share: the earthquake, the law, and a fault placed on a map."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import streamlit as st

import gmcore as gm
from gmcore.attenuation import MODELS, Earthquake
from gmcore.attenuation.earthquake import MECHANISMS
from gmcore.attenuation.laws.law import SOURCE_TYPES
from gmcore.geo import near_longitude
from gmcore.language import message, term
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.cards import Slider

NAMES = {model.name: key for key, model in MODELS.items()}
WITH_SPECTRA = [model.name for model in MODELS.values() if model.periods]
SCATTERS = {message("The law's total"): "total", message("The national maps'"): "maps"}
_UNKNOWN, _UNNAMED = message("unknown"), message("not named")
_PLATES = {_UNNAMED: None, message("Pacific"): "pacific", message("Philippine Sea"): "philippine"}
_KIND = message(
    "Crustal: in the land's crust. Interface: between two plates. Intraslab: deep within the sinking plate."
)


def kind() -> str:
    return inputs.choice(message("Kind of earthquake"), "kind", [*map(term, SOURCE_TYPES)], _KIND)


def depth() -> float:
    return inputs.number(message("Depth (km)"), "depth", 10.0, 0.0, 700.0, 5.0, message("Of the hypocentre."))


def earthquake() -> Earthquake:
    """Mw, the depth and the kind. `details` adds the rest."""
    left, right = st.columns(2)
    with left:
        why = message("The moment magnitude. For a crustal earthquake, Mw is about 0.78·Mj + 1.08.")
        magnitude = inputs.number("Mw", "mw", 7.0, 3.0, 9.7, 0.1, why)
    with right:
        deep = depth()
    return Earthquake(magnitude, kind(), deep)


def details(quake: Earthquake) -> Earthquake:
    """The earthquake with its mechanism and its plate."""
    mechanism = inputs.choice(message("Mechanism"), "mechanism", [_UNKNOWN, *map(term, MECHANISMS)])
    plate = _UNNAMED
    if quake.kind != "crustal":
        why = message(
            "A deep earthquake shakes the trench's side of the volcanic front harder. That needs the site's place."
        )
        plate = inputs.choice(message("Plate"), "plate", list(_PLATES), why)
    return replace(quake, mechanism=None if mechanism == _UNKNOWN else mechanism, plate=_PLATES[plate])


def distance() -> float:
    why = message("The shortest distance to the rupture, its depth included.")
    return inputs.number(message("Distance to the fault (km)"), "fault_distance", 40.0, 0.0, 1000.0, 5.0, why)


def vs30(usual: float, key: str) -> float:
    why = message(
        "The mean shear-wave speed of the top 30 m: some 150 on soft ground, 350 on usual ground and 600 on rock."
    )
    return inputs.number("Vs30 (m/s)", key, usual, 100.0, 3000.0, 50.0, why)


def law(names: Sequence[str], key: str = "law") -> str:
    return NAMES[
        inputs.choice(message("Law"), key, names, message("The Validation page shows how each does on real records."))
    ]


def scatter() -> str:
    why = message("The law's total holds over many sites. The national hazard maps take a smaller one for one site.")
    return SCATTERS[inputs.choice(message("Scatter"), "scatter", list(SCATTERS), why)]


def values_of(quake: Earthquake, law: str, scatter: str) -> dict[str, object]:
    """The inputs' values, by key, that give these."""
    return {
        "mw": quake.magnitude,
        "depth": quake.depth,
        "kind": quake.kind,
        "mechanism": quake.mechanism or _UNKNOWN,
        "plate": next(name for name, key in _PLATES.items() if key == quake.plate),
        "law": MODELS[law].name,
        "scatter": next(name for name, key in SCATTERS.items() if key == scatter),
    }


@dataclass(frozen=True)
class Placed:
    """Where a fault lies. `strike` is None where only the epicentre is known."""

    epicentre: gm.Point
    strike: float | None
    dip: float | None

    def source(self, quake: Earthquake) -> gm.Point | tuple[gm.Fault, ...]:
        """A fault sized from the magnitude, or else the epicentre. One that came from a file keeps its own size."""
        if self.strike is None:
            return self.epicentre
        loaded = visit().law_faults
        if loaded and (self, quake.magnitude, quake.depth) == (
            Placed.of(loaded[1]),
            loaded[0].magnitude,
            loaded[0].depth,
        ):
            return loaded[1]
        return (quake.fault(self.epicentre, self.strike, self.dip),)

    @classmethod
    def of(cls, faults: Sequence[gm.Fault]) -> "Placed":
        at = faults[0].hypocentre
        return cls(gm.Point(round(at.lat, 4), round(at.lon, 4)), float(faults[0].strike % 360), float(faults[0].dip))

    def values(self, key: str) -> dict[str, object]:
        """The inputs' values that give it."""
        return {
            f"{key}_lat": self.epicentre.lat,
            f"{key}_lon": self.epicentre.lon,
            f"{key}_strike": self.strike,
            f"{key}_dip": self.dip,
        }


def place_fault(key: str, usual: gm.Point, usual_strike: float | None) -> Placed:
    """The epicentre, the strike and the dip. Without a `usual_strike`, the strike may be left unknown."""
    left, right = st.columns(2)
    with left:
        lat = inputs.number(message("Epicentre (°N)"), f"{key}_lat", usual.lat, -90.0, 90.0, 0.05)
        empty = message("unknown") if usual_strike is None else f"{usual_strike:g}"
        why = message("The fault is sized from its magnitude, and dips to the right of its strike.")
        strike = inputs.optional(message("Strike (°)"), f"{key}_strike", 0.0, 360.0, 5.0, empty, why)
    with right:
        lon = inputs.number(message("Epicentre (°E)"), f"{key}_lon", usual.lon, -180.0, 180.0, 0.05)
        dip = inputs.optional(message("Dip (°)"), f"{key}_dip", 0.0, 90.0, 5.0, message("usual"))
    return Placed(gm.Point(lat, lon), usual_strike if strike is None else strike, dip)


def move(key: str, lon: float, lat: float) -> None:
    """Put the place whose inputs' keys begin with `key` where a map was clicked."""
    inputs.set_values(**{f"{key}_lat": round(lat, 3), f"{key}_lon": round(float(near_longitude(lon, 0)), 3)})


def sliders(quake: Earthquake, distance: float | None = None) -> list[Slider]:
    found = [Slider("Mw", "mw", quake.magnitude, 5.5, 9, 0.1)]
    if distance is not None:
        found.append(Slider(message("Distance to the fault (km)"), "fault_distance", distance, 0, 200, 5))
    return found


def vs30_slider(value: float) -> Slider:
    return Slider("Vs30 (m/s)", "vs30", value, 100, 1000, 25)
