"""Which steps a workbook can work for itself, and how it tells that one of the others is out of date."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import NamedTuple

from calcs.core.engine.rules.selection import Selection
from calcs.core.formula import tree
from calcs.core.formula.tree import Node
from calcs.core.sheet.items import Procedure, Search, Step
from calcs.render.excel.formulas import Part, Reference, in_unit, number, quoted, rescaled, translated
from calcs.render.excel.layout import Layout

OUT_OF_DATE = "OUT OF DATE"
MAX_FORMULA, _MAX_ARGUMENTS, _MAX_NESTING = 8000, 255, 60
NO_VALUE_IS_WORST = 1e300
_MOST_CASES = 250


class CaseTable(NamedTuple):
    """The cases among which one governs, worked side by side on a sheet of their own."""

    step: Step
    names: list[str]
    formulas: list[list[str]]  # a row to each case: a formula for each name, then the target


def fits_excel(formula: str, node: Node) -> bool:
    parts = [*tree.walk(node)]
    within = all(len(part.args) <= _MAX_ARGUMENTS and len(part.text) < 255 for part in parts)
    depth = max(itertools.accumulate((letter == "(") - (letter == ")") for letter in formula))
    return within and len(formula) <= MAX_FORMULA and depth <= _MAX_NESTING


class Liveness:
    """`formulas` has each live step's. `doubts` has, for each value, the cells that say whether it is out of date."""

    def __init__(self, layout: Layout, case_sheet: str, upstream: Mapping[str, frozenset[str]]) -> None:
        self.layout, self.case_sheet = layout, case_sheet
        self.program = program = layout.calc.calculation.program
        self.formulas: dict[str, str] = {}
        self.case_tables: list[CaseTable] = []
        self.doubts: dict[str, frozenset[str]] = dict(upstream)  # linked inputs bring those of other calcs
        self._case_row = 1
        leaders: dict[object, str] = {}
        for name, step in program.steps.items():
            if formula := self._live(step):
                self.formulas[name] = formula
                self.doubts[name] = self.doubts_of(program.needs(name))
            else:  # the results of one procedure go out of date together
                leader = leaders.setdefault(step.rule if isinstance(step.rule, Procedure) else name, name)
                self.doubts[name] = frozenset([layout.cell("E", layout.values[leader].row)])

    def reference(self, name: str) -> Part:
        return self.layout.values[name].part()

    def test(self, node: Node) -> str:
        return translated(node, self.reference).text

    def doubts_of(self, names: Iterable[str]) -> frozenset[str]:
        return frozenset().union(*(self.doubts.get(name, ()) for name in names))

    def has_changed(self, names: Iterable[str]) -> str:
        """A test of whether any input that these rest on is not as it was exported. Column G keeps those."""
        names, run = [*names], self.layout.calc.calculation.run
        inputs = sorted((self.layout.values[n].row, n) for n in self.program.with_all_needs(names) if n in run.givens)
        terms = []
        for (is_text, _), block in groupby(
            enumerate(inputs), lambda each: (each[1][1] in self.program.texts, each[1][0] - each[0])
        ):
            rows = [row for _, (row, _) in block]
            now, then = (f"{column}{rows[0]}:{column}{rows[-1]}" for column in "CG")
            terms.append(
                f"SUMPRODUCT(1-EXACT({now},{then}))"
                if is_text
                else f"SUMPRODUCT(1*(ABS({now}-{then})>1E-12*ABS({then})))"
            )
        linked = self.doubts_of(name for _, name in inputs)
        return f"IFERROR({'+'.join([*terms, *([any_is_out_of_date(linked)] if linked else [])]) or 0}>0,TRUE)"

    def _live(self, step: Step, reference: Reference | None = None, case: int = 0) -> str:
        """Empty if it cannot be. In a table of cases, `case` is the number of this one."""
        placed, rule, refer = self.layout.values[step.name], step.rule, reference or self.reference
        if isinstance(rule, Search):
            return self._worst(step, rule) if rule.goal == "worst" and not case else ""
        if isinstance(rule, Procedure) and isinstance(rule.function, Selection):
            own = next(own for own, name in rule.outputs.items() if name == step.name)
            options = [in_unit(translated(node, refer), placed.unit) for node in rule.function.formulas_of(own)]
            if case or len(set(options)) == 1:
                return options[max(case - 1, 0)]
            formula = f"CHOOSE({refer(rule.needs[0]).text},{','.join(options)})"
            if len(options) < _MAX_ARGUMENTS and len(formula) <= MAX_FORMULA:
                return formula
            return ""
        if not isinstance(rule, Node):
            return ""
        formula = in_unit(translated(rule, refer), placed.unit)
        if placed.labels and not case:
            formula = f"CHOOSE({rescaled(translated(rule, refer), 1).text}+1,{','.join(map(quoted, placed.labels))})"
        if step.when:
            formula = f"IF({translated(step.when, refer).text},{formula},NA())"
        return formula if fits_excel(formula, rule) else ""

    def _worst(self, step: Step, rule: Search) -> str:
        from xlsxwriter.utility import xl_col_to_name

        if rule.points == 1:
            return "1"
        if rule.points > _MOST_CASES:
            return ""
        names, first, table = self.program.searched[step.name], self._case_row + 2, []
        columns = {name: xl_col_to_name(place) for place, name in enumerate((step.name, *names, ""))}
        for case in range(1, rule.points + 1):

            def refer(name: str, row: int = first + case - 1) -> Part:
                return self.layout.values[name].part(f"{columns[name]}{row}" if name in columns else "")

            table.append([*(self._live(self.program.steps[name], refer, case) for name in names)])
            table[-1].append(f"IFERROR({rescaled(translated(rule.target, refer), 1).text},{number(NO_VALUE_IS_WORST)})")
            if not all(table[-1]):
                return ""
        self.case_tables.append(CaseTable(step, names, table))
        self._case_row = first + rule.points + 1
        targets = "'" + self.case_sheet + f"'!${columns['']}${first}:${columns['']}${first + rule.points - 1}"
        # The first of equals: counted from the end, it is the last.
        places = f"(ROW({targets})-{first - 1})"
        return f"{rule.points + 1}-SUMPRODUCT(MAX(({targets}+1E-9*ABS({targets})>=MAX({targets}))*({rule.points + 1}-{places})))"


def any_is_out_of_date(cells: Iterable[str]) -> str:
    return "+".join(f'({cell}="{OUT_OF_DATE}")' for cell in sorted(cells))
