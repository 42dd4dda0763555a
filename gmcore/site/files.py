"""Profiles as tables, and as the TOML that gmcore saves."""

import math
import os
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

from gmcore.cautions import ranked
from gmcore.errors import InputError, located
from gmcore.ground.files import OCR, PLASTICITY
from gmcore.ground.soil_names import main_soil
from gmcore.io import documents
from gmcore.io.account import Ledger, publish
from gmcore.io.output import as_path, save
from gmcore.io.sources import Readable, unpacked
from gmcore.io.tables.cells import simplified
from gmcore.io.tables.columns import FRACTION, METRES, PLAIN, Column
from gmcore.io.tables.header import MissingColumnError
from gmcore.io.tables.reader import Entry, Table, open_table, read_table
from gmcore.io.text import decode
from gmcore.language import SOIL_HEADING, message, term
from gmcore.public import public
from gmcore.site import depths, station_logs
from gmcore.site.estimation import assumed_from_vs, assumed_linear, likely_ground, usual_density
from gmcore.site.profile import MAX_LAYERS, Layer, Profile, check_layer
from gmcore.site.soil import PRESETS, ROCK, SAND, Curves, Darendeli, HardinDrnevich, Linear, Soil, kind_of, preset_name
from gmcore.units import CM_PER_M, GAL_PER_G

if TYPE_CHECKING:
    import pandas as pd

# Version 2 lacks the closing line.
# Version 1 also lacks the cautions, reaches_bedrock, the boring, the layers' blow counts, and Darendeli.
FORMAT = 3
_KIND = "profile"
_MODELS: dict[str, type[Soil]] = {
    "linear": Linear,
    "hardin-drnevich": HardinDrnevich,
    "curves": Curves,
    "darendeli": Darendeli,
}
_BY_CLASS: dict[str, Soil] = {**PRESETS, "rock": ROCK, "fill": SAND}
_LINEAR_NAMES = ("rock", "bedrock", "elastic", "線形", "基盤", "岩")
_CURVE_KEYS = ("reference_strain", "max_damping")
_PERCENT = {"%": 0.01, "-": 1.0}
_ENDLESS = ("", "inf", "infinity", "infinite", "halfspace", "bedrock", "基盤")
_DENSITY = {"t/m³": 1.0, "g/cm3": 1.0, "tf/m3": 1.0, "kg/m3": 0.001, "pcf": 0.016018, "kn/m3": CM_PER_M / GAL_PER_G}


def _endless(text: str) -> float | None:
    """The half-space's thickness may be a word, or a sign such as ∞ or a dash."""
    return math.inf if simplified(text) in _ENDLESS and not text.startswith("#") else None


def _optional(key: str, label: str, names: tuple[str, ...], units: Mapping[str, float] = _PERCENT) -> Column:
    return Column(key, label, names, units, required=False)


COLUMNS = (
    Column(
        "thickness",
        message("Thickness"),
        ("h", "thick", "layer thickness", "層厚", "厚さ"),
        METRES,
        blanks=True,
        in_words=_endless,
    ),
    Column(
        "vs",
        "Vs",
        ("shear wave velocity", "shear wave speed", "s wave velocity", "shear velocity", "s波速度", "せん断波速度"),
        {"m/s": 1, "km/s": 1000, "ft/s": 0.3048},
    ),
    Column(
        "density", message("Density"), ("rho", "ρ", "unit weight", "密度", "単位体積重量"), _DENSITY, required=False
    ),
    Column("soil", SOIL_HEADING, ("soil type", "material", "model", "土質", "土質名"), required=False),
    _optional("reference_strain", "γr", ("gamma r", message("reference strain"), "基準ひずみ", "規準ひずみ")),
    _optional("max_damping", "hmax", (message("maximum damping"), "dmax", "最大減衰定数")),
    _optional(
        "min_damping",
        message("Damping"),
        (
            "h",
            "hmin",
            "h0",
            "d",
            "dmin",
            message("damping ratio"),
            "small strain damping",
            "減衰比",
            "減衰",
            "減衰定数",
        ),
    ),
    _optional("exponent", message("Exponent p"), ("p",), PLAIN),
    PLASTICITY,
    OCR,
)
CURVE_COLUMNS = (
    Column("name", message("Name"), ("soil", "curve", "名前", "土質")),
    Column(
        "strain", message("Strain"), ("shear strain", "γ", "gamma", "ひずみ", "せん断ひずみ"), _PERCENT, needs_unit=True
    ),
    Column("modulus", "G/Gmax", ("g/g0", "modulus reduction", "剛性比"), FRACTION),
    Column("damping", message("Damping"), ("h", "d", "damping ratio", "減衰", "減衰定数"), _PERCENT),
)


def read_curves(source: "Readable | pd.DataFrame") -> dict[str, Curves]:
    """Curves by name, from a table with `Name`, `Strain (%)`, `G/Gmax` and `Damping (%)`."""
    points = defaultdict(list)
    for row in read_table(source, CURVE_COLUMNS, lambda row: row):
        points[row["name"]].append((row["strain"], row["modulus"], row["damping"]))
    curves = {}
    for name, rows in points.items():
        with located(message("Curves {name!r}", name=name)):
            strains, modulus, damping = zip(*rows, strict=True)
            curves[name] = Curves(strains, modulus, damping)
    return curves


