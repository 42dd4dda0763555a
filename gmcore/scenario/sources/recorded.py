"""A scenario's motions as the user's own records."""

from collections.abc import Sequence
from dataclasses import dataclass

from gmcore.attenuation.earthquake import Earthquake, from_event
from gmcore.language import join, message
from gmcore.public import public
from gmcore.record import Record
from gmcore.scenario.quake_at_site import QuakeAtSite
from gmcore.scenario.sources.base import Bedrock, MotionSource, record_cautions
from gmcore.signal.sensors import by_sensor


@public
@dataclass(frozen=True)
class Recorded(MotionSource):
    """The user's own records, as motions on the bedrock outcrop.

    Attributes:
        records: 1 to 500 records. Vertical ones serve only the JMA intensity.
    """

    records: tuple[Record, ...]

    def _earthquakes(self) -> list[Earthquake]:
        events = [record.event for record in self.records if record.event]
        return [from_event(event) for event in events if event.magnitude is not None and 2 <= event.magnitude <= 9.7]

    @property
    def mw(self) -> float | None:
        """The largest Mw that the records' headers give, with a JMA magnitude converted; None if they give none."""
        return max((quake.magnitude for quake in self._earthquakes()), default=None)

    def bedrock(self) -> Bedrock:
        """Take the records as they are.

        Returns:
            The `motions` on the bedrock outcrop, in gal, with their `description` and `cautions`.
        """
        cautions = record_cautions(self.records)
        labels = join(", ", (record.label for record in self.records))
        shared, quakes = _shared_earthquake(self.records), self._earthquakes()
        at_site = QuakeAtSite.from_epicentre(quakes[0], shared[1]) if shared and quakes else None
        return Bedrock(
            list(self.records),
            message("Records: {labels}", labels=labels),
            shared,
            cautions,
            at_site=at_site,
            groups=by_sensor(self.records),
            records=self.records,
        )


def _shared_earthquake(records: Sequence[Record]) -> tuple[float, float] | None:
    """The magnitude and the epicentral distance, if every record gives the same ones."""
    stated = {(record.event.magnitude if record.event else None, record.distance) for record in records}
    if len(stated) != 1:
        return None
    magnitude, distance = stated.pop()
    if not magnitude or distance is None:
        return None
    return magnitude, distance
