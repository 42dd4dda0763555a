"""The inputs of an earthquake: for the papers' models, for today's laws, and placed on a map."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from gmcore.attenuation import MODELS, Earthquake
from gmcore.attenuation.earthquake import MECHANISMS
from gmcore.attenuation.laws.law import SOURCE_TYPES
from gmcore.attenuation.laws.model import USUAL_VS30
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.language import message, term
from gmcore.project.inputs import Choice, Input, Number, OptionalNumber, Slide, Switch
from gmcore.project.settings import Reader
from gmcore.scenario.sources.law import ROCK_VS30 as USUAL_ROCK

NAMES = {model.name: key for key, model in MODELS.items()}
SCATTERS = {message("The law's total"): "total", message("The national maps'"): "maps"}
LEVELS = {message("Median"): "median", "84%": "84%"}
_UNKNOWN, _UNNAMED = message("unknown"), message("not named")
PLATES = {_UNNAMED: None, message("Pacific"): "pacific", message("Philippine Sea"): "philippine"}

JMA_MAGNITUDE = Number(
    message("Magnitude M"),
    "M",
    7.0,
    3.0,
    9.5,
    0.1,
    message("JMA magnitude. The paper's data run from 5 to 8."),
    slide=Slide(5, 8, 0.1),
)
EPICENTRAL_DISTANCE = Number(
    message("Distance Δ (km)"),
    "distance",
    50.0,
    0.0,
    1000.0,
    5.0,
    message("From the epicentre. The paper's data reach 300 km."),
    slide=Slide(0, 300, 5),
)
MW = Number(
    "Mw",
    "mw",
    7.0,
    3.0,
    9.7,
    0.1,
    message("The moment magnitude. For a crustal earthquake, Mw is about 0.78·Mj + 1.08."),
    slide=Slide(5.5, 9, 0.1),
)
KNOWN_MW = OptionalNumber(message("Mw, for today's laws"), "known_mw", 3.0, 9.7, 0.1, message("converted from M"))
DEPTH = Number(message("Depth (km)"), "depth", 10.0, 0.0, 700.0, 5.0, message("Of the hypocentre."))
KIND = Choice(
    message("Kind of earthquake"),
    "kind",
    [*map(term, SOURCE_TYPES)],
    message("Crustal: in the land's crust. Interface: between two plates. Intraslab: deep within the sinking plate."),
)
MECHANISM = Choice(message("Mechanism"), "mechanism", [_UNKNOWN, *map(term, MECHANISMS)])
PLATE = Choice(
    message("Plate"),
    "plate",
    PLATES,
    message("A deep earthquake shakes the trench's side of the volcanic front harder. That needs the site's place."),
)
DISTANCE = Number(
    message("Distance to the fault (km)"),
    "fault_distance",
    40.0,
    0.0,
    1000.0,
    5.0,
    message("The shortest distance to the rupture, its depth included."),
    slide=Slide(0, 200, 5),
)
VS30 = Number(
    "Vs30 (m/s)",
    "vs30",
    USUAL_VS30,
    100.0,
    3000.0,
    50.0,
    message("The mean shear-wave speed of the top 30 m: some 150 on soft ground, 350 on usual ground and 600 on rock."),
    slide=Slide(100, 1000, 25),
)
ROCK_VS30 = replace(VS30, key="rock_vs30", first=USUAL_ROCK)
Z1400 = OptionalNumber(
    message("Depth to Vs 1,400 (m)"),
    "z1400",
    0.0,
    10_000.0,
    100.0,
    message("usual"),
    message("Deep sediments raise the long periods. Morikawa and Fujiwara's law takes this depth, usually 300 m."),
)
LAW = Choice(
    message("Law"),
    "law",
    [model.name for model in MODELS.values() if model.periods],
    message("The Validation page shows how each does on real records."),
)
SCATTER = Choice(
    message("Scatter"),
    "scatter",
    SCATTERS,
    message("The law's total holds over many sites. The national hazard maps take a smaller one for one site."),
)
LEVEL = Switch(
    message("Motions at"),
    "level",
    LEVELS,
    message(
        "Half of real earthquakes like this shake harder than the median, and one in six harder than the 84% level."
    ),
)
DAMPING = Number(
    message("Damping (%)"), "damping", 5.0, 0.0, 50.0, 1.0, message("Of the response spectra's oscillator.")
)


def earthquake(read: Reader) -> Earthquake:
    """By Mw, the kind and the depth. `detailed` adds the rest."""
    return Earthquake(read(MW), read(KIND), read(DEPTH))


def detailed(read: Reader, quake: Earthquake) -> Earthquake:
    """The earthquake with its mechanism and its plate."""
    mechanism, plate = read(MECHANISM), None if quake.kind == "crustal" else PLATES[read(PLATE)]
    return replace(quake, mechanism=None if mechanism == _UNKNOWN else mechanism, plate=plate)


def values_of(quake: Earthquake, law: str, scatter: str, level: str) -> dict[str, Any]:
    """The inputs' values, by key, that give these."""
    return {
        MW.key: quake.magnitude,
        DEPTH.key: quake.depth,
        KIND.key: quake.kind,
        MECHANISM.key: quake.mechanism or _UNKNOWN,
        PLATE.key: next(name for name, key in PLATES.items() if key == quake.plate),
        LAW.key: MODELS[law].name,
        SCATTER.key: next(name for name, key in SCATTERS.items() if key == scatter),
        LEVEL.key: next(name for name, key in LEVELS.items() if key == level),
    }


