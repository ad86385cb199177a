"""Roots and minima of a function of one variable, for every case at once.

The function takes trial values with one more leading axis than the cases, and gives NaN where it
has no value.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from calcs.core.formula.arithmetic import at_most
from calcs.core.units.unit import Value

_REFINING_POINTS = 33
_NARROWING = (_REFINING_POINTS - 1) / 2  # by each round, at the least
_ROUNDS = {"root": 9, "minimum": 6, "stationary": 6}  # to about 1e-15 and 1e-9 of the range


def find(
    goal: str, function: Callable[[Value], Value], low: Value, high: Value, points: int, precision: float | None = None
) -> Value:
    """NaN where there is none. For "stationary" the function gives the slope."""
    found = np.ones(np.shape(low), bool)
    rounds = _ROUNDS[goal] if precision is None else max(math.ceil(-math.log(precision * (points - 1), _NARROWING)), 0)
    for scan in range(rounds + 1):
        trials = np.linspace(low, high, _REFINING_POINTS if scan else points)
        values = np.broadcast_to(function(trials), trials.shape)
        with np.errstate(all="ignore"):
            first, last, exists = _bracket(goal, values)
        low, high = (np.take_along_axis(trials, end[None], 0)[0] for end in (first, last))
        found &= exists
    return np.where(found, (low + high) / 2, np.nan)[()]


def worst(function: Callable[[Value], Value], count: int, shape: tuple[int, ...]) -> Value:
    """The number, from 1, at which the function has no value or else is greatest. Of equals, the first."""
    numbers = np.arange(1.0, count + 1).reshape(count, *[1] * len(shape))
    values = np.broadcast_to(function(np.broadcast_to(numbers, (count, *shape))), (count, *shape))
    missing = np.isnan(values)
    with np.errstate(all="ignore"):
        leading = np.where(missing.any(0), missing, at_most(values.max(0), values))
    return (np.asarray(leading.argmax(0)) + 1.0)[()]


def _bracket(goal: str, values: Value) -> tuple[Value, Value, Value]:
    if goal != "minimum":
        crosses = np.sign(values[:-1]) * np.sign(values[1:]) <= 0
        if goal == "stationary":
            crosses &= values[1:] > values[:-1]
        index = np.asarray(crosses.argmax(0))
        return index, index + 1, crosses.any(0)
    index = np.asarray(np.where(np.isnan(values), np.inf, values).argmin(0))
    ends = np.maximum(index - 1, 0), np.minimum(index + 1, len(values) - 1)
    return np.asarray(ends[0]), np.asarray(ends[1]), ~np.isnan(values).all(0)
