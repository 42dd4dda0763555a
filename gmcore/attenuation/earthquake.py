"""An earthquake as today's laws take it, and the rupture that its magnitude suggests."""

import math
from dataclasses import dataclass, field
from typing import TypeVar

from gmcore.attenuation.laws.law import SOURCE_TYPES
from gmcore.attenuation.laws.tables import row_where
from gmcore.cautions import in_doubt, note
from gmcore.errors import Array, number, one_of
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.language import message, term
from gmcore.public import public
from gmcore.record import Event

Size = TypeVar("Size", float, Array)
MECHANISMS = ("reverse", "normal", "strike-slip")
PLATES = ("pacific", "philippine")
_LARGEST_IN_A_PLATE = 8.3  # Mw
SATURATED = 8.0  # JMA magnitude
_DEEPEST = {"crustal": 40.0, "interface": 80.0}  # km, beyond which the kind is likely wrong
# Usual dips in degrees, for a rupture that must be assumed. They follow no published rule.
_DIPS = {"strike-slip": 90.0, "reverse": 45.0, "normal": 55.0, None: 60.0}
_INTERFACE_DIP = 20.0


@public
@dataclass(frozen=True)
class Earthquake:
    """An earthquake, for `predict`, `Shaking`, `gm.emp.from_law` and `gm.scenario.LawEarthquake`.

    Attributes:
        magnitude: The moment magnitude Mw. For a JMA magnitude, use `Earthquake.from_jma`.
        kind: "crustal", "interface" (between two plates) or "intraslab" (within the sinking plate).
        depth: The hypocentre's depth in km.
        mechanism: "reverse", "normal", "strike-slip", or None if it is unknown.
        plate: "pacific" or "philippine", for Morikawa and Fujiwara's terms for deep earthquakes in those plates.
        jma_magnitude: The JMA magnitude that Mw was converted from, if it was.
    """

    magnitude: float
    kind: str = "crustal"
    depth: float = 10.0
    mechanism: str | None = None
    plate: str | None = None
    jma_magnitude: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        number("Mw", self.magnitude, 2, 9.7)
        one_of("The kind of earthquake", self.kind, SOURCE_TYPES)
        number("Depth", self.depth, 0, 700, hint=message("Give it in km."))
        if self.mechanism is not None:
            one_of("The mechanism", self.mechanism, MECHANISMS)
        if self.plate is not None:
            one_of("The plate", self.plate, PLATES)

    @classmethod
    def from_jma(
        cls,
        magnitude: float,
        kind: str = "crustal",
        depth: float = 10.0,
        mechanism: str | None = None,
        plate: str | None = None,
    ) -> "Earthquake":
        """An earthquake of a JMA magnitude Mj, converted as the Headquarters for Earthquake Research Promotion does.

        Mw is 0.78·Mj + 1.08 for a crustal earthquake. For the others it is taken as Mj, which is unverified.

        Args:
            magnitude: Mj, up to 8. Above that it saturates, and Mw must be given.
            kind: "crustal", "interface" or "intraslab".
            depth: The hypocentre's depth in km.
            mechanism: "reverse", "normal", "strike-slip" or None.
            plate: "pacific", "philippine" or None.

        Returns:
            The earthquake. Whatever is predicted for it says that its Mw was converted.
        """
        mj = number(
            "The JMA magnitude", magnitude, 2, SATURATED, hint=message("It saturates above 8. Give Mw instead.")
        )
        mw = round(crustal_mw(mj), 3) if kind == "crustal" else mj
        return cls(mw, kind, depth, mechanism, plate, jma_magnitude=mj)

    @property
    def name(self) -> str:
        """Its magnitude and kind, for titles."""
        return message("Mw {magnitude:g} {kind}", magnitude=round(self.magnitude, 2), kind=term(self.kind))

    @property
    def size(self) -> tuple[float, float]:
        """Its rupture's usual length and width in km: Wells and Coppersmith (1994), or Strasser et al. (2010)."""
        mechanism = (self.mechanism or message("unknown")) if self.kind == "crustal" else ""
        c = row_where("rupture_size", kind=term(self.kind), mechanism=mechanism)
        length = 10 ** (c["length_a"] + c["length_b"] * self.magnitude)
        return length, 10 ** (c["width_a"] + c["width_b"] * self.magnitude)

    def fault(self, epicentre: Point, strike: float, dip: float | None = None) -> Fault:
        """A rupture of the usual `size`, centred on the hypocentre and slid down its dip until it is buried.

        Args:
            epicentre: Where the hypocentre lies under. Its own depth is not used.
            strike: In degrees clockwise from north.
            dip: In degrees. By default it is 20 on the interface, and otherwise 90 for strike-slip, 45 for reverse,
                55 for normal and 60 for an unknown mechanism.

        Returns:
            The fault.
        """
        dip = usual_dip(self.kind, self.mechanism) if dip is None else dip
        return Fault.around(Point(epicentre.lat, epicentre.lon, self.depth), strike, dip, *self.size)

    @property
    def cautions(self) -> tuple[str, ...]:
        """What to know of any prediction for it."""
        cautions = []
        if self.jma_magnitude is not None:
            rule = (
                "0.78·Mj + 1.08" if self.kind == "crustal" else message("taking the two as equal, which is unverified")
            )
            cautions.append(
                note(
                    "converted-magnitude",
                    "Mw {magnitude:.2f} comes from the JMA magnitude {jma_magnitude:g}, by {rule}.",
                    magnitude=self.magnitude,
                    jma_magnitude=self.jma_magnitude,
                    rule=rule,
                )
            )
        if self.depth > _DEEPEST.get(self.kind, 700) or (self.kind == "intraslab" and self.depth < 25):
            cautions.append(
                in_doubt(
                    "unusual-depth",
                    "A depth of {depth:g} km is unusual for the kind {kind}. Check both.",
                    depth=self.depth,
                    kind=term(self.kind),
                )
            )
        if self.kind != "interface" and self.magnitude > _LARGEST_IN_A_PLATE:
            cautions.append(
                in_doubt(
                    "unusual-magnitude",
                    "Mw {magnitude:g} is unusual for the kind {kind}. Check both.",
                    magnitude=self.magnitude,
                    kind=term(self.kind),
                )
            )
        return tuple(cautions)


