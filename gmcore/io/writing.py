"""`write`: records to CSV, PEER AT2, K-NET, miniSEED, SAC or a bare column, singly or as a zip."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from gmcore.cautions import verdict, warn
from gmcore.errors import InputError, one_of
from gmcore.io.formats import knet, peer, seismic
from gmcore.io.formats.origin import provenance
from gmcore.io.formats.plain import own
from gmcore.io.output import as_path, csv_bytes, safe_name, save, zipped
from gmcore.language import join, message
from gmcore.public import public, records_in
from gmcore.record import Record
from gmcore.signal.collection import Records
from gmcore.units import gal_per

FORMATS = {"csv": ".csv", "at2": ".AT2", "knet": ".knet", "column": ".txt", "mseed": ".mseed", "sac": ".sac"}
_BARE = ("column", "mseed", "sac")  # they take any unit, and have no place for a caution
_OF_SEVERAL = ("csv", "mseed")


def encode(given: Record | Sequence[Record], format: str = "csv", unit: str = "gal") -> bytes:
    """One file's bytes. `unit` is for the formats that do not fix their own."""
    records = [given] if isinstance(given, Record) else given
    if one_of("The format", format, FORMATS) not in _OF_SEVERAL and len(records) > 1:
        raise InputError(
            "The {format} format holds one record, not {count}. Write them to a .zip.",
            format=format,
            count=len(records),
        )
    if format == "csv":
        return csv_bytes(own.write(records))
    if format in ("mseed", "sac"):
        return seismic.write(records, format.upper(), unit)
    (record,) = records
    if format == "column":
        return "".join(f"{value:.8e}\n" for value in (record.acc / gal_per(unit)).tolist()).encode()
    text = peer.write if format == "at2" else knet.write
    return text(record, provenance(record)).encode(errors="replace")


def file_name(record: Record, format: str = "csv", unit: str = "gal", number: str = "", place: str = "") -> str:
    """A safe name for the record's file. With a `place`, it gives that, the component and the step.

    A bare column has no header, so its name gives the step and the unit.
    """
    parts = [safe_name(record.label)]
    if place:
        parts = [safe_name(record.sensor)[:60], place, safe_name(record.component or "H")]
    if place or format == "column":
        parts.append(f"dt{record.dt:.8g}s")
    if format in _BARE:
        parts.append(safe_name(unit))
    mark = "NOT-VALID_" if verdict(record.cautions).not_valid else ""
    return mark + number + "_".join(parts) + FORMATS[one_of("The format", format, FORMATS)]


def as_files(records: Sequence[Record], format: str = "csv", unit: str = "gal", place: str = "") -> dict[str, bytes]:
    """A file for each record, and a README that says how each was made."""
    files, lines = {}, [message("gmcore motions"), ""]
    if cautions := [caution for record in records for caution in record.cautions]:
        lines += [str(verdict(cautions)), ""]
    for index, record in enumerate(records, 1):
        name = file_name(record, format, unit, f"{index:0{len(str(len(records)))}d}_", place)
        files[name] = encode(record, format, unit)
        made = provenance(replace(record, cautions=()))
        lines.append(
            message(
                "{name}: {count} {count:sample|samples}, {dt:.8g} s apart. {made}",
                name=name,
                count=record.acc.size,
                dt=record.dt,
                made=made,
            )
        )
    return {**files, "README.txt": "\n".join([*lines, ""]).encode(errors="replace")}


@public
def write(
    records: Record | Sequence[Record],
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    unit: str = "gal",
    overwrite: bool = False,
) -> None:
    """Write records to a file, which appears whole or not at all.

    Args:
        records: One record or several. Only CSV and miniSEED hold more than one in a file.
        path: Where to write. A path that ends in .zip gets a file for each record, and a README.
        format: "csv", "at2", "knet", "column", or with ObsPy "mseed" or "sac". By default the path's suffix tells.
        unit: That of a bare column, miniSEED or SAC, such as "gal" or "g". The other formats fix their own.
        overwrite: Whether a file that exists may be replaced.
    """
    target = as_path(path)
    save({target: contents(records_in([records]), target, format, unit)}, overwrite)


def contents(records: Sequence[Record], path: Path, format: str | None, unit: str) -> bytes:
    """The bytes that `write` puts at `path`."""
    suffix = path.suffix.lower()
    if not records:
        raise InputError("There is no record to write.")
    if suffix == ".zip":
        return zipped(as_files(records, format or "csv", unit))
    format = format or next((name for name, usual in FORMATS.items() if usual.lower() == suffix), None)
    if format is None:
        raise InputError(
            "{name} does not tell the format. Give one of: {formats}.", name=path.name, formats=join(", ", FORMATS)
        )
    content = encode(records, format, unit)
    if format in _BARE:
        warn(
            message("{name} has no header to say this. {caution}", name=path.name, caution=caution)
            for caution in verdict(Records(records).cautions).not_valid
        )
    return content
