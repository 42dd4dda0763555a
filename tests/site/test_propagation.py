import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.examples.ground import GROUNDS
from gmcore.site import (
    CLAY,
    SAND,
    Curves,
    Elastic,
    FrequencyDependent,
    Goto,
    HardinDrnevich,
    Layer,
    Linear,
    Profile,
    Shake,
    files,
    outcrop,
    propagate,
    within,
)
from tests.stations import STATIONS, earthquakes, logged_profile
from tests.support import ROOT, G, burst, named, noise

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")
ROCK = Layer(math.inf, 700, 2.2, Linear(0.01))
UNIFORM = Profile([Layer(25, 200, 1.8, Linear(0.05)), ROCK])
(MOTION,) = gm.emp.point_source(7, 50).simulate()


def closed_form(frequencies, damping=0.05, modulus=lambda h: 1 + 2j * h):
    """Surface over bedrock outcrop for UNIFORM: 1/(cos kH + iα·sin kH)."""
    soil, rock = 200 * np.sqrt(modulus(damping)), 700 * np.sqrt(modulus(0.01))
    kh = 2 * np.pi * frequencies * 25 / soil
    return 1 / (np.cos(kh) + 1j * 1.8 * soil / (2.2 * rock) * np.sin(kh))


@pytest.mark.parametrize(
    ("method", "modulus"),
    [
        (Goto(), lambda h: 1 + 2j * h),
        (Shake(cutoff=50), lambda h: 1 - 2 * h * h + 2j * h * np.sqrt(1 - h * h)),
        (Goto(modulus="√(1 - 4h²) + 2ih"), lambda h: np.exp(1j * np.arcsin(2 * h))),
    ],
)
def test_one_damped_layer_follows_its_closed_form(method, modulus):
    record, frequencies = burst(2), np.fft.rfftfreq(1 << 16, 0.01)
    expected = closed_form(frequencies, modulus=modulus)
    response = propagate(record, UNIFORM, outcrop(), within(0), method)
    np.testing.assert_allclose(response.transfer(frequencies[::50]), expected[::50], rtol=1e-6)
    surface = np.fft.irfft(np.fft.rfft(record.acc, 1 << 16) * expected)[:2000]
    np.testing.assert_allclose(response.motion.acc, surface, atol=1e-6 * np.abs(surface).max())


def test_damping_that_falls_with_frequency_follows_the_closed_form():
    profile, f = Profile([Layer(25, 200, 1.8, Linear(0.05, 0.5)), ROCK]), np.array([1.0, 2, 6])
    np.testing.assert_allclose(
        propagate(MOTION, profile, outcrop(), within(0)).transfer(f), closed_form(f, 0.05 / np.sqrt(f))
    )


def test_strain_stress_and_displacement_in_a_standing_wave():
    response = propagate(burst(1, 200), Profile([Layer(25, 200, 1.8, Linear(0)), ROCK]), within(0), outcrop())
    tops, k = response.divided.tops, 2 * np.pi / 200
    strain = 1 / (2 * np.pi) ** 2 * k * np.sin(k * (tops[1:] + tops[:-1]) / 2)
    np.testing.assert_allclose(response.iterations[-1].max_strain, strain, rtol=0.003)
    np.testing.assert_allclose(response.max_stress, 1.8 * 200**2 * strain, rtol=0.003)
    np.testing.assert_allclose(response.peaks[0], 100 * np.cos(k * tops), rtol=0.003)
    assert response.peaks[1][0] == pytest.approx(100 / (2 * np.pi) ** 2 * (1 - np.cos(k * 25)), rel=0.003)


def test_up_and_down_again_gives_the_input_within_the_band():
    record = gm.Record(np.pad(burst(3).acc, (0, 500)), 0.01)
    surface = propagate(record, UNIFORM, outcrop(), within(0)).motion
    np.testing.assert_allclose(propagate(surface, UNIFORM, within(0), outcrop()).motion.acc, record.acc, atol=0.05)


@pytest.mark.parametrize("soil", [Linear(0.03), CLAY])
def test_a_sensor_inside_a_layer_sees_what_it_would_on_an_interface_there(soil):
    whole, split = ([*(Layer(h, 200, 1.8, soil) for h in parts), ROCK] for parts in ([25], [9.3, 15.7]))
    motions = [propagate(MOTION, Profile(layers), outcrop(), within(9.3)).motion.acc for layers in (whole, split)]
    np.testing.assert_allclose(*motions, atol=1e-3)


