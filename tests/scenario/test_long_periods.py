"""Beyond the ground's period, the answer and its motions follow the law at the site's Vs30."""

import numpy as np
import pytest

import gmcore as gm
from gmcore.examples.ground import GROUNDS
from gmcore.signal.sets import PERIODS
from tests.support import codes, is_at_rest

QUAKE, PROFILE = gm.attenuation.Earthquake(6.5), GROUNDS["medium"]


@pytest.fixture(scope="module")
def run():
    return gm.scenario.run(gm.scenario.Scenario(gm.scenario.LawEarthquake(QUAKE, 30, count=8), PROFILE))


def test_the_answer_and_its_motions_reach_the_law_at_twice_the_grounds_period(run):
    long = (2 * PROFILE.period <= PERIODS) & (PERIODS <= 5)
    law = gm.attenuation.predict(QUAKE, 30, PROFILE.vs30, PERIODS[long]).median
    answer = np.array([run.median("Surface", period) for period in PERIODS[long]]) / law
    motions = run.spectrum("Surface").median[long] / law
    assert answer.min() > 0.999
    assert np.median(answer) < 1.1
    assert 0.8 < motions.min() < motions.max() < 1.3
    assert "long-periods" in codes(gm.verdict(run).notes)


def test_shorter_periods_are_the_columns_and_nothing_is_lowered(run):
    first = run.outcomes[0]
    alone = gm.site.propagate(first.bedrock, PROFILE, gm.site.outcrop(), gm.site.within(0)).motion
    lines = np.fft.rfftfreq(alone.acc.size, alone.dt)
    ratio = np.abs(np.fft.rfft(first.surface.acc) / np.fft.rfft(alone.acc))
    assert ratio[(lines > 1.2 / PROFILE.period) & (lines < 10)] == pytest.approx(1, abs=0.02)
    assert np.median(ratio[(lines > 0.3) & (lines < 0.5 / PROFILE.period)]) > 1.3
    assert is_at_rest(first.surface)
