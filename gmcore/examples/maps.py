"""The two cities that Goto et al. (1982) map. Their borings here are synthetic."""

from dataclasses import dataclass

import numpy as np

from gmcore.attenuation import Boring, Trace
from gmcore.geo import Point, Region, unproject
from gmcore.ground.boring import Sample
from gmcore.language import message

_SOILS = ("clay", "sand", "gravel")
SOFT_BORING = Boring(
    (3, 8, 20, 25),
    (2, 10, 40, 60),
    message("Synthetic boring"),
    soils=(*_SOILS, "gravel"),
    made_up=True,
    water_table=2.0,
    samples=(Sample(90, plasticity=30), Sample(12), Sample(5), Sample(5)),
)


@dataclass(frozen=True)
class MapCase:
    """`kind` and `depth` in km are what today's laws need besides."""

    sources: tuple[Trace, ...]
    region: Region
    site: Point
    borings: tuple[Boring, ...]
    kind: str = "crustal"
    depth: float = 10.0


def _borings(centre: Point, soft_toward: float) -> tuple[Boring, ...]:
    """Logs about a city, whose soft cover thickens toward the azimuth `soft_toward`."""
    rng = np.random.default_rng(1982)
    east, north = np.reshape(np.meshgrid(np.linspace(-6, 6, 5), np.linspace(-9, 9, 7)), (2, -1)) + rng.uniform(
        -1, 1, (2, 35)
    )
    toward = east * np.sin(np.radians(soft_toward)) + north * np.cos(np.radians(soft_toward))
    covers = np.clip(5 + 0.6 * toward + rng.normal(0, 1, toward.size), 0.5, 15).round(1).tolist()
    lats, lons = np.round(unproject(centre, east, north), 4).tolist()
    return tuple(
        Boring(
            (cover, 1.6 * cover, 30), (3, 15, 50), message("Synthetic {k}", k=k), Point(lat, lon), _SOILS, made_up=True
        )
        for k, (cover, lat, lon) in enumerate(zip(covers, lats, lons, strict=True), 1)
    )


# Approximate traces, after the GEM Global Active Faults database.
_KYOTO_FAULTS = (
    (message("Hanaore, north"), 35.429, 135.937, 35.190, 135.860, 7.2),
    (message("Hanaore, south"), 35.190, 135.860, 34.929, 135.766, 7.0),
    (message("Kyoto Nishiyama"), 35.112, 135.519, 34.901, 135.687, 7.4),
    (message("Obaku"), 35.009, 135.851, 34.900, 135.815, 7.1),
    (message("Arima-Takatsuki, east"), 34.908, 135.708, 34.827, 135.452, 7.5),
    (message("Biwako-seigan, south"), 35.317, 136.086, 34.957, 135.897, 7.4),
)

CASES = {
    "kyoto": MapCase(
        tuple(Trace((Point(a, b), Point(c, d)), magnitude, name) for name, a, b, c, d, magnitude in _KYOTO_FAULTS),
        Region(34.6, 35.6, 135.13, 136.37),
        Point(35.01, 135.77),
        _borings(Point(34.98, 135.75), 195),
    ),
    "sendai": MapCase(
        (Trace((Point(38.15, 142.17),), 7.4, message("Miyagiken-oki, 1978")),),
        Region(37.6, 38.9, 140.6, 142.35),
        Point(38.27, 140.87),
        _borings(Point(38.26, 140.88), 110),
        "interface",
        40.0,  # from memory
    ),
}
