"""The stations that correct a map: the visitor's ticked records, and a table of values. Both count."""

from dataclasses import dataclass

import gmcore as gm
from gmcore.attenuation import Earthquake, StationValues
from gmcore.attenuation.earthquake import SATURATED, likely_kind
from gmcore.attenuation.residuals import Observation
from gmcore.cautions import in_doubt, note
from gmcore.geo import near_longitude
from gmcore.io.sources import File
from gmcore.language import message, term, wording
from gmcore.maps.stations import ANY_SA, joined, measures_in, observed_values, period_in
from gmcore.project.cases import laws
from gmcore.project.inputs import OptionalNumber, Toggle
from pages.panels import map_sources, observed
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.visit import assign, reader, study, visit
from pages.widgets import inputs
from pages.widgets.uploads import take_files

SHOWN_KEY, PERIOD_KEY = "show", "period"
MEASURES = {message("Intensity"): "intensity", "PGA": "PGA", "PGV": "PGV", "Sa": ""}
_TABLES_PERIOD = OptionalNumber(
    message("The table's Sa is at (s)"), "stations_period", 0.01, 20.0, 0.1, message("needed")
)
_CORRECTS = Toggle(message("Correct the map by them"), "corrected", True)
_NEAR = 30.0  # km within which two epicentres are taken for one


@dataclass(frozen=True)
class _Table:
    """A file by its content, so that what is read from it can be remembered."""

    name: str
    data: bytes
    headers: tuple[tuple[str | int, str], ...]

    @classmethod
    def of(cls, file: File) -> "_Table":
        return cls(file.name, file.read(), tuple(file.headers.items()))

    @property
    def file(self) -> File:
        return File(self.name, self.data, headers=dict(self.headers))

    def measures(self, period: float) -> list[str]:
        return measures_in(self.file, period)

    def values(self, measure: str | float) -> StationValues:
        return gm.attenuation.read_station_values(self.file, measure)


def _take(file: File) -> None:
    """The table is kept as it is, since it may hold several measures. The map turns to one that it has."""
    shown, period = study().settings.get(SHOWN_KEY), study().settings.get(PERIOD_KEY)
    period = period if isinstance(period, float) else 1.0
    held = measures_in(file, period)
    if not held and (named := period_in(file)):
        period, held = named, ["Sa"]
        inputs.set_values(**{PERIOD_KEY: named})
    offered = [name for name, measure in MEASURES.items() if (measure or name) in held] or list(MEASURES)
    name = next((name for name in offered if name == shown), offered[0])
    gm.attenuation.read_station_values(file, MEASURES[name] or period)
    study().station_table = file
    inputs.set_values(**{SHOWN_KEY: name, _TABLES_PERIOD.key: period if shown == "Sa" else None})


def _use_their_earthquake(observations: list[Observation], is_papers: bool) -> None:
    event, magnitude, said = observations[0].event, observations[0].magnitude, visit().messages
    assert event.point
    lat, lon = event.point.lat, float(near_longitude(event.point.lon, 0))
    inputs.set_values(margin=float(min(round(1.1 * max(each.distance for each in observations) + 10), 1000)))
    if is_papers:
        inputs.set_values(case=map_sources.EPICENTRE, lat=lat, lon=lon, M=magnitude)
        return
    depth, before = max(event.depth or 0.0, 0.0), inputs.value(laws.KIND)
    if (kind := likely_kind(depth, before)) != before:
        said.append(
            message("At {depth:g} km deep the earthquake is taken as {kind}. Check that.", depth=depth, kind=term(kind))
        )
    if event.scale != "Mw" and magnitude <= SATURATED:
        mw = Earthquake.from_jma(magnitude, kind).magnitude
        said.append(
            message(
                "Mw {mw:.2f} is converted from the records' magnitude {magnitude:g}, taken as JMA's.",
                mw=mw,
                magnitude=magnitude,
            )
        )
        magnitude = round(mw, 2)
    elif event.scale != "Mw":
        said.append(
            message(
                "The records' JMA magnitude {magnitude:g} stands in for Mw, which may be larger. Type Mw.",
                magnitude=magnitude,
            )
        )
    inputs.set_values(case=map_sources.TYPED, quake_lat=lat, quake_lon=lon, mw=magnitude, kind=kind, depth=float(depth))


