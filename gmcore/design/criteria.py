"""The limits that design motions are checked against, and one row of such a check."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from gmcore.errors import number, whole
from gmcore.language import message
from gmcore.public import Options, public
from gmcore.tables import table_of

UNVERIFIED, SECOND_HAND, OWN = message("usual, unverified"), message("the code, second-hand"), message("gmcore's own")
NO_COMPLIANCE = message(
    "The checks are usual limits, some of them from memory, and no code's own text was read. Meeting them is no claim "
    "of compliance: set them to what your reviewer asks."
)


@public
@dataclass(frozen=True, repr=False)
class Criteria(Options):
    """Limits on design motions. Each `Target` brings its usual ones, and all can be changed.

    The first three follow Japanese practice for matched motions, and are unverified. A ratio is the motion's response
    spectrum over the target.

    Attributes:
        lowest: The least ratio of a matched motion.
        mean_error: How far its mean ratio may be from 1.
        rms_error: The largest root mean square of its ratio less 1.
        correlation: The largest correlation coefficient between two components, after the US NRC's SRP 3.7.1.
        least_duration: The shortest length of a matched motion, in s.
        least_count: The fewest motions in a set.
        suite_lowest: The least ratio of a scaled suite's mean spectrum.
        largest_factor: The most that a record of a suite may be scaled by, up or down. It follows no code.
        rotd100: Whether a pair of horizontals is judged by its RotD100, as ASCE 7 has it.
        matched_rotd100: The least ratio of the mean RotD100 of matched pairs, where they are judged so. Unverified.
        least_pga: The least mean PGA of a set in gal, as Eurocode 8 has it; 0 for none.
    """

    lowest: float = 0.85
    mean_error: float = 0.02
    rms_error: float = 0.05
    correlation: float = 0.16
    least_duration: float = 0.0
    least_count: int = 1
    suite_lowest: float = 0.9
    largest_factor: float = 4.0
    rotd100: bool = False
    matched_rotd100: float = 1.1
    least_pga: float = 0.0

    def __post_init__(self) -> None:
        fraction = message("Give it as a fraction.")
        number("The lowest ratio", self.lowest, 0, 0.999, hint=fraction)
        for name, value in ((message("mean's error"), self.mean_error), (message("rms error"), self.rms_error)):
            number(message("The {name}", name=name), value, 0.001, 1, hint=fraction)
        number("The correlation", self.correlation, 0.01, 1)
        number("The least duration", self.least_duration, 0, 1000, hint=message("Give it in s."))
        whole("The fewest motions", self.least_count, 1, 100)
        number("The suite's lowest ratio", self.suite_lowest, 0.1, 2, hint=fraction)
        number("The largest factor", self.largest_factor, 1)
        number("The ratio of matched pairs", self.matched_rotd100, 0, 2, hint=fraction)
        number("The least PGA", self.least_pga, 0, hint=message("Give it in gal."))


class Check(NamedTuple):
    """One row of the table of checks. `period` is that in s at which the value is found, if it has one.

    To miss one that `is_advice` puts the motions in doubt. To miss any other makes them not valid.
    """

    subject: str
    criterion: str
    limit: str
    value: float
    met: bool
    period: float | None
    basis: str
    is_advice: bool = False


COLUMNS = (
    message("Motion"),
    message("Criterion"),
    message("Limit"),
    message("Value"),
    message("Met"),
    message("At (s)"),
    message("Basis"),
)


def checks_table(checks: Iterable[Check]) -> pd.DataFrame:
    return table_of([check[: len(COLUMNS)] for check in checks], columns=list(COLUMNS)).astype({"At (s)": float})


def at_least(
    subject: str, criterion: str, value: float, limit: float, basis: str, period: float | None = None
) -> Check:
    return Check(subject, criterion, f"≥ {limit:g}", float(value), bool(value >= limit * (1 - 1e-6)), period, basis)


def at_most(subject: str, criterion: str, value: float, limit: float, basis: str, period: float | None = None) -> Check:
    return Check(subject, criterion, f"≤ {limit:g}", float(value), bool(value <= limit), period, basis)


def basis_of(limits: Criteria, name: str, usual: str) -> str:
    """Where a limit comes from: the `usual` source, unless it was changed."""
    return usual if getattr(limits, name) == getattr(Criteria, name) else message("yours")
