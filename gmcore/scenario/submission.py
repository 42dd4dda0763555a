"""A site's waves for a reviewer: several sets, through one ground."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from gmcore.cautions import NOTE, Caution, as_caution, is_assumption, note, once, quietly, verdict, warn
from gmcore.design.results import MotionSet, subject_of
from gmcore.errors import InputError, LimitError, located
from gmcore.language import join, message
from gmcore.progress import Progress, part
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result
from gmcore.scenario.chain import run
from gmcore.scenario.definition import Scenario, checked_foundation
from gmcore.scenario.outcomes import BEDROCK, FOUNDATION, SURFACE, Outcome
from gmcore.scenario.results import Run
from gmcore.scenario.sources.base import MotionSource
from gmcore.signal.scalars import measures
from gmcore.signal.sets import PERIODS, response_spread
from gmcore.site import Goto, Method, Profile
from gmcore.tables import table_of

MAX_SETS = 30
_GOTO = Goto()
_AT_THE_SURFACE = message("These waves stand at the surface, and do not go through the ground")


class Wave(NamedTuple):
    """One component: its `label` in its set, its motions `at` each level, and its soil run if it had one.

    Where a method makes several runs, a level has the motion of each. `met` has the results of its checks.
    """

    label: str
    at: dict[str, list[Record]]
    met: list[bool]
    outcome: Outcome | None = None

    @property
    def highest(self) -> list[Record]:
        return list(self.at.values())[-1]


@dataclass(frozen=True, eq=False)
class Part:
    """One set of a report: a `run`, or motions that were only `made`, or both."""

    name: str
    run: Run | None
    made: MotionSet | None

    @classmethod
    def of_a_run(cls, name: str, answer: Run) -> "Part":
        return cls(name, answer, answer.bedrock.designed)

    @property
    def cautions(self) -> tuple[str, ...]:
        return self.run.cautions if self.run else self.made.cautions if self.made else ()

    @property
    def largest_strain(self) -> float:
        return (
            max((each.response.max_strain for each in self.run.outcomes if each.response), default=0) if self.run else 0
        )

    @cached_property
    def waves(self) -> list[Wave]:
        groups: Sequence[Sequence[Record]] = self.made.components if self.made else ()
        if self.run and not groups:
            paired = [list(each) for each in self.run.bedrock.groups]
            is_paired = all(each.component in ("NS", "EW", "UD") for group in paired for each in group)
            whole = is_paired and [each for group in paired for each in group] == self.run.bedrock.motions
            groups = paired if whole else [[each] for each in self.run.bedrock.motions]
        outcomes, found = iter(self.run.outcomes if self.run else ()), []
        on_rock = self.run or (self.made and self.made.target and self.made.target.place == "bedrock")
        for k, record in ((k, record) for k, group in enumerate(groups) for record in group):
            label, outcome = subject_of(k, record), None if record.component == "UD" else next(outcomes, None)
            at = {BEDROCK if on_rock else SURFACE: [record]}
            at |= {level: outcome.motions_at(level) for level in outcome.measured} if outcome else {}
            checks = [
                row.met for row in (self.made.rows if self.made else ()) if row.subject in (label, f"No. {k + 1}")
            ]
            found.append(Wave(label, at, checks, outcome))
        return found


@public
@dataclass(frozen=True, eq=False, repr=False)
class Submission(Result):
    """What `submit` gives. `gm.plots.report`, `archive` and `workbook` write it up.

    Attributes:
        sets: By name, each set's `Run`, or its `gm.design.MotionSet` if it stands at the surface.
        profile: The ground, if any.
        method: How the waves went through it.
        foundation: The foundation's depth in m, if any.
        cautions: Each once, the gravest first, with the names of the sets that it holds for unless that is all.
    """

    sets: Mapping[str, Run | MotionSet]
    profile: Profile | None
    method: Method
    foundation: float | None
    cautions: tuple[str, ...]
    _members: tuple[Part, ...] = field(kw_only=True)

    def table(self) -> pd.DataFrame:
        """A row for each wave: its verdict, its checks, its peaks at each level, and its duration at the highest."""
        rows = [_row(each.name, wave, verdict(each.cautions).level) for each in self._members for wave in each.waves]
        return table_of(rows).dropna(axis=1, how="all")

    def spectra(self) -> pd.DataFrame:
        """Tabulate the response spectra at 5% damping.

        Returns:
            The pseudo-acceleration in gal of each wave at each level, against period in s.
        """
        columns = {message("Period (s)"): PERIODS}
        for name, wave in ((each.name, wave) for each in self._members for wave in each.waves):
            for level, motions in wave.at.items():
                heading = message("{name}, {wave}, {level} (gal)", name=name, wave=wave.label, level=level)
                columns[heading] = response_spread(motions).values.max(axis=0)
        return table_of(columns)

    def _headline(self) -> str:
        return f"{sum(len(each.waves) for each in self._members)} waves in {len(self._members)} sets"


def _row(name: str, wave: Wave, level_of_the_set: str) -> dict[str, object]:
    met = message("{met} of {count}", met=sum(wave.met), count=len(wave.met)) if wave.met else None
    response, failed = wave.outcome and wave.outcome.response, wave.outcome and wave.outcome.state != "converged"
    row: dict[str, object] = {message("Set"): name, message("Wave"): wave.label}
    row |= {message("Verdict"): message("not valid") if failed else level_of_the_set, message("Checks met"): met}
    found = {level: [measures(each) for each in motions] for level, motions in wave.at.items()}
    for level in (BEDROCK, FOUNDATION, SURFACE):
        for peak, unit in (("PGA", "gal"), ("PGV", "cm/s")):
            heading = message("{level} {name} ({unit})", level=level, name=peak, unit=unit)
            row[heading] = max((getattr(each, peak.lower()) for each in found.get(level, ())), default=None)
    return row | {
        "5–95% (s)": list(found.values())[-1][0].significant_duration,
        message("Largest strain (%)"): 100 * response.max_strain if response else None,
    }


def _gathered(parts: Sequence[Part]) -> Iterator[str]:
    """What is said of the ground holds for every set that went through it, and so needs no names."""
    holders: dict[Caution, list[Part]] = defaultdict(list)
    for each in parts:
        for caution in map(as_caution, each.cautions):
            if caution.code != "phases-alone":  # which is of a range that a submission does not show
                holders[caution].append(each)
    through = [each for each in parts if each.run]
    for caution, some in _alike_as_one(holders).items():
        if (
            len(some) == len(parts)
            or ((len(some) > 1 or is_assumption(caution)) and some == through)
            or (caution.level == NOTE and not caution.values)
        ):
            yield caution
        else:
            text = message("{name}: {text}", name=join("; ", (each.name for each in some)), text=caution.text)
            yield Caution(caution.level, caution.code, text)


def _alike_as_one(holders: Mapping[Caution, list[Part]]) -> dict[Caution, list[Part]]:
    """Of one objection that several sets have with their own figures, the most strained set's stands for all."""
    alike: dict[object, list[tuple[Part, Caution]]] = defaultdict(list)
    for caution, some in holders.items():
        alike[caution if caution.level == NOTE else (caution.level, caution.code)] += [(each, caution) for each in some]
    found: dict[Caution, list[Part]] = {}
    for pairs in alike.values():
        sets, texts = (list(dict.fromkeys(each)) for each in zip(*pairs, strict=True))
        if len(texts) == 1 or len(sets) < len(pairs):  # a set with two of a kind keeps both
            found |= {each: holders[each] for each in texts}
        else:
            worst, caution = max(pairs, key=lambda pair: pair[0].largest_strain)
            text = message(
                "{text} Those figures are of {name}. It holds for {count} more, with their own.",
                text=caution.text,
                name=worst.name,
                count=len(sets) - 1,
            )
            found[Caution(caution.level, caution.code, text)] = sets
    return found


