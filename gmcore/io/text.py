"""Bytes to text, and text to numbers, for every reader."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import UTC, datetime, tzinfo

import numpy as np

from gmcore.errors import Array, InputError, number
from gmcore.io.encodings import decoded
from gmcore.language import message
from gmcore.record import check_length

# A number as Fortran or a person writes it, for use inside larger patterns.
NUMBER = r"[-+]?(?:\d{1,20}\.?\d{0,30}|\.\d{1,30})(?:[eEdD][-+]?\d{1,3})?"
_LARGEST = 1e60  # no file means more, and products of a few such numbers stay finite


def decode(data: bytes, widths: bool = True) -> str:
    """The `plain_text` in bytes of any encoding."""
    return plain_text(decoded(data).text, widths)


def plain_text(text: str, widths: bool = True) -> str:
    """Text with plain line ends and half-width digits.

    Without `widths`, full-width characters stay: in XML they may be text that would turn into markup.
    """
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    text = text.rstrip("\x1a\x00")
    return half_width(text) if widths else text


def half_width(text: str) -> str:
    """Full-width digits, letters and spaces and typographic minus signs as ASCII; invisible marks dropped."""
    if text.isascii():
        return text
    return re.sub("[\ufeff\u200b]", "", unicodedata.normalize("NFKC", text).replace("−", "-"))


def to_number(text: str, name: str, place: str = "") -> float:
    """A header's value as a number. A refusal names the `place`, such as its line."""
    if not re.fullmatch(NUMBER, text.strip()):
        raise InputError("{name} is {text!r}, which is not a number.", name=name, text=text.strip()[:40]).at(place)
    try:
        return number(name, float(text.lower().replace("d", "e")), -_LARGEST, _LARGEST)
    except InputError as error:
        raise error.at(place) from None


def optional_number(text: str | None, name: str, place: str = "") -> float | None:
    """As `to_number`, but None for an empty value."""
    return to_number(text, name, place) if text and text.strip() else None


def to_time(text: str, pattern: str, zone: tzinfo, name: str) -> datetime:
    """A header's date and time, written in `zone`."""
    try:
        time = datetime.strptime(" ".join(text.split()), pattern).replace(tzinfo=zone)
        if 1000 < time.year < 9000:
            return time.astimezone(UTC)
    except ValueError:
        pass
    raise InputError("{name} is {text!r}, which is not a date and time.", name=name, text=text.strip()[:40])


def to_samples(text: str, first_line: int, width: int | None = None) -> Array:
    """All the numbers in `text`: parted by white space, or in touching fields `width` characters wide."""
    check_length(max(text.count("\n") - 1, text.count("."), len(text) // 100))
    try:
        values = np.array(_fields(text, width), dtype=float)
        if (np.abs(values) <= _LARGEST).all():
            return values
    except ValueError:
        pass
    found = [
        to_number(field, message("a sample"), message("line {number}", number=line))
        for line, row in enumerate(text.split("\n"), first_line)
        for field in _fields(row, width)
    ]
    return np.array(found)


def _fields(text: str, width: int | None) -> Sequence[str]:
    if width is None:
        return text.split()
    rows = [row.rstrip() for row in text.split("\n")]
    return [row[first : first + width] for row in rows for first in range(0, len(row), width)]


def promised(samples: Array, count: float) -> Array:
    """The samples, refused if the header promised more. Zeros that pad the last line are dropped."""
    check_length(count)
    if samples.size < count:
        raise InputError(
            "the file is cut short: its header promises {count:.0f} samples, but {total} follow.",
            count=count,
            total=samples.size,
        )
    stated = max(int(count), 0)
    if samples[stated:].any():
        raise InputError("the header promises {stated} samples, but {count} follow.", stated=stated, count=samples.size)
    return samples[:stated]


def split_header(text: str, count: int) -> tuple[list[str], str]:
    """The first `count` lines, and the rest."""
    *header, body = text.split("\n", count)
    if len(header) < count:
        raise InputError(
            "the file is cut short: it ends in line {count} of a {total}-line header.",
            count=len(header) + 1,
            total=count,
        )
    return header, body


def in_rows(fields: Sequence[str], count: int) -> list[str]:
    """Formatted fields joined `count` to a line."""
    return ["".join(fields[first : first + count]) for first in range(0, len(fields), count)]