@public
def read_profile(source: "Readable | pd.DataFrame", curves: "Readable | pd.DataFrame | None" = None) -> Profile:
    """Read a profile that gmcore saved, K-NET's soil data, a KiK-net profile, or a table of layers.

    The table has `Thickness (m)` and `Vs (m/s)`. Its last row is the half-space and has no thickness. In place of that
    column it may have `Top (m)`, `Bottom (m)` or both, or a `Depth (m)` that begins at 0. `Soil` is clay,
    sand, gravel, linear, or a name in the table of `curves`. Without that column or `Density (t/m³)`, they are assumed
    from Vs, or linear if only `Damping` is given; the profile's cautions say so.
    Optional columns change a soil's `γr (%)`, `hmax (%)`, small-strain
    `Damping (%)` and `Exponent p`. `Plasticity index` and `OCR` serve Darendeli's curves.

    Args:
        source: A path, an open file or a DataFrame.
        curves: Likewise, a table with `Name`, `Strain (%)`, `G/Gmax` and `Damping (%)`.

    Returns:
        The profile, in m, m/s and t/m³, with strain and damping as fractions.
    """
    if hasattr(source, "itertuples"):
        return _from_table(source, curves)
    file = unpacked(source)
    ledger = Ledger(file.name, format=message("gmcore's profile"))
    with located(file.name):
        data, profile = file.read(), None
        if documents.is_document(data):
            profile = profile_from_bytes(data)
        elif station_logs.recognises(decode(data[:1000])):
            profile = station_logs.parse(ledger.text(data), ledger)
    if profile is None:
        return replace(_from_table(file, curves), file=file.name)
    publish(ledger.account())
    return replace(profile, file=file.name)


def _from_table(source: "Readable | pd.DataFrame", curves: "Readable | pd.DataFrame | None") -> Profile:
    table, by_depth = _opened(source), depths.Depths()
    has_thicknesses = table.columns is COLUMNS
    soil_names = table.texts("soil")[:-1]
    has_densities, has_soils = any(table.texts("density")), any(soil_names)
    is_linear = not has_soils and any(table.texts("min_damping"))  # a table that gives only dampings
    has_curves = all(any(table.texts(key)) for key in _CURVE_KEYS)
    has_soils = has_soils or is_linear or not soil_names or has_curves
    named: dict[str, Soil] = {}
    cautions = []
    if not (has_densities and has_soils):
        cautions.append(assumed_from_vs(not has_densities, not has_soils, table.ledger))

    def layer(row: Entry) -> Layer:
        thickness, density, name = (
            row["thickness"] if has_thicknesses else by_depth.add(row),
            row["density"],
            row["soil"],
        )
        if thickness is None or (row.is_last and thickness == 0):
            thickness = math.inf
        if not name and all(row[key] is not None for key in _CURVE_KEYS):
            name = kind_of(HardinDrnevich(row["reference_strain"], row["max_damping"]))
        elif not name and thickness == math.inf:
            name = "linear"
        elif not name and is_linear and row["min_damping"] is not None:
            name = "linear"
            cautions.append(assumed_linear(table.ledger))
        elif not has_soils:
            name = likely_ground(row["vs"])
        if curves is not None and not named and (row["soil"] or message("linear")).lower() not in PRESETS:
            named.update(read_curves(curves))
        if density is None and has_densities:
            raise InputError("Density is missing.")
        made = Layer(
            thickness, row["vs"], density, _soil(name, row, named), plasticity=row["plasticity"], ocr=row["ocr"]
        )
        if density is None:
            made = replace(made, density=usual_density(made.vs, main_soil(name)))
        check_layer(made, row.is_last if has_thicknesses else thickness == math.inf)
        return made

    layers = table.build(layer, "layer")
    if not has_thicknesses:
        with located(table.ledger.file):
            layers, said = by_depth.stacked(layers)
        cautions += said
    return Profile(layers, ranked(cautions))


def _opened(source: "Readable | pd.DataFrame") -> Table:
    """A table of thicknesses, or else one of depths."""
    try:
        return open_table(source, COLUMNS, max_rows=2 * MAX_LAYERS)
    except MissingColumnError as refusal:
        for columns in depths.COLUMNS:
            with suppress(MissingColumnError):
                return open_table(source, (*columns, *COLUMNS[1:]), max_rows=2 * MAX_LAYERS)
        raise refusal from None


def _soil_called(name: str, named: Mapping[str, Soil]) -> Soil | None:
    """The user's curves of that name; or else the preset; or else the soil that a log would mean by it."""
    if name in named:
        return named[name]
    if name.lower() in _LINEAR_NAMES:
        return ROCK
    return PRESETS.get(name.lower()) or _BY_CLASS.get(main_soil(name) or "")


