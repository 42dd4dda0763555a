"""What files say only in words: those of earlier releases, and a line in another program's header.

Only readers use this. Everything else goes by a record's fields and a caution's code.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from gmcore.cautions import EXAMPLE, STAND_IN, SYNTHETIC, Caution, as_caution
from gmcore.record import BOREHOLE, DESIGN_ROCK, EMP_ROCK, OUTCROP, SURFACE

# These are the words as they were released. They do not follow a rewording of the cautions.
_CODES = {
    "This comes from an example. The records are synthetic.": SYNTHETIC,
    "This comes from an example. ": EXAMPLE,
    "an example stands in for your input. ": STAND_IN,
    "This is from before your edit": "before-edit",
    " ends above the bedrock, at ": "short-log",
    "The file gives no density": "assumed-materials",
    "does not name the soils": "assumed-materials",
}
_ARRIVAL = re.compile(r"Propagated from .*? to (.*?) \(")
_ON_ROCK = re.compile(r"(Synthetic motion on|Made for) the bedrock outcrop(?: of Vs30 (\d+\.?\d*) m/s)?")
_DRIFT = re.compile(r"Drift below (\d+\.?\d*) Hz removed")


def coded(texts: Iterable[str]) -> tuple[Caution, ...]:
    """Cautions that were saved as text, each with its code if the program goes by that."""
    return tuple(
        as_caution(text, next((code for words, code in _CODES.items() if words in text), "")) for text in texts
    )


def told_by(history: Sequence[str]) -> dict[str, Any]:
    """The fields of a Record that its history tells."""
    fields: dict[str, Any] = {}
    for step in history:
        if arrival := _ARRIVAL.match(step):
            place = SURFACE if arrival[1] == "the surface" else BOREHOLE if "within" in arrival[1] else OUTCROP
            fields |= {"place": place, "computed": True, "rock": None}
        elif rock := _ON_ROCK.match(step):
            usual = DESIGN_ROCK if rock[1] == "Made for" else EMP_ROCK
            fields |= {"place": OUTCROP, "computed": True, "rock": (float(rock[2]),) * 2 if rock[2] else usual}
        elif step.startswith("Made for the ground's surface"):
            fields |= {"place": SURFACE, "computed": True}
        elif step.startswith("Synthetic motion on the ground's surface"):
            fields["place"] = SURFACE
        elif step.startswith("Synthetic motion in a borehole"):
            fields["place"] = BOREHOLE
        elif step.startswith("Matched to a spectrum"):
            fields["rock"] = DESIGN_ROCK
        elif drift := _DRIFT.match(step):
            fields["at_rest_below"] = float(drift[1])
        elif step.startswith("Of unknown bearing"):
            fields["stands_in"] = True
        elif step == "Read uncorrected, as recorded":
            fields["uncorrected"] = True
    return fields


def completed(fields: dict[str, Any]) -> dict[str, Any]:
    """The saved fields of any object. Cautions get their codes, and a record that lacks its place gets that."""
    fields = fields | {name: coded(fields[name]) for name in ("cautions", "remarks") if name in fields}
    if "history" in fields and "computed" not in fields:
        fields |= told_by(fields["history"])
    return fields
