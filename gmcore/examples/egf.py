"""The experiment of Harada, Takami and Ohsumi. They give no fault or record, so these are synthetic."""

from dataclasses import replace
from functools import cache

import numpy as np

from gmcore.cautions import SYNTHETIC_RECORDS
from gmcore.egf import Setup, Source, synthesize
from gmcore.emp import point_source
from gmcore.errors import seeded
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.language import message
from gmcore.record import Record
from gmcore.signal import remove_drift

TRUTH = Source(1.3, 3.7, 4.0, 3.5)
START = Source(2.0, 2.7, 4.5, 3.6)
_SAMPLES = 4096


@cache
def setup() -> Setup:
    """A fault of 15 × 9 km in 6 × 6 cells, and an EMP-IB motion of M 5 as the small earthquake."""
    fault, site = Fault(Point(35.0, 135.0, 4), 45, 80, 15, 9, (3, 6)), Point(34.95, 135.25)
    (motion,) = point_source(5, round(fault.hypocentre.distance(site))).simulate(seed=1)
    small = replace(
        motion,
        acc=np.pad(motion.acc, (800, _SAMPLES))[:_SAMPLES],
        name=message("Synthetic small earthquake"),
        cautions=(SYNTHETIC_RECORDS,),
    )
    return Setup(remove_drift(small), fault.hypocentre, fault, site, 216)


def observed(noise: float = 0.0, seed: int = 0) -> Record:
    """The true source's 40.96 s, with white noise of `noise` times its rms."""
    acc = synthesize(setup(), TRUTH).acc[:_SAMPLES]
    return Record(
        acc + noise * acc.std() * seeded(seed).normal(size=_SAMPLES), 0.01, name=message("Synthetic observation")
    )
