"""From a report file's text to a document: link its calcs and run them."""

from __future__ import annotations

import contextlib
import re
from dataclasses import dataclass, field, replace

import numpy as np

from calcs.audit.claims import read_claims, read_tolerance
from calcs.core.engine.calculation import Calculation
from calcs.core.errors import CalcError, Fault, Faults, nearest
from calcs.core.public.result import Result
from calcs.core.public.sheet import Sheet
from calcs.core.sheet.user_inputs import Context, Raw, UserInputs
from calcs.core.units.quantities import Given
from calcs.core.units.unit import NO_UNIT
from calcs.document import studies
from calcs.document.dispatch import run_calc
from calcs.document.document import Calc, Document
from calcs.document.own_sheet import build_sheet
from calcs.document.project import Project, read_project
from calcs.document.source import Source
from calcs.document.table_checks import as_table, texts
from calcs.document.workbook_notes import read_workbook_notes

# The keys of a calc that are not its method's.
COMMON_KEYS = ("method", "title", "text", "claimed", "audit_tolerance", *studies.KEYS)
MAX_LINK_CHAIN = 40


class _UpstreamError(Exception):
    """A calc that this one needs was refused, and that has been reported already."""


@dataclass
class Remembered:
    """A calc, and all that it was worked from."""

    keys: str
    files: dict[str, bytes] = field(default_factory=dict)
    calcs: dict[str, Calculation] = field(default_factory=dict)
    calc: Calc | None = None


def load_document(source: Source, memory: dict[str, Remembered] | None = None) -> Document:
    """With a `memory`, which it keeps up, a calc is not run again while all that it rests on stays the same."""
    faults, project, tables = Faults(), Project(), {}
    parsed = source.parse()
    with faults.at():
        as_table(parsed, ("project", "calc"))
    with faults.at("project"):
        project = read_project(parsed.get("project", {}))
    for key, name in (("logo", project.logo), ("font", project.font)):
        with faults.at("project", key):
            if name:
                source.read_file(name)
    with faults.at("calc"):
        tables = as_table(parsed.get("calc", {}))
    if not tables and not faults.found:
        faults.add("there is no calc: add a table such as [calc.wall], or try `calcs new`.")
    loader = _Loader(source, project, tables, faults.found, {} if memory is None else memory)
    for calc_id in tables:
        loader.attempt(calc_id)
    if faults.found:
        raise source.located(CalcError(dict.fromkeys(faults.found)))
    return Document(source, project, {calc_id: loader.calcs[calc_id] for calc_id in tables})


class _Loader:
    """Runs each calc once, and before it those that it links to."""

    def __init__(
        self,
        source: Source,
        project: Project,
        tables: dict[str, Raw],
        faults: list[Fault],
        memory: dict[str, Remembered],
    ) -> None:
        self.calcs: dict[str, Calc] = {}
        self._memory = memory
        self._source, self._project, self._tables, self._faults = source, project, tables, faults
        self._refused: set[str] = set()
        self._running: list[str] = []

    def attempt(self, calc_id: str) -> None:
        if calc_id in self.calcs or calc_id in self._refused:
            return
        self._running.append(calc_id)
        try:
            self.calcs[calc_id] = self._recalled(calc_id) or self._run(calc_id)
            self._memory[calc_id].calc = self.calcs[calc_id]
        except CalcError as error:
            self._faults += (replace(fault, calc=fault.calc or calc_id) for fault in error.faults)
            self._refused.add(calc_id)
        except _UpstreamError:
            self._refused.add(calc_id)
        self._running.pop()

    def _recalled(self, calc_id: str) -> Calc | None:
        keys = repr((self._tables[calc_id], self._project.units, self._project.decimal_mark))
        earlier = self._memory.get(calc_id)
        if earlier and earlier.calc and earlier.keys == keys:
            with contextlib.suppress(CalcError):  # running it will report that in its place
                same_files = all(self._source.read_file(name) == data for name, data in earlier.files.items())
                if same_files and all(self._calculation_of(other) is each for other, each in [*earlier.calcs.items()]):
                    return earlier.calc
        self._memory[calc_id] = Remembered(keys)
        return None

    def _read_file(self, name: str) -> bytes:
        data = self._source.read_file(name)
        if self._running:
            self._memory[self._running[-1]].files[name] = data
        return data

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
            method, raw = build_sheet(raw, project.decimal_mark, COMMON_KEYS, self._read_file)
        context = Context(project.units, project.decimal_mark, self._read_file, self._result_of, lists_are_cases=False)
        user_inputs = UserInputs(raw, context)
        calculation = run_calc(method, user_inputs)
        title = words.get("title") or (calc_id if isinstance(method, Sheet) else calculation.definition.title)
        tolerance, claims = 0.0, {}
        with faults.at():
            studies.add_studies(calculation, table, project.decimal_mark)
        with faults.at("audit_tolerance"):
            tolerance = read_tolerance(table.get("audit_tolerance", 0), project.decimal_mark)
        with faults.at("claimed"):
            claims = read_claims(calculation, as_table(table.get("claimed", {})), project.decimal_mark, tolerance)
        faults.raise_any()
        return Calc(
            calc_id,
            title,
            words.get("text", ""),
            calculation,
            claims,
            read_workbook_notes(table) if "workbook" in table and isinstance(method, Sheet) else None,
        )

    def _result_of(self, calc_id: str) -> Result:
        return Result(self._calculation_of(calc_id))

    def _calculation_of(self, calc_id: str) -> Calculation:
        if calc_id not in self._tables:
            raise CalcError(f"there is no calc {calc_id}.{nearest(calc_id, self._tables)}")
        if calc_id in self._running:
            loop = [*self._running[self._running.index(calc_id) :], calc_id]
            raise CalcError(f"these calcs go in a circle: {' needs '.join(loop)}.")
        if len(self._running) > MAX_LINK_CHAIN:
            raise CalcError(f"over {MAX_LINK_CHAIN} calcs wait on later ones: list them in order.")
        self.attempt(calc_id)
        if calc_id in self._refused:
            raise _UpstreamError
        if self._running and (asking := self._memory[self._running[-1]]).calc is None:
            asking.calcs[calc_id] = self.calcs[calc_id].calculation
        return self.calcs[calc_id].calculation

    def _linked(self, raw: Raw, faults: Faults, *path: str | int) -> Raw:
        """The same inputs, with each "=calc.name" replaced by that value."""
        if isinstance(raw, dict):
            return {
                k: v if k in ("note", "ref", "choices") else self._linked(v, faults, *path, k) for k, v in raw.items()
            }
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
        value, unit = self._calculation_of(found[1]).shown(found[2])
        if unit is None and isinstance(value, str):
            return Given(np.float64("nan"), NO_UNIT, typed=value, origin=link[1:].strip())
        if unit is None or np.isnan(value).any():
            raise CalcError(f"{link[1:]} has no numerical value.")
        givens = [Given(item, unit, origin=link[1:].strip()) for item in np.atleast_1d(value)]
        return givens if np.ndim(value) else givens[0]
