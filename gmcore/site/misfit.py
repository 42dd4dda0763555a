"""How far a computed borehole motion is from the recorded one."""

from collections.abc import Sequence

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.public import public
from gmcore.record import Record, require_motion
from gmcore.signal.response import response_spectrum
from gmcore.signal.sensors import align, earthquakes
from gmcore.site.propagation import Response

PERIODS = np.geomspace(0.1, 3, 20)
Pair = tuple[Record, Record]


def log_spectrum(record: Record) -> Array:
    require_motion(record)
    return np.log(response_spectrum(record, PERIODS).psa)


@public
def misfit(response: Response, recorded: Record) -> float:
    """How far a computed motion is from the one recorded at the same place, both limited to the same band.

    Args:
        response: What `propagate` gave.
        recorded: The record at its target.

    Returns:
        The rms of ln(Sa computed / Sa recorded) at 20 periods from 0.1 to 3 s, at 5% damping.
    """
    log_ratios = log_spectrum(response.motion) - log_spectrum(response.limited(recorded))
    return float(np.sqrt(np.mean(log_ratios**2)))


def check_pair(surface: Record, borehole: Record) -> None:
    if surface.within or borehole.within is False:
        raise InputError(
            "{low} and {high}: a pair is (surface, borehole), in that order.", low=surface.label, high=borehole.label
        )
    if "UD" in (surface.component, borehole.component):
        raise InputError("{label} is vertical. Shear waves need the horizontal components.", label=surface.label)
    if None not in (surface.component, borehole.component) and surface.component != borehole.component:
        raise InputError("{low} and {high} are different components.", low=surface.label, high=borehole.label)
    for record in align([surface, borehole]):
        require_motion(record)


def borehole_pairs(records: Sequence[Record]) -> list[Pair]:
    """The (surface, borehole) pairs among the records: the same station, earthquake and horizontal component."""
    pairs = []
    for members in earthquakes(records):
        surfaces: dict[object, Record] = {}
        boreholes: dict[object, Record] = {}
        for record in (records[k] for k in members):
            if record.station and record.azimuth is not None:
                found = boreholes if record.within else surfaces
                found.setdefault((record.station.code, record.component), record)
        pairs += [(surface, boreholes[key]) for key, surface in surfaces.items() if key in boreholes]
    return pairs
