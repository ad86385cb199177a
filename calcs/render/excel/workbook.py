"""The workbook: a sheet for each calc, and a row for each input, step and check. The user's text is never a formula."""

from __future__ import annotations

import datetime
import io
import math
import re
from typing import Any

import numpy as np
import xlsxwriter

from calcs.core.errors import Fault
from calcs.core.formula import tree
from calcs.core.formula.evaluate import Evaluator, strict_arithmetic
from calcs.core.formula.tree import Node
from calcs.core.sheet import items
from calcs.core.sheet.validation import describe_range
from calcs.document.document import Calc, Document
from calcs.render.excel import formulas
from calcs.render.excel.layout import Layout, Names, Placed, layout_of
from calcs.render.excel.liveness import (
    MAX_FORMULA,
    NO_VALUE_IS_WORST,
    OUT_OF_DATE,
    Liveness,
    any_is_out_of_date,
    fits_excel,
)
from calcs.render.page.paper import printable
from calcs.version import __version__

_LOOKS: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#17406D"},
    "heading": {"bold": True, "font_color": "#17406D", "bottom": 1},
    "header": {"bold": True, "bg_color": "#EDF0F5"},
    "input": {"bg_color": "#FFF6D9", "border": 1, "border_color": "#D5D9E0", "align": "right"},
    "value": {"align": "right"},
    "verdict": {"bold": True, "align": "right"},
    "aside": {"font_color": "#555D6B"},
    "alarm": {"font_color": "#FFFFFF", "bg_color": "#8F1D16"},
}
_HEADER = ("Note", "Key", "Value", "Unit", "Formula", "Reference")
_ABOUT = (
    "Change the shaded cells. Figures, studies and audits are left out.",
    "A fixed value was found by a search or a table, which a workbook cannot do again. Once it is out of date, export afresh.",
)
_VERDICT_ROW = 3


def to_xlsx(document: Document) -> bytes:
    saved = io.BytesIO()
    book = xlsxwriter.Workbook(saved, {"in_memory": True})
    about = {"title": printable(document.project.title), "comments": f"calcs {__version__}"}
    book.set_properties(about | {"created": datetime.datetime(1980, 1, 1)})
    looks = {name: book.add_format(look) for name, look in _LOOKS.items()}
    sheets, names = Names(31), Names(250)
    sheets.unique("History")  # Excel keeps this name for itself
    layouts = {
        calc.id: layout_of(calc, len(_title_block(document, calc)) + 2, sheets, names)
        for calc in document.calcs.values()
    }
    writers = {calc_id: _SheetWriter(book, looks, layout, sheets) for calc_id, layout in layouts.items()}
    for writer in writers.values():
        writer.write(document, writers)
    book.close()
    return saved.getvalue()


def _title_block(document: Document, calc: Calc) -> list[str]:
    project, definition = document.project, calc.calculation.definition
    facts = (project.title, project.number, project.revision and f"revision {project.revision}", project.date)
    imprint = " · ".join(filter(None, (*facts, f"inputs {document.source.fingerprint}", f"calcs {__version__}")))
    left_out = [f"Not checked: {'; '.join(definition.not_checked)}."] * bool(definition.not_checked)
    return [calc.title, imprint, "Verdict of this sheet", *_ABOUT, *definition.assumptions, *left_out, ""]


