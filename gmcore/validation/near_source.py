"""Simulated peaks at the edge of the epicentral region: Goto et al. (1984), Fig. 16 and Table 3(c)."""

from functools import cache

import numpy as np
import pandas as pd

from gmcore import emp
from gmcore.cautions import quietly
from gmcore.examples.ground import GROUNDS
from gmcore.language import message, term
from gmcore.signal.sets import peak_spreads
from gmcore.site import outcrop, propagate, within
from gmcore.tables import table_of

# Table 3: M and Δ0, the law's body-wave PGV of column (a), and the PGA and PGV simulated on soil of column (c).
TABLE_3 = (
    (8.0, 61.48, 30.8, 340, 29.6),
    (7.5, 39.23, 26.9, 338, 25.2),
    (7.0, 22.40, 23.5, 341, 23.0),
    (6.5, 9.66, 20.6, 331, 20.8),
    (6.0, 0.01, 18.0, 320, 18.2),
)
BEDROCK = message("bedrock")


@cache
def peaks() -> pd.DataFrame:
    """The geometric means of 8 motions for each M, on the bedrock and on each built-in ground with the paper's soil."""
    rows = []
    for magnitude, edge, *_ in TABLE_3:
        sets = {BEDROCK: list(emp.point_source(magnitude, edge + 0.01).simulate(8))}
        for name, ground in GROUNDS.items():
            sets[name] = [
                quietly(propagate, motion, ground.with_paper_soil(), outcrop(), within(0)).motion
                for motion in sets[BEDROCK]
            ]
        for name, motions in sets.items():
            pga, pgv, _ = (float(np.exp(np.log(each.values).mean())) for each in peak_spreads(motions).values())
            rows.append((term(name), magnitude, pga, pgv))
    return table_of(rows, columns=[message("Ground"), message("Magnitude (–)"), "PGA (gal)", "PGV (cm/s)"])
