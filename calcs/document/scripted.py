"""Results from Python, as a document.

They are written down as a report file and run again from it, so that the PDF carries its inputs and verifies like any other.
"""

from __future__ import annotations

import datetime
import os
from collections.abc import Mapping, Sequence

import numpy as np

from calcs.core.disk import read_bytes
from calcs.core.engine.calculation import Calculation
from calcs.core.errors import CalcError
from calcs.core.formula.tree import Node, quantity_text, to_text
from calcs.core.public.result import Result, calculation_of
from calcs.core.public.sheet_inputs import named
from calcs.core.sheet import items
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.quantities import Given, read_quantity
from calcs.document.document import Calc, Document
from calcs.document.loading import load_document
from calcs.document.project import read_project
from calcs.document.source import Source
from calcs.files.toml_writer import toml_document
from calcs.methods.catalogue import SCRIPTED, method_names

NAME = "script.toml"


def document_from(
    calculations: Sequence[Calculation] | Mapping[str, Calculation], project: Mapping[str, object]
) -> Document:
    by_id = (
        dict(calculations)
        if isinstance(calculations, Mapping)
        else {f"calc_{n}": each for n, each in enumerate(calculations, 1)}
    )
    if not by_id:
        raise CalcError("a report needs one result at least.")
    if any(each.run.shape for each in by_id.values()):
        raise CalcError("a report shows single cases: take one, as result[0].")
    about = {
        key: _raw(value, by_id) if key == "revisions" else str(value)
        for key, value in project.items()
        if value is not None
    }
    with named("project"):
        read = read_project(about)
    tables: dict[str, Raw] = {}
    while waiting := [calc_id for calc_id in by_id if calc_id not in tables]:  # a result may be another's input
        tables[waiting[0]] = _table(by_id[waiting[0]], by_id)
    source = Source(NAME, toml_document({"project": about, "calc": tables}).encode(), read_bytes)
    if all(table["method"] != SCRIPTED for table in tables.values()):
        document = load_document(source)
        for calc_id, calculation in by_id.items():
            _refuse_a_difference(calculation, document.calculation(calc_id))
        return document
    for name in filter(None, (read.logo, read.font)):
        source.read_file(name)
    return Document(source, read, {key: Calc(key, each.definition.title, "", each, {}) for key, each in by_id.items()})


def _refuse_a_difference(first: Calculation, again: Calculation) -> None:
    for name in first.program.steps:
        if name not in again.run.values or not np.allclose(
            first.run.values[name], again.run.values[name], rtol=1e-6, atol=0, equal_nan=True
        ):
            raise CalcError(
                f"run again for the report, {name} has changed: has a data file, or the method, changed since?"
            )


def _table(calculation: Calculation, by_id: dict[str, Calculation]) -> dict[str, Raw]:
    definition, origin = calculation.definition, calculation.unsized_origin or calculation.origin
    if definition.method == "sheet":
        return _own_sheet(calculation)
    is_known = origin and (definition.method in method_names() or definition.method.lower().endswith(".toml"))
    raw = origin.user_inputs.raw if origin else {}
    given = {
        key: _raw(value, by_id)
        for key, value in raw.items()
        if value is not None and getattr(value, "origin", "") != "default"
    }
    return {"method": definition.method if is_known else SCRIPTED} | given


def _raw(value: Raw, by_id: dict[str, Calculation]) -> Raw:
    """As a report file would have it."""
    if isinstance(value, Mapping) and not isinstance(value, Result):
        return {key: _raw(item, by_id) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_raw(item, by_id) for item in value]
    if isinstance(value, Result):
        calculation = calculation_of(value)
        calc_id = next((key for key, each in by_id.items() if each is calculation), f"input_{len(by_id) + 1}")
        by_id[calc_id] = calculation
        return calc_id
    if isinstance(value, str | bool | int | os.PathLike | datetime.date):
        return value if isinstance(value, str | bool | int) else str(value)
    return _spelt(read_quantity(value) if not isinstance(value, Given) else value)


def _spelt(given: Given) -> str:
    if given.typed and np.isnan(given.magnitude):  # a word
        return given.typed
    return quantity_text(given.figures or f"{given.magnitude:.15g}", given.unit)


def _own_sheet(calculation: Calculation) -> dict[str, Raw]:
    """A sheet with more than formulas, checks and words has no text that would run."""
    definition, run = calculation.definition, calculation.run
    table: dict[str, Raw] = {"method": "sheet", "title": definition.title, "given": {}, "steps": {}, "checks": {}}
    for declared in definition.inputs:
        members = [run.givens[name] for name in run.program.members(declared.symbol)]
        values = [each.typed if declared.choices else _spelt(each) for each in members]
        about = {"note": declared.note, "ref": declared.ref, "choices": [*declared.choices]}
        table["given"][declared.symbol] = {
            "value": values if declared.symbol in run.program.lengths else values[0]
        } | _filled(about)
    words: dict[str, str] = {}
    for item in definition.items:
        if (
            isinstance(item, items.Heading | items.Prose)
            and (key := "heading" if isinstance(item, items.Heading) else "text") not in words
        ):
            words[key] = item.text
            continue
        is_plain = isinstance(item, items.Step) and isinstance(item.rule, Node) and not (item.row or item.labels)
        if (
            not isinstance(item, items.Step | items.Check)
            or item.called
            or not (is_plain or isinstance(item, items.Check))
        ):
            return table | {"method": SCRIPTED}
        formula, unit = (item.test, None) if isinstance(item, items.Check) else (item.rule, item.unit)
        assert isinstance(formula, Node)
        about = {
            "note": item.note,
            "ref": item.ref,
            "when": (item.when and to_text(item.when)) or "",
            "otherwise": item.otherwise,
        }
        entry = {"formula": to_text(formula)} | ({"unit": unit.text} if unit else {}) | _filled(about) | words
        table["checks" if isinstance(item, items.Check) else "steps"][item.name], words = entry, {}
    if words or definition.key_results:
        table["method"] = SCRIPTED
    return table | _filled({"assumptions": definition.assumptions, "not_checked": definition.not_checked})


def _filled(entry: Mapping[str, Raw]) -> dict[str, Raw]:
    return {key: value for key, value in entry.items() if value}
