"""What the one-page report of a station or a network holds."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from gmcore.cautions import ranked
from gmcore.design.spectra import code_spectrum
from gmcore.errors import InputError
from gmcore.language import join, message, term
from gmcore.plots import spectra, style
from gmcore.plots.chart import Chart
from gmcore.plots.motions import numbered
from gmcore.plots.reports.contents import Written
from gmcore.record import Record
from gmcore.signal import jma_reported
from gmcore.signal.defects import record_cautions, sensor_cautions
from gmcore.signal.long_period import class_of, long_period_velocity
from gmcore.signal.sensors import by_sensor, combine
from gmcore.signal.sets import PERIODS, response_spread
from gmcore.signal.summary import sensor_rows
from gmcore.tables import table_of

_MOST_ROWS, _MOST_CURVES = 20, 6
_REMARKS = (
    message("PGA, PGV, SI and the spectra are those of the larger horizontal. PGV is of what lies above 0.1 Hz."),
    message(
        "Sva is the largest absolute velocity response of the horizontal vector, at 5% damping from 1.6 to 7.8 s. "
        "JMA's classes 1 to 4 of long-period motion begin at 5, 15, 50 and 100 cm/s. Those limits are from memory."
    ),
    message("The code's spectra are for the bedrock, with Z = 1. At the surface it asks for more."),
)


def _horizontals(sensor: Sequence[Record]) -> list[Record]:
    return [each for each in sensor if each.component != "UD"]


def _row(sensor: Sequence[Record]) -> dict[str, object]:
    rows = [row for row in sensor_rows(sensor, (1.0,)) if row["Component"] != "UD"]
    first, intensity = rows[0], rows[0]["JMA intensity"]
    try:
        sva = long_period_velocity(combine(sensor))
    except InputError:
        sva = None
    row = {
        name: first[name]
        for name in (message("Station"), message("Sensor"), message("Start (UTC)"), message("Distance (km)"))
    }
    row[message("Start (UTC)")] = (first["Start (UTC)"] or "")[:16] or None
    row |= {name: max(each[name] for each in rows) for name in ("PGA (gal)", "PGV (cm/s)", "SI (cm/s)")}
    return row | {
        message("JMA intensity"): None if intensity is None else f"{jma_reported(intensity):.1f}",
        message("JMA class"): first["JMA class"],
        "Sva (cm/s)": sva,
        message("Long-period class"): None if sva is None else str(class_of(sva)),
    }


def _earthquakes(records: Sequence[Record]) -> list[str]:
    """Those that the headers name, up to three."""
    lines = []
    for event in list(dict.fromkeys(each.event for each in records if each.event))[:3]:
        facts = [
            event.name,
            event.time and f"{event.time:%Y-%m-%d %H:%M} UTC ({event.time + timedelta(hours=9):%m-%d %H:%M} JST)",
            event.magnitude is not None and f"M {event.magnitude:g}" + (f" ({event.scale})" if event.scale else ""),
            event.point and f"{event.lat:g}°N, {event.lon:g}°E",
            event.depth is not None and message("{depth:g} km deep", depth=event.depth),
        ]
        lines.append(
            message("{label}: {value}", label=message("Earthquake"), value=join(", ", [each for each in facts if each]))
        )
    return lines


def written(records: Sequence[Record]) -> Written:
    """The sensors with the largest PGA, as many as fit."""
    sensors = [sensor for sensor in by_sensor(records) if _horizontals(sensor)]
    if not sensors:
        raise InputError("A report needs a horizontal record.")
    sensors.sort(key=lambda sensor: -max(each.peak for each in _horizontals(sensor)))
    shown, curves = sensors[:_MOST_ROWS], []
    names = numbered([each[0].station.code if each[0].station else each[0].sensor for each in shown])
    for k, sensor in enumerate(shown[:_MOST_CURVES]):
        values = np.max(response_spread(_horizontals(sensor)).values, axis=0)
        curves.append(spectra.Curve.single(names[k], PERIODS, values, style.cycled(k), "solid"))
    for level, dash in (("very rare", "dash"), ("rare", "dot")):
        name = message("Code, {level}", level=term(level))
        curves.append(spectra.Curve.single(name, PERIODS, code_spectrum(PERIODS, level), style.NEUTRAL, dash))
    spectra.draw_response(chart := Chart(height=350), curves, 0.05)
    more = message(
        "These are the {count} with the largest PGA, of {total} sensors.", count=len(shown), total=len(sensors)
    )
    values = {
        "sensors": table_of([_row(sensor) for sensor in shown]).dropna(axis=1, how="all"),
        "earthquakes": _earthquakes(records),
        "figure": chart,
        "remarks": [more] * (len(shown) < len(sensors)) + list(_REMARKS),
    }
    cautions = ranked(*map(sensor_cautions, shown), *(record_cautions(each) for sensor in shown for each in sensor))
    return Written("shaking.html", message("Recorded shaking"), cautions, values)
