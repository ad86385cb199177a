"""Where each value of a report stands in its workbook, and what it is called there."""

from __future__ import annotations

import itertools
import math
import re
from dataclasses import dataclass, field

from calcs.core.sheet import items
from calcs.core.units.unit import NO_UNIT, Unit
from calcs.document.document import Calc
from calcs.render.excel.formulas import Part, in_si, quoted


class Names:
    """Excel ignores case, so the later of P_a and p_a gets _2."""

    def __init__(self, longest: int) -> None:
        self._taken, self._longest = set[str](), longest

    def unique(self, wanted: str) -> str:
        endings = itertools.chain([""], (f"_{number}" for number in itertools.count(2)))
        names = (wanted[: self._longest - len(ending)] + ending for ending in endings)
        name = next(name for name in names if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name


@dataclass
class Placed:
    key: str
    name: str  # its defined name
    row: int  # from 1
    unit: Unit
    labels: tuple[str, ...] = ()
    is_text: bool = False

    def part(self, cell: str = "") -> Part:
        text = cell or self.name
        if self.is_text:
            return Part(text, math.nan)
        if self.labels and not cell:
            return Part(f"(MATCH({text},{{{','.join(map(quoted, self.labels))}}},0)-1)")
        return in_si(text, self.unit)


@dataclass
class Layout:
    """Of one calc. `lines` are its rows below the title block: a heading's text, a single value's name, or another item."""

    calc: Calc
    sheet: str
    first_row: int
    lines: list[items.Heading | items.Setting | items.Check | str] = field(default_factory=list)
    values: dict[str, Placed] = field(default_factory=dict)  # by the program's names
    checks: dict[str, Placed] = field(default_factory=dict)

    def cell(self, column: str, row: int) -> str:
        return "'" + self.sheet.replace("'", "''") + f"'!${column}${row}"


def layout_of(calc: Calc, first_row: int, sheets: Names, names: Names) -> Layout:
    run, definition = calc.calculation.run, calc.calculation.definition
    program = run.program
    layout = Layout(calc, sheets.unique(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", calc.id) or "calc"), first_row)

    def value(key: str, unit: Unit) -> Placed:
        plain = re.sub(r"\W+", "_", f"{calc.id}_{key}".replace("'", "_prime").removesuffix("]"))
        return Placed(key, names.unique("_" * plain[0].isdigit() + plain), first_row + len(layout.lines), unit)

    def add(symbol: str, key: str) -> None:
        for member in program.members(symbol):
            given, step = run.givens.get(member), program.steps.get(member)
            made = layout.values[member] = value(
                key + member.removeprefix(symbol), given.unit if given else program.units[member]
            )
            made.labels, made.is_text = step.labels if step else (), member in program.texts
            layout.lines.append(member)

    layout.lines += [items.Heading("Input"), *(setting for setting in definition.settings if setting.value is not None)]
    for declared in definition.inputs:
        add(declared.symbol, declared.key)
    layout.lines.append(items.Heading("Calculation"))
    for item in program.order:
        if isinstance(item, items.Step):
            add(item.name, item.name)
        elif isinstance(item, items.Check):
            layout.checks[item.name] = value(item.name, NO_UNIT)
            layout.lines.append(item)
        elif isinstance(item, items.Heading):
            if isinstance(layout.lines[-1], items.Heading) and layout.lines[-1].text == "Calculation":
                layout.lines.pop()
            layout.lines.append(item)
    return layout
