"""A report file, read and run."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypedDict

from calcs.audit.claims import Claim
from calcs.audit.findings import Audit, audit
from calcs.core.engine.calculation import Calculation, UnknownNameError
from calcs.core.engine.plain_data import CalcData, Json, calc_data
from calcs.core.errors import CalcError, nearest
from calcs.document.project import CHOICES, Project
from calcs.document.source import Source
from calcs.document.workbook_notes import WorkbookNotes


@dataclass(frozen=True)
class Calc:
    id: str
    title: str
    text: str
    calculation: Calculation
    claims: dict[str, Claim]
    workbook: WorkbookNotes | None = None  # if it was imported from one


class ReportData(TypedDict):
    status: str
    calcs: dict[str, CalcData]


@dataclass(eq=False)
class Document:
    source: Source
    project: Project
    calcs: dict[str, Calc]

    @cached_property
    def audits(self) -> dict[str, Audit]:
        """Of the calcs that claim numbers."""
        return {
            calc.id: audit(calc.calculation, calc.claims)
            for calc in self.calcs.values()
            if calc.claims or calc.workbook
        }

    @property
    def audit_errors(self) -> int:
        return sum(len(found.errors) for found in self.audits.values())

    @property
    def queries(self) -> int:
        """That stand on imported workbooks."""
        return sum(len(calc.workbook.queries) for calc in self.calcs.values() if calc.workbook)

    @property
    def ok(self) -> bool:
        """Whether every check of every calc passes."""
        return all(calc.calculation.ok for calc in self.calcs.values())

    @property
    def fit_to_sign(self) -> bool:
        return self.ok and not (self.audit_errors or self.queries)

    def in_detail(self, detail: str | None) -> Document:
        """The same, to be printed in "full" or as a "summary"; with None, as its file says."""
        if detail not in (None, "", *CHOICES["detail"]):
            raise CalcError(f'detail is "full" or "summary", not {detail!r}.')
        return self if detail is None else replace(self, project=replace(self.project, detail=detail))

    def calculation(self, calc_id: str) -> Calculation:
        if calc_id not in self.calcs:
            raise UnknownNameError(f"there is no calc {calc_id}.{nearest(calc_id, self.calcs)}")
        return self.calcs[calc_id].calculation

    def data(self) -> ReportData:
        calcs = {calc.id: calc_data(calc.calculation) for calc in self.calcs.values()}
        return ReportData(status="pass" if self.ok else "fail", calcs=calcs)

    def audit_data(self) -> dict[str, Json]:
        calcs = {calc_id: {**data, "status": "pass", "findings": {}} for calc_id, data in self.data()["calcs"].items()}
        for calc_id, found in self.audits.items():
            calcs[calc_id] |= found.to_dict()
            if notes := self.calcs[calc_id].workbook:
                calcs[calc_id] |= {"workbook": notes.to_dict()} | ({"status": "fail"} if notes.queries else {})
        return {"status": "fail" if self.audit_errors or self.queries else "pass", "calcs": calcs}