def test_the_papers_first_and_effective_strains():
    t = np.arange(1000) * 0.01
    record, duration = gm.Record(100 * np.sin(4 * np.pi * t + np.pi / 2), 0.01), 7.5 * 10 / 2
    first, second = propagate(
        record, Profile([Layer(2, 100, 1.8, CLAY), ROCK]), outcrop(), within(0), Goto(tolerance=1e-4)
    ).iterations[:2]
    assert first.strain[0] == pytest.approx(np.sqrt(0.5) * 1 / 100**2)
    assert second.strain[0] == pytest.approx(0.6 * (duration / 6.9) ** 0.1 * first.max_strain[0])


def test_a_half_space_alone_gives_its_outcrop_motion_at_the_surface():
    (motion,) = gm.emp.point_source(6, 50).simulate()
    np.testing.assert_allclose(
        propagate(motion, Profile([ROCK]), outcrop(), within(0)).motion.acc, motion.acc, atol=1e-9
    )


def test_a_column_that_never_stops_ringing_says_so():
    profile = Profile([Layer(30, 150, 1.8, Linear(0)), Layer(math.inf, 1e6, 2, Linear(0))])
    assert "rings on" in propagate(burst(1.25, 5, amplitude=1), profile, outcrop(), within(0)).cautions[0]


def test_soil_curves():
    assert Curves([1e-4, 1e-3], [0.8, 0.4], [0.02, 0.1]).at(3.162e-4) == pytest.approx((0.600, 0.06), abs=1e-4)
    assert HardinDrnevich(0.001, 0.3).at(0.001) == pytest.approx((0.5, 0.15))
    assert HardinDrnevich(0.001, 0.3).at(0) == pytest.approx((1, 0.02))
    assert (HardinDrnevich(0.0018, 0.17), HardinDrnevich(0.001, 0.21)) == (CLAY, SAND) == (CLAY, gm.site.GRAVEL)


def test_strain_in_a_thick_damped_layer_follows_its_closed_form():
    profile, k = Profile([Layer(25, 200, 1.8, Linear(0.2)), ROCK]), 2 * np.pi * 3 / (200 * np.sqrt(1 + 0.4j))
    response = propagate(burst(3, 200), profile, within(0), outcrop(), Goto(resolution=0))
    assert response.max_strain == pytest.approx(abs(k * np.sin(k * 12.5)) / (2 * np.pi * 3) ** 2, rel=0.003)


def test_the_frequency_dependent_strain_peaks_at_65_percent_of_the_largest():
    first, second, *_ = propagate(
        MOTION, GROUNDS["soft"], outcrop(), within(0), gm.site.FrequencyDependent()
    ).iterations
    np.testing.assert_allclose(second.strain, 0.65 * first.max_strain)


def test_reported_modulus_and_damping_lie_on_the_curves():
    last = propagate(MOTION, Profile([Layer(20, 150, 1.8, SAND), ROCK]), outcrop(), within(0)).iterations[-1]
    np.testing.assert_allclose(last.modulus, 1 / (1 + last.strain / 0.001))
    np.testing.assert_allclose(last.damping, np.maximum(0.21 * (1 - last.modulus), 0.02))


def test_the_frequency_dependent_method_keeps_the_high_frequencies_that_equivalent_linear_loses():
    gains = [
        np.abs(propagate(MOTION, GROUNDS["soft"], outcrop(), within(0), method).transfer(np.linspace(8, 12, 40))).mean()
        for method in (Shake(), FrequencyDependent(), Elastic())
    ]
    assert gains[1] > 1.5 * gains[0]
    assert gains[1] == pytest.approx(gains[2], rel=0.25)


def test_a_run_that_reaches_its_cap_says_where_and_by_how_much():
    strong = replace(MOTION, acc=MOTION.acc * G / MOTION.peak)
    with pytest.warns(gm.RangeWarning, match=r"not converged after 2 iterations: the strain in layer 1 at .* by \d"):
        response = propagate(
            strong, Profile([Layer(30, 100, 1.7, CLAY), ROCK]), outcrop(), within(0), Goto(max_iterations=2)
        )
    assert not response.converged
    assert len(response.iterations) == 2
    assert "NOT CONVERGED" in response.motion.history[-1]
    assert "not valid beyond about 1%" in response.cautions[1]


def test_going_down_through_damping_states_its_band_and_warns_of_its_gain():
    with pytest.warns(gm.RangeWarning, match="multiplies the motion"):
        response = propagate(noise(), Profile([Layer(100, 200, 1.8, Linear(0.1)), ROCK]), within(0), within(100))
    assert response.band == (0.15, 10)
    assert response.motion.peak < 10 * noise().peak
    assert np.abs(response.transfer([25, 50])) == pytest.approx([1e3, 2e6], rel=0.15)