@public
def submit(
    sets: Mapping[str, MotionSource],
    profile: Profile | None = None,
    method: Method = _GOTO,
    foundation: float | None = None,
    progress: Progress | None = None,
    *,
    _run: Callable[[Scenario, Progress | None], Run] = run,
) -> Submission:
    """Make several sets of waves, and send all that do not stand at the surface through one ground.

    Args:
        sets: Any of a scenario's sources by name, such as DesignMotions, ScaledRecords or a RecipeEarthquake.
        profile: The ground. Without one, the waves stay on the bedrock outcrop.
        method: How they go through it.
        foundation: A depth in m at which the motion within the ground is wanted too.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The waves, with one verdict.
    """
    if not (isinstance(sets, Mapping) and sets and all(isinstance(each, MotionSource) for each in sets.values())):
        raise InputError("Give the sets as a dictionary of one or more sources, by their names.")
    if len(sets) > MAX_SETS:
        raise LimitError("A submission holds at most {most} sets.", most=MAX_SETS)
    parts, said, foundation = [], [], checked_foundation(foundation, profile)
    for k, (name, source) in enumerate(sets.items()):
        with located(name):
            if made := source._at_the_surface():
                parts.append(Part(name, None, made))
                said += [note("at-the-surface", "{text}: {name}.", text=_AT_THE_SURFACE, name=name)] if profile else []
            else:
                scenario = Scenario(source, profile, method, name, foundation=foundation)
                answer = quietly(_run, scenario, part(progress, k / len(sets), (k + 1) / len(sets)))
                parts.append(Part.of_a_run(name, answer))
    cautions = once(_gathered(parts), said)
    warn(cautions)
    results = {each.name: result for each in parts if (result := each.run or each.made)}
    return Submission(results, profile, method, foundation, cautions, _members=tuple(parts))
