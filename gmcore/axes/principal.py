"""The principal axes of three-component motion: Yoshimi, Sasaki and Kuwabara, eq. 1 to 3.

Vectors are (north, east, up). An axis has no sign, so its azimuth runs from 0 to 180° and its dip from 0 to 90°.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gmcore.cautions import in_doubt, ranked
from gmcore.errors import Array, InputError, number, one_of
from gmcore.language import message, term
from gmcore.public import public
from gmcore.record import Record, require_motion
from gmcore.results import Result, span
from gmcore.signal.defects import sensor_cautions
from gmcore.signal.filters import check_band, integrated
from gmcore.signal.sensors import Triaxial
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

MOTIONS = {"displacement": "cm", "velocity": "cm/s", "acceleration": "gal"}
_INTEGRATIONS = {"displacement": 2, "velocity": 1, "acceleration": 0}
SHORT_BAND, LONG_BAND = (1 / 3, 12.0), (0.05, 0.5)  # Hz: periods of 1/12 to 3 s, and of 2 to 20 s
NEARLY_EQUAL = 0.8  # a ratio of variances above which their axes' directions mean little
Band = tuple[float, float]


def orbit(triaxial: Triaxial, motion: str, band: Band) -> Array:
    """The band-passed motion: (3, samples)."""
    records = triaxial.require_vertical(message("a principal axis"))
    triaxial.require_bearing(message("a principal axis"))
    times = _INTEGRATIONS[one_of("The motion", motion, MOTIONS)]
    check_band(number("The band's low corner", band[0], above=0), band[1], records[0].dt)
    if not any(np.ptp(record.acc) for record in records) or triaxial.station:
        for record in records:  # in a recording, a channel without motion is dead; in a made-up one it may be meant
            require_motion(record)
    return np.array([integrated(record.acc, record.dt, *band, [times])[0] for record in records])


def _directions(vectors: Array) -> tuple[Array, Array]:
    """The azimuth and the dip in degrees of vectors along the last axis."""
    north, east, up = np.moveaxis(vectors, -1, 0)
    azimuth = np.degrees(np.arctan2(east, north)).round(9) % 180
    dip = np.degrees(np.arctan2(np.abs(up), np.hypot(north, east)))
    return azimuth, dip


def to_epicentre(triaxial: Triaxial) -> float | None:
    """The azimuth of the epicentre from the station, where both are known."""
    site = triaxial.station.point if triaxial.station else None
    source = triaxial.event.point if triaxial.event else None
    return site.azimuth(source) if site and source else None


@public
@dataclass(frozen=True, eq=False, repr=False)
class Axes(Result):
    """The principal axes of a motion.

    Attributes:
        azimuth: The major axis's, from 0 to 180° clockwise from north.
        dip: The major axis's angle from the horizontal, 0 to 90°.
        variances: Along the three axes, largest first, in the square of the motion's unit.
        theta: The angle, 0 to 90°, from the major axis to the direction of the epicentre, if that is known.
        peak_ratio: The peak along the major axis over the largest component's.
        cautions: What to know of the records, and whether the direction means little.
        vectors: The major, middle and minor axes as rows of (north, east, up).
        orbit: The motion in the window, of shape (3, samples), in cm, cm/s or gal.
        times: The time of each of those samples, in s.
        triaxial: The three components of one sensor.
        motion: "displacement", "velocity" or "acceleration".
        band: The pass band, (low, high) in Hz.
        window: (begin, end) in s, or None for the whole record.
    """

    azimuth: float
    dip: float
    variances: Array
    theta: float | None
    peak_ratio: float
    cautions: tuple[str, ...]
    vectors: Array
    orbit: Array
    times: Array
    triaxial: Triaxial
    motion: str
    band: Band
    window: Band | None

    def rotated(self) -> list[Record]:
        """The whole record's acceleration along the axes.

        Returns:
            Three records in gal: along the major, the middle and the minor axis.
        """
        along = self.vectors @ [record.acc for record in self.triaxial.components]
        step = message(
            "Rotated to the principal axes of {motion} (major: azimuth {azimuth:.1f}°, dip {dip:.1f}°)",
            motion=term(self.motion),
            azimuth=self.azimuth,
            dip=self.dip,
        )
        names = ("major", "middle", "minor")
        return [
            self.triaxial.ns.derive(acc, step, component=term(name), azimuth=None)
            for acc, name in zip(along, names, strict=True)
        ]

    def table(self) -> "pd.DataFrame":
        """A row for each axis, with its direction, its variance and the peak along it."""
        north, east, up = self.vectors.T
        unit = MOTIONS[self.motion]
        columns = {
            message("Axis"): [*map(term, ("major", "middle", "minor"))],
            message("Azimuth (°)"): np.degrees(np.arctan2(east, north)) % 180,
            message("Dip (°)"): np.degrees(np.arctan2(np.abs(up), np.hypot(north, east))),
            message("Standard deviation ({unit})", unit=unit): np.sqrt(self.variances),
            message("Variance / major (–)"): self.variances / self.variances[0],
            message("Peak ({unit})", unit=unit): np.abs(self.vectors @ self.orbit).max(axis=1),
        }
        return table_of(columns)

    def _headline(self) -> str:
        _, middle, minor = self.variances / self.variances[0]
        return (
            f"{self.triaxial.label}, major axis N{self.azimuth:.0f}°E, dip {self.dip:.0f}°, variances 1 : "
            f"{middle:.2f} : {minor:.2f}"
        )


@public
def principal_axes(
    triaxial: Triaxial, motion: str = "displacement", band: Band = SHORT_BAND, window: Band | None = None
) -> Axes:
    """The eigenvectors of mean(Ai·Aj): Yoshimi, Sasaki and Kuwabara, eq. 1 to 3.

    Args:
        triaxial: The three components of one sensor.
        motion: "displacement", "velocity" or "acceleration".
        band: The pass band, (low, high) in Hz.
        window: (begin, end) in s. By default it is the whole record, as in the paper.

    Returns:
        The axes, with their directions in degrees and the variances along them.

    Example:
        >>> (wave,) = gm.emp.point_source(7, 80).simulate()
        >>> north, east, up = (gm.Record(share * wave.acc, wave.dt) for share in (1, 1, 0.001))
        >>> round(gm.axes.principal_axes(gm.Triaxial(north, east, up)).azimuth)  # to the north-east
        45
    """
    points, times = orbit(triaxial, motion, band), triaxial.ns.times
    if window is not None:
        begin, end = number("The window's beginning", window[0]), number("The window's end", window[1])
        inside = (times >= begin) & (times <= end)
        points, times = points[:, inside], times[inside]
        if times.size < 10:
            raise InputError(
                "The window from {low:g} to {high:g} s holds too little of {label}.",
                low=window[0],
                high=window[1],
                label=triaxial.label,
            )
    values, columns = np.linalg.eigh(np.einsum("it,jt->ij", points, points) / times.size)
    variances, vectors = np.maximum(values[::-1], 0), columns.T[::-1]
    _, east, _ = vectors.T
    vectors = vectors * np.where(east < 0, -1, 1)[:, None]  # toward the east, as the azimuth is
    major_axis = vectors[0]
    major_variance, middle_variance, _ = variances
    azimuth, dip = map(float, _directions(major_axis))
    bearing = to_epicentre(triaxial)
    theta = None if bearing is None else abs((azimuth - bearing + 90) % 180 - 90)
    cautions = [caution for record in triaxial.components for caution in record.cautions]
    if triaxial.station:
        cautions += sensor_cautions(triaxial.components)
    if middle_variance > NEARLY_EQUAL * major_variance:
        cautions.append(
            in_doubt(
                "equal-variances",
                "The two largest variances are nearly equal, so the major axis's direction means little.",
            )
        )
    if dip > 80:
        cautions.append(in_doubt("vertical-axis", "The major axis is nearly vertical, so its azimuth means little."))
    peak_ratio = float(np.abs(major_axis @ points).max() / np.abs(points).max())
    return Axes(
        azimuth=azimuth,
        dip=dip,
        variances=variances,
        theta=theta,
        peak_ratio=peak_ratio,
        cautions=ranked(cautions),
        vectors=vectors,
        orbit=points,
        times=times,
        triaxial=triaxial,
        motion=motion,
        band=band,
        window=window,
    )


@public
@dataclass(frozen=True, eq=False, repr=False)
class MovingAxes(Result):
    """The principal axes in a window that moves through a record.

    Attributes:
        times: The middle of each window, in s.
        azimuth: The major axis's in each window, from 0 to 180° clockwise from north.
        dip: The major axis's angle from the horizontal in each window, 0 to 90°.
        variances: Of shape (times, 3), largest first, in the square of the motion's unit.
        vectors: Of shape (times, 3 axes, 3), the last being (north, east, up).
        length: The window's length in s.
        motion: "displacement", "velocity" or "acceleration".
        band: The pass band, (low, high) in Hz.
        cautions: What to know of the records.
    """

    times: Array
    azimuth: Array
    dip: Array
    variances: Array
    vectors: Array
    length: float
    motion: str
    band: Band
    cautions: tuple[str, ...] = ()

    def table(self) -> "pd.DataFrame":
        """A row for each window."""
        _, middle, minor = self.variances.T / np.maximum(self.variances[:, 0], 1e-300)
        angles = {message("Azimuth (°)"): self.azimuth, message("Dip (°)"): self.dip}
        return table_of(
            {
                message("Time (s)"): self.times,
                **angles,
                message("Middle / major"): middle,
                message("Minor / major"): minor,
            }
        )

    def _headline(self) -> str:
        return f"{self.times.size} windows of {self.length:g} s, dip {span(self.dip)}°"


@public
def moving_axes(
    triaxial: Triaxial, length: float = 5.0, motion: str = "displacement", band: Band = SHORT_BAND
) -> MovingAxes:
    """The axes in a window that moves by 0.1 s. Running sums make its cost the same at any `length`.

    Args:
        triaxial: The three components of one sensor.
        length: The window's length in s.
        motion: "displacement", "velocity" or "acceleration".
        band: The pass band, (low, high) in Hz.

    Returns:
        The directions in degrees, and the variances, at the middle of each window.
    """
    points, dt = orbit(triaxial, motion, band), triaxial.ns.dt
    width = round(
        number("The moving window's length", length, 3 * dt, triaxial.ns.duration, hint=message("Give it in s.")) / dt
    )
    products = points[:, None] * points  # Ai·Aj: (3, 3, samples)
    sums = np.pad(np.cumsum(products, axis=2), ((0, 0), (0, 0), (1, 0)))  # of the samples before each
    firsts = np.arange(0, points.shape[1] - width + 1, max(1, round(0.1 / dt)))
    means = (sums[..., firsts + width] - sums[..., firsts]) / width
    values, columns = np.linalg.eigh(np.moveaxis(means, 2, 0))
    variances = np.maximum(values[:, ::-1], 0)  # the largest first
    vectors = columns.transpose(0, 2, 1)[:, ::-1]
    azimuth, dip = _directions(vectors[:, 0])
    middles = (firsts + (width - 1) / 2) * dt
    cautions = ranked(*(each.cautions for each in triaxial.components), sensor_cautions(triaxial.components))
    return MovingAxes(middles, azimuth, dip, variances, vectors, length, motion, band, cautions)


@public
def radial_transverse(triaxial: Triaxial) -> list[Record]:
    """The horizontal motion away from the epicentre, and 90° clockwise from that.

    Args:
        triaxial: The components of a sensor whose position and epicentre are known.

    Returns:
        The radial and the transverse record, in gal.
    """
    triaxial.require_bearing(message("the radial motion"))
    bearing = to_epicentre(triaxial)
    if bearing is None:
        raise InputError("{label} lacks the position of its station or its epicentre.", label=triaxial.label)
    north, east = triaxial.ns, triaxial.ew
    return [
        north.derive(
            north.acc * np.cos(np.radians(azimuth)) + east.acc * np.sin(np.radians(azimuth)),
            message("Rotated to {name}", name=term(name)),
            component=term(name),
            azimuth=azimuth,
        )
        for name, azimuth in (("radial", bearing + 180), ("transverse", bearing + 270))
    ]
