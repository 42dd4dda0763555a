"""The scatter of the ratio for every pair of a network's stations, against their separation."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from gmcore.errors import Array, InputError
from gmcore.language import message
from gmcore.public import public
from gmcore.ratios.amplification import PAPER, SCATTER_BAND, recordings
from gmcore.ratios.recordings import Recording
from gmcore.ratios.rules import Rules
from gmcore.record import Record
from gmcore.signal.sensors import by_earthquake
from gmcore.tables import table_of

_COLUMNS = [
    message("First"),
    message("Second"),
    message("Separation (km)"),
    message("Pairs, case 1"),
    message("Scatter, case 1 (log10)"),
    message("Pairs, case 2"),
    message("Scatter, case 2 (log10)"),
]


def pair_table(every: Sequence[Recording], rules: Rules = PAPER) -> pd.DataFrame:
    """As `network`, from recordings. Each is corrected for its path once; a pair then costs one subtraction."""
    places = {}
    for each in every:
        station = each.header.station
        if station and station.point:
            places[each.station] = station.point
    names = {name: row for row, name in enumerate(sorted(places))}
    if len(names) < 2:
        raise InputError("A network needs two stations or more whose positions are known.")
    quakes = by_earthquake([each.identity for each in every])
    logs = np.zeros((len(names), len(quakes), SCATTER_BAND.sum()), np.float32)
    distances = np.full(logs.shape[:2], np.nan)
    for column, members in enumerate(quakes):
        for each in (every[k] for k in members):
            if each.hypocentral and not rules.broken_by(each) and np.isfinite(each.horizontal[SCATTER_BAND]).all():
                row = names[each.station]
                corrected = np.log10(each.horizontal) - rules.path(each.hypocentral)
                logs[row, column] = corrected[SCATTER_BAND]
                distances[row, column] = each.hypocentral
    rows = []
    for first, row in names.items():
        later = slice(row + 1, None)
        differences = logs[later] - logs[row]
        counts_1, scatters_1 = _scatter(differences, used=np.isfinite(distances[later] + distances[row]))
        counts_2, scatters_2 = _scatter(differences, used=rules.alike(distances[later], distances[row]))
        for k, second in enumerate(list(names)[later]):
            separation = places[first].distance(places[second])
            rows.append((first, second, separation, counts_1[k], scatters_1[k], counts_2[k], scatters_2[k]))
    return table_of(rows, columns=_COLUMNS)


def _scatter(differences: Array, used: Array) -> tuple[Array, Array]:
    """For each station, the number of earthquakes used and the standard deviation over them, averaged over frequency.

    `differences` are log ratios of shape (stations, earthquakes, frequencies), and `used` lacks the last axis.
    """
    counts = used.sum(axis=1)
    mask = used[..., None]
    divisors = np.maximum(counts, 1).astype(np.float32)[:, None, None]
    means = (differences * mask).sum(axis=1, keepdims=True) / divisors
    squares = (((differences - means) * mask) ** 2).sum(axis=1)
    degrees_of_freedom = np.where(counts > 1, counts - 1, np.nan)
    return counts, np.sqrt(squares / degrees_of_freedom[:, None]).mean(axis=1)


@public
def network(records: Iterable[Record], rules: Rules = PAPER) -> pd.DataFrame:
    """The scatter of the spectral ratio for every pair of a network's stations, after Fukushima and Nagao.

    Args:
        records: The records of two or more stations whose positions are known, in any order.
        rules: Which recordings count, and the constants of the path. By default they are the paper's.

    Returns:
        A row for each pair: its separation in km, and for cases 1 and 2 the number of earthquakes and the standard
        deviation of log10 of the ratio, averaged from 0.5 to 5 Hz. That is empty for fewer than two earthquakes.
    """
    return pair_table(recordings(records), rules)
