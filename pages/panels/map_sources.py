"""The source of a map: typed, built in, or from a file. Each can be mapped by any law."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import gmcore as gm
from gmcore.attenuation import Earthquake, Trace
from gmcore.examples.maps import CASES, MapCase
from gmcore.io.sources import File
from gmcore.language import message
from gmcore.maps.sources import PLANE_NOTE, plane_of, read_any, trace_note, trace_of
from gmcore.maps.traces import COLUMNS
from gmcore.project.cases import laws
from gmcore.project.cases.sheets import Sheet
from gmcore.project.inputs import Choice, Number, Switch
from gmcore.project.tables import Rows
from pages.panels import earthquakes
from pages.shell import ui
from pages.shell.visit import reader, study
from pages.widgets import inputs, tables
from pages.widgets.uploads import take_files

KEY = "case"
TYPED, EPICENTRE = message("Mw and a fault"), message("An epicentre")
KYOTO, SENDAI = message("Kyoto, six faults"), message("Sendai, 1978")
TRACES, SEGMENTS = message("Your faults"), message("Your fault's segments")
PLACING = laws.Placing("quake", gm.Point(35.3, 139.3), None)
LAT = Number(message("Latitude (°N)"), "lat", 35.0, -90.0, 90.0, 0.1, message("South is negative."))
LON = Number(message("Longitude (°E)"), "lon", 139.3, -180.0, 180.0, 0.1, message("West is negative."))
_CLICKING = Switch(message("A click moves the"), "moved_by_click", [message("Site"), message("Epicentre")])
_ALL = message("All of them")
_DIP = replace(PLACING.dip, key="trace_dip", placeholder="90")


@dataclass(frozen=True)
class Source:
    """`traces` are what the paper's law takes. `quake` and `plane`, its segments or its epicentre, are today's.

    Only those for the chosen law are set.
    """

    cautions: tuple[str, ...] = ()
    traces: tuple[Trace, ...] = ()
    quake: Earthquake | None = None
    plane: gm.Point | tuple[gm.Fault, ...] = ()

    @property
    def points(self) -> list[gm.Point]:
        if isinstance(self.plane, gm.Point):
            return [self.plane]
        return [
            *(p for trace in self.traces for p in trace.points),
            *(p for fault in self.plane for p in fault.outline),
        ]


Maker = Callable[[], Source]  # it may refuse


@dataclass(frozen=True)
class Kind:
    """`draw` draws a source's inputs, for the paper's law or for today's. Its site's keys begin with `site_key`.

    A click can move one whose own place has keys that begin with `moved`. `clicking` chooses that, or the site.
    """

    draw: Callable[[bool], Maker]
    site_key: str
    moved: str = ""
    clicking: Switch | None = None
    case: MapCase | None = None
    edit: Callable[[], None] | None = None


def _of_a_plane(quake: Earthquake, plane: gm.Point | tuple[gm.Fault, ...], is_papers: bool) -> Source:
    return Source((trace_note(quake),), (trace_of(quake, plane),)) if is_papers else Source(quake=quake, plane=plane)


def _typed(is_papers: bool) -> Maker:
    quake = earthquakes.earthquake()
    earthquakes.placing(PLACING)

    def make() -> Source:
        detailed = quake if is_papers else laws.detailed(reader(), quake)
        return _of_a_plane(detailed, PLACING.faults(reader(), detailed) or PLACING.epicentre(reader()), is_papers)

    return make


def _segments(is_papers: bool) -> Maker:
    quake = earthquakes.earthquake()

    def make() -> Source:
        if not (segments := reader().own("fault", study().segments)):
            raise gm.InputError("Load your fault's segments in the sidebar, with Load faults.")
        source = _of_a_plane(quake if is_papers else laws.detailed(reader(), quake), segments, is_papers)
        given = study().law_fault
        cautions = given.cautions_on(quake) if given and given.segments == segments else ()
        return replace(source, cautions=(*cautions, *source.cautions))

    return make


def _of_traces(traces: tuple[Trace, ...], is_papers: bool, case: MapCase | None = None) -> Maker:
    """The paper's law maps all of them or one. Today's map one earthquake, whose kind a built-in `case` knows."""
    named = {message("{number}. {sensor}", number=k, sensor=trace.name): trace for k, trace in enumerate(traces, 1)}
    if len(traces) > 1:
        key, options = ("which_faults", [_ALL, *named]) if is_papers else ("which_fault", list(named))
        which = inputs.choice(message("Fault"), key, options, linked=bool(case) or _TABLE.key not in study().tables)
        traces = (named[which],) if which in named else traces
    if is_papers:
        return partial(Source, traces=traces)
    (trace,), mw, dip = traces, None, None
    if case:
        depth, kind = case.depth, case.kind
    else:
        depth, mw = inputs.side_by_side(laws.DEPTH, replace(laws.KNOWN_MW, label="Mw"))
        kind, dip = inputs.draw(laws.KIND), inputs.draw(_DIP) if len(trace.points) > 1 else None

    def make() -> Source:
        quake = Earthquake.from_jma(trace.magnitude, kind, depth) if mw is None else Earthquake(mw, kind, depth)
        quake = laws.detailed(reader(), quake)
        return Source((PLANE_NOTE,) if len(trace.points) > 1 else (), quake=quake, plane=plane_of(trace, quake, dip))

    return make


def _epicentre(is_papers: bool) -> Maker:
    lat, lon = inputs.side_by_side(LAT, LON)
    return _of_traces((Trace((gm.Point(lat, lon),), inputs.draw(laws.JMA_MAGNITUDE), message("Epicentre")),), is_papers)


def _rows(traces: tuple[Trace, ...]) -> Rows:
    rows = []
    for trace in traces:
        first, last = trace.points[0], trace.points[-1]
        end = (last.lat, last.lon) if len(trace.points) > 1 else (None, None)
        rows.append((trace.name, first.lat, first.lon, *end, trace.magnitude))
    return rows


_TABLE = Sheet.of("faults", "fault", COLUMNS, _rows(CASES["kyoto"].sources))


def _with_bends(straight: Trace) -> Trace:
    """A row's trace with the bends and strands that it was loaded with, while its ends are unchanged."""
    ends = straight.points[0], straight.points[-1]
    loaded = next((each for each in study().traces if (each.points[0], each.points[-1]) == ends), straight)
    return replace(straight, points=loaded.points, breaks=loaded.breaks)


