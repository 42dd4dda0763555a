"""No wrong or invalid number leaves a scenario unmarked."""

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
from gmcore.plots.reports import soil
from gmcore.scenario import Design, FaultEarthquake, GreenEarthquake, PointEarthquake, Recorded, Scenario, run
from gmcore.site import Layer, Linear, Profile
from tests.support import ROOT, burst, is_at_rest, knet, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")
CAUSE = "Not valid for design: the sand at 5.8 to 6.8 m, N = 0, reaches"


def doubts(scenario):
    return " ".join(gm.verdict(run(scenario).cautions).in_doubt)


@pytest.fixture(scope="module")
def sample(records):
    """The standard's sample boring under the building code's spectrum."""
    (boring,) = gm.ground.read_borings(records / "boring-xml/BED0400.XML")
    return Scenario(PointEarthquake(7, 50, count=2), gm.site.profile_from_boring(boring), design=Design(match=True))


def test_the_sample_boring_is_not_valid_and_the_report_says_so_before_its_numbers(sample):
    result = run(sample)
    assert result.cautions[0].startswith(CAUSE)
    assert list(result.summary()["Verdict"]) == ["in doubt"] * 3 + ["not valid"] * 4
    assert all("matched only from 0.1 to 5 s" in each.bedrock.cautions[0] for each in result.outcomes)
    body = gm.plots.report(result).partition("<body>")[2]
    assert body.index(CAUSE) < body.index("<table")


@pytest.mark.parametrize("format", ["csv", "at2", "knet", "column"])
def test_the_verdict_is_in_the_zip_and_in_every_motion(sample, format, monkeypatch):
    monkeypatch.setattr(soil, "second_opinion", lambda *given: None)  # it takes seconds, and other tests read it
    data = gm.plots.archive(run(sample), format)
    archive = zipfile.ZipFile(io.BytesIO(data))
    assert archive.read(archive.namelist()[0]).decode().startswith(f"Verdict: not valid.\n{CAUSE}")
    for name in set(archive.namelist()) - {"scenario.toml", "tables.xlsx"}:
        if format == "column" and name.endswith("gal.txt"):
            assert ("/NOT-VALID" in name) == name.startswith("surface")
        else:
            assert b"not valid" in archive.read(name).lower(), name
    assert "not valid" in pd.read_excel(io.BytesIO(archive.read("tables.xlsx")), header=None).to_string().lower()
    if format != "column":
        levels = [gm.verdict(record.cautions).level for record in gm.read(named(data, "a.zip"))]
        assert levels == ["in doubt"] * 2 + ["not valid"] * 2


def test_the_command_gives_the_verdict_and_fails_on_it_only_if_strict(sample, command, tmp_path):
    gm.scenario.write_scenario(sample, tmp_path / "s.toml")
    status, _, said = command("run", tmp_path / "s.toml")
    assert status == 0
    assert said.startswith(f"Verdict: not valid.\n{CAUSE}")
    assert command("run", tmp_path / "s.toml", "--strict", "-o", tmp_path / "r.zip")[0] == 3
    assert (tmp_path / "r.zip").exists()
    assert command("run", ROOT / "tests/saved/scenario-1.toml", "--strict")[0] == 0


def test_a_motion_that_is_not_valid_stays_so_in_the_next_scenario(sample):
    again = run(Scenario(Recorded((run(sample).example.surface,))))
    assert any(caution.startswith(CAUSE) for caution in again.cautions)
    assert any("counts twice" in caution for caution in gm.verdict(again.cautions).not_valid)


def test_a_fits_scale_reaches_the_scenario_and_its_file(tmp_path):
    seen = gm.egf.synthesize_all(egf.egf_setup(large=True), egf.TRUTH, scale=5)[0]
    fit = gm.egf.fit(egf.egf_setup(large=True), seen, egf.TRUTH, scale=True)
    gm.scenario.write_scenario(Scenario(GreenEarthquake.of(egf.egf_setup(large=True), fit)), tmp_path / "s.toml")
    result = run(gm.scenario.read_scenario(tmp_path / "s.toml"))
    assert result.measure("Bedrock", "PGA").median == pytest.approx(seen.peak, rel=0.005)
    assert is_at_rest(result.example.bedrock)
    for cause in ("scaled by 5", "an example stands in", "sags"):
        assert cause in " ".join(result.cautions)


