"""The inputs of an earthquake's magnitude and distance, which all pages share."""

import gmcore as gm
from gmcore.attenuation.earthquake import likely_kind
from gmcore.language import message, term
from pages.shell import ui
from pages.shell.ui import as_text
from pages.widgets.cards import Slider
from pages.widgets.inputs import number, set_values, value


def magnitude() -> float:
    return number(
        message("Magnitude M"), "M", 7.0, 3.0, 9.5, 0.1, message("JMA magnitude. The paper's data run from 5 to 8.")
    )


def distance() -> float:
    far = message("From the epicentre. The paper's data reach 300 km.")
    return number(message("Distance Δ (km)"), "distance", 50.0, 0.0, 1000.0, 5.0, far)


def earthquake() -> tuple[float, float]:
    """Magnitude and distance, which all pages share."""
    return magnitude(), distance()


def earthquake_from(record: gm.Record, with_depth: bool = False) -> None:
    """A button that takes magnitude and distance from a record's header, where it has them."""
    event, distance = record.event, record.distance
    if event is None or event.magnitude is None or distance is None:
        ui.caption(message("This record does not give its magnitude and distance."))
        return
    values: dict[str, object] = {"M": round(event.magnitude, 2), "distance": round(distance, 1)}
    if with_depth and event.depth is not None:
        values["depth"] = min(max(float(event.depth), 0.0), 700.0)
        values["kind"] = likely_kind(event.depth, value("kind", "crustal"))
    usable = 3 <= event.magnitude <= 9.5 and distance <= 1000
    label = message("Use its M {m:g} and Δ {distance:g} km", m=values["M"], distance=values["distance"]) + (
        message(", as {kind}", kind=term(str(values["kind"]))) if "kind" in values else ""
    )
    ui.button(label, on_click=set_values, kwargs=values, disabled=not usable, width="stretch")
    if event.scale != "JMA":
        ui.caption(
            as_text(
                message(
                    "Its magnitude is {scale}; the model takes JMA magnitude.",
                    scale=event.scale or message("on an unknown scale"),
                )
            )
        )


def sliders(magnitude: float, distance: float) -> list[Slider]:
    return [
        Slider(message("Magnitude M"), "M", magnitude, 5, 8, 0.1),
        Slider(message("Distance Δ (km)"), "distance", distance, 0, 300, 5),
    ]