@dataclass(frozen=True)
class Site:
    """A place, under the keys `key`_lat and `key`_lon. It is `usual` until one is given."""

    key: str
    usual: Point

    @property
    def lat(self) -> OptionalNumber[float]:
        return OptionalNumber(message("Site (°N)"), f"{self.key}_lat", -90.0, 90.0, 0.01, f"{self.usual.lat:g}")

    @property
    def lon(self) -> OptionalNumber[float]:
        return OptionalNumber(message("Site (°E)"), f"{self.key}_lon", -180.0, 180.0, 0.01, f"{self.usual.lon:g}")

    def point(self, read: Reader) -> Point:
        lat, lon = read(self.lat), read(self.lon)
        return Point(self.usual.lat if lat is None else lat, self.usual.lon if lon is None else lon)

    def values_of(self, point: Point) -> dict[str, Any]:
        return {self.lat.key: point.lat, self.lon.key: point.lon}


@dataclass(frozen=True)
class Placing:
    """Where a fault lies, under keys that begin with `key`. Without a `usual_strike`, the strike may be unknown."""

    key: str
    usual: Point
    usual_strike: float | None

    @property
    def lat(self) -> Number[float]:
        return Number(message("Epicentre (°N)"), f"{self.key}_lat", self.usual.lat, -90.0, 90.0, 0.05)

    @property
    def lon(self) -> Number[float]:
        return Number(message("Epicentre (°E)"), f"{self.key}_lon", self.usual.lon, -180.0, 180.0, 0.05)

    @property
    def strike(self) -> OptionalNumber[float]:
        empty = message("unknown") if self.usual_strike is None else f"{self.usual_strike:g}"
        why = message("The fault is sized from its magnitude, and dips to the right of its strike.")
        return OptionalNumber(message("Strike (°)"), f"{self.key}_strike", 0.0, 360.0, 5.0, empty, why)

    @property
    def dip(self) -> OptionalNumber[float]:
        return OptionalNumber(message("Dip (°)"), f"{self.key}_dip", 0.0, 90.0, 5.0, message("usual"))

    def epicentre(self, read: Reader) -> Point:
        return Point(read(self.lat), read(self.lon))

    def faults(self, read: Reader, quake: Earthquake) -> tuple[Fault, ...]:
        """A fault sized from the magnitude, or none without a strike. One that came from a file keeps its own size."""
        entries: list[Input[Any]] = [self.lat, self.lon, self.strike, self.dip]
        typed = {each.key: read(each) for each in entries}
        loaded = read.study.law_fault
        is_as_loaded = loaded and (quake.magnitude, quake.depth) == (loaded.quake.magnitude, loaded.quake.depth)
        if loaded and loaded.segments and is_as_loaded and typed == self.values_of(loaded.segments):
            return read.own("fault", loaded.segments)
        strike = self.usual_strike if read(self.strike) is None else read(self.strike)
        return () if strike is None else (quake.fault(self.epicentre(read), strike, read(self.dip)),)

    def values_of(self, faults: Sequence[Fault]) -> dict[str, Any]:
        first = faults[0]
        return {
            self.lat.key: round(first.hypocentre.lat, 4),
            self.lon.key: round(first.hypocentre.lon, 4),
            self.strike.key: float(first.strike % 360),
            self.dip.key: float(first.dip),
        }
