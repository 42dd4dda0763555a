import numpy as np
import pytest

import gmcore as gm
from gmcore.attenuation import LAWS, Boring, pga, pgd, pgv, psa, read_borings, softness
from gmcore.attenuation.laws import log_sigma
from tests.support import named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")


@pytest.mark.parametrize(
    ("m", "d", "peaks", "spectrum"),
    [
        (7, 50, [177.535, 11.116, 219.666, 17.530], [478.53, 111.78, 18.03]),
        (8, 20, [473.345, 31.311, 329.559, 35.629], [1322.43, 323.48, 53.83]),
        (5.5, 40, [35.973, 2.105, 112.041, 5.696], [92.16, 20.56, 3.21]),
    ],
)
def test_reference_values(m, d, peaks, spectrum):
    assert [pga(m, d), pgv(m, d), pga(m, d, "soil"), pgv(m, d, "soil")] == pytest.approx(peaks, abs=6e-4)
    assert psa(m, d, [0.2, 1, 3]) == pytest.approx(spectrum, abs=6e-3)


@pytest.mark.parametrize("key", [key for key, law in LAWS.items() if law.source.startswith("Goto")])
def test_gotos_laws_are_flat_inside_the_epicentral_region_and_continuous_at_its_edge(key):
    edge = 1.06 * 10 ** (0.242 * 7.5) - 30
    values = LAWS[key].median(7.5, [0, edge - 1e-6, edge + 1e-6, edge + 5])
    assert values[:3] == pytest.approx([values[0]] * 3)
    assert values[3] < 0.96 * values[0]


def test_the_laws_for_comparison_and_for_displacement_by_their_formulas():
    assert LAWS["si-midorikawa-pga"].median(7, 10, 10) == pytest.approx(485, abs=0.5)
    assert LAWS["si-midorikawa-rock-pga"].median(7, 10, 10, "intraslab") == pytest.approx(
        485 / 1.4 * 10**0.22, rel=1e-3
    )
    assert LAWS["si-midorikawa-pgv"].median(6, 97.2, 50, "interface") == pytest.approx(10 ** (2.36 - 2 - 0.1944))
    assert LAWS["kanai-pgv"].median(7, [100, 10, 0]) == pytest.approx(10 ** np.array([0.2287, 1.436, 1.436]))
    assert pgd(5, 70) == pytest.approx(0.19 * 10 ** (2.12 - 1.748))
    assert pgv(5, 70, "soil", surface_waves=False) == pytest.approx(3.82 * 10 ** (1.765 - 1.954))
    sigmas = [log_sigma(LAWS[f"soil-{peak}"].cov) for peak in ("pga", "pgv", "pgd")]
    assert sigmas == pytest.approx(np.sqrt(np.log(1 + np.array([0.593, 0.594, 0.665]) ** 2)))


@pytest.mark.parametrize(("key", "terms"), [("pga", [0.01, 0.22]), ("pgv", [-0.02, 0.12])])
def test_si_and_midorikawas_source_types(key, terms):
    law = LAWS[f"si-midorikawa-{key}"]
    ratios = [law.median(7, 50, 30, kind) / law.median(7, 50, 30) for kind in ("interface", "intraslab")]
    assert np.log10(ratios) == pytest.approx(terms)


def test_other_dampings_lie_near_a_published_correction():
    """Kawashima and Aizawa's factor, 1.5/(40h + 1) + 0.5, is for absolute acceleration up to 20% or so."""
    for damping in (0.02, 0.03, 0.1, 0.2):
        ratio = psa(7, 50, [0.5, 1, 2], damping) / psa(7, 50, [0.5, 1, 2])
        np.testing.assert_allclose(ratio, 1.5 / (40 * damping + 1) + 0.5, rtol=0.2)


def test_softness_and_its_factors():
    assert softness([3, 8, 20], [2, 10, 40]) == pytest.approx(0.2312, abs=5e-5)
    assert [softness([500], [0]), softness([5], [2]), softness([20], [2])] == pytest.approx([1, -0.01, 0.75], abs=0.006)
    assert pga(7, 50, "soil", [0.5, 0.9]) / pga(7, 50, "soil") == pytest.approx([2.09**0.5, 2.09**0.6])
    assert pgv(7, 50, "soil", 0.64) / pgv(7, 50, "soil") == pytest.approx(1.67, abs=0.005)
    with pytest.warns(gm.RangeWarning, match="ends at 5 m"):
        softness([5], [2])
    assert not Boring((3, 20), (2, 40)).cautions
    with pytest.raises(gm.InputError, match="soil only"):
        pga(7, 50, softness=0.3)


@pytest.mark.parametrize("name", ["BED0210.XML", "BED0400.XML"])
def test_boring_xml_scales_blows_to_30_cm_in_either_unit(records, name):
    (boring,) = read_borings(records / "boring-xml" / name)
    blows = dict(zip(boring.tested, boring.blows, strict=True))
    assert [blows[1.15], blows[14.15]] == pytest.approx([2.0, 115.4], abs=0.05)
    assert boring.softness == pytest.approx(0.24, abs=0.005)
    assert boring.position.distance(gm.Point(34.998, 135.833)) < 0.5


def test_a_table_holds_several_borings():
    text = "孔名,緯度,経度,深度(m),N値,貫入量(cm)\nA,35,135,3,2,\n,,,8,50,15\nB,36,136,5,4,30\n"
    first, second = read_borings(named(text.encode("cp932")))
    assert (first.blows, first.position, second.name, second.bottoms) == ((2, 100), gm.Point(35, 135), "B", (5,))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Depth,N\n3,2\n2,5\n", "row 3: the depth 2 m is not below 3 m"),
        ("Depth,N\n3,2\n5,-1\n", "row 3: The blow count N is -1"),
        ("Depth,N\n3,2\n5,\n", "row 3: Blow count N is missing"),
        ("Depth,N,Lat,Lon\n3,2,135,35\n", "row 2: .*swapped"),
        ("Depth,N,Penetration\n3,2,300\n", "Penetration has no unit"),
        ("<a><b></a>", "not sound XML"),
        ('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', "not sound XML"),
        ("<a/>", "not a boring log"),
    ],
)
def test_a_bad_boring_is_refused_by_row_and_cause(text, message):
    with pytest.raises(gm.InputError, match=message):
        read_borings(named(text))


def test_records_twice_as_strong_as_a_law_show_that_bias():
    event = gm.Event(lat=35, lon=135, depth=10, magnitude=7)
    made = [
        gm.Record([0, 2 * 219.666, 0], 0.01, "NS", gm.Station(code, 35 + 50 / 111.195, 135), event) for code in "AB"
    ]
    row = gm.attenuation.biases(made).set_index(["Peak", "Law"]).loc["PGA", "Soil"]
    assert (row["Sensors"], row["Observed / law"]) == (2, pytest.approx(2, rel=1e-4))
