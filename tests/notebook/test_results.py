"""Every result tabulates, prints and plots."""

import inspect
import re
from dataclasses import fields, is_dataclass, replace
from functools import cache

import numpy as np
import plotly.graph_objects as go
import pytest

import gmcore as gm
from gmcore.examples.egf import START, observed
from gmcore.examples.ground import GROUNDS
from gmcore.examples.maps import SOFT_BORING
from gmcore.plots.views import VIEWS
from gmcore.results import Result
from tests.support import burst
from tests.test_reference import PUBLIC

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
QUAKE, PLACE, SOIL = gm.attenuation.Earthquake(7), gm.Point(35.0, 135.0), GROUNDS["firm"]
UP = gm.site.outcrop(), gm.site.within(0)
FAULT, SITE = gm.Fault(gm.Point(35.0, 135.0, 3), 45, 60, 40, 18, (10, 10)), gm.Point(35.3, 135.0)


@cache
def motion():
    return gm.emp.point_source(6, 40).simulate(dt=0.02)[0]


def sensor():
    return gm.triaxial(gm.examples.one_earthquake()[:3])[0]


def field():
    return gm.attenuation.Shaking(QUAKE, PLACE)


def fit():
    return gm.egf.fit(gm.examples.egf_setup(), observed(gm.examples.egf_setup()), START)


def calibration():
    pairs = []
    for seed in (1, 2):
        (top,) = gm.emp.point_source(5, 60).simulate(seed=seed, dt=0.02)
        top = replace(top, name=f"Earthquake {seed}", place="surface")
        pairs.append((top, gm.site.propagate(top, SOIL, gm.site.within(0), gm.site.within(12)).motion))
    return gm.site.calibrate(SOIL, pairs, 12, gm.site.Elastic())


def at_station(name):
    return [each for each in many_stations() if each.station.code.endswith(name)]


many_stations = cache(gm.examples.many_stations)
hazard = cache(lambda: gm.hazard.Hazard(gm.examples.source_model(), gm.Point(35, 135.8), 400))
characterized = cache(lambda: gm.recipe.characterize(FAULT, rake=90))
MAKERS = {
    "Submission": lambda: gm.scenario.submit({"A": gm.scenario.PointEarthquake(6, 50, count=2)}),
    "Source": characterized,
    "Motions": lambda: gm.recipe.simulate(characterized(), SITE, count=2),
    "Check": lambda: gm.recipe.check(characterized(), 20),
    "Sources": gm.examples.source_model,
    "Hazard": hazard,
    "Curve": lambda: hazard().curve("PGV"),
    "Disaggregation": lambda: hazard().disaggregate(5.5),
    "Record": motion,
    "Triaxial": sensor,
    "Boring": lambda: SOFT_BORING,
    "Distances": lambda: gm.attenuation.fault_distances(FAULT, [SITE, PLACE]),
    "Prediction": lambda: gm.attenuation.predict(QUAKE, [10, 30], 400, [0.1, 0.5, 1]),
    "FieldMap": lambda: field().map(cells=12),
    "Shaken": lambda: field().at([SITE, PLACE]),
    "ShakingMap": lambda: gm.attenuation.Zoning((gm.attenuation.Trace((PLACE,), 7),)).map(cells=12),
    "StationValues": lambda: gm.attenuation.station_values(gm.examples.one_earthquake()[:9], "PGV"),
    "Vs30Map": lambda: gm.attenuation.Vs30Map([35, 35.1], [135, 135.1], [200, 300]),
    "Axes": lambda: gm.axes.principal_axes(sensor()),
    "MovingAxes": lambda: gm.axes.moving_axes(sensor()),
    "Study": lambda: gm.axes.study(gm.examples.one_earthquake()[:9]),
    "Match": lambda: gm.design.match(motion(), [0.2, 0.5, 1], [400, 300, 150]),
    "MotionSet": lambda: gm.design.scale_to_pgv(motion(), 25),
    "Target": gm.design.Target.building,
    "Fit": fit,
    "DerivedLaws": lambda: gm.emp.derive_laws(count=1),
    "FiniteFault": lambda: gm.emp.finite_fault(FAULT, gm.seismic_moment(7), SITE),
    "LawSpectrum": lambda: gm.emp.from_law(gm.attenuation.Earthquake(6), 20, 700),
    "PeakMap": lambda: gm.emp.peak_map(made("FiniteFault").rupture, gm.Region.around([PLACE], 50), 6),
    "PointSource": lambda: gm.emp.point_source(6, 40),
    "Pulses": lambda: made("PointSource").pulses,
    "Regression": lambda: gm.emp.regress(gm.examples.many_earthquakes()[:10]),
    "Spectrum": lambda: gm.emp.fit_record(motion()),
    "Superposition": lambda: gm.emp.regress_superposition(
        gm.examples.many_earthquakes()[:10],
        [gm.seismic_moment(each.event.magnitude) for each in gm.examples.many_earthquakes()[:10]],
    ),
    "Uncertainty": lambda: gm.emp.uncertainty(made("FiniteFault").rupture, SITE),
    "BuildingLiquefaction": lambda: gm.ground.building_liquefaction(SOFT_BORING),
    "Liquefaction": lambda: gm.ground.liquefaction(SOFT_BORING, 1, pga=300),
    "Known": lambda: gm.ratios.Known.of_profile(SOIL),
    "Ratio": lambda: gm.ratios.site_amplification(at_station("IBR003"), at_station("IBR002")),
    "Run": lambda: gm.scenario.run(
        gm.scenario.Scenario(gm.scenario.PointEarthquake(magnitude=6, distance=40, count=2))
    ),
    "EvolutionarySpectrum": lambda: gm.signal.evolutionary_spectrum(motion()),
    "FourierSpectrum": lambda: gm.signal.fourier_spectrum(motion()),
    "Measures": lambda: gm.signal.measures(motion()),
    "ResponseSpectrum": lambda: gm.signal.response_spectrum(motion(), [0.1, 1]),
    "Separation": lambda: gm.signal.separate_surface_waves(motion(), 0.5, 5),
    "AmplificationBand": lambda: gm.site.amplification_band(motion(), SOIL, count=2),
    "Calibration": calibration,
    "Iteration": lambda: made("Response").iterations[-1],
    "Opinions": lambda: gm.site.compare_methods(motion(), SOIL, *UP, [gm.site.Goto(), gm.site.Shake()]),
    "Profile": lambda: SOIL,
    "Response": lambda: gm.site.propagate(motion(), SOIL, *UP),
}


