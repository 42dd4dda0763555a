"""Today's laws: the median and the scatter of real shaking, from Mw, the distance to the fault and Vs30."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.distances import from_trench, from_volcanic_front
from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.conversions import COMPONENTS, log_over_five_percent, log_ratio
from gmcore.attenuation.laws.law import Law, range_cautions
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.laws.model import RUPTURE, Model, Places, Sites, as_model, on_scale
from gmcore.attenuation.laws.si_midorikawa import maps_scatter
from gmcore.attenuation.laws.tables import Measure
from gmcore.cautions import in_doubt, not_valid, note, ranked, warn
from gmcore.errors import Array, InputError, LimitError, damping_ratio, number, numbers, one_of
from gmcore.geo import Point, near_longitude, surface_distance
from gmcore.language import join, message, term
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

PEAKS = {"PGA": "gal", "PGV": "cm/s", "intensity": "JMA"}
SCATTERS = ("total", "maps")
REGIONS = ("japan", "global")
MAX_VALUES = 10_000_000  # sites × periods
CONVERTIBLE = (0.005, 0.3)  # the dampings that spectra can be converted to
_SYMBOLS = {"Mw": "Mw", "JMA": "M"}
_MAPS_SCATTER = note(
    "maps-scatter", "The national maps' scatter is meant for one site. Over many sites, real shaking scatters more."
)
_SECOND_HAND = note(
    "second-hand-laws",
    "The laws' coefficients came through other programs. Their papers were not read in the original.",
)


@public
@dataclass(frozen=True, eq=False, repr=False)
class Prediction(Result):
    """What a law expects of real shaking. Its arrays have the sites' shape, and a last axis for a list of periods.

    Attributes:
        median: In `unit`.
        sigma: The total standard deviation of ln(value), or of intensity in its own units.
        tau: The part of that between earthquakes, or None if the law does not give it.
        phi: The part within one earthquake, likewise.
        unit: "gal", "cm/s", "s", or "JMA" for intensity.
        quake: The earthquake.
        law: The law's authors and year.
        cautions: What lies outside the law's range, and what is assumed.
    """

    median: Array
    sigma: Array
    tau: Array | None
    phi: Array | None
    unit: str
    quake: Earthquake
    law: str
    cautions: tuple[str, ...]
    _at: dict[str, Array] = field(default_factory=dict, kw_only=True)  # the sites and the periods, for `table`

    def at(self, deviations: float) -> Array:
        """The value some standard deviations from the median.

        Args:
            deviations: How many: −1 for the 16th percentile, and 1 for the 84th.

        Returns:
            The values in `unit`.
        """
        return shifted(self.median, deviations * self.sigma, self.unit)

    def table(self) -> "pd.DataFrame":
        """A row for each site and period, with the median and the range of real shaking."""
        columns = {
            **self._at,
            message("Median ({unit})", unit=self.unit): self.median,
            f"16% ({self.unit})": self.at(-1),
            f"84% ({self.unit})": self.at(1),
            "σ (JMA)" if self.unit == "JMA" else "σ (ln)": self.sigma,
        }
        shape = np.shape(self.median)
        return table_of({name: np.broadcast_to(values, shape).ravel() for name, values in columns.items()})

    def _headline(self) -> str:
        return f"median {span(self.median, self.unit)}, σ {span(self.sigma)}, by {self.law} for {self.quake.name}"


def shifted(median: Array, by: Array | float, unit: str) -> Array:
    """A median moved in the units of its scatter: those of intensity, or else ln."""
    return np.asarray(median + by if unit == PEAKS["intensity"] else median * np.exp(by))[()]


def as_measure(measure: str | ArrayLike) -> Measure:
    """The name of a peak in its usual spelling, or a flat array of periods in s."""
    if isinstance(measure, str):
        names = {name.lower(): name for name in PEAKS}
        if measure.lower() in names:
            return names[measure.lower()]
        raise InputError(
            "The measure is {measure!r}, but must be PGA, PGV, intensity, or a period in s as a number.",
            measure=measure,
        )
    periods = np.atleast_1d(
        numbers("A period", measure, above=0, hint=message('Give it in s. For zero, ask for "PGA".'))
    )
    if periods.ndim > 1 or not periods.size:
        raise InputError("Give one period, or a flat list of them.")
    return periods


def measure_name(measure: str | float) -> str:
    """A measure as titles have it."""
    return (
        {"intensity": message("JMA intensity")}.get(measure, measure)
        if isinstance(measure, str)
        else message("Sa at {measure:g} s", measure=measure)
    )


def measure_title(measure: str | float) -> str:
    """Its name with its unit, if it has one."""
    measure = str(as_measure(measure)) if isinstance(measure, str) else measure
    name = measure_name(measure)
    return name if measure == "intensity" else message("{name} ({unit_of})", name=name, unit_of=unit_of(measure))


def unit_of(measure: str | ArrayLike) -> str:
    return PEAKS[measure] if isinstance(measure, str) else "gal"


def has(model: Model, measure: Measure) -> bool:
    """Whether a law predicts a measure."""
    if isinstance(measure, str):
        return measure in model.peaks
    slack = 1 + 1e-9
    return bool(
        model.periods and model.periods[0] <= measure.min() * slack and measure.max() <= model.periods[1] * slack
    )


def model_for(law: str | Law, measure: Measure) -> Model:
    """The model of a key or of a Law, refused if it lacks the measure."""
    model = as_model(law) if isinstance(law, Law) else MODELS[one_of("The law", law, MODELS)]
    if has(model, measure):
        return model
    if isinstance(measure, str):
        lacks = message("has no {measure}", measure=term(measure))
    else:
        lacks = (
            message("has spectra only from {low:g} to {high:g} s", low=model.periods[0], high=model.periods[1])
            if model.periods
            else message("has no spectra")
        )
    others = join(", ", (key for key, other in MODELS.items() if has(other, measure)))
    raise InputError(
        message("The law {law} {lacks}. ", law=law if isinstance(law, str) else model.name, lacks=lacks)
        + (message("These laws have it: {others}.", others=others) if others else message("No law here has it."))
    )


@public
def predict(
    quake: Earthquake,
    distance: ArrayLike,
    vs30: ArrayLike,
    measure: str | ArrayLike,
    law: str | Law = DEFAULT,
    component: str = "geomean",
    z1400: ArrayLike | None = None,
    z1000: ArrayLike | None = None,
    *,
    scatter: str = "total",
    damping: float = 0.05,
    front: ArrayLike | None = None,
    region: str = "japan",
    _places: Places | None = None,
) -> Prediction:
    """The median and the scatter of real shaking, by one of today's laws. The sites' arrays broadcast.

    Each caution but the notes is also issued as a warning.

    Args:
        quake: The earthquake.
        distance: In km, the shortest to the rupture; for Boore's law, to its projection on the surface.
        vs30: The mean shear-wave speed of the top 30 m, in m/s.
        measure: "PGA", "PGV", "intensity" (JMA's), a period in s for the response spectrum, or a list of periods.
        law: "morikawa-fujiwara" (2013), "zhao" (2006), "si-midorikawa" (1999) or "boore" (2014). `MODELS` says what
            each predicts and where it holds. A `Law` does too, with the distance in its own measure.
        component: "geomean" of the two horizontals, "rotd50", the "larger" one, the peak of their "vector", or the
            law's own, "native". The conversion is Boore and Kishida's (2017). Intensity is never converted.
        z1400: The depth in m to Vs = 1,400 m/s, for Morikawa and Fujiwara's basin term. By default that term is zero.
        z1000: The depth in m to Vs = 1,000 m/s, for Boore's, likewise.
        scatter: The law's "total", or the smaller one that Japan's national hazard "maps" take for one site.
        damping: That of the spectrum, from 0.005 to 0.3. Other than 0.05, it is by Rezaeian et al. (2014).
        front: The site's distance in km from the volcanic front of the earthquake's plate, positive toward the trench.
            `Shaking` finds it from the site's place, and then also keeps the term to the part of Japan where it holds.
        region: "japan" or "global", for Boore's law. Wherever a law is named, "boore-global" is the second.

    Returns:
        The prediction: PGA and spectra in gal, PGV in cm/s.

    Example:
        >>> quake = gm.attenuation.Earthquake(7.0)
        >>> law = gm.attenuation.predict(quake, [10, 50], 400, "PGA")
        >>> law.unit, law.median.shape, round(float(law.sigma[0]), 2)
        ('gal', (2,), 0.87)
    """
    check_quake(quake)
    wanted = as_measure(measure)
    model, unit = model_for(law, wanted), unit_of(wanted)
    if one_of("The region", region, REGIONS) == "global" and model.elsewhere:
        model = MODELS[model.elsewhere]
    sites = replace(sites_of(distance, vs30, z1400, z1000, _places.front[..., 0] if _places else front), places=_places)
    one_of("The component", component, (*COMPONENTS, "native"))
    is_intensity = unit == PEAKS["intensity"]
    if sites.distance.size * np.size(wanted) > MAX_VALUES:
        raise LimitError(
            "{count:,} sites and {size:,} periods pass the limit of {max_values:,} sites × periods. Predict for a "
            "part of the sites at a time.",
            count=sites.distance.size,
            size=np.size(wanted),
            max_values=MAX_VALUES,
        )
    own = model.formula(on_scale(quake, model.magnitude_scale), sites, wanted)
    mean, sigma, tau, phi = own.mean, own.sigma, own.tau, own.phi
    cautions = _cautions(model, quake, sites, wanted)

    if not is_intensity:
        mean = mean + log_ratio(component, model.component, quake.magnitude, sites.distance, wanted)
    if damping_ratio(damping) != 0.05 and not isinstance(wanted, str):
        number("Damping", damping, *CONVERTIBLE, hint=message("The laws can be converted only within that."))
        mean = mean + log_over_five_percent(damping, quake.magnitude, sites.distance, wanted)
        cautions.append(_damping_caution(quake, sites))
    if one_of("The scatter", scatter, SCATTERS) == "maps":
        sigma, tau, phi = maps_scatter(quake, sites.distance) * (2.0 if is_intensity else math.log(10)), None, None
        cautions.append(_MAPS_SCATTER)

    shape = np.broadcast_shapes(mean.shape, sites.distance.shape)
    is_list = not isinstance(measure, str) and np.ndim(measure) == 1

    def shaped(values: Array) -> Array:
        full = np.broadcast_to(values, shape)
        return np.array(full if is_list else full[..., 0])[()]

    median = shaped(mean if is_intensity else np.exp(mean))
    parts = (None if part is None else shaped(part) for part in (tau, phi))
    at = {message("Distance (km)"): sites.distance, "Vs30 (m/s)": sites.vs30}
    at |= {} if isinstance(wanted, str) else {message("Period (s)"): np.atleast_1d(wanted)}
    at = at if is_list else {name: values[..., 0] for name, values in at.items()}
    prediction = Prediction(
        median, shaped(sigma), next(parts), next(parts), unit, quake, model.source, ranked(cautions), _at=at
    )
    warn(prediction.cautions)
    return prediction


def sites_of(
    distance: ArrayLike,
    vs30: ArrayLike,
    z1400: ArrayLike | None = None,
    z1000: ArrayLike | None = None,
    front: ArrayLike | None = None,
) -> Sites:
    """The sites, with nonsense refused."""
    far = numbers("Distance", distance, 0, 20_040, hint=message("Give it in km."))
    speed = numbers("Vs30", vs30, 30, 5000, hint=message("Give it in m/s."))
    depths = [
        None if z is None else numbers("A depth to a speed", z, 0, 20_000, hint=message("Give it in m."))
        for z in (z1400, z1000)
    ]
    across = None if front is None else numbers("The distance from the front", front, -20_040, 20_040)
    arrays = [far, speed, *depths, across]
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays if array is not None))
    except ValueError:
        shapes = join(" and ", (str(array.shape) for array in arrays if array is not None))
        raise InputError("The sites' arrays do not go together: their shapes are {shapes}.", shapes=shapes) from None
    if not math.prod(shape):
        raise InputError("There is no site to predict for.")
    deep, shallow, fronts = (None if array is None else array[..., None] for array in (*depths, across))
    return Sites(np.broadcast_to(far, shape)[..., None], speed[..., None], deep, shallow, fronts)


def places_of(quake: Earthquake, epicentre: Point, lats: Array, lons: Array) -> Places | None:
    """Where the sites lie, which only the terms of an earthquake with a named plate need."""
    if quake.plate is None:
        return None
    hypocentral = np.hypot(surface_distance(epicentre.lat, epicentre.lon, lats, lons), quake.depth)
    front, east = from_volcanic_front(quake.plate, lats, lons), np.asarray(near_longitude(lons, 140))
    north, east, trench, hypocentral, front = (
        each[..., None] for each in (lats, east, from_trench(lats, lons), hypocentral, front)
    )
    return Places(north, east, trench, hypocentral, front, epicentre)


def basin_note(z1400: float | None) -> list[str]:
    text = message("The depth to Vs = 1,400 m/s is given as {depth:g} m.", depth=z1400 or 0)
    return [] if z1400 is None else [note("basin-depth", text)]


def check_quake(quake: object) -> None:
    if not isinstance(quake, Earthquake):
        raise InputError(
            "The earthquake is {quake!r:.30}. Give gm.attenuation.Earthquake(Mw), or Earthquake.from_jma(Mj).",
            quake=quake,
        )


def _cautions(model: Model, quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
    data = message("{name}'s law", name=model.name)
    magnitude, symbol = on_scale(quake, model.magnitude_scale).magnitude, _SYMBOLS[model.magnitude_scale]
    cautions = [*range_cautions(magnitude, sites.distance, model.magnitudes, model.max_distance, data, symbol)]
    if quake.kind not in model.kinds:
        cautions.append(
            not_valid(
                "kind-of-earthquake",
                "{data} is only for {kinds} earthquakes. Use Morikawa-Fujiwara.",
                data=data,
                kinds=join(" or ", map(term, model.kinds)),
            )
        )
    low, high = model.vs30 or (100.0, 2000.0)
    if sites.vs30.min() < low or sites.vs30.max() > high:
        outside = sites.vs30.min() if sites.vs30.min() < low else sites.vs30.max()
        cautions.append(
            in_doubt(
                "vs30-range",
                "A Vs30 of {outside:.0f} m/s is outside {low:g} to {high:g}, where {data} can be used.",
                outside=outside,
                low=low,
                high=high,
                data=data,
            )
        )
    nearest = quake.depth - quake.size[1]
    if model.distance_measure == RUPTURE and sites.distance.min() < 0.8 * nearest - 5:
        cautions.append(
            in_doubt(
                "distance-without-depth",
                "A rupture of Mw {magnitude:g} from a depth of {depth:g} km comes no nearer than some {nearest:.0f} "
                "km, but the distance is {least:.3g} km. It must include the depth.",
                magnitude=quake.magnitude,
                depth=quake.depth,
                nearest=nearest,
                least=sites.distance.min(),
            )
        )
    cautions += _unused(model, quake, sites)
    cautions += [*model.own_cautions(quake, sites, measure), *quake.cautions]
    if model.second_hand:
        cautions.append(_SECOND_HAND)
    if model.unverified:
        cautions.append(note("unverified-law", model.unverified))
    return cautions


def _unused(model: Model, quake: Earthquake, sites: Sites) -> list[str]:
    """Cautions on what is given of the sites, but counts for nothing or looks like another unit."""
    cautions = []
    for name, depth in (("z1400", sites.z1400), ("z1000", sites.z1000)):
        if depth is not None and model.basin != name:
            cautions.append(
                note("unused-basin-depth", "{name}'s law does not use {depth}.", name=model.name, depth=name)
            )
        elif depth is not None and 0 < depth.max() < 5:
            cautions.append(
                in_doubt(
                    "basin-depth-unit",
                    "{name} is only {most:g} m. Check that it is not in km.",
                    name=name,
                    most=depth.max(),
                )
            )
    if sites.front is not None and quake.plate is None:
        cautions.append(
            in_doubt("unused-front", "The distance from the volcanic front is not used, since no plate is named.")
        )
    return cautions


def _damping_caution(quake: Earthquake, sites: Sites) -> str:
    text = message(
        "The damping is converted by Rezaeian et al. (2014), for crustal earthquakes of Mw 4.5 to 8 within 200 km."
    )
    inside = quake.kind == "crustal" and 4.5 <= quake.magnitude <= 8 and sites.distance.max() <= 200
    return (
        note("converted-damping", "{text} That range is unverified.", text=text)
        if inside
        else in_doubt("converted-damping", "{text} This is outside that range.", text=text)
    )
