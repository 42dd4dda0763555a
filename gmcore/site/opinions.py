"""One run by every method, side by side, and which of them to believe."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from gmcore.cautions import text_of, verdict
from gmcore.errors import DivergenceError, InputError
from gmcore.ground.assessment import response_cautions
from gmcore.record import Record
from gmcore.signal.scalars import measures
from gmcore.site.methods import METHODS, Elastic, Method, Nonlinear
from gmcore.site.profile import Location, Profile
from gmcore.site.propagation import VALID_STRAIN, Response, solve

_SMALL_STRAIN = 0.002


@dataclass(frozen=True, eq=False)
class Opinions:
    """What several methods make of one motion and one ground.

    Attributes:
        responses: Each method's answer, by its name.
        diverged: The names of those that ran away.
        advice: Which to believe, or that none holds.
    """

    responses: dict[str, Response]
    diverged: tuple[str, ...]
    advice: str

    def table(self) -> pd.DataFrame:
        """Tabulate the methods.

        Returns:
            A row for each, with its peaks, its largest strain and its verdict.
        """
        rows: list[dict[str, object]] = []
        for name, run in self.responses.items():
            peaks = {"PGA (gal)": run.motion.peak, "PGV (cm/s)": measures(run.motion).pgv}
            outcome = {
                "Result": "converged" if run.converged else "not converged",
                "Verdict": verdict(run.cautions).level,
            }
            if isinstance(run.method, Nonlinear):
                outcome["Result"] = "stepped through time"
            rows.append({"Method": name, **peaks, "Largest strain (%)": 100 * run.max_strain, **outcome})
        rows += [{"Method": name, "Result": "diverged", "Verdict": "not valid"} for name in self.diverged]
        return pd.DataFrame(rows)


def compare_methods(
    record: Record, profile: Profile, source: Location, target: Location, methods: Sequence[Method] | None = None
) -> Opinions:
    """Send one motion through the ground by several methods.

    Args:
        record: The horizontal motion at `source`.
        profile: The ground.
        source: Where the record is from, as in `propagate`.
        target: Where the motion is wanted.
        methods: By default all. The nonlinear column is left out of a run that it cannot make.

    Returns:
        Their answers, and advice on which to believe.
    """
    depth = target.depth_in(profile)
    is_upward = depth < source.depth_in(profile) - 0.001 and (target.within or depth == 0)
    responses, diverged, left_out = {}, [], ""
    for method in methods or [kind() for kind in METHODS.values()]:
        try:
            if is_upward or not isinstance(method, Nonlinear):
                responses[method.name] = solve(record, profile, source, target, method)
        except DivergenceError:
            diverged.append(method.name)
        except InputError as refusal:
            if not isinstance(method, Nonlinear):
                raise
            left_out = f" {refusal}"
    softening = [run for run in responses.values() if not isinstance(run.method, Elastic)]
    return Opinions(responses, tuple(diverged), _advice(record, profile, softening) + left_out)


def _advice(record: Record, profile: Profile, runs: Sequence[Response]) -> str:
    if not runs:
        return "No method that lets the soil soften has an answer."
    judged = verdict(response_cautions(profile.boring, max(record.peak, runs[0].motion.peak)))
    if judged.not_valid:
        return f"Believe none of them: {text_of(judged.not_valid[0])}"
    return " ".join([_by_strain(runs), *map(text_of, judged.in_doubt)])


def _by_strain(runs: Sequence[Response]) -> str:
    first, column = runs[0], next((run for run in runs if isinstance(run.method, Nonlinear)), None)
    strain = f"{100 * first.max_strain:.2g}% strain"
    if first.max_strain <= _SMALL_STRAIN:
        return f"At {strain} the methods that soften should agree. Keep to the equivalent-linear one."
    if first.max_strain <= VALID_STRAIN:
        return (
            f"At {strain} the methods part, and none is known to be the more accurate. Take their difference as the "
            "method's uncertainty, and design for the larger."
        )
    if column and not verdict(column.cautions).not_valid:
        return (
            f"At {strain} the equivalent-linear methods do not hold. Take the nonlinear column, once you have checked "
            "the strength that the weakest layer's curve implies, since that sets the motion."
        )
    return (
        f"At {strain} no method here holds. Check the weakest layer's strength; an effective-stress analysis is needed."
    )
