"""The widgets of a site-response method."""

from gmcore.language import message
from gmcore.project.cases import soil
from pages.shell import ui
from pages.widgets import inputs


def choose() -> None:
    inputs.draw(soil.METHOD)
    with ui.expander(message("Soil, band and iteration")):
        if inputs.draw(soil.CURVES) == soil.DARENDELI:
            inputs.draw_all(soil.WATER, soil.OCR)
            if inputs.draw(soil.STRENGTH):
                inputs.draw(soil.FRICTION)
        inputs.draw_all(soil.BAND_LOW, soil.BAND_HIGH, soil.TOLERANCE, soil.ITERATIONS, soil.STRAIN_RATIO)
        if inputs.draw(soil.FURTHER):
            inputs.draw_all(soil.RESOLUTION, soil.CUTOFF, soil.MODULUS)