def _own_traces(is_papers: bool) -> Maker:
    table = _TABLE.table(reader())
    ui.caption(table.receipt())
    read = partial(table.read, gm.attenuation.read_traces)
    try:
        make = _of_traces(tuple(map(_with_bends, read())), is_papers)
    except gm.InputError:
        return lambda: Source(traces=tuple(read()))  # so that the refusal stands in the answer's place
    stamp = table.stamp(message("table of faults"), message("Load yours, or type them into it."))
    return lambda: replace(source := make(), cautions=(*stamp, *source.cautions))


def _edit_traces() -> None:
    tables.edit(_TABLE)
    ui.caption(
        message(
            "Leave the second end empty for an epicentre. A line from GeoJSON keeps its bends while its ends are "
            "unchanged."
        )
    )


def _built_in(case: MapCase, site_key: str) -> Kind:
    return Kind(partial(_of_traces, case.sources, case=case), site_key, case=case)


_KINDS = {
    TYPED: Kind(_typed, "quake_site", f"{PLACING.key}_", _CLICKING),
    EPICENTRE: Kind(_epicentre, "site2", "", replace(_CLICKING, key="click", options=list(_CLICKING.options)[::-1])),
    TRACES: Kind(_own_traces, "site3", edit=_edit_traces),
    SEGMENTS: Kind(_segments, "quake_site"),
    KYOTO: _built_in(CASES["kyoto"], "site0"),
    SENDAI: _built_in(CASES["sendai"], "site1"),
}


def _take(file: File) -> None:
    segments, traces = read_any(file)
    if segments:
        study().segments = tuple(segments)
    else:
        _TABLE.load(study(), _rows(tuple(traces)))
        study().traces = tuple(trace for trace in traces if len(trace.points) > 2)
    inputs.set_values(**{KEY: SEGMENTS if segments else TRACES})


def choose(is_papers: bool) -> tuple[Kind, Maker]:
    """An old address that names no source means Kyoto for the paper's law, and a typed one for today's."""
    kind = _KINDS[inputs.draw(Choice(message("Sources"), KEY, _KINDS, formerly=KYOTO if is_papers else TYPED))]
    return kind, kind.draw(is_papers)


def values_of(segments: tuple[gm.Fault, ...], site: gm.Point) -> dict[str, object]:
    """The page's inputs for a fault that another page sends, whose segments go into the study."""
    study().segments = segments
    return {KEY: SEGMENTS, **laws.Site(_KINDS[SEGMENTS].site_key, site).values_of(site)}


def values_beneath(site: gm.Point) -> dict[str, object]:
    """The page's inputs for a typed earthquake under a site."""
    epicentre = {PLACING.lat.key: site.lat, PLACING.lon.key: site.lon}
    return {KEY: TYPED, **epicentre, **laws.Site(_KINDS[TYPED].site_key, site).values_of(site)}


def uploader() -> None:
    why = message(
        "Traces: GeoJSON with a magnitude property, or a table of their ends and magnitudes. Or one fault's segments: "
        "a table with Lat, Lon, Top, Strike, Dip, Length, Width, Start along and Start down."
    )
    take_files(message("Load faults"), "faults", _take, why)
