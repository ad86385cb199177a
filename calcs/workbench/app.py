"""What the browser can ask. It holds the draft, as the text of the file, and computes nothing."""

from __future__ import annotations

import contextlib
import hashlib
import json
import threading
import traceback
import weakref
from collections.abc import Callable
from pathlib import Path

from calcs.core.disk import read_bytes
from calcs.core.engine.answers import key_results
from calcs.core.engine.plain_data import Json
from calcs.core.errors import CalcError, Fault, KeyPath
from calcs.core.public.result import Result, calculation_of
from calcs.core.sheet.user_inputs import Context, Raw, UserInputs
from calcs.core.units.quantities import read_as
from calcs.core.units.unit import parse_unit
from calcs.document.document import Calc, Document
from calcs.document.loading import Remembered, load_document
from calcs.document.project import Project, read_project
from calcs.document.source import MAX_REPORT_BYTES, Source
from calcs.document.starting.examples import example_files, example_titles
from calcs.document.starting.starter import starter, with_calc_added
from calcs.files.decoding import as_saved, encoded_like
from calcs.files.replacing import replace_file
from calcs.issuing.output import format_of, report_bytes
from calcs.methods.catalogue import method_names
from calcs.render.html import font_rules, pictures_of, render
from calcs.render.maths import fonts, notation
from calcs.render.page.blocks import Cell
from calcs.render.page.outline import drawing_of
from calcs.render.page.verdict import overall_verdict
from calcs.render.page.working import verdict_of
from calcs.render.terminal import reason_for
from calcs.workbench.editing import with_value_at
from calcs.workbench.form import CalcForms, Field, Part, project_part
from calcs.workbench.server import Reply
from calcs.workbench.values import from_text, range_around, spelt


