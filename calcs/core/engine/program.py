"""A sheet made ready to run: ordered, its lists written out and its units checked."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from calcs.core.formula.lists import item_name
from calcs.core.formula.tree import Node
from calcs.core.sheet.items import Alarm, Check, Definition, Item, KeyResult, Plot, Procedure, Row, Step
from calcs.core.units.systems import System
from calcs.core.units.unit import Unit


@dataclass
class Program:
    definition: Definition
    system: System
    lengths: dict[str, int]  # of the inputs and steps that are lists
    units: dict[str, Unit] = field(default_factory=dict)  # what each single value prints in
    order: list[Item] = field(default_factory=list)  # as written, for the page
    steps: dict[str, Step] = field(default_factory=dict)  # single values, in working order
    checks: dict[str, Check] = field(default_factory=dict)
    work: list[Step | Alarm] = field(default_factory=list)
    searched: dict[str, list[str]] = field(default_factory=dict)
    pinned: dict[str, float] = field(default_factory=dict)  # inputs that are powers of units
    texts: dict[str, tuple[str, ...]] = field(
        default_factory=dict
    )  # the values that are text, and all that each may be
    respelt: dict[str, Unit] = field(default_factory=dict)  # where the page has another unit than the data
    plots: dict[Plot, Plot] = field(default_factory=dict)  # as written, to as compiled
    key_results: list[KeyResult] = field(default_factory=list)
    _needs: dict[str, set[str]] = field(default_factory=dict)

    @cached_property
    def words(self) -> list[str]:
        return [*self.definition.words]

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.steps)}

    def in_working_order(self, names: Iterable[str]) -> list[str]:
        """Those of these that are steps."""
        return sorted((name for name in names if name in self.steps), key=self._places.__getitem__)

    def printed_in(self, name: str) -> Unit:
        return self.respelt.get(name) or self.units[name]

    def needs(self, name: str) -> set[str]:
        """The single values that must be known before a step can be worked."""
        if name not in self._needs:
            inner = self.searched.get(name, [])
            direct = {member for need in self.steps[name].needs for member in self.members(need)}
            self._needs[name] = direct.union(*map(self.needs, inner)) - {name, *inner}
        return self._needs[name]

    def work_without_warnings(self) -> list[Step | Alarm]:
        """All but the warnings, and the steps and rows of tables that serve nothing else."""
        if self.searched:  # a search works its steps out of turn
            return self.work
        alarms = [item for item in self.work if isinstance(item, Alarm)]
        refusals = [alarm for alarm in alarms if alarm.path is not None]
        deciding: list[Check | Alarm] = [*self.checks.values(), *refusals]
        for_verdicts = self.with_all_needs(name for item in deciding for name in item.needs)
        for_warnings = self.with_all_needs(name for alarm in alarms if alarm.path is None for name in alarm.needs)
        spare_rows = self._rows_of(for_warnings) - self._rows_of(for_verdicts)
        others = (
            name
            for name, step in self.steps.items()
            if not isinstance(step.rule, Node) or not (name in for_warnings or step.row in spare_rows)
        )
        needed = for_verdicts | self.with_all_needs(others)
        return [
            item for item in self.work if (item.path is not None if isinstance(item, Alarm) else item.name in needed)
        ]

    def with_all_needs(self, names: Iterable[str], known: Container[str] = ()) -> set[str]:
        """These and all that they rest on, looking no further back than what is `known`."""
        found = {member for name in names for member in self.members(name)}
        waiting = [*found]
        while waiting:
            if (name := waiting.pop()) in self.steps and name not in known:
                waiting += (fresh := self.needs(name) - found)
                found |= fresh
        return found

    def rests_on_a_rough_search(self, names: Iterable[str]) -> bool:
        return not self.rough_results.isdisjoint(self.with_all_needs(names))

    @property
    def rough_results(self) -> set[str]:
        return {name for name, step in self.steps.items() if isinstance(step.rule, Procedure) and step.rule.rough}

    def _rows_of(self, names: set[str]) -> set[Row]:
        return {step.row for name, step in self.steps.items() if step.row and name in names}

    def members(self, name: str) -> list[str]:
        """The single values that a name stands for."""
        if name not in self.lengths:
            return [name]
        return [item_name(name, index) for index in range(self.lengths[name])]
