"""`calibrate`: a profile fitted to pairs of surface and borehole records, and judged on records left out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from gmcore.cautions import in_doubt, is_example, ranked
from gmcore.errors import DivergenceError, InputError, number, whole
from gmcore.progress import Progress, tracked
from gmcore.record import Record
from gmcore.signal.sensors import earthquakes
from gmcore.site.fitting import STRONG, Evidence, fit_profile
from gmcore.site.methods import Goto, Method
from gmcore.site.misfit import Pair, check_pair, misfit
from gmcore.site.profile import Profile, within
from gmcore.site.propagation import solve
from gmcore.threads import one_thread

MAX_PAIRS = 400
_MAX_FITTED_LAYERS = 60
_GOTO = Goto()


@dataclass(frozen=True)
class Score:
    """One pair's misfit with the logged profile, and with one fitted without its earthquake.

    A misfit is infinite where the run diverged. `after` is None where nothing could be left out.
    """

    label: str
    strong: bool
    before: float
    after: float | None


@dataclass(frozen=True, eq=False)
class Calibration:
    """A profile fitted to borehole records, and how well it predicts records that it has not seen.

    Attributes:
        profile: The profile fitted to all the pairs.
        cautions: What speaks against the fit, such as that it does not help.
        scores: For each pair: its `label`, whether it is `strong`, its misfit `before` with the logged profile, and its
            misfit `after` with one fitted without its earthquake.
        logged: The profile that the fit began from.
        depth: The depth of the borehole's sensor in m.
        method: The method that the runs used.
    """

    profile: Profile
    cautions: tuple[str, ...]
    scores: tuple[Score, ...] = field(repr=False)
    logged: Profile = field(repr=False)
    depth: float
    method: Method

    def table(self) -> pd.DataFrame:
        """Compare the logged profile with the fitted one.

        Returns:
            The mean misfit before and after, in a row for weak records and one for strong ones.
        """
        return _summary(self.scores)


def _summary(scores: Sequence[Score]) -> pd.DataFrame:
    rows = []
    for strong, name in ((False, f"Weak (below {STRONG:g} gal)"), (True, "Strong")):
        if kind := [score for score in scores if score.strong == strong]:
            after = pd.Series([score.after for score in kind], dtype=float).mean()
            rows.append((name, len(kind), float(np.mean([score.before for score in kind])), after))
    return pd.DataFrame(rows, columns=["Shaking", "Records", "Misfit, logged", "Misfit, fitted, left out"])


@one_thread()
def calibrate(
    profile: Profile,
    pairs: Iterable[Pair],
    depth: float,
    method: Method = _GOTO,
    *,
    folds: int = 3,
    progress: Progress | None = None,
) -> Calibration:
    """Fit a profile's Vs and damping to pairs of surface and borehole records.

    Interfaces and densities stay, and each Vs within a factor of 2 of the log; thick layers are halved if that fits
    clearly better. Records of 100 gal or more also adjust the soils' nonlinearity.

    Args:
        profile: The logged profile.
        pairs: 1 to 400 pairs (surface, borehole), each of one earthquake and one horizontal component.
        depth: The depth of the borehole's sensor in m.
        method: How the soil's stiffness and damping follow its strain.
        folds: To judge the fit, it is repeated this many times, each without some of the earthquakes; 0 skips that.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The fitted profile, with its misfits on records left out and its cautions.
    """
    depth = number("The sensor's depth", depth, 1, 20_000, hint="Give it in m.")
    pairs = list(pairs)
    if not 0 < len(pairs) <= MAX_PAIRS:
        raise InputError(
            f"Calibration needs 1 to {MAX_PAIRS} pairs of a surface and a borehole record, not {len(pairs)}."
        )
    if profile.index(depth) > _MAX_FITTED_LAYERS:
        raise InputError(f"At most {_MAX_FITTED_LAYERS} layers can be fitted. Merge those that are alike.")
    for pair in pairs:
        check_pair(*pair)
    evidence = [Evidence.of(pair, method) for pair in pairs]
    left_out = _folds([surface for surface, _ in pairs], whole("The number of folds", folds, 0, MAX_PAIRS))

    def score(ground: Profile, index: int) -> float:
        surface, borehole = pairs[index]
        try:
            return misfit(solve(surface, ground, within(0), within(depth), method), borehole)
        except DivergenceError:
            return np.inf

    after: dict[int, float] = {}
    for omitted in tracked([*left_out, []], progress):  # the last fit omits nothing, and is the one to keep
        fitted = fit_profile(profile, [each for k, each in enumerate(evidence) if k not in omitted], depth, method)
        after |= {index: score(fitted, index) for index in omitted}
    scores = tuple(
        Score(each.surface.label, each.strong, score(profile, k), after.get(k)) for k, each in enumerate(evidence)
    )
    cautions = ranked(_cautions(scores, profile, fitted), filter(is_example, profile.cautions))
    fitted = Profile(fitted.layers, cautions, profile.reaches_bedrock)
    return Calibration(fitted, cautions, scores, profile, depth, method)


def _folds(surfaces: Sequence[Record], most: int) -> list[list[int]]:
    """The records that each fold leaves out, by their indices. It takes two folds to leave anything out."""
    # Dealt out in order of strength, so that each fold leaves out weak and strong earthquakes alike.
    quakes = sorted(earthquakes(surfaces), key=lambda members: -surfaces[members[0]].peak)
    count = min(most, len(quakes))
    if count < 2:
        return []
    folds: list[list[int]] = [[] for _ in range(count)]
    for rank, members in enumerate(quakes):
        folds[rank % count] += members
    return folds


def _layers_at_bound(logged: Profile, fitted: Profile) -> list[int]:
    """The logged layers, counted from 1, in which a fitted Vs is all but half or twice the log's."""
    at_bound = set()
    for top, layer in zip(fitted.tops, fitted.layers, strict=True):
        owner = logged.index(top)
        if not 0.51 < layer.vs / logged.layers[owner].vs < 1.96:
            at_bound.add(owner + 1)
    return sorted(at_bound)


def _cautions(scores: Sequence[Score], logged: Profile, fitted: Profile) -> tuple[str, ...]:
    cautions = []
    if scores[0].after is None:
        cautions.append("The fit was not judged on records that it has not seen: that takes two earthquakes or more.")
    for name, _, before, after in _summary(scores).itertuples(index=False):
        if after >= 0.97 * before:
            cautions.append(
                f"The fit does not help for {name.split()[0].lower()} records: left out, their misfit goes from "
                f"{before:.2f} to {after:.2f}."
            )
    if not any(score.strong for score in scores):
        cautions.append(
            f"No record reaches {STRONG:g} gal, so the soils' nonlinearity is all but unchanged and untested."
        )
    if at_bound := _layers_at_bound(logged, fitted):
        named = ", ".join(map(str, at_bound))
        cautions.append(f"Vs ran to its bound, half or twice the log's, in layer {named}. Check the log there.")
    return tuple(map(in_doubt, cautions))
