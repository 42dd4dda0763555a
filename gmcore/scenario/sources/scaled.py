"""The user's records, scaled for design."""

from dataclasses import KW_ONLY, dataclass, replace

from gmcore.cautions import in_doubt, quietly, ranked
from gmcore.design import Criteria, MotionSet, Target, scale_suite, scale_to_pgv
from gmcore.language import join, message
from gmcore.progress import Progress
from gmcore.public import public
from gmcore.record import BOREHOLE, OUTCROP, Record
from gmcore.scenario.sources.base import Bedrock, MotionSource
from gmcore.scenario.sources.design import on_the_bedrock
from gmcore.scenario.sources.recorded import Recorded

_MOST_NAMED = 4


@public
@dataclass(frozen=True)
class ScaledRecords(MotionSource):
    """Records scaled by `gm.design.scale_to_pgv` or, given a target, by `gm.design.scale_suite`.

    In a submission they stand at the surface, unless the target is on the bedrock, or there is none and all were
    recorded on an outcrop.

    Attributes:
        records: The records.
        pgv: In cm/s.
        component: The one that gets this PGV. By default it is the stronger horizontal.
        target: A spectrum to scale the suite to instead.
        span: The shortest and the longest period in s for that.
        criteria: The limits of the checks. By default they are the usual ones.
    """

    records: tuple[Record, ...]
    pgv: float = 50.0
    _: KW_ONLY
    component: str | None = None
    target: Target | None = None
    span: tuple[float, float] = (0.2, 2.0)
    criteria: Criteria | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "records", tuple(self.records))

    @property
    def mw(self) -> float | None:
        """The largest Mw that the records' headers give; None if they give none."""
        return Recorded(self.records).mw

    def made(self, progress: Progress | None = None) -> MotionSet:
        """Scale the records.

        Args:
            progress: Not used, since scaling is quick.

        Returns:
            The set, with its checks.
        """
        if self.target:
            return quietly(scale_suite, self.records, self.target, *self.span, self.criteria)
        return quietly(scale_to_pgv, self.records, self.pgv, self.criteria, component=self.component)

    def bedrock(self) -> Bedrock:
        """Take the scaled records as those of the bedrock outcrop.

        Returns:
            The `motions` in gal, with their `description` and `cautions`.
        """
        return replace(on_the_bedrock(self.made()), records=self.records)

    def _at_the_surface(self) -> MotionSet | None:
        on_rock = self.target.place != "surface" if self.target else all(each.place == OUTCROP for each in self.records)
        if on_rock:
            return None
        made = self.made()
        if names := [each.label for each in self.records if each.place in (OUTCROP, BOREHOLE)]:
            text = message(
                "These are taken as surface motions, but are from a borehole or the bedrock outcrop: {names}. Put "
                "outcrop motions in a set of their own, and first take a borehole's to the outcrop, on the Site page.",
                names=join(", ", names[:_MOST_NAMED]),
            )
            return replace(made, cautions=ranked([in_doubt("not-of-the-surface", text)], made.cautions))
        return made
