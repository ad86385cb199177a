"""From a definition and what the user gave to a calculation: read, compile once, run."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from calcs.core.engine.calculation import Calculation, Origin
from calcs.core.engine.compiler import compile_sheet
from calcs.core.engine.ordering import base_name
from calcs.core.engine.program import Program
from calcs.core.engine.run import Run
from calcs.core.errors import CalcError, Faults, KeyPath
from calcs.core.formula.lists import item_name
from calcs.core.formula.tree import Node
from calcs.core.sheet.items import Alarm, Definition, Item, Procedure, Step
from calcs.core.sheet.user_inputs import UserInputs
from calcs.core.sheet.validation import read_inputs, refuse_unknown_keys
from calcs.core.units.quantities import Given

_PROBED = "largest'"


@dataclass
class PreparedSheet:
    """A definition, and the programs compiled from it so far."""

    definition: Definition
    programs: dict[Hashable, Program] = field(default_factory=dict)
    probes: list[Probe] = field(default_factory=list)
    words: dict[KeyPath, object] = field(default_factory=dict)  # the choices in records that shaped it

    def calculate(self, user_inputs: UserInputs) -> Calculation:
        faults = Faults()
        refuse_unknown_keys(self.definition, user_inputs, faults)
        faults.found += self.definition.rejections
        return Calculation(self.run(user_inputs, faults), Origin(self.calculate, user_inputs))

    def run(self, user_inputs: UserInputs, faults: Faults) -> Run:
        givens, lengths = _read(self.definition, user_inputs, faults)
        key = (user_inputs.context.system, *lengths.items())
        program = self.programs.get(key)
        if program is None or program.pinned:
            program = self.programs[key] = compile_sheet(self.definition, user_inputs.context.system, lengths, givens)
        return Run(program, givens, user_inputs.held)

    def probe(self, formulas: list[Node], user_inputs: UserInputs) -> list[float]:
        """The greatest value of each formula, from as much of the sheet as has been built and they need."""
        asked = [Step(f"{_PROBED}{place}", formula) for place, formula in enumerate(formulas)]
        part = replace(
            self.definition, inputs=[*self.definition.inputs], items=_needed_by(asked, self.definition), key_results=[]
        )
        prepared, names = PreparedSheet(part), [step.name for step in asked]
        self.probes.append(Probe(prepared, names, _largest(prepared, names, user_inputs)))
        self.definition.shape += zip(formulas, self.probes[-1].answer, strict=True)
        return self.probes[-1].answer

    def fits(self, user_inputs: UserInputs) -> bool:
        """Whether a method would build the same sheet for these values."""
        same_words = all(
            isinstance(word, str | None) and user_inputs.at(path) == word for path, word in self.words.items()
        )
        return same_words and all(_largest(p.part, p.names, user_inputs) == p.answer for p in self.probes)


class Probe(NamedTuple):
    """Values that decided a sheet's shape, as the number of its rows, and the part of the sheet that gave them."""

    part: PreparedSheet
    names: list[str]
    answer: list[float]


def _needed_by(asked: list[Step], definition: Definition) -> list[Item]:
    """With the refusals that guard those steps."""
    steps = {item.name: item for item in definition.items if isinstance(item, Step)}
    refusals = [item for item in definition.items if isinstance(item, Alarm) and item.path is not None]
    needed: set[str] = set()
    waiting = [name for step in asked for name in step.needs]
    while waiting:
        name = base_name(waiting.pop())
        if name in steps and name not in needed:
            needed.add(name)
            rule = steps[name].rule
            waiting += (*steps[name].needs, *(rule.outputs.values() if isinstance(rule, Procedure) else ()))
    guards = {alarm for alarm in refusals if needed >= steps.keys() & set(map(base_name, alarm.needs))}
    kept = (
        item
        for item in definition.items
        if (item.name in needed if isinstance(item, Step) else isinstance(item, Alarm) and item in guards)
    )
    return [*kept, *asked]


def _largest(part: PreparedSheet, names: list[str], user_inputs: UserInputs) -> list[float]:
    """Zero if the inputs are not all there yet."""
    try:
        run = part.run(replace(user_inputs, held={}), Faults())
    except CalcError:
        return [0.0] * len(names)  # the run itself will report these faults, together with all the others
    return [float(np.max(values, where=np.isfinite(values), initial=0.0)) for values in map(run.value, names)]


def _read(definition: Definition, user_inputs: UserInputs, faults: Faults) -> tuple[dict[str, Given], dict[str, int]]:
    """The single values by name, and the length of each list."""
    read = read_inputs(definition, user_inputs, faults)
    faults.raise_any()
    givens, lengths = dict[str, Given](), dict[str, int]()
    for symbol, given in read.items():
        if isinstance(given, list):
            lengths[symbol] = len(given)
            givens |= {item_name(symbol, index): item for index, item in enumerate(given)}
        else:
            givens[symbol] = given
    return givens, lengths
