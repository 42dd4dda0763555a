"""Vs30 from place to place: from borings, or from a table or a grid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from gmcore.attenuation.laws.model import USUAL_VS30
from gmcore.cautions import NO_OBJECTION, in_doubt, note, ranked, verdict
from gmcore.errors import Array, InputError, LimitError, located, number, numbers
from gmcore.geo import Point, Region, in_space
from gmcore.ground.boring import Boring
from gmcore.ground.strata import boring_vs30
from gmcore.io import jshis_ground
from gmcore.io.account import Ledger, publish
from gmcore.io.mesh_codes import centre
from gmcore.io.sources import Readable, as_file, unpacked
from gmcore.io.tables.columns import LATITUDE, LONGITUDE, Column
from gmcore.io.tables.header import MissingColumnError
from gmcore.io.tables.reader import Entry, read_table
from gmcore.io.text import decode, to_number, to_samples
from gmcore.language import message
from gmcore.maps.mesh import pieces
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

VS30 = Column("vs30", "Vs30", ("avs", "avs30", "平均s波速度"), {"m/s": 1.0, "km/s": 1000.0})
_MESH = Column("mesh", message("Mesh code"), ("code", "mesh", "メッシュコード"))
_SCATTERED_REACH = 3.0  # km
_NEIGHBOURS = 4
_MOST_PAIRS, _NUGGET = 10_000_000, 1e-8  # the second lets two borings share a place


@public
@dataclass(frozen=True, eq=False, repr=False)
class Vs30Map(Result):
    """Vs30 known at some places. Between them it is weighted by 1/distance², in log, over the four nearest.

    Attributes:
        lats: The places' latitudes in degrees north.
        lons: Their longitudes in degrees east.
        values: Their Vs30 in m/s.
        reach: How far each counts, in km. By default it is 1.5 times the spacing of a grid, and otherwise 3 km.
        elsewhere: The Vs30 in m/s beyond the reach of all.
        remarks: Cautions on where the values came from.
    """

    lats: Array
    lons: Array
    values: Array
    reach: float | None = None
    elsewhere: float = USUAL_VS30
    remarks: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "lats", numbers("Latitude", self.lats, -90, 90).ravel())
        object.__setattr__(self, "lons", numbers("Longitude", self.lons, -360, 360).ravel())
        object.__setattr__(
            self, "values", numbers("Vs30", self.values, 30, 5000, hint=message("Give it in m/s.")).ravel()
        )
        number("Vs30", self.elsewhere, 30, 5000, hint=message("Give it in m/s."))
        if self.reach is not None:
            number("The reach", self.reach, above=0, hint=message("Give it in km."))
        if not self.lats.size == self.lons.size == self.values.size > 0:
            raise InputError("A map of Vs30 needs a latitude, a longitude and a value for each of one or more places.")

    @classmethod
    def of_borings(
        cls, borings: Sequence[Boring], reach: float = _SCATTERED_REACH, *, over: "Vs30Map | None" = None
    ) -> "Vs30Map":
        """Vs30 estimated from blow counts. Under a log that ends above the bedrock, its last soil is taken to go on.

        Args:
            borings: Each with its position.
            reach: How far each counts, in km.
            over: A map, such as J-SHIS's, that they correct. Without one they correct the value `elsewhere`.

        Returns:
            The map, whose cautions say that it is estimated. The logarithm of their ratio to what they correct is
            kriged, with a spherical covariance that ends at the reach. So it has each boring's value, and no jump.
        """
        places = positions(borings)
        remarks = [note("estimated-vs30", "Vs30 is estimated from the borings' blow counts, by the highway code.")]
        if faulty := [boring for boring in borings if verdict(boring.remarks).level != NO_OBJECTION]:
            remarks.append(
                in_doubt(
                    "gaps-in-logs",
                    "There are gaps in {count} {count:log|logs}, such as {name}.",
                    count=len(faulty),
                    name=faulty[0].name,
                )
            )
        remarks += [each for boring in borings if boring.made_up for each in boring.cautions[-1:]]
        lats, lons = np.array([place.lat for place in places]), np.array([place.lon for place in places])
        values = np.array([boring_vs30(boring) for boring in borings])
        return _Kriged(lats, lons, values, reach, over.elsewhere if over else USUAL_VS30, ranked(remarks), over)

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(in_space(self.lats, self.lons))

    @cached_property
    def _reach(self) -> float:
        if self.reach is not None or self.values.size < 9:
            return self.reach or _SCATTERED_REACH
        spacings = self._tree.query(self._tree.data[:: 1 + self.values.size // 2000], 2)[0][:, 1]
        usual, wide = np.percentile(spacings, [50, 90])
        return float(1.5 * usual) if wide < 1.3 * usual else _SCATTERED_REACH

    @property
    def cautions(self) -> tuple[str, ...]:
        """What to know of a map of shaking that uses it."""
        beyond = message(
            "Farther than {reach:.2g} km from the {count:,} places with a Vs30",
            reach=self._reach,
            count=self.values.size,
        )
        return (
            *self.remarks,
            note(
                "vs30-elsewhere", "{beyond}, it is taken as {elsewhere:g} m/s.", beyond=beyond, elsewhere=self.elsewhere
            ),
        )

    def at(self, lats: Array, lons: Array) -> Array:
        """Vs30 at some places.

        Args:
            lats: Their latitudes in degrees north.
            lons: Their longitudes in degrees east, in the same shape.

        Returns:
            Vs30 in m/s, in that shape.
        """
        far, nearest = self._tree.query(in_space(lats, lons), _NEIGHBOURS, distance_upper_bound=self._reach)
        weights = np.maximum(1 / np.maximum(far, 1e-6) - 1 / self._reach, 0) ** 2
        logs = np.log(np.append(self.values, self.elsewhere))[nearest]  # the tree's index for no neighbour is its size
        total = weights.sum(axis=1)
        mean = np.divide((weights * logs).sum(axis=1), total, out=np.zeros(total.size), where=total > 0)
        return np.where(total > 0, np.exp(mean), self.elsewhere).reshape(np.shape(lats))

    def table(self) -> "pd.DataFrame":
        """A row for each place, in a form that `read_vs30` takes back."""
        return table_of(
            {message("Latitude (°)"): self.lats, message("Longitude (°)"): self.lons, "Vs30 (m/s)": self.values}
        )

    def _headline(self) -> str:
        return f"{span(self.values, 'm/s')} at {self.values.size:,} places"


@dataclass(frozen=True, eq=False, repr=False)
class _Kriged(Vs30Map):
    """Borings that correct the map that they lie `over`."""

    over: Vs30Map | None = None

    @property
    def cautions(self) -> tuple[str, ...]:
        text = message(
            "The {count:,} borings correct the map of Vs30 by kriging, within {reach:.2g} km of each.",
            count=self.values.size,
            reach=self._reach,
        )
        return ranked(self.remarks, [note("kriged-vs30", text)], self.over.cautions) if self.over else super().cautions

    def _uncorrected(self, lats: Array, lons: Array) -> tuple[Array, Array]:
        """The Vs30 that they correct, and whether the map `over` which they lie reaches each place."""
        if not self.over:
            return np.full(lats.shape, self.elsewhere), np.zeros(lats.shape, bool)
        far = self.over._tree.query(in_space(lats, lons), distance_upper_bound=self.over._reach)[0]
        return self.over.at(lats, lons), np.isfinite(far)

    def _covariances(self, places: Array) -> Any:
        """A sparse row for each place, with a column for each boring."""
        from scipy.sparse import coo_array
        from scipy.spatial import KDTree

        pairs = KDTree(places).sparse_distance_matrix(self._tree, self._reach, output_type="ndarray")
        far = pairs["v"] / self._reach
        return coo_array((1 - 1.5 * far + 0.5 * far**3, (pairs["i"], pairs["j"])), (len(places), self.values.size))

    @cached_property
    def _weights(self) -> Array:
        """A column for places off the map, and one for those on it. For that, a boring off it takes its nearest."""
        from scipy.sparse import identity
        from scipy.sparse.linalg import spsolve

        if self._tree.count_neighbors(self._tree, self._reach) > _MOST_PAIRS:
            raise LimitError(
                "Too many borings lie within {reach:g} km of each other. Shorten the reach.", reach=self._reach
            )
        among = self._covariances(self._tree.data) + _NUGGET * identity(self.values.size)
        usual, is_covered = self._uncorrected(self.lats, self.lons)
        if self.over:
            usual = np.where(is_covered, usual, self.over.values[self.over._tree.query(self._tree.data)[1]])
        beyond = self.over.elsewhere if self.over else self.elsewhere
        ratios = np.log(np.column_stack([self.values / beyond, self.values / usual]))
        return np.reshape(spsolve(among.tocsc(), ratios), (-1, 2))

    def at(self, lats: Array, lons: Array) -> Array:
        places, (usual, is_covered) = in_space(lats, lons), self._uncorrected(np.ravel(lats), np.ravel(lons))
        logs = np.vstack([self._covariances(places[part]) @ self._weights for part in pieces(len(places), 8)])
        factors = np.exp(np.where(is_covered, logs[:, 1], logs[:, 0]))
        return np.asarray(np.clip(usual * factors, 30, 5000)).reshape(np.shape(lats))


def positions(borings: Sequence[Boring]) -> list[Point]:
    if nowhere := [boring.name for boring in borings if boring.position is None]:
        raise InputError("{nowhere} has no latitude and longitude, which a boring on a map needs.", nowhere=nowhere[0])
    return [boring.position for boring in borings if boring.position]


@public
def read_vs30(source: "Readable | pd.DataFrame", region: Region | None = None) -> Vs30Map:
    """Read Vs30 from a table or a grid. Places with a Vs30 of zero, as water has, are left out.

    Args:
        source: A table with `Vs30 (m/s)` and either `Latitude` and `Longitude` or Japan's standard `Mesh code`;
            J-SHIS's ground as it is downloaded; or an Esri ASCII grid in degrees. Each may be zipped.
        region: Only the places in this are read. J-SHIS's table of the whole nation needs one.

    Returns:
        The map.
    """
    if hasattr(source, "itertuples"):
        return _on_land(*_from_table(source), region)
    file = as_file(source)
    ledger = Ledger(file.name)
    if cells := jshis_ground.cells_in(file, region, ledger):
        publish(ledger.account())
    else:
        file = unpacked(file)
        with located(file.name):
            if decode(file.read()[:100]).lstrip().lower().startswith("ncols"):
                cells = _from_grid(file.read(), Ledger(file.name, format=message("Esri ASCII grid")))
    cells = cells or _from_table(file)
    with located(file.name):
        return _on_land(*cells, region)


def _from_table(source: "Readable | pd.DataFrame") -> tuple[Array, Array, Array]:
    try:
        rows = read_table(source, (LATITUDE, LONGITUDE, VS30), _by_position)
    except MissingColumnError as refusal:
        try:
            rows = read_table(source, (_MESH, VS30), lambda row: (*centre(row["mesh"]), row["vs30"]))
        except MissingColumnError:
            raise refusal from None
    lats, lons, values = np.array(rows).T
    return lats, lons, values


def _by_position(row: Entry) -> tuple[float, float, float]:
    place = Point(row["lat"], row["lon"])
    return place.lat, place.lon, row["vs30"]


def _on_land(lats: Array, lons: Array, values: Array, region: Region | None) -> Vs30Map:
    known = (values != 0) & jshis_ground.within(region, lats, lons) if region else values != 0
    if not region:
        return Vs30Map(lats[known], lons[known], values[known])
    box = message("{south:.4g} to {north:.4g}°N and {west:.5g} to {east:.5g}°E", **vars(region))
    if not known.any():
        raise InputError("it has no Vs30 from {box}.", box=box)
    return Vs30Map(
        lats[known],
        lons[known],
        values[known],
        remarks=(note("vs30-region", "Vs30 was read only from {box}.", box=box),),
    )


def _from_grid(data: bytes, ledger: Ledger) -> tuple[Array, Array, Array]:
    text = ledger.text(data).lstrip()
    lines = re.findall(r"(?im)^ *([a-z_]+)[ \t]+(\S+)[ \t]*\n", text[:1000])
    header = {key.lower(): to_number(value, key) for key, value in lines}
    corners = [header.get(f"{axis}llcenter", header.get(f"{axis}llcorner")) for axis in "xy"]
    if not {"ncols", "nrows", "cellsize"} <= header.keys() or corners[0] is None or corners[1] is None:
        raise InputError("a grid's header needs ncols, nrows, xllcorner, yllcorner and cellsize.")
    values = to_samples(text.split("\n", len(lines))[-1], len(lines) + 1)
    columns, rows, size = int(header["ncols"]), int(header["nrows"]), header["cellsize"]
    if min(rows, columns) < 1 or values.size != rows * columns:
        raise InputError(
            "its header promises {rows} × {columns} values, but {count} follow.",
            rows=rows,
            columns=columns,
            count=values.size,
        )
    number(
        "The cell's size", size, high=5, above=0, hint=message("The grid must be in degrees of latitude and longitude.")
    )
    half = 0.0 if "xllcenter" in header else 0.5
    lons, lats = np.meshgrid(
        corners[0] + size * (np.arange(columns) + half), corners[1] + size * (np.arange(rows) + half)[::-1]
    )
    publish(ledger.account())
    return lats.ravel(), lons.ravel(), np.where(values == header.get("nodata_value", -9999), 0, values)
