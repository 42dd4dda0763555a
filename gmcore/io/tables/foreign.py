"""Files that are given as tables but are something else. Each is named, with the way forward."""

import re

from gmcore.errors import UnknownFormatError
from gmcore.io.text import decode
from gmcore.language import message

_LAYERS = message(
    "Copy its layers into a table with Thickness (m), Vs (m/s), Density (t/m³) and Soil, and its curves into one "
    "with Name, Strain (%), G/Gmax and Damping (%)."
)
_FROM_A_CONE = message(
    "gmcore reads only blow counts. Convert it to N, or to a profile with Thickness (m) and Vs (m/s), by a "
    "correlation that suits your soil."
)
_AS_A_TABLE = message("Save its values as a table, in CSV or xlsx.")
# What each is, what shows it in the file's first lines, and what to do.
_KINDS = (
    (message("an input of DEEPSOIL"), r"\[FILE_VERSION\]|\[ANALYSIS_DOMAIN\]|\[LAYER\]:\[", _LAYERS),
    (message("an input of SHAKE"), r"(?im)^\W*option\s+\d+\s*[-:–]|^\s*dynamic soil properties", _LAYERS),
    (
        message("an input of Strata"),
        r'\A\x00\x00\xa1\xb2|"(?:soilTypeCatalog|siteProfile|motionLibrary|soilLayers)"',
        _LAYERS,
    ),
    (
        message("a cone penetration test"),
        r'#GEFID|"\*?\*?(?:SCPT|STCN)"|(?i:(?:^|[\s,;"(])q_?[ct](?:[\s,;"(\[_]|$)'
        r"|cone (?:tip )?resistance|tip resistance|sleeve friction|先端抵抗)",
        _FROM_A_CONE,
    ),
    (message("an AGS file"), r'\A\W*(?:GROUP"?,|\*\*[A-Z]{4})', message("Read it as a boring.")),
    (
        message("GeoJSON"),
        r'\A\s*\{(?s:.*?)"type"\s*:\s*"(?:Feature|Point|LineString|Polygon|Multi)',
        message(
            "It is read only as the sources of a map or of hazard. For anything else, save its properties as a table."
        ),
    ),
    (message("JSON"), r'\A\s*(?:\{\s*"|\[\s*[\[{])', _AS_A_TABLE),
    (
        message("XML or HTML"),
        r"\A\s*<[?!a-zA-Z]",
        message("Only Japan's boring XML is read, and only as a boring. Save other values as a table."),
    ),
)
_HEAD = 200_000  # bytes


def refuse_if_foreign(data: bytes) -> None:
    head = decode(data[:_HEAD])
    for kind, mark, advice in _KINDS:
        if re.search(mark, head, re.MULTILINE):
            raise UnknownFormatError("it is {kind}, which is not read here. {advice}", kind=kind, advice=advice)
