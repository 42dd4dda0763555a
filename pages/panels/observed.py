"""The visitor's records as observations to hold the attenuation laws against."""

import streamlit as st

from gmcore.attenuation.residuals import Observation, observe
from gmcore.signal.sensors import by_sensor
from pages.panels import shelf


def observations() -> list[Observation]:
    """The uploader, and the sensors that can be used, with a word on those that cannot."""
    shelf.uploader()
    sensors = by_sensor(shelf.kept())
    usable = [found for sensor in sensors if (found := shelf.measured(observe, sensor))]
    if left_out := len(sensors) - len(usable):
        st.caption(f"Sensors left out: {left_out}, in a borehole or without a horizontal, magnitude or position.")
        st.caption("The Records page takes tables of earthquakes and stations.")
    return usable
