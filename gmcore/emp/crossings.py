"""The median peak of a nonstationary random motion, from its rate of crossing a level."""

import math

import numpy as np

from gmcore.errors import Array


def median_peak(variance: Array, rate_variance: Array, dt: Array | float) -> Array:
    """The level a at which exp(−∫2ν·exp(−a²/2σ²)dt) is ½. Time is the last axis, in steps of `dt`.

    `variance` is σ²(t) = ∫G dω, and `rate_variance` is ∫ω²G dω, so that ν = √(their ratio)/2π.
    """
    largest = np.maximum(variance.max(axis=-1, keepdims=True), 1e-30)
    inverse = 1 / np.maximum(variance / largest, 1e-6)
    crossings = np.sqrt(rate_variance / largest * inverse) / np.pi * np.asarray(dt)[..., None] + 1e-30
    # In x = a²/2σ²max the log of the expected count is convex and falls, so Newton's method cannot overshoot.
    x = np.zeros_like(largest)
    for _ in range(6):
        counts = crossings * np.exp(-np.minimum(x * inverse, 60))
        total = counts.sum(axis=-1, keepdims=True)
        fall = (counts * inverse).sum(axis=-1, keepdims=True)  # −d total / dx
        x = np.maximum(x + np.log(total / math.log(2)) * total / fall, 0)
    return np.asarray(np.sqrt(2 * x * largest)[..., 0], dtype=float)


def moment_weights(frequencies: Array, widths: Array | float) -> Array:
    """Rows that turn G into ∫ω⁻²G dω, ∫G dω and ∫ω²G dω, for lines `widths` Hz wide."""
    omega = 2 * np.pi * frequencies
    return np.asarray(2 * np.pi * widths * omega ** np.array([[-2.0], [0.0], [2.0]]))