def draw(is_papers: bool) -> list[Observation]:
    """The inputs. This gives the sensors that can be used."""
    table = study().station_table
    with ui.expander(message("Learn from stations"), bool(study().shelf.kept or table)):
        observations = observed.observations()
        if observations:
            ui.button(
                message("Use their earthquake"),
                on_click=_use_their_earthquake,
                args=(observations, is_papers),
                width="stretch",
            )
        why = message(
            "Latitude, Longitude, and Intensity, PGA (gal), PGV (cm/s) or Sa (gal). Station and Vs30 are optional."
        )
        take_files(message("Or a table of their values"), "station_values", _take, why)
        if table and ANY_SA in remember(_Table.of(table).measures, 1.0):
            inputs.draw(_TABLES_PERIOD)
        if table:
            ui.button(message("Clear the table"), on_click=assign, kwargs={"station_table": None})
        if table or observations:
            inputs.draw(_CORRECTS)
    return observations


def _of_the_table(measure: str | float, cautions: list[str]) -> StationValues | None:
    if (file := reader().own("stations", study().station_table)) is None:
        return None
    table = _Table.of(file)
    held = remember(table.measures, 1.0 if isinstance(measure, str) else measure)
    if not isinstance(measure, str) and ANY_SA in held and (period := inputs.value(_TABLES_PERIOD)) != measure:
        text = message(
            "Your table does not say which period its Sa is for, so the map does not use it. Give that in the sidebar."
        )
        if period:
            text = message("Your table's Sa is for {period:g} s, so this map does not use it.", period=period)
        cautions.append(in_doubt("other-period", text))
    elif (measure if isinstance(measure, str) else "Sa") in held:
        return remember(table.values, measure)
    else:
        cautions.append(
            in_doubt("other-measure", "Your table of stations lacks this measure, so this map does not use it.")
        )
    return None


def _of_the_records(
    observations: list[Observation], measure: str | float, source: map_sources.Source, cautions: list[str]
) -> StationValues | None:
    if not observations:
        return None
    try:
        stations = remember(
            observed_values, tuple(observations), tuple(observed.value(each, measure) for each in observations), measure
        )
    except gm.InputError as error:
        cautions.append(in_doubt("unused-records", "The map does not use your records. {error}", error=wording(error)))
        return None
    there, points = stations.event and stations.event.point, source.points
    size = max(points[0].distance(point) for point in points) if len(source.traces) < 2 else 0.0
    if there and (distance := min(map(there.distance, points))) > max(
        _NEAR, size, source.quake.size[0] if source.quake else 0
    ):
        text = message(
            "Your records' epicentre is {distance:.0f} km from this one, so the map does not use them.",
            distance=distance,
        )
        cautions.append(in_doubt("other-earthquake", "{text} Press Use their earthquake.", text=text))
        return None
    if lacking := len(observations) - len(stations.names):
        cautions.append(
            note("missing-components", "Sensors that lack the components for this measure: {lacking}.", lacking=lacking)
        )
    return stations


def to_learn_from(
    observations: list[Observation], measure: str | float, source: map_sources.Source
) -> tuple[StationValues | None, list[str]]:
    """The stations that have a measure, and what to say of the others."""
    cautions: list[str] = []
    if not (observations or study().station_table) or not inputs.value(_CORRECTS):
        return None, cautions
    recorded, listed = _of_the_records(observations, measure, source, cautions), _of_the_table(measure, cautions)
    if not (recorded and listed):
        return recorded or listed, cautions
    both = remember(joined, recorded, listed)
    text = message(
        "Stations from your records: {recorded}. Further ones from your table: {listed}.",
        recorded=len(recorded.names),
        listed=len(both.names) - len(recorded.names),
    )
    return both, [*cautions, note("both-stations", text)]
