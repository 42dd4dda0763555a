"""One run by every method, side by side, and which of them to believe."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from gmcore.cautions import ranked, text_of, verdict
from gmcore.errors import DivergenceError, InputError
from gmcore.ground.liquefaction.assessment import Liquefaction
from gmcore.ground.liquefaction.in_response import response_cautions, under_pga
from gmcore.language import join, message, sentences, wording
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.signal.filters import LOW_CUT, LOW_CUT_COLUMN
from gmcore.signal.scalars import measures
from gmcore.site.lists import METHODS
from gmcore.site.methods import Method
from gmcore.site.profile import Location, Profile
from gmcore.site.propagation import Response, cautioned, input_cautions, liquefying, responses_of
from gmcore.site.solution import VALID_STRAIN
from gmcore.tables import table_of

_SMALL_STRAIN = 0.002


@public
@dataclass(frozen=True, eq=False, repr=False)
class Opinions(Result):
    """What several methods make of one motion and one ground.

    Attributes:
        responses: Each method's answer, by its name.
        diverged: The names of those that ran away.
        advice: Which to believe, or that none holds. It does not depend on the order of the methods.
        cautions: What is known against all the answers: of the record, of the ground, and that it liquefies.
    """

    responses: dict[str, Response]
    diverged: tuple[str, ...]
    advice: str
    cautions: tuple[str, ...] = ()

    def table(self) -> pd.DataFrame:
        """Tabulate the methods.

        Returns:
            A row for each, with its peaks, its largest strain and its verdict.
        """
        rows: list[dict[str, object]] = []
        for name, run in self.responses.items():
            peaks = {"PGA (gal)": run.motion.peak, "PGV (cm/s)": measures(run.motion).pgv}
            outcome = {
                message("Result"): message("converged") if run.converged else message("not converged"),
                message("Verdict"): verdict(run.cautions).level,
            }
            if not run.method.traits.iterates:
                outcome[message("Result")] = message("stepped through time")
            rows.append(
                {message("Method"): name, **peaks, message("Largest strain (%)"): 100 * run.max_strain, **outcome}
            )
            rows[-1][LOW_CUT_COLUMN] = LOW_CUT
        rows += [
            {message("Method"): name, message("Result"): "diverged", message("Verdict"): message("not valid")}
            for name in self.diverged
        ]
        return table_of(rows)

    def _headline(self) -> str:
        peaks = ", ".join(f"{name} {span(run.motion.peak, 'gal')}" for name, run in self.responses.items())
        return f"{peaks}. {self.advice}"


@public
def compare_methods(
    record: Record,
    profile: Profile,
    source: Location,
    target: Location,
    methods: Sequence[Method] | None = None,
    *,
    liquefaction: Liquefaction | None = None,
) -> Opinions:
    """Send one motion through the ground by several methods.

    Args:
        record: The horizontal motion at `source`.
        profile: The ground.
        source: Where the record is from, as in `propagate`.
        target: Where the motion is wanted.
        methods: By default all. The columns that step through time are left out of a run that they cannot make.
        liquefaction: That of the ground, such as a scenario found. By default the profile's boring is assessed once,
            under the largest PGA of the record and of the methods that let the soil soften.

    Returns:
        Their answers, and advice on which to believe.
    """
    depth = target.depth_in(profile)
    is_upward = depth < source.depth_in(profile) - 0.001 and (target.within or depth == 0)
    responses, diverged, left_out = {}, [], ""
    for method in methods or [kind() for kind in METHODS.values()]:
        try:
            if (is_upward or method.traits.iterates) and method._can_run_on(profile):
                (responses[method.name],) = responses_of([record], profile, source, target, method)
        except DivergenceError:
            diverged.append(method.name)
        except InputError as refusal:
            if method.traits.iterates:
                raise
            left_out = wording(refusal)
    softening = [run for run in responses.values() if run.method.traits.softens]
    if liquefaction is None and profile.boring:
        liquefaction = under_pga(profile.boring, max([record.peak, *(run.motion.peak for run in softening)]))
    effective = [run for run in softening if run.method._has_pore_pressure]
    advice = _advice([run for run in softening if run not in effective], response_cautions(liquefaction), effective)
    return Opinions(
        {name: cautioned(run, liquefying(run.method, liquefaction)) for name, run in responses.items()},
        tuple(diverged),
        sentences(advice, left_out),
        ranked([] if effective else response_cautions(liquefaction), input_cautions(record, profile, source)),
    )


def _advice(runs: Sequence[Response], on_liquefaction: Sequence[str], effective: Sequence[Response]) -> str:
    """From the `runs` in total stress, and any in `effective` stress."""
    judged = verdict(on_liquefaction)
    holds = not judged.not_valid and any(run.max_strain <= VALID_STRAIN and run.converged for run in runs)
    if not holds and any(not verdict(run._solution.cautions).not_valid for run in effective):
        return message(
            "Total stress does not hold here. Design for effective stress: the larger of its motions with and "
            "without pore pressure."
        )
    if not runs:
        return message("No method that lets the soil soften has an answer.")
    if judged.not_valid:
        return message("Believe none of them: {not_valid}", not_valid=text_of(judged.not_valid[0]))
    return join(" ", [_by_strain(runs), *map(text_of, judged.in_doubt)])


def _by_strain(runs: Sequence[Response]) -> str:
    strains = [run.max_strain for run in runs]
    holding = sorted(run.method.name for run in runs if run.max_strain <= VALID_STRAIN and run.converged)
    strain = message("{max:.2g}% strain", max=100 * max(strains))
    if not holding:
        return message(
            "At up to {strain} no method here holds: each passes 1%, or does not converge. Check the weakest layer's "
            "strength; an effective-stress analysis is needed.",
            strain=strain,
        )
    if len(holding) < len(runs):
        return message(
            "The methods reach up to {strain}, and only these converge within the 1% to which any of them holds: "
            "{holding}. The ground is near its strength, so check the weakest layer's, and design for the largest of "
            "those.",
            strain=strain,
            holding=join(", ", holding),
        )
    if max(strains) <= _SMALL_STRAIN:
        return message(
            "At {strain} the methods that soften should agree. Keep to the equivalent-linear one.", strain=strain
        )
    return message(
        "At {strain} the methods part, and none is known to be the more accurate. Take their difference as the "
        "method's uncertainty, and design for the larger.",
        strain=strain,
    )
