"""A new source, law, soil method, liquefaction method or level needs no change to the code that uses its kind."""

import html
import io
import json
import re
import zipfile
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pytest

import gmcore as gm
from gmcore.attenuation.laws import lists
from gmcore.attenuation.laws.model import Estimate, Model, Ruptures
from gmcore.attenuation.prediction import places_of, sites_of
from gmcore.cautions import in_doubt, not_valid
from gmcore.examples.ground import GROUNDS
from gmcore.ground.liquefaction import safety
from gmcore.ground.liquefaction.method import Balance, Method
from gmcore.scenario import LawEarthquake, PointEarthquake, Scenario, run
from gmcore.scenario.sources.base import Bedrock, MotionSource
from gmcore.scenario.sources.lists import SOURCES
from tests.support import ROOT, burst, codes, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
BORING = gm.ground.Boring((10, 20), (30, 55), "B-1", soils=("sand", "gravel"), water_table=2.0)
POINT = PointEarthquake(6, 80, count=2)


def report_of(answer):
    return html.unescape(gm.plots.report(answer).partition("<body>")[2])


def check_that_it_reaches_everything(answer, code, level):
    (caution,) = (each for each in answer.cautions if each.code == code)
    assert gm.verdict(answer.cautions).level == level
    assert answer.summary()["Verdict"].iloc[-1] == level
    assert caution in report_of(answer).partition("<h2>Answer")[0]
    assert code in codes(answer.example.at_site.cautions)


@dataclass(frozen=True)
class Sine(MotionSource):
    amplitude: float

    @property
    def mw(self):
        return 6.25

    def bedrock(self):
        pair = [burst(amplitude=self.amplitude, phase=phase, place="outcrop") for phase in (0, np.pi / 2)]
        cautions = (not_valid("sine", "a sine of {size:g} gal is no earthquake.", size=self.amplitude),)
        own = {"facts": {"Shape": "A sine"}, "methods": ["It is windowed."], "groups": [pair]}
        return Bedrock(pair, "A made-up source", None, cautions, **own)


def test_a_source(monkeypatch):
    monkeypatch.setitem(SOURCES, "sine", Sine)
    answer = run(Scenario(Sine(20.0), gm.site.profile_from_boring(BORING)))
    check_that_it_reaches_everything(answer, "sine", "not valid")
    assert answer.measure("Bedrock", "PGA").median == pytest.approx(20, rel=0.01)
    assert answer.liquefaction.magnitude == 6.25
    assert not answer.estimated
    assert all(text in report_of(answer) for text in ("A made-up source", "A sine", "It is windowed."))
    saved = zipfile.ZipFile(io.BytesIO(gm.plots.archive(answer))).read("scenario.toml")
    assert gm.scenario.read_scenario(named(saved)).source == Sine(20.0)


def test_no_code_but_a_sources_own_asks_for_its_class():
    classes = "|".join(kind.__name__ for kind in SOURCES.values())
    for path in [*ROOT.glob("gmcore/**/*.py"), *ROOT.glob("pages/**/*.py")]:
        assert not re.search(rf"isinstance\([^)]*\b({classes}|Nonlinear)\b", path.read_text(encoding="utf-8")), path


def test_a_law(monkeypatch):
    def twice_zhaos(quake, sites, measure):
        zhao = lists.MODELS["zhao"].formula(quake, sites, measure)
        return Estimate(zhao.mean + np.log(2), zhao.sigma)

    doubt = in_doubt("doubled", "This law is made up.")
    model = Model("Double", "Nobody (2000)", ("PGA",), (0.05, 5.0), "geomean", (5, 9), 300, twice_zhaos)
    monkeypatch.setitem(lists._MODELS, "double", replace(model, own_cautions=lambda *given: [doubt]))
    quake = gm.attenuation.Earthquake(6.5)
    answer = run(Scenario(LawEarthquake(quake, 40, law="double", count=2)))
    check_that_it_reaches_everything(answer, "doubled", "in doubt")
    assert answer.median("Bedrock", "PGA") == pytest.approx(
        2 * gm.attenuation.predict(quake, 40, 600, "PGA", "zhao").median
    )
    assert "Double" in list(answer.laws()["By"])
    assert "Nobody (2000)" in report_of(answer)


@dataclass(frozen=True)
class Halved(gm.site.Method):
    """Half of the linear answer, which it keeps as a second run."""

    name: ClassVar[str] = "Halved"

    @property
    def description(self):
        return ("The linear motion is halved.",)

    def solve(self, records, profile, source, target, progress=None):
        doubt = (in_doubt("halved", "Half of the motion is thrown away."),)
        whole = gm.site.Elastic().solve(records, profile, source, target)
        lower = [{"A quarter": replace(each, acc=each.acc / 4)} for each in whole]
        return [
            replace(each, acc=each.acc / 2, cautions=doubt, others=other)
            for each, other in zip(whole, lower, strict=True)
        ]


