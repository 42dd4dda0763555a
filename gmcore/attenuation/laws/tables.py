"""The published coefficients that lie beside the laws, and their interpolation in period."""

import csv
from collections.abc import Callable
from functools import cache
from importlib.resources import files

import numpy as np

from gmcore.errors import Array

Measure = str | Array  # "PGA", "PGV", "intensity", or periods in s
Coefficients = dict[str, Array]  # by column, with a value for each row that was asked for


@cache
def rows(name: str) -> list[dict[str, str]]:
    """A table's rows. Its first line cites its source."""
    lines = files("gmcore.attenuation.laws").joinpath(f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(lines[1:]))


def row_where(name: str, **wanted: str) -> dict[str, float]:
    """The numbers of the one row that has the `wanted` texts."""
    (found,) = (row for row in rows(name) if wanted.items() <= row.items())
    return {key: float(value) for key, value in found.items() if key not in wanted}


@cache
def _columns(name: str) -> Coefficients:
    """In a table by period, each column as an array. The rows of PGA and the like have NaN for their period."""
    table = rows(name)
    columns = {key: np.array([float(row[key]) for row in table]) for key in table[0] if key != "period"}
    periods = [float(row["period"]) if row["period"][0].isdigit() else np.nan for row in table]
    return columns | {"period": np.array(periods)}


def named_row(name: str, label: str) -> Coefficients:
    """The row of "PGA", "PGV" or "JMA" in a table by period."""
    index = [row["period"] for row in rows(name)].index(label)
    return {key: column[index : index + 1] for key, column in _columns(name).items()}


def period_range(name: str) -> tuple[float, float]:
    periods = _columns(name)["period"]
    return float(np.nanmin(periods)), float(np.nanmax(periods))


def evaluated(name: str, measure: Measure, formula: Callable[[Coefficients], list[Array]]) -> list[Array]:
    """What `formula` makes of a table's rows, with the measures on the last axis.

    Between the table's periods, each of its results is interpolated straight in ln T.
    """
    if isinstance(measure, str):
        return formula(named_row(name, "JMA" if measure == "intensity" else measure))
    columns = _columns(name)
    spectral = np.flatnonzero(~np.isnan(columns["period"]))
    place = np.interp(np.log(measure), np.log(columns["period"][spectral]), np.arange(spectral.size))
    used, where = np.unique([np.floor(place), np.ceil(place)], return_inverse=True)
    below, above = where.reshape(2, -1)
    results = formula({key: column[spectral[used.astype(int)]] for key, column in columns.items()})
    share = place % 1
    return [result[..., below] * (1 - share) + result[..., above] * share for result in results]


def ramp(
    x: Array | float, ends: tuple[Array | float, Array | float], values: tuple[Array | float, Array | float]
) -> Array:
    """The first of `values` up to the first of `ends`, the second from the second, and straight between."""
    share = np.clip((x - ends[0]) / (ends[1] - ends[0]), 0, 1)
    return np.asarray(values[0] + share * (values[1] - values[0]))
