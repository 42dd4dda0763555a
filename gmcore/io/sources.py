"""Files, folders, archives and open files as a stream of named contents.

Archives are opened in memory, and their members' names are only ever labels, never paths.
"""

import gzip
import lzma
import os
import re
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from glob import glob
from io import BytesIO
from pathlib import Path
from typing import IO, Any

from gmcore.errors import InputError, LimitError, located
from gmcore.language import message, wording
from gmcore.public import public

MAX_FILE_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 4_000_000_000
MAX_MEMBERS = 50_000
MAX_NESTING = 4
_CHUNK = 1 << 22
ARCHIVE_FAULTS = (
    *(OSError, EOFError, ValueError, RuntimeError, OverflowError, IndexError, struct.error),
    *(zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile),
)


@dataclass(frozen=True)
class File:
    """A named content: bytes, a path that is read when needed, or the reason why it cannot be had.

    `chosen` is False for what merely lay in a chosen folder or archive. `headers` holds the user's own names
    for the columns of a table.
    """

    name: str
    content: bytes | Path | InputError
    chosen: bool = True
    headers: Mapping[str | int, str] = field(default_factory=dict)

    @property
    def short_name(self) -> str:
        """The name without its folders."""
        return re.split(r"[/\\]", self.name)[-1]

    def loaded(self) -> "File":
        """The file with its bytes in memory, or with the reason why they cannot be had."""
        try:
            return replace(self, content=self.read())
        except InputError as error:
            return replace(self, content=error)

    def read(self) -> bytes:
        if isinstance(self.content, InputError):
            raise type(self.content)(wording(self.content))
        if isinstance(self.content, bytes):
            return self.content
        try:
            _check_size(self.content.stat().st_size)
            return self.content.read_bytes()
        except OSError as error:
            raise InputError("it cannot be read: {strerror}.", strerror=error.strerror) from None


Readable = str | os.PathLike[str] | IO[bytes] | IO[str] | File


def as_file(source: Readable) -> File:
    """One path or open file, taken as it is: a folder is not walked and an archive not opened."""
    if isinstance(source, File):
        return source
    if isinstance(source, str | os.PathLike):
        return File(str(source), Path(source))
    if not hasattr(source, "read"):
        raise InputError(
            "Give a path or an open file, not {name}. Wrap bytes in io.BytesIO.", name=type(source).__name__
        )
    name = getattr(source, "name", None)
    name = name if isinstance(name, str) else message("The file")
    try:
        data = source.read(MAX_FILE_BYTES + 1)
        _check_size(len(data))
    except UnicodeDecodeError:
        return File(name, InputError('it is not in the encoding it was opened with. Open it with mode "rb".'))
    except InputError as error:
        return File(name, error)
    return File(name, data.encode() if isinstance(data, str) else data)


@public
def renamed(source: Readable, headers: Mapping[str | int, str]) -> File:
    """Say which column of a table is which. The result can be given to any reader of tables.

    Args:
        source: The table's path or open file.
        headers: For a column's header as the file has it, or for its number from 1, the header that the reader knows,
            such as {"Speed": "Vs (m/s)"}. A unit in the file's own header wins. A table without a header row needs
            numbers.

    Returns:
        The source, with those names for its columns.
    """
    if not isinstance(headers, Mapping):
        raise InputError("Give the headers as a dictionary, such as {example}.", example='{"Speed": "Vs (m/s)"}')
    return replace(as_file(source), headers=dict(headers))


def walk(sources: Iterable[Readable]) -> Iterator[File]:
    """Every file in the sources, with folders and patterns walked in order of name, and archives opened."""
    for source in sources:
        file = as_file(source)
        if isinstance(file.content, Path) and os.path.isdir(file.content):  # noqa: PTH112 (never raises)
            members = _walk_folder(file.content)
        elif isinstance(file.content, Path) and not os.path.lexists(file.content) and re.search(r"[*?[]", file.name):
            members = _matches(file.name)
        else:
            members = _unpack(file, _Allowance(), 0)
        for member in members:
            yield replace(member, headers=file.headers) if file.headers else member


def files_in(file: File) -> list[File]:
    """The members of an archive, or else the file itself."""
    return [replace(member, headers=file.headers) for member in _unpack(file, _Allowance(), 0)]


def unpacked(source: Readable) -> File:
    """A file with its bytes in memory. An archive that holds one file stands for that, under its own name."""
    file = as_file(source).loaded()
    members = files_in(file)
    return replace(file, content=members[0].content) if len(members) == 1 else file


def _matches(pattern: str) -> Iterator[File]:
    """What a pattern finds is taken as what lies in a folder is."""
    paths = [Path(name) for name in sorted(glob(pattern, recursive=True))]  # noqa: PTH207 (it may be absolute)
    if not paths:
        yield File(pattern, InputError("no file has such a name."))
    for path in paths:
        if path.is_file():
            yield from _unpack(File(str(path), path, chosen=False), _Allowance(), 0)
        elif "**" not in pattern:
            yield from _walk_folder(path)


