"""A column of soil layers over a half-space, and places in it. Lengths are in m, Vs in m/s, density in t/m³."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from typing import TYPE_CHECKING

import numpy as np

from gmcore import highway
from gmcore.errors import Array, InputError, located, number
from gmcore.ground.boring import Boring
from gmcore.language import message, term
from gmcore.public import Options, public
from gmcore.results import Result
from gmcore.site.soil import (
    PAPER_MAX_DAMPING,
    Darendeli,
    HardinDrnevich,
    Linear,
    Soil,
    kind_of,
    preset_name,
    small_strain_damping,
)

if TYPE_CHECKING:
    import pandas as pd

MAX_LAYERS = 1000
ON_INTERFACE = 0.001  # m: a depth this near an interface belongs to the layer below


@public
@dataclass(frozen=True, repr=False)
class Layer(Options):
    """One layer. Its values are checked when it becomes part of a Profile, which can name it.

    Attributes:
        thickness: In m; math.inf for the half-space.
        vs: The shear-wave speed at small strain, in m/s.
        density: In t/m³.
        soil: How stiffness and damping change with strain: Linear, HardinDrnevich, Darendeli, Curves, or a preset.
        blows: The blow count N that its Vs was estimated from, if any.
        plasticity: Its plasticity index, if known, for Darendeli's curves.
        ocr: Likewise its overconsolidation ratio.
    """

    thickness: float
    vs: float
    density: float
    soil: Soil
    blows: float | None = field(default=None, compare=False)
    plasticity: float | None = field(default=None, kw_only=True)
    ocr: float | None = field(default=None, kw_only=True)

    @property
    def strength(self) -> float | None:
        """The shear strength in kPa that its curve is given, or else its stress at 10% strain. None if linear."""
        if isinstance(self.soil, Linear):
            return None
        if isinstance(self.soil, Darendeli) and self.soil.strength and self.soil.gmax:
            return self.soil.strength * self.density * self.vs**2 / self.soil.gmax
        return float(0.1 * self.density * self.vs**2 * self.soil.at(0.1)[0])


def check_layer(layer: Layer, last: bool) -> None:
    if not isinstance(layer, Layer) or not isinstance(layer.soil, Soil):
        raise InputError("it must be a Layer whose soil is Linear, HardinDrnevich, Darendeli or Curves.")
    endless = layer.thickness == math.inf
    if last and not endless:
        raise InputError(
            "the half-space is missing: the last layer must have no thickness in a table, or math.inf in Python."
        )
    if endless and not last:
        raise InputError("its thickness is missing. Only the last layer, the half-space, has none.")
    if not last:
        number("Thickness", layer.thickness, ON_INTERFACE, 20_000, hint=message("Give it in m."))
    number("Vs", layer.vs, 10, 1e7, hint=message("Give the shear-wave speed in m/s."))
    number("The plasticity index", layer.plasticity or 0, 0, 1000)
    number("The overconsolidation ratio", 1 if layer.ocr is None else layer.ocr, 1, 100)
    density = number("Density", layer.density)
    hint = message("Give it in t/m³.")
    if density > 8:
        likely = "kg/m³" if density > 500 else "kN/m³"
        hint += message(
            " That looks like {likely}: convert it, or put ({likely}) in the column's header.", likely=likely
        )
    number("Density", density, 0.5, 8, hint=hint)


@public
@dataclass(frozen=True, repr=False)
class Profile(Result):
    """A column of horizontal layers over a half-space.

    Attributes:
        layers: From the surface down. The last is the half-space, of thickness math.inf, and stays linear.
        cautions: What is assumed of the ground. They pass on to every run through it.
        reaches_bedrock: False where the half-space only marks the end of a log.
        file: The name of the file that it was read from.
        boring: The log that it was made from. A run through the profile then says if the soil liquefies.
    """

    layers: Sequence[Layer]
    cautions: tuple[str, ...] = ()
    reaches_bedrock: bool = True
    file: str = field(default="", compare=False)
    boring: Boring | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "layers", tuple(self.layers))
        object.__setattr__(self, "cautions", tuple(self.cautions))
        if not 0 < len(self.layers) <= MAX_LAYERS:
            raise InputError(
                "A profile needs 1 to {max_layers:,} layers, the half-space included.", max_layers=MAX_LAYERS
            )
        for index, layer in enumerate(self.layers, 1):
            with located(message("layer {index}", index=index)):
                check_layer(layer, index == len(self.layers))

    def _column(self, name: str) -> Array:
        return np.array([getattr(layer, name) for layer in self.layers], dtype=float)

    @property
    def tops(self) -> Array:
        """The depth in m of each layer's top; the last is that of the bedrock."""
        return np.concatenate([[0], np.cumsum(self._column("thickness")[:-1])])

    @property
    def depth(self) -> float:
        """The depth of the half-space in m."""
        return float(self.tops[-1])

    @property
    def vs30(self) -> float:
        """30 m over the travel time through the top 30 m, in m/s."""
        within = np.clip(30 - self.tops, 0, self._column("thickness"))
        return float(30 / np.sum(within / self._column("vs")))

    @property
    def period(self) -> float:
        """The ground period, 4·ΣH/Vs down to the half-space, in s."""
        return float(4 * sum(layer.thickness / layer.vs for layer in self.layers[:-1]))

    @property
    def ground_class(self) -> str:
        """The Japanese highway code's class by ground period: I below 0.2 s, III from 0.6 s."""
        return highway.ground_class(self.period)

    @property
    def summary(self) -> str:
        """Vs30, the ground period and the class, on one line."""
        if self.reaches_bedrock:
            return message(
                "Vs30 {vs30:.0f} m/s, ground period {period:.2f} s, class {ground_class}",
                vs30=self.vs30,
                period=self.period,
                ground_class=self.ground_class,
            )
        softer = "" if self.ground_class == "III" else message(" or softer")
        return message(
            "Vs30 {vs30:.0f} m/s as modelled, ground period at least {period:.2f} s, class {ground_class}{softer}",
            vs30=self.vs30,
            period=self.period,
            ground_class=self.ground_class,
            softer=softer,
        )

    def describe(self, index: int) -> str:
        """Name a layer as an engineer would.

        Args:
            index: The layer, counted from 0.

        Returns:
            Such as "the sand at 5.8 to 6.8 m, N = 0", or "the clay at 4 to 18 m, layer 2".
        """
        layer, top = self.layers[index], self.tops[index]
        if layer.thickness == math.inf:
            return message("the half-space below {top:.4g} m", top=top)
        name = preset_name(layer.soil) or kind_of(layer.soil) or message("soil")
        if name == "linear":
            name = "ground"
        which = message("layer {index}", index=index + 1) if layer.blows is None else f"N = {layer.blows:.3g}"
        return message(
            "the {name} at {low:.4g} to {high:.4g} m, {which}",
            name=term(name),
            low=top,
            high=top + layer.thickness,
            which=which,
        )

    def with_paper_soil(self) -> "Profile":
        """The same ground with the soil of Goto et al. (1984), section 2.2: Hardin and Drnevich's, with hmax 0.30.

        The paper prints no reference strains, so each layer keeps its own. Linear layers and curves stay as they are.

        Returns:
            A new profile.
        """
        layers = []
        for layer in self.layers:
            if isinstance(layer.soil, HardinDrnevich):
                layer = replace(layer, soil=replace(layer.soil, max_damping=PAPER_MAX_DAMPING))
            layers.append(layer)
        return replace(self, layers=layers)

    def index(self, depth: float) -> int:
        """Find the layer that a depth lies in.

        Args:
            depth: In m. Within 1 mm of an interface, it belongs to the layer below.

        Returns:
            The layer, counted from 0.
        """
        return int(np.searchsorted(self.tops, depth + ON_INTERFACE, "right")) - 1

    def divided(self, depths: Iterable[float], frequency: float) -> "Profile":
        """The same ground with an interface at each depth, and no layer thicker than a fifth of a wavelength.

        Args:
            depths: Where to put interfaces, in m.
            frequency: That of the wavelength, in Hz. With 0, layers are divided only at the depths.

        Returns:
            The divided profile, without the cautions.
        """
        cuts, parts = sorted(depths), []
        for top, layer in zip(self.tops.tolist(), self.layers, strict=True):
            edges, bottom = [top], top + layer.thickness
            for cut in cuts:
                if edges[-1] + ON_INTERFACE < cut < bottom - ON_INTERFACE:
                    edges.append(cut)
            for upper, lower in pairwise([*edges, bottom]):
                if lower == math.inf:
                    parts.append(layer)
                    continue
                count = max(1, math.ceil((lower - upper) * 5 * frequency / layer.vs - 1e-9))
                if len(parts) + count >= MAX_LAYERS:
                    raise InputError(
                        "Divided for {frequency:g} Hz, the profile passes the limit of {max_layers:,} layers.",
                        frequency=frequency,
                        max_layers=MAX_LAYERS,
                    )
                soil = layer.soil
                if bottom == math.inf:  # a part cut from the half-space stays linear
                    soil = Linear(small_strain_damping(soil), soil.exponent)
                parts += [replace(layer, thickness=(lower - upper) / count, soil=soil)] * count
        return Profile(parts)

    def table(self) -> "pd.DataFrame":
        """Each layer, with the strength that its curve implies."""
        from gmcore.site.stresses import layer_table  # which stands on this module

        return layer_table(self)

    def _headline(self) -> str:
        return f"{len(self.layers) - 1} layers to {self.depth:g} m, {self.summary}"


