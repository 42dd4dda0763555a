"""The strata of the boring in use: where they are joined and parted, and which are improved."""

from gmcore.errors import InputError
from gmcore.ground import Boring
from gmcore.ground.layering import Layering, interfaces, layered, soil_of
from gmcore.ground.strata import Stratum, strata
from gmcore.language import message
from gmcore.project.cases import borings
from gmcore.project.inputs import Choice, OptionalNumber, Several
from gmcore.project.settings import Reader

BY_STRATUM, BY_ROW = message("By stratum, with strengths"), message("By row")
LAYERS = Choice(
    message("Layers"),
    "layers",
    [BY_STRATUM, BY_ROW],
    message("A layer for each row gathers the strain in the weakest metre. FL is always by row."),
)
NEW_N = OptionalNumber(
    message("New N"),
    "improved_n",
    1.0,
    300.0,
    1.0,
    message("as logged"),
    message("Liquefaction and strength follow from N alone."),
)
NEW_VS = OptionalNumber(message("New Vs (m/s)"), "improved_vs", 50.0, 3000.0, 10.0, message("from N"))


def _depths(depths: list[float]) -> dict[str, float]:
    return {f"{depth:g}": depth for depth in depths}


def joins(boring: Boring) -> Several:
    return Several(message("Join the strata at (m)"), "join_at", _depths(interfaces(strata(boring))))


def partings(boring: Boring) -> Several:
    rows = strata(boring)
    inside = [row.bottom for row in soil_of(rows)[:-1] if row.bottom not in interfaces(rows)]
    return Several(message("Part a stratum at (m)"), "part_at", _depths(inside))


def layering(read: Reader) -> Layering:
    """The argument `layers` of `profile_from_boring`."""
    if read(LAYERS) == BY_ROW:
        return "rows"
    boring = borings.in_use(read)
    joined, parted, rows = read(joins(boring)), read(partings(boring)), strata(boring)
    if not (joined or parted):
        return "strata"
    chosen = {*_depths(interfaces(rows)), *parted} - set(joined)
    return tuple(row.bottom for row in rows if f"{row.bottom:g}" in chosen)


def values_of(boring: Boring, layers: Layering) -> dict[str, object]:
    """The inputs' values, by key, that give those layers."""
    if isinstance(layers, str):
        return {LAYERS.key: BY_ROW if layers == "rows" else BY_STRATUM}
    wanted, joined, parted = _depths(list(layers)), joins(boring), partings(boring)
    return {
        LAYERS.key: BY_STRATUM,
        joined.key: [depth for depth in joined.options if depth not in wanted],
        parted.key: [depth for depth in parted.options if depth in wanted],
    }


def by_span(read: Reader) -> dict[str, Stratum]:
    """The strata as they were logged, by their depths. One that was parted or joined keeps its improvement."""
    layers, rows = layering(read), strata(borings.in_use(read))
    found = [*layered(rows, "strata"), *(() if isinstance(layers, str) else layered(rows, layers))]
    found.sort(key=lambda each: (each.top, -each.bottom))
    return {f"{each.top:g}-{each.bottom:g}": each for each in found}


def improvements(read: Reader) -> Several:
    return Several(message("Improved strata"), "improved", by_span(read))


def improved(read: Reader) -> Boring:
    """The boring in use, as it is once the marked strata are improved."""
    boring, marked = borings.in_use(read), read(improvements(read))
    if marked and read(NEW_N) is None and read(NEW_VS) is None:
        raise InputError("Give the improved ground a new N, a new Vs, or both.")
    for stratum in (each for span, each in by_span(read).items() if span in marked):
        boring = boring.improved(stratum.top, stratum.bottom, read(NEW_N), read(NEW_VS))
    return boring