def _walk_folder(top: Path) -> Iterator[File]:
    for folder, folders, names in os.walk(top):
        folders[:] = sorted(name for name in folders if not _is_litter(name))
        for path in (Path(folder, name) for name in sorted(names) if not _is_litter(name)):
            if path.is_file():
                yield from _unpack(File(str(path), path, chosen=False), _Allowance(), 0)


def _is_litter(name: str) -> bool:
    """What operating systems leave in folders and archives."""
    parts = name.split("/")
    return "__MACOSX" in parts or parts[-1].startswith(".") or parts[-1] in ("Thumbs.db", "desktop.ini")


@dataclass
class _Allowance:
    """What one outermost archive has unpacked so far."""

    members: int = 0
    size: int = 0

    def spend(self, members: int, size: int) -> None:
        self.members += members
        self.size += size
        if self.members > MAX_MEMBERS:
            raise LimitError("the archive has more than the limit of {max_members:,} members.", max_members=MAX_MEMBERS)
        if self.size > MAX_UNPACKED_BYTES:
            raise LimitError(
                "the archive unpacks to more than the limit of {max_unpacked_bytes:g} GB.",
                max_unpacked_bytes=MAX_UNPACKED_BYTES / 1000000000.0,
            )


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(
            "it is larger, unpacked, than the limit of {max_file_bytes:g} MB for one file.",
            max_file_bytes=MAX_FILE_BYTES / 1000000.0,
        )


def _unpack(file: File, allowance: _Allowance, depth: int) -> Iterator[File]:
    """The file itself or, if it is an archive, its members; a fault ends it with a File that tells the cause."""
    if isinstance(file.content, InputError):
        yield file
        return
    try:
        with BytesIO(file.content) if isinstance(file.content, bytes) else file.content.open("rb") as stream:
            members = _members(stream, allowance)
            if members is None:
                yield file
                return
            if depth == MAX_NESTING:
                raise LimitError("archives are nested deeper than the limit of {max_nesting}.", max_nesting=MAX_NESTING)
            for name, data in members:
                member = File(f"{file.name}/{name}", data, False) if name else File(file.name, data, file.chosen)
                yield from _unpack(member, allowance, depth + 1)
    except LimitError as error:
        if depth:
            raise
        yield File(file.name, LimitError(wording(error)))
    except ARCHIVE_FAULTS as error:
        reason = getattr(error, "strerror", None)
        cause = (
            message("it cannot be read: {reason}.", reason=reason)
            if reason
            else message("the archive is cut short or damaged ({error}).", error=error)
        )
        yield File(file.name, InputError(cause))


def _is_tar(head: bytes) -> bool:
    return head[257:262] == b"ustar"


def _members(stream: IO[bytes], allowance: _Allowance) -> Iterator[tuple[str, bytes]] | None:
    head = stream.read(512)
    stream.seek(0)
    if head.startswith(b"\x1f\x8b"):
        return _gzip_members(gzip.GzipFile(fileobj=stream), allowance)
    if _is_tar(head):
        return _tar_members(stream, allowance)
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        archive = zipfile.ZipFile(stream)
        entries = archive.infolist()
        allowance.spend(len(entries), sum(entry.file_size for entry in entries))
        if "xl/workbook.xml" not in archive.namelist():
            return _zip_members(archive)
    return None


def _zip_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
        if not entry.is_dir() and not _is_litter(entry.filename):
            with located(entry.filename):
                _check_size(entry.file_size)
            with archive.open(entry) as member:
                yield entry.filename, member.read(entry.file_size)


def _tar_members(stream: Any, allowance: _Allowance) -> Iterator[tuple[str, bytes]]:
    with tarfile.open(fileobj=_Bounded(stream), mode="r:") as archive:  # type: ignore[call-overload]
        for entry in archive:
            allowance.spend(1, entry.size)
            if entry.isfile() and not _is_litter(entry.name):
                with located(entry.name):
                    _check_size(entry.size)
                yield entry.name.removeprefix("./"), archive.extractfile(entry).read()
        # tarfile takes a broken header for the archive's end; a whole archive ends with a block of zeros.
        if stream.tell() < archive.offset + tarfile.BLOCKSIZE:
            raise EOFError(message("it has no end mark"))


class _Bounded:
    """A stream that refuses an oversized read, such as a forged tar header asks for."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self.seek, self.tell = stream, stream.seek, stream.tell

    def read(self, size: int) -> bytes:
        _check_size(size if size >= 0 else MAX_FILE_BYTES + 1)
        return self._stream.read(size)


def _gzip_members(stream: gzip.GzipFile, allowance: _Allowance) -> Iterator[tuple[str, bytes]]:
    head = stream.read(512)
    stream.seek(0)
    if _is_tar(head):
        yield from _tar_members(stream, allowance)
        return
    # Gzip does not reliably state its size, so a large one is measured before it is kept.
    data = stream.read(_CHUNK)
    size = len(data)
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        _check_size(size)
    allowance.spend(0, size)
    if size > len(data):
        stream.seek(0)
        data = stream.read()
    yield "", data
