"""From a sheet and raw inputs to a result: read, compile once, run."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from calcs.core.errors import CalcError, Faults
from calcs.core.inputs import read_inputs, refuse_unknown_keys
from calcs.core.items import Alarm, Definition, Step
from calcs.core.lists import item_name
from calcs.core.program import Program, compile_sheet
from calcs.core.quantities import Given
from calcs.core.result import Result, Runner
from calcs.core.run import Run
from calcs.core.supply import Supply
from calcs.core.tree import Node

if TYPE_CHECKING:
    from calcs.core.sheet import Sheet


def run_sheet(sheet: Sheet, supply: Supply, runner: Runner | None = None) -> Result:
    faults = Faults()
    refuse_unknown_keys(sheet._definition, supply, faults)
    faults.found += sheet._faults.found
    givens, lengths = _read(sheet._definition, supply, faults)
    key = (supply.context.system, *lengths.items())
    program: Program | None = sheet._programs.get(key)
    if program is None or program.pinned:
        program = compile_sheet(sheet._definition, supply.context.system, lengths, givens)
        sheet._programs[key] = program
    return Result(Run(program, givens), (runner or partial(run_sheet, sheet), supply))


def largest_value(sheet: Sheet, formula: Node) -> float:
    """Run as much of a sheet as has been built. Zero if its inputs are not all there yet."""
    so_far = [item for item in sheet._definition.items if isinstance(item, Step | Alarm)]
    definition = replace(sheet._definition, items=[*so_far, Step("largest'", formula)])
    try:
        givens, lengths = _read(definition, sheet._supply or Supply(), Faults())
        values = Run(compile_sheet(definition, "SI", lengths, givens), givens).value("largest'")
    except CalcError:
        return 0.0  # the run itself will report these faults, together with all the others
    return float(np.max(values, where=np.isfinite(values), initial=0.0))


def _read(definition: Definition, supply: Supply, faults: Faults) -> tuple[dict[str, Given], dict[str, int]]:
    """The single values by name, and the length of each list."""
    read = read_inputs(definition, supply, faults)
    faults.raise_any()
    givens, lengths = dict[str, Given](), dict[str, int]()
    for symbol, given in read.items():
        if isinstance(given, list):
            lengths[symbol] = len(given)
            givens |= {item_name(symbol, index): item for index, item in enumerate(given)}
        else:
            givens[symbol] = given
    return givens, lengths
