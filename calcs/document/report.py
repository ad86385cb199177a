"""A report: the project and the results of its calcs."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from calcs.core.errors import CalcError, Faults, nearest
from calcs.core.quantities import Given
from calcs.core.result import Result, UnknownNameError
from calcs.core.sheet import Sheet
from calcs.core.supply import Context, Supply
from calcs.document import studies
from calcs.document.calc import run_calc
from calcs.document.own_sheet import build_sheet
from calcs.document.project import Project, read_project
from calcs.document.source import Source
from calcs.document.tables import as_table, texts
from calcs.review.claims import Claim, read_claims, read_tolerance

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from calcs.review.audit import Audit

# The keys of a calc that are not its method's.
COMMON_KEYS = ("method", "title", "text", "claimed", "audit_tolerance", *studies.KEYS)
MAX_LINK_CHAIN = 40


@dataclass(frozen=True)
class Calc:
    id: str
    title: str
    text: str
    result: Result
    claims: dict[str, Claim]


class _UpstreamError(Exception):
    """A calc that this one needs was refused, and that has been reported already."""


class Report(Mapping[str, Result]):
    """The result of each calc, by its id."""

    def __init__(self, source: Source) -> None:
        self._source, self._project = source, Project()
        self._calcs: dict[str, Calc] = {}
        self._tables: dict[str, Any] = {}
        self._refused: set[str] = set()
        self._running: list[str] = []
        faults = Faults()
        document = source.parse()
        with faults.at():
            as_table(document, ("project", "calc"))
        with faults.at("project"):
            self._project = read_project(document.get("project", {}))
        for key in ("logo", "font"):
            with faults.at("project", key):
                if name := getattr(self._project, key):
                    source.read_file(name)
        with faults.at("calc"):
            self._tables = as_table(document.get("calc", {}))
        if not self._tables and not faults.found:
            faults.add("there is no calc: add a table such as [calc.wall], or try `calcs new`.")
        self._faults = faults.found
        for calc_id in self._tables:
            self._attempt(calc_id)
        if self._faults:
            raise source.located(CalcError(dict.fromkeys(self._faults)))
        self._calcs = {calc_id: self._calcs[calc_id] for calc_id in self._tables}

    __eq__, __hash__ = object.__eq__, object.__hash__

    @property
    def ok(self) -> bool:
        """Whether every check of every calc passes."""
        return all(result.ok for result in self.values())

    def write(self, path: str | os.PathLike[str], *, templates: str | os.PathLike[str] | None = None) -> None:
        """Write the report as .pdf, .html or .docx. An earlier file is replaced whole or not at all."""
        from calcs.render.output import write_report

        write_report(self, path, templates=templates)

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

        rows = from_table(self[calc_id], os.fspath(cases), self._project.decimal_mark)
        counts = sweep_report(self, calc_id, rows, os.fspath(output), executor=executor)
        return {status: counts[status] for status in ("pass", "fail", "error")}

    def _repr_html_(self) -> str:
        from calcs.render.html import to_html
        from calcs.render.notebook import framed

        return framed(to_html(self))

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as `calcs check --json` prints it."""
        calcs = {calc_id: result.to_dict() for calc_id, result in self.items()}
        return {"status": "pass" if self.ok else "fail", "calcs": calcs}

    def audit(self) -> dict[str, Any]:
        """Plain data, as `calcs audit --json` prints it."""
        calcs = {calc_id: result.to_dict() | {"status": "pass", "findings": {}} for calc_id, result in self.items()}
        for calc_id, audit in self._audits.items():
            calcs[calc_id] |= audit.to_dict()
        clean = not any(audit.errors for audit in self._audits.values())
        return {"status": "pass" if clean else "fail", "calcs": calcs}

    @cached_property
    def _audits(self) -> dict[str, Audit]:
        from calcs.review.audit import audit

        return {c.id: audit(c.result, c.claims) for c in self._calcs.values() if c.claims}

    @property
    def _sound(self) -> bool:
        return self.ok and not any(audit.errors for audit in self._audits.values())

    def __getitem__(self, calc_id: str) -> Result:
        if calc_id not in self._calcs:
            raise UnknownNameError(f"there is no calc {calc_id}.{nearest(calc_id, self._calcs)}")
        return self._calcs[calc_id].result

    def __iter__(self) -> Iterator[str]:
        return iter(self._calcs)

    def __len__(self) -> int:
        return len(self._calcs)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<report {self._source.name}: {'pass' if self.ok else 'fail'}>"

    def _attempt(self, calc_id: str) -> None:
        if calc_id in self._calcs or calc_id in self._refused:
            return
        self._running.append(calc_id)
        try:
            self._calcs[calc_id] = self._run(calc_id)
        except CalcError as error:
            self._faults += (replace(fault, calc=fault.calc or calc_id) for fault in error.faults)
            self._refused.add(calc_id)
        except _UpstreamError:
            self._refused.add(calc_id)
        self._running.pop()

    def _run(self, calc_id: str) -> Calc:
        table, faults, project = dict(as_table(self._tables[calc_id])), Faults(), self._project
        if "method" not in table:
            raise CalcError('add method = "sheet", or a method from `calcs list`.', "method")
        words = texts(table, ("method", "title", "text"), faults)
        faults.raise_any()
        raw = {key: value for key, value in table.items() if key not in COMMON_KEYS}
        method: str | Sheet = words["method"]
        for key in raw if method != "sheet" else raw.keys() & {"given"}:
            raw[key] = self._linked(raw[key], faults, *((key,) if method != "sheet" else ()))
        faults.raise_any()
        if method == "sheet":
            method, raw = build_sheet(raw, project.decimal_mark, COMMON_KEYS)
        context = Context(project.units, project.decimal_mark, self._source.read_file, self._result_of)
        supply = Supply(raw, context)
        result = run_calc(method, supply)
        title = words.get("title") or (calc_id if isinstance(method, Sheet) else result.title)
        tolerance, claims = 0.0, {}
        with faults.at():
            studies.add_studies(result, table, project.decimal_mark)
        with faults.at("audit_tolerance"):
            tolerance = read_tolerance(table.get("audit_tolerance", 0), project.decimal_mark)
        with faults.at("claimed"):
            claims = read_claims(result, as_table(table.get("claimed", {})), project.decimal_mark, tolerance)
        faults.raise_any()
        return Calc(calc_id, title, words.get("text", ""), result, claims)

    def _result_of(self, calc_id: str) -> Result:
        if calc_id not in self._tables:
            raise CalcError(f"there is no calc {calc_id}.{nearest(calc_id, self._tables)}")
        if calc_id in self._running:
            loop = [*self._running[self._running.index(calc_id) :], calc_id]
            raise CalcError(f"these calcs go in a circle: {' needs '.join(loop)}.")
        if len(self._running) > MAX_LINK_CHAIN:
            raise CalcError(f"over {MAX_LINK_CHAIN} calcs wait on later ones: list them in order.")
        self._attempt(calc_id)
        if calc_id in self._refused:
            raise _UpstreamError
        return self._calcs[calc_id].result

    def _linked(self, raw: Any, faults: Faults, *path: str | int) -> Any:
        """The same inputs, with each "=calc.name" replaced by that value."""
        if isinstance(raw, dict):
            return {k: v if k == "note" else self._linked(v, faults, *path, k) for k, v in raw.items()}
        if isinstance(raw, list):
            return [self._linked(item, faults, *path, index) for index, item in enumerate(raw)]
        if isinstance(raw, str) and raw.lstrip().startswith("="):
            with faults.at(*path):
                return self._follow(raw.strip())
        return raw

    def _follow(self, link: str) -> Given | list[Given]:
        found = re.fullmatch(r"=\s*([\w .-]+)\.([\w']+)", link)
        if not found:
            raise CalcError(
                f'"{link}" is no link: write "=calc.name", and do arithmetic in a step. A whole calc is named without "=".'
            )
        value, unit = self._result_of(found[1])._shown(found[2])
        if unit is None or np.isnan(value).any():
            raise CalcError(f"{link[1:]} has no numerical value.")
        givens = [Given(item, unit, origin=link[1:].strip()) for item in np.atleast_1d(value)]
        return givens if np.ndim(value) else givens[0]
