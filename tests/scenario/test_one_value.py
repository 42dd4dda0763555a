"""One quantity has one value, wherever a scenario or a set of design motions shows it."""

import io
import re
import zipfile
from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.attenuation import Earthquake
from gmcore.design import Target
from gmcore.emp.files import coefficients_bytes
from gmcore.examples.faults import CASES
from gmcore.examples.ground import GROUNDS
from gmcore.examples.records import catalogue
from gmcore.scenario import Design, FaultEarthquake, LawEarthquake, PointEarthquake, Scenario, run
from gmcore.scenario.files import scenario_bytes
from gmcore.site import outcrop, within
from gmcore.site.files import profile_bytes
from tests.support import ROOT, G, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
SAND = gm.ground.Boring((10, 16), (12, 60), soils=("sand", "gravel"), water_table=2)


@pytest.fixture(scope="module")
def el_centro(records):
    return gm.read(records / "elcentro/EL-CENTRO.csv")


def test_liquefaction_is_judged_under_the_answers_own_pga(records):
    with zipfile.ZipFile(records / "fukui-borings/logs.zip") as logs:
        name = next(name for name in logs.namelist() if name.endswith("KKRDB_BEDKK53353749001.xml"))
        (boring,) = gm.ground.read_borings(named(logs.read(name), name))
    result = run(Scenario(LawEarthquake(Earthquake(7), 15, count=4), gm.site.profile_from_boring(boring)))
    pga = result.median("Surface", "PGA")
    assert result.liquefaction.pl == pytest.approx(gm.ground.liquefaction(boring, pga=pga).pl)
    with zipfile.ZipFile(io.BytesIO(gm.plots.archive(result))) as archive:
        texts = " ".join(
            archive.read(name).decode().partition("</script></head>")[::2][name == "report.html"]
            for name in set(archive.namelist()) - {"tables.xlsx"}  # which repeats the CSV files
        )
        assert pd.read_csv(archive.open("pl.csv"))["PL"][0] == pytest.approx(result.liquefaction.pl)
    assert set(re.findall(r"PL (?:is )?(\d+\.\d)", texts)) == {f"{result.liquefaction.pl:.1f}"}
    assert set(re.findall(r"[Uu]nder (?:a PGA of )?(\d+) gal", texts)) == {f"{pga:.0f}"}
    assert f"medians of {result.measure('Surface', 'PGA').median:.0f} gal" in texts


def test_liquefaction_takes_the_sources_magnitude():
    case = next(iter(CASES.values()))  # Tokachi-oki, 2.8e21 N·m
    sources = {
        8.23: FaultEarthquake(case.faults, case.moment, case.site, count=1),
        6.5: PointEarthquake(6.5, 30, count=1),
    }
    for mw, source in sources.items():
        found = run(Scenario(source, gm.site.profile_from_boring(SAND))).liquefaction
        alone = gm.ground.liquefaction(SAND, pga=found.coefficient * G, magnitude=mw)
        assert found.fs[0] == pytest.approx(alone.fs[0], rel=0.005)


def test_a_source_near_its_fault_is_held_against_todays_law():
    fault = Earthquake(6.8, mechanism="strike-slip").fault(gm.Point(35, 135), 0)
    source = FaultEarthquake((fault,), gm.seismic_moment(6.8), gm.Point(35, 135.04), count=4)
    result = run(Scenario(source))
    assert any("likely to be stronger" in each for each in gm.verdict(result.cautions).in_doubt)
    assert "Morikawa-Fujiwara" in list(result.laws()["By"])


def test_a_design_motion_has_one_pgv_and_names_its_filter():
    made = gm.scenario.DesignMotions(Target.building().over(0.2, 10), 1, 1, duration=60, dt=0.02)
    result = run(Scenario(made))
    pgv = gm.signal.measures(result.bedrock.motions[0], 0.1).pgv
    for table, column in ((result.bedrock.designed.measures(), "PGV (cm/s)"), (result.motions(), "Bedrock PGV (cm/s)")):
        assert list(table.loc[0, [column, "Low cut (Hz)"]]) == pytest.approx([pgv, 0.1])


def test_the_component_that_is_scaled_to_can_be_chosen(el_centro):
    made = gm.design.scale_to_pgv(el_centro, 50, component="NS")
    north = made.measures().iloc[0]
    assert north["PGV (cm/s)"] == pytest.approx(50)
    assert north["PGA (gal)"] == pytest.approx(511, rel=0.05)  # as practice has it
    assert f"which gives {north['PGA (gal)']:.0f} gal" in " ".join(made.cautions)
    with pytest.raises(gm.InputError, match="no horizontal 'UD'"):
        gm.design.scale_to_pgv(el_centro, component="UD")


