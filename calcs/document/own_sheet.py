"""A calc whose givens, steps and checks are written in the report file."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import cast

from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError, Faults, KeyPath
from calcs.core.formula.parser import checked_name
from calcs.core.public.sheet import Sheet, prepared_of
from calcs.core.public.sheet_inputs import named
from calcs.core.sheet import items
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.quantities import read_as, read_quantity
from calcs.document.table_checks import as_table, as_text, texts
from calcs.document.workbook_notes import read_workbook_notes
from calcs.files.data_table import table_in

SECTIONS = (
    "given",
    "functions",
    "tables",
    "steps",
    "checks",
    "warnings",
    "assumptions",
    "not_checked",
    "image",
    "workbook",
)
BOUNDS = ("above", "at_least", "below", "at_most")
GIVEN_KEYS = ("value", "note", "ref", "choices", *BOUNDS)
WORDS_AND_PICTURES = ("heading", "text", "image", "plot")
CHECK_KEYS = ("note", "ref", "when", "otherwise")
STEP_KEYS = ("unit", *CHECK_KEYS)
# Each kind of step, with the keys that only it takes.
KINDS = {
    "formula": (),
    "table": ("at", "column", "read", "beyond"),
    "solve": ("between",),
    "maximise": ("between",),
    "minimise": ("between",),
}


def build_sheet(
    table: dict[str, Raw],
    decimal: str,
    common_keys: tuple[str, ...] = (),
    read_file: Callable[[str], bytes] = read_bytes,
) -> tuple[Sheet, dict[str, Raw]]:
    """The sheet, and the values of its givens."""
    builder, faults = _Builder(decimal, read_file), Faults()
    with faults.at():
        as_table(table, (*SECTIONS, *common_keys))
    with faults.at("image"):
        if "image" in table:
            builder.image(table["image"], lead=True)
    adders = {
        "given": builder.given, "functions": builder.function, "tables": builder.table,
        "steps": builder.step, "checks": builder.check, "warnings": builder.warning,
    }  # fmt: skip
    for section, add in adders.items():
        if section == "steps" and any(fault.path[:1] in (("functions",), ("tables",)) for fault in faults.found):
            break  # whatever uses them would only be refused again
        with faults.at():
            with named(section):
                entries = as_table(table.get(section, {}))
            for name, raw in entries.items():
                with faults.at():
                    add(name, raw)
    for key, state in (("assumptions", builder.sheet.assume), ("not_checked", builder.sheet.not_checked)):
        with faults.at(key):
            state(*map(as_text, _list(table, key) if key in table else []))
    with faults.at():
        if "workbook" in table:
            notes = read_workbook_notes(table)
            prepared_of(builder.sheet).definition.on_bare_numbers = frozenset(notes.unchecked)
            for sentence in notes.sentences():
                builder.sheet.warn(None, items.Verbatim(sentence))
    if not any(table.get(section) for section in ("given", "steps", "checks")) and not faults.found:
        faults.add("a sheet needs a table of given, steps or checks.")
    faults.raise_any()
    return builder.sheet, builder.values


class _Builder:
    def __init__(self, decimal: str, read_file: Callable[[str], bytes]) -> None:
        self.sheet, self.values = Sheet(), dict[str, Raw]()
        self._decimal, self._read_file = decimal, read_file
        self._items = prepared_of(self.sheet).definition.items

    def given(self, name: str, raw: Raw) -> None:
        with named(name):
            described = isinstance(raw, dict) and not {"from", "to", "step"} & raw.keys()
            entry = as_table(raw, GIVEN_KEYS) if described else {"value": raw}
            if "value" not in entry:
                raise CalcError('expected { value = "…", note = "…" }.')
            more: dict[str, Raw] = _texts(entry, ("note", "ref"))
            more |= self._choices(entry) if "choices" in entry else self._quantity(entry)
            symbol = checked_name(name)
        self.sheet.input(name, symbol, **more)
        self.values[name] = entry["value"]

    def _choices(self, entry: dict[str, Raw]) -> dict[str, Raw]:
        if not (isinstance(entry["choices"], list) and entry["choices"]) or entry.keys() & set(BOUNDS):
            raise CalcError('choices is a list of words, as ["open", "closed"], and takes no bounds.')
        if isinstance(entry["value"], dict):
            raise CalcError("text cannot be sized: sweep it instead.")
        return {"choices": entry["choices"]}

    def _quantity(self, entry: dict[str, Raw]) -> dict[str, Raw]:
        raw = entry["value"]
        if isinstance(raw, list) and not raw:
            raise CalcError("the list is empty.")
        first = raw[0] if isinstance(raw, list) else raw
        try:
            unit = read_quantity(first.get("from", 0) if isinstance(first, dict) else first, self._decimal).unit
        except CalcError as error:
            wordy = isinstance(first, str) and first[:1].isalpha()
            raise CalcError(str(error) + ' Text needs its choices: { value = "…", choices = […] }.' * wordy) from None
        found: dict[str, Raw] = {"unit": unit.text, "many": True}
        for key in (key for key in BOUNDS if key in entry):
            with named(key):
                found[key] = float(unit.from_si(read_as(entry[key], unit, self._decimal).value))
        return found

    def function(self, signature: str, raw: Raw) -> None:
        with named("functions", signature):
            entry = _texts(_entry(raw, ("formula", "note", "ref")), ("formula", "note", "ref"), required="formula")
        self.sheet.function(signature, **entry)

    def table(self, name: str, raw: Raw) -> None:
        with named("tables", name):
            entry = as_table(raw, ("columns", "rows", "file", "ref"))
            words = _texts(entry, ("file", "ref"))
            if entry.keys() - {"ref"} == {"file"}:
                with named("file"):
                    columns, rows = table_in(self._read_file(words["file"]), self._decimal)
            elif entry.keys() - {"ref"} == {"columns", "rows"}:
                columns, rows = [*map(as_text, _list(entry, "columns"))], _list(entry, "rows")
                if not all(isinstance(row, list) for row in rows):
                    raise CalcError("expected a list of rows, as [[100, 1.0], [200, 0.85]].", "rows")
            else:
                raise CalcError("a table has columns and rows, or else a file.")
        self.sheet.data_table(name, columns, rows, words.get("ref", ""))

    def step(self, name: str, raw: Raw) -> None:
        with named(name):
            entry = _entry(
                raw,
                (
                    *KINDS,
                    *dict.fromkeys(key for keys in KINDS.values() for key in keys),
                    *STEP_KEYS,
                    *WORDS_AND_PICTURES,
                    "result",
                ),
            )
            kind = _kind_of(entry)
            more: dict[str, Raw] = _texts(entry, (kind, *STEP_KEYS, "column", "read", "beyond"))
            subject, symbol = more.pop(kind), checked_name(name)
            if not isinstance(entry.get("result", False), bool):
                raise CalcError("must be true or false.", "result")
            if kind == "table":
                more["at"] = [*map(as_text, _list(entry, "at"))]
            elif kind != "formula":
                more["between"] = [*map(as_text, _list(entry, "between"))]
        add: Callable[..., object] = getattr(self.sheet, {"formula": "step", "table": "read"}.get(kind, kind))
        with self._words_and_pictures(entry, (name,), symbol):
            add(name, subject, **more)
        if entry.get("result"):
            self.sheet.key_result(more.get("note") or "Result", f"${symbol}$ = {{{symbol}}}")

    def check(self, name: str, raw: Raw) -> None:
        with named("checks", name):
            entry = _entry(raw, ("formula", *CHECK_KEYS, *WORDS_AND_PICTURES))
            more = _texts(entry, ("formula", *CHECK_KEYS), required="formula")
        with self._words_and_pictures(entry, ("checks", name), ""):
            self.sheet.check(name, **more)

    def warning(self, name: str, raw: Raw) -> None:
        with named("warnings", name):
            entry = _texts(as_table(raw, ("when", "text")), ("when", "text"), required="text")
            self.sheet.warn(entry.get("when"), entry["text"])
            assert isinstance(self._items[-1], items.Alarm)
            self._items[-1] = replace(self._items[-1], place=("warnings", name))

    def image(self, raw: Raw, lead: bool = False) -> None:
        entry = _texts(_entry(raw, ("file", "caption"), "file"), ("file", "caption"), required="file")
        self.sheet.image(self._read_file(entry["file"]), entry.get("caption", ""), lead=lead)

    @contextmanager
    def _words_and_pictures(self, entry: dict[str, Raw], path: KeyPath, step: str) -> Iterator[None]:
        """Round a step or a check. They move with a step that is brought forward."""
        start = len(self._items)
        with named(*path):
            words = _texts(entry, ("heading", "text"))
            if "otherwise" in entry and "when" not in entry:
                raise CalcError("this is used only with when.", "otherwise")
            if "heading" in words:
                self.sheet.heading(words["heading"])
            if "text" in words:
                self.sheet.text(words["text"])
            if "image" in entry:
                with named("image"):
                    self.image(entry["image"])
        yield
        if "plot" in entry:
            with named(*path, "plot"):
                plot = as_table(entry["plot"], ("show", "between", "unit", "caption"))
                show, between = ([*map(as_text, _list(plot, key))] for key in ("show", "between"))
                self.sheet.plot(show, cast(tuple[str, str], between), **_texts(plot, ("unit", "caption")))
        for place, item in enumerate(self._items[start:], start):
            if isinstance(item, items.Plot):
                self._items[place] = replace(item, step=step, place=(*path, "plot"))
            elif isinstance(item, items.Heading | items.Prose | items.Image):
                self._items[place] = replace(item, step=step)


def _entry(raw: Raw, keys: tuple[str, ...], main: str = "formula") -> dict[str, Raw]:
    return as_table(raw, keys) if isinstance(raw, dict) else {main: raw}


def _texts(entry: dict[str, Raw], keys: tuple[str, ...], required: str = "") -> dict[str, Raw]:
    if required and required not in entry:
        raise CalcError(f'the {required} is missing: add {required} = "…".')
    faults = Faults()
    found = texts(entry, keys, faults)
    faults.raise_any()
    return found


def _list(entry: dict[str, Raw], key: str) -> list[Raw]:
    if key not in entry:
        raise CalcError(f"{key} is missing.")
    return entry[key] if isinstance(entry[key], list) else [entry[key]]


def _kind_of(entry: dict[str, Raw]) -> str:
    kinds = [kind for kind in KINDS if kind in entry]
    if not kinds:
        raise CalcError('the formula is missing: add formula = "…", or one of table, solve, maximise and minimise.')
    if len(kinds) > 1:
        raise CalcError(f"a step has only one of {' and '.join(kinds)}.")
    for kind, keys in KINDS.items():
        if stray := [key for key in keys if key in entry and key not in KINDS[kinds[0]]]:
            raise CalcError(f"this is used only with {kind}.", stray[0])
    return kinds[0]
