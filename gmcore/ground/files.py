"""Borings from tables, Japan's standard XML, AGS and K-NET's soil data, singly or in folders and archives."""

from collections import Counter, defaultdict
from collections.abc import Container
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from gmcore.cautions import note
from gmcore.errors import InputError, located, number
from gmcore.geo import Point
from gmcore.ground import ags, blows, boring_xml, water
from gmcore.ground.boring import Boring, Sample, check_row, check_rows
from gmcore.ground.penetration import untested_top
from gmcore.ground.soil_names import is_alluvial
from gmcore.io.account import Account, Ledger, publish
from gmcore.io.formats import knet_soil
from gmcore.io.sources import File, Readable, as_file, walk
from gmcore.io.tables.columns import LATITUDE, LONGITUDE, METRES, PLAIN, STATION, Column
from gmcore.io.tables.reader import Entry, open_table, read_table
from gmcore.io.text import decode
from gmcore.language import SOIL_HEADING, join, message
from gmcore.public import public

if TYPE_CHECKING:
    import pandas as pd

DEPTH = Column(
    "bottom",
    message("Down to"),
    (
        "depth",
        "bottom depth",
        "to",
        "depth to",
        "to depth",
        "base",
        "depth base",
        "depth bottom",
        "深度",
        "深さ",
        "下端深度",
    ),
    METRES,
)
_TOP = Column(
    "top", message("From"), ("depth from", "from depth", "top depth", "depth top", "上端深度"), METRES, required=False
)
BLOWS = Column(
    "n",
    message("Blow count N"),
    (
        "blows",
        "blow count",
        "n value",
        "spt",
        "spt n",
        "n spt",
        "measured n",
        "n measured",
        "spt n value",
        "field n",
        "ispt nval",
        "n値",
        "打撃回数",
    ),
    {**PLAIN, "回": 1, "blows": 1, "blows/30cm": 1, "blows/ft": 1},
    in_words=blows.in_words,
    blanks=True,
)
SOIL = Column(
    "soil", SOIL_HEADING, ("soil type", "soil name", "material", "土質", "土質名", "土質区分"), required=False
)
_MM = {"mm": 1.0, "cm": 10.0, "μm": 0.001, "um": 0.001}
_WEIGHT = {"kN/m³": 1.0, "t/m3": 9.80665, "tf/m3": 9.80665, "g/cm3": 9.80665, "kg/m3": 0.00980665, "pcf": 0.157087}


def _not_plastic(text: str) -> float | None:
    return 0.0 if text.upper().replace(".", "") == "NP" else None


PLASTICITY = Column(
    "plasticity", message("Plasticity index"), ("ip", "pi", "塑性指数"), {**PLAIN, "%": 1}, False, in_words=_not_plastic
)
OCR = Column("ocr", "OCR", ("overconsolidation ratio", "過圧密比"), PLAIN, required=False)
SAMPLE_COLUMNS = (
    Column("fines", message("Fines"), ("fc", "fines content", "細粒分含有率", "細粒分"), {"%": 1.0}, required=False),
    Column("d50", "D50", ("平均粒径", "50%粒径"), _MM, required=False),
    Column("d10", "D10", ("有効径", "10%粒径"), _MM, required=False),
    PLASTICITY,
    Column(
        "unit_weight",
        message("Unit weight"),
        ("γt", "gamma", "density", "単位体積重量", "湿潤密度"),
        _WEIGHT,
        required=False,
    ),
    OCR,
    Column("vs", "Vs", ("measured vs", "s波速度"), {"m/s": 1.0, "km/s": 1000.0, "ft/s": 0.3048}, required=False),
)
AGE = Column("age", message("Age"), ("地質時代", "年代", "時代"), required=False)
COLUMNS = (
    DEPTH,
    _TOP,
    BLOWS,
    SOIL,
    Column(
        "penetration",
        message("Penetration"),
        ("貫入量",),
        {"cm": 1, "mm": 0.1, "m": 100},
        required=False,
        needs_unit=True,
    ),
    Column(
        "name",
        message("Boring"),
        (
            "id",
            "site",
            "station",
            "borehole",
            "location id",
            "loca id",
            "point id",
            "hole id",
            "hole",
            "borehole id",
            "boring id",
            "bhid",
            "ボーリング名",
            "孔名",
            "地点",
        ),
        required=False,
    ),
    replace(LATITUDE, required=False),
    replace(LONGITUDE, required=False),
    Column(
        "water",
        message("Water table"),
        ("water level", "groundwater", "gwl", "地下水位", "孔内水位"),
        METRES,
        required=False,
    ),
    *SAMPLE_COLUMNS,
    AGE,
)
_MOST_NAMED = 6
# What the standard's deliveries hold beside their logs.
_COMPANIONS = (".dtd", ".xsl", ".pdf", ".jpg", ".jpeg", ".png", ".tif", ".p21", ".sfc", ".dxf")


