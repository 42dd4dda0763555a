"""Saved EMP coefficients."""

import os
from dataclasses import asdict, replace

from gmcore.emp.coefficients import PAPER, UNKNOWN, Coefficients
from gmcore.errors import located
from gmcore.io import documents
from gmcore.io.output import as_path, save
from gmcore.io.sources import Readable, as_file
from gmcore.language import message
from gmcore.public import public

FORMAT = 3  # version 2 lacks the ground and the closing line, and version 1 also the cautions
_KIND = "emp-coefficients"


def coefficients_bytes(coefficients: Coefficients) -> bytes:
    return documents.dump(_KIND, FORMAT, asdict(coefficients), message("Polynomials in log f, constant term first."))


@public
def write_coefficients(coefficients: Coefficients, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Save coefficients as TOML that `read_coefficients` opens.

    Args:
        coefficients: What to save.
        path: The file to write.
        overwrite: Whether a file that is there already may be replaced.
    """
    save({as_path(path): coefficients_bytes(coefficients)}, overwrite)


@public
def read_coefficients(source: Readable) -> Coefficients:
    """Open coefficients that `write_coefficients` saved.

    Args:
        source: The TOML file.

    Returns:
        The coefficients, with the range and the cautions that they were saved with.
    """
    file = as_file(source)
    with located(file.name):
        read = documents.build(Coefficients, documents.load(file.read(), _KIND, FORMAT, closed_from=3))
    return PAPER if replace(read, ground=PAPER.ground) == PAPER and read.ground == UNKNOWN else read
