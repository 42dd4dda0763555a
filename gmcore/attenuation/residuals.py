"""How well each law fits a set of records."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gmcore.attenuation.distances import own_distance, to_assumed_rupture
from gmcore.attenuation.earthquake import SATURATED, Earthquake, from_event, likely_kind
from gmcore.attenuation.laws.law import UNITS, Law
from gmcore.attenuation.laws.lists import DEFAULT, LAWS, MODELS
from gmcore.attenuation.laws.model import USUAL_VS30
from gmcore.attenuation.prediction import as_measure, has, measure_name, predict
from gmcore.cautions import quietly
from gmcore.errors import Array, InputError, one_of, tell
from gmcore.language import join, message
from gmcore.public import public
from gmcore.record import Event, Record
from gmcore.signal.defects import dead_channel
from gmcore.signal.intensity import jma_intensity
from gmcore.signal.sensors import by_sensor, combine, earthquakes
from gmcore.signal.sets import peak_spreads, response_spread
from gmcore.tables import table_of

_AS_HEADED = message("The header's magnitude and hypocentre, and its own horizontal")
_AS_ASSUMED = message("Mw, an assumed rupture, Vs30, and the geometric mean")
_IN_INTENSITY = message("Mw, an assumed rupture and Vs30. The bias is in units of intensity, not in ln")


@dataclass(frozen=True, eq=False)
class Observation:
    """One sensor's earthquake (distances in km), and the `peaks` of its horizontal components by quantity."""

    label: str
    code: str
    magnitude: float
    distance: float
    depth: float
    peaks: dict[str, Array]
    record: Record
    sensor: tuple[Record, ...] = ()
    horizontals: tuple[Record, ...] = ()

    @property
    def event(self) -> Event:
        assert self.record.event
        return self.record.event

    def value(self, measure: str | float) -> float | None:
        """The geometric mean of its horizontals' peaks or spectra, or its intensity if it has what that takes."""
        wanted = "PGD" if measure == "PGD" else as_measure(measure)
        if not isinstance(wanted, str):
            return float(np.exp(np.log(response_spread(self.horizontals, periods=wanted).values).mean()))
        if wanted != "intensity":
            return float(np.exp(np.log(self.peaks[wanted]).mean()))
        try:
            return jma_intensity(combine(self.sensor)) if len(self.horizontals) == 2 else None
        except InputError:
            return None

    def peak(self, law: Law) -> float:
        """As the law defines it: Si and Midorikawa take the larger horizontal, the others any one of them."""
        values = self.peaks[law.quantity]
        return float(values.max() if law.distance_measure == "fault" else np.exp(np.log(values).mean()))

    def residual(self, law: Law, quake: Earthquake | None = None) -> float:
        """ln(observed / law), from the header's magnitude and hypocentre. A law in Mw takes a `quake`'s own, if that
        was not converted.
        """
        magnitude, depth, kind = self.magnitude, self.depth, likely_kind(self.depth, "crustal")
        if quake:
            depth, kind = quake.depth, quake.kind
            if law.magnitude_scale == "Mw" and quake.jma_magnitude is None:
                magnitude = quake.magnitude
        return float(np.log(self.peak(law) / law.at_site(magnitude, self.distance, depth, kind)))


def observe(sensor: Sequence[Record]) -> Observation | None:
    """None for a borehole sensor, and for one without a horizontal, a magnitude or a distance."""
    horizontals = [record for record in sensor if record.component != "UD" and np.ptp(record.acc) > 0]
    if dead_channel(horizontals):
        horizontals = [max(horizontals, key=lambda record: record.acc.std())]
    if not horizontals:
        return None
    first = horizontals[0]
    station, event, distance = first.station, first.event, first.distance
    if station is None or event is None or distance is None or first.within:
        return None
    if event.magnitude is None or event.magnitude <= 0:
        return None
    peaks = {name: spread.values for name, spread in peak_spreads(horizontals).items()}
    facts = first.sensor, station.code, event.magnitude, distance, event.depth or 0
    return Observation(*facts, peaks, first, tuple(sensor), tuple(horizontals))


