"""What `read` takes that is no file: ObsPy's streams and traces, and pandas's tables."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from gmcore.errors import InputError, located
from gmcore.io.account import Ledger
from gmcore.io.choices import Choices
from gmcore.io.formats.traces import IN_MEMORY, records_of
from gmcore.io.parsing import Outcome, parse
from gmcore.io.sources import File


def taken(source: Any, given: Choices) -> Outcome | None:
    """The outcome of one of those, which are known by their attributes. None for any other source."""
    name = type(source).__name__
    if hasattr(source, "to_csv"):
        return _of_a_table(source.to_frame() if source.ndim == 1 else source, name, given)
    if hasattr(source, "traces") or hasattr(source, "stats"):
        ledger = Ledger(name, given, IN_MEMORY)
        with located(name):
            records = records_of(getattr(source, "traces", [source]), "", ledger)
        return Outcome(File(name, b""), records, ledger.account())
    if isinstance(source, np.ndarray):
        raise InputError("An array needs no reading. Write gm.Record(samples_in_gal, dt).")
    return None


def _of_a_table(table: Any, name: str, given: Choices) -> Outcome:
    """As text, it meets the rules of any other table. A header that is a number must not pass for a sample."""
    if table.index.dtype.kind == "m":
        table = table.set_axis(table.index.total_seconds().rename("Time (s)"))
    index = table.index
    is_count = index.name is None and index.dtype.kind in "iu"
    if is_count and np.unique(np.diff(index)).size > 1:
        raise InputError("{name}: its index is uneven, so rows are missing. Fill the gap, or cut it off.", name=name)
    headers = [f"Column {each}" if re.fullmatch(r"[-+\d.e]+", str(each)) else str(each) for each in table.columns]
    text = table.to_csv(header=headers, index=not is_count, index_label=index.name or "Time")
    outcome = parse(File(name, text.encode()), given)
    if getattr(index, "tz", None) is None:
        return outcome
    return replace(outcome, records=[replace(each, start=index[0].to_pydatetime()) for each in outcome.records])
