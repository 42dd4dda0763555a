"""Results in, Plotly figures out."""

from gmcore.plots.export import numbers
from gmcore.plots.maps import shaking_map
from gmcore.plots.motions import husid_plot, waveforms
from gmcore.plots.reports import archive, report
from gmcore.plots.spectra import fourier_spectra, response_spectra

__all__ = [
    "archive",
    "fourier_spectra",
    "husid_plot",
    "numbers",
    "report",
    "response_spectra",
    "shaking_map",
    "waveforms",
]
