"""The ways in from Python, and the public face of a report."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from calcs.core.engine.plain_data import Json
from calcs.core.public.method import Method
from calcs.core.public.result import Result
from calcs.core.public.sheet import Sheet
from calcs.core.sheet.user_inputs import UserInputs
from calcs.document.dispatch import run_calc
from calcs.document.document import Document
from calcs.issuing.record import open_document

if TYPE_CHECKING:
    from concurrent.futures import Executor


def run(method: str | Method | Sheet, /, **inputs: object) -> Result:
    """Run a method, by name or as an object, or a sheet. Arrays among the inputs broadcast."""
    return Result(run_calc(method, UserInputs(inputs)))


def load(path: str | os.PathLike[str]) -> Report:
    """Read a report file, or the inputs attached to an issued PDF, and run its calcs."""
    return Report(open_document(os.fspath(path)))


class Report(Mapping[str, Result]):
    """The result of each calc, by its id."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._results = {calc.id: Result(calc.calculation) for calc in document.calcs.values()}

    __eq__, __hash__ = object.__eq__, object.__hash__

    @property
    def ok(self) -> bool:
        """Whether every check of every calc passes."""
        return self._document.ok

    def write(self, path: str | os.PathLike[str], *, templates: str | os.PathLike[str] | None = None) -> None:
        """Write the report as .pdf, .html, .docx or .xlsx. An earlier file is replaced whole or not at all."""
        from calcs.issuing.output import write_report

        write_report(self._document, path, templates=templates)

    def sweep(
        self,
        calc_id: str,
        cases: str | os.PathLike[str],
        output: str | os.PathLike[str],
        *,
        executor: Executor | None = None,
    ) -> dict[str, int]:
        """As `calcs sweep`. Returns the number of rows with each status: pass, fail, error."""
        from calcs.document.sweeping import sweep_report
        from calcs.study.cases import from_table

        document = self._document
        rows = from_table(document.calculation(calc_id), os.fspath(cases), document.project.decimal_mark)
        counts = sweep_report(document, calc_id, rows, os.fspath(output), executor=executor)
        for note in rows.notes:
            warnings.warn(f"{os.fspath(cases)}: {note}.", stacklevel=2)
        return {status: counts[status] for status in ("pass", "fail", "error")}

    def to_dict(self) -> dict[str, Json]:
        """Plain data, as `calcs check --json` prints it."""
        return dict(self._document.data())

    def audit(self) -> dict[str, Json]:
        """Plain data, as `calcs audit --json` prints it."""
        return self._document.audit_data()

    def __getitem__(self, calc_id: str) -> Result:
        self._document.calculation(calc_id)  # refuses an unknown id, and offers the nearest
        return self._results[calc_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<report {self._document.source.name}: {'pass' if self.ok else 'fail'}>"

    def _repr_html_(self) -> str:
        from calcs.render.notebook import document_html

        return document_html(self._document)


def document_of(report: Report) -> Document:
    """The record behind the face, for code inside the package."""
    return report._document
