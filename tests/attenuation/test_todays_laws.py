import math

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.attenuation import Earthquake, duration, fault_distances, predict
from gmcore.attenuation.distances import from_volcanic_front
from gmcore.attenuation.laws.conversions import log_over_five_percent, log_over_rotd50
from gmcore.geo import unproject
from gmcore.validation import real_records as shipped
from tests import real_records

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")
KEYS = {"MF13": "morikawa-fujiwara", "Z06": "zhao", "SM99": "si-midorikawa", "BSSA14": "boore"}


def rows_of(table, law):
    rows = list(table[table["law"] == law].itertuples())
    assert len(rows) >= 10
    return rows


def quake_of(row):
    options = (row.option or "").split()
    plate = next((each for each in options if each in ("pacific", "philippine")), None)
    mechanism = None if row.mechanism == "unknown" else row.mechanism
    return Earthquake(row.mw, row.kind or "crustal", 10 if row.depth is None else row.depth, mechanism, plate)


def measure_of(row):
    return float(row.measure) if row.measure[0].isdigit() else row.measure.replace("JMA", "intensity")


def assert_meets(prediction, row):
    for name in ("median", "sigma", "tau", "phi"):
        if getattr(row, name) is not None:
            assert getattr(prediction, name) == pytest.approx(getattr(row, name), rel=1e-3), row


@pytest.mark.parametrize("law", KEYS)
def test_a_law_meets_the_other_programs_values(law_values, law):
    for row in rows_of(law_values, law):
        options = (row.option or "").split()
        settings = {
            "scatter": "maps" if "maps" in options else "total",
            "region": "global" if "global" in options else "japan",
            "front": row.xvf,
        }
        site = row.distance, row.vs30 or 600
        assert_meets(
            predict(quake_of(row), *site, measure_of(row), KEYS[law], "native", row.basin, row.basin, **settings), row
        )


def test_the_duration_meets_the_other_programs_values(law_values):
    for row in rows_of(law_values, "BRG21"):
        assert_meets(duration(quake_of(row), row.distance, row.vs30, int(row.measure[-2:])), row)


def test_the_conversions_meet_the_other_programs_values(law_values):
    for row in rows_of(law_values, "BK17"):
        measure = measure_of(row)
        measure = measure if isinstance(measure, str) else np.array([measure])
        log = log_over_rotd50(row.option, row.mw, np.array([row.distance]), measure)
        assert np.exp(log) == pytest.approx(row.median, rel=1e-3), row
    for row in rows_of(law_values, "R14"):
        log = log_over_five_percent(row.extra / 100, row.mw, np.array([row.distance]), np.array([measure_of(row)]))
        assert np.exp(log) == pytest.approx(row.median, rel=1e-3 if row.extra != 5 else 0.01), row


def test_a_ruptures_size_meets_the_other_programs_values(law_values):
    for row in rows_of(law_values, "SIZE"):
        assert quake_of(row).size[row.measure == "width"] == pytest.approx(row.median, rel=1e-3), row


def test_the_horizontals_stand_in_their_geometric_order():
    values = [predict(Earthquake(7), 20, 400, 1.0, component=c).median for c in ("geomean", "larger", "vector")]
    assert values[0] < values[1] < values[2] < math.sqrt(2) * values[1]


def test_sites_and_periods_broadcast():
    quake = Earthquake(7)
    many = predict(quake, [[10], [30], [90]], [200, 600], [0.2, 1.0, 3.0, 5.0])
    assert many.median.shape == many.sigma.shape == (3, 2, 4)
    assert many.median[1, 0, 2] == pytest.approx(predict(quake, 30, 200, 3.0).median)


@pytest.mark.parametrize(
    ("measure", "law", "named"),
    [("intensity", "zhao", "morikawa-fujiwara"), ("PGV", "zhao", "boore"), (1.0, "si-midorikawa", "zhao")],
)
def test_a_measure_that_a_law_lacks_is_refused_naming_those_that_have_it(measure, law, named):
    with pytest.raises(gm.InputError, match=f"These laws have it: .*{named}"):
        predict(Earthquake(7), 20, 400, measure, law)


@pytest.mark.parametrize(
    ("quake", "distance", "law", "level"),
    [
        (Earthquake(7), 20, "morikawa-fujiwara", "no objection"),
        (Earthquake(7), 400, "morikawa-fujiwara", "in doubt"),
        (Earthquake(7), 15_000, "morikawa-fujiwara", "not valid"),
        (Earthquake(9), 20, "morikawa-fujiwara", "in doubt"),
        (Earthquake(4), 20, "morikawa-fujiwara", "not valid"),
        (Earthquake(8, "interface", 30), 80, "boore", "not valid"),
        (Earthquake(6, "intraslab", 120), 50, "zhao", "in doubt"),
    ],
)
def test_outside_a_laws_range_the_answer_has_a_verdict(quake, distance, law, level):
    assert gm.verdict(predict(quake, distance, 400, "PGA", law).cautions).level == level


def test_a_jma_magnitude_is_never_taken_for_mw_unsaid():
    quake = Earthquake.from_jma(7.3)
    assert quake.magnitude == pytest.approx(0.78 * 7.3 + 1.08)
    assert any("JMA magnitude 7.3" in each for each in predict(quake, 20, 400, "PGA").cautions)
    with pytest.raises(gm.InputError, match="from_jma"):
        predict(7.3, 20, 400, "PGA")
    with pytest.raises(gm.InputError, match="saturates"):
        Earthquake.from_jma(8.4)


@pytest.mark.parametrize(
    ("east", "north", "rupture", "projection"),
    [
        (-3, 10, 5, 3),  # on the footwall, nearest the top edge
        (6, 10, 10 / math.sqrt(2), 0),  # above the fault, nearest its face
        (0, -3, 5, 3),  # beyond its end
        (40, 10, math.hypot(30, 14), 30),  # far out on the hanging wall, nearest the bottom edge
    ],
)
def test_distances_to_a_fault_that_dips_45_degrees_to_the_east(east, north, rupture, projection):
    corner = gm.Point(35, 135, 4)
    fault = gm.Fault(corner, 0, 45, 20, 10 * math.sqrt(2), (1, 1))
    found = fault_distances(fault, gm.Point(*map(float, unproject(corner, east, north))))
    assert (found.rupture, found.projection) == pytest.approx((rupture, projection), abs=0.01)


def test_sendai_is_before_the_volcanic_front_and_niigata_behind():
    found = from_volcanic_front("pacific", np.array([38.268, 37.916]), np.array([140.87, 139.036]))
    assert found == pytest.approx([26, -114], abs=1)


def test_the_default_law_holds_on_real_records_and_the_shipped_summary_is_todays(observed):
    table = real_records.summary(observed)
    pd.testing.assert_frame_equal(table, shipped.table(), atol=0.002)
    default = table[(table["Law"] == "Morikawa-Fujiwara") & (table["Group"] == shipped.ALL)]
    assert default["Records of"].nunique() == 3
    assert (default["Bias"].abs() <= 0.3).all()
    assert default.iloc[:, -1].between(60, 88).all()
