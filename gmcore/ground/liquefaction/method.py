"""What each method for liquefaction declares, and what it is given. Stresses are in kPa, depths in m, fines in %."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from gmcore.errors import Array
from gmcore.ground.strata import Stratum

DEEPEST = 20.0  # m, where PL's integral ends


@dataclass(frozen=True)
class Load:
    """The seismic `coefficient`, whether the motion `is_inland`, Mw, and the hammer's `energy` in per cent."""

    coefficient: float
    is_inland: bool
    magnitude: float
    energy: float


@dataclass(frozen=True, eq=False)
class Soil:
    """The soil at some `depths`: its `total` and `effective` stress, its count of `blows`, `fines`, and `d50` in mm."""

    depths: Array
    total: Array
    effective: Array
    blows: Array
    fines: Array
    d50: Array


@dataclass(frozen=True, eq=False)
class Balance:
    """The soil's `resistance` and the `load` on it, with the `steps` toward those that a table shows, by heading."""

    resistance: Array
    load: Array
    steps: Mapping[str, Array] = field(default_factory=dict)


@dataclass(frozen=True)
class Method:
    """A way to find the factor of safety against liquefaction.

    Attributes:
        symbol: That of its factor, which heads its columns.
        name: What legends call it.
        description: How it works, for a report.
        screened: Gives why it does not assess a row at a depth, under a water table; nothing if it does.
        balance: Gives the resistance and the load at many depths at once.
        cautions: Gives its own, under a load.
    """

    symbol: str
    name: str
    description: str
    screened: Callable[[Stratum, float, float], str]
    balance: Callable[[Soil, Load], Balance]
    cautions: Callable[[Load], list[str]]