def test_intensity_is_measured_on_pairs_of_motions():
    result = run(Scenario(PointEarthquake(7, 50, count=6), GROUNDS["soft"]))
    tops = [each.surface for each in result.outcomes]
    still = gm.Record(np.zeros(tops[0].acc.size), 0.01)
    pairs = [gm.signal.jma_intensity(gm.Triaxial(tops[k], tops[k + 1], still)) for k in (0, 2, 4)]
    assert result.intensity == pytest.approx(np.median(pairs))
    assert not result.estimated
    assert "vertical taken as zero" in gm.plots.report(result)


def test_two_real_horizontals_come_within_0_1_of_three_components_and_one_within_0_3(records):
    (motion,) = gm.triaxial(gm.read(records / "jma-csv/AA06EA01.csv"))
    both, one = run(Scenario(Recorded((motion.ns, motion.ew)))), run(Scenario(Recorded((motion.ns,))))
    assert both.intensity == pytest.approx(5.154, abs=0.1)
    assert not both.estimated
    assert one.intensity == pytest.approx(5.154, abs=0.3)
    assert one.estimated


def test_the_spread_is_named_as_that_of_the_phases():
    result = run(Scenario(PointEarthquake(7, 50, count=2)))
    assert "scatter of random phases alone" in " ".join(result.cautions)
    assert "16%, phases alone" in gm.plots.report(result)


def test_the_plateau_is_named_on_it_and_not_beyond_it():
    assert "within 32 km of M 7.3" in doubts(Scenario(PointEarthquake(7.3, 30, count=2)))
    assert doubts(Scenario(PointEarthquake(7.3, 33, count=2))) == ""


@pytest.mark.parametrize(("vs", "said"), [(200, "too low"), (650, None), (3000, "too high")])
def test_a_half_space_far_from_the_sources_rock(vs, said):
    profile = Profile([Layer(10, 150, 1.8, gm.site.CLAY), Layer(math.inf, vs, 2.1, Linear(0.02))])
    found = doubts(Scenario(PointEarthquake(6, 50, count=2), profile))
    assert f"half-space of {vs} m/s, so the answer is likely {said}" in found if said else "half-space" not in found


def test_an_answer_twice_its_independent_check():
    assert "independent check disagree: PGA is 2" in doubts(Scenario(PointEarthquake(7.5, 40), GROUNDS["medium"]))
    assert "independent check" not in doubts(Scenario(PointEarthquake(7, 50), GROUNDS["soft"]))


def test_records_that_are_not_known_to_be_from_the_bedrock():
    (surface,), (borehole,) = gm.read(named(knet())), gm.read(named(knet(direction="1")))
    assert "unknown ground" in doubts(Scenario(Recorded((burst(),))))
    assert "deconvolve it first" in doubts(Scenario(Recorded((surface,))))
    assert "from a borehole" in run(Scenario(Recorded((borehole,)))).cautions[0]
    down = gm.site.propagate(replace(surface, acc=burst().acc), GROUNDS["firm"], gm.site.within(0), gm.site.outcrop())
    assert "deconvolve" not in doubts(Scenario(Recorded((down.motion,))))


def test_an_offset_is_named_and_many_are_counted():
    shifted = tuple(replace(burst(), acc=burst().acc + 20, name=f"R{k}") for k in range(5))
    found = doubts(Scenario(Recorded(shifted)))
    assert "R0 has an offset of 20 gal" in found
    assert "2 more records have an offset" in found


def test_synthetic_records_in_the_place_of_ones_own_are_not_valid():
    assert "an example stands in" in run(Scenario(Recorded(earthquake(1)))).cautions[0]


def test_a_fault_is_named_only_by_its_own_name():
    case = CASES["Tokachi-oki 1968, Hachinohe"]
    source = FaultEarthquake(case.faults, case.moment, case.station, count=1)
    assert source.bedrock().description.startswith("EMP-IIB")
    assert replace(source, name="Mine").bedrock().description.startswith("Mine, EMP-IIB")
