"""A project's file: a zip of project.json and the files that it names."""

import json
import zipfile
import zlib
from io import BytesIO

import cattrs

from gmcore.errors import InputError, located, reopening
from gmcore.io.output import check_format, zipped
from gmcore.io.sources import File
from gmcore.project import format1, schema
from gmcore.project.study import Study

FORMAT = 2
_INDEX = "project.json"
_MAX_BYTES = 1_500_000_000  # unpacked
_DAMAGE = (
    *(LookupError, TypeError, ValueError, AttributeError, RuntimeError, EOFError, OverflowError),
    *(zipfile.BadZipFile, zlib.error, cattrs.ForbiddenExtraKeysError),
)


def is_project(data: bytes) -> bool:
    """Whether a file begins as a zip does. A scenario's is text."""
    return data.startswith(b"PK\x03\x04")


def study_bytes(study: Study) -> bytes:
    """Answers are left out, since the same inputs give them again."""
    data, files = schema.dumped(study)
    index = json.dumps({"gmcore": "project", "format": FORMAT, **data}, allow_nan=False)
    return zipped({_INDEX: index.encode(), **files})


def read_study(file: File) -> tuple[Study, int]:
    """The study that a file holds, whole, with the version of its format; or a refusal."""
    with located(file.name), reopening():
        try:
            return _opened(file.read())
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError("the project is damaged ({error!s:.80}). Nothing was opened.", error=error) from None


def _opened(data: bytes) -> tuple[Study, int]:
    if not zipfile.is_zipfile(BytesIO(data)) or _INDEX not in zipfile.ZipFile(BytesIO(data)).namelist():
        raise InputError("it is no project's file, or is cut short. A scenario's file opens on the Scenario page.")
    archive, unread = zipfile.ZipFile(BytesIO(data)), _MAX_BYTES

    def read(name: str) -> bytes:
        nonlocal unread
        unread -= archive.getinfo(name).file_size
        if unread < 0:
            raise InputError("it unpacks to more than {max_bytes:,} MB.", max_bytes=_MAX_BYTES // 10**6)
        return archive.read(name)

    index = json.loads(read(_INDEX))
    index.pop("gmcore")
    check_format(version := index.pop("format", None), FORMAT)
    if version == 1 or "objects" in index:  # between two releases, that layout was written under the number 2
        return format1.study_of(index, read), 1
    return schema.loaded(index, read), version
