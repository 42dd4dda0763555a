"""The visitor's records as observations to hold the attenuation laws against."""

from collections.abc import Sequence

import gmcore as gm
from gmcore.attenuation.residuals import Observation, observe
from gmcore.signal.sensors import by_sensor
from pages.panels import shelf
from pages.shell import ui


def observations() -> list[Observation]:
    """The uploader, and the sensors that can be used, with a word on those that cannot."""
    shelf.uploader()
    sensors = by_sensor(shelf.kept())
    usable = [found for sensor in sensors if (found := shelf.measured(observe, sensor))]
    if left_out := len(sensors) - len(usable):
        ui.caption(f"Sensors left out: {left_out}, in a borehole or without a horizontal, magnitude or position.")
        ui.caption("The Records page takes tables of earthquakes and stations.")
    return usable


def value(observation: Observation, measure: str | float) -> float | None:
    """What a sensor recorded of a measure, computed once."""
    return shelf.measured(_value, observation.sensor, observation, measure)


def _value(sensor: Sequence[gm.Record], observation: Observation, measure: str | float) -> float | None:
    return observation.value(measure)
