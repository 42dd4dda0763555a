"""The steps of a least-squares fit: the paper's plain Gauss-Newton, and Levenberg and Marquardt's damped one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gmcore.egf.misfits import Misfit
from gmcore.egf.unknowns import FIRST_SHIFT
from gmcore.errors import Array
from gmcore.language import message

_LONGEST_STEP = 0.7  # in ln of a parameter, or in s of shift


@dataclass(frozen=True, eq=False)
class Descent:
    """Which unknowns are `free`, their bounds, and what to call with each new point."""

    free: Array
    low: Array
    high: Array
    visit: Callable[[Array, Misfit], None]

    def plain(self, misfit: Misfit, x: Array, limit: int) -> tuple[Array, str | None]:
        """Whole Gauss-Newton steps in the parameters themselves. Gives the last point, and why it failed, if it did."""
        is_logarithm = np.arange(x.size) < FIRST_SHIFT
        for _ in range(limit):
            residuals, jacobian = misfit.linearised(x)
            change = np.zeros(x.size)
            change[self.free] = np.linalg.lstsq(jacobian[:, self.free], -residuals)[0]
            wanted = x + np.where(is_logarithm, np.log(np.maximum(1 + change, 1e-300)), change)
            x = np.clip(wanted, self.low, self.high)
            self.visit(x, misfit)
            if (x != wanted).any():
                return x, message("a whole Gauss-Newton step left the bounds")
            if np.abs(change).max() < 1e-4:
                return x, None
        return x, message("it was still moving after {limit} {limit:step|steps}", limit=limit)

    def damped(self, misfit: Misfit, x: Array, limit: int, tolerance: float = 1e-4) -> tuple[Array, str | None]:
        """Steps that are shortened until they lower the misfit, in the parameters' logarithms."""
        damping = 1e-3
        residuals, jacobian = misfit.linearised(x)
        for _ in range(limit):
            slope = jacobian.T @ residuals
            held_at_low = (x <= self.low) & (slope > 0)
            held_at_high = (x >= self.high) & (slope < 0)
            moving = self.free & ~held_at_low & ~held_at_high
            normal = jacobian[:, moving].T @ jacobian[:, moving]
            while True:
                change = np.zeros(x.size)
                change[moving] = np.linalg.solve(normal + damping * np.diag(np.diag(normal) + 1e-9), -slope[moving])
                longest = np.abs(change).max()
                if longest < tolerance:
                    return x, None
                trial = np.clip(x + change * min(1, _LONGEST_STEP / longest), self.low, self.high)
                trial_residuals, trial_jacobian = misfit.linearised(trial)
                gain = 1 - np.sum(trial_residuals**2) / np.sum(residuals**2)
                if gain > 0:
                    break
                damping = max(10 * damping, 0.01)
            x, residuals, jacobian = trial, trial_residuals, trial_jacobian
            damping /= 10
            self.visit(x, misfit)
            if gain < tolerance / 10:
                return x, None
        return x, message("it was still moving after {limit} {limit:step|steps}", limit=limit)
