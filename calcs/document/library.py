"""A sheet kept in a file of its own, to be used again with new inputs."""

from __future__ import annotations

import posixpath
from dataclasses import replace
from pathlib import PurePath

from calcs.core.errors import CalcError, Faults
from calcs.core.public.sheet import Sheet, prepared_of
from calcs.core.sheet.user_inputs import Raw, UserInputs
from calcs.core.units.quantities import read_quantity
from calcs.document.own_sheet import SECTIONS, build_sheet
from calcs.document.project import read_project
from calcs.document.source import Source
from calcs.document.table_checks import as_table, as_text
from calcs.study.sizing import run_sized


def library_sheet(path: str, user_inputs: UserInputs) -> tuple[Sheet, UserInputs]:
    """The file is a report file with one sheet calc. Its givens stand where no others are given."""

    def read_beside_it(name: str) -> bytes:
        return user_inputs.context.read_file(posixpath.join(posixpath.dirname(path.replace("\\", "/")), name))

    faults = Faults()
    with faults.at("method"):
        source = Source(path, user_inputs.context.read_file(path), user_inputs.context.read_file)
    faults.raise_any()
    document = source.parse()
    try:
        decimal = read_project(document.get("project", {})).decimal_mark
        calcs = as_table(document.get("calc", {}))
        if len(calcs) != 1 or as_table(table := next(iter(calcs.values()))).get("method") != "sheet":
            raise CalcError('to be used as a method, a file must hold one calc, with method = "sheet".')
    except CalcError as error:
        raise source.located(error) from None
    try:
        sheet, own = build_sheet({key: table[key] for key in SECTIONS if key in table}, decimal, (), read_beside_it)
        worded = {declared.key for declared in prepared_of(sheet).definition.inputs if declared.choices}
        own = {key: raw if key in worded else _as_default(raw, decimal) for key, raw in own.items()}
        # So that a fault of the file's own is reported in that file.
        run_sized(prepared_of(sheet).calculate, UserInputs(own))
        prepared_of(sheet).definition.title = as_text(table.get("title", PurePath(path).stem))
    except CalcError as error:
        raise source.located(CalcError(replace(f, calc=next(iter(calcs))) for f in error.faults)) from None
    prepared_of(sheet).definition.method = path
    raw = dict(user_inputs.raw)
    if "given" not in own:
        raw |= as_table(raw.pop("given", {}))
    if kept := [key for key in own if key not in raw]:
        sheet.warn(None, f"Not given here, and so as in {path}: {', '.join(kept)}.")
    return sheet, replace(user_inputs, raw=own | raw)


def _as_default(raw: Raw, decimal: str) -> Raw:
    if isinstance(raw, dict):  # a range
        return raw
    if isinstance(raw, list):
        return [_as_default(item, decimal) for item in raw]
    return replace(read_quantity(raw, decimal), origin="default")
