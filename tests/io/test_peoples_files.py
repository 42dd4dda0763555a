"""Borings, tables and records as people have them. The files are written here from their formats' layouts."""

import gzip
import json
import subprocess
import sys

import numpy as np
import pytest

import gmcore as gm
from gmcore.ground import read_borings
from gmcore.io.mesh_codes import centres, codes_at
from gmcore.io.output import zipped
from tests.support import RECORDS, codes, named, unavailable

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
JSHIS = "#\n# CODE, JCODE, AVS, ARV\n5339461132,15,182.0,1.9\n5339461133,0,0.0,0\n5235042011,3,420.0,1.0\n"


def test_the_shared_cases(tmp_path):
    folder = RECORDS.parent / "files" / "more"
    if not folder.is_dir():
        unavailable(f"the cases are not in {folder}")
    cases = json.loads((folder / "cases" / "cases.json").read_text(encoding="utf-8"))
    small = [case | {"file": str(folder / "cases" / case["file"])} for case in cases if "first_meshes" not in case]
    (tmp_path / "cases.json").write_text(json.dumps(small))
    done = subprocess.run([sys.executable, folder / "check", tmp_path], capture_output=True, text=True, check=False)
    assert done.stdout.strip() == f"0 of {len(small)} cases fail"


def xml(levels=(), angle=0, padding=""):
    water = "".join(
        f"<孔内水位><孔内水位_測定年月日>2020-01-0{k}</孔内水位_測定年月日><孔内水位_孔内水位>{depth}</孔内水位_孔内水位>"
        f"<孔内水位_水位種別コード>{code}</孔内水位_水位種別コード><孔内水位_水位種別備考>{words}</孔内水位_水位種別備考></孔内水位>"
        for k, (depth, code, words) in enumerate(levels, 1)
    )
    test = "<標準貫入試験><標準貫入試験_開始深度>1</標準貫入試験_開始深度>"
    test += "<標準貫入試験_合計打撃回数>5</標準貫入試験_合計打撃回数>"
    test += "<標準貫入試験_合計貫入量>30</標準貫入試験_合計貫入量></標準貫入試験>"
    return f'<ボーリング情報 DTD_version="3.00"><掘進角度>{angle}</掘進角度>{water}{test}{padding}</ボーリング情報>'


@pytest.mark.parametrize(
    ("levels", "taken", "kinds"),
    [
        ([(0.3, "22", ""), (2.1, "12", ""), (1, "91", "")], 2.1, ["drilling mud", "groundwater", "no water"]),
        ([(0.5, "", "清水位、被圧"), (3, "", "清水位、不圧")], 3, ["confined", "groundwater"]),
        ([(4, "", "水位無し")], None, ["no water"]),
        ([(5, "", ""), (1.5, "", "")], 1.5, ["not labelled"] * 2),
    ],
)
def test_a_water_levels_kind_decides_whether_it_is_the_water_table(levels, taken, kinds):
    (boring,) = read_borings(named(xml(levels)))
    assert (boring.water_table, [level.kind for level in boring.water_levels]) == (taken, kinds)
    assert (boring.water_levels[0].date, codes(boring.remarks)) == ("2020-01-01", {"several-water-levels"})


@pytest.mark.parametrize(("angle", "level"), [(0, None), (90, None), (180, None), (10, "note"), (45, "in doubt")])
def test_an_inclined_hole(angle, level):
    assert [each.level for each in read_borings(named(xml(angle=angle)))[0].remarks] == ([level] if level else [])


@pytest.mark.parametrize("shift", ["", " "])
@pytest.mark.parametrize("words", [700, 300_000])
def test_shift_jis_is_told_wherever_its_sample_is_cut(shift, words):
    text = xml(padding=f"{shift}<備考>{'砂質シルト' * words}</備考>{shift}")
    assert read_borings(named(text.encode("cp932")))[0].blows == (5,)


@pytest.mark.parametrize(
    "text",
    [
        "# Depth N Fines\n1 4 8\n2 6 12\n",
        "#\tDepth\tN\n1.0\t4\n2.0\t6\n",
        "#,Depth,N,Soil\n1,1,4,\n2,2,6,\n",
        "% Depth N\n% m -\n1 4\n2 6\n",
    ],
)
def test_a_mark_before_the_header_shifts_no_column(text):
    (boring,) = read_borings(named(text))
    assert (boring.bottoms, boring.blows) == ((1, 2), (4, 6))


