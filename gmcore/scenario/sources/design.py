"""A scenario's motions made for a code's spectrum, or any other target."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

from gmcore.attenuation.earthquake import Earthquake
from gmcore.cautions import quietly
from gmcore.design.matched_sets import USUAL_VERTICAL, Phases, motions
from gmcore.design.results import MotionSet, design_facts
from gmcore.design.targets import CODE_BEDROCK_VS, Target
from gmcore.emp.law_spectrum import from_law
from gmcore.errors import InputError
from gmcore.progress import Progress
from gmcore.public import public
from gmcore.record import Record
from gmcore.scenario.sources.base import Bedrock, MotionSource


@public
@dataclass(frozen=True)
class DesignMotions(MotionSource):
    """Motions matched to a target by `gm.design.motions`, with all that is needed to make them again.

    Attributes:
        target: The spectrum, with its range and its criteria. In a Scenario it must stand on the bedrock.
        count: The number of motions.
        components: Of each: 1, 2, or 3 with the vertical, which does not go through the soil.
        seed: Of the random phases.
        records: Records to take the phases from.
        quake: An earthquake whose evolutionary spectrum gives the phases instead, by `gm.emp.from_law`.
        distance: To its fault, in km.
        duration: The motions' length in s; by default the usual one.
        vertical: The vertical's spectrum over the horizontals'.
        dt: The time step in s; by default the usual one.
    """

    target: Target
    count: int = 3
    components: int = 2
    seed: int = 0
    _: KW_ONLY
    records: tuple[Record, ...] = ()
    quake: Earthquake | None = None
    distance: float = 40.0
    duration: float | None = None
    vertical: float = USUAL_VERTICAL
    dt: float | None = None
    matched: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if not isinstance(self.target, Target):
            raise InputError("The target must be a gm.design.Target.")
        if self.records and self.quake:
            raise InputError("Take the phases from records or from an earthquake, not from both.")
        object.__setattr__(self, "records", tuple(self.records))

    @property
    def mw(self) -> float | None:
        """The Mw of a law's target, or else of the earthquake that gives the phases; None if there is neither."""
        return self.target.magnitude or (self.quake.magnitude if self.quake else None)

    def made(self, progress: Progress | None = None) -> MotionSet:
        """Make the motions.

        Args:
            progress: Called with the share of the work that is done, from 0 to 1.

        Returns:
            The set, with its checks.
        """
        phases: Phases | None = self.records or None
        if self.quake:
            phases = quietly(from_law, self.quake, self.distance, self.target.vs or CODE_BEDROCK_VS)
        settings: dict[str, Any] = {"duration": self.duration, "vertical": self.vertical, "dt": self.dt}
        given = self.target.periods, self.target, self.count, self.components, self.seed
        return quietly(motions, *given, phases=phases, progress=progress, **settings)

    def under(self, vs: float | None, progress: Progress | None = None) -> Bedrock:
        return self.bedrock(progress)

    def bedrock(self, progress: Progress | None = None) -> Bedrock:
        """Make the motions for a scenario.

        Args:
            progress: Called with the share of the work that is done, from 0 to 1.

        Returns:
            The `motions` on the bedrock outcrop, in gal, with their `description` and `cautions`.
        """
        _check_place(self.target)
        return on_the_bedrock(self.made(progress))

    def _at_the_surface(self) -> MotionSet | None:
        return self.made() if self.target.place == "surface" else None


def _check_place(target: Target | None) -> None:
    if target and target.place == "surface":
        raise InputError(
            "The target ({name}) stands at the ground's surface, so its soil would count twice. Use these motions as "
            "they are, or choose a target on the bedrock.",
            name=target.name,
        )


def on_the_bedrock(made: MotionSet) -> Bedrock:
    """A set as a scenario's input."""
    _check_place(made.target)
    return Bedrock(
        made.records,
        made.description,
        None,
        made.cautions,
        (),
        designed=made,
        groups=made.components,
        site=made.target.site if made.target else None,
        facts=design_facts(made),
        methods=made.methods,
    )
