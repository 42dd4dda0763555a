"""One motion's way through a scenario: matched if that is asked, sent through the soil, and measured."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gmcore.design.matching import Match, match
from gmcore.design.phases import made_ready, step_for
from gmcore.errors import Array, DivergenceError, one_of
from gmcore.record import Record
from gmcore.scenario.definition import Design, Scenario
from gmcore.signal.defects import offset_cautions
from gmcore.signal.response import Bank, peaks
from gmcore.signal.scalars import SI_BANK, spectrum_intensity
from gmcore.signal.sets import PERIODS, integrated_peaks
from gmcore.site import Method, Profile, Response, outcrop, within
from gmcore.site.placement import placement_cautions, unknown_ground
from gmcore.site.propagation import solve_all

_MATCHED_PERIODS = 100


MEASURES = {"PGA": "gal", "PGV": "cm/s", "SI": "cm/s"}


@dataclass(frozen=True, eq=False)
class Measured:
    """One motion's `pga` in gal, `pgv` and `si` in cm/s, and its pseudo-acceleration in gal at PERIODS."""

    pga: float
    pgv: float
    si: float
    spectrum: Array = field(repr=False)

    def named(self, name: str) -> float:
        """One of MEASURES."""
        return {"PGA": self.pga, "PGV": self.pgv, "SI": self.si}[one_of("The measure", name, MEASURES)]


@dataclass(frozen=True, eq=False)
class Outcome:
    """One horizontal motion's way through the soil. `state` is "converged", "not converged" or "diverged".

    `surface` is the motion at the site: the bedrock's own where there is no soil, and None if the run diverged.
    `measured` has an entry for each of LEVELS that the motion reached.
    """

    bedrock: Record
    surface: Record | None
    state: str
    response: Response | None = field(default=None, repr=False)
    match: Match | None = field(default=None, repr=False)
    measured: dict[str, Measured] = field(default_factory=dict, repr=False)

    @property
    def at_site(self) -> Record:
        """`surface`, for a run that is known not to have diverged."""
        assert self.surface
        return self.surface


def misplaced(motion: Record) -> list[str]:
    """What speaks against taking a motion as that of the bedrock outcrop."""
    return placement_cautions(motion, outcrop()) + unknown_ground(motion, outcrop())


def _prepared(motion: Record, design: Design | None) -> tuple[Record, Match | None]:
    matched = None
    if design and design.match:
        shortest, longest = design.span
        periods = np.geomspace(shortest, longest, max(_MATCHED_PERIODS, round(60 * np.log10(longest / shortest))))
        if shortest < 0.1:  # below the band of EMP and of many records
            motion = made_ready(motion, min(motion.dt, step_for(shortest)), shortest)
        matched = match(motion, periods, design.at(periods))
        motion = matched.motion
    return motion.cautioned([*misplaced(motion), *offset_cautions(motion)]), matched


def _responses(motions: list[Record], profile: Profile, method: Method) -> list[Response | None]:
    """None for a run that diverges. Liquefaction is left out, since it is judged once, for the whole answer."""
    try:
        responses = solve_all(motions, replace(profile, boring=None), outcrop(), within(0), method)
        return [replace(each, profile=profile) for each in responses]
    except DivergenceError:
        return [None] if len(motions) == 1 else [_responses([motion], profile, method)[0] for motion in motions]


def outcomes_of(motions: Sequence[Record], scenario: Scenario) -> list[Outcome]:
    """Several motions go through the soil and are measured together, sooner than one by one."""
    prepared = [_prepared(motion, scenario.design) for motion in motions]
    if scenario.profile is None:
        return _with_measures(
            [Outcome(each, each, "converged", match=found) for each, found in prepared], scenario.damping
        )
    outcomes, responses = [], _responses([motion for motion, _ in prepared], scenario.profile, scenario.method)
    for (motion, matched), response in zip(prepared, responses, strict=True):
        state = "diverged" if response is None else "converged" if response.converged else "not converged"
        outcomes.append(Outcome(motion, response.motion if response else None, state, response, matched))
    return _with_measures(outcomes, scenario.damping)


def _with_measures(outcomes: Sequence[Outcome], damping: float) -> list[Outcome]:
    records = [each.bedrock for each in outcomes] + [each.response.motion for each in outcomes if each.response]
    velocities, spectra = peaks(records, SI_BANK, Bank(PERIODS, damping))
    (pgv,) = integrated_peaks(records, 1)
    si = spectrum_intensity(velocities)
    measured = {
        record: Measured(record.peak, float(pgv[row]), float(si[row]), spectra[row])
        for row, record in enumerate(records)
    }
    finished = []
    for each in outcomes:
        by_level = {"Bedrock": measured[each.bedrock]}
        if each.response:
            by_level["Surface"] = measured[each.response.motion]
        finished.append(replace(each, measured=by_level))
    return finished
