"""The widgets of an earthquake, which several pages share: by JMA's magnitude, by Mw, and placed on a map."""

import gmcore as gm
from gmcore.attenuation import Earthquake
from gmcore.attenuation.earthquake import likely_kind
from gmcore.geo import near_longitude
from gmcore.language import message, term
from gmcore.project.cases import laws
from pages.shell import ui
from pages.shell.ui import as_text
from pages.shell.visit import reader
from pages.widgets import inputs


def earthquake() -> Earthquake:
    """Mw, the depth and the kind. `details` adds the rest."""
    inputs.side_by_side(laws.MW, laws.DEPTH)
    inputs.draw(laws.KIND)
    return laws.earthquake(reader())


def details(quake: Earthquake) -> Earthquake:
    """The earthquake with its mechanism and its plate."""
    inputs.draw(laws.MECHANISM)
    if quake.kind != "crustal":
        inputs.draw(laws.PLATE)
    return laws.detailed(reader(), quake)


def placing(where: laws.Placing) -> None:
    inputs.side_by_side(where.lat, where.lon, where.strike, where.dip)


def site(place: laws.Site) -> gm.Point:
    inputs.side_by_side(place.lat, place.lon)
    return place.point(reader())


def damping() -> float:
    """The oscillator's damping, typed in per cent, as a fraction."""
    return inputs.draw(laws.DAMPING) / 100


def move(keys: str, lon: float, lat: float) -> None:
    """Put the place whose inputs' `keys` begin so where a map was clicked."""
    inputs.set_values(**{f"{keys}lat": round(lat, 3), f"{keys}lon": round(float(near_longitude(lon, 0)), 3)})


def earthquake_from(record: gm.Record, with_depth: bool = False) -> None:
    """A button that takes JMA's magnitude and the distance from a record's header, where it has them."""
    event, distance = record.event, record.distance
    if event is None or event.magnitude is None or distance is None:
        ui.caption(message("This record does not give its magnitude and distance."))
        return
    values: dict[str, object] = {"M": round(event.magnitude, 2), "distance": round(distance, 1)}
    label = message("Use its M {m:g} and Δ {distance:g} km", m=values["M"], distance=values["distance"])
    if with_depth and event.depth is not None:
        kind = likely_kind(event.depth, inputs.value(laws.KIND))
        values |= {"depth": min(max(float(event.depth), 0.0), 700.0), "kind": kind}
        label += message(", as {kind}", kind=term(kind))
    usable = 3 <= event.magnitude <= 9.5 and distance <= 1000
    ui.button(label, on_click=inputs.set_values, kwargs=values, disabled=not usable, width="stretch")
    if event.scale != "JMA":
        scale = event.scale or message("on an unknown scale")
        ui.caption(as_text(message("Its magnitude is {scale}; the model takes JMA magnitude.", scale=scale)))
