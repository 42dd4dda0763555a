"""A study's saved file, as the dashboard's Project page writes and opens it."""

from gmcore.project.project import Project, read, write

__all__ = ["Project", "read", "write"]


def __dir__() -> list[str]:
    return __all__
