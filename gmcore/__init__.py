"""How the ground will shake: source → bedrock → soil → what the engineer reads off.

Motion is in gal, cm/s and cm, time in s, frequency in Hz; source and path in km; soil in m, m/s and t/m³.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gmcore import attenuation, axes, design, egf, emp, ground, io, plots, ratios, scenario, signal, site
    from gmcore.cautions import Verdict, verdict
    from gmcore.errors import DivergenceError, InputError, InputWarning, RangeWarning
    from gmcore.fault import Fault, seismic_moment
    from gmcore.geo import Point, Region
    from gmcore.io import read, write
    from gmcore.record import Event, Record, Station
    from gmcore.signal.sensors import Triaxial, triaxial

__version__ = "0.1.0"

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
    "ground",
    "io",
    "plots",
    "ratios",
    "read",
    "scenario",
    "seismic_moment",
    "signal",
    "site",
    "triaxial",
    "verdict",
    "write",
]

# Names load on first use, so that `import gmcore` does not wait for SciPy, pandas or Plotly.
_HOMES = {
    "cautions": ("Verdict", "verdict"),
    "errors": ("DivergenceError", "InputError", "InputWarning", "RangeWarning"),
    "fault": ("Fault", "seismic_moment"),
    "geo": ("Point", "Region"),
    "io": ("read", "write"),
    "record": ("Event", "Record", "Station"),
    "signal.sensors": ("Triaxial", "triaxial"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'gmcore' has no attribute {name!r}")
        home = next((module for module, names in _HOMES.items() if name in names), None)
        value = getattr(import_module(f"gmcore.{home}"), name) if home else import_module(f"gmcore.{name}")
        globals()[name] = value
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
