"""A procedure that returns columns, on which some of the sheet's own steps are then worked."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.tree import Node, names_in
from calcs.core.units.unit import Value


@dataclass
class Tabulation:
    """It gives the function's results, the governing row of each column, the totals, and the whole table as a detail."""

    function: Callable[..., Mapping[str, Value]]
    arguments: tuple[str, ...]
    suffix: str  # ends every name on the sheet
    governing: str
    results: list[str]
    columns: list[str] = field(default_factory=list)
    formulas: dict[str, Node] = field(default_factory=dict)  # by their full names
    totals: dict[str, str] = field(default_factory=dict)  # each, to its column

    @property
    def detail(self) -> str:
        return f"table{self.suffix}"

    @cached_property
    def needs(self) -> tuple[str, ...]:
        own = {*self.formulas, *(name + self.suffix for name in (*self.results, *self.columns))}
        return (*self.arguments, *(name for name in names_in(*self.formulas.values()) if name not in own))

    def __call__(self, *values: Value) -> dict[str, Value]:
        found = dict(self.function(*values[: len(self.arguments)]))
        known = dict(zip(self.needs, values, strict=True))
        known |= {name + self.suffix: np.asarray(found[name], float) for name in (*self.results, *self.columns)}
        for name, formula in self.formulas.items():
            known[name] = evaluate(formula, known)
        names = (*self.columns, *(name.removesuffix(self.suffix) for name in self.formulas))
        table = dict(zip(names, np.broadcast_arrays(*(known[name + self.suffix] for name in names)), strict=True))
        row = int(table[self.governing].argmax())
        found |= {name: table[name][row] for name in self.columns}
        return found | {name: table[column].sum() for name, column in self.totals.items()} | {self.detail: table}


@dataclass(frozen=True)
class Columns:
    """What a sheet's author holds while declaring one."""

    tabulation: Tabulation
    declare: Callable[[str, str, str], None]

    def column(self, name: str, unit: str, note: str) -> None:
        """One that the function returns."""
        self.tabulation.columns.append(name)
        self.declare(name, unit, note)

    def total(self, name: str, column: str, unit: str, note: str) -> None:
        self.tabulation.totals[name] = column
        self.declare(name, unit, note)
