"""What every writer shares: text that stays text, safe names, format versions, and whole files or none."""

import csv
import os
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from io import BytesIO, StringIO
from pathlib import Path
from typing import IO, TYPE_CHECKING

from gmcore.cautions import NOT_VALID, joined, verdict
from gmcore.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_LONGEST_NAME = 80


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


def safe_name(text: str) -> str:
    """A file name from any text: letters, digits, dots and dashes only. A long one is cut before its suffix."""
    name = re.sub(r"[^\w.-]+", "_", text).strip("._-") or "record"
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
        raise InputError(f"its format version is missing or not a whole number. This release writes format {newest}.")
    if version > newest:
        raise InputError(f"it has format version {version}, but this release reads up to {newest}. Update gmcore.")


def check_free(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give a file name.")
    if path.exists() and not overwrite:
        raise InputError(f"{path} exists. Choose another name, or allow overwriting (--force, overwrite=True).")


@contextmanager
def new_file(path: str | os.PathLike[str], overwrite: bool = False) -> Iterator[IO[bytes]]:
    """A file to write that takes its name only once it is whole."""
    target = Path(path)
    draft = target.parent / f".{target.name}.{os.getpid()}.part"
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
        raise InputError(f"{target} cannot be written: {error.strerror}.") from None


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
