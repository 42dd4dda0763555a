"""Pairs of horizontal motions on the engineering bedrock, by stochastic Green's functions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np
from scipy import fft

from gmcore.attenuation.distances import fault_distances
from gmcore.cautions import in_doubt, note, ranked, warn
from gmcore.errors import Array, LimitError, whole
from gmcore.geo import Point
from gmcore.language import message
from gmcore.public import public
from gmcore.recipe.cells import cut
from gmcore.recipe.deep import deep_profile, transfer
from gmcore.recipe.radiation import Rays
from gmcore.recipe.scaling import Medium
from gmcore.recipe.source import Source
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.signal import remove_drift
from gmcore.signal.filters import LOW_CUT, integrated
from gmcore.signal.sensors import Triaxial
from gmcore.site import Profile
from gmcore.tables import table_of
from gmcore.threads import one_thread

if TYPE_CHECKING:
    import pandas as pd

STEP, MAX_DURATION = 0.01, 1200  # s
MAX_PAIRS, MAX_SAMPLES = 250, 10_000_000  # the second is pairs × samples
_BEFORE, _AFTER = 10.0, 20.0  # s
_FARTHEST = 200.0  # km
LIFT_NOTES = {
    True: note(
        "recipe-lift",
        "The sag of the sum's spectrum is filled by gmcore's own lift. Near faults, PGA is then 1.25 and PGV 1.4 times "
        "the recorded ones. The plain sum is on offer beside it.",
    ),
    False: note(
        "recipe-lift", "This is the plain sum, without the lift. Its 3 to 5 s can be under half of the real ones."
    ),
}
_LEFT_OUT = note("recipe-limits", "These waves have no basin surface waves, no fling and no vertical motion.")


@public
@dataclass(frozen=True, eq=False, repr=False)
class Motions(Result):
    """What `simulate` gives.

    Attributes:
        pairs: North and east of each motion, on the outcrop at the deep ground's top. Never pair them anew.
        distance: From the site to the rupture, in km.
        cautions: What to know of them.
        source: The source.
        site: Where they are.
        deep: The deep ground.
    """

    pairs: tuple[Triaxial, ...]
    distance: float
    cautions: tuple[str, ...]
    source: Source
    site: Point
    deep: Profile

    def at_rest(self) -> "Motions":
        """The same motions without their drift, as the pages and scenarios have them.

        Returns:
            The motions, whose plain integration ends at rest.
        """
        return self._with(remove_drift)

    def _with(self, change: Callable[[Record], Record]) -> "Motions":
        return replace(self, pairs=tuple(Triaxial(*map(change, pair.components)) for pair in self.pairs))

    def _cautioned(self, cautions: tuple[str, ...]) -> "Motions":
        return replace(self._with(lambda record: record.cautioned(cautions)), cautions=ranked(self.cautions, cautions))

    def table(self) -> "pd.DataFrame":
        """A row for each pair, with the peaks of its horizontal vector."""
        pga, pgv = self._peaks
        return table_of({message("Pair"): np.arange(1, pga.size + 1), "PGA (gal)": pga, "PGV (cm/s)": pgv})

    @cached_property
    def _velocities(self) -> Array:
        """By pair, north and east, above the usual low cut."""
        acc = np.array([[each.acc for each in pair.components] for pair in self.pairs])
        return np.asarray(integrated(acc, STEP, LOW_CUT, None, (1,))[0])

    @cached_property
    def _peaks(self) -> tuple[Array, Array]:
        pga = np.array([np.hypot(pair.ns.acc, pair.ew.acc).max() for pair in self.pairs])
        return pga, np.hypot(self._velocities[:, 0], self._velocities[:, 1]).max(axis=1)

    def _headline(self) -> str:
        pga, pgv = self._peaks
        return f"{len(self.pairs)} pairs at {self.distance:.3g} km, PGA {span(pga, 'gal')}, PGV {span(pgv, 'cm/s')}"


@lru_cache(maxsize=16)
def _to_acceleration(medium: Medium, deep: Profile, size: int) -> Array:
    """From the patches' sum in N to the discrete transform of so many samples in gal."""
    frequencies, rock = fft.rfftfreq(size, STEP), deep.layers[-1]
    rising = 2 * math.sqrt(medium.density * medium.speed / (1000 * rock.density * rock.vs))
    factor = -((2 * np.pi * frequencies) ** 2) / (4 * np.pi * medium.density * medium.speed**3) * rising
    return np.asarray(100 / STEP * factor * transfer(deep, frequencies) / np.sqrt(1 + (frequencies / medium.fmax) ** 4))