def test_divergence_is_raised_with_its_iterations_and_what_to_try():
    weak = Profile([Layer(30, 150, 1.8, HardinDrnevich(0.0003, 0.3)), ROCK])
    with pytest.raises(gm.DivergenceError, match="Try a lower") as raised:
        propagate(replace(MOTION, acc=3 * MOTION.acc), weak, within(0), outcrop())
    assert raised.value.iterations


def test_shake91s_example(records):
    strains = np.array([0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10]) / 100
    damping = np.array([0.24, 0.42, 0.8, 1.4, 2.8, 5.1, 9.8, 15.5, 21, 25, 28]) / 100
    clay = Curves(strains, [1, 1, 1, 0.981, 0.941, 0.847, 0.656, 0.438, 0.238, 0.144, 0.110], damping)
    sand = Curves(strains, [1, 1, 0.990, 0.960, 0.850, 0.640, 0.370, 0.180, 0.080, 0.050, 0.035], damping)
    speeds = [1000, 900, 900, 950, 1000, 1000, 1100, 1100, 1300, 1300, 1400, 1400, 1500, 1500, 1600, 1800]
    foot, kcf = 0.3048, 16.0185
    layers = [
        Layer((5 if k < 2 else 10) * foot, vs * foot, (0.125 if k < 8 else 0.13) * kcf, clay if 4 <= k < 8 else sand)
        for k, vs in enumerate(speeds)
    ]
    profile = Profile([*layers, Layer(math.inf, 4000 * foot, 0.14 * kcf, Linear(0.01))])
    acc = gm.read(records / "shake91/DIAM.ACC", unit="g", dt=0.02)[0].acc[:1900]
    record = gm.Record(acc * 0.1 * G / np.abs(acc).max(), 0.02)
    peaks = [
        propagate(record, profile, outcrop(45.72), place, Shake(0.5, 25)).motion.peak / G
        for place in (outcrop(0), within(45.72))
    ]
    assert peaks == pytest.approx([0.19040, 0.07616], rel=0.005)


def test_deepsoils_example(records):
    surface, given = gm.read(records / "deepsoil")
    profile = Profile([Layer(20, 500, 20 / 9.80665, Linear(0.05)), Layer(math.inf, 760, 25 / 9.80665, Linear(0.02))])
    np.testing.assert_allclose(
        propagate(given, profile, outcrop(), within(0)).motion.acc, surface.acc, atol=0.005 * surface.peak
    )


@pytest.mark.parametrize("code", STATIONS)
def test_no_real_record_gives_a_runaway_answer_and_all_converge_in_clay(records, code):
    place = within(STATIONS[code][0])
    for surface, _ in (pair for pairs in earthquakes(records, code).values() for pair in pairs):
        assert propagate(surface, logged_profile(code), within(0), place).converged
        for soil in (HardinDrnevich(strain, damping) for strain in (3e-4, 6e-4, 1e-3, 3e-3) for damping in (0.17, 0.3)):
            try:
                assert propagate(surface, logged_profile(code, soil), within(0), place).motion.peak < 3 * surface.peak
            except gm.DivergenceError:
                assert surface.peak > 100


def test_vs30_period_and_class():
    assert (UNIFORM.vs30, UNIFORM.period) == pytest.approx((30 / (25 / 200 + 5 / 700), 0.5))
    assert [profile.ground_class for profile in GROUNDS.values()] == ["III", "II", "I"]


def test_a_profile_from_blow_counts():
    boring = gm.attenuation.Boring((2, 5, 9, 12), (0, 8, 27, 64), soils=("peat", "砂質シルト", "silty sand", "砂礫"))
    assert [layer.vs for layer in gm.site.profile_from_boring(boring).layers] == pytest.approx([50, 200, 240, 650])
    unnamed = gm.site.profile_from_boring(replace(boring, soils=None))
    assert [layer.vs for layer in unnamed.layers] == pytest.approx([50, 160, 240, 650])
    assert "the soil is not named. It is assumed from N to be clay or sand" in gm.verdict(unnamed.cautions).in_doubt[0]


