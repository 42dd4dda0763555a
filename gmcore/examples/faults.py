"""The great earthquakes of Goto et al. (1984), section 5.3. Its fault map is lost, so the geometry is provisional."""

from dataclasses import dataclass

from gmcore.fault import Fault
from gmcore.geo import Point, project, unproject
from gmcore.language import message

GEOMETRY_NOTE = message("The fault's position is provisional: the paper's map of it is lost.")


@dataclass(frozen=True)
class FaultCase:
    """`distance` is the paper's Δ. Its `simulated` peaks are A, V and D; those `recorded`, on bedrock, A and V."""

    faults: tuple[Fault, ...]
    moment: float
    magnitude: float
    station: Point
    distance: float
    simulated: tuple[float, float, float]
    recorded: tuple[float, float]
    earthquake: str
    town: str

    @property
    def site(self) -> Point:
        """The station, moved along its line from the epicentre to the paper's distance."""
        start = self.faults[0].hypocentre
        east, north = project(start, self.station.lat, self.station.lon)
        scale = self.distance / start.distance(self.station)
        lat, lon = unproject(start, east * scale, north * scale)
        return Point(round(float(lat), 3), round(float(lon), 3))


_TOKACHI = (Fault(Point(41.58, 143.57, 5), 156, 20, 150, 100, (87, 40), (8, 5)),)
_MIYAGI = (
    Fault(Point(38.41, 142.29, 25), 190, 20, 40, 36, (30, 6), (3, 3)),
    Fault(Point(38.46, 141.91, 37), 190, 20, 40, 30, (30, 0), (3, 2), delay=11),
)

CASES = {
    message("Tokachi-oki 1968, Hachinohe"): FaultCase(
        _TOKACHI,
        2.8e21,
        7.9,
        Point(40.55, 141.49),
        235,
        (150.4, 9.9, 2.6),
        (181.4, 14.2),
        message("Tokachi-oki 1968"),
        "Hachinohe",
    ),
    message("Tokachi-oki 1968, Aomori"): FaultCase(
        _TOKACHI,
        2.8e21,
        7.9,
        Point(40.82, 140.76),
        247,
        (161.3, 9.7, 2.6),
        (165.1, 10.8),
        message("Tokachi-oki 1968"),
        "Aomori",
    ),
    message("Miyagiken-oki 1978, Shiogama"): FaultCase(
        _MIYAGI,
        3.1e20,
        7.4,
        Point(38.32, 141.05),
        100,
        (284.2, 15.8, 3.8),
        (239.5, 36.7),
        message("Miyagiken-oki 1978"),
        "Shiogama",
    ),
}
