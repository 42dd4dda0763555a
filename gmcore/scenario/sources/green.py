"""A scenario's earthquake summed from a small one's records."""

import math
from dataclasses import dataclass

from gmcore import egf
from gmcore.attenuation.earthquake import magnitude_of_area
from gmcore.cautions import ranked
from gmcore.egf.synthesis import SAG
from gmcore.errors import number
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Record
from gmcore.scenario.quake_at_site import QuakeAtSite, likely_earthquake
from gmcore.scenario.sources.base import GOTO, Bedrock, MotionSource, position, record_cautions
from gmcore.signal import remove_drift
from gmcore.signal.sensors import by_sensor

_HARADA = (
    "Harada, Takami and Ohsumi, A basic study on estimating fault parameters "
    "by waveform synthesis with empirical Green's functions"
)


@public
@dataclass(frozen=True)
class GreenEarthquake(MotionSource):
    """An empirical Green's function, as a scenario's source. Its motions are brought to rest.

    Attributes:
        small: The small earthquake's records, one to three components.
        small_hypocentre: Its hypocentre.
        fault: The large earthquake's fault.
        site: Where the records are from.
        moment_ratio: M0/m0.
        source: The rise time, κ and the two speeds.
        stress_ratio: The ratio C of the stress drops.
        jitter: From 0 to 1, as in `gm.egf.Setup`.
        seed: Of the jitter.
        scale: What multiplies the synthesis: a fit's `scale`.
        cautions: Those of the fit that gave `source` and `scale`.
    """

    small: tuple[Record, ...]
    small_hypocentre: Point
    fault: Fault
    site: Point
    moment_ratio: float
    source: egf.Source
    stress_ratio: float = 1.0
    jitter: float = 0.0
    seed: int = 0
    scale: float = 1.0
    cautions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        number("The scale", self.scale, 1e-6, 1e6)

    @property
    def mw(self) -> float:
        """Its Mw: from the small earthquake's magnitude, taken as Mw, and the moment ratio; or else from its area."""
        event = self.small[0].event
        if event and event.magnitude is not None:
            return round(event.magnitude + 2 / 3 * math.log10(self.moment_ratio), 2)
        return round(magnitude_of_area(self.fault.length * self.fault.width), 2)

    @classmethod
    def of(cls, setup: egf.Setup, source: egf.Source | egf.Fit, scale: float = 1.0) -> "GreenEarthquake":
        """The source for a setup.

        Args:
            setup: The small earthquake, the fault and the site.
            source: The source's four values; or a fit, which also brings its scale and its cautions.
            scale: What multiplies the synthesis, besides a fit's own scale.

        Returns:
            The source, for a Scenario.
        """
        cautions: tuple[str, ...] = ()
        if isinstance(source, egf.Fit):
            scale, cautions = scale * source.scale, source.cautions
            source = source.source
        return cls(
            small=setup.records,
            small_hypocentre=setup.small_hypocentre,
            fault=setup.fault,
            site=setup.site,
            moment_ratio=setup.moment_ratio,
            source=source,
            stress_ratio=setup.stress_ratio,
            jitter=setup.jitter,
            seed=setup.seed,
            scale=scale,
            cautions=cautions,
        )

    def setup(self) -> egf.Setup:
        """Express the source for `gm.egf`.

        Returns:
            The setup of the same small earthquake, fault and site.
        """
        return egf.Setup(
            self.small,
            self.small_hypocentre,
            self.fault,
            self.site,
            self.moment_ratio,
            stress_ratio=self.stress_ratio,
            jitter=self.jitter,
            seed=self.seed,
        )

    def bedrock(self) -> Bedrock:
        """Synthesize each component, by the method of Harada, Takami and Ohsumi.

        Returns:
            The `motions` on the bedrock outcrop, in gal, with their `description` and `cautions`.
        """
        setup = self.setup()
        made = egf.synthesize_all(setup, self.source, scale=self.scale)
        cautions = ranked(record_cautions(self.small), self.cautions, setup.cautions, [SAG])
        description = message("{name}. {history}", name=made[0].name, history=made[0].history[-1])
        at_site = QuakeAtSite.near(likely_earthquake(self.mw, self.fault.hypocentre.depth), [self.fault], self.site)
        motions = [remove_drift(motion) for motion in made]
        return Bedrock(
            motions,
            description,
            None,
            cautions,
            (_HARADA, GOTO),
            at_site=at_site,
            groups=by_sensor(motions),
            site=self.site,
            facts=position(self.site),
            records=self.small,
            faults=[self.fault],
        )
