"""One motion's way through a scenario: matched if that is asked, sent through the soil, and measured."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from gmcore.design.matching import Match, match
from gmcore.design.phases import made_ready, step_for
from gmcore.errors import Array, DivergenceError, one_of
from gmcore.language import message
from gmcore.progress import Progress, part
from gmcore.record import Record
from gmcore.scenario.definition import Design, Scenario
from gmcore.scenario.long_periods import Blend
from gmcore.signal.defects import offset_cautions
from gmcore.signal.response import Bank, peaks
from gmcore.signal.scalars import SI_BANK, spectrum_intensity
from gmcore.signal.sets import PERIODS, integrated_peaks
from gmcore.site import Response, outcrop, within
from gmcore.site.placement import placement_cautions, unknown_ground
from gmcore.site.propagation import responses_of, with_motions

_MATCHED_PERIODS = 100


MEASURES = {"PGA": "gal", "PGV": "cm/s", "SI": "cm/s"}
BEDROCK, FOUNDATION, SURFACE = message("Bedrock"), message("Foundation"), message("Surface")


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
    `responses` has the run to the surface and to any foundation, and `measured` an entry for the bedrock and for each
    of those.
    Where a method makes several runs of one motion, each measure is the largest among them.
    """

    bedrock: Record
    surface: Record | None
    state: str
    responses: dict[str, Response] = field(default_factory=dict, repr=False)
    match: Match | None = field(default=None, repr=False)
    measured: dict[str, Measured] = field(default_factory=dict, repr=False)

    @property
    def response(self) -> Response | None:
        """The run to the surface, if there is soil and it did not diverge."""
        return self.responses.get(SURFACE)

    @property
    def at_site(self) -> Record:
        """`surface`, for a run that is known not to have diverged."""
        assert self.surface
        return self.surface

    def motions_at(self, level: str) -> list[Record]:
        """That of `motion_at`, and those of the method's other runs."""
        others = () if level == BEDROCK else self.responses[level].others.values()
        return [self.motion_at(level), *(run.motion for run in others)]

    def motion_at(self, level: str) -> Record:
        """The motion at a level that it has reached."""
        return self.bedrock if level == BEDROCK else self.responses[level].motion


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


def _responses(motions: list[Record], scenario: Scenario, progress: Progress | None) -> list[dict[str, Response]]:
    """Nothing for a run that diverges. Liquefaction is left out, since it is judged once, for the whole answer."""
    profile, method = scenario.profile, scenario.method
    assert profile
    depths = {FOUNDATION: scenario.foundation, SURFACE: 0} if scenario.foundation else {SURFACE: 0}  # the site is last
    try:
        runs = {
            level: responses_of(
                motions,
                profile,
                outcrop(),
                within(depth),
                method,
                part(progress, k / len(depths), (k + 1) / len(depths)),
            )
            for k, (level, depth) in enumerate(depths.items())
        }
    except DivergenceError:
        return [{}] if len(motions) == 1 else [_responses([motion], scenario, None)[0] for motion in motions]
    return [{level: each[k] for level, each in runs.items()} for k in range(len(motions))]


def outcomes_of(
    motions: Sequence[Record], scenario: Scenario, blend: Blend | None = None, progress: Progress | None = None
) -> list[Outcome]:
    """Several motions go through the soil and are measured together, sooner than one by one."""
    prepared = [_prepared(motion, scenario.design) for motion in motions]
    if scenario.profile is None:
        return _with_measures(
            [Outcome(each, each, "converged", match=found) for each, found in prepared], scenario.damping
        )
    outcomes, responses = ([], _responses([motion for motion, _ in prepared], scenario, progress))
    for (motion, matched), runs in zip(prepared, responses, strict=True):
        if runs and blend:
            runs.update({level: with_motions(run, partial(blend.motion, motion)) for level, run in runs.items()})
        state = message("converged") if all(run.converged for run in runs.values()) else message("not converged")
        surface = runs[SURFACE].motion if runs else None
        outcomes.append(Outcome(motion, surface, state if runs else message("diverged"), runs, matched))
    return _with_measures(outcomes, scenario.damping)


def _with_measures(outcomes: Sequence[Outcome], damping: float) -> list[Outcome]:
    records = [record for each in outcomes for level in (BEDROCK, *each.responses) for record in each.motions_at(level)]
    velocities, spectra = peaks(records, SI_BANK, Bank(PERIODS, damping))
    (pgv,) = integrated_peaks(records, 1)
    si = spectrum_intensity(velocities)
    rows, pga = {record: row for row, record in enumerate(records)}, np.array([record.peak for record in records])

    def largest(motions: list[Record]) -> Measured:
        own = [rows[motion] for motion in motions]
        return Measured(float(pga[own].max()), float(pgv[own].max()), float(si[own].max()), spectra[own].max(axis=0))

    return [
        replace(each, measured={level: largest(each.motions_at(level)) for level in (BEDROCK, *each.responses)})
        for each in outcomes
    ]