class Workbench:
    def __init__(self, path: Path, office: Path | None) -> None:
        if path.suffix.lower() == ".pdf":
            raise CalcError(f"{path} is a PDF: take its inputs out first, with `calcs extract`.")
        if not path.resolve().parent.is_dir():
            raise CalcError(f"the folder {path.parent} does not exist.")
        self._path, self._office, self._forms = path, office, CalcForms()
        self._memory: dict[str, Remembered] = {}
        self._panels: weakref.WeakKeyDictionary[object, str] = weakref.WeakKeyDictionary()
        self._engine, self._disk, self._newest = threading.Lock(), threading.Lock(), object()
        self._original = self._on_disk() or b""  # for its encoding and its line ends

    def answer(self, path: str, body: bytes | None) -> Reply | None:
        if body is None:
            return self._asset(path)
        actions: dict[str, Callable[[Json], Json]] = {
            "load": self._load, "edit": self._edit, "form": self._form, "run": self._run, "save": self._save, "download": self._download,
        }  # fmt: skip
        if path not in actions:
            return None
        try:
            found, status = actions[path](json.loads(body)), 200
        except CalcError as error:
            found, status = {"faults": [_fault(each) for each in error.faults]}, 422
        except Exception:  # the page must say that something went wrong, and not go on showing old numbers
            found, status = {"faults": [{"name": "", "message": traceback.format_exc(limit=-2)}]}, 500
        if isinstance(found, bytes):
            return Reply(found, "application/octet-stream")
        return Reply(json.dumps(found).encode(), "application/json", status)

    def _asset(self, path: str) -> Reply | None:
        if path in fonts.FACES:
            return Reply(fonts.font_path(path).read_bytes(), "font/ttf")
        if path == "workbench.js":
            return Reply(render(path).encode(), "text/javascript")
        return None if path else Reply(render("workbench.html", name=self._path.name, fonts=font_rules(str)).encode())

    # The file

    def _on_disk(self) -> bytes | None:
        return read_bytes(self._path, MAX_REPORT_BYTES) if self._path.exists() else None

    def _load(self, _: Json) -> Json:
        data = self._on_disk()
        self._original = data or b""
        return {"text": as_saved(self._original), "stamp": _stamp(data)}

    def _save(self, request: Json) -> Json:
        with self._disk:
            if _stamp(self._on_disk()) != request["stamp"]:
                raise CalcError(
                    f"{self._path.name} has changed on disk, and was not overwritten. Reload this page to see it as it is now; your edits here would be lost."
                )
            data = self._source(request).data
            replace_file(self._path, data)
        return {"stamp": _stamp(data)}

    def _source(self, request: Json) -> Source:
        data = encoded_like(self._original, request["text"])
        if len(data) > MAX_REPORT_BYTES:
            raise CalcError(f"a report file may have {MAX_REPORT_BYTES >> 20} MB.")
        return Source.standing_at(self._path, data)

    # The form

    def _parts(self, source: Source) -> list[Part]:
        tables, project = source.parse(), Project()
        about, calcs = (table if isinstance(table := tables.get(key), dict) else {} for key in ("project", "calc"))
        with contextlib.suppress(CalcError):  # the run reports it
            project = read_project(about)
        context = Context(
            project.units, project.decimal_mark, source.read_file, self._last_result, lists_are_cases=False
        )
        return [
            project_part(about),
            *(self._forms.part(key, table, context) for key, table in calcs.items() if isinstance(table, dict)),
        ]

    def _last_result(self, calc_id: str) -> Result:
        calc = self._memory[calc_id].calc if calc_id in self._memory else None
        if calc is None:
            raise CalcError(f"{calc_id} has no result yet.")
        return Result(calc.calculation)

    def _form(self, request: Json) -> Json:
        parts = self._parts(self._source(request))
        titles = {} if parts[1:] else example_titles()
        examples = {name: title for name, title in titles.items() if [*example_files(name)] == [f"{name}.toml"]}
        shape = [(each.name, each.hint, bool(each.range)) for part in parts for each in part.fields()]
        return {
            "html": render("form.html", parts=parts, methods=[*method_names(), "sheet"], examples=examples),
            "shape": repr(shape),
        }

    def _edit(self, request: Json) -> Json:
        text, action, path = request["text"], request["action"], tuple(request.get("path", ()))
        source = self._source(request)
        if action == "set":
            value = from_text(request["value"], request["kind"])
            is_needed = path[2:3] in (("given",), ("steps",), ("checks",))  # its field would go with it
            return {"text": with_value_at(text, path, "" if value is None and is_needed else value)}
        if action == "remove":
            is_last = isinstance(path[-1], int) and len(UserInputs(source.parse()).at(path[:-1])) == 1
            return {"text": with_value_at(text, path[:-1] if is_last else path, None)}
        if action == "example":
            return {"text": next(iter(example_files(request["name"]).values())).decode()}
        if action == "add_calc":
            return {"text": self._with_a_calc(source, text, request)}
        field = next(each for part in self._parts(source) for each in part.fields() if each.path == path)
        if action == "add_record":
            return {"text": with_value_at(text, *_new_record(field))}
        return {
            "text": with_value_at(
                text, path, self._chosen(source, field) if field.range else self._range(source, field)
            )
        }

    def _with_a_calc(self, source: Source, text: str, request: Json) -> str:
        method, calc_id = request["method"], request["id"].strip()
        height = read_as(request["height"], parse_unit("m")) if request["height"].strip() else None
        if text.strip():
            return text + with_calc_added(source, method, {}, height, calc_id)[0]
        made = starter(method, {}, height, calc_id or method)
        return f"{made.project}\n{made.calc}"

    def _range(self, source: Source, field: Field) -> Raw:
        return range_around(
            field.example if field.raw is None else field.raw,
            read_project(source.parse().get("project", {})).decimal_mark,
        )

    def _chosen(self, source: Source, field: Field) -> Raw:
        """The size that was found, else the start of the range."""
        with contextlib.suppress(CalcError, StopIteration):
            givens = self._document(source).calculation(str(field.path[1])).run.givens.values()
            return spelt(next(given for given in givens if given.origin == "sized"))
        return field.raw.get("from")

    # The results

    def _document(self, source: Source) -> Document:
        with self._engine:
            return load_document(source, self._memory)

    def _run(self, request: Json) -> Json:
        self._newest = ticket = object()
        with self._engine:
            if ticket is not self._newest:  # a later edit waits behind this one
                return {"superseded": True}
            document = load_document(self._source(request), self._memory)
            runs = [calc.calculation.run for calc in document.calcs.values()]
            has_checks = any(run.applies(name) for run in runs for name in run.verdicts)
            return {
                "verdict": "FAIL" if not document.fit_to_sign else "PASS" if has_checks else "NO CHECKS",
                "sentence": overall_verdict(document, audited=True) + ".",
                "calcs": [
                    {"id": calc.id, "ok": calc.calculation.ok, "html": self._panel(calc)}
                    for calc in document.calcs.values()
                ],
            }

    def _panel(self, calc: Calc) -> str:
        calculation = calc.calculation
        if calculation not in self._panels:
            self._panels[calculation] = render(
                "results.html",
                calc=calc,
                checks=[
                    (
                        verdict_of(calculation, name, 0),
                        reason_for(calculation, name) if not calculation.passes(name) else "",
                    )
                    for name in calculation.checks
                ],
                results=[(notation.prose(label), notation.label(text)) for label, text in key_results(calculation.run)],
                drawings=[(block, pictures_of(block)) for block in drawing_of(calculation)],
                values=[]
                if calculation.checks and not calculation.definition.fixed_units
                else _values(Result(calculation)),
            )
        return self._panels[calculation]

    def _download(self, request: Json) -> bytes:
        suffix = format_of(f"report.{request['format']}")
        with self._engine:
            return report_bytes(load_document(self._source(request), self._memory), suffix, None, self._office)


def _values(result: Result) -> list[tuple[Cell, Cell]]:
    steps = [name for name, step in calculation_of(result).steps.items() if step.printed and not step.row]
    return [(notation.symbol(name), notation.label(result.steps[name].result)) for name in steps[:200]]


def _stamp(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()


def _fault(fault: Fault) -> dict[str, str]:
    """With the name of its field, and in full for when it has none."""
    return {
        "name": f"{fault.calc}.{fault.key}" if fault.calc else fault.key,
        "message": fault.message,
        "in_full": str(fault),
    }


def _new_record(field: Field) -> tuple[KeyPath, Raw]:
    """Like the last one; or the method's example, where there is none."""
    if not (isinstance(field.raw, list) and field.raw):
        return field.path, field.example[:1] if isinstance(field.example, list) else [{}]
    record = dict(field.raw[-1])
    if "name" in record:
        record["name"] = f"{record['name']} {len(field.raw) + 1}"
    return (*field.path, len(field.raw)), record
