"""Models as they are downloaded, damaged and typed, and sites that have no answer."""

import json
import math
import re
import shutil
from pathlib import Path

import pytest

import gmcore as gm
from gmcore.hazard import Hazard, mesh_vs30, read_sources
from gmcore.hazard.files import sorted_out
from gmcore.io.sources import File
from tests.support import codes, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
SITE = gm.Point(36.0511, 140.0515)
HEAD = "Name,Latitude,Longitude,Top (km),Magnitude,Rate (1/yr)"


@pytest.fixture
def copy(folder, tmp_path):
    return shutil.copytree(folder / "P-Y2099-PRM", tmp_path / "model", copy_function=shutil.copyfile)


def chance(source):
    return Hazard(read_sources(source), SITE, 180).probability(5.5)


def test_what_is_missing_or_assumed_is_named(model):
    said = " ".join(model.cautions)
    assert all(name in said for name in ("EQTHR", "F090501", "CIZU", "AKAMX", "AYURE"))
    assert (model.epoch, len(model.cautions)) == (2099, 5)
    assert model.near(SITE).set_index("code")["name"]["F090101"] == "Kitsune fault zone (North, main part)"


def test_a_doubt_on_a_source_stays_one_only_where_it_matters(model):
    assert codes(gm.verdict(Hazard(model, SITE, 400)).in_doubt) == {"no-activity", "no-formula"}
    assert codes(gm.verdict(Hazard(model, gm.Point(36.4011, 139.6515), 450)).in_doubt) == set()


@pytest.mark.parametrize("kind", ["zip", "gztar"])
def test_an_archive_is_read_as_its_folder(copy, kind):
    assert chance(shutil.make_archive(copy, kind, copy.parent, "model")) == pytest.approx(0.6612, rel=0.01)


@pytest.mark.parametrize("variant", ["equal", "shared"])
def test_a_trough_may_be_listed_by_pattern(folder, copy, variant):
    shutil.copytree(folder / "variants" / variant, copy, dirs_exist_ok=True, copy_function=shutil.copyfile)
    assert chance(copy) == pytest.approx(0.6612, rel=0.01)
    assert "no-shape" not in codes(read_sources(copy).cautions)


def test_a_file_that_does_not_fit_is_named_and_makes_the_result_not_valid(folder, copy):
    shutil.copy(next((folder / "variants").glob("*TYPE9*")), copy)
    trough = next(copy.glob("*ANNKI*"))
    trough.write_bytes(trough.read_bytes().replace(b"ANN1", b"AN00"))
    grave = " ".join(gm.verdict(Hazard(read_sources(copy), SITE, 180).curve()).not_valid)
    assert "TYPE9_PLE_ANEWS" in grave
    assert "TYPE2_PLE_ANNKI" in grave


@pytest.mark.parametrize(
    "part", ["TYPE1_LND_A98F_EN", "TYPE2_PLE_ANNKI", "TYPE3", "CGR5_CRUST_CV_SM", "TYPE4_PSE_COUT"]
)
def test_a_file_that_is_cut_short_is_refused_by_name(copy, part):
    file = next(copy.glob(f"*{part}*"))
    file.write_bytes(file.read_bytes()[:-20])
    with pytest.raises(gm.InputError, match=f"{part}.*cut short"):
        read_sources(copy)


def test_a_partial_model_is_refused_or_in_doubt(copy):
    next(copy.glob("*TYPE2_PLE_ANNKI*")).unlink()
    next(copy.glob("*CGR5_CRUST_CV_SM*")).unlink()
    assert "no shape for ANNKI, LND_CGR5" in " ".join(gm.verdict(Hazard(read_sources(copy), SITE, 180)).in_doubt)
    next(copy.glob("*ATTENUATION*")).unlink()
    with pytest.raises(gm.InputError, match="no P-Y2099-PRM-ATTENUATION_FORMULA"):
        read_sources(copy)