def test_the_advice_does_not_depend_on_the_chosen_method(el_centro):
    record = gm.signal.trim(el_centro[0], 0, 12)
    found = [
        gm.site.compare_methods(record, GROUNDS["soft"], outcrop(), within(0), order)
        for order in permutations([gm.site.Goto(), gm.site.Nonlinear()])
    ]
    assert found[0].advice == found[1].advice
    assert found[0].responses["Nonlinear"].max_strain > 0.01
    assert "any of them holds: Goto et al. (1984). " in found[0].advice


@pytest.mark.parametrize(("unit", "values"), [("g", (320, 800, 100)), ("gal", (0.32, 0.8, 0.1))])
def test_a_spectrum_in_another_unit_is_refused(unit, values):
    table = f"Period (s),PSA ({unit})\n0.02,{values[0]}\n0.5,{values[1]}\n5,{values[2]}\n"
    in_gal = tuple(np.array(values) * (G if unit == "g" else 1))
    for make in (
        lambda: Target.read(named(table), "bedrock"),
        lambda: Design.read(named(table)),
        lambda: Design(periods=(0.02, 0.5, 5), values=in_gal),
        lambda: gm.design.motions((0.02, 0.5, 5), in_gal),
    ):
        with pytest.raises(gm.InputError, match="Check its unit"):
            make()


def test_such_a_spectrum_still_opens_from_a_file_and_is_then_not_valid():
    saved = scenario_bytes(
        Scenario(PointEarthquake(7, 50, count=1), design=Design(periods=(0.1, 1), values=(801, 501)))
    )
    scenario = gm.scenario.read_scenario(named(saved.replace(b"801", b"0.8").replace(b"501", b"0.5")))
    assert "Check its unit" in gm.verdict(run(scenario).cautions).not_valid[0]


@pytest.mark.parametrize(
    ("saved", "read"),
    [
        (scenario_bytes(Scenario(LawEarthquake(Earthquake(7, "intraslab", 60), 80))), gm.scenario.read_scenario),
        (profile_bytes(GROUNDS["soft"]), gm.site.read_profile),
        (coefficients_bytes(gm.emp.PAPER), gm.emp.read_coefficients),
    ],
    ids=["scenario", "profile", "coefficients"],
)
def test_a_saved_file_that_has_lost_any_of_its_end_is_refused(saved, read):
    lines = saved.splitlines(keepends=True)
    read(named(saved))
    for kept in range(3, len(lines)):
        with pytest.raises(gm.InputError, match=r"cut short|not sound TOML"):
            read(named(b"".join(lines[:kept])))


def test_coefficients_carry_their_ground_and_their_verdict():
    bad = "Not valid for design: the sensor was loose."
    at_surface = [replace(each, place=None, computed=False, cautions=(bad,)) for each in catalogue()[:12]]
    own = gm.emp.read_coefficients(named(coefficients_bytes(gm.emp.regress(at_surface).coefficients)))
    assert own.ground == "surface"
    case = next(iter(CASES.values()))
    rupture = gm.emp.Rupture(case.faults, case.moment, coefficients=own)
    motions = [each.simulate()[0] for each in (gm.emp.point_source(7, 80, coefficients=own), rupture.at(case.site))]
    assert all("bedrock outcrop" not in each.history[0] for each in motions)
    through_soil = run(Scenario(PointEarthquake(7, 80, count=1, coefficients=own), GROUNDS["firm"]))
    assert "counts twice" in " ".join(through_soil.cautions)
    for result in (*motions, gm.emp.peak_map(rupture, cells=2), through_soil):
        assert bad in result.cautions
        assert "records from the ground's surface" in " ".join(result.cautions)


def test_coefficients_of_an_earlier_release_are_of_unknown_ground():
    own = gm.emp.read_coefficients(ROOT / "tests/saved/coefficients-2.toml")
    assert "unknown or mixed ground" in " ".join(gm.emp.point_source(7, 80, coefficients=own).cautions)


def test_whatever_is_measured_on_a_record_has_its_cautions():
    record = catalogue()[0].cautioned(["Not valid for design: why."])
    results = [
        gm.signal.measures(record),
        gm.signal.response_spectrum(record, [1]),
        gm.signal.fourier_spectrum(record).parzen(),
        gm.signal.evolutionary_spectrum(record, [1]),
        gm.signal.separate_surface_waves(record, 0.5, 5),
    ]
    assert [gm.verdict(each.cautions).level for each in results] == ["not valid"] * 5
