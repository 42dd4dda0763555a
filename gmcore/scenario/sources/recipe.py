"""A scenario's earthquake after the recipe: a fault with asperities."""

from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from gmcore import recipe
from gmcore.cautions import in_doubt, note, quietly, ranked
from gmcore.errors import InputError, number, whole
from gmcore.geo import Point
from gmcore.language import join, message
from gmcore.progress import Progress
from gmcore.public import public
from gmcore.recipe.deep import SPEEDS, USUAL_DEPTH, USUAL_VS, for_the_law
from gmcore.recipe.motions import MAX_PAIRS, case_table
from gmcore.scenario.quake_at_site import QuakeAtSite
from gmcore.scenario.sources.base import Bedrock, MotionSource, position
from gmcore.site import Profile

_REFERENCES = (
    message("The recipe of the Headquarters for Earthquake Research Promotion, through public programs and reports"),
    "Irikura et al. (1997)",
    "Satoh et al. (1994)",
    "Morikawa and Fujiwara (2013)",
)
_METHOD = message(
    "The motions are after the recipe: stochastic Green's functions are summed over the asperities and the background, "
    "coherently at long periods and as noise at short ones. They rise through the deep ground to the engineering "
    "bedrock's outcrop. North and east stay a pair. Their drift is removed."
)
_PAIRS_A_CASE = 3  # for the report's row on the other cases


@public
@dataclass(frozen=True)
class RecipeEarthquake(MotionSource):
    """One case of a characterised source, by `gm.recipe.simulate`. Its report lists the other cases' peaks.

    Attributes:
        source: From `gm.recipe.characterize` or `gm.recipe.cases`.
        site: Where the motions are wanted.
        deep: The deep ground. By default it is `gm.recipe.deep_profile`, from the Vs of the profile's half-space.
        count: The number of pairs, from 1 to 250.
        seed: The same seed gives the same motions.
        z1400: The depth in m to Vs = 1,400 m/s of that default.
        lift: As in `gm.recipe.simulate`.
    """

    source: recipe.Source
    site: Point
    deep: Profile | None = None
    count: int = 10
    seed: int = 0
    _: KW_ONLY
    z1400: float = USUAL_DEPTH
    lift: bool = True

    def __post_init__(self) -> None:
        whole("The number of pairs", self.count, 1, MAX_PAIRS)
        number("The depth to Vs = 1,400 m/s", self.z1400, 5, 5000)
        if self.deep and self.z1400 != USUAL_DEPTH:
            raise InputError("A deep profile has its own depth to Vs = 1,400 m/s. Give it or z1400, not both.")

    @property
    def mw(self) -> float:
        """Its Mw."""
        return self.source.quake.magnitude

    def under(self, vs: float | None, progress: Progress | None = None) -> Bedrock:
        return self.bedrock(vs)

    def bedrock(self, vs: float | None = None) -> Bedrock:
        """Simulate the motions, and check their source against the law.

        Args:
            vs: That of the soil's half-space in m/s, if there is soil.

        Returns:
            The `motions` on the outcrop in gal, north and east of each pair in turn, with their `description` and
            `cautions`.
        """
        deep = self.deep or recipe.deep_profile(float(np.clip(vs or USUAL_VS, *SPEEDS)), self.z1400)
        source, top, (vs30, z1400) = self.source, deep.layers[0].vs, for_the_law(deep)
        made = self._simulated(source, deep, self.count)
        checked = quietly(recipe.check, source, min(made.distance, 1000), deep, lift=self.lift)
        cautions = ranked(made.cautions, checked.cautions)
        if vs and abs(top / vs - 1) > 0.2:
            text = message(
                "The deep ground's top has Vs {top:.0f} m/s, but the soil's half-space {vs:.0f} m/s. They should be "
                "the same engineering bedrock.",
                top=top,
                vs=vs,
            )
            cautions = ranked([in_doubt("deep-ground-step", text)], cautions)
        description = message(
            "{name} after the recipe, {distance:.3g} km from the fault: {count} {count:pair|pairs} of motions, seed "
            "{seed}",
            name=source.quake.name,
            distance=made.distance,
            count=self.count,
            seed=self.seed,
        )
        ground = message(
            "Vs {top:.0f} m/s in its top layer, and {bottom:,.0f} m/s from {depth:,.0f} m down",
            top=top,
            bottom=deep.layers[-1].vs,
            depth=deep.depth,
        )
        every = {case: self._simulated(case, deep, min(self.count, _PAIRS_A_CASE)) for case in recipe.cases(source)}
        cautions = ranked(cautions, _beside_the_cases(made, every))
        return Bedrock(
            [record for pair in made.pairs for record in pair.components],
            description,
            None,
            cautions,
            _REFERENCES,
            simulated=True,
            at_site=replace(QuakeAtSite.near(source.quake, source.faults, self.site), z1400=z1400),
            vs30=vs30,
            groups=[pair.components for pair in made.pairs],
            site=self.site,
            facts=position(self.site) | {message("Deep ground"): ground} | self._facts(every),
            faults=source.faults,
            methods=(_METHOD,),
        )

    def _simulated(self, source: recipe.Source, deep: Profile, count: int) -> recipe.Motions:
        return quietly(recipe.simulate, source, self.site, deep, count, self.seed, lift=self.lift).at_rest()

    def _facts(self, every: dict[recipe.Source, recipe.Motions]) -> dict[str, str]:
        parts: dict[str, list[str]] = {}
        for part, name, value in self.source._rows():
            parts.setdefault(part, []).append(message("{name} {value:.4g}", name=name, value=value))
        peaks = case_table(list(every.values()))
        rows = [
            message(
                "{number}{this}: {pga:.0f} gal, {pgv:.3g} cm/s",
                number=row[0],
                this=message(", this one") if case == self.source else "",
                pga=row[-2],
                pgv=row[-1],
            )
            for case, row in zip(every, peaks.itertuples(index=False), strict=True)
        ]
        facts = {part: join("; ", values) for part, values in parts.items()}
        return facts | {message("The cases, as vectors on the bedrock"): join("; ", rows)}


def _beside_the_cases(made: recipe.Motions, every: dict[recipe.Source, recipe.Motions]) -> list[str]:
    """Of a rupture that starts where none of the usual cases does. It is a doubt if all of those shake harder."""
    if made.source in every:
        return []
    own, *usual = (float(np.median(each._peaks[1])) for each in (made, *every.values()))
    text = message(
        "This rupture starts where none of the recipe's cases does. Its PGV is {own:.3g} cm/s, and theirs {least:.3g} "
        "to {most:.3g}.",
        own=own,
        least=min(usual),
        most=max(usual),
    )
    return [(in_doubt if min(usual) > 1.15 * own else note)("not-a-usual-case", text)]