def test_a_saved_profile_opens_whole_and_survives_saving_and_the_pages_tables(tmp_path):
    layers = [
        Layer(3, 120, 1.7, HardinDrnevich(0.002, 0.2, 0.03, 0.4)),
        Layer(5, 220, 1.8, Curves([1e-5, 1e-2], [1, 0.2], [0.01, 0.2])),
        ROCK,
    ]
    assert gm.site.read_profile(ROOT / "tests/saved/profile-1.toml") == Profile(layers)
    gm.site.write_profile(Profile(layers), tmp_path / "p.toml")
    assert gm.site.read_profile(tmp_path / "p.toml") == Profile(layers)
    headers = ([column.header for column in columns] for columns in (files.COLUMNS, files.CURVE_COLUMNS))
    tables = (
        pd.DataFrame(rows, columns=names)
        for rows, names in zip(files.profile_rows(Profile(layers)), headers, strict=True)
    )
    assert gm.site.read_profile(*tables) == Profile(layers)


HEAD = "Thickness,Vs,Density,Soil\n"


def test_headers_may_break_their_line_and_a_blank_soil_is_linear_only_if_all_are():
    table = 'Thickness,"Vs\n(km/s)",Density,Soil,"Damping\n(%)"\n5,0.2,1.8,{},3\n5,0.3,1.8,,4\n,0.7,2,,1\n'
    assert gm.site.read_profile(named(table.format(""))).layers[1] == Layer(5, 300, 1.8, Linear(0.04))
    with pytest.raises(gm.InputError, match=r"layer 2\): the soil is missing"):
        gm.site.read_profile(named(table.format("clay")))


def test_a_table_in_other_units():
    profile = gm.site.read_profile(
        named("層厚(m);Vs (km/s);単位体積重量 (kN/m3);土質\n4;0,2;17,65197;粘土\n;0,7;21,57463;\n")
    )
    assert [(layer.vs, round(layer.density, 5), layer.soil) for layer in profile.layers] == [
        (200, 1.8, CLAY),
        (700, 2.2, Linear(0.02)),
    ]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Profile([Layer(5, 100, 1.8, CLAY), Layer(5, 0, 1.8, CLAY), ROCK]), "layer 2: Vs is 0"),
        (lambda: Profile([Layer(5, 100, 1.8, CLAY)]), "layer 1: the half-space is missing"),
        (lambda: gm.site.read_profile(named(HEAD + "5,100,1800,clay\n,700,2,\n")), r"row 2 \(layer 1\).*kg/m³"),
        (lambda: gm.site.read_profile(named(HEAD + "5,100,18,clay\n,700,2,\n")), "layer 1.*kN/m³"),
        (
            lambda: gm.site.read_profile(named(HEAD + "5,100,1.8,\n5,150,1.8,clay\n,700,2,\n")),
            "layer 1.*soil is missing",
        ),
        (
            lambda: gm.site.read_profile(
                named(HEAD + "5,100,1.8,A\n,700,2,\n"), named("Name,Strain (%),G/Gmax,h (%)\nA,1,1,1\nA,.1,.5,2\n")
            ),
            "layer 1.*out of order at point 2",
        ),
        (
            lambda: gm.site.read_profile(
                named((ROOT / "tests/saved/profile-1.toml").read_text().replace("vs = 220.0", 'vs = "x"'))
            ),
            "layer 2.*'vs' must be a number",
        ),
        (lambda: Linear(5), "0.05 for 5%"),
        (lambda: propagate(gm.Record(np.zeros(9), 0.01), UNIFORM, outcrop(), within(0)), "no motion"),
    ],
)
def test_bad_ground_is_refused_by_layer_and_cause(make, message):
    with pytest.raises(gm.InputError, match=message):
        make()


def test_saved_gravel_reopens_as_gravel_unless_its_values_were_edited(tmp_path):
    path = tmp_path / "p.toml"
    gm.site.write_profile(GROUNDS["firm"], path)
    assert [row[3] for row in files.profile_rows(gm.site.read_profile(path))[0]] == ["sand", "gravel", "linear"]
    path.write_text(path.read_text().replace("max_damping = 0.21", "max_damping = 0.3"))
    assert gm.site.read_profile(path).layers[1].soil == HardinDrnevich(0.001, 0.3)


def test_amplify_and_deconvolve_undo_each_other_from_the_shell(command, tmp_path):
    gm.site.write_profile(UNIFORM, tmp_path / "p.toml")
    record = gm.Record(np.pad(burst(3).acc, (0, 500)), 0.01)
    gm.write(record, tmp_path / "in.csv")
    assert command("amplify", tmp_path / "in.csv", "--profile", tmp_path / "p.toml", "-o", tmp_path / "up.zip")[0] == 0
    status, table, _ = command(
        "deconvolve", tmp_path / "up.zip", "--profile", tmp_path / "p.toml", "-o", tmp_path / "down.zip"
    )
    assert status == 0
    assert "converged" in table
    np.testing.assert_allclose(gm.read(tmp_path / "down.zip")[0].acc, record.acc, atol=0.05)
