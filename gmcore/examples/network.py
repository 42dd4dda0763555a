"""A synthetic network at the six stations of Fukushima and Nagao, with amplifications that are made up and known."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from functools import cache

import numpy as np
from scipy import fft

from gmcore.cautions import SYNTHETIC_RECORDS
from gmcore.emp import point_source
from gmcore.geo import surface_distance
from gmcore.language import message
from gmcore.public import public
from gmcore.ratios import Known, Rules
from gmcore.ratios.recordings import FREQUENCIES, Recording, recording
from gmcore.record import Event, Record, Station
from gmcore.signal.collection import Records

# Position, then the frequency in Hz and the height of the site's peak.
_SITES = {
    "IBR003": (36.5914, 140.6453, 4.0, 6.0),
    "IBR002": (36.7126, 140.7073, 0.8, 5.0),
    "IBRH13": (36.7955, 140.5750, 6.0, 4.0),
    "FKS011": (37.0917, 140.9031, 0.5, 7.0),
    "FKS012": (36.9066, 140.7928, 1.0, 6.0),
    "FKS013": (37.0893, 140.5546, 3.0, 3.0),
}
_EARTHQUAKES = 30
_DT, _SAMPLES, _LEAD = 0.02, 3072, 500
_SCATTER, _CORRELATION = 0.16, 60.0  # of log amplitude; km over which it changes


def _name(code: str) -> str:
    return message("Synthetic {code}", code=code)


KNOWN = {
    _name(code): Known(FREQUENCIES, 1 + (height - 1) * np.exp(-((np.log(FREQUENCIES / peak) / 0.55) ** 2)))
    for code, (_, _, peak, height) in _SITES.items()
}


def sensors() -> Iterator[list[Record]]:
    """Each station's records of each earthquake: one EMP-IB motion, times the path, the site, and a random factor
    that nearby stations share in part.
    """
    rng, lines = np.random.default_rng(2019), fft.rfftfreq(_SAMPLES, _DT)
    lats, lons = np.array(list(_SITES.values()))[:, :2].T
    mixing = np.linalg.cholesky(np.exp(-surface_distance(lats[:, None], lons[:, None], lats, lons) / _CORRELATION))
    motions = point_source(5.5, 80, 0.03).simulate(3 * _EARTHQUAKES, dt=_DT, at_rest=False)
    sources = fft.rfft([np.pad(motion.acc, (_LEAD, 0)) for motion in motions], _SAMPLES).reshape(_EARTHQUAKES, 3, -1)
    for day, source in enumerate(sources):
        time, magnitude = datetime(2000, 1, 1, tzinfo=UTC) + timedelta(days=day), round(rng.uniform(4.35, 6.1), 1)
        origin_lat, origin_lon, depth = rng.uniform([36.0, 140.9, 30], [37.7, 141.9, 70]).round(2).tolist()
        event = Event(time, origin_lat, origin_lon, depth, magnitude, "JMA", message("Synthetic"))
        for (code, (lat, lon, _, _)), wiggle in zip(
            _SITES.items(), _SCATTER * mixing @ rng.normal(size=(6, 12)), strict=True
        ):
            distance = float(np.hypot(surface_distance(origin_lat, origin_lon, lat, lon), depth))
            log = Rules().path(distance) - Rules().path(90) + 0.5 * (magnitude - 5.9)
            log += np.interp(np.arange(FREQUENCIES.size), np.linspace(0, FREQUENCIES.size, 12), wiggle)
            site = np.log10(KNOWN[_name(code)].values)
            gains = [10 ** np.interp(lines, FREQUENCIES, log + share * site) for share in (1, 1, 0.2)]
            three = fft.irfft(source * gains) * [[1], [1], [0.7]] + rng.normal(0, 0.004, (3, _SAMPLES))
            station = Station(_name(code), lat, lon, 0.0)
            yield [
                Record(acc, _DT, name, station, event, time, cautions=(SYNTHETIC_RECORDS,))
                for acc, name in zip(three, ("NS", "EW", "UD"), strict=True)
            ]


@cache
def recordings() -> tuple[Recording, ...]:
    return tuple(map(recording, sensors()))


@public
def many_stations() -> Records:
    """Synthetic records for spectral ratios, with amplifications that are made up.

    Returns:
        Three components of 30 earthquakes at each of the six stations of Fukushima and Nagao.
    """
    return Records(record for sensor in sensors() for record in sensor)