def test_a_lacking_case_is_replaced_aloud(copy):
    next(copy.glob("*ACT_AVR_PME*")).unlink()
    assert "ACT_MAX_PME_MTTL" in " ".join(gm.verdict(read_sources(copy)).in_doubt)


def test_the_ground_is_that_of_the_sites_own_cell(folder):
    sites = [SITE, gm.Point(36.4011, 139.6515), gm.Point(35.5511, 140.3015)]
    assert [mesh_vs30(folder, site) for site in sites] == [180, 450, 280]
    with pytest.raises(gm.InputError, match="on water, in the cell 5440006412"):
        mesh_vs30(folder, gm.Point(SITE.lat, SITE.lon + 1 / 320))
    with pytest.raises(gm.InputError, match="in no cell"):
        mesh_vs30(folder, gm.Point(-41, 175))
    with pytest.raises(gm.InputError, match="no table of J-SHIS's ground"):
        mesh_vs30(folder / "sources.csv", SITE)


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda model: Hazard(model, gm.Point(37.5, 127), 400), "outside the model"),
        (lambda model: Hazard(model, SITE, 400, start=2000), "at least 2099"),
        (lambda model: Hazard(model, SITE, 400, law="boore"), "only for crustal"),
        (lambda model: Hazard(model, SITE, 400, law="zhao").level(0.03), "has no intensity"),
        (lambda model: Hazard(model, SITE, 400).level(1e-15), "beyond the curve"),
        (lambda model: Hazard(model, SITE, 400, years=0.01).spectrum(0.9), "beyond the curve"),
        (lambda model: Hazard(model, SITE, 400).level(3), "0.03 for 3%"),
        (lambda model: Hazard(model, SITE, 400).probability(400), "name its measure"),
        (lambda model: Hazard(model, SITE, 400).disaggregate(8.5), "nothing to share out"),
    ],
)
def test_a_question_without_an_answer_is_refused(model, ask, cause):
    with pytest.raises(gm.InputError, match=cause):
        ask(model)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{HEAD}\na,35,135,5,7,\n", "a: give one of Rate"),
        (f"{HEAD}\na,35,135,5,,0.1\n", "no Magnitude"),
        (f"{HEAD}\na,35,135,5,7,0.1\na,36,135,5,6,0.1\n", "adds only a segment"),
        (f"{HEAD},Strike\na,35,135,5,7,0.1,20\n", "row 2: a fault needs all"),
        (f"{HEAD},Floats\na,35,135,5,7,0.1,yes\n", "only a fault of one rectangle"),
        (f"{HEAD},Least magnitude\na,35,135,5,7,0.1,7.5\n", "at most 7"),
        (f"{HEAD},Slip rate (mm/yr)\na,35,135,5,7,,2\n", "needs a fault's Length"),
        (f"{HEAD}\na,135,35,5,7,0.1\n", "swapped"),
    ],
)
def test_a_bad_table_is_refused_by_its_cause(text, cause):
    with pytest.raises(gm.InputError, match=cause):
        read_sources(named(text))


def test_a_model_without_a_file_of_activity_is_refused(copy):
    for file in list(copy.glob("*PME_MTTL*")):
        file.unlink()
    with pytest.raises(gm.InputError, match="PME_MTTL without their activity"):
        read_sources(copy)


def test_a_trough_that_is_left_out_is_a_doubt_far_from_it(copy):
    file = next(copy.glob("*ACT_AVR_PME*"))
    file.write_bytes(b"".join(line for line in file.read_bytes().splitlines(True) if not line.startswith(b"ANNKI")))
    assert "ANNKI" in " ".join(gm.verdict(Hazard(read_sources(copy), gm.Point(35.5511, 140.3015), 280)).in_doubt)


@pytest.mark.parametrize(("part", "said"), [("CPCF_INTER_CV_SM", "PSE_CPCF INTER 01"), ("EQTHR", "LND_A98F_EQTHR")])
def test_a_part_that_other_files_show_to_be_missing_is_named(copy, part, said):
    for file in list(copy.glob(f"*{part}*")):
        file.unlink()
    assert said in " ".join(gm.verdict(Hazard(read_sources(copy), SITE, 180)).in_doubt)