def merged(profile: Profile) -> Profile:
    """The same ground with each run of like layers as one, so that nothing depends on how it was cut into rows."""
    layers: list[Layer] = []
    for _, group in groupby(profile.layers[:-1], lambda layer: (layer.vs, layer.density, layer.soil)):
        like = list(group)
        blows = like[0].blows if len({layer.blows for layer in like}) == 1 else None
        thickness = round(math.fsum(layer.thickness for layer in like), 9)
        layers.append(like[0] if len(like) == 1 else replace(like[0], thickness=thickness, blows=blows))
    return profile if len(layers) + 1 == len(profile.layers) else replace(profile, layers=[*layers, profile.layers[-1]])


def resolved(profile: Profile, depths: Iterable[float], frequency: float) -> Profile:
    """The thin layers that a run computes with. A `frequency` of 0 keeps the layers as they are given."""
    return (merged(profile) if frequency else profile).divided(depths, frequency)


@public
@dataclass(frozen=True)
class Location:
    """A place in a profile, as `within` and `outcrop` make it.

    Attributes:
        depth: In m below the surface; None for the top of the half-space.
        within: True for the motion within the ground, and False for that of an outcrop.
    """

    depth: float | None
    within: bool

    def __post_init__(self) -> None:
        if self.depth is not None:
            number("The depth", self.depth, 0, 20_000, hint=message("Give it in m below the surface."))

    def depth_in(self, profile: Profile) -> float:
        """Find how deep the place lies in a profile.

        Args:
            profile: The ground.

        Returns:
            The depth in m: its own, or else that of the profile's half-space.
        """
        return profile.depth if self.depth is None else self.depth

    def __str__(self) -> str:
        if self.depth == 0:
            return message("the surface")
        if self.depth is None:
            return message("the top of the bedrock, within") if self.within else message("the bedrock outcrop")
        kind = message("within") if self.within else message("outcrop")
        return message("{depth:g} m, {kind}", depth=self.depth, kind=kind)


@public
def within(depth: float | None = None) -> Location:
    """The place of a sensor in the ground, which sees both the upgoing and the downgoing wave.

    Args:
        depth: In m below the surface. By default, the top of the half-space.

    Returns:
        A source or a target for `propagate`. `within(0)` is the surface.
    """
    return Location(depth, True)


@public
def outcrop(depth: float | None = None) -> Location:
    """A place as it would move were the ground above it removed: by twice the upgoing wave.

    Args:
        depth: In m below the surface. By default, the top of the half-space.

    Returns:
        A source or a target for `propagate`. `outcrop()` is the bedrock outcrop.
    """
    return Location(depth, False)
