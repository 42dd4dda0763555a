"""The papers' numbers, from the list that the Validation page shows; and the evidence against the scans' readings."""

from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.attenuation.laws.goto import PowerLaw
from gmcore.examples.faults import CASES
from gmcore.validation import checks, sources
from tests.support import ROOT


def test_every_printed_number_agrees_or_has_its_reason():
    assert [check for check in checks.checks() if check.verdict == "FAILS"] == []
    assert all(check.note for check in checks.checks() if check.known != 1 or check.circular)


def test_the_command_prints_the_same_list(command):
    status, out, _ = command("validate")
    assert status == 0
    assert all(check.name in out for check in checks.checks())


def test_the_manual_carries_every_correction_and_provisional_value():
    manual = (ROOT / "docs/sources.md").read_text(encoding="utf-8")
    assert all(text in manual for text in [*sources.corrections().to_numpy().ravel(), *sources.PROVISIONAL])
    assert all(text in manual for text in sources.not_repeated().to_numpy().ravel())


def test_the_scanned_exponents_miss_the_papers_own_table_3():
    assert PowerLaw(349, 0.232, 0.859)(8.0, 0.0) > 1.5 * 330
    assert PowerLaw(3.82, 0.353, 0.877)(8.0, 0.0) > 1.5 * 30.8
    assert 3.61 * 10 ** (0.177 * 8) > 3 * 30.8


def test_the_scanned_b0_misses_the_laws_that_were_regressed_from_the_model():
    scanned = gm.emp.point_source(7, 50, coefficients=replace(gm.emp.PAPER, b0=(0.1553, 0.175, -0.336, -0.451)))
    assert scanned.median_pga() < 0.7 * gm.attenuation.pga(7, 50)
    assert scanned.median_pgv() > 1.5 * gm.attenuation.pgv(7, 50)


def test_the_scanned_p0_misses_hachinohe():
    case, scanned = next(iter(CASES.values())), replace(gm.emp.PAPER, p0=(-1.312, -0.1054, 0.227))
    assert gm.emp.finite_fault(case.faults, case.moment, case.site, coefficients=scanned).median_pga() > 2 * 150.4


def test_the_scanned_displacement_constant_is_far_above_the_papers_recorded_displacements():
    recorded = np.array([3.0, 4.3, 6.1])  # Fig. 25: Hachinohe, Aomori, Shiogama
    implied = recorded / (gm.attenuation.pgd([7.9, 7.9, 7.4], [235, 247, 100]) / 0.19)
    assert implied == pytest.approx([0.18, 0.26, 0.31], abs=0.005)


def test_the_softest_possible_ground_has_an_sn_of_1():
    assert gm.attenuation.softness([500], [0]) == pytest.approx(1, abs=0.001)


def test_every_row_can_fail_in_either_direction():
    for check in checks.checks():
        assert {replace(check, computed=check.computed * factor).verdict for factor in (0.5, 2, np.nan)} == {"FAILS"}


def test_all_20_periods_and_both_places_of_hachinohe_are_checked():
    names = [check.name for check in checks.checks()]
    assert sum(name.startswith("EMP-IB's Sa") for name in names) == 20
    true, moved = (check for check in checks.checks() if check.name.startswith("PGA, Tokachi-oki 1968, Hachinohe"))
    assert (true.verdict, moved.verdict) == ("known disagreement", "agrees")
    assert 215 < true.computed < 235
