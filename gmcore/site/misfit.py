"""How far a computed borehole motion is from the recorded one."""

from collections.abc import Sequence

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.record import Record, require_motion
from gmcore.signal.response import response_spectrum
from gmcore.signal.sensors import align, earthquakes
from gmcore.site.propagation import Response

PERIODS = np.geomspace(0.1, 3, 20)
Pair = tuple[Record, Record]


def log_spectrum(record: Record) -> Array:
    require_motion(record)
    return np.log(response_spectrum(record, PERIODS).psa)


def misfit(response: Response, recorded: Record) -> float:
    """The rms of ln(Sa computed / Sa recorded) at 20 periods from 0.1 to 3 s, both limited to the same band."""
    return float(np.sqrt(np.mean((log_spectrum(response.motion) - log_spectrum(response.limited(recorded))) ** 2)))


def check_pair(surface: Record, borehole: Record) -> None:
    if surface.within or borehole.within is False:
        raise InputError(f"{surface.label} and {borehole.label}: a pair is (surface, borehole), in that order.")
    if "UD" in (surface.component, borehole.component):
        raise InputError(f"{surface.label} is vertical. Shear waves need the horizontal components.")
    if None not in (surface.component, borehole.component) and surface.component != borehole.component:
        raise InputError(f"{surface.label} and {borehole.label} are different components.")
    for record in align([surface, borehole]):
        require_motion(record)


def borehole_pairs(records: Sequence[Record]) -> list[Pair]:
    """The (surface, borehole) pairs among the records: the same station, earthquake and horizontal component."""
    pairs: dict[object, Pair] = {}
    for index, members in enumerate(earthquakes(records)):
        horizontals = [records[k] for k in members if records[k].station and records[k].azimuth is not None]
        for within in (False, True):
            for record in (record for record in horizontals if bool(record.within) == within):
                key = index, record.station and record.station.code, record.component
                if not within:
                    pairs.setdefault(key, (record, record))
                elif key in pairs and not pairs[key][1].within:
                    pairs[key] = pairs[key][0], record
    return [pair for pair in pairs.values() if pair[1].within]