@cache
def made(name):
    return MAKERS[name]()


def test_whatever_holds_an_array_is_a_result_and_is_tried_here():
    classes = {kind for kind in PUBLIC.values() if is_dataclass(kind)}
    with_arrays = {kind for kind in classes if any("ndarray" in str(each.type).lower() for each in fields(kind))}
    results = {kind for kind in classes if issubclass(kind, Result)}
    assert with_arrays - results == {gm.attenuation.Law}  # whose formulas take arrays
    assert {kind.__name__ for kind in results} == set(MAKERS)


@pytest.mark.parametrize("name", MAKERS)
def test_a_result_tabulates_prints_briefly_and_draws_every_view(name):
    result = made(name)
    assert type(result).__name__ == name
    table, text = result.table(), repr(result)
    assert len(table.select_dtypes("number").dropna(how="all"))
    assert re.search(r"\(.+\)", " ".join([*table.columns, *map(str, table.iloc[0])])), "no unit"
    assert len(text) < 1000
    assert len(text.splitlines()) <= 5
    level = gm.verdict(getattr(result, "cautions", ())).level
    assert level in text
    assert level in result._repr_html_()
    for view in next((VIEWS[kind] for kind in type(result).__mro__ if kind in VIEWS), ()):
        figure = gm.plot(result, view=view)
        assert go.Figure(figure.to_dict()).data, view
        assert len(gm.plots.numbers(figure)), view


def legend(figure):
    return [trace.name for trace in figure.data if trace.showlegend]


@pytest.mark.parametrize("name", ["Response", "Ratio", "Axes", "FieldMap", "PointSource", "Prediction", "Run", "Fit"])
def test_several_results_are_drawn_together_under_their_labels(name):
    names = " ".join(legend(gm.plot(made(name), made(name), labels=["Ours", "Theirs"])))
    assert "Ours" in names
    assert "Theirs" in names


def test_a_wrong_view_lists_the_right_ones_and_kinds_are_not_mixed():
    with pytest.raises(gm.InputError, match=r"overview, transfer, depth"):
        gm.plot(made("Response"), view="strain")
    with pytest.raises(gm.InputError, match="Response and Record cannot share"):
        gm.plot(made("Response"), motion())
    with pytest.raises(gm.InputError, match="each of the 2, not 1"):
        gm.plot(motion(), motion(), labels=["One"])


def test_a_computed_motion_keeps_its_place_in_the_legend():
    record = burst(station=gm.Station("A"), component="NS")
    computed = gm.site.propagate(record, SOIL, *UP).motion
    for draw in (gm.plots.response_spectra, gm.plots.fourier_spectra, gm.plots.husid_plot):
        assert len(set(legend(draw(record, computed)))) == 2


def test_twelve_waveforms_stand_in_three_columns_on_one_time_axis():
    layout = gm.plots.waveforms(gm.examples.one_earthquake()[:12]).to_dict()["layout"]
    across = [axis for key, axis in layout.items() if key.startswith("xaxis")]
    assert len({tuple(axis["domain"]) for axis in across}) == 3
    assert [axis.get("matches") for axis in across] == [None] + 35 * ["x"]


