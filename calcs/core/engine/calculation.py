"""One calc, worked: the record that everything above the engine passes around."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calcs.core.engine.run import Run
from calcs.core.errors import CalcError, nearest
from calcs.core.sheet.items import Annex, Check, Choice, Definition, Input, Step, picklable
from calcs.core.sheet.user_inputs import UserInputs, with_value
from calcs.core.units.quantities import Given
from calcs.core.units.unit import NO_UNIT, Unit, Value, plain


class UnknownNameError(CalcError, KeyError):
    """Both, so that a result can serve as a mapping."""


class Origin(NamedTuple):
    """What made a calculation, so that it can be made again with changes."""

    calculate: Calculate
    user_inputs: UserInputs


@dataclass(eq=False)
class Calculation:
    """A run, by the keys and names that its user knows, and what studies have added to it."""

    run: Run
    origin: Origin | None
    unsized_origin: Origin | None = None  # the same, with a sized input still a range
    annexes: list[Annex] = field(default_factory=list)
    added: dict[str, float] = field(default_factory=dict)  # the annexes' values, all bare numbers

    def __post_init__(self) -> None:
        self.program = self.run.program
        self.definition: Definition = self.program.definition
        self.steps = {item.name: item for item in self.program.order if isinstance(item, Step)}
        self.checks = {item.name: item for item in self.program.order if isinstance(item, Check)}
        self.symbols = {declared.key: declared.symbol for declared in self.definition.inputs}
        self.symbols |= self.definition.aliases | {name: name for name in self.steps}

    def __contains__(self, name: object) -> bool:
        return name in self.symbols or name in self.program.units or name in self.program.lengths

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"origin": picklable(self.origin), "unsized_origin": picklable(self.unsized_origin)}

    @cached_property
    def warnings(self) -> list[str]:
        """Studies add to them."""
        return list(self.run.warnings)

    @property
    def ok(self) -> Value:
        """Whether every check passes; one answer for each case."""
        run = self.run
        passed = np.ones(run.shape, bool) if run.fault_of_row is None else self.errors == ""
        for verdict in run.verdicts.values():
            passed &= verdict
        return passed if run.shape else bool(passed)

    @property
    def errors(self) -> Value:
        """Why each case was refused, or "" where it was not."""
        run = self.run
        reasons = np.array([*map(str, run.faults), ""], object)
        rows = np.full(run.size, -1) if run.fault_of_row is None else run.fault_of_row
        return reasons[rows].reshape(run.shape)[()]

    def passes(self, check: str) -> Value:
        verdict = self.run.verdicts[check]
        return verdict if self.run.shape else bool(verdict)

    def utilisation(self, check: str) -> Value:
        ratio = self.run.utilisation(check)
        return ratio if self.run.shape else float(ratio)

    def greatest_utilisation(self) -> Value:
        """In each case, among the checks that apply to it."""
        return np.max([np.where(self.run.applies(name), self.utilisation(name), 0) for name in self.checks], 0)

    def symbol(self, name: str) -> str:
        """What the formulas call an input's key or a step."""
        if plain(name) not in self and name not in self:
            raise UnknownNameError(f"there is no value named {name}.{nearest(name, self.symbols)}")
        return self.symbols.get(name, plain(name))

    def si(self, name: str) -> Value:
        if name in self.added:
            return self.added[name]
        symbol = self.symbol(name)
        if symbol not in self.program.lengths:
            return self.run.value(symbol)
        return np.stack([self.run.value(each) for each in self.program.members(symbol)], -1)

    def shown(self, name: str) -> tuple[Value, Unit | None]:
        """A value in its printing unit; words have no unit."""
        if name in self.added:
            return self.added[name], NO_UNIT
        symbol, value = self.symbol(name), self.si(name)
        step = self.program.steps.get(symbol)
        if labels := self.program.words if symbol in self.program.texts else step and step.labels:
            index = np.where(np.isnan(value), -1, value).astype(int)
            return np.array([*labels, None], object)[index], None
        unit = self.program.units[self.program.members(symbol)[0]]
        given = self.run.givens.get(symbol)
        if given and given.unit == unit and not self.run.shape:
            return float(given.magnitude), unit  # as typed, without a round trip through SI
        value = unit.from_si(value)
        return value if np.ndim(value) else float(value), unit

    def declared(self, key: str) -> Input:
        inputs = {each.key: each for each in (*self.definition.unused_inputs, *self.definition.inputs)}
        if key not in inputs:
            raise CalcError(f"{key} is no input of this calc.{nearest(key, inputs)}")
        return inputs[key]

    def in_words(self, key: str) -> str:
        """An input or a step, for a sentence: "length of the heel, $L_heel$"."""
        symbol = self.symbol(key)
        declared = next((each for each in self.definition.inputs if each.symbol == symbol), None)
        item = declared or self.steps.get(symbol)
        note = item.note.partition(",")[0].partition(";")[0] if item else ""
        note = note if note[:2].isupper() else note[:1].lower() + note[1:]
        return f"{note}, ${symbol}$" if note else f"value of ${symbol}$"

    def given(self, key: str) -> Given:
        """An input that is one quantity."""
        symbol = self.declared(key).symbol
        if symbol in self.program.texts:
            raise CalcError(f"{key} is text, and cannot be varied as a number is.")
        if symbol not in self.run.givens or key not in self.symbols:
            raise CalcError(f"{key} must be given, as one value.")
        return self.run.givens[symbol]

    def recalculated(self, changes: Mapping[str, Given | Choice], sized_again: bool = False) -> Calculation:
        """The same calc with some inputs or options changed."""
        return self._made_again((self.unsized_origin if sized_again else None) or self.origin, changes)

    def cases(self, index: Value) -> Calculation:
        """One case of many, or some of them, chosen as from a numpy array."""
        run = self.run
        if not run.shape:
            raise CalcError("this result is one case already: ask it for a value by name.")
        if self.origin is None:
            raise CalcError("this result cannot be run again: its method did not survive pickling.")
        raw = self.origin.user_inputs.raw
        for declared in self.definition.inputs:
            for place, name in enumerate(self.program.members(declared.symbol)):
                if np.ndim((given := run.givens[name]).magnitude):
                    some = np.broadcast_to(given.magnitude, run.shape)[index]
                    chosen = (
                        np.array(self.program.words, object)[some.astype(int)]
                        if declared.choices
                        else Given(some, given.unit)
                    )
                    raw = with_value(raw, (*declared.path, *[place] * (name != declared.symbol)), chosen)
        return self.origin.calculate(replace(self.origin.user_inputs, raw=raw))

    def _made_again(self, origin: Origin | None, changes: Mapping[str, Given | Choice]) -> Calculation:
        if origin is None:
            raise CalcError("this result cannot be run again: its method did not survive pickling.")
        raw = origin.user_inputs.raw
        for key, value in changes.items():
            raw = with_value(raw, self.declared(key).path if isinstance(value, Given) else (key,), value)
        return origin.calculate(replace(origin.user_inputs, raw=raw))

    @property
    def chosen_sizes(self) -> dict[str, float]:
        """Of one case: what the method has chosen to build, in SI."""
        return {name: float(self.run.values[name]) for name, step in self.program.steps.items() if step.chosen}

    def as_built(self, changes: Mapping[str, Given], unchanged: Iterable[str] = ()) -> Calculation:
        """The same structure, with the sizes that were chosen for it, under other inputs.

        The steps named `unchanged` keep their values too, and are not worked again.
        """
        kept = self.chosen_sizes | {name: float(self.run.values[name]) for name in unchanged}
        held = self.origin and self.origin._replace(user_inputs=replace(self.origin.user_inputs, held=kept))
        return self._made_again(held, changes)

    def add_annex(self, annex: Annex) -> None:
        self.annexes.append(annex)
        self.added |= annex.values
        self.symbols |= {name: name for name in annex.values}


Calculate = Callable[[UserInputs], Calculation]
