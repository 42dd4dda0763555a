"""What every writer shares: text that stays text, safe names, format versions, and whole files or none."""

import csv
import json
import math
import os
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from io import BytesIO, StringIO
from pathlib import Path
from typing import IO, TYPE_CHECKING
from uuid import uuid4

from gmcore.cautions import NOT_VALID, joined, verdict
from gmcore.errors import InputError
from gmcore.language import join, message

if TYPE_CHECKING:
    import pandas as pd

_LONGEST_NAME = 80
VERDICT_SHEET = "verdict"  # the first of a report's workbook, by which that is known again
_MOST_SHEET_ROWS = 1_048_576
_WELL_KNOWN = {
    *(".csv", ".tsv", ".json", ".geojson", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".toml", ".xml", ".yaml"),
    *(".html", ".htm", ".pdf", ".docx", ".png", ".jpg", ".svg", ".tif", ".tiff", ".kml", ".kmz", ".shp", ".gpkg"),
    *(".zip", ".gz", ".tgz", ".tar", ".7z", ".at2", ".knet", ".sac", ".mseed", ".npy", ".npz", ".mat", ".h5", ".nc"),
}
_MOST_BYTES = 255  # in one name, on the usual file systems


def as_cell(value: object) -> object:
    """A value for a CSV cell. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return None if value != value else value  # NaN and NaT are empty cells


def from_cell(text: str) -> str:
    """Undo `as_cell`."""
    return re.sub(r"^'(?=\s*[-=+@])", "", text)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    buffer = StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(as_cell, row) for row in rows)
    return buffer.getvalue()


def csv_bytes(text: str) -> bytes:
    """UTF-8, with the mark that Excel needs wherever the text is not plain ASCII."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def table_csv(table: "pd.DataFrame") -> bytes:
    """A table as a CSV file, with nine significant digits."""
    rows = table.itertuples(index=False)
    short = ([float(f"{cell:.9g}") if isinstance(cell, float) else cell for cell in row] for row in rows)
    return csv_bytes(csv_text([table.columns]) + csv_text(short))


def table_json(table: "pd.DataFrame") -> bytes:
    return (json.dumps(json.loads(table.to_json(orient="records", date_format="iso")), indent=1) + "\n").encode()


def table_xlsx(table: "pd.DataFrame") -> bytes:
    return sheets_xlsx({"gmcore": table})


def sheets_xlsx(tables: Mapping[str, "pd.DataFrame"]) -> bytes:
    """Tables as the sheets of an Excel workbook, in which text stays text and is never a formula."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    if (count := max(map(len, tables.values()))) >= _MOST_SHEET_ROWS:
        raise InputError(
            "The table's {count:,} rows are more than a workbook's sheet holds. Write it as CSV.", count=count
        )
    book, buffer = Workbook(write_only=True), BytesIO()

    def cell(value: object) -> object:
        if isinstance(value, str) or value in (math.inf, -math.inf):
            text = WriteOnlyCell(book.worksheets[-1], ILLEGAL_CHARACTERS_RE.sub(" ", str(value)))
            text.data_type = "s"
            return text
        return None if value != value else value

    for title, table in tables.items():
        sheet = book.create_sheet(title)
        sheet.append([cell(name) for name in table.columns])
        for row in table.itertuples(index=False):
            sheet.append([cell(value) for value in row])
    book.save(buffer)
    return buffer.getvalue()


TABLE_FORMATS = {".csv": table_csv, ".json": table_json, ".xlsx": table_xlsx}


def table_file(table: "pd.DataFrame", path: Path) -> bytes:
    """A table in the format that a file's name says, or else as CSV."""
    return TABLE_FORMATS.get(path.suffix.lower(), table_csv)(table)


def check_suffix(path: Path, *written: str) -> None:
    """Refuse a name that says another well-known format than one of those that would be `written`."""
    if path.suffix.lower() in _WELL_KNOWN - set(written):
        raise InputError(
            "{name} would not be what its name says. End it in {written}.",
            name=path.name,
            written=join(" or ", written),
        )


def safe_name(text: str) -> str:
    """A file name from any text: letters, digits, dots and dashes only. A long one is cut before its suffix."""
    name = re.sub(r"[^\w.-]+", "_", text).strip("._-") or message("record")
    suffix = "".join(re.findall(r"\.[A-Za-z]\w{0,6}$", name))
    name = name.removesuffix(suffix)[: _LONGEST_NAME - len(suffix)] + suffix
    return f"_{name}" if re.match(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", name, re.IGNORECASE) else name


def zipped(files: Mapping[str, bytes]) -> bytes:
    """A zip of the files, the same bytes whenever it is made."""
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED, 3)
    return buffer.getvalue()


def check_format(version: object, newest: int) -> None:
    """Refuse a saved file without a format version, or with one from a later release."""
    if not isinstance(version, int) or isinstance(version, bool) or version < 1:
        raise InputError(
            "its format version is missing or not a whole number. This release writes format {newest}.", newest=newest
        )
    if version > newest:
        raise InputError(
            "it has format version {version}, but this release reads up to {newest}. Update gmcore.",
            version=version,
            newest=newest,
        )


def as_path(path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError("The place to write to must be a path, not {kind}.", kind=type(path).__name__)
    return Path(path)


def check_free(path: Path, overwrite: bool) -> None:
    if max(map(len, map(os.fsencode, path.parts)), default=0) > _MOST_BYTES:
        raise InputError(
            "The name {name}… is too long: a file's name holds at most {most_bytes} bytes.",
            name=path.name[:40],
            most_bytes=_MOST_BYTES,
        )
    if path.is_dir():
        raise InputError("{path} is a folder. Give a file name.", path=path)
    if path.exists() and not overwrite:
        raise InputError(
            "{path} exists. Choose another name, or allow overwriting (--force, overwrite=True).", path=path
        )


@contextmanager
def new_file(path: str | os.PathLike[str], overwrite: bool = False) -> Iterator[IO[bytes]]:
    """A file to write that takes its name only once it is whole."""
    target = as_path(path)
    draft = target.parent / f".{target.name[:40]}.{uuid4().hex}.part"
    try:
        check_free(target, overwrite)
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as stream:
                yield stream
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError("{target} cannot be written: {strerror}.", target=target, strerror=error.strerror) from None


def save(files: Mapping[Path, bytes], overwrite: bool = False) -> None:
    """Write all the files or, if one cannot be written, none."""
    with ExitStack() as drafts:
        for path, data in files.items():
            stream = drafts.enter_context(new_file(path, overwrite))
            stream.write(data)
            stream.close()


def marked(table: "pd.DataFrame", cautions: Iterable[str]) -> "pd.DataFrame":
    """The table of a result. If that is not valid, a last column says so in every row, and why in the first."""
    reasons = verdict(cautions).not_valid
    if not reasons or table.empty or "Verdict" in table:
        return table
    return table.assign(Verdict=[joined(reasons), *[NOT_VALID] * (len(table) - 1)])
