"""The sum over every rupture around a site: Σh, of which the probability of exceeding a level is 1 − exp(−Σh)."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from gmcore.errors import Array, LimitError
from gmcore.geo import Point
from gmcore.hazard.occurrence import Chance
from gmcore.hazard.shaking import Kernel, Thresholds
from gmcore.hazard.shapes import Seen
from gmcore.hazard.sources import Patterns, Setting, Source, Sources

MAX_RUPTURES = 2_000_000
_CHUNK = 4096  # ruptures, whose arrays stay in the processor's cache
_SIGMA_STEP, _MEAN_STEP = 0.005, 0.01
_FEW = 2000  # ruptures, which are summed sooner than they are binned
_AT_ONCE = 1 << 20  # ruptures × levels


@dataclass(frozen=True, eq=False)
class Nearby:
    """The `ruptures` in reach of a site, source after source.

    Each has its `owner` among the `sources`, and its `number` among that one's. `patterns` are by owner.
    """

    sources: list[Source]
    ruptures: Seen
    owner: Array
    number: Array
    patterns: dict[int, Patterns]

    @cached_property
    def starts(self) -> Array:
        """Where each source's ruptures begin, and where the last one's end."""
        return np.searchsorted(self.owner, np.arange(len(self.sources) + 1))

    @cached_property
    def offshore(self) -> Array:
        return np.array([source.setting.offshore for source in self.sources], dtype=np.int8)[self.owner]

    def chunks(self) -> list[tuple[Setting, slice]]:
        """Runs of ruptures that have one setting."""
        found = []
        for setting, run in groupby(range(len(self.sources)), lambda k: self.sources[k].setting):
            owners = list(run)
            begin, end = self.starts[owners[0]], self.starts[owners[-1] + 1]
            found += [(setting, slice(k, min(k + _CHUNK, end))) for k in range(begin, end, _CHUNK)]
        return found


def nearby(model: Sources, site: Point, reach: float) -> Nearby | None:
    """None if there is nothing. The last site's are kept, for other grounds and laws there."""
    if (found := model._last.get((site, reach))) is None:
        found = _gathered(model, site, reach)
        model._last.clear()
        model._last[site, reach] = found
    return found


def _gathered(model: Sources, site: Point, reach: float) -> Nearby | None:
    sources: list[Source] = []
    parts, numbers, patterns, count = [], [], {}, 0
    for source in sorted(model._around(site, reach), key=lambda source: str(source.setting)):
        seen = source.seen_from(site, reach)
        kept = np.flatnonzero((seen.distance <= reach) & (seen.weight > 0))
        if not kept.size:
            continue
        if (count := count + kept.size) > MAX_RUPTURES:
            raise LimitError(
                "More than the limit of {most:,} ruptures lie within {reach:g} km. Shorten the reach.",
                most=MAX_RUPTURES,
                reach=reach,
            )
        if source.patterns:
            patterns[len(sources)] = Patterns(source.patterns.weights, source.patterns.counts[:, kept])
        sources.append(source)
        parts.append(seen.only(kept))
        numbers.append(kept)
    if not sources:
        return None
    owner = np.repeat(np.arange(len(sources)), [each.size for each in numbers])
    return Nearby(sources, Seen.joined(parts), owner, np.concatenate(numbers), patterns)


def expected(around: Nearby, kernel: Kernel, columns: int) -> tuple[Array, Array]:
    """The kernel's means and standard deviations, with a row for each of its columns."""
    means, sigmas = np.empty((2, columns, around.owner.size))
    for setting, part in around.chunks():
        means.T[part], sigmas.T[part] = kernel(around.ruptures.only(part), setting)
    return means, sigmas


def _exceeding(epsilon: Array, truncation: float) -> Array:
    """Only the upper tail is cut off. At 0 the median stands alone."""
    from scipy.special import ndtr

    if truncation == 0:
        return np.asarray(epsilon < 0, dtype=float)
    return np.asarray(np.maximum(ndtr(-epsilon) - ndtr(-truncation), 0) / ndtr(truncation))


