"""The source model and the ground that were named when the server started. They serve all of its visitors."""

import os
from functools import cache
from pathlib import Path

from gmcore.cautions import quietly
from gmcore.hazard import Sources, read_sources
from gmcore.io.jshis_ground import vs30_of
from gmcore.io.sources import File

_SOURCES, _GROUND = "GMCORE_SOURCES", "GMCORE_GROUND"


def name(sources_path: Path | None, ground_path: Path | None) -> None:
    """Each is read now, so that a bad one is refused before any visitor comes."""
    if sources_path:
        os.environ[_SOURCES] = str(sources_path)
        sources("average")
    if ground_path:
        os.environ[_GROUND] = str(ground_path)
        vs30_of(File(str(ground_path), ground_path), [])


def sources(case: str) -> Sources | None:
    return _read(os.environ[_SOURCES], case) if os.environ.get(_SOURCES) else None


@cache
def _read(path: str, case: str) -> Sources:
    return quietly(read_sources, path, case)


def ground() -> tuple[File, ...]:
    path = os.environ.get(_GROUND)
    return (File(Path(path).name, Path(path)),) if path else ()
