"""Maps on Japan's standard mesh, across the date line, and corrected by borings."""

import io
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pyogrio
import pytest

import gmcore as gm
from gmcore.attenuation import Earthquake, Shaking, Vs30Map, at_borings, map_geojson, mesh_geojson, standard_mesh
from gmcore.ground import Boring
from gmcore.io.output import table_csv

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
FIELD = Shaking(Earthquake(7), gm.Point(35.6, 139.6))
SOFT = Boring(
    (10, 30, 35), (4, 6, 60), "Soft", soils=("sand", "sand", "gravel"), water_table=1, position=gm.Point(35.68, 139.76)
)


@pytest.mark.parametrize(
    ("size", "code", "bounds"),
    [  # Tokyo Station's: the cell of 1 km begins at 35°40′30″N, 139°45′45″E, and is 30″ × 45″
        ("1km", "53394611", (139.7625, 35.675, 139.775, 35 + 41 / 60)),
        ("250m", "5339461132", (139.765625, 35 + 40.75 / 60, 139.76875, 35.68125)),
    ],
)
@pytest.mark.parametrize("suffix", ["geojson", "csv"])
def test_gdal_finds_known_cells_at_their_corners(tmp_path, size, code, bounds, suffix):
    mapped, path = FIELD.map(*standard_mesh(gm.Region(35.66, 35.70, 139.74, 139.79), size)), tmp_path / f"a.{suffix}"
    path.write_bytes(mesh_geojson(mapped).encode() if suffix == "geojson" else table_csv(mapped.table()))
    field = "mesh_code" if suffix == "geojson" else '"Mesh code"'
    assert pyogrio.read_info(path, force_feature_count=True)["features"] == mapped.values.size
    assert pyogrio.read_bounds(path, where=f"{field} = '{code}'")[1].ravel() == pytest.approx(bounds, abs=1e-6)


def test_other_maps_have_no_mesh():
    with pytest.raises(gm.InputError, match="not on Japan's standard mesh"):
        mesh_geojson(FIELD.map(cells=10))
    with pytest.raises(gm.InputError, match="is for Japan"):
        standard_mesh(gm.Region(-42, -41, 174, 175))


def test_contours_meet_on_the_date_line():
    features = json.loads(map_geojson(Shaking(Earthquake(7), gm.Point(-38, 179.9)).map(cells=20)))["features"]
    lines = [np.array(line) for line in features[3]["geometry"]["coordinates"]]
    ends = np.concatenate([line[[0, -1]] for line in lines])
    east, west = (sorted(ends[ends[:, 0] == edge, 1]) for edge in (180, -180))
    assert (len(east), east) == (2, west)
    assert max(np.abs(np.diff(line[:, 0])).max() for line in lines) < 1


def test_borings_correct_a_grid_without_a_jump():
    lats, lons = np.meshgrid(np.arange(35.6, 35.8, 0.005), np.arange(139.7, 139.9, 0.005))
    corrected = Vs30Map.of_borings(
        [SOFT, replace(SOFT, name="Twin")], over=Vs30Map(lats, lons, np.full(lats.shape, 500))
    )
    along = corrected.at(35.68 + np.arange(401) * 0.01 / 111.195, np.full(401, 139.76))  # every 10 m
    own = 30 / (10 / (80 * 4 ** (1 / 3)) + 20 / (80 * 6 ** (1 / 3)))
    assert along[[0, 150, 300, 400]] == pytest.approx([own, 500 * (own / 500) ** 0.3125, 500, 500], rel=0.002)
    assert np.abs(np.diff(np.log(along))).max() < 0.01


def test_a_boring_off_the_grid_that_agrees_with_it_changes_nothing_on_it():
    lats, lons = np.meshgrid(np.arange(35.6, 35.671, 0.005), np.arange(139.7, 139.9, 0.005))
    own = Vs30Map.of_borings([SOFT]).values[0]
    corrected = Vs30Map.of_borings([SOFT], over=Vs30Map(lats, lons, np.full(lats.shape, own)))
    assert corrected.at(np.array([35.66, 35.67, 35.68]), np.full(3, 139.76)) == pytest.approx(own, rel=1e-6)


def test_the_table_at_the_borings_is_the_laws_own_and_has_the_earthquakes_doubts():
    points = [gm.Point(35.68 + 0.01 * k, 139.76) for k in range(6)]
    assert at_borings(FIELD.given(points, [40] * 6), [SOFT]).equals(at_borings(FIELD, [SOFT]))
    assert at_borings(replace(FIELD, quake=Earthquake(7, depth=80)), [SOFT])["Law: verdict"][0] == "in doubt"


def test_pl_is_under_each_borings_own_pga(command, tmp_path):
    far = replace(SOFT, name="Far", position=gm.Point(36.9, 139.76))
    table = at_borings(FIELD, [SOFT, far], soil=True)
    pga = [
        float(FIELD.at(each.position, vs30).median) for each, vs30 in zip((SOFT, far), table["Vs30 (m/s)"], strict=True)
    ]
    assert list(table["Law: PGA (gal)"]) == pytest.approx(pga)
    assert list(table["PL"]) == pytest.approx([gm.ground.liquefaction(SOFT, pga=pga[0]).pl, 0])
    assert table["Soil: verdict"][0] == "not valid"

    (tmp_path / "b.csv").write_text(
        "Name,Lat,Lon,Depth (m),N,Soil\nA,36.9,139.76,10,4,sand\n,,,30,6,sand\n,,,35,60,gravel\n"
    )
    flags = "--mw", 7, "--hypocentre", 35.6, 139.6, "--region", 36.88, 36.92, 139.7, 139.8, "--mesh", "1km"
    written = "--at-borings", tmp_path / "a.csv", "--soil", "--workers", 1, "--polygons", tmp_path / "a.geojson"
    assert command("map", *flags, "--borings", tmp_path / "b.csv", *written)[0] == 0
    found = pd.read_csv(io.BytesIO((tmp_path / "a.csv").read_bytes()))
    assert found["Soil: PGV (cm/s)"][0] == pytest.approx(table["Soil: PGV (cm/s)"][1], rel=0.05)
    near = "--mw", 7, "--hypocentre", 36.9, 139.7, "--cells", 3, "--borings", tmp_path / "b.csv", "--workers", 1
    assert command("map", *near, "--at-borings", tmp_path / "near.csv", "--soil", "--strict")[0] == 3