def by_earthquake(observations: Sequence[Observation]) -> list[list[Observation]]:
    return [[observations[k] for k in members] for members in earthquakes([each.record for each in observations])]


Quakes = Mapping[Observation, Earthquake]  # what each sensor recorded


def model_residuals(quakes: Quakes, values: Array, measure: str | float, law: str, vs30: float) -> Array:
    """ln(value / law), or their difference in intensity, with a rupture assumed around each hypocentre.

    It is NaN for an earthquake that the law is not for, or whose Mw is not known.
    """
    indices: dict[Earthquake, list[int]] = defaultdict(list)
    for index, quake in enumerate(quakes.values()):
        if quake.kind in MODELS[law].kinds and (quake.jma_magnitude or 0) <= SATURATED:
            indices[quake].append(index)
    epicentral, medians = np.array([each.distance for each in quakes]), np.full(len(quakes), np.nan)
    for quake, own in indices.items():
        distances = own_distance(to_assumed_rupture(quake, epicentral[own]), MODELS[law])
        medians[own] = quietly(predict, quake, distances, vs30, measure, law).median
    return np.asarray(values - medians if measure == "intensity" else np.log(values / np.maximum(medians, 1e-300)))


def residual_table(
    by_law: Mapping[str, Array], observations: Sequence[Observation], values: Sequence[float], measure: str | float
) -> pd.DataFrame:
    """A row for each sensor, with what it recorded and its residual from each law."""
    is_intensity = measure == "intensity"
    unit = "–" if is_intensity else UNITS.get(str(measure), "gal")
    columns: dict[str, Any] = {
        message("Station"): [each.code for each in observations],
        message("Sensor"): [each.label for each in observations],
        "Δ (km)": [each.distance for each in observations],
        message("Recorded{unit}", unit=f" ({unit})"): values,
    }
    for name, found in by_law.items():
        heading = message("Less {name}", name=name) if is_intensity else message("Over {name}", name=name)
        columns[heading] = found if is_intensity else np.exp(found)
    return table_of(columns)


def bias_table(
    quakes: Quakes,
    vs30: float,
    laws: Iterable[Law],
    measures: Sequence[str | float] = ("PGA", "PGV"),
    value: Callable[[Observation, str | float], float | None] = Observation.value,
) -> pd.DataFrame:
    """A row for each of `laws`, and then for each measure of today's laws that are for any of the earthquakes."""
    named = [
        (law.quantity, law.name, _AS_HEADED, np.array([each.residual(law, quakes[each]) for each in quakes]))
        for law in laws
    ]
    for measure in measures:
        values = np.array([value(each, measure) for each in quakes], dtype=float)
        takes = _IN_INTENSITY if measure == "intensity" else _AS_ASSUMED
        for key, model in MODELS.items():
            if has(model, as_measure(measure)):
                named.append(
                    (measure_name(measure), model.name, takes, model_residuals(quakes, values, measure, key, vs30))
                )
    rows = []
    for peak, name, takes, found in named:
        used = dict.fromkeys(quake for quake, each in zip(quakes.values(), found, strict=True) if not np.isnan(each))
        if used:
            residuals = pd.Series(found).dropna()
            taken_as = join(
                "; ", (message("{name}, {depth:g} km deep", name=quake.name, depth=quake.depth) for quake in used)
            )
            bias = residuals.mean()
            ratio = np.nan if takes is _IN_INTENSITY else np.exp(bias)
            rows.append((peak, name, len(residuals), bias, ratio, residuals.std(), taken_as, takes))
    columns = [
        message("Peak"),
        message("Law"),
        message("Sensors"),
        message("Bias (ln)"),
        message("Observed / law"),
        message("Standard deviation (ln)"),
        message("Earthquakes"),
    ]
    return table_of(rows, columns=[*columns, message("The law takes")])


