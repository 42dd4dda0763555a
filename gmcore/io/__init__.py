"""Records in and out, and the tables that go with them."""

from gmcore.io.account import Account, accounts
from gmcore.io.catalogue import annotate, read_events, read_stations
from gmcore.io.faults import read_faults
from gmcore.io.reading import read
from gmcore.io.sources import renamed
from gmcore.io.writing import write

__all__ = ["Account", "accounts", "annotate", "read", "read_events", "read_faults", "read_stations", "renamed", "write"]


def __dir__() -> list[str]:
    return __all__
