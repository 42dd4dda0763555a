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
from gmcore.public import public
from gmcore.record import Record
from gmcore.signal import remove_drift

TRUTH = Source(1.3, 3.7, 4.0, 3.5)
START = Source(2.0, 2.7, 4.5, 3.6)
SAMPLES = 4096


@public
def egf_setup(large: bool = False) -> Setup:
    """A synthetic case for the experiment of Harada, Takami and Ohsumi. Its small earthquake is EMP-IB's M 5.

    Args:
        large: By default the fault is 10 × 6 km in 5 × 5 cells, which was chosen because Gauss-Newton converges on it
            from the paper's start. If True, it is 15 × 9 km in 6 × 6 cells, on which that fails.

    Returns:
        The setup.
    """
    return _setup(15, 9, 6) if large else _setup(10, 6, 5)


@cache
def _setup(length: float, width: float, n: int) -> Setup:
    fault, site = Fault(Point(35.0, 135.0, 4), 45, 80, length, width, (length / 5, 2 * width / 3)), Point(34.95, 135.25)
    (motion,) = point_source(5, round(fault.hypocentre.distance(site))).simulate(seed=1)
    small = replace(
        motion,
        acc=np.pad(motion.acc, (800, SAMPLES))[:SAMPLES],
        name=message("Synthetic small earthquake"),
        cautions=(SYNTHETIC_RECORDS,),
    )
    return Setup(remove_drift(small), fault.hypocentre, fault, site, n**3)


def observed(setup: Setup, noise: float = 0.0, seed: int = 0, truth: Source = TRUTH) -> Record:
    """The true source's 40.96 s, with white noise of `noise` times its rms."""
    acc = synthesize(setup, truth).acc[:SAMPLES]
    return Record(
        acc + noise * acc.std() * seeded(seed).normal(size=SAMPLES), 0.01, name=message("Synthetic observation")
    )
