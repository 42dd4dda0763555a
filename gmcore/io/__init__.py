"""Records in and out."""

from gmcore.io.reading import read
from gmcore.io.writing import write

__all__ = ["read", "write"]
