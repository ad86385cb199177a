"""The values that some names take in each of several cases, picked by the case's number."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.tree import Node, names_in
from calcs.core.units.unit import Value


class Selection:
    """Call it with the number, from 1, and the values of `needs`. Any of them may be arrays."""

    def __init__(self, cases: Sequence[Mapping[str, Any]], as_tree: Callable[[Any], Node]) -> None:
        self._options: dict[str, list[Node]] = {}  # many cases share a few formulas
        self._option_of_case: dict[str, Value] = {}
        for name in cases[0]:
            places: dict[object, int] = {}
            self._option_of_case[name] = np.array([places.setdefault(case[name], len(places)) for case in cases])
            self._options[name] = [*map(as_tree, places)]
        self.needs = names_in(*(node for nodes in self._options.values() for node in nodes))

    def formulas_of(self, name: str) -> list[Node]:
        """In each case."""
        return [self._options[name][option] for option in self._option_of_case[name]]

    def __call__(self, number: Value, *values: Value) -> dict[str, Value]:
        known, index = dict(zip(self.needs, values, strict=True)), np.asarray(number).astype(int) - 1
        picked = {}
        for name, nodes in self._options.items():
            options = [evaluate(node, known) for node in nodes]
            taken = self._option_of_case[name].take(index, mode="clip")
            if any(option.ndim for option in options):
                taken, *options = np.broadcast_arrays(taken, *options)
                picked[name] = np.take_along_axis(np.array(options), taken[None], 0)[0]
            else:
                picked[name] = np.array(options)[taken]
        return picked