def test_many_records_print_in_a_few_lines_and_tabulate_their_peaks():
    records = gm.emp.point_source(6, 40).simulate(60, dt=0.02)
    assert len(repr(records)) < 400
    assert len(repr(list(records))) < 60 * 130
    assert records.table()["PGA (gal)"].tolist() == [np.abs(each.acc).max() for each in records]


def test_a_users_text_stays_text_in_jupyter():
    assert "<b>" not in burst(name="<b>x</b>")._repr_html_()


def test_the_tables_of_a_prediction_and_of_axes_hold_their_own_values():
    row = made("Prediction").table().iloc[4]
    alone = gm.attenuation.predict(QUAKE, 30, 400, 0.5)
    assert list(row[:6]) == pytest.approx([30, 400, 0.5, alone.median, alone.at(-1), alone.at(1)])
    t = np.arange(2000) * 0.01
    along = np.sin(2 * np.pi * t) * np.sin(np.pi * t / 20) ** 2
    wobble = 0.01 * np.cos(6 * np.pi * t) * np.sin(np.pi * t / 20) ** 2
    north, east, up = along * np.cos(np.radians(30)), along * np.sin(np.radians(30)), wobble
    three = [gm.Record(acc, 0.01, name) for acc, name in ((north, "NS"), (east, "EW"), (up, "UD"))]
    table = gm.axes.principal_axes(three, "acceleration").table()
    assert list(table.iloc[0, 1:3]) == pytest.approx([30, 0], abs=0.1)
    assert table["Dip (°)"][1] == pytest.approx(90, abs=0.1)


def test_residuals_are_each_sensors_peak_over_the_law():
    records = gm.examples.one_earthquake()[:6]
    table = gm.attenuation.residuals(records, "PGA", "bedrock-pga")
    recorded = np.sqrt(records[0].peak * records[1].peak)
    assert list(table.iloc[0, -2:]) == pytest.approx(
        [recorded, recorded / gm.attenuation.pga(7.4, records[0].distance)]
    )
    assert len(gm.attenuation.residuals(records, 1.0)) == 2
    with pytest.raises(gm.InputError, match="must be one of: PGA"):
        gm.attenuation.residuals(records, "PGV", "bedrock-pga")


def test_completion_offers_the_public_names_only():
    for module in (gm, *(each for name in gm.__all__ if inspect.ismodule(each := getattr(gm, name)))):
        assert sorted(dir(module)) == sorted(module.__all__)


def test_each_signature_fits_on_two_lines():
    lengths = {name: len(str(inspect.signature(each))) for name, each in PUBLIC.items() if is_ours(each)}
    del lengths["gm.emp.Coefficients"]  # it has 18 fields, and a file is the way to make one
    assert {name: length for name, length in lengths.items() if length > 2 * 120} == {}


def is_ours(thing):
    return not (inspect.isclass(thing) and issubclass(thing, BaseException))


WRONG = ("text", 7, None, [], [1.5, 2.5], {"a": 1})


@pytest.mark.parametrize("name", [name for name, each in PUBLIC.items() if is_ours(each)])
def test_a_wrong_kind_of_argument_is_refused_and_never_breaks_inside(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    thing = PUBLIC[name]
    if inspect.isclass(thing) and issubclass(thing, Result) and thing.__name__ not in ("Record", "Triaxial", "Profile"):
        return  # the models make these
    parameters = inspect.signature(thing).parameters.values()
    needed = [each for each in parameters if each.default is each.empty]
    for wrong in (*WRONG, motion(), [motion(), motion()], SOIL):
        by_name = {each.name: wrong for each in needed if each.kind is each.KEYWORD_ONLY}
        try:
            thing(*(wrong for each in needed if each.name not in by_name), **by_name)
        except gm.InputError as refusal:
            assert len(str(refusal)) < 600  # noqa: PT017 (it may also be taken)


def test_natural_arguments_are_taken_or_refused_with_what_to_write():
    records = gm.examples.one_earthquake()[:6]
    assert len(gm.axes.study(gm.triaxial(records)).stations) == 2
    assert gm.signal.jma_intensity(records[:3]) == gm.signal.jma_intensity(gm.triaxial(records)[0])
    assert gm.signal.measures(records[:1]).pga == records[0].peak
    assert gm.Record([0, 1], 0.01, station="FKSH11").station == gm.Station("FKSH11")
    assert field().at((35.3, 135.0)).median == field().at(SITE).median
    with pytest.raises(gm.InputError, match=r"takes one Record as record, not 6.*records\[0\]"):
        gm.signal.measures(records)
    with pytest.raises(gm.InputError, match=r"needs Profile as profile, but was given 'soil.csv'.*read_profile"):
        gm.site.propagate(records[0], "soil.csv", *UP)


def test_a_warning_points_at_the_users_own_line():
    with pytest.warns(gm.RangeWarning) as caught:
        gm.attenuation.predict(gm.attenuation.Earthquake(9.6), 10, 400, "PGA")
    assert {each.filename for each in caught} == {__file__}