@pytest.mark.parametrize(
    ("part", "change", "cause"),
    [
        ("TYPE3", lambda data: data[:46], "cut short"),
        ("ATTENUATION", lambda data: b"", "cut short"),
        ("CGR5_CRUST_CV_SM", lambda data: re.sub(rb", *5\.0,", b",8.0,", data), "lies above its largest"),
        ("ACT_AVR_PME", lambda data: data + b"ANNKI,POI,100,-,-,0.1,0.2,Again\n", "ANNKI a second activity"),
    ],
)
def test_an_impossible_file_is_refused(copy, part, change, cause):
    file = next(copy.glob(f"*{part}*"))
    file.write_bytes(change(file.read_bytes()))
    with pytest.raises(gm.InputError, match=cause):
        read_sources(copy)


def test_shares_must_sum_to_one_and_files_beside_the_model_are_named(folder, copy):
    file = next(copy.glob("*TYPE3*"))
    file.write_bytes(file.read_bytes().replace(b"0.50000", b"5.00000"))
    found = gm.verdict(read_sources([copy, folder / "sources.csv"]))
    assert "sum to 5.5" in " ".join(found.not_valid)
    assert "sources.csv" in " ".join(found.in_doubt)


def test_a_deep_source_without_a_kind_is_in_doubt():
    model = read_sources(named(f"{HEAD}\na,-41.3,174.8,150,7,0.5\n"))
    assert "unusual-depth" in codes(gm.verdict(Hazard(model, gm.Point(-41.2, 174.8), 400)).in_doubt)


def test_every_spectral_answer_on_soft_ground_is_in_doubt(model):
    hazard = Hazard(model, SITE, 180)
    for ask in (lambda: hazard.level(0.03, 0.2), lambda: hazard.conditional_spectrum(0.03, 1, [0.2, 1])):
        with pytest.warns(gm.InputWarning, match="never softens"):
            ask()
    assert "law-on-soft-ground" in codes(hazard.curve(0.2).cautions)


def test_the_commands_verdict_is_that_of_the_level_that_it_shares_out(folder, command):
    given = "--site", 36.4011, 139.6515, "--vs30", 450, "--table", "shares", "--level", 4.5
    assert "AKAMX has no row" in command("hazard", folder / "P-Y2099-PRM", *given)[2]


def test_a_dips_direction_may_be_words_or_degrees_and_a_feature_may_have_no_geometry():
    def distance(direction):
        line = {"type": "LineString", "coordinates": [[175, -41], [175, -41 + 1e-8], [175, -40.8]]}
        facts = {"net_slip_rate": "(2,,)", "average_dip": "(45,,)", "dip_dir": direction}
        features = [{"geometry": line, "properties": facts}, {"geometry": None, "properties": {}}]
        model = read_sources(named(json.dumps({"features": features})))
        return model.near(gm.Point(-40.9, 174.9))["distance"][0], "unknown-dip-direction" in codes(model.cautions)

    over, beside = 8.4 * math.sin(math.radians(45)), 8.4  # 0.1° of longitude there is 8.4 km
    assert [distance(each) for each in ("W", "Northwest", 270)] == [(pytest.approx(over, rel=0.01), False)] * 3
    assert distance("seaward") == (pytest.approx(beside, rel=0.01), True)


def test_an_archive_may_hold_the_model_or_the_ground_or_both(folder, copy):
    def zipped(name):
        return File(name, Path(shutil.make_archive(copy.parent / name, "zip", copy)))

    model = zipped("model")
    shutil.copy(next(folder.glob("Z-V3*")), copy)
    both = zipped("both")
    for file in list(copy.glob("P-*")):
        file.unlink()
    ground = zipped("ground")
    assert sorted_out([model, both, ground]) == ([model, both], [both, ground])
