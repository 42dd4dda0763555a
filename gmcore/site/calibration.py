"""`calibrate`: a profile fitted to pairs of surface and borehole records, and judged on records left out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from gmcore.cautions import code_of, in_doubt, is_example, not_valid, quietly, ranked, warn
from gmcore.errors import Array, DivergenceError, InputError, number, whole
from gmcore.language import join, message, term
from gmcore.progress import Progress, tracked
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result
from gmcore.signal.sensors import earthquakes
from gmcore.site.correction import Remainder, corrected, remainder
from gmcore.site.fitting import STRONG, Evidence, fit_profile
from gmcore.site.methods import Goto, Method
from gmcore.site.misfit import Pair, check_pair, log_spectrum, misfit
from gmcore.site.profile import Profile, merged, within
from gmcore.site.propagation import Response, cautioned, propagate
from gmcore.tables import table_of, with_columns
from gmcore.threads import one_thread

MAX_PAIRS = 400
_MAX_FITTED_LAYERS = 60
_GOTO = Goto()


@dataclass(frozen=True)
class Score:
    """One pair's misfit with the logged profile, and with one fitted without its earthquake.

    A misfit is infinite where the run diverged. `after` is None where nothing could be left out. `down` and
    `up` are those of `Calibration.down` and `.up`, likewise without its earthquake.
    """

    label: str
    strong: bool
    before: float
    after: float | None
    down: float | None = None
    up: float | None = None


@public
@dataclass(frozen=True, eq=False, repr=False)
class Calibration(Result):
    """A profile fitted to borehole records, and how well it predicts records that it has not seen.

    Attributes:
        profile: The profile fitted to all the pairs.
        cautions: What speaks against the fit, such as that it does not help.
        scores: For each pair: its `label`, whether it is `strong`, its misfit `before` with the logged profile, and its
            misfit `after` with one fitted without its earthquake.
        logged: The profile that the fit began from.
        depth: The depth of the borehole's sensor in m.
        method: The method that the runs used.
        floor: How far one component's ln Sa ratio of surface to borehole scatters between the weak earthquakes. No
            fixed filter can bring the misfit below that. None if there are too few.
        stations: The codes of the stations that its records name.
    """

    profile: Profile
    cautions: tuple[str, ...]
    scores: tuple[Score, ...]
    logged: Profile
    depth: float
    method: Method
    floor: float | None = None
    _remainders: tuple[Sequence[Remainder], Sequence[Remainder]] = ((), ())
    stations: tuple[str, ...] = field(default=(), kw_only=True)

    def _converted(self, record: Record, source: float, target: float, remainders: Sequence[Remainder]) -> Response:
        run = corrected(
            quietly(propagate, record, self.profile, within(source), within(target), self.method), remainders
        )
        if record.station and self.stations and record.station.code not in self.stations:
            text = message(
                "the record is from {code}, but the calibration is that of {stations}, and holds only between its own "
                "two sensors.",
                code=record.station.code,
                stations=self.stations[0],
            )
            return cautioned(run, [not_valid("other-station", text)])
        return run

    def down(self, record: Record) -> Response:
        """The motion at the borehole's sensor, from one at the surface.

        The fitted profile's notches are filled, and what the calibration's records still had over it is added. That
        holds only between the two sensors, and not for an outcrop.

        Args:
            record: A horizontal motion at the surface.

        Returns:
            The run, whose `motion` is so corrected. Its strains and its transfer function are the profile's own.
        """
        run = self._converted(record, 0, self.depth, self._remainders[0])
        warn(run.cautions)
        return run

    def up(self, record: Record) -> Response:
        """The motion at the surface, from one at the borehole's sensor, corrected as in `down`.

        Args:
            record: A horizontal motion at the sensor.

        Returns:
            The run, whose `motion` is the surface's.
        """
        run = self._converted(record, self.depth, 0, self._remainders[1])
        warn(run.cautions)
        return run

    def table(self) -> pd.DataFrame:
        """Compare the logged profile with the fitted one.

        Returns:
            The mean misfit before and after, in a row for weak records and one for strong ones; and those of `down`
            and `up`.
        """
        table = _summary(self.scores)
        kinds = [[each for each in self.scores if each.strong == (name == "Strong")] for name in table["Shaking"]]
        for way in ("down", "up"):
            means = [pd.Series([getattr(each, way) for each in kind], dtype=float).mean() for kind in kinds]
            table = with_columns(table, {message("Corrected {way}, left out", way=term(way)): means})
        return table

    def _headline(self) -> str:
        before, after = pd.DataFrame([(each.before, each.after) for each in self.scores], dtype=float).mean()
        return f"{len(self.scores)} pairs of records, misfit {before:.2f} as logged and {after:.2f} as fitted"


def _summary(scores: Sequence[Score]) -> pd.DataFrame:
    rows = []
    for strong, name in ((False, message("Weak (below {strong:g} gal)", strong=STRONG)), (True, message("Strong"))):
        if kind := [score for score in scores if score.strong == strong]:
            after = pd.Series([score.after for score in kind], dtype=float).mean()
            rows.append((name, len(kind), float(np.mean([score.before for score in kind])), after))
    return table_of(
        rows,
        columns=[
            message("Shaking"),
            message("Records"),
            message("Misfit, logged"),
            message("Misfit, fitted, left out"),
        ],
    )


@public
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
    depth = number("The sensor's depth", depth, 1, 20_000, hint=message("Give it in m."))
    pairs = list(pairs)
    if not all(isinstance(pair, Sequence) and len(pair) == 2 for pair in pairs):
        raise InputError("Give a list of pairs, such as [(surface, borehole)].")
    if not 0 < len(pairs) <= MAX_PAIRS:
        raise InputError(
            "Calibration needs 1 to {max_pairs} pairs of a surface and a borehole record, not {count}.",
            max_pairs=MAX_PAIRS,
            count=len(pairs),
        )
    if profile.index(depth) > _MAX_FITTED_LAYERS:
        raise InputError(
            "At most {max_fitted_layers} layers can be fitted. Merge those that are alike.",
            max_fitted_layers=_MAX_FITTED_LAYERS,
        )
    for pair in pairs:
        check_pair(*pair)
    evidence = [Evidence.of(pair, method) for pair in pairs]
    left_out = _folds([surface for surface, _ in pairs], whole("The number of folds", folds, 0, MAX_PAIRS))

    def run(ground: Profile, index: int, way: int) -> Response | None:
        """Down for the way 0, and up for 1. None if it diverges."""
        places = within(0), within(depth)
        try:
            return quietly(propagate, pairs[index][way], ground, places[way], places[1 - way], method)
        except DivergenceError:
            return None

    def score(response: Response | None, index: int, way: int = 0) -> float:
        return misfit(response, pairs[index][1 - way]) if response else np.inf

    judged: dict[int, list[float]] = {}
    for omitted in tracked([*left_out, []], progress):  # the last fit omits nothing, and is the one to keep
        seen = [index for index in range(len(pairs)) if index not in omitted]
        fitted = fit_profile(merged(profile), [evidence[index] for index in seen], depth, method)
        down, up = (
            [remainder(each, pairs[k][1 - way]) for k in seen if (each := run(fitted, k, way))] for way in (0, 1)
        )
        for index in omitted:
            runs = run(fitted, index, 0), run(fitted, index, 1)
            gained = [each and corrected(each, known) for each, known in zip(runs, (down, up), strict=True)]
            judged[index] = [score(runs[0], index), score(gained[0], index), score(gained[1], index, 1)]
    scores = tuple(
        Score(each.surface.label, each.strong, score(run(profile, k, 0), k), *judged.get(k, [None]))
        for k, each in enumerate(evidence)
    )
    still_hold = [each for each in profile.cautions if is_example(each) or code_of(each) == "assumed-materials"]
    stations = tuple(dict.fromkeys(each.station.code for pair in pairs for each in pair if each.station))
    cautions = ranked(_cautions(scores, profile, fitted), _of_many_stations(pairs), still_hold)
    fitted = Profile(fitted.layers, cautions, profile.reaches_bedrock, profile.file, profile.boring)
    return Calibration(fitted, cautions, scores, profile, depth, method, _floor(pairs), (down, up), stations=stations)


def _of_many_stations(pairs: Sequence[Pair]) -> list[str]:
    codes = sorted({surface.station.code for surface, _ in pairs if surface.station})
    if len(codes) < 2:
        return []
    return [
        in_doubt(
            "several-stations",
            "The records name {count} stations, such as {low} and {high}. A fit is for one.",
            count=len(codes),
            low=codes[0],
            high=codes[1],
        )
    ]


def _floor(pairs: Sequence[Pair]) -> float | None:
    ratios: dict[str | None, list[Array]] = {}
    for surface, borehole in pairs:
        if surface.peak < STRONG:
            ratios.setdefault(surface.component, []).append(log_spectrum(surface) - log_spectrum(borehole))
    variances = [np.var(each, axis=0, ddof=1) for each in ratios.values() if len(each) >= 3]
    return float(np.sqrt(np.mean(variances))) if variances else None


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
        cautions.append(
            in_doubt(
                "unjudged-fit",
                "The fit was not judged on records that it has not seen: that takes two earthquakes or more.",
            )
        )
    for name, _, before, after in _summary(scores).itertuples(index=False):
        if after >= 0.97 * before:
            text = message(
                "The fit does not help for these records: {name}. Left out, their misfit goes from {before:.2f} to "
                "{after:.2f}.",
                name=name.lower(),
                before=before,
                after=after,
            )
            cautions.append(in_doubt("useless-fit", text))
    if not any(score.strong for score in scores):
        cautions.append(
            in_doubt(
                "weak-records",
                "No record reaches {strong:g} gal, so the soils' nonlinearity is all but unchanged and untested.",
                strong=STRONG,
            )
        )
    if at_bound := _layers_at_bound(logged, fitted):
        named = join(", ", map(str, at_bound))
        cautions.append(
            in_doubt(
                "vs-at-bound",
                "Vs ran to its bound, half or twice the log's, in layer {named}. Check the log there.",
                named=named,
            )
        )
    return tuple(cautions)
