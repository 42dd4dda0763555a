"""Saved EMP coefficients."""

import os
from dataclasses import asdict
from pathlib import Path

from gmcore.emp.coefficients import Coefficients
from gmcore.errors import located
from gmcore.io import documents
from gmcore.io.output import save
from gmcore.io.sources import Source, as_file

FORMAT = 2  # version 1 lacks the cautions
_KIND = "emp-coefficients"


def coefficients_bytes(coefficients: Coefficients) -> bytes:
    return documents.dump(_KIND, FORMAT, asdict(coefficients), "Polynomials in log f, constant term first.")


def write_coefficients(coefficients: Coefficients, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Save coefficients as TOML that `read_coefficients` opens.

    Args:
        coefficients: What to save.
        path: The file to write.
        overwrite: Whether a file that is there already may be replaced.
    """
    save({Path(path): coefficients_bytes(coefficients)}, overwrite)


def read_coefficients(source: Source) -> Coefficients:
    """Open coefficients that `write_coefficients` saved.

    Args:
        source: The TOML file.

    Returns:
        The coefficients, with the range and the cautions that they were saved with.
    """
    file = as_file(source)
    with located(file.name):
        return documents.build(Coefficients, documents.load(file.read(), _KIND, FORMAT))