def usual_dip(kind: str, mechanism: str | None) -> float:
    return _INTERFACE_DIP if kind == "interface" else _DIPS[mechanism]


def crustal_mw(mj: Size) -> Size:
    """The Mw of a crustal earthquake's JMA magnitude."""
    return 0.78 * mj + 1.08


def jma_equivalent(quake: Earthquake) -> float:
    """The JMA magnitude that the papers' models take for an earthquake."""
    if quake.jma_magnitude is not None:
        return quake.jma_magnitude
    return round((quake.magnitude - 1.08) / 0.78, 2) if quake.kind == "crustal" else quake.magnitude


def likely_kind(depth: float, kind: str) -> str:
    """The `kind`, unless it is crustal and the depth in km is too great for that."""
    if kind != "crustal" or depth <= _DEEPEST["crustal"]:
        return kind
    return message("interface") if depth <= 50 else message("intraslab")


def from_event(event: Event, kind: str | None = None, mw: float | None = None) -> Earthquake:
    """The earthquake of a record's header, by default of the kind that its depth suggests.

    Without `mw`, a magnitude that is not Mw is converted as JMA's, or above 8 left as it is.
    """
    assert event.magnitude is not None
    depth = max(event.depth or 0.0, 0.0)
    kind = kind or likely_kind(depth, "crustal")
    if mw is not None or event.scale == "Mw":
        return Earthquake(event.magnitude if mw is None else mw, kind, depth)
    if event.magnitude > SATURATED:
        return Earthquake(event.magnitude, kind, depth, jma_magnitude=event.magnitude)
    return Earthquake.from_jma(event.magnitude, kind, depth)


def magnitude_of_area(area: float) -> float:
    """The Mw of a crustal earthquake whose usual `size` has this area in km²."""
    c = row_where("rupture_size", kind="crustal", mechanism="unknown")
    return (math.log10(area) - c["length_a"] - c["width_a"]) / (c["length_b"] + c["width_b"])
