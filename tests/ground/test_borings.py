import pytest

import gmcore as gm
from gmcore.attenuation import Boring, pga, pgv, read_borings, softness
from tests.support import named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")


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
        ("Depth,N\n3,2\n,5\n", "row 3: Down to is missing"),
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
