"""J-SHIS's tables of Vs30 on the mesh of 250 m. The nation's has 6 million rows, so they are read a piece at a time."""

import gzip
import os
import re
import tarfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from pathlib import Path
from typing import IO, Any

import numpy as np

from gmcore.errors import Array, InputError, LimitError, located
from gmcore.geo import Region, from_tokyo_datum
from gmcore.io.account import Ledger
from gmcore.io.mesh_codes import QUARTER_DIGITS, centres
from gmcore.io.sources import ARCHIVE_FAULTS, MAX_MEMBERS, MAX_UNPACKED_BYTES, File
from gmcore.io.text import to_number
from gmcore.language import message

MAX_CELLS = 2_000_000
_HEADER = re.compile(
    rb"(?im)\A(?:\xef\xbb\xbf)?(?:#[^\n]*\n|\s*\n)*?#? *CODE *, *JCODE *, *AVS\b[^\n]*\n(?:#[^\n]*\n)*(?=\d{10}N?,)"
)
_HEAD, _PIECE = 4096, 1 << 23  # bytes
_MARGIN = 0.01  # degrees: more than a cell, or the shift of the Tokyo datum


def cells_in(file: File, region: Region | None, ledger: Ledger) -> tuple[Array, Array, Array] | None:
    """The latitudes, longitudes and Vs30 of the cells in a region, from a file, a folder or an archive.

    It is None if that holds no such table. Water has a Vs30 of 0.
    """
    found, count, tables = [np.empty((3, 0))], 0, 0
    with located(file.name), _as_input_errors():
        for name, stream in _streams(file):
            head = stream.read(_HEAD)
            if not (header := _HEADER.match(head)):
                ledger.pass_over(message("{name}, which is no such table", name=name))
                continue
            tables += 1
            with located(name):
                for piece in _pieces(head[header.end() :], stream):
                    found.append(_cells(piece, region))
                    if (count := count + found[-1].shape[1]) > MAX_CELLS:
                        raise LimitError(
                            "it has more than the limit of {most:,} cells. Give a region, or a smaller one.",
                            most=MAX_CELLS,
                        )
    if not tables:
        return None
    ledger.format = message("J-SHIS's ground")
    ledger.pass_over(
        message("its columns but CODE and AVS, and its cells outside the region")
        if region
        else message("its columns but CODE and AVS")
    )
    lats, lons, values = np.concatenate(found, axis=1)
    return lats, lons, values


def vs30_of(file: File, codes: Iterable[int]) -> dict[int, float]:
    """That of some cells, found by a search for their codes. Those that no table has are left out."""
    found: dict[int, float] = {}
    wanted, tables = set(codes), 0
    with located(file.name), _as_input_errors():
        for name, stream in _streams(file):
            head = stream.read(_HEAD)
            if not (header := _HEADER.match(head)):
                continue
            tables, first = tables + 1, re.search(r"(?i)[-_](\d{4})\.csv$", name)
            sought = {code for code in wanted if not first or str(code).startswith(first[1])}
            for piece in _pieces(head[header.end() :], stream) if sought else ():
                found |= _found_in(b"\n" + piece, sought)
                if wanted <= set(found):
                    return found
        if not tables:
            raise InputError("it holds no table of J-SHIS's ground, such as Z-V4-JAPAN-AMP-VS400_M250.csv.")
    return found


def beside_the_ground(file: File) -> list[str] | None:
    """The names of what else a file or an archive holds; None if it holds no such table."""
    with located(file.name), _as_input_errors():
        found = [(name, _HEADER.match(stream.read(_HEAD))) for name, stream in _streams(file)]
    return [name for name, header in found if not header] if any(header for _, header in found) else None


