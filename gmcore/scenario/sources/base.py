"""What every source answers, and what it gives to the chain and the report."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import ClassVar

from gmcore.cautions import SYNTHETIC, code_of, ranked, stand_in
from gmcore.design.results import MotionSet
from gmcore.errors import InputError
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.ground.strata import BEDROCK_VS
from gmcore.language import message
from gmcore.progress import Progress
from gmcore.record import Record
from gmcore.scenario.quake_at_site import QuakeAtSite

MAX_MOTIONS = 500
GOTO = message(
    "Goto, Sugito, Kameda, Saito and Ootaki (1984), Prediction of nonstationary earthquake motions for moderate and "
    "great earthquakes on rock surface"
)
EMP = message(
    "A simulated motion is Σ √(2·G(t, ω)·Δω)·cos(ωt + φ) with random phases φ, where √G = αm·u·exp(1 − u) and u = (t "
    "− ts)/tp."
)
Groups = Sequence[Sequence[Record]]


@dataclass(frozen=True, eq=False)
class Bedrock:
    """What a source gives.

    Attributes:
        motions: On the bedrock outcrop.
        description: What they are, in a line.
        earthquake: The magnitude and the epicentral distance for the 1984 paper's law, if they are known.
        cautions: What to know of the motions.
        references: The papers behind them.
        simulated: Whether they differ only in their random phases.
        designed: The set that they are, with its checks, if they were made for a target.
        at_site: Their earthquake as today's laws take it, if it is known.
        vs30: That of the ground that they stand on, in m/s.
        groups: The motions that are the components of one shaking, for the JMA intensity.
        at_level: If they follow a law, gives that many of them again, some standard deviations above its median.
        deviations: How many of those the motions themselves are above it.
        site: The place that they were made for, if any.
        facts: The report's rows on the source.
        records: The user's own that went into the motions.
        faults: The segments that broke.
        methods: The report's paragraphs on how the motions were made.
        of_the_law: Those on how `earthquake` stands in the 1984 paper's law.
    """

    motions: list[Record]
    description: str
    earthquake: tuple[float, float] | None
    cautions: tuple[str, ...] = ()
    references: tuple[str, ...] = (GOTO,)
    simulated: bool = False
    designed: MotionSet | None = None
    at_site: QuakeAtSite | None = None
    vs30: float = BEDROCK_VS
    _: KW_ONLY
    groups: Groups = ()
    at_level: Callable[[float, int], list[Record]] | None = None
    deviations: float = 0.0
    site: Point | None = None
    facts: Mapping[str, str] = field(default_factory=dict)
    records: Sequence[Record] = ()
    faults: Sequence[Fault] = ()
    methods: Sequence[str] = (message("The motions are taken as those of the bedrock outcrop."),)
    of_the_law: Sequence[str] = ()


class MotionSource(ABC):
    """A frozen dataclass, whose fields are its part of a scenario's file."""

    matched: ClassVar[bool] = False  # whether its motions follow a design spectrum already

    @property
    @abstractmethod
    def mw(self) -> float | None:
        """Its Mw; None if that is not known."""

    @abstractmethod
    def bedrock(self) -> Bedrock:
        """Make the motions."""

    def under(self, vs: float | None, progress: Progress | None = None) -> Bedrock:
        """Make the motions for a scenario. Only some sources have a use for the arguments.

        Args:
            vs: That of the profile's half-space in m/s; None where there is no profile.
            progress: Called with the share of the work that is done, from 0 to 1.

        Returns:
            The `motions` on the bedrock outcrop, in gal, with their `description` and `cautions`.
        """
        return self.bedrock()

    def _at_the_surface(self) -> MotionSet | None:
        """Its motions if they hold their soil already, and so go through no ground."""
        return None


def in_pairs(motions: Sequence[Record]) -> Groups:
    """Simulated motions differ only in their phases, so any two can stand for the two horizontals."""
    return list(zip(motions[::2], motions[1::2], strict=False))


def position(site: Point) -> dict[str, str]:
    return {message("Position"): f"{site.lat:g}°N, {site.lon:g}°E"}


def record_cautions(records: Sequence[Record]) -> tuple[str, ...]:
    """Their own cautions. A synthetic example among them stands where the user's records belong."""
    if not 0 < len(records) <= MAX_MOTIONS:
        raise InputError(
            "A scenario takes 1 to {max_motions} records, not {count}.", max_motions=MAX_MOTIONS, count=len(records)
        )
    cautions = ranked(*(record.cautions for record in records))
    if SYNTHETIC in map(code_of, cautions):
        return ranked([stand_in(message("The records are synthetic. Add your own."))], cautions)
    return cautions