def _soil(name: str | None, row: Entry, named: Mapping[str, Soil]) -> Soil:
    changes = {
        key: row[key] for key in ("reference_strain", "max_damping", "min_damping", "exponent") if row[key] is not None
    }
    soil = _soil_called(name, named) if name else None
    if soil is None:
        raise InputError(
            "the soil is {name}. Give clay, sand, gravel, linear, or the name of your own curves.",
            name=name or message("missing"),
        )
    if not isinstance(soil, HardinDrnevich) and changes.keys() & _CURVE_KEYS:
        raise InputError("γr and hmax do not apply to {name}. Clear them, or choose clay, sand or gravel.", name=name)
    if isinstance(soil, Linear) and "min_damping" in changes:
        changes["damping"] = changes.pop("min_damping")
    return replace(soil, **changes) if changes else soil


def profile_rows(profile: Profile, in_full: bool = False) -> tuple[list[list[Any]], list[list[Any]]]:
    """The rows of the profile's table and of its curves' table, in the units of their headers.

    A preset's own values are left empty, unless they are wanted `in_full`.
    """
    names: dict[Curves, str] = {}
    rows = []
    for layer in profile.layers:
        thickness = None if layer.thickness == math.inf else layer.thickness
        rows.append(
            [thickness, layer.vs, layer.density, *_soil_cells(layer.soil, names, in_full), layer.plasticity, layer.ocr]
        )
    return rows, curve_rows({name: soil for soil, name in names.items()})


def _soil_cells(soil: Soil, names: dict[Curves, str], in_full: bool) -> list[Any]:
    """A soil's name, γr, hmax, damping and exponent. New curves are entered in `names`."""

    def percent(fraction: float) -> float:
        return round(100 * fraction, 10)

    if (preset := preset_name(soil)) and not in_full:
        return [term(preset), None, None, None, None]
    if isinstance(soil, Linear):
        return [message("linear"), None, None, percent(soil.damping), soil.exponent]
    if isinstance(soil, Darendeli):
        soil = soil.tabulated()
    if isinstance(soil, Curves):
        name = names.setdefault(replace(soil, min_damping=0.0, exponent=0.0), f"curves {len(names) + 1}")
        return [name, None, None, percent(soil.min_damping), soil.exponent]
    return [
        term(preset or kind_of(soil)),
        *map(percent, (soil.reference_strain, soil.max_damping, soil.min_damping)),
        soil.exponent,
    ]


def curve_rows(curves: Mapping[str, Curves]) -> list[list[Any]]:
    return [
        [name, round(100 * strain, 12), modulus, round(100 * damping, 10)]
        for name, soil in curves.items()
        for strain, modulus, damping in zip(soil.strains, soil.modulus, soil.damping, strict=True)
    ]


def profile_data(profile: Profile) -> dict[str, Any]:
    """The profile as plain data, in the package's own units."""
    models = {model: name for name, model in _MODELS.items()}
    layers = [
        {
            "thickness": float(layer.thickness),
            "vs": float(layer.vs),
            "density": float(layer.density),
            "soil": models[type(layer.soil)],
            **{key: value for key, value in asdict(layer.soil).items() if not key.startswith("_")},
            "name": preset_name(layer.soil) or kind_of(layer.soil) or None,  # which its values do not tell
            "blows": layer.blows,
            "layer_plasticity": layer.plasticity,  # Darendeli's soil has keys of its own
            "layer_ocr": layer.ocr,
        }
        for layer in profile.layers
    ]
    return {
        "cautions": profile.cautions,
        "reaches_bedrock": profile.reaches_bedrock,
        "file": profile.file or None,
        "layers": layers,
        "boring": profile.boring,
    }


def profile_from_data(data: dict[str, Any]) -> Profile:
    layers = []
    documents.check_keys(data, Profile.__dataclass_fields__, ["layers"])
    for index, entry in enumerate(documents.typed("layers", data["layers"], tuple[dict[str, Any], ...]), 1):
        with located(message("layer {index}", index=index)):
            sizes = {key: entry.pop(key) for key in ("thickness", "vs", "density", "blows") if key in entry}
            sizes |= {key: entry.pop(f"layer_{key}") for key in ("plasticity", "ocr") if f"layer_{key}" in entry}
            named = PRESETS.get(documents.typed("name", entry.pop("name", ""), str))
            soil = documents.build(_MODELS[documents.choose(entry, "soil", _MODELS)], entry)
            if named and isinstance(soil, HardinDrnevich):
                soil = replace(soil, _kind=kind_of(named))
            layers.append(documents.build(Layer, sizes, soil=soil))
    return documents.build(Profile, {key: value for key, value in data.items() if key != "layers"}, layers=layers)


def profile_from_bytes(data: bytes) -> Profile:
    return profile_from_data(documents.load(data, _KIND, FORMAT, closed_from=3))


def profile_bytes(profile: Profile) -> bytes:
    note = message("Thickness in m, vs in m/s, density in t/m3; strain and damping as fractions.")
    return documents.dump(_KIND, FORMAT, profile_data(profile), note)


@public
def write_profile(profile: Profile, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Save a profile, curves and all, as TOML that `read_profile` opens.

    Args:
        profile: The profile.
        path: The file to write.
        overwrite: Whether to replace a file that exists.
    """
    save({as_path(path): profile_bytes(profile)}, overwrite)
