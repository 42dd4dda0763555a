import io

import pandas as pd
import pytest

import gmcore as gm
from gmcore.attenuation import Earthquake, Shaking, predict
from tests.support import metrics, refused, said, upload

STATIONS = "Station,Latitude,Longitude,PGV (cm/s)\n=A,35.4,139.4,60\nB,35.6,139.5,25\n"


def test_attenuation_gives_the_law_at_a_distance_to_the_fault(visit):
    app = visit("Attenuation", known_mw=7, distance_to="Fault", fault_distance=15)
    assert metrics(app)["Morikawa-Fujiwara"] == f"{predict(Earthquake(7), 15, 350, 'PGA').median:.0f} gal"


def test_attenuation_says_that_it_converted_the_magnitude(visit):
    assert "from the JMA magnitude 7.3" in said(visit("Attenuation", M=7.3).markdown)


def test_a_map_turns_to_the_measure_of_a_table_and_learns_from_it(visit, downloads):
    app = upload(visit("Maps", map_laws="Today's", cells=10), {"s.csv": STATIONS}, "Or a table of their values")
    field = Shaking(Earthquake(7), gm.Point(35.3, 139.3), "PGV").given([(35.4, 139.4), (35.6, 139.5)], [60, 25])
    assert list(pd.read_csv(io.BytesIO(downloads["Stations.csv"]())).iloc[:, 9]) == pytest.approx(
        list(field.stations().iloc[:, 9])
    )
    assert not refused(app)


def test_a_map_offers_only_the_measures_that_its_law_has(visit):
    assert visit("Maps", map_laws="Today's", map_law="Zhao").selectbox("show").options == ["PGA", "Sa"]
