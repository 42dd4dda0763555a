"""Formats that have no reader. They are named, so that the user knows to give their layout."""

import re

from gmcore.language import message

_MARKS = {
    message("USC's format"): re.compile(
        r"\A(?:(?:un)?corrected accelerogram|file +\d+ of uncorrected)(?s:.{0,600}?)(?:\bUSC|^comp )", re.I | re.M
    ),
    message("Mexico's ASA format"): re.compile("ARCHIVO EST.NDAR DE ACELERACI.N", re.IGNORECASE),
    message("ITACA's old format"): re.compile(r"\AEvent Date & Time +:", re.IGNORECASE),
}


def name_of(head: str) -> str | None:
    """The name of the format that a file's first lines show, if it is one of these."""
    return next((name for name, mark in _MARKS.items() if mark.search(head)), None)
