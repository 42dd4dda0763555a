"""How each law does on real Japanese records. Only the summary is shipped: the records belong to their providers."""

from importlib.resources import files

import pandas as pd

from gmcore.language import message, term
from gmcore.tables import table_of

ALL = message("All")
COLUMNS = [
    message("Records of"),
    message("Measure"),
    message("Law"),
    message("Group"),
    message("Records"),
    message("Bias"),
    message("Standard deviation"),
    message("Inside its 16–84% (%)"),
]
METHOD = message(
    "Earthquakes of Mw 5.5 or more and of known kind, at stations of known Vs30 within 200 km of the fault, or else "
    "of the hypocentre. Where a file has no fault, a rupture is assumed. Bias is the mean of ln(recorded / law), or "
    "of their difference in intensity. JMA lists only stations that felt the shaking, so its far records lean high. "
    "Today's laws may have been fitted to some of these records. `./run bench accuracy` computes the figures again."
)
CREDIT = message(
    "Records: the Japan Meteorological Agency's Seismological Bulletin, with the stations of local governments and "
    "NIED; NIED's KiK-net and K-NET, as compiled by R. Clements; and PEER's NGA-West2 (Ancheta et al. 2014)."
)


def table() -> pd.DataFrame:
    """A row for each file, measure, law and group: all records, a kind of earthquake, or a range of distance."""
    with files("gmcore.validation").joinpath("real_records.csv").open(encoding="utf-8") as stream:
        read = pd.read_csv(stream)
    return table_of(
        {term(name): [*map(term, read[name])] if name in COLUMNS[:4] else read[name] for name in read.columns}
    )
