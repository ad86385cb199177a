"""A shortcut for very many cases: the program as one flat list of array operations.

Whatever does not vary is worked once, what repeats is shared, and a guard against rounding noise
is dropped where the inputs' ranges show that it cannot act. The plan handles only blocks in which
nothing goes wrong. Any other block is left to `Interpreter`, which also says what did.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from calcs.core.formula.arithmetic import COMPARISONS, OPERATIONS
from calcs.core.formula.evaluate import strict_arithmetic
from calcs.core.formula.tree import Node
from calcs.core.formula.unit_check import BARE_ANGLE
from calcs.core.sheet.items import Alarm, Check, Step
from calcs.core.units.unit import Value

_UNGUARDED = {"+": np.add, "-": np.subtract, "sin": np.sin, "cos": np.cos, "tan": np.tan}
_OTHERS: dict[str, Callable[..., Value]] = {"if": np.where, "and": np.logical_and, "or": np.logical_or}
# Where each function is monotonic and clear of poles. The others are so everywhere.
_DOMAINS = {"sin": (-1.57, 1.57), "tan": (-1.57, 1.57), "cos": (0.0, 3.14)}
_MONOTONIC = ("+", "-", "*", "/", "^", "neg", "sqrt", "exp", "ln", "log10", "atan", *_DOMAINS)
_ANYWHERE = (-math.inf, math.inf)


class _Slot(NamedTuple):
    place: int
    low: float
    high: float
    varies: bool


class ArrayPlan:
    """Raises FloatingPointError if the program has a step that it cannot record."""

    def __init__(
        self,
        work: Iterable[Step | Alarm],
        checks: Mapping[str, Check],
        inputs: Mapping[str, Value],
        kept: Iterable[str],
    ) -> None:
        self._values: list[Value] = []
        self._code: list[tuple[Callable[..., Value], int, list[int], list[int]]] = []
        self._shared: dict[tuple[object, ...], _Slot] = {}
        self._inputs = {name: value for name, value in inputs.items() if value.ndim}
        self._named = {name: self._slot(value, bool(value.ndim)) for name, value in inputs.items()}
        self._must_hold: list[_Slot] = []
        self._must_not_hold: list[_Slot] = []
        self.alarms: dict[Alarm, _Slot] = {}
        with strict_arithmetic():
            for item in work:
                if isinstance(item, Alarm):
                    rings = self._record(item.test) if item.test else self._slot(np.True_)
                    if item.path is None:
                        self.alarms[item] = rings
                    else:
                        self._must_not_hold.append(rings)
                elif isinstance(item.rule, Node):
                    self._must_hold += [self._record(item.when)] if item.when else []
                    self._named[item.name] = self._record(item.rule)
                else:
                    raise FloatingPointError
            self._checks = {name: self._record(check.test) for name, check in checks.items()}
        self._kept = {name: self._named[name] for name in kept}
        self._plan_releases()

    def constant(self, name: str) -> Value | None:
        slot = self._named[name]
        return None if slot.varies else self._values[slot.place]

    def play(self, rows: slice) -> tuple[dict[str, Value], dict[str, Value], dict[Alarm, Value]] | None:
        """The kept values, the verdicts and the warnings of a block; None if it is not plain sailing."""
        values = self._values.copy()
        for name, array in self._inputs.items():
            values[self._named[name].place] = array[rows]
        try:
            with strict_arithmetic():
                for function, place, args, finished in self._code:
                    values[place] = function(*[values[arg] for arg in args])
                    for arg in finished:  # its memory is used again while it is still in the cache
                        values[arg] = None
        except FloatingPointError:
            return None
        if any(values[slot.place].any() for slot in self._must_not_hold):
            return None
        if not all(values[slot.place].all() for slot in self._must_hold):
            return None
        kept, checks = ({name: values[s.place] for name, s in group.items()} for group in (self._kept, self._checks))
        return kept, checks, {alarm: values[slot.place] for alarm, slot in self.alarms.items()}

    def _slot(self, value: Value, varies: bool = False) -> _Slot:
        self._values.append(None if varies else value)
        low, high = _ANYWHERE if value is None else (float(value.min()), float(value.max()))
        return _Slot(len(self._values) - 1, low, high, varies)

    def _record(self, node: Node) -> _Slot:
        if node.op == "name":
            return self._named[node.text]
        if node.op == "()":
            return self._record(node.args[0])
        if node.op in ("number", "text"):
            return self._constant(node.value)
        first = self._record(node.args[0])
        if node.op == "if" and not first.varies:
            return self._record(node.args[1 if first.low else 2])
        args = [first, *map(self._record, node.args[1:])]
        if node.text == BARE_ANGLE and not max(-first.low, first.high) <= 2 * math.pi:
            raise FloatingPointError
        key = (node.op, *(arg.place for arg in args))
        if key not in self._shared:
            self._shared[key] = self._operation(node.op, args)
        return self._shared[key]

    def _constant(self, value: Value) -> _Slot:
        key = (type(value), float(value))
        if key not in self._shared:
            self._shared[key] = self._slot(value)
        return self._shared[key]

    def _operation(self, op: str, args: list[_Slot]) -> _Slot:
        function: Callable[..., Value] = OPERATIONS.get(op) or COMPARISONS.get(op) or _OTHERS[op]
        if not any(arg.varies for arg in args):
            return self._constant(function(*(self._values[arg.place] for arg in args)))
        if op in COMPARISONS:
            one, other = args
            margin = 1e-6 * max(map(abs, (one.low, one.high, other.low, other.high)))
            if one.high + margin < other.low or other.high + margin < one.low:
                return self._constant(function(np.float64(one.low), np.float64(other.low)))
        low, high = _range(op, args)
        reach = 1e-6 * max(max(-arg.low, arg.high) for arg in args)
        same_signs = op == "+" and min(arg.low for arg in args) >= 0
        if op in _UNGUARDED and (low > reach or high < -reach or same_signs):
            function = _UNGUARDED[op]
        slot = self._slot(None, varies=True)._replace(low=low, high=high)
        self._code.append((function, slot.place, [arg.place for arg in args], []))
        return slot

    def _plan_releases(self) -> None:
        groups = (
            self._kept.values(),
            self._checks.values(),
            self.alarms.values(),
            self._must_hold,
            self._must_not_hold,
        )
        needed_later = {slot.place for slot in itertools.chain(*groups)}
        for _, place, args, finished in reversed(self._code):
            finished += {place, *args} - needed_later
            needed_later.update(args)


def _range(op: str, args: list[_Slot]) -> tuple[float, float]:
    """Bounds on an operation's result, from those on its operands."""
    first = args[0]
    if op == "abs":
        return max(first.low, -first.high, 0), max(-first.low, first.high)
    if op in ("if", "min", "max"):
        options = args[op == "if" :]
        return min(arg.low for arg in options), max(arg.high for arg in options)
    start, end = _DOMAINS.get(op, _ANYWHERE)
    has_pole = (op == "/" and args[1].low <= 0 <= args[1].high) or (op == "^" and first.low <= 0)
    if op not in _MONOTONIC or has_pole or not start <= first.low <= first.high <= end:
        return _ANYWHERE
    corners = np.array([*itertools.product(*((arg.low, arg.high) for arg in args))]).T
    with np.errstate(all="ignore"):
        results = _UNGUARDED[op](*corners) if op in _UNGUARDED else OPERATIONS[op](*corners)
    return _ANYWHERE if np.isnan(results).any() else (float(results.min()), float(results.max()))