def test_an_export_of_several_holes_with_rows_that_lack_a_count():
    text = "LocationID,From (m),To (m),Measured N\nA,0,1.5,\nA,1.5,1.95,7\n"
    text += "A,3,3.45,NA\nA,4.5,4.95,12\nB,6,6.45,9\nC,0,2,\n"
    with pytest.warns(gm.InputWarning, match="the row at 1.5 m, which has no count"):
        first, second = read_borings(named(text))
    assert (first.name, first.blows, codes(first.remarks)) == ("A", (7, 12), {"rows-left-out"})
    assert "no test above 6 m" in gm.verdict(second.remarks).not_valid[0]


def test_ags_3_with_wrapped_headings_a_continued_row_and_a_refusal():
    text = """"**GEOL"\n"*HOLE_ID","*GEOL_BASE","*GEOL_DESC"\n"<UNITS>","m",""
"H","9","Stiff grey mud-streaked "\n"<CONT>","","SAND"\n
"**ISPT"\n"*HOLE_ID","*ISPT_TOP","*ISPT_MAIN",\n"*ISPT_NPEN","*ISPT_NVAL","*ISPT_PEN1","*ISPT_PEN2"
"<UNITS>","m","",\n"mm","","mm","mm"
"H","1.0","9","450","9","75","75"\n"H","3.0","50","200","","75","25"\n\n"**WSTK"\n"*HOLE_ID","*WSTK_DEP"\n"<UNITS>","m"\n"H","2.2"\n"""
    (boring,) = read_borings(named(text))
    assert (boring.bottoms, boring.water_table) == ((2.3, 3.8), 2.2)
    assert boring.blows == pytest.approx((9, 150))
    assert [gm.ground.main_soil(name) for name in boring.soils] == ["sand"] * 2


@pytest.mark.parametrize(
    "text",
    [
        "Top (m),Bottom (m),Vs\n0,3,140\n3,11,210\n11,,620\n",
        "上端深度(m),Vs\n0,140\n3,210\n11,620\n",
        "Depth to (m),Vs\n3,140\n11,210\n,620\n",
        "Depth (m),Vs\n0,140\n3,210\n11,620\n",
        "Depth (m),Vs\n3,140\n11,210\ninf,620\n",
        "vs = [140, 210, 620]\nthick = [3, 8\nuw = 18\n",
    ],
)
@pytest.mark.parametrize(
    "packed", [str.encode, lambda text: gzip.compress(text.encode()), lambda text: zipped({"a/p.csv": text.encode()})]
)
def test_a_profile_by_depth_as_it_is_or_packed(text, packed):
    profile = gm.site.read_profile(named(packed(text)))
    assert [(layer.thickness, layer.vs) for layer in profile.layers] == [(3, 140), (8, 210), (np.inf, 620)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Depth (m),Vs\n3,140\n11,210\n", r"Head it Top \(m\) or Bottom"),
        ("Top (m),Bottom (m),Vs\n0,3,140\n4,,210\n", "begins at 4 m, but the ground above ends at 3 m"),
        ("Depth (m),qc (MPa),fs (kPa)\n1,2,30\n", "a cone penetration test.*Convert it to N"),
        ("[FILE_VERSION]:[1]\n[LAYER]:[1]\n", "an input of DEEPSOIL"),
        ("Option 1 - dynamic soil properties\n    1\n", "an input of SHAKE"),
        ('{"siteProfile": {"soilLayers": []}}', "an input of Strata"),
        ('{"type": "FeatureCollection", "features": []}', "it is GeoJSON"),
    ],
)
def test_what_is_no_profile_is_named(text, cause):
    with pytest.raises(gm.InputError, match=cause):
        gm.site.read_profile(named(text))


def test_a_table_among_other_files_of_an_archive():
    files = {"notes.pdf": b"%PDF\x00\x01", "other.csv": b"a,b\n1,2\n", "p.csv": b"Thickness (m),Vs\n3,140\n,620\n"}
    with gm.io.accounts() as found:
        assert gm.site.read_profile(named(zipped(files))).depth == 3
    assert all(name in str(found[-1]) for name in ("notes.pdf", "other.csv"))


def test_pi_and_ocr_by_layer_survive_saving(tmp_path):
    profile = gm.site.read_profile(named("Thickness (m),Vs,Soil,PI,OCR\n4,130,clay,60,2\n4,130,clay,15,\n,600,,,\n"))
    gm.site.write_profile(profile, tmp_path / "p.toml")
    made = gm.site.with_darendeli(gm.site.read_profile(tmp_path / "p.toml"), 1, ocr=1.5)
    assert [(soil.plasticity, soil.ocr) for soil in (made.layers[made.index(z)].soil for z in (3.9, 4.1))] == [
        (60, 2),
        (15, 1.5),
    ]


