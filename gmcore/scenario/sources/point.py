"""A scenario's earthquake by EMP-IB: its JMA magnitude and its distance."""

from dataclasses import dataclass, field

from gmcore.emp import PAPER, Coefficients, Spectrum, point_source
from gmcore.emp.coefficients import PAPER_STEP
from gmcore.errors import whole
from gmcore.language import message
from gmcore.public import public
from gmcore.record import OUTCROP
from gmcore.scenario.quake_at_site import QuakeAtSite, likely_earthquake
from gmcore.scenario.sources.base import EMP, MAX_MOTIONS, Bedrock, MotionSource, in_pairs


@dataclass(frozen=True, kw_only=True)
class Simulated(MotionSource):
    """What the two models of the 1984 paper share."""

    count: int = 10
    seed: int = 0
    step: float = PAPER_STEP
    coefficients: Coefficients = field(default=PAPER, repr=False)

    def _simulate(self, spectrum: Spectrum, earthquake: tuple[float, float], at_site: QuakeAtSite) -> Bedrock:
        motions = spectrum.simulate(whole("The number of motions", self.count, 1, MAX_MOTIONS), self.seed)
        how = message(
            "{name}: {count} simulated motions, seed {seed}, frequency step {step:g} Hz",
            name=spectrum.name,
            count=self.count,
            seed=self.seed,
            step=self.step,
        )
        methods = [EMP]
        if spectrum.place == OUTCROP:
            methods.append(
                message(
                    "The simulated motions are those of an outcrop with Vs of 600 to 700 m/s. Their drift is removed."
                )
            )
        return Bedrock(
            motions,
            how,
            earthquake,
            spectrum.cautions,
            simulated=True,
            at_site=at_site,
            groups=in_pairs(motions),
            methods=methods,
        )


@public
@dataclass(frozen=True)
class PointEarthquake(Simulated):
    """An earthquake known by its size and distance, simulated by EMP-IB: Goto et al. (1984), chapter 4.

    Attributes:
        magnitude: JMA magnitude.
        distance: Epicentral distance in km.
        count: The number of motions, from 1 to 500.
        seed: Of their random phases. The same seed gives the same motions.
        step: The step between the model's frequencies, in Hz.
        coefficients: The model's coefficients. By default, the paper's.
    """

    magnitude: float
    distance: float

    @property
    def mw(self) -> float:
        """Its Mw. Since its kind is not known, the JMA magnitude stands for that; a crustal earthquake's is lower."""
        return self.magnitude

    def bedrock(self) -> Bedrock:
        """Simulate the motions.

        Returns:
            The `motions` on the bedrock outcrop, in gal, with their `description` and `cautions`.
        """
        spectrum = point_source(self.magnitude, self.distance, self.step, self.coefficients)
        return self._simulate(
            spectrum,
            (self.magnitude, self.distance),
            QuakeAtSite.from_epicentre(likely_earthquake(self.mw), self.distance),
        )