class _SheetWriter:
    def __init__(self, book: Any, looks: dict[str, Any], layout: Layout, sheets: Names) -> None:
        self.book, self.looks, self.layout = book, looks, layout
        self.sheet, self.calculation = book.add_worksheet(layout.sheet), layout.calc.calculation
        self.run, self.program = self.calculation.run, self.calculation.program
        self._case_sheet = sheets.unique(f"{layout.sheet[:24]} cases")
        self._links: dict[str, str] = {}
        self.live: Liveness
        self.shape_doubts: frozenset[str] = frozenset()
        self._written = False

    def write(self, document: Document, others: dict[str, _SheetWriter]) -> None:
        if self._written:
            return
        self._written = True
        self.live = Liveness(self.layout, self._case_sheet, self._follow_links(document, others))
        for row, text in enumerate(_title_block(document, self.layout.calc), 1):
            self._text(row, 0, text, "title" * (row == 1))
        for column, heading in enumerate(_HEADER):
            self._text(self.layout.first_row - 1, column, heading, "header")
        end = self.layout.first_row + len(self.layout.lines)
        shape = self._shape(end + 1)
        declared = {
            member: each for each in self.program.definition.inputs for member in self.program.members(each.symbol)
        }
        for row, line in enumerate(self.layout.lines, self.layout.first_row):
            if isinstance(line, items.Heading):
                self._heading(row, line.text)
            elif isinstance(line, items.Setting):
                self._cells(row, line.note, line.name, "", "an option, which cannot be changed here")
                self._text(
                    row, 2, str(line.value).lower() if isinstance(line.value, bool) else str(line.value), "value"
                )
                self.sheet.data_validation(
                    row - 1,
                    2,
                    row - 1,
                    2,
                    {"validate": "custom", "value": "=FALSE", "error_message": "Change an option in the report file."},
                )
            elif isinstance(line, items.Check):
                self._check(row, line, shape)
            elif line in declared:
                self._input(line, declared[line])
            else:
                self._step(self.program.steps[line])
        self._verdict(self._alarms(end + 3))
        self._cases()
        for column, width in enumerate((58, 24, 15, 10, 70, 28)):
            self.sheet.set_column(column, column, width)
        self.sheet.set_column(6, 6, None, None, {"hidden": True})
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)

    def _follow_links(self, document: Document, others: dict[str, _SheetWriter]) -> dict[str, frozenset[str]]:
        """Notes each link's formula, and gives the doubts that it brings."""
        doubts = {}
        for name, given in self.run.givens.items():
            calc_id, _, key = given.origin.rpartition(".")
            if other := others.get(calc_id.strip()):
                other.write(document, others)
                source = other.calculation.symbols.get(key, key)
                source += name[name.index("[") :] if source in other.program.lengths and "[" in name else ""
                if source in other.layout.values:  # a study's result has no cell, and stays a number
                    placed = other.layout.values[source]
                    self._links[name] = placed.name if placed.labels else formulas.in_unit(placed.part(), given.unit)
                    doubts[name] = other.live.doubts.get(source, frozenset()) | other.shape_doubts
        return doubts

    def _input(self, name: str, declared: items.Input) -> None:
        placed, given = self.layout.values[name], self.run.givens[name]
        value = given.typed if placed.is_text else float(given.magnitude)
        origin = {"": "", "default": "the default", "sized": "sized: the value that was chosen"}.get(
            given.origin, f"from {given.origin}"
        )
        self._cells(placed.row, declared.note, placed.key, placed.unit.text, origin, declared.ref)
        self.book.define_name(placed.name, "=" + self.layout.cell("C", placed.row))
        self._constant(placed.row, 6, value)
        if name in self._links:
            return self._formula(placed.row, 2, self._links[name], value, "value")
        self._constant(placed.row, 2, value, "input")
        if rule := _validation(declared, placed):
            self.sheet.data_validation(placed.row - 1, 2, placed.row - 1, 2, rule)
        return None

    def _step(self, step: items.Step) -> None:
        placed, (value, _) = self.layout.values[step.name], self.calculation.shown(step.name)
        printed = (
            tree.to_text(step.called or step.rule) if isinstance(step.rule, Node) else "as in the case that governs"
        )
        self._cells(placed.row, step.note, placed.key, placed.unit.text, printed, step.ref)
        self.book.define_name(placed.name, "=" + self.layout.cell("C", placed.row))
        if formula := self.live.formulas.get(step.name):
            return self._formula(placed.row, 2, formula, value, "value")
        self._constant(placed.row, 2, value, "value")
        (leader,) = self.live.doubts[step.name]
        if leader != self.layout.cell("E", placed.row):
            return self._formula(placed.row, 4, leader, "fixed value")
        changed = self.live.has_changed(self.program.needs(step.name))
        return self._formula(placed.row, 4, f'IF({changed},"{OUT_OF_DATE}","fixed value")', "fixed value")

    def _shape(self, row: int) -> frozenset[str]:
        """Some values decide which rows there are at all. Gives the cell that says whether they still hold."""
        definition, tests = self.program.definition, []
        for formula, answer in definition.shape:
            now = formulas.rescaled(formulas.translated(formula, self.live.reference), 1).text
            tests.append(f"(ABS(MAX(IFERROR({now},0),0)-{formulas.number(answer)})>1E-9)")
        names = [name for formula, _ in definition.shape for name in tree.names_in(formula)]
        tests += [any_is_out_of_date(doubts)] if (doubts := self.live.doubts_of(names)) else []
        if len("+".join(tests)) > MAX_FORMULA:
            tests = [self.live.has_changed(names)]
        if definition.worked_elsewhere:
            tests = [self.live.has_changed(self.run.givens)]
        self.shape_doubts = frozenset([self.layout.cell("E", row)] * bool(tests))
        if tests:
            self._cells(row, "The rows of this sheet were made for the inputs as exported")
            self._formula(row, 4, f'IF({"+".join(tests)}>0,"{OUT_OF_DATE}","they still suit")', "they still suit")
        return self.shape_doubts

    def _check(self, row: int, written: items.Check, shape: frozenset[str]) -> None:
        check, placed = self.program.checks[written.name], self.layout.checks[written.name]
        verdict = (
            "DOES NOT APPLY"
            if not self.run.applies(check.name)
            else "PASS"
            if self.run.verdicts[check.name]
            else "FAIL"
        )
        self._cells(row, check.note or "Check", placed.key, "", tree.to_text(written.called or written.test), check.ref)
        self.book.define_name(placed.name, "=" + self.layout.cell("C", row))
        formula = f'IF(IFERROR({self.live.test(check.test)},FALSE),"PASS","FAIL")'
        if check.when:
            formula = f'IF(IFERROR({self.live.test(check.when)},TRUE),{formula},"DOES NOT APPLY")'
        if doubts := self.live.doubts_of(check.needs) | shape:
            formula = f'IF({any_is_out_of_date(doubts)}>0,"{OUT_OF_DATE}",{formula})'
        if not fits_excel(formula, check.test):
            formula = f'IF({self.live.has_changed(self.run.givens)},"{OUT_OF_DATE}","{verdict}")'
        self._formula(row, 2, formula, verdict, "verdict")

    def _alarms(self, row: int) -> int:
        """What the calc would refuse or warn of, live. Gives the last row."""
        self._heading(row, "Limits and warnings: each shows only while it holds")
        evaluate = Evaluator(self.run.values, lambda rows, reason: None)
        evaluate.has_gaps = True
        alarms = [item for item in self.program.work if isinstance(item, items.Alarm)]
        for alarm in alarms:
            word, row = "WARNING" if alarm.path is None else "REFUSED", row + 1
            message = re.sub(r"{([^{}]+)}", r"\1", alarm.message) if alarm.mentions else alarm.message
            self._cells(row, "", Fault("", alarm.path or ()).key, "", message)
            test = alarm.test or tree.ALWAYS
            with strict_arithmetic():
                now = word * bool(evaluate(test))
            formula = f'IF(IFERROR({self.live.test(test)},FALSE),"{word}","")'
            if not fits_excel(formula, test):
                formula = f'IF({self.live.has_changed(alarm.needs)},"{OUT_OF_DATE}","{now}")'
            self._formula(row, 2, formula, now, "verdict")
        for message in self.calculation.warnings[len(self.run.warnings) :]:
            self._cells(row := row + 1, "", "", "", message)
            self._text(row, 2, "WARNING", "verdict")
        return row

    def _verdict(self, last_row: int) -> None:
        cells = f"C{self.layout.first_row}:C{last_row}"
        formula = f'IF(COUNTIF({cells},"PASS")>0,"PASS","NO CHECKS")'
        for word in ("FAIL", OUT_OF_DATE, "REFUSED"):
            formula = f'IF(COUNTIF({cells},"{word}")>0,"{word}",{formula})'
        passes = "PASS" if any(map(self.run.applies, self.run.verdicts)) else "NO CHECKS"
        self._formula(_VERDICT_ROW, 2, formula, passes if self.calculation.ok else "FAIL", "verdict")
        for word in ("FAIL", OUT_OF_DATE, "REFUSED"):
            rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": self.looks["alarm"]}
            self.sheet.conditional_format(f"C{_VERDICT_ROW}:E{last_row}", rule)

    def _cases(self) -> None:
        if not self.live.case_tables:
            return
        sheet, row = self.book.add_worksheet(self._case_sheet), 0
        for step, names, table in self.live.case_tables:
            assert isinstance(step.rule, items.Search)
            numbers, target = np.arange(1.0, len(table) + 1), step.rule.target
            needed = [*names, *tree.names_in(target)]
            known = dict(zip(needed, self.run.vary({step.name: numbers}, needed), strict=True))
            evaluate = Evaluator(known, lambda rows, reason: None)
            evaluate.has_gaps = True
            with strict_arithmetic():
                targets = np.nan_to_num(evaluate(target) + 0 * numbers, nan=NO_VALUE_IS_WORST)
            columns = [*(self.program.units[name].from_si(known[name]) for name in names), targets]
            sheet.write_string(
                row, 0, f"{step.name}: the case in which {tree.to_text(target)} is greatest", self.looks["heading"]
            )
            for place, name in enumerate((step.name, *names, "target")):
                sheet.write_string(row + 1, place, name, self.looks["header"])
            for case, cells in enumerate(table):
                sheet.write_number(row + 2 + case, 0, case + 1)
                for place, (formula, column) in enumerate(zip(cells, columns, strict=True), 1):
                    sheet.write_formula(row + 2 + case, place, f"={formula}", None, _stored(column[case]))
            row += len(table) + 3

    def _heading(self, row: int, text: str) -> None:
        for column in range(len(_HEADER)):
            self._text(row, column, text * (not column), "heading")

    def _cells(self, row: int, *texts: str) -> None:
        for column, text in zip((0, 1, 3, 4, 5), texts, strict=False):
            self._text(row, column, text, "aside" * (column > 3))

    def _text(self, row: int, column: int, text: str, look: str = "") -> None:
        if text:
            self.sheet.write_string(row - 1, column, printable(text)[:32767], self.looks.get(look))
        elif look == "heading":
            self.sheet.write_blank(row - 1, column, None, self.looks[look])

    def _constant(self, row: int, column: int, value: float | str | None, look: str = "") -> None:
        if isinstance(value, str):
            self._text(row, column, value, look)
        elif value is None or math.isnan(value):
            self._formula(row, column, "NA()", None, look)
        else:
            self.sheet.write_number(row - 1, column, value, self.looks.get(look))

    def _formula(self, row: int, column: int, formula: str, value: float | str | None, look: str = "") -> None:
        self.sheet.write_formula(row - 1, column, f"={printable(formula)}", self.looks.get(look), _stored(value))


def _stored(value: float | str | None) -> float | str:
    return value if isinstance(value, str) else "#N/A" if value is None or math.isnan(value) else float(value)


def _validation(declared: items.Input, placed: Placed) -> dict[str, object]:
    cell, choices = f"C{placed.row}", declared.choices
    if (
        choices
        and len(",".join(choices)) < 250
        and not any("," in word or '"' in word or word[0] in "=+-@" for word in choices)
    ):
        return {"validate": "list", "source": [*choices]}
    tests = [
        f"{cell}{op}{formulas.number(placed.unit.from_si(declared.unit.to_si(limit)))}" for op, limit in declared.bounds
    ]
    tests += [f"{cell}=INT({cell})"] * declared.whole
    if not tests:
        return {}
    message = f"It must be {describe_range(declared) or 'whole'}."
    return {"validate": "custom", "value": f"=AND(ISNUMBER({cell}),{','.join(tests)})", "error_message": message[:250]}
