"""Models as they are downloaded, damaged and typed, and sites that have no answer."""

import shutil

import pytest

import gmcore as gm
from gmcore.hazard import Hazard, mesh_vs30, read_sources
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