@public
def biases(
    records: Iterable[Record],
    kind: str = "crustal",
    *,
    vs30: float = USUAL_VS30,
    mw: float | None = None,
    quakes: Mapping[Event, Earthquake] | None = None,
) -> pd.DataFrame:
    """Each law's bias and scatter on a set of records.

    Args:
        records: In any order. Only the surface sensors that know their earthquake are used.
        kind: "crustal", "interface" or "intraslab". An earthquake too deep to be crustal is taken as on the interface
            from 40 km, and as intraslab from 50 km.
        vs30: The stations' Vs30 in m/s, for today's laws.
        mw: The Mw, if the records are of one earthquake. By default a header's JMA magnitude is converted, as in
            `Earthquake.from_jma`; where that is above 8, today's laws leave the earthquake out.
        quakes: For the `event` of any of the records, the earthquake as you know it: its own Mw, kind and depth.

    Returns:
        A row for each law: the number of sensors, the mean of ln(observed / law), that mean as a ratio, the standard
        deviation in ln, and what each earthquake was taken as. Those of `LAWS` come first, and take the header's
        magnitude and hypocentre as they are. Today's follow, with a rupture assumed around the hypocentre.
    """
    return bias_table(_taken_as(records, kind, mw, quakes), vs30, LAWS.values())


@public
def residuals(
    records: Iterable[Record],
    measure: str | float = "PGA",
    law: str = DEFAULT,
    *,
    kind: str = "crustal",
    vs30: float = USUAL_VS30,
    mw: float | None = None,
    quakes: Mapping[Event, Earthquake] | None = None,
) -> pd.DataFrame:
    """What each sensor recorded, over what a law expects.

    Args:
        records: In any order. Only the surface sensors that know their earthquake are used.
        measure: "PGA", "PGV", "PGD", "intensity", or the period in s of the spectrum.
        law: One of `MODELS`, or one of `LAWS` that gives the measure.
        kind: As in `biases`.
        vs30: As in `biases`.
        mw: As in `biases`.
        quakes: As in `biases`.

    Returns:
        A row for each sensor: its distance, the geometric mean of its horizontals, and that over the law, or less it
        for intensity. The last is empty where the law is not for the earthquake, which a warning then says.
    """
    taken = _taken_as(records, kind, mw, quakes)
    values = np.array([each.value(measure) for each in taken], dtype=float)
    if one_of("The law", law, [*MODELS, *LAWS]) in MODELS:
        name, found = MODELS[law].name, model_residuals(taken, values, measure, law, vs30)
    else:
        one_of("The measure", str(measure), [LAWS[law].quantity])
        name, found = LAWS[law].name, np.array([each.residual(LAWS[law], quake) for each, quake in taken.items()])
    if unknown := int(np.isnan(found).sum()):
        text = message(
            "{unknown} of the sensors have no residual: they lack a component, or the law is not for their earthquake, "
            "or its JMA magnitude is above 8 and needs `mw`.",
            unknown=unknown,
        )
        tell(text)
    return residual_table({name: found}, list(taken), values.tolist(), measure)


def _taken_as(
    records: Iterable[Record], kind: str, mw: float | None, quakes: Mapping[Event, Earthquake] | None
) -> Quakes:
    found = [observe(sensor) for sensor in by_sensor(records)]
    groups, given = by_earthquake([each for each in found if each is not None]), quakes or {}
    if not groups:
        raise InputError("None of the records is a horizontal one from the surface with a magnitude and a distance.")
    if mw is not None and len(groups) > 1:
        raise InputError(
            "The records are of {count} earthquakes, which cannot share one Mw. Give `quakes`.", count=len(groups)
        )
    if strangers := given.keys() - {each.event for group in groups for each in group}:
        raise InputError(
            "{count} of the keys of `quakes` are the event of none of the usable records.", count=len(strangers)
        )
    taken: dict[Observation, Earthquake] = {}
    for group in groups:
        known = next((given[each.event] for each in group if each.event in given), None)
        taken |= dict.fromkeys(group, known or from_event(group[0].event, likely_kind(group[0].depth, kind), mw))
    return taken
