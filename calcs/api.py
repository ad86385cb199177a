"""The ways in from Python, and the public face of a report."""

from __future__ import annotations

import inspect
import keyword
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from calcs.core.engine.plain_data import Json
from calcs.core.errors import CalcError, nearest
from calcs.core.public.method import Method
from calcs.core.public.result import Result, calculation_of
from calcs.core.public.sheet import Sheet
from calcs.core.sheet.user_inputs import UserInputs
from calcs.document.dispatch import run_calc
from calcs.document.document import Document
from calcs.issuing.record import open_document
from calcs.methods.catalogue import find_method, method_names

if TYPE_CHECKING:
    from concurrent.futures import Executor


def run(method: str | Method | Sheet, /, **inputs: object) -> Result:
    """Run a method, by name or as an object, or a sheet. Arrays among the inputs broadcast.

    Args:
        method: a name from `list_methods()`, a method, a sheet, or the path of a sheet's .toml file
        inputs: as in a report file, or as pint quantities; a list or an array gives many cases

    >>> calcs.run("retaining_wall", **inputs | {"heel": ["1 m", "3 m"]}).ok.tolist()
    [False, True]
    """
    return Result(run_calc(method, UserInputs(inputs)))


def load(path: str | os.PathLike[str]) -> Report:
    """Read a report file, or the inputs attached to an issued PDF, and run its calcs.

    Args:
        path: a .toml file or a PDF

    >>> calcs.load(path).ok
    True
    """
    return Report(open_document(os.fspath(path)))


class Report(Mapping[str, Result]):
    """The result of each calc, by its id. `load` gives one for a file.

    Args:
        document: results, in a list or by their ids
        project: as under [project]: title, number, revision and so on

    >>> list(calcs.Report({"north": wall, "south": walls[1]}, title="Two walls"))
    ['north', 'south']
    """

    def __init__(self, document: Document | Iterable[Result] | Mapping[str, Result], **project: object) -> None:
        if not isinstance(document, Document):
            document = _document_of_results(document, project)
        self._document = document
        self._results = {calc.id: Result(calc.calculation) for calc in document.calcs.values()}

    __eq__, __hash__ = object.__eq__, object.__hash__

    @property
    def ok(self) -> bool:
        """Whether every check of every calc passes."""
        return self._document.ok

    def write(
        self,
        path: str | os.PathLike[str],
        *,
        templates: str | os.PathLike[str] | None = None,
        detail: str | None = None,
    ) -> None:
        """Write the report as .pdf, .html, .docx or .xlsx. An earlier file is replaced whole or not at all.

        Args:
            path: its ending chooses the format
            templates: the office's folder
            detail: "full" or "summary", if not as the file says

        >>> report.write("wall.html", detail="summary")
        """
        from calcs.issuing.output import write_report

        write_report(self._document.in_detail(detail), path, templates=templates)

    def sweep(
        self,
        calc_id: str,
        cases: str | os.PathLike[str],
        output: str | os.PathLike[str],
        *,
        executor: Executor | None = None,
    ) -> dict[str, int]:
        """As `calcs sweep`. Returns the number of rows with each status: pass, fail, error.

        Args:
            calc_id: the calc to run
            cases: a table with headers such as "heel [m]"
            output: a .csv, .xlsx or .parquet file
            executor: to share the rows among processes or machines

        >>> report.sweep("wall", "rows.csv", "results.csv")
        {'pass': 1, 'fail': 1, 'error': 0}
        """
        from calcs.document.sweeping import sweep_report
        from calcs.study.cases import from_table

        document = self._document
        rows = from_table(document.calculation(calc_id), os.fspath(cases), document.project.decimal_mark)
        counts = sweep_report(document, calc_id, rows, os.fspath(output), executor=executor)
        for note in rows.notes:
            warnings.warn(f"{os.fspath(cases)}: {note}.", stacklevel=2)
        return {status: counts[status] for status in ("pass", "fail", "error")}

    def to_dict(self) -> dict[str, Json]:
        """Plain data, as `calcs check --json` prints it.

        >>> report.to_dict()["calcs"]["wall"]["checks"]["sliding"]["ok"]
        True
        """
        return dict(self._document.data())

    def audit(self) -> dict[str, Json]:
        """Plain data, as `calcs audit --json` prints it.

        >>> report.audit()["status"]
        'pass'
        """
        return self._document.audit_data()

    def __getitem__(self, calc_id: str) -> Result:
        self._document.calculation(calc_id)  # refuses an unknown id, and offers the nearest
        return self._results[calc_id]

    def _ipython_key_completions_(self) -> list[str]:
        return [*self]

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


def _document_of_results(results: Iterable[Result] | Mapping[str, Result], project: Mapping[str, object]) -> Document:
    from calcs.document.scripted import document_from

    results = [results] if isinstance(results, Result) else results
    listed = [*(results.values() if isinstance(results, Mapping) else results)]
    if not all(isinstance(each, Result) for each in listed):
        raise CalcError("a Report is made of results, in a list or by name. To read a file, use calcs.load.")
    calculations = [*map(calculation_of, listed)]
    return document_from(
        dict(zip(results, calculations, strict=True)) if isinstance(results, Mapping) else calculations, project
    )


class _Text(str):
    """Shown as it reads, at a prompt or in a notebook."""

    def __repr__(self) -> str:
        return str(self)


class _Runner:
    """A method whose signature lists its keys, so that an editor can complete them."""

    def __init__(self, name: str) -> None:
        self.name, self.title, self.__doc__ = name, find_method(name).title, find_method(name).description

    def __call__(self, **inputs: object) -> Result:
        return run(self.name, **inputs)

    def keys(self) -> list[str]:
        from calcs.document.starting.starter import every_key

        return [str(path[0]) for path in every_key(find_method(self.name)) if len(path) == 1]

    @property
    def __signature__(self) -> inspect.Signature:
        keys = (key for key in self.keys() if key.isidentifier() and not keyword.iskeyword(key))
        return inspect.Signature([inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None) for key in keys])

    def __repr__(self) -> str:
        return f"<{self.title}>"


class _Methods(dict[str, _Runner]):
    def __getattr__(self, name: str) -> _Runner:
        if name not in self:
            raise AttributeError(f"there is no method {name}.{nearest(name, self)}")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*self]


def list_methods() -> _Methods:
    """Every method, by key or as an attribute. Each can be called, and its `keys()` complete in a notebook.

    >>> "heel" in calcs.list_methods().retaining_wall.keys()
    True
    """
    return _Methods({name: _Runner(name) for name in method_names()})


def explain(method: str, key: str | None = None, /, **options: object) -> str:
    """A method's keys, formulas and limits, as `calcs explain` gives them.

    Args:
        method: its name
        key: to explain only this key, step or check
        options: a choice among its variants

    >>> calcs.explain("retaining_wall", "heel").splitlines()[0]
    'heel: Length of the heel'
    """
    from calcs.render import reference

    recipe = find_method(method)
    return _Text(
        "\n".join(map(str, reference.explain_key(recipe, options, key) if key else reference.explain(recipe, options)))
    )


def document_of(report: Report) -> Document:
    """The record behind the face, for code inside the package."""
    return report._document
