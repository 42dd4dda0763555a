"""A made-up source model. Its faults lie around Kyoto, but none of them is real."""

from dataclasses import replace
from functools import cache

from gmcore.cautions import example
from gmcore.geo import Point
from gmcore.hazard import Sources, read_sources
from gmcore.io.sources import File
from gmcore.language import message
from gmcore.public import public

SITE = Point(35.01, 135.77)
_TABLE = b"""\
Name,Kind,Latitude,Longitude,Top (km),Strike,Dip,Length (km),Width (km),Radius (km),Magnitude,Least magnitude,\
Interval (yr),Elapsed (yr)
A,crustal,34.88,135.76,2,10,80,34,15,,6.9,,15000,
B,crustal,34.88,136.00,2,20,50,36,18,,6.9,,1000,900
C,crustal,35.02,135.62,2,305,90,30,15,,6.7,,2500,
C,,35.175,135.35,2,290,90,20,15,,,,,
D,crustal,34.82,135.30,2,75,80,34,15,,6.8,,4000,
E,crustal,34.70,136.30,2,350,45,30,18,,6.9,,3000,
T,interface,33.30,137.30,8,245,12,260,110,,8.4,,110,80
Z,crustal,35.00,135.75,10,,,,,120,6.8,5.5,12,
"""
_NAMES = {
    "A": message("Made-up fault A, near and slow"),
    "B": message("Made-up fault B, nearly due"),
    **{code: message("Made-up fault {code}", code=code) for code in "CDE"},
    "T": message("Made-up trough"),
    "Z": message("Made-up background"),
}


@public
@cache
def source_model() -> Sources:
    """A made-up source model for `gm.hazard`: five faults around Kyoto, a trough and a background.

    Returns:
        The model, stamped as an example.
    """
    read = read_sources(File("example.csv", _TABLE))
    return replace(
        read,
        name=message("the example"),
        cautions=(example(message("Its faults and their rates are made up, and say nothing of any real place.")),),
        _all=tuple(replace(each, name=_NAMES[each.code]) for each in read._all),
    )