@dataclass(frozen=True, eq=False)
class Sum:
    """For one measure, whose `mean` and `sigma` are given for each rupture. The `chances` are by source."""

    around: Nearby
    chances: list[Chance]
    mean: Array
    sigma: Array
    thresholds: Thresholds
    truncation: float

    def epsilon(self, level: float) -> Array:
        """How many standard deviations the level lies above each rupture's median."""
        return np.asarray((self.thresholds(np.array([level]))[self.around.offshore, 0] - self.mean) / self.sigma)

    def shares(self, level: float) -> tuple[Array, Array]:
        """Each source's h, and each rupture's part of that."""
        around, everything = self.around, np.arange(len(self.chances))
        q = _exceeding(self.epsilon(level), self.truncation)
        h, parts = self._by_source(everything, slice(None), q[:, None])[:, 0], around.ruptures.weight * q
        totals = np.add.reduceat(parts, around.starts[:-1])
        return h, parts / np.where(totals > 0, totals, 1)[around.owner] * h[around.owner]

    def total(self, levels: Array) -> Array:
        """Σh at each level. The many ruptures of Poisson sources are binned, and the rest taken one by one."""
        owners, rest = self._one_by_one
        offshore, mean, sigma, counts = self._bins
        step = max(_AT_ONCE // (rest.size + counts.size), 1)
        found = []
        for first in range(0, levels.size, step):
            limits = self.thresholds(levels[first : first + step])
            epsilon = (limits[self.around.offshore[rest]] - self.mean[rest, None]) / self.sigma[rest, None]
            single = self._by_source(owners, rest, _exceeding(epsilon, self.truncation)).sum(axis=0)
            found.append(single + counts @ _exceeding((limits[offshore] - mean) / sigma, self.truncation))
        return np.concatenate(found)

    def _by_source(self, owners: Array, ruptures: Array | slice, q: Array) -> Array:
        """h of some sources at each level, from the q of their ruptures."""
        if not owners.size:
            return np.zeros((0, q.shape[1]))
        starts = np.searchsorted(self.around.owner[ruptures], [*owners, len(self.chances)])
        if_it_breaks = np.add.reduceat(self.around.ruptures.weight[ruptures, None] * q, starts[:-1])
        for owner, (weights, counts) in self.around.patterns.items():
            k = np.searchsorted(owners, owner)
            spared = np.log1p(-np.minimum(q[starts[k] : starts[k + 1]], 1 - 1e-16))
            if_it_breaks[k] = weights @ -np.expm1(counts @ spared)
        count, probability = self._chances[owners].T[..., None]
        return np.asarray(count * if_it_breaks - np.log1p(-probability * np.minimum(if_it_breaks, 1)))

    @cached_property
    def _chances(self) -> Array:
        return np.array(self.chances)

    @cached_property
    def _is_binned(self) -> Array:
        """By source."""
        is_poisson = self._chances[:, 1] == 0
        is_poisson[list(self.around.patterns)] = False
        return np.asarray(is_poisson & (self.truncation > 0) & (self.mean.size > _FEW))

    @cached_property
    def _one_by_one(self) -> tuple[Array, Array]:
        """The sources that are not binned, and their ruptures."""
        return np.flatnonzero(~self._is_binned), np.flatnonzero(~self._is_binned[self.around.owner])

    @cached_property
    def _bins(self) -> tuple[Array, Array, Array, Array]:
        """For each bin: whether it is offshore, its mean and σ as columns, and the earthquakes that it expects.

        A rupture is shared between the two means on either side of its own. A row of bins has its ruptures' mean σ.
        """
        counts = self.around.ruptures.weight * (self._chances[:, 0] * self._is_binned)[self.around.owner]
        lowest = max(self.mean.min(), self.mean.max() - 30)
        place = (np.maximum(self.mean, lowest) - lowest) / _MEAN_STEP
        column, width = place.astype(np.intp), int(place.max()) + 2
        row = 2 * ((self.sigma - self.sigma.min()) / _SIGMA_STEP + 0.5).astype(np.intp) + self.around.offshore
        key, above, size = row * width + column, counts * (place - column), (int(row.max()) + 1) * width
        binned = np.bincount(key, counts - above, size) + np.bincount(key + 1, above, size)
        rows, columns = np.divmod(np.flatnonzero(binned), width)
        sigma = np.bincount(row, counts * self.sigma)[rows] / np.bincount(row, counts)[rows]
        return rows % 2, (lowest + columns * _MEAN_STEP)[:, None], sigma[:, None], binned[binned != 0]
