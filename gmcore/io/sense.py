"""Whether samples that no agency's header vouches for make sense as an acceleration."""

import numpy as np

from gmcore.cautions import in_doubt
from gmcore.errors import Array, InputError
from gmcore.io.account import Ledger
from gmcore.language import message
from gmcore.record import Record
from gmcore.units import GAL_PER_G

_STRONGEST = 5 * GAL_PER_G  # the strongest ground motion on record is some 4 g
_ENOUGH_SAMPLES = 20


def sensible(record: Record, gal_per: float, unit_is_stated: bool, ledger: Ledger) -> Record:
    """The record, refused if it is a recorder's counts, and without the gravity that a logger's vertical may hold.

    `gal_per` is what the file's values were multiplied by.
    """
    if record.acc.size < _ENOUGH_SAMPLES:
        return record
    name = record.component or message("the record")
    mean = float(record.acc.mean())
    swing = float(np.abs(record.acc - mean).max())
    if swing and is_whole(record.acc / gal_per):
        if swing > (2 * _STRONGEST if unit_is_stated else _STRONGEST):
            raise InputError(
                "{name} is all whole numbers and would reach {swing:,.0f} gal, so it holds a recorder's counts. "
                "Convert them with the instrument's sensitivity first.",
                name=name,
                swing=swing,
            )
        if not unit_is_stated:
            ledger.warn(message("Its samples are all whole numbers, as a recorder's counts are. Check the unit."))
    if abs(abs(mean) / GAL_PER_G - 1) < 0.05 and record.acc.std() < GAL_PER_G / 2:
        ledger.warn(
            message("Gravity was removed from {name}, which rested at {mean:.3g} g.", name=name, mean=mean / GAL_PER_G)
        )
        record = record.derive(record.acc - mean, message("Gravity removed: a mean of {mean:.6g} gal", mean=mean))
    if swing > _STRONGEST:
        doubt = message(
            "A peak of {swing:,.0f} gal is beyond any ground motion on record. Is it counts, or another unit?",
            swing=swing,
        )
        ledger.warn(doubt)
        record = record.cautioned([in_doubt("implausible-record", doubt)])
    return record


def is_whole(values: Array) -> bool:
    return bool((np.abs(values - np.rint(values)) <= 1e-9 * np.abs(values)).all())


def is_spectrum(values: Array, is_called_so: bool) -> bool:
    """Whether a series has a spectrum's shape: above zero, far from level, with few humps unless it is called so."""
    if values.size < 10 or values[0] < 0 or values[1:].min() <= 0 or values.max() < 1.5 * values.min():
        return False
    return is_called_so or bool(np.count_nonzero(np.diff(values > values.mean())) <= 2 + values.size // 20)