def _found_in(lines: bytes, codes: set[int]) -> dict[int, float]:
    found = {}
    begins = {first: lines.find(b"\n%d" % first) for first in {code // 10**6 for code in codes}}
    for code in codes:
        if (begin := begins[code // 10**6]) >= 0 and (start := lines.find(b"\n%d," % code, begin)) >= 0:
            fields = lines[start + 1 : start + _HEAD].partition(b"\n")[0].decode("latin-1").split(",")
            if len(fields) < 4:
                raise InputError("a row has no mesh code or no AVS: {error}", error=message("it may be cut short"))
            found[code] = to_number(fields[2], "AVS")
    return found


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except ARCHIVE_FAULTS as error:
        if reason := getattr(error, "strerror", None):
            raise InputError("it cannot be read: {reason}.", reason=reason) from None
        raise InputError("the archive is cut short or damaged ({error}).", error=error) from None


def _streams(file: File) -> Iterator[tuple[str, IO[bytes]]]:
    """Each file that a source holds, open, with its name within that."""
    content = file.content
    if isinstance(content, Path) and os.path.isdir(content):  # noqa: PTH112 (never raises)
        for path in sorted(each for each in content.rglob("*") if each.is_file()):
            yield from ((name or path.name, stream) for name, stream in _streams(File(path.name, path)))
        return
    with ExitStack() as stack:
        stream: Any = stack.enter_context(content.open("rb") if isinstance(content, Path) else BytesIO(file.read()))
        if _peek(stream).startswith(b"\x1f\x8b"):
            stream = stack.enter_context(gzip.GzipFile(fileobj=stream))
        if (head := _peek(stream)).startswith(b"PK\x03\x04"):
            archive = stack.enter_context(zipfile.ZipFile(stream))
            yield from (
                (each.filename, archive.open(each)) for each in archive.infolist()[:MAX_MEMBERS] if not each.is_dir()
            )
        elif head[257:262] == b"ustar":
            tar = stack.enter_context(tarfile.open(fileobj=stream, mode="r|"))
            yield from ((each.name, member) for each in tar if each.isfile() and (member := tar.extractfile(each)))
        else:
            yield "", stream


def _peek(stream: IO[bytes]) -> bytes:
    head = stream.read(512)
    stream.seek(0)
    return head


def _pieces(rest: bytes, stream: IO[bytes]) -> Iterator[bytes]:
    """Whole lines, some megabytes at a time."""
    for _ in range(MAX_UNPACKED_BYTES // _PIECE):
        more = stream.read(_PIECE)
        piece, _, rest = (rest + (more or b"\n")).rpartition(b"\n")
        yield piece
        if not more:
            return
        if len(rest) > _HEAD:
            raise InputError("its lines are not those of J-SHIS's ground.")
    raise LimitError(
        "the archive unpacks to more than the limit of {max_unpacked_bytes:g} GB.",
        max_unpacked_bytes=MAX_UNPACKED_BYTES / 1e9,
    )


def _cells(piece: bytes, region: Region | None) -> Array:
    """Only the lines from the first to the last that lie in the region's first meshes are parsed."""
    import pandas as pd

    raw = np.frombuffer(piece + bytes(QUARTER_DIGITS + 1), np.uint8)
    starts = np.append(0, np.flatnonzero(raw == ord("\n")) + 1)
    starts = starts[(raw[starts] > ord("#")) & (raw[starts] != ord(","))]  # neither empty rows nor comments
    if region:
        north, east = (10 * raw[starts + k].astype(np.int16) + raw[starts + k + 1] - 11 * ord("0") for k in (0, 2))
        near = (north >= int(1.5 * (region.south - _MARGIN))) & (north <= 1.5 * (region.north + _MARGIN))
        near &= (east >= int(region.west - _MARGIN) - 100) & (east <= region.east + _MARGIN - 100)
        places = np.flatnonzero(near)
        starts = starts[places[0] : places[-1] + 1] if places.size else starts[:0]
    if not starts.size:
        return np.empty((3, 0))
    end = piece.find(b"\n", starts[-1])
    lines = piece[starts[0] : end if end >= 0 else None].replace(b"N,", b",").replace(b"\n,", b"\n#")
    try:
        table = pd.read_csv(BytesIO(lines), header=None, usecols=[0, 2], dtype={0: np.int64, 2: float}, comment="#")
    except ValueError as error:
        raise InputError("a row has no mesh code or no AVS: {error}", error=str(error)[:100]) from None
    if len(table) != starts.size or table[2].isna().any():
        raise InputError("a row has no mesh code or no AVS: {error}", error=message("it may be cut short"))
    lats, lons = centres(table[0].to_numpy(), QUARTER_DIGITS)
    is_old = raw[starts + QUARTER_DIGITS] == ord("N")
    lats[is_old], lons[is_old] = from_tokyo_datum(lats[is_old], lons[is_old])
    cells = np.array([lats, lons, table[2].to_numpy()])
    return np.asarray(cells[:, within(region, lats, lons)]) if region else cells


def within(region: Region, lats: Array, lons: Array) -> Array:
    """Which places lie in a region, or within a cell of its edge."""
    east = (lons - region.west + _MARGIN) % 360
    return np.asarray(
        (np.abs(lats - np.clip(lats, region.south, region.north)) <= _MARGIN)
        & (east <= region.east - region.west + 2 * _MARGIN)
    )