def test_mesh_codes_at_a_published_place():
    """Tokyo Station is in the third mesh 5339-46-11, whose south-west corner is 35°40′30″N, 139°45′45″E."""
    assert codes_at(np.array([35.681236]), np.array([139.767125]), 10).tolist() == [5339461132]
    assert np.ravel(centres(np.array([53394611]), 8)) == pytest.approx([35.675 + 1 / 240, 139.7625 + 1 / 160])


@pytest.mark.parametrize(
    "packed",
    [
        str.encode,
        lambda text: gzip.compress(text.encode()),
        lambda text: zipped({"a.pdf": b"%", "z.csv": text.encode()}),
    ],
)
def test_j_shis_ground_is_read_for_a_region(packed):
    assert gm.attenuation.read_vs30(named(packed(JSHIS))).values.tolist() == [182, 420]
    found = gm.attenuation.read_vs30(named(packed(JSHIS)), gm.Region(35.5, 36, 139, 140))
    assert (found.values.tolist(), codes(found.remarks)) == ([182], {"vs30-region"})
    with pytest.raises(gm.InputError, match="no Vs30 from 40 to 41"):
        gm.attenuation.read_vs30(named(packed(JSHIS)), gm.Region(40, 41, 139, 140))


def test_a_catalogues_mw_is_converted_aloud():
    with pytest.warns(gm.InputWarning, match="type Mw"):
        traces = gm.attenuation.read_traces(
            named("latitude,longitude,mag,magType\n35,137,7,mww\n38,142,9,mww\n35,137,7,mj\n")
        )
    assert [each.magnitude for each in traces] == pytest.approx([(7 - 1.08) / 0.78, 9, 7], abs=0.005)


def sac(tmp_path, dated=True, **header):
    from obspy.io.sac import SACTrace

    trace = SACTrace(
        data=np.float32(np.sin(np.arange(400) / 7)), **{"delta": 0.01, "kstnm": "S", "kcmpnm": "HN1"} | header
    )
    if not dated:
        trace.nzyear = None
    trace.write(str(tmp_path / "a.sac"))
    return tmp_path / "a.sac"


@pytest.mark.parametrize("rate", [100, 128, 300, 1024, 62.5])
def test_sacs_step_is_not_rounded(tmp_path, rate):
    assert gm.read(sac(tmp_path, delta=1 / rate), unit="gal")[0].dt == 1 / rate


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ({"leven": False}, "unevenly"),
        ({"iftype": "iamph"}, "a spectrum"),
        ({"idep": "ivolts"}, "volts"),
        ({"kcmpnm": "HDF"}, "pressure"),
    ],
)
def test_a_sac_file_that_is_no_accelerogram_is_refused(tmp_path, header, cause):
    with pytest.raises(gm.InputError, match=cause):
        gm.read(sac(tmp_path, **header), unit="gal")


def test_a_seismometer_is_in_doubt_unless_it_says_acceleration(tmp_path):
    with pytest.warns(gm.InputWarning, match="seismometer"):
        assert codes(gm.read(sac(tmp_path, kcmpnm="HHZ"), unit="gal")[0].cautions) == {"seismometer"}
    assert gm.read(sac(tmp_path, kcmpnm="HHZ", idep="iacc"), unit="gal")[0].cautions == ()


def test_sac_without_a_reference_time_or_a_tilt(tmp_path):
    (record,) = gm.read(sac(tmp_path, dated=False, kcmpnm="HNN", cmpaz=30), unit="gal")
    assert (record.start, record.azimuth) == (None, 30)


def test_ags_lines_may_end_in_spaces_and_a_damaged_one_is_named():
    text = """"GROUP","ISPT"
"HEADING","LOCA_ID","ISPT_TOP","ISPT_NVAL"
"UNIT","","m",""
"DATA","A","1","7"
"DATE","A","2","8"
"DATA","A","3","9"
"""
    with pytest.warns(gm.InputWarning, match="begins 'DATE'"):
        (boring,) = gm.ground.read_borings(named(text.replace("\n", "  \n"), "a.ags"))
    assert boring.blows == (7, 9)


def test_j_shis_ground_may_have_a_spreadsheets_empty_rows():
    text = "CODE,JCODE,AVS,ARV\n5339461132,1,200,1\n,,,\n5339461133,1,300,1\n,,,\n"
    assert list(gm.attenuation.read_vs30(named(text)).values) == [200, 300]
