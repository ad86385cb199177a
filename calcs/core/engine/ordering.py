"""Put a sheet's items in an order in which each can be worked, and refuse cycles."""

from __future__ import annotations

import re
from collections.abc import Iterator

from calcs.core.errors import CalcError, Faults, KeyPath, nearest
from calcs.core.formula.tree import Node, names_in, to_text
from calcs.core.formula.unit_check import EMPIRICAL
from calcs.core.sheet.items import Alarm, Check, Definition, Heading, Image, Item, Plot, Prose, Search, Step, Worked
from calcs.core.units import spellings

MAX_STEPS = 20_000


def path_of(item: Item) -> KeyPath:
    if isinstance(item, Check):
        return ("checks", item.name)
    if isinstance(item, Alarm | Plot):
        return item.place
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
        self._refuse_tangled_unknowns([name for name, search in searches.items() if search.stated])
        self._needs |= {name: [] for name in searches}
        # One search may lie inside another, and only once it is untied can that other tell.
        for name in [*reversed(searches)] * min(len(searches), 2):
            self._untie(self.steps[name], searches[name])

    def ordered(self) -> list[Item]:
        """The author's order, but with each step ahead of its first use."""
        done: set[str] = set()
        order: list[Item] = []
        attached: dict[str, list[Item]] = {}
        for item in self.definition.items:
            if isinstance(item, Heading | Prose | Image | Plot) and item.step:
                attached.setdefault(item.step, []).append(item)
                continue
            if isinstance(item, Worked):
                wanted = [item.name] if isinstance(item, Step) else self._named_steps(item.needs)
                order += (self.steps[name] for name in self._depth_first(wanted, done))
            if not isinstance(item, Step):
                order.append(item)
        return self._with_their_words(order, attached) if attached else order

    def _with_their_words(self, order: list[Item], attached: dict[str, list[Item]]) -> list[Item]:
        """A heading also stands before the steps that were brought forward for its own, unless they have headings."""
        written = {name: place for place, name in enumerate(self.steps)}
        placed: list[Item] = []
        for item in order:
            own = attached.get(item.name, []) if isinstance(item, Step) else []
            if isinstance(item, Step) and own and isinstance(own[0], Heading):
                start = len(placed)
                while (
                    start
                    and isinstance(last := placed[start - 1], Step)
                    and written[last.name] > written[item.name]
                    and last.name not in attached
                ):
                    start -= 1
                placed.insert(start, own[0])
            placed += (each for each in own if isinstance(each, Prose | Image))
            placed += [item, *(each for each in own if isinstance(each, Plot))]
        return placed

    def _refuse_tangled_unknowns(self, unknowns: list[str]) -> None:
        reached: dict[str, set[str]] = {}
        for unknown in unknowns:
            search = self.steps[unknown].rule
            assert isinstance(search, Search)
            if unknown in self._reached_from(names_in(search.low, search.high), unknown):
                raise CalcError(f"the ends of the range may not depend on {unknown} itself.", unknown)
            reached[unknown] = self._reached_from(names_in(search.target), unknown)
            if unknown not in reached[unknown]:
                raise CalcError(
                    f"nothing here depends on the unknown, {unknown}, which is the step's own name.", unknown
                )
            if others := [
                other
                for other in reached
                if other != unknown and other in reached[unknown] and unknown in reached[other]
            ]:
                raise CalcError(f"{others[0]} and {unknown} need each other: one unknown is found at a time.", unknown)

    def _reached_from(self, names: tuple[str, ...], but_not_through: str) -> set[str]:
        found, waiting = set[str](), self._named_steps(names)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += self._needs[name] * (name != but_not_through)
        return found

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
        for function in self.definition.functions.defined.values():
            if function.name in known:
                faults.add(
                    f"{function.name} is the name of a given or a step already.", "functions", to_text(function.heading)
                )
        if len(self.steps) > MAX_STEPS:
            raise CalcError(f"a calc may have {MAX_STEPS} steps.")
        for item in self.definition.items:
            for name in item.needs if isinstance(item, Worked) else ():
                if base_name(name) not in known and len(faults.found) < 50:
                    faults.add(f"{name} is not defined.{self._advice(name, item, known)}", *path_of(item))
        faults.raise_any()

    def _advice(self, name: str, item: Item, known: set[str]) -> str:
        formula = item.test if isinstance(item, Check) else item.rule if isinstance(item, Step) else None
        if name in self.definition.functions.defined:
            return f" It is a function: call it, as {to_text(self.definition.functions.defined[name].heading)}."
        if spellings.common_words(name) and isinstance(formula, Node):
            if hyphenated := re.search(rf"\d (\w+) - {name}\b", to_text(formula)):
                return f" For the unit, write {hyphenated[1]}*{name}."
            if len(name) > 1:
                return f" A unit follows a number, as 1 {name}. {EMPIRICAL}"
        return nearest(name, known)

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