@public
def read_borings(source: "Readable | pd.DataFrame") -> list[Boring]:
    """Read the borings in Japan's standard XML, in AGS, in K-NET's soil data, in a table, or in a folder or
    archive of those.

    In a folder or an archive, a file that cannot be read is left out with an InputWarning. Borings of the same name are
    told apart by a number.

    Args:
        source: A path, an open file or a data frame. A table has the columns `Depth (m)`, down to which the row's
            count holds, and `N`, which may be written as 50/15, >50, refusal or 自沈. `Soil`, `Penetration (cm)` and
            `Water table (m)` are optional, and so are `Boring`, `Latitude` and `Longitude`, which serve for several
            borings or for maps. Each sheet of a workbook is read. For liquefaction and the profile, a row may also have
            `Fines (%)`, `D50 (mm)`, `D10 (mm)`, `Plasticity index`, `Unit weight (kN/m3)`, `Vs (m/s)` and `Age`.

    Returns:
        The borings, with their blow counts per 30 cm.
    """
    if hasattr(source, "itertuples"):
        return _from_table(source, message("Boring"))
    borings: dict[str, Boring] = {}
    refusals, copies = [], Counter[str]()
    for file in walk([source]):
        if not file.chosen and file.name.lower().endswith(_COMPANIONS):
            publish(Account(file.name, message("no boring log"), unused=(message("all of it"),)))
            continue
        try:
            found = _in_file(file.loaded())
        except InputError as refusal:
            if file.chosen:
                raise
            refusals.append((file.name, refusal))
            continue
        for boring in found:
            name = free_name(boring.name, borings, copies)
            borings[name] = replace(boring, name=name, file=file.name)
    if not borings:
        raise refusals[0][1] if refusals else InputError("No boring was found in {name}.", name=as_file(source).name)
    for name, reason in refusals:
        cause = InputError(reason.cause).at(join(", ", reason.places[1:])).fault  # without the file's name
        publish(
            Account(
                name,
                message("no boring log"),
                unused=(message("all of it"),),
                warnings=(message("It was left out: {cause}", cause=cause),),
            )
        )
    return list(borings.values())


def free_name(name: str, taken: Container[str], copies: Counter[str]) -> str:
    """The name, with a number after it if it is taken. `copies` counts the numbers tried, so none is tried twice."""
    free = name
    while free in taken:
        copies[name] += 1
        free = f"{name} ({copies[name] + 1})"
    return free


def _in_file(file: File) -> list[Boring]:
    ledger = Ledger(file.name)
    with located(file.name):
        data = file.read()
        found = []
        if boring_xml.recognises(data):
            found = [boring_xml.parse(data, file.short_name, ledger)]
        elif ags.recognises(data):
            found = ags.parse(data, ledger)
        elif knet_soil.recognises(decode(data[:1000])):
            found = [_from_knet(ledger.text(data), file.short_name, ledger)]
    if not found:
        return _from_table(file, file.short_name)
    publish(ledger.account())
    return found


def _from_knet(text: str, name: str, ledger: Ledger) -> Boring:
    ledger.format = knet_soil.NAME
    ledger.pass_over(message("the measured Vp, and any rows without a blow count, which reading it as a profile takes"))
    tested = [metre for metre in knet_soil.parse(text) if metre.blows is not None]
    counts = tuple(metre.blows or 0.0 for metre in tested)
    samples = tuple(
        Sample(vs=each.vs, unit_weight=each.density and round(9.80665 * each.density, 3)) for each in tested
    )
    remarks = []
    if knet_soil.REFUSAL in counts:
        remarks.append(note("n-of-99", "N = 99 is taken as written. In K-NET's logs it seems to mean refusal."))
    bottoms, soils = tuple(metre.bottom for metre in tested), tuple(metre.soil for metre in tested)
    return Boring(bottoms, counts, name.partition("_soil")[0], soils=soils, remarks=tuple(remarks), samples=samples)


