import io
import math
import zipfile
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.examples import egf
from gmcore.examples.faults import CASES
from gmcore.examples.ground import GROUNDS
from gmcore.examples.records import earthquake
from gmcore.scenario import (
    Design,
    FaultEarthquake,
    GreenEarthquake,
    LawEarthquake,
    PointEarthquake,
    Recorded,
    Scenario,
    read_scenario,
    run,
)
from gmcore.site import CLAY, Layer, Linear, Profile
from tests.support import ROOT, burst, named

SAVED = ROOT / "tests/saved/scenario-1.toml"
SHIOGAMA = CASES["Miyagiken-oki 1978, Shiogama"]
QUAKE = gm.attenuation.Earthquake(6.8, mechanism="reverse")
SOURCES = {
    "law": LawEarthquake(QUAKE, 30, law="zhao", level="84%", scatter="maps", vs30=800, count=2),
    "law on a map": LawEarthquake.at(
        QUAKE, gm.Fault(gm.Point(35, 135, 2), 20, 70, 35, 15, (5, 5)), gm.Point(35, 135.4), count=2
    ),
    "point": PointEarthquake(7, 50, count=2, coefficients=replace(gm.emp.PAPER, b1=(0.5,), name="Mine")),
    "fault": FaultEarthquake(SHIOGAMA.faults, SHIOGAMA.moment, SHIOGAMA.site, count=2),
    "egf": GreenEarthquake.of(egf.egf_setup(large=True), egf.TRUTH),
    "records": Recorded(earthquake(1)),
}


def test_the_answer_is_the_median_of_the_librarys_own_steps():
    result = run(Scenario(PointEarthquake(7, 50, count=3, seed=2), GROUNDS["medium"]))
    surface = [
        gm.site.propagate(m, GROUNDS["medium"], gm.site.outcrop(), gm.site.within(0)).motion
        for m in gm.emp.point_source(7, 50).simulate(3, 2)
    ]
    measured = np.median([(m.pga, m.pgv, m.si) for m in map(gm.signal.measures, surface)], axis=0)
    np.testing.assert_allclose(result.summary()["Median"][3:6], measured)
    assert result.law["PGA"] == pytest.approx(219.666, abs=0.001)
    assert not result.estimated


def test_three_components_give_a_measured_intensity():
    result = run(Scenario(SOURCES["records"]))
    assert result.intensity == gm.signal.jma_intensity(gm.Triaxial(*earthquake(1)))
    assert not result.estimated


def test_on_soft_ground_in_the_epicentral_region_surface_pga_grows_far_less_than_bedrock_pga():
    small, great = (run(Scenario(PointEarthquake(m, 0, count=20), GROUNDS["soft"])) for m in (6, 8))
    bedrock, surface = (
        np.log(great.measure(at, "PGA").median / small.measure(at, "PGA").median) for at in ("Bedrock", "Surface")
    )
    assert bedrock > np.log(1.4)
    assert surface < 0.5 * bedrock


def test_runs_that_do_not_converge_are_counted_and_kept_out_of_the_medians():
    result = run(Scenario(PointEarthquake(8, 0, count=3), GROUNDS["soft"], gm.site.Goto(max_iterations=1)))
    assert "3 of 3 motions did not converge" in result.cautions[0]
    assert (list(result.motions()["Soil run"]), set(result.summary()["Where"])) == (["not converged"] * 3, {"Bedrock"})
    assert "3 of 3 motions did not converge" in gm.plots.report(result)


@pytest.mark.parametrize("kind", SOURCES)
def test_saving_opening_and_running_from_the_shell_give_identical_numbers(kind, command, tmp_path):
    design = Design(periods=(0.05, 0.5, 6), values=(300, 600, 50), match=kind == "point")
    scenario = Scenario(
        SOURCES[kind], GROUNDS["firm"], gm.site.FrequencyDependent(tolerance=0.03), "試験", design=design
    )
    gm.scenario.write_scenario(scenario, tmp_path / "s.toml")
    first, again = run(scenario), run(read_scenario(tmp_path / "s.toml"))
    pd.testing.assert_frame_equal(first.motions(), again.motions(), check_exact=True)
    status, out, _ = command("run", tmp_path / "s.toml", "--report", tmp_path / "r.html", "-o", tmp_path / "r.zip")
    assert status == 0
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(out)), first.summary(), rtol=1e-8)
    assert len(gm.read(tmp_path / "r.zip")) == 2 * len(first.outcomes)


def test_a_file_saved_as_format_1_opens_whole():
    profile = Profile([Layer(12, 150, 1.7, CLAY), Layer(math.inf, 650, 2.1, Linear(0.02))])
    expected = Scenario(
        PointEarthquake(7.2, 30, count=4, seed=5),
        profile,
        gm.site.Shake(0.6, band=(0.1, 20)),
        "Pier 3",
        0.05,
        0.3,
        Design("rare", 0.9),
    )
    assert read_scenario(SAVED) == expected


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("magnitude", "magnitdue", "source: the key 'magnitdue' is unknown. Did you mean 'magnitude'"),
        ("count = 4", 'count = "4"', "the key 'count' must be a whole number"),
        ("zone = 0.9", "zone = true", "design: the key 'zone' must be a number"),
        ("format = 1", "format = 99", "format version 99"),
        ("distance = 30", "", "the key 'distance' is missing"),
        ('"point"', '"line"', "must be one of: law, point, fault"),
        ("seed = 5", "seed = ", "not sound TOML"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_nothing_is_written(old, new, message, command, tmp_path):
    (tmp_path / "s.toml").write_text(SAVED.read_text().replace(old, new))
    status, _, said = command("run", tmp_path / "s.toml", "--report", tmp_path / "r.html")
    assert status == 2
    assert message in said
    assert [path.name for path in tmp_path.iterdir()] == ["s.toml"]


def test_users_text_stays_text_in_the_report_and_the_tables():
    records = [replace(burst(), name=name) for name in ("=1+1", "</script><script>alert(1)</script>")]
    result = run(Scenario(Recorded(tuple(records)), GROUNDS["firm"], name="<script>alert(2)</script>"))
    html = gm.plots.report(result)
    assert "<script>alert" not in html
    assert "&lt;script&gt;alert(2)" in html
    assert f"gmcore {gm.__version__}" in html
    archive = zipfile.ZipFile(io.BytesIO(gm.plots.archive(result)))
    assert b"\n'=1+1," in archive.read("motions.csv")
    assert not set("<>=") & set("".join(archive.namelist()))


def test_ones_own_design_spectrum_needs_its_unit():
    assert Design.read(named("Period (s),Sa (m/s2)\n0.1,8\n10,0.08\n")).at(np.array([1])) == pytest.approx(80)
    with pytest.raises(gm.InputError, match="no unit"):
        Design.read(named("Period,Sa\n0.1,8\n10,0.08\n"))