@one_thread()
def synthesize(
    source: Source, site: Point, deep: Profile, count: int, seed: int, cell: float | None, lift: bool
) -> Array:
    """In gal: by pair, north and east, and time."""
    patches = [Rays(cells, source.rake, site) for cells in cut(source, cell)]
    begin = min(each.arrivals.min() for each in patches) - _BEFORE
    if (duration := max(each.end for each in patches) + _AFTER - begin) > MAX_DURATION:
        raise LimitError(
            "The motion would last {duration:,.0f} s, past the limit of {most:,} s. Check the site and the delays.",
            duration=duration,
            most=MAX_DURATION,
        )
    size = 2 * fft.next_fast_len(math.ceil(duration / STEP / 2), real=True)
    if count * size > MAX_SAMPLES:
        raise LimitError(
            "Motions of {duration:.0f} s are limited to {most} pairs.", duration=duration, most=MAX_SAMPLES // size
        )
    times, frequencies = begin + STEP * np.arange(size), fft.rfftfreq(size, STEP)
    factor = _to_acceleration(source._medium, deep, size)
    coherent = factor * sum(each.coherent(frequencies, begin, lift) for each in patches)
    envelopes = np.array([each.envelope(times) for each in patches], np.float32)[:, None]
    mixes = np.array([axes[..., None] * spectra for axes, spectra in (each.random(frequencies) for each in patches)])
    mixes, found = (mixes * factor).astype(np.complex64), np.empty((count, 2, size))
    for k in range(count):  # each has its own generator, so that the count changes no motion
        noise = np.random.default_rng([seed, k]).standard_normal((len(patches), 2, size), np.float32)
        found[k] = fft.irfft(coherent + (mixes * fft.rfft(noise * envelopes)[:, None]).sum(axis=(0, 2)), size)
    return found


@public
def simulate(
    source: Source,
    site: Point,
    deep: Profile | None = None,
    count: int = 10,
    seed: int = 0,
    *,
    cell: float | None = None,
    lift: bool = True,
) -> Motions:
    """Simulate two horizontals: coherent at long periods, which makes the pulse, and random at short ones.

    Args:
        source: From `characterize` or `cases`.
        site: Where the motions are wanted.
        deep: The ground from the engineering bedrock down to the seismic bedrock. By default, `deep_profile()`.
        count: The number of pairs, from 1 to 250.
        seed: The same seed gives the same motions, whatever the count.
        cell: The longest side of a cell in km. By default it is a twentieth of the root of the area.
        lift: Whether to fill the sag of the sum's spectrum, by gmcore's own method. Without it the sum is Irikura's.

    Returns:
        The motions in gal, in steps of 0.01 s. They keep their drift, which `Motions.at_rest` removes.
    """
    deep, distance = deep or deep_profile(), float(fault_distances(source.faults, site).rupture)
    whole("The number of pairs", count, 1, MAX_PAIRS)
    made = synthesize(source, site, deep, count, whole("The seed", seed, 0, 2**63 - 1), cell, lift)
    cautions = ranked(source.cautions, deep.cautions, _cautions(deep, distance), [LIFT_NOTES[bool(lift)], _LEFT_OUT])
    warn(cautions)
    top, start = deep.layers[0].vs, source.faults[source._first].start
    history = message(
        "Synthetic motion after the recipe, on the bedrock outcrop of Vs {vs:.0f} m/s. The rupture starts {along:.3g} "
        "km along and {down:.3g} km down",
        vs=top,
        along=start[0],
        down=start[1],
    )
    known = {"history": (history,), "cautions": cautions, "place": "outcrop", "computed": True, "rock": (top, top)}
    pairs = []
    for k, pair in enumerate(made, 1):
        name = message(
            "Recipe {name} at {distance:.3g} km, seed {seed}, pair {number}",
            name=source.quake.name,
            distance=distance,
            seed=seed,
            number=k,
        )
        north, east = (Record(acc, STEP, way, name=name, **known) for acc, way in zip(pair, ("NS", "EW"), strict=True))  # type: ignore[arg-type]
        pairs.append(Triaxial(north, east))
    return Motions(tuple(pairs), distance, cautions, source, site, deep)


def _cautions(deep: Profile, distance: float) -> list[str]:
    cautions = []
    if distance > _FARTHEST:
        text = message(
            "At {distance:.0f} km surface waves rule the long periods, and these waves have none.", distance=distance
        )
        cautions.append(in_doubt("recipe-far", text))
    if deep.layers[0].vs < 300 or deep.layers[-1].vs < 2000:
        text = message(
            "The deep ground runs from Vs {top:.0f} to {bottom:.0f} m/s. It should run from the engineering bedrock "
            "down to the seismic bedrock, of some 3,000 m/s.",
            top=deep.layers[0].vs,
            bottom=deep.layers[-1].vs,
        )
        cautions.append(in_doubt("deep-ground-range", text))
    return cautions


def numbered(motions: Motions, case: int) -> Motions:
    """With the number of their case in their names, to tell them from those of the others."""
    return motions._with(lambda each: replace(each, name=message("{name}, case {number}", name=each.name, number=case)))


def largest(every: Sequence[Motions]) -> int:
    """The index of the case with the largest median PGV."""
    return int(np.argmax([np.median(each._peaks[1]) for each in every]))


def case_table(every: Sequence[Motions]) -> "pd.DataFrame":
    """A row for each case, with the medians over its pairs of the horizontal vector's peaks."""
    rows = []
    for k, motions in enumerate(every, 1):
        index = motions.source._first
        layout = message("mirrored") if motions.source.mirrored else message("as given")
        rows.append([k, layout, index + 1, *motions.source.faults[index].start, *np.median(motions._peaks, axis=1)])
    start = [message("Segment"), message("Start along (km)"), message("Start down (km)")]
    return table_of(rows, [message("Case"), message("Asperities"), *start, "PGA (gal)", "PGV (cm/s)"])
