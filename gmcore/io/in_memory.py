"""What `read` takes that is no file: ObsPy's streams and traces, and pandas's tables."""

import re
from dataclasses import replace
from typing import Any

from gmcore.errors import located
from gmcore.io.account import Ledger
from gmcore.io.choices import Choices
from gmcore.io.formats.traces import records_of
from gmcore.io.parsing import Outcome, parse
from gmcore.io.sources import File


def taken(source: Any, given: Choices) -> Outcome | None:
    """The outcome of one of those, which are known by their attributes. None for any other source."""
    name = type(source).__name__
    if hasattr(source, "to_csv"):
        return _of_a_table(source.to_frame() if source.ndim == 1 else source, name, given)
    if hasattr(source, "traces") or hasattr(source, "stats"):
        ledger = Ledger(name, given, "ObsPy")
        with located(name):
            records = records_of(getattr(source, "traces", [source]), "", ledger)
        for record in records:
            ledger.step(record.dt)
        return Outcome(File(name, b""), records, ledger.account())
    return None


def _of_a_table(table: Any, name: str, given: Choices) -> Outcome:
    """As text, it meets the rules of any other table. A header that is a number must not pass for a sample."""
    index = table.index
    is_count = index.name is None and index.dtype.kind in "iu"
    headers = [f"Column {each}" if re.fullmatch(r"[-+\d.e]+", str(each)) else str(each) for each in table.columns]
    text = table.to_csv(header=headers, index=not is_count, index_label=index.name or "Time")
    outcome = parse(File(name, text.encode()), given)
    if getattr(index, "tz", None) is None:
        return outcome
    return replace(outcome, records=[replace(each, start=index[0].to_pydatetime()) for each in outcome.records])
