import json

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.attenuation import Boring, Trace, Zoning, map_geojson, map_table, pga, pgv, psa, read_traces
from gmcore.geo import KM_PER_DEGREE, project, unproject
from gmcore.plots import basemap
from tests.support import named

ORIGIN = gm.Point(0, 0)
EPICENTRE = Trace((ORIGIN,), 7)


def north(km):
    return gm.Point(km / KM_PER_DEGREE, 0)


def test_distances_and_directions_on_the_sphere():
    assert ORIGIN.distance(gm.Point(45, 90)) == pytest.approx(6371 * np.pi / 2)
    assert [ORIGIN.azimuth(gm.Point(45, 90)), gm.Point(0, 179).azimuth(gm.Point(0, -179))] == pytest.approx([45, 90])
    assert unproject(gm.Point(60, 170), *project(gm.Point(60, 170), 62, -175)) == pytest.approx((62, 185))


def test_a_map_of_one_epicentre_is_the_law_and_finite_on_the_epicentre():
    shaking = Zoning((EPICENTRE,)).map(gm.Region(-1, 1, -1, 1), 5)
    distances = [[ORIGIN.distance(gm.Point(lat, lon)) for lon in shaking.lons] for lat in shaking.lats]
    np.testing.assert_allclose(shaking.values, pga(7, distances, "soil"), rtol=1e-5)
    assert shaking.values[2, 2] == pytest.approx(330, rel=0.01)
    assert Zoning((EPICENTRE,), "Sa", "bedrock", period=0.2).at(north(50)) == pytest.approx(478.53, rel=1e-4)
    assert Zoning((EPICENTRE,), "Intensity").at(north(50)) == pytest.approx(
        2.002 + 2.603 * 1.2438 - 0.213 * 1.2438**2, abs=1e-3
    )


def test_sources_combine_by_mean_over_each_fault_then_over_faults_or_by_maximum():
    sources = (Trace((north(40), north(80)), 6.5), Trace((north(-100),), 8))
    near, far = pgv(6.5, [50, 70], "soil"), pgv(8, 100, "soil")
    assert Zoning(sources, "PGV", epicentres=2).at(ORIGIN) == pytest.approx((near.mean() + far) / 2, rel=1e-5)
    assert Zoning(sources, "PGV", combine="max").at(ORIGIN) == pytest.approx(far, rel=1e-5)
    assert Zoning(sources, epicentres=2).spectrum(ORIGIN, np.array([1])) == pytest.approx(
        (psa(6.5, [50, 70], 1).mean() + psa(8, 100, 1)) / 2
    )


@pytest.mark.parametrize(
    ("quantity", "level", "chance"),
    [("PGA", 219.666, 50), ("PGA", 219.666 * np.exp(0.549), 15.87), ("Intensity", 4.910, 50)],
)
def test_the_chance_of_exceeding_is_lognormal(quantity, level, chance):
    assert Zoning((EPICENTRE,), quantity, combine="exceedance", level=level).at(north(50)) == pytest.approx(
        chance, abs=0.05
    )


def test_no_scatter_is_invented_for_bedrock():
    with pytest.raises(gm.InputError, match="no scatter"):
        Zoning((EPICENTRE,), ground="bedrock", combine="exceedance", level=100)


def test_a_boring_acts_within_its_reach_and_other_cells_are_marked():
    zoning = Zoning((EPICENTRE,), borings=(Boring((3, 8, 20), (2, 10, 40), position=north(50)),))
    assert zoning.at(north(50)) == pytest.approx(219.666 * 2.09**0.2312, rel=1e-4)
    table = map_table(zoning.map(gm.Region(0.3, 0.6, -0.15, 0.15), 30))
    distances = np.hypot(table["Latitude (°)"] - north(50).lat, table["Longitude (°)"]) * KM_PER_DEGREE
    assert list(table["Far from any boring"]) == list(distances > 3)


@pytest.mark.parametrize("centre", [gm.Point(35, 135), gm.Point(-18, 179.9), gm.Point(85, -20)])
def test_contours_are_circles_at_the_laws_distances_anywhere_on_the_globe(centre):
    shaking = Zoning((Trace((centre,), 6),)).map(cells=150)
    features = json.loads(map_geojson(shaking))["features"]
    assert len(features) > 4
    assert gm.plots.shaking_map(shaking).data
    for feature in features[:-2]:
        places = np.concatenate(feature["geometry"]["coordinates"])
        assert np.abs(places[:, 0]).max() <= 180
        distances = [centre.distance(gm.Point(lat, lon)) for lon, lat in places[::20]]
        np.testing.assert_allclose(pga(6, distances, "soil"), feature["properties"]["level"], rtol=0.002)


def line(coordinates, **properties):
    return json.dumps(
        {"type": "Feature", "properties": properties, "geometry": {"type": "LineString", "coordinates": coordinates}}
    )


def test_a_fault_reads_the_same_from_a_table_and_from_geojson():
    expected = [Trace((gm.Point(35, 135), gm.Point(35.2, 135.1)), 7.2, "A")]
    assert read_traces(named("Name;Lat1;Lon1;Lat2;Lon2;M\nA;35;135;35,2;135,1;7,2\n")) == expected
    assert read_traces(named(line([[135, 35], [135.1, 35.2]], Name="A", M=7.2))) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lat1,lon1,lat2,lon2,M\n35,135,35,135,7\n", "row 2: .*no length"),
        ("lat1,lon1,lat2,lon2,M\n135,35,135,36,7\n", "row 2: .*swapped"),
        (line([[35, 135], [36, 135]], M=7), "feature 1: .*swapped"),
        (line([[135, 35], [135, 36]]), "no property named magnitude"),
        (line(3, M=7), "not a Point, LineString"),
    ],
)
def test_a_bad_fault_is_refused(text, message):
    with pytest.raises(gm.InputError, match=message):
        read_traces(named(text))


def test_too_large_a_mesh_is_refused():
    with pytest.raises(gm.InputError, match="4,000,000 cells"):
        Zoning((EPICENTRE,)).map(cells=5000)


def test_the_map_command_writes_grid_and_contours(command, tmp_path):
    grid, contours = tmp_path / "g.csv", tmp_path / "c.geojson"
    assert command("map", "--epicentre", 35, 135, 7, "--cells", 21, "-o", grid, "--contours", contours)[0] == 0
    assert pd.read_csv(grid)["PGA (gal)"].max() == pytest.approx(330, rel=0.01)
    assert json.loads(contours.read_text())["type"] == "FeatureCollection"


def test_at_city_scale_the_coast_and_a_prefectures_border_are_where_they_should_be():
    """Sendai's airport lies about a km from the shore, and the Tama River parts Tokyo from Kanagawa at Futako."""

    def nearest(kind, lat, lon):
        lons, lats = basemap._in_view(kind, gm.Region(lat - 0.1, lat + 0.1, lon - 0.1, lon + 0.1)).T
        lons, lats = (np.linspace(ends[:-1], ends[1:], 30).ravel() for ends in (lons, lats))
        return np.nanmin(np.hypot((lats - lat) * 111, (lons - lon) * 90))

    assert 0.5 < nearest("coast", 38.137, 140.93) < 2
    assert nearest("border", 35.609, 139.624) < 0.4
