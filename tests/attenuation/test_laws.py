import numpy as np
import pytest

import gmcore as gm
from gmcore.attenuation import LAWS, pga, pgd, pgv, psa
from gmcore.attenuation.laws.law import log_sigma

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")


@pytest.mark.parametrize(
    ("m", "d", "peaks", "spectrum"),
    [
        (7, 50, [177.535, 11.116, 219.666, 17.530], [478.53, 111.78, 18.03]),
        (8, 20, [473.345, 31.311, 329.559, 35.629], [1322.43, 323.48, 53.83]),
        (5.5, 40, [35.973, 2.105, 112.041, 5.696], [92.16, 20.56, 3.21]),
    ],
)
def test_reference_values(m, d, peaks, spectrum):
    assert [pga(m, d), pgv(m, d), pga(m, d, "soil"), pgv(m, d, "soil")] == pytest.approx(peaks, abs=6e-4)
    assert psa(m, d, [0.2, 1, 3]) == pytest.approx(spectrum, abs=6e-3)


@pytest.mark.parametrize("key", [key for key, law in LAWS.items() if law.source.startswith("Goto")])
def test_gotos_laws_are_flat_inside_the_epicentral_region_and_continuous_at_its_edge(key):
    edge = 1.06 * 10 ** (0.242 * 7.5) - 30
    values = LAWS[key].median(7.5, [0, edge - 1e-6, edge + 1e-6, edge + 5])
    assert values[:3] == pytest.approx([values[0]] * 3)
    assert values[3] < 0.96 * values[0]


def test_the_laws_for_comparison_and_for_displacement_by_their_formulas():
    assert LAWS["si-midorikawa-pga"].median(7, 10, 10) == pytest.approx(485, abs=0.5)
    assert LAWS["si-midorikawa-rock-pga"].median(7, 10, 10, "intraslab") == pytest.approx(
        485 / 1.4 * 10**0.22, rel=1e-3
    )
    assert LAWS["si-midorikawa-pgv"].median(6, 97.2, 50, "interface") == pytest.approx(10 ** (2.36 - 2 - 0.1944))
    assert LAWS["kanai-pgv"].median(7, [100, 10, 0]) == pytest.approx(10 ** np.array([0.2287, 1.436, 1.436]))
    assert pgd(5, 70) == pytest.approx(0.19 * 10 ** (2.12 - 1.748))
    assert pgv(5, 70, "soil", surface_waves=False) == pytest.approx(3.82 * 10 ** (1.765 - 1.954))
    sigmas = [log_sigma(LAWS[f"soil-{peak}"].cov) for peak in ("pga", "pgv", "pgd")]
    assert sigmas == pytest.approx(np.sqrt(np.log(1 + np.array([0.593, 0.594, 0.665]) ** 2)))


@pytest.mark.parametrize(("key", "terms"), [("pga", [0.01, 0.22]), ("pgv", [-0.02, 0.12])])
def test_si_and_midorikawas_source_types(key, terms):
    law = LAWS[f"si-midorikawa-{key}"]
    ratios = [law.median(7, 50, 30, kind) / law.median(7, 50, 30) for kind in ("interface", "intraslab")]
    assert np.log10(ratios) == pytest.approx(terms)


def test_other_dampings_lie_near_a_published_correction():
    """Kawashima and Aizawa's factor, 1.5/(40h + 1) + 0.5, is for absolute acceleration up to 20% or so."""
    for damping in (0.02, 0.03, 0.1, 0.2):
        ratio = psa(7, 50, [0.5, 1, 2], damping) / psa(7, 50, [0.5, 1, 2])
        np.testing.assert_allclose(ratio, 1.5 / (40 * damping + 1) + 0.5, rtol=0.2)


def test_records_twice_as_strong_as_a_law_show_that_bias():
    event = gm.Event(lat=35, lon=135, depth=10, magnitude=7)
    made = [
        gm.Record([0, 2 * 219.666, 0], 0.01, "NS", gm.Station(code, 35 + 50 / 111.195, 135), event) for code in "AB"
    ]
    row = gm.attenuation.biases(made).set_index(["Peak", "Law"]).loc["PGA", "Soil"]
    assert (row["Sensors"], row["Observed / law"]) == (2, pytest.approx(2, rel=1e-4))
