"""Put a sheet's items in an order in which each can be worked, and refuse cycles."""

from __future__ import annotations

from collections.abc import Iterator

from calcs.core.errors import CalcError, Faults, KeyPath, nearest
from calcs.core.formula.tree import names_in
from calcs.core.sheet.items import Alarm, Check, Definition, Item, Search, Step

MAX_STEPS = 20_000


def path_of(item: Item) -> KeyPath:
    if isinstance(item, Check):
        return ("checks", item.name)
    return (item.name,) if isinstance(item, Step) else ()


def base_name(name: str) -> str:
    return name.partition("[")[0]


class Graph:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.steps: dict[str, Step] = {}
        self._refuse_bad_names()
        self._needs = {name: self._named_steps(step.needs) for name, step in self.steps.items()}
        self.searched: dict[str, list[str]] = {}  # the steps that a search works again and again
        searches = {name: step.rule for name, step in self.steps.items() if isinstance(step.rule, Search)}
        self._needs |= {name: [] for name in searches}
        # One search may lie inside another, and only once it is untied can that other tell.
        for name in [*reversed(searches)] * min(len(searches), 2):
            self._untie(self.steps[name], searches[name])

    def ordered(self) -> list[Item]:
        """The author's order, but with each step ahead of its first use."""
        done: set[str] = set()
        order: list[Item] = []
        for item in self.definition.items:
            if isinstance(item, Step | Check | Alarm):
                wanted = [item.name] if isinstance(item, Step) else self._named_steps(item.needs)
                order += (self.steps[name] for name in self._depth_first(wanted, done))
            if not isinstance(item, Step):
                order.append(item)
        return order

    def _named_steps(self, names: tuple[str, ...]) -> list[str]:
        return [base_name(name) for name in names if base_name(name) in self.steps]

    def _refuse_bad_names(self) -> None:
        faults, known, checks = Faults(), set(), set()
        keys = {declared.key: declared.symbol for declared in self.definition.inputs}
        for declared in self.definition.inputs:
            if declared.symbol in known:
                faults.add(f"{declared.symbol} is defined twice.", *declared.path)
            known.add(declared.symbol)
        for item in self.definition.items:
            if isinstance(item, Step):
                if item.name in known or item.name in keys:
                    faults.add(f"{item.name} is defined twice.", item.name)
                known.add(item.name)
                self.steps[item.name] = item
            elif isinstance(item, Check):
                if item.name in checks:
                    faults.add("two checks have this name.", *path_of(item))
                checks.add(item.name)
        if len(self.steps) > MAX_STEPS:
            raise CalcError(f"a calc may have {MAX_STEPS} steps.")
        for item in self.definition.items:
            for name in item.needs if isinstance(item, Step | Check | Alarm) else ():
                if base_name(name) not in known and len(faults.found) < 50:
                    faults.add(f"{name} is not defined.{nearest(name, known)}", *path_of(item))
        faults.raise_any()

    def _untie(self, step: Step, search: Search) -> None:
        """A search needs whatever its trial steps need, but not those steps themselves."""
        self._needs[step.name] = []
        upstream = list(self._depth_first(self._named_steps(names_in(search.target)), set()))
        varying = {step.name, *search.inside}
        for name in upstream:
            if varying.intersection(self._needs[name]):
                varying.add(name)
        self.searched[step.name] = [name for name in upstream if name in varying - {step.name}]
        self._needs[step.name] = [name for name in upstream if name not in varying]
        self._needs[step.name] += self._named_steps(names_in(search.low, search.high, step.when))

    def _depth_first(self, wanted: list[str], done: set[str]) -> Iterator[str]:
        # Without recursion: a chain of steps may be thousands long.
        trail: dict[str, None] = {}
        stack = [iter(wanted)]
        while stack:
            name = next(stack[-1], None)
            if name is None:
                stack.pop()
                if trail:
                    finished, _ = trail.popitem()
                    done.add(finished)
                    yield finished
            elif name in trail:
                loop = [*trail][[*trail].index(name) :]
                raise CalcError(f"these steps go in a circle: {' needs '.join([*loop, name])}.", name)
            elif name not in done:
                trail[name] = None
                stack.append(iter(self._needs[name]))
