"""How the ground will shake: source → bedrock → soil → what the engineer reads off.

Motion is in gal, cm/s and cm, time in s, frequency in Hz; source and path in km; soil in m, m/s and t/m³.
"""

from typing import TYPE_CHECKING

import lazy_loader

__version__ = "0.1.0"

if TYPE_CHECKING:
    from gmcore import (
        attenuation,
        axes,
        design,
        egf,
        emp,
        examples,
        ground,
        hazard,
        io,
        plots,
        project,
        ratios,
        recipe,
        scenario,
        signal,
        site,
    )
    from gmcore.cautions import Verdict, verdict
    from gmcore.errors import DivergenceError, InputError, InputWarning, RangeWarning
    from gmcore.fault import Fault, seismic_moment
    from gmcore.geo import Point, Region
    from gmcore.io import read, write
    from gmcore.io.formats.to_traces import to_obspy
    from gmcore.plots.views import plot
    from gmcore.record import Event, Record, Station
    from gmcore.signal.sensors import Triaxial, triaxial
else:  # names load on first use, so that `import gmcore` does not wait for SciPy, pandas or Plotly
    __getattr__, __dir__, _ = lazy_loader.attach(
        __name__,
        [
            "attenuation",
            "axes",
            "design",
            "egf",
            "emp",
            "examples",
            "ground",
            "hazard",
            "io",
            "plots",
            "project",
            "ratios",
            "recipe",
            "scenario",
            "signal",
            "site",
        ],
        {
            "cautions": ["Verdict", "verdict"],
            "errors": ["DivergenceError", "InputError", "InputWarning", "RangeWarning"],
            "fault": ["Fault", "seismic_moment"],
            "geo": ["Point", "Region"],
            "io": ["read", "write"],
            "io.formats.to_traces": ["to_obspy"],
            "plots.views": ["plot"],
            "record": ["Event", "Record", "Station"],
            "signal.sensors": ["Triaxial", "triaxial"],
        },
    )

__all__ = [
    "DivergenceError",
    "Event",
    "Fault",
    "InputError",
    "InputWarning",
    "Point",
    "RangeWarning",
    "Record",
    "Region",
    "Station",
    "Triaxial",
    "Verdict",
    "attenuation",
    "axes",
    "design",
    "egf",
    "emp",
    "examples",
    "ground",
    "hazard",
    "io",
    "plot",
    "plots",
    "project",
    "ratios",
    "read",
    "recipe",
    "scenario",
    "seismic_moment",
    "signal",
    "site",
    "to_obspy",
    "triaxial",
    "verdict",
    "write",
]
