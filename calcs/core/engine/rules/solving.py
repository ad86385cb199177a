"""Settle a search's unknown: the root that is really one, or the greatest or least, for every case at once."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from calcs.core.engine.rules import scanning
from calcs.core.formula.tree import Node, quantity_text, to_text
from calcs.core.sheet.items import Search
from calcs.core.units.rounding import figures
from calcs.core.units.unit import Unit, Value

_AGREEMENT = 1e-6  # of an equation's two sides
_AT_AN_END = 1e-7  # of the range
_MOST_OTHER_ROOTS = 5


@dataclass
class Settling:
    """`at(trials, formula)` works a formula for trial values of the unknown. Faults and warnings go with their cases."""

    name: str
    rule: Search
    unit: Unit
    at: Callable[[Value, Node], Value]
    low: Value
    high: Value
    faults: list[tuple[Value, str]] = field(default_factory=list)
    warnings: list[tuple[Value, str]] = field(default_factory=list)

    def root(self) -> Value:
        trials = np.linspace(self.low, self.high, self.rule.points)
        misses = self._target(trials)
        crossings = np.sign(misses[:-1]) * np.sign(misses[1:]) <= 0
        root, is_true = self._refined(trials, misses, crossings)
        if (missed := ~crossings.any(0)).any():
            self.faults.append((missed, self._no_root()))
        if (jumps := ~missed & ~is_true).any():
            near = np.where(
                np.isnan(root), np.take_along_axis(trials, np.asarray(crossings.argmax(0))[None], 0)[0], root
            )
            place = "" if root.ndim else f" near {self.name} = {self._text(near, self.unit)}"
            self.faults.append((jumps, f"{self._subject} jumps past zero{place}, and is never zero there."))
        if self.rule.stated:
            self._warn_of_others(trials, misses, crossings, root)
        return np.where(is_true, root, np.nan)[()]

    def extreme(self) -> Value:
        sign, rule = -1 if self.rule.goal == "maximum" else 1, self.rule
        place = scanning.find(
            "minimum", lambda x: sign * self._target(x), self.low, self.high, rule.points, rule.precision
        )
        for end in (self.low, self.high) if rule.stated else ():
            near = np.abs(place - end) <= _AT_AN_END * (self.high - self.low)
            place = np.asarray(np.where(near & ~np.isnan(self._target(end[None])[0]), end, place))[()]
        return self._if_found(place)

    def stationary(self, slope: Callable[[Value], Value]) -> Value:
        return self._if_found(
            scanning.find("stationary", slope, self.low, self.high, self.rule.points, self.rule.precision)
        )

    def _if_found(self, place: Value) -> Value:
        if (missed := np.isnan(place)).any():
            self.faults.append((missed, f"{to_text(self.rule.target)} has no {self.rule.goal} {self._span}."))
        return place

    def _target(self, trials: Value) -> Value:
        return np.broadcast_to(self.at(trials, self.rule.target), trials.shape)

    def _refined(self, trials: Value, misses: Value, crossings: Value) -> tuple[Value, Value]:
        """The first crossing, and whether it is a root."""
        first = np.asarray(crossings.argmax(0))[None]
        (start, end), around = (
            [np.take_along_axis(each, first + step, 0)[0] for step in (0, 1)] for each in (trials, misses)
        )
        precision = self.rule.precision and self.rule.precision * (self.rule.points - 1)
        root = np.where(crossings.any(0), scanning.find("root", self._target, start, end, 33, precision), np.nan)
        size = np.abs(around).max(0)
        if self.rule.stated:
            size = np.fmax(size, np.abs(self.at(root[None], self.rule.target.args[0]) + 0 * root[None])[0])
        left = np.abs(self._target(root[None])[0])
        return root[()], left <= max(_AGREEMENT, 2 * (precision or 0)) * size

    def _warn_of_others(self, trials: Value, misses: Value, crossings: Value, lowest: Value) -> None:
        others, found, step = [], np.False_, trials[1] - trials[0]
        for _ in range(2 * _MOST_OTHER_ROOTS):
            crossings = crossings & (crossings.cumsum(0) > 1)
            if not crossings.any():
                break
            root, is_true = self._refined(trials, misses, crossings)
            fresh = is_true & (root > lowest + 1e-6 * step)
            found, lowest = found | fresh, np.where(fresh, root, lowest)
            others += [] if root.ndim or not fresh else [self._text(root, self.unit)]
        if found.any():
            where = f"also at {', '.join(others[:_MOST_OTHER_ROOTS])}" if others else "at more than one value"
            self.warnings.append(
                (found, f"{self.name}: the equation holds {where}. The lowest is taken: narrow the range to choose.")
            )

    @property
    def _span(self) -> str:
        return f"between {to_text(self.rule.low)} and {to_text(self.rule.high)}"

    @property
    def _subject(self) -> str:
        if not self.rule.stated:
            return to_text(self.rule.target)
        return f"the difference of {' and '.join(map(to_text, self.rule.target.args))}"

    def _no_root(self) -> str:
        message = f"{self._subject} has no root {self._span}."
        if not self.rule.stated or np.ndim(self.low):
            return message
        ends = np.array([self.low, self.high])
        lefts, rights = (np.broadcast_to(self.at(ends, side), 2) for side in self.rule.target.args)
        for end, *sides in zip(ends, lefts, rights, strict=True):
            left, right = (self._text(side, self.rule.sides_unit) for side in sides)
            message += f" At {self._text(end, self.unit)} the sides are {left} and {right}."
        return message

    @staticmethod
    def _text(value: Value, unit: Unit) -> str:
        return "without a value" if np.isnan(value) else quantity_text(figures(unit.from_si(float(value))), unit)
