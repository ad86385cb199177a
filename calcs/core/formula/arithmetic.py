"""The operations of the formula language on floats and arrays, blind to rounding noise."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

import numpy as np

from calcs.core.units.unit import Value

NOISE = 1e-9  # relative; decides no comparison, floor or ceil
_CANCELLED = 1e-13  # what is left of a difference at this relative size is rounding alone


def _without_residue(result: Value, operand: Value) -> Value:
    """0.3 - 0.1 - 0.2 and cos(90 deg) are zero, or dividing by them would go unnoticed."""
    if not result.ndim:
        return np.float64(0) if abs(result) <= _CANCELLED * abs(operand) else result
    residue = np.abs(result) <= _CANCELLED * np.abs(operand)
    if residue.any():
        result[residue] = 0
    return result


def add(a: Value, b: Value) -> Value:
    return _without_residue(a + b, b if a.ndim else a)


def subtract(a: Value, b: Value) -> Value:
    return _without_residue(a - b, b if a.ndim else a)


def _power(base: Value, exponent: Value) -> Value:
    if not exponent.ndim and exponent in (2, 3):
        return base * base if exponent == 2 else base * base * base
    return np.power(base, exponent)


def _tan(x: Value) -> Value:
    result = _without_residue(np.tan(x), x)
    at_pole = np.abs(result) > 1 / _CANCELLED
    return result / ~at_pole if at_pole.any() else result


def _sin(x: Value) -> Value:
    return _without_residue(np.sin(x), x)


def _cos(x: Value) -> Value:
    return _without_residue(np.cos(x), x)


def _within_one(x: Value) -> Value:
    return np.where(np.abs(x) <= 1 + _CANCELLED, np.clip(x, -1, 1), x)[()]


def _whole_if_close(x: Value) -> Value:
    whole = np.rint(x)
    snapped: Value = np.where(np.abs(x - whole) <= NOISE * np.abs(x), whole, x)
    return snapped[()]


def _round(x: Value) -> Value:
    """Halves go away from zero, as they do by hand."""
    return np.sign(x) * np.floor(_whole_if_close(np.abs(x) + 0.5)) + 0.0


def at_most(a: Value, b: Value) -> Value:
    return a - NOISE * abs(a) <= b if b.ndim and not a.ndim else a <= b + NOISE * abs(b)


def less(a: Value, b: Value) -> Value:
    return a + NOISE * abs(a) < b if b.ndim and not a.ndim else a < b - NOISE * abs(b)


COMPARISONS: dict[str, Callable[[Value, Value], Value]] = {
    "<=": at_most,
    "<": less,
    ">=": lambda a, b: at_most(b, a),
    ">": lambda a, b: less(b, a),
    "==": lambda a, b: at_most(a, b) & at_most(b, a),
    "!=": lambda a, b: less(a, b) | less(b, a),
}
OPERATIONS: dict[str, Callable[..., Value]] = {
    "+": add,
    "-": subtract,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": _power,
    "neg": lambda x: 0.0 - x,
    "sqrt": np.sqrt,
    "sin": _sin,
    "cos": _cos,
    "tan": _tan,
    "cot": lambda x: _cos(x) / _sin(x),
    "asin": lambda x: np.arcsin(_within_one(x)),
    "acos": lambda x: np.arccos(_within_one(x)),
    "atan": np.arctan,
    "acot": lambda x: np.arctan2(1.0, x),
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "atan2": np.arctan2,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "abs": np.abs,
    "floor": lambda x: np.floor(_whole_if_close(x)),
    "ceil": lambda x: np.ceil(_whole_if_close(x)) + 0.0,
    "round": _round,
    "min": lambda *items: reduce(np.minimum, items),
    "max": lambda *items: reduce(np.maximum, items),
    "sum": lambda *items: reduce(add, items),
    "mean": lambda *items: reduce(add, items) / len(items),
}


def utilisation(demand: Value, capacity: Value) -> Value:
    """Demand over capacity, arranged so that more than one always means failure."""
    with np.errstate(all="ignore"):
        ratio = demand / capacity
        if np.min(capacity) > 0 and np.min(demand) >= 0:
            return ratio
        rules = (
            (np.isnan(demand + capacity), np.nan),
            (demand == capacity, 1.0),
            ((demand < 0) & (capacity < 0), capacity / demand),
            (demand < 0, 0.0),
            (capacity <= 0, np.inf),
        )
        return np.select([rule[0] for rule in rules], [rule[1] for rule in rules], ratio)[()]
