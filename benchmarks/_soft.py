"""Soft ground: the effective-stress column against its references, and the verdicts on 150 real logs."""

import warnings
from collections import Counter
from dataclasses import replace
from multiprocessing import Pool
from unittest.mock import patch

import numpy as np
import pandas as pd
from scipy.optimize import brentq

import gmcore as gm
from benchmarks._tools import Result
from gmcore.site import EffectiveStress, outcrop, propagate, stepping, within
from gmcore.site.stresses import from_a_boring
from tests import soft_ground
from tests.soft_ground import PERIODS

MODERATE = gm.scenario.LawEarthquake(gm.attenuation.Earthquake(6.5), 30, count=4)


def references():
    ratios = [
        brentq(lambda ratio, n=n: soft_ground.cycles_to_liquefy(n, ratio) - 20.01, 0.7, 1.3, xtol=0.005)
        for n in (3, 8, 14, 22)
    ]
    yield Result("An element's resistance over the curve, N 3 to 22: the least", min(ratios), at_least=0.83)
    yield Result("The same: the most", max(ratios), at_most=1.05)
    runs, misfit = soft_ground.wildlife()
    yield Result("Wildlife's misfit", misfit, at_most=0.48, detail=f"it liquefies at {[run.liquefied for run in runs]}")
    found = list(soft_ground.against_pm4sand())
    for strong, limit in ((False, 0.25), (True, 0.55)):
        misfits = [misfit for _, _, liquefies, _, misfit in found if liquefies == strong]
        yield Result(
            f"PM4Sand's misfit, {'strong' if strong else 'weak'} runs",
            max(misfits),
            at_most=limit,
            detail=f"from {min(misfits):.2f}",
        )


def spectrum(ground, motion):
    run = propagate(soft_ground.motion(motion), soft_ground.column(ground), outcrop(), within(0), EffectiveStress())
    return gm.signal.response_spectrum(run.motion, PERIODS).psa


def refinement():
    cases = [(ground, motion) for ground in "AB" for motion in ("elcentro1", "code")]
    usual = np.array([spectrum(*case) for case in cases])
    with patch.object(stepping, "_CELLS_IN_A_SECOND", 800):
        finer = np.abs(np.array([spectrum(*case) for case in cases]) / usual - 1)
    with patch.object(stepping, "_STABLE", stepping._STABLE / 2):
        shorter = np.abs(np.array([spectrum(*case) for case in cases]) / usual - 1)
    yield Result("Median change in Sa with half the cells, in %", 100 * np.median(finer), at_most=22)
    yield Result("The same, from 0.5 s", 100 * np.median(finer[:, PERIODS >= 0.5]), at_most=10)
    yield Result("With half the step", 100 * np.median(shorter), at_most=8)


def moderate(boring):
    """The verdict in total stress, and after the page's one click where that is not valid."""
    warnings.simplefilter("ignore")
    profile = from_a_boring(boring, "strata")
    if not profile.reaches_bedrock:
        return None
    first = gm.verdict(gm.scenario.run(gm.scenario.Scenario(MODERATE, profile)))
    if not first.not_valid or boring.water_table is None:
        return first, first
    return first, gm.verdict(gm.scenario.run(gm.scenario.Scenario(MODERATE, profile, EffectiveStress())))


def very_rare(boring):
    """A log without a water table gets it at the surface, as liquefaction assumes."""
    warnings.simplefilter("ignore")
    wet, motion = replace(boring, water_table=boring.water_table or 0.0), soft_ground.motion("code")
    by_rows = gm.site.profile_from_boring(boring, bedrock=soft_ground.HALF_SPACE)
    if not by_rows.depth:
        return None
    strong = from_a_boring(boring, "strata", bedrock=soft_ground.HALF_SPACE)
    before, total = (gm.verdict(propagate(motion, each, outcrop(), within(0))).not_valid for each in (by_rows, strong))
    run = propagate(
        motion, from_a_boring(wet, "strata", bedrock=soft_ground.HALF_SPACE), outcrop(), within(0), EffectiveStress()
    )
    found, tops = gm.ground.liquefaction(wet, pga=350), run.divided.tops
    middles, liquefied = (tops[1:] + tops[:-1]) / 2, np.diff(tops) * (run.pore_pressure >= 0.95)
    failing = [any(top <= depth <= bottom for top, bottom in found.liquefied) for depth in middles]
    reasons = {each.code for each in gm.verdict(run).not_valid}
    return {
        "finite": bool(np.isfinite(run.motion.acc).all()),
        "within": "strain" not in reasons,
        "short": "short-log" in reasons,
        "before": not before,
        "total": not total,
        "effective": not reasons,
        "pl": found.pl,
        "liquefied": liquefied.sum(),
        "with_fl": liquefied @ failing,
    }


def share(name, flags, **target):
    return Result(f"{name}, in %", 100 * np.mean(flags), detail=f"{sum(flags)} of {len(flags)}", **target)


def real_logs():
    with Pool() as pool:
        verdicts = [each for each in pool.map(moderate, soft_ground.fukui(), 1) if each]
        logs = pd.DataFrame([each for each in pool.map(very_rare, soft_ground.fukui(), 1) if each])
    for name, judged in zip(("total stress", "after the click"), zip(*verdicts, strict=True), strict=True):
        yield share(
            f"Mw 6.5 at 30 km, {name}: no objection", [each.level == "no objection" for each in judged], at_least=50
        )
        yield share("The same: not valid", [bool(each.not_valid) for each in judged], at_most=5)
        ((code, _),) = Counter(code for each in judged for code in {doubt.code for doubt in each.in_doubt}).most_common(
            1
        )
        yield share(
            f"The same: the commonest doubt, {code}",
            [code in {doubt.code for doubt in each.in_doubt} for each in judged],
            at_most=100 / 3,
        )
    yield share("Very rare: finite", logs.finite, at_least=100)
    yield share("Within the limits of strain", logs.within, at_least=100 * 138 / 145)
    yield share("Answered by rows, in total stress", logs.before)
    yield share("Answered by strata, in total or effective stress", logs.total | logs.effective)
    yield share(
        "The same, without the logs that end in soft soil", (logs.total | logs.effective)[~logs.short], at_least=85
    )
    yield share(
        "The same, of those that were not valid by rows",
        (logs.total | logs.effective)[~logs.short & ~logs.before],
        at_least=85,
    )
    yield Result(
        "Liquefied thickness that has FL ≤ 1 at 350 gal, in %",
        100 * logs.with_fl.sum() / logs.liquefied.sum(),
        at_least=80,
    )
    yield share("Logs that liquefy, of PL > 5", logs.liquefied[logs.pl > 5] > 0, at_least=90)
    yield share("Of PL 0", logs.liquefied[logs.pl == 0] > 0, at_most=10)


def checks():
    for part in (references, refinement, real_logs):
        yield from part()