def test_a_soil_method():
    answer, linear = (run(Scenario(POINT, GROUNDS["firm"], method)) for method in (Halved(), gm.site.Elastic()))
    check_that_it_reaches_everything(answer, "halved", "in doubt")
    assert answer.measure("Surface", "PGA").values == pytest.approx(
        linear.measure("Surface", "PGA").values / 2, rel=1e-3
    )
    assert answer.example.response.others["A quarter"].motion.peak == pytest.approx(
        linear.example.at_site.peak / 4, rel=1e-3
    )
    assert "The linear motion is halved." in report_of(answer)


def test_a_liquefaction_method():
    method = Method(
        symbol="FX",
        name="made up",
        description="FX is one half everywhere.",
        screened=lambda row, depth, water: "" if water < depth <= 10 else "not here",
        balance=lambda soil, load: Balance(np.ones_like(soil.depths), np.full_like(soil.depths, 2)),
        cautions=lambda load: [not_valid("halves", "FX says that all of it liquefies.")],
    )
    safety.METHODS.append(method)
    try:
        answer = run(Scenario(POINT, gm.site.profile_from_boring(BORING)))
        check_that_it_reaches_everything(answer, "halves", "not valid")
        assert answer.liquefaction.table()["FX"][0] == 0.5
        # ∫0.5·(10 − 0.5z) dz from 2 to 10 m
        assert gm.ground.liquefaction_table([answer.liquefaction])["PL by FX"][0] == pytest.approx(28, abs=0.01)
        assert "FX is one half everywhere." in report_of(answer)
    finally:
        safety.METHODS.remove(method)


def test_a_foundations_depth_is_a_level_like_the_surface():
    answer = run(Scenario(POINT, GROUNDS["firm"], foundation=4))
    alone = gm.site.propagate(answer.example.bedrock, GROUNDS["firm"], gm.site.outcrop(), gm.site.within(4))
    assert answer.measure("Foundation", "PGA").values[0] == pytest.approx(alone.motion.peak)
    assert "Foundation" in list(answer.summary()["Where"])
    assert "Foundation" in report_of(answer)
    assert any(
        name.startswith("foundation/") for name in zipfile.ZipFile(io.BytesIO(gm.plots.archive(answer))).namelist()
    )


@pytest.mark.parametrize("key", gm.attenuation.MODELS)
@pytest.mark.parametrize("plate", ["pacific", "philippine"])
def test_a_laws_kernel_takes_many_ruptures_at_once(key, plate):
    model, magnitudes, depths = gm.attenuation.MODELS[key], np.array([6.0, 7.4, 8.6]), np.array([20.0, 70.0, 120.0])
    quake = gm.attenuation.Earthquake(7, "intraslab", 70, plate=plate)
    places = places_of(quake, gm.Point(32, 131), np.array([33.0, 38.0]), np.array([131.0, 141.0]))
    sites = replace(sites_of([80, 150], [300, 700], front=places.front[..., 0]), places=places)
    measure = np.array([0.3, 1.0, 2.2, 4.0]) if model.periods else "PGV"
    every = model.formula(
        Ruptures(magnitudes[:, None, None], depths[:, None, None], "intraslab", plate=plate), sites, measure
    )
    for mean, magnitude, depth in zip(every.mean, magnitudes, depths, strict=True):
        one = model.formula(replace(quake, magnitude=magnitude, depth=depth), sites, measure)
        assert mean == pytest.approx(one.mean)


def test_a_papers_law_predicts_as_todays_do():
    quake = gm.attenuation.Earthquake.from_jma(7.0)
    law = gm.attenuation.predict(quake, 50, 300, "PGA", gm.attenuation.LAWS["soil-pga"])
    assert law.median == pytest.approx(349 * 10 ** (0.232 * 7) / 80**0.959)  # Goto et al. (1984), Table 2
    assert law.sigma == pytest.approx(np.sqrt(np.log(1 + 0.593**2)))
    assert "biased-law" in codes(law.cautions)


def test_each_kind_of_map_is_exported_in_one_way():
    fault, region = gm.Fault(gm.Point(35, 139, 5), 90, 30, 60, 30, (10, 15)), gm.Region(34, 36, 138, 140)
    maps = {
        "gal": gm.emp.peak_map(gm.emp.Rupture([fault], 3e20), region, 6),
        "cm/s": gm.attenuation.Zoning([gm.attenuation.Trace((gm.Point(35, 139),), 7)], "PGV").map(region, 6),
        "JMA": gm.attenuation.Shaking(gm.attenuation.Earthquake(7), fault, "intensity").map(region, 6),
    }
    for unit, each in maps.items():
        assert each.layer.scale.unit == unit
        assert list(gm.attenuation.map_table(each)[each.layer.title]) == list(each.layer.values.ravel())
        assert json.loads(gm.attenuation.map_geojson(each))["features"]
