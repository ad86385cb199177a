"""The part of a sheet that declares its formulas, checks and warnings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from calcs.core.errors import CalcError, KeyPath
from calcs.core.formula import absent, tree
from calcs.core.formula.functions import Function, calls_in, read_signature
from calcs.core.formula.parser import NAME, checked_name, parse, refuse_shadowed_units
from calcs.core.formula.tree import Node
from calcs.core.public.sheet_inputs import SheetInputs, named
from calcs.core.sheet import items
from calcs.core.sheet.items import Step
from calcs.core.sheet.presence import Presence
from calcs.core.sheet.tables import Reading
from calcs.core.sheet.user_inputs import UserInputs
from calcs.core.units.unit import parse_unit

if TYPE_CHECKING:
    import sympy

Formula: TypeAlias = "str | float | sympy.Basic"  # text in the formula language, a number, or an expression


class SheetSteps(SheetInputs):
    def step(
        self,
        name: str,
        formula: Formula,
        unit: str | None = None,
        note: str = "",
        ref: str = "",
        *,
        when: Formula | None = None,
        otherwise: str = "",
        labels: Sequence[str] = (),
        listed: bool = True,
        chosen: bool = False,
        jumps: str = "",
    ) -> str:
        """Define `name` by a formula, and give back its name with any suffix.

        Where `when` does not hold, the step has no value, for the reason `otherwise`, and every
        check that rests on it fails. With `labels`, the values 0, 1, … stand for those words.
        In a table, a step that is not `listed` shows in the worked row but has no column.
        A `chosen` step is a size to be built, which reliability and sensitivity hold fixed.
        `jumps` says why a step moves by jumps, as a bar spacing or a mode of failure does.

        Args:
            formula: text, a number or a sympy expression
            unit: what it prints in
            note: what it is, in words
            ref: its source, for the margin

        >>> sheet.step("M", "w * L^2 / 8", "kN*m", "Moment at mid-span")
        'M'
        """
        with named(name):
            rule, guard = self._tree(formula), self._guard(when)
            if unit and rule == tree.number("0"):  # as when all its terms are absent
                rule = tree.number("0", parse_unit(unit))
            step = self._add_step(
                name,
                rule,
                unit,
                note,
                ref,
                when=guard,
                otherwise=otherwise,
                labels=tuple(labels),
                written=self._scope.as_written(_parsed(formula)),
                source=_parsed(formula),
                called=self._called(formula),
                listed=listed,
                chosen=chosen,
                jumps=jumps,
            )

        return step.name

    def largest(self, formula: Formula) -> float:
        """A formula's greatest value over the cases, in SI, for deciding how many rows to make.

        Args:
            formula: of what has been declared so far

        >>> rows = int(sheet.largest("ceil(L / 1 m)"))
        """
        return self.largest_of_each([formula])[0]

    def largest_of_each(self, formulas: Iterable[Formula]) -> list[float]:
        """As `largest`, in one pass. None is below 0, and all are 0 while the inputs cannot be worked.

        Args:
            formulas: of what has been declared so far

        >>> long, heavy = sheet.largest_of_each(["L", "w"])
        """
        return self._prepared.probe([*map(self._tree, formulas)], self._user_inputs or UserInputs())

    def function(self, signature: str, formula: Formula, note: str = "", ref: str = "") -> None:
        """Define a function for the formulas that follow, as `function("M_at(z)", "w * z * (L - z) / 2")`.

        A call stands for the body with its arguments put in. An argument hides a name of the sheet.

        Args:
            signature: its name and arguments
            formula: its body
            note: what it is, in words
            ref: its source

        >>> sheet.function("M_at(z)", "w * z * (L - z) / 2")
        """
        with named("functions", signature):
            name, parameters = read_signature(signature)
            if name in self._definition.functions.defined:
                raise CalcError(f"{name} is defined twice.")
            refuse_shadowed_units(body := _parsed(formula), parameters)
            self._definition.functions.defined[name] = Function(name, parameters, body, note, ref)

    def check(
        self,
        name: str,
        formula: Formula,
        note: str = "",
        ref: str = "",
        *,
        when: Formula | None = None,
        otherwise: str = "",
    ) -> None:
        """A comparison that must hold. Where `when` is false it does not apply, for the reason `otherwise`.

        Args:
            name: in the results
            formula: the comparison
            note: its title
            ref: its source

        >>> sheet.check("bending", "w * L^2 / 8 <= 30 kN*m", "Bending")
        """
        with named("checks", name):
            test, called = self._tree(formula), self._called(formula)
            self._add(items.Check(self._scope.suffixed(name), test, note, ref, self._guard(when), otherwise, called))

    def key_result(
        self, label: str, text: str, *, when: Formula | None = None, otherwise: str = "", optional: bool = False
    ) -> None:
        """Give part of the answer on the first page. `{name}` in the text shows that value.

        Where `when` is false it reads `otherwise`, or is left out. So is an `optional` one on a sheet that lacks its names.

        Args:
            label: what it is, in words

        >>> sheet.key_result("Clear span", "{L}")
        """
        with named(label):
            made = items.KeyResult(label, text, self._mentions(text), self._guard(when), otherwise, optional)
        self._definition.key_results.append(made)
        self._prepared.programs.clear()

    def warn(self, test: Formula | None, message: str) -> None:
        """Warn where the test holds, or always if it is None. `{e}` in the message shows e.

        >>> sheet.warn("L > 6 m", "The span, {L}, is long for a lintel.")
        """
        self._add_alarm(test, message, None)

    def refuse(self, test: Formula, key: str, message: str) -> None:
        """Refuse `key` where the test holds.

        Args:
            message: why, and what to do

        >>> sheet.refuse("L > 12 m", "span", "no such beam is made.")
        """
        self._add_alarm(test, message, (*self._scope.record, key))

    def _read(self, formula: Formula) -> Node:
        """With its functions written out, its texts numbered and its names in full."""
        node = _parsed(formula)
        if any(part.op in ("call", "text") for part in tree.walk(node)):
            node = self._with_words(self._definition.functions.expanded(node))
        return self._scope.resolved(node)

    def _with_words(self, node: Node) -> Node:
        if node.op == "text":
            return self._definition.word(node.text)
        return node._replace(args=tuple([self._with_words(arg) for arg in node.args])) if node.args else node

    def _called(self, formula: Formula) -> Node | None:
        """As the page shows a formula that calls the user's functions."""
        if self._definition.functions.defined and calls_in(node := _parsed(formula)):
            return absent.written_out(self._scope.resolved(node))
        return None

    def _tree(self, formula: Formula) -> Node:
        return absent.written_out(self._read(formula))

    def _guard(self, test: Formula | None) -> Node | None:
        """None where there is no test, or what is absent makes it hold."""
        node = absent.TRUE if test is None else self._read(test)
        return None if node == absent.TRUE else absent.written_out(node)

    def _add(self, item: items.Item) -> None:
        self._definition.items.append(item)
        self._prepared.programs.clear()

    def _add_step(
        self,
        name: str,
        rule: Node | items.Procedure | items.Search | Reading,
        unit: str | None,
        note: str,
        ref: str,
        **more: Any,
    ) -> Step:
        parsed = None if unit is None else parse_unit(unit)
        full_name = self._scope.define(checked_name(name))
        row = self._scope.row
        if row and row.table.columns and full_name.removesuffix(row.suffix) not in row.table.columns:
            more["listed"] = False
        step = Step(full_name, rule, parsed, note, ref, row=row, **more)
        self._add(step)
        return step

    def _add_alarm(self, test: Formula | None, message: str, path: KeyPath | None) -> None:
        if not self._scope.applies or (test is not None and self._read(test) == absent.FALSE):
            return
        self._add(items.Alarm(self._guard(test), message, self._mentions(message), path))

    def _mentions(self, message: str) -> dict[str, str]:
        placeholders = [] if isinstance(message, items.Verbatim) else re.findall(rf"{{({NAME}(?:\[\d+\])?)}}", message)
        return {name: self._scope.resolve(name) for name in placeholders}


def _parsed(formula: Formula) -> Node:
    if isinstance(formula, Presence):
        formula.refuse()
    if isinstance(formula, str | int | float) and not isinstance(formula, bool):
        return parse(str(formula))
    from calcs.core.formula.symbolic import from_sympy

    return from_sympy(formula)
