"""One run by every method, side by side, and which of them to believe."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from gmcore.cautions import ranked, text_of, verdict
from gmcore.errors import DivergenceError, InputError
from gmcore.ground.assessment import Liquefaction, response_cautions, under_pga
from gmcore.record import Record
from gmcore.signal.filters import LOW_CUT, LOW_CUT_COLUMN
from gmcore.signal.scalars import measures
from gmcore.site.methods import METHODS, Elastic, Method, Nonlinear
from gmcore.site.profile import Location, Profile
from gmcore.site.propagation import VALID_STRAIN, Response, cautioned, input_cautions, solve

_SMALL_STRAIN = 0.002


@dataclass(frozen=True, eq=False)
class Opinions:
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
                "Result": "converged" if run.converged else "not converged",
                "Verdict": verdict(run.cautions).level,
            }
            if isinstance(run.method, Nonlinear):
                outcome["Result"] = "stepped through time"
            rows.append({"Method": name, **peaks, "Largest strain (%)": 100 * run.max_strain, **outcome})
            rows[-1][LOW_CUT_COLUMN] = LOW_CUT
        rows += [{"Method": name, "Result": "diverged", "Verdict": "not valid"} for name in self.diverged]
        return pd.DataFrame(rows)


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
        methods: By default all. The nonlinear column is left out of a run that it cannot make.
        liquefaction: That of the ground, such as a scenario found. By default the profile's boring is assessed once,
            under the largest PGA of the record and of the methods that let the soil soften.

    Returns:
        Their answers, and advice on which to believe.
    """
    depth = target.depth_in(profile)
    is_upward = depth < source.depth_in(profile) - 0.001 and (target.within or depth == 0)
    responses, diverged, left_out, layers = {}, [], "", replace(profile, boring=None)
    for method in methods or [kind() for kind in METHODS.values()]:
        try:
            if is_upward or not isinstance(method, Nonlinear):
                responses[method.name] = solve(record, layers, source, target, method)
        except DivergenceError:
            diverged.append(method.name)
        except InputError as refusal:
            if not isinstance(method, Nonlinear):
                raise
            left_out = f" {refusal}"
    softening = [run for run in responses.values() if not isinstance(run.method, Elastic)]
    if liquefaction is None and profile.boring:
        liquefaction = under_pga(profile.boring, max([record.peak, *(run.motion.peak for run in softening)]))
    liquefying = response_cautions(liquefaction)
    return Opinions(
        {name: cautioned(replace(run, profile=profile), liquefying) for name, run in responses.items()},
        tuple(diverged),
        _advice(softening, liquefying) + left_out,
        ranked(liquefying, input_cautions(record, profile, source)),
    )


def _advice(runs: Sequence[Response], liquefying: Sequence[str]) -> str:
    if not runs:
        return "No method that lets the soil soften has an answer."
    judged = verdict(liquefying)
    if judged.not_valid:
        return f"Believe none of them: {text_of(judged.not_valid[0])}"
    return " ".join([_by_strain(runs), *map(text_of, judged.in_doubt)])


def _by_strain(runs: Sequence[Response]) -> str:
    strains = [run.max_strain for run in runs]
    holding = sorted(run.method.name for run in runs if run.max_strain <= VALID_STRAIN and run.converged)
    strain = f"{100 * max(strains):.2g}% strain"
    if not holding:
        return (
            f"At up to {strain} no method here holds: each passes 1%, or does not converge. Check the weakest layer's "
            "strength; an effective-stress analysis is needed."
        )
    if len(holding) < len(runs):
        return (
            f"The methods reach up to {strain}, and only these converge within the 1% to which any of them holds: "
            f"{', '.join(holding)}. The ground is near its strength, so check the weakest layer's, and design for the "
            "largest of those."
        )
    if max(strains) <= _SMALL_STRAIN:
        return f"At {strain} the methods that soften should agree. Keep to the equivalent-linear one."
    return (
        f"At {strain} the methods part, and none is known to be the more accurate. Take their difference as the "
        "method's uncertainty, and design for the larger."
    )
