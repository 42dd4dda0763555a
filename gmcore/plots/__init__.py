"""Results in, Plotly figures out."""

from gmcore.plots.figures import fourier_spectra, husid_plot, numbers, response_spectra, shaking_map, waveforms
from gmcore.plots.reports import archive, report, shaking_report, workbook

__all__ = [
    "archive",
    "fourier_spectra",
    "husid_plot",
    "numbers",
    "report",
    "response_spectra",
    "shaking_map",
    "shaking_report",
    "waveforms",
    "workbook",
]


def __dir__() -> list[str]:
    return __all__
