"""The scatter of the ratio for every pair of a network's stations, against their separation."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from gmcore.errors import InputError
from gmcore.ratios.amplification import PAPER, SCATTER_BAND, recordings
from gmcore.ratios.recordings import Recording
from gmcore.ratios.rules import Rules
from gmcore.record import Record
from gmcore.signal.sensors import by_earthquake

_COLUMNS = [
    "First",
    "Second",
    "Separation (km)",
    "Pairs, case 1",
    "Scatter, case 1 (log10)",
    "Pairs, case 2",
    "Scatter, case 2 (log10)",
]


def pair_table(every: Sequence[Recording], rules: Rules = PAPER) -> pd.DataFrame:
    """As `network`, from recordings. Each is corrected for its path once; a pair then costs one subtraction."""
    places = {
        each.station: each.header.station.point for each in every if each.header.station and each.header.station.point
    }
    names = {name: row for row, name in enumerate(sorted(places))}
    if len(names) < 2:
        raise InputError("A network needs two stations or more whose positions are known.")
    quakes = by_earthquake([each.identity for each in every])
    logs = np.zeros((len(names), len(quakes), SCATTER_BAND.sum()), np.float32)
    distances = np.full(logs.shape[:2], np.nan)
    for column, members in enumerate(quakes):
        for each in (every[k] for k in members):
            if each.hypocentral and not rules.broken_by(each) and np.isfinite(each.horizontal[SCATTER_BAND]).all():
                cell, corrected = (
                    (names[each.station], column),
                    np.log10(each.horizontal) - rules.path(each.hypocentral),
                )
                logs[cell], distances[cell] = corrected[SCATTER_BAND], each.hypocentral
    rows = []
    for first, row in names.items():
        differences, others = logs[row + 1 :] - logs[row], distances[row + 1 :]
        results = []
        for used in (np.isfinite(others + distances[row]), rules.alike(others, distances[row])):
            counts, mask = used.sum(axis=1), used[..., None]
            divisors = np.maximum(counts, 1).astype(np.float32)[:, None, None]
            means = (differences * mask).sum(axis=1, keepdims=True) / divisors
            squares = (((differences - means) * mask) ** 2).sum(axis=1)
            results += [counts, np.sqrt(squares / np.where(counts > 1, counts - 1, np.nan)[:, None]).mean(axis=1)]
        for second, *values in zip(list(names)[row + 1 :], *results, strict=True):
            rows.append((first, second, places[first].distance(places[second]), *values))
    return pd.DataFrame(rows, columns=_COLUMNS)


def network(records: Iterable[Record], rules: Rules = PAPER) -> pd.DataFrame:
    """For every pair of stations: their separation, and for cases 1 and 2 the number of earthquakes and the
    standard deviation of the log ratio, averaged from 0.5 to 5 Hz. That is empty for fewer than two earthquakes.
    """
    return pair_table(recordings(records), rules)
