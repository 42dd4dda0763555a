"""Each lesson's picture shows the point that its answer makes."""

import numpy as np
import pytest

from gmcore.plots import style
from pages.lessons import LESSONS, bedrock, records, soil, source
from pages.shell.navigation import PAGES
from tests.app.test_every_page import check_figures

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")


def drawn(chart, name):
    return next(series for series in chart.series if name in series.name)


def peak(chart, name):
    return np.abs(drawn(chart, name).y).max()


@pytest.mark.parametrize("name", LESSONS)
def test_each_step_opens_and_draws_at_both_ends_of_its_control(visit, name):
    for number, step in enumerate(LESSONS[name].steps, 1):
        app = visit("Lessons", lesson=name, **{f"{name}_step": number})
        assert step.instruction in [each.value for each in app.markdown]
        check_figures([step.figure(step.options[0]), step.figure(step.options[-1])])
    assert PAGES[LESSONS[name].page].lesson in {
        each.address for each in LESSONS.values() if each.page == LESSONS[name].page
    }


def test_the_surface_goes_quiet_as_the_pore_pressure_rises_and_denser_sand_passes_the_motion_on():
    def late(chart, name):
        wave = drawn(chart, name)
        return np.abs(wave.y[wave.x > 8]).max()

    weak, loose, dense = soil.shaken_harder(50), soil.shaken_harder(300), soil.made_denser(22)
    assert weak.series[0].y.max() < 0.5 < 0.95 < loose.series[0].y.max()
    assert late(loose, "With pore") < min(late(loose, "Without pore"), late(dense, "With pore")) / 2


def test_a_link_to_a_lesson_of_the_first_release_opens_its_case_and_leads_on(visit):
    app = visit("Site", lesson="Site", site_view="Transfer function")
    assert "Transfer function" in [each.value for each in app.subheader]
    assert "Take the lesson, step by step" in [each.proto.label for each in app.get("page_link")]


def test_a_rupture_toward_the_site_shakes_it_harder_and_a_point_source_says_the_opposite():
    far, near = source.point_and_fault(20), source.point_and_fault(95)
    assert peak(far, "EMP-IIB") > 2 * peak(near, "EMP-IIB")
    assert peak(near, "EMP-IB:") > 2 * peak(far, "EMP-IB:")


def test_the_failing_fit_is_drawn_on_the_rise_time_and_ends_away_from_the_truth():
    panel = source.way_to_fit("Gauss-Newton, the paper's").panels[0]
    assert panel.x.title == "τ (s)"
    assert panel.x.span[0] < panel.drawn[-1].x[-1] < 1.3 / 3


def test_soil_stops_at_330_gal_while_the_bedrock_goes_on():
    smaller, larger = bedrock.papers_laws(6.5), bedrock.papers_laws(8)
    assert [peak(smaller, "Soil"), peak(larger, "Soil")] == pytest.approx([330, 330], abs=1)
    assert peak(larger, "Bedrock") > 1.3 * peak(smaller, "Bedrock")


def test_the_map_turns_paler_when_the_shaking_halves():
    def at_sendai(ground):
        chart = bedrock.ground_of_a_map(ground)
        field, trace = chart.series[0], chart.traces[0]
        value = field.z[np.abs(field.y - 38.27).argmin(), np.abs(field.x - 140.87).argmin()]
        band = int((value - trace["contours"]["start"]) // trace["contours"]["size"]) + 1
        return value, sum(bytes.fromhex(trace["colorscale"][band][1][1:]))

    (on_soil, soils_light), (on_rock, rocks_light) = at_sendai("Soil"), at_sendai("Bedrock")
    assert on_rock / on_soil == pytest.approx(0.5, abs=0.05)
    assert rocks_light > soils_light + 30
    lights = [sum(bytes.fromhex(colour[1:])) for _, colour in style.by_value(np.linspace(0, 1, 30))]
    assert lights == sorted(lights, reverse=True)


def test_more_records_come_nearer_the_coefficients():
    few, many = (np.abs(c.series[2].y - c.series[3].y).mean() for c in (bedrock.slopes(6), bedrock.slopes(30)))
    assert many < few / 2


def test_the_first_peak_is_at_a_quarter_wavelength_and_falls_as_the_soil_softens():
    def first_peak(chart):
        curve = drawn(chart, "In this earthquake")
        return curve.x[curve.y.argmax()]

    assert first_peak(soil.resonance(40)) == pytest.approx(160 / (4 * 40), rel=0.02)
    assert first_peak(soil.softening(400)) < 0.85 * first_peak(soil.softening(10))


def test_a_lower_water_table_is_drawn_and_helps_the_loose_rows_but_not_the_dense_ones():
    high, low = (soil.under_water(depth) for depth in (2, 8))
    before, after = (drawn(chart, "FL").x for chart in (high, low))
    assert (after[4] > 1.3 * before[4], after[8] < 0.8 * before[8]) == (True, True)
    assert [note["y"] for note in low.notes if "water" in note["text"]] == [8]


def test_a_far_reference_scatters_more():
    near, far = (
        np.log([each.y for each in soil.reference(name).series[:10]]).std(axis=0).mean()
        for name in LESSONS["ratios"].steps[1].options
    )
    assert far > 1.5 * near


def test_the_strongest_and_the_weakest_direction_are_a_right_angle_apart():
    rms = records.along_a_bearing(0).panels[1].drawn[0].y
    assert abs(int(rms.argmax()) - int(rms.argmin())) == 90