@dataclass
class _Log:
    """One boring's rows of a table, as they come."""

    bottoms: list[float] = field(default_factory=list)
    blows: list[float] = field(default_factory=list)
    soils: list[str | None] = field(default_factory=list)
    samples: list[Sample] = field(default_factory=list)
    position: Point | None = None
    water_levels: list[water.WaterLevel] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    top: float = 0.0  # of its first row
    uncounted: list[float] = field(default_factory=list)  # the bottoms of the rows without a count

    def add(self, row: Entry) -> None:
        check_rows(len(self.bottoms) + 1)
        count, written = row["n"], row.texts["n"]
        if count == 0 == row["penetration"]:
            raise InputError("0 blows for no penetration tell nothing. Write refusal or 自沈 for N.")
        if blows.is_fraction(written):
            count = blows.in_words(written, row.units["bottom"] == "ft")
        if row["penetration"] is not None and not blows.is_fraction(written):
            count = blows.per_standard(count, number("The penetration", row["penetration"], 0)) if count else count
        if blows.in_words(written) is not None:
            self.remarks.append(message("{written} as {count:.3g}", written=written, count=count))
        check_row(row["bottom"], self.bottoms[-1] if self.bottoms else 0.0, count)
        if (row["lat"] is None) != (row["lon"] is None):
            raise InputError("it has only one of latitude and longitude.")
        here = None if row["lat"] is None else Point(row["lat"], row["lon"])
        if here and self.position and here != self.position:
            raise InputError("its boring already has another position. Name each boring in a column headed Boring.")
        if row["water"] is not None:
            self.water_levels.append(water.WaterLevel(row["water"]))
        alluvial = is_alluvial(row["age"])
        if row["age"] and alluvial is None:
            raise InputError("the age {age!r:.30} is not known. Write alluvial or diluvial.", age=row["age"])
        self.samples.append(Sample(**{column.key: row[column.key] for column in SAMPLE_COLUMNS}, alluvial=alluvial))
        self.position = self.position or here
        if not self.bottoms:
            self.top = number("The top", row["top"] or 0, 0, row["bottom"])
        self.bottoms.append(row["bottom"])
        self.blows.append(count)
        self.soils.append(row["soil"])

    def _left_out(self, name: str) -> list[str]:
        if not self.uncounted:
            return []
        depths = join(", ", (f"{depth:g}" for depth in self.uncounted[:_MOST_NAMED])) + (
            "…" if self.uncounted[_MOST_NAMED:] else ""
        )
        return [
            note(
                "rows-left-out",
                "{name}: the rows down to {depths} m have no count. They are left out, and the next count stands for "
                "their ground.",
                name=name,
                depths=depths,
            )
        ]

    def boring(self, name: str) -> Boring:
        read_as = join(", ", list(dict.fromkeys(self.remarks))[:6])
        remarks = (
            (
                note(
                    "counts-read-as",
                    "{name}: counts are per 30 cm, and were read so: {read_as}.",
                    name=name,
                    read_as=read_as,
                ),
            )
            if read_as
            else ()
        )
        soils = tuple(self.soils)
        water_table, on_water = water.water_table(name, self.water_levels)
        return Boring(
            tuple(self.bottoms),
            tuple(self.blows),
            name,
            self.position,
            soils,
            water_table=water_table,
            remarks=(*untested_top(name, self.top, self.blows[0]), *self._left_out(name), *on_water, *remarks),
            samples=tuple(self.samples),
            water_levels=tuple(dict.fromkeys(self.water_levels)),
        )


def _from_table(source: "Readable | pd.DataFrame", file_name: str) -> list[Boring]:
    logs: dict[tuple[str | None, str], _Log] = defaultdict(_Log)
    name = file_name

    def add(row: Entry) -> None:
        nonlocal name  # which may stand only in its boring's first row
        name = row["name"] or (row.sheet if row.sheet and row.number == 1 else name)
        if row["n"] is None:
            table.ledger.leave_out(message("the row at {bottom:g} m, which has no count", bottom=row["bottom"]))
            logs[row.sheet, name].uncounted.append(row["bottom"])
        else:
            logs[row.sheet, name].add(row)

    table = open_table(source, COLUMNS, every_sheet=True)
    table.build(add)
    if not any(log.blows for log in logs.values()):
        raise InputError("{file_name}: it has no blow count.", file_name=file_name)
    return [log.boring(its_name) for (_, its_name), log in logs.items() if log.blows]


def read_softness(source: Readable) -> dict[str, float]:
    """Sn by station code, from a table with the columns `Station` and `Sn`."""
    columns = (STATION, Column("sn", "Sn", ("softness", "softness index"), PLAIN))
    return dict(read_table(source, columns, lambda row: (row["station"], number("Sn", row["sn"], -1, 1.01))))
