"""A workbook as the text of a report file."""

from __future__ import annotations

import contextlib
import hashlib
import itertools
import re
from dataclasses import replace
from pathlib import PurePath

from calcs.core.errors import CalcError, KeyPath
from calcs.core.formula import tree
from calcs.core.formula.parser import checked_name
from calcs.core.formula.tree import Node
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.unit import NO_UNIT
from calcs.document.own_sheet import build_sheet
from calcs.document.source import MAX_REPORT_BYTES
from calcs.document.workbook_notes import WorkbookNotes, read_workbook_notes
from calcs.files.toml_writer import toml_key, toml_value
from calcs.importing.book import Book, Place, read_book
from calcs.importing.excel_formula import UntranslatableError, parsed
from calcs.importing.transcript import Transcript, transcribe

_MOST_ROUNDS = 12
_OPENING = "# A transcript with queries, and no proof. Delete each query once it is answered. As imported: "


def import_workbook(name: str, data: bytes, sheet: str | None = None) -> tuple[str, WorkbookNotes]:
    """The text, and what it says of the workbook."""
    transcript = transcribe(read_book(data), sheet)
    for _ in range(_MOST_ROUNDS):
        table, places = _calc_table(transcript)
        if not (refused := _refused_in(table, places)):
            break
        for place, reason in refused.items():
            transcript.demote(place, reason)
    else:
        place, reason = next(iter(refused.items()))
        raise CalcError(f"too many of its formulas cannot be worked, such as {place} ({reason}): try --sheet.")
    text = _as_toml(PurePath(name).name, table)
    if len(text.encode()) > MAX_REPORT_BYTES - 200:
        raise CalcError("it would make too large a report file: take one sheet at a time, with --sheet.")
    return f"{_OPENING}{_digest(text)}\n{text}", read_workbook_notes(table)


def is_as_imported(text: str) -> bool:
    """Whether nobody has edited it, so that nothing is lost by replacing it."""
    opening, _, rest = text.partition("\n")
    return opening == f"{_OPENING}{_digest(rest)}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def _refused_in(table: dict[str, Raw], places: dict[KeyPath, Place]) -> dict[Place, str]:
    """Put right, a value may take a later step outside its range."""
    if not (table["steps"] or table["checks"]):
        raise CalcError(
            "none of its formulas can be translated: "
            + "; ".join(itertools.islice(table["workbook"]["untranslated"].values(), 3))
        )
    try:
        built, values = build_sheet({key: table[key] for key in ("given", "steps", "checks")}, "")
        built.run(**values)
    except CalcError as error:
        if not all(fault.path in places for fault in error.faults):
            raise
        return {places[fault.path]: fault.message.rstrip(".") for fault in error.faults}
    return {}


def _calc_table(transcript: Transcript) -> tuple[dict[str, Raw], dict[KeyPath, Place]]:
    book, entries = transcript.book, transcript.entries
    sheets = {name: index for index, name in enumerate(book.sheets.values())}

    def in_order(place: Place) -> tuple[int, int, int]:
        return sheets[place.sheet], place.row, place.column

    used = {entry.source.places[name] for entry in entries.values() for name in entry.operands}
    names = _names(transcript, sorted(used | entries.keys(), key=in_order))
    by_text, taken = {str(place): name for place, name in names.items()}, set(names.values())
    table: dict[str, Raw] = {"given": {}, "steps": {}, "checks": {}, "claimed": {}}
    places: dict[KeyPath, Place] = {}
    for place, name in names.items():
        unit, number = transcript.unit_of(place) or NO_UNIT, book[place].number or 0.0
        note = transcript.labels[place].note or "An empty cell" * (place not in book.cells)
        about = {"note": note} if note else {}
        about["ref"] = str(place)
        if place not in entries:
            table["given"][name] = {"value": tree.quantity_text(f"{number:.15g}", unit)} | about
            continue
        entry = entries[place]
        formula = {"formula": _text(entry.judgement.formula, by_text, taken)}
        if entry.source.is_check:
            table["checks"][name], places["checks", name] = formula | about, place
            continue
        when = {"when": _text(entry.when, by_text, taken)} if entry.when else {}
        table["steps"][name], places[name,] = formula | {"unit": unit.text} | when | about, place
        table["claimed"][name] = tree.quantity_text(re.sub(r"\.(?!\d)", "", f"{number:#.12g}"), unit)
    table["workbook"] = {
        "untranslated": {
            str(p): f"{transcript.untranslated[p]}: {book[p].formula}"
            for p in sorted(transcript.untranslated, key=in_order)
        },
        "unchecked": [str(place) for place in names if place in entries and not entries[place].judgement.checked],
        "queries": [
            {"cell": str(place), "kind": kind, "text": text}
            for place, kind, text in sorted(transcript.queries, key=lambda query: in_order(query[0]))
        ],
    }
    return table, places


def _names(transcript: Transcript, places: list[Place]) -> dict[Place, str]:
    defined, names, counts = _defined_names(transcript.book), dict[Place, str](), dict[str, int]()
    for place in places:
        name = wanted = defined.get(place) or transcript.labels[place].symbol[:60] or place.address
        while name in counts:
            counts[wanted] += 1
            name = f"{wanted}_{counts[wanted]}"
        names[place], counts[name] = name, 1
    return names


def _defined_names(book: Book) -> dict[Place, str]:
    found: dict[Place, str] = {}
    for (sheet, _), (spelling, meaning) in book.names.items():
        with contextlib.suppress(UntranslatableError, CalcError):
            formula = parsed(book, Place(sheet, 1, 1), f"={meaning}")
            if formula.formula.op == "name" and not spelling.startswith("_xlnm"):
                found.setdefault(formula.places[formula.formula.text], checked_name(spelling.replace(".", "_")[:60]))
    return found


def _text(formula: Node, names: dict[str, str], taken: set[str]) -> str:
    def spelt(node: Node) -> Node:
        if node.op == "name":
            return tree.name(names[node.text])
        if any(word.symbol in taken for word, _ in node.unit.terms[1:]) and not node.unit.text.startswith("1"):
            return node._replace(unit=replace(node.unit, text=f"[{node.unit.text}]"))  # m is a name here too
        return node._replace(args=tuple([spelt(arg) for arg in node.args])) if node.args else node

    return tree.to_text(spelt(formula))


def _as_toml(name: str, table: dict[str, Raw]) -> str:
    lines = ["[project]", f"title = {toml_value(f'Audit of {name}')}", "", "[calc.book]", 'method = "sheet"']
    lines += [f"title = {toml_value(name)}", 'audit_tolerance = "0.1 %"']
    notes = table["workbook"]
    lines += [
        "",
        "[calc.book.workbook]",
        "queries = [",
        *(f"    {toml_value(each)}," for each in notes["queries"]),
        "]",
    ]
    lines += [f"unchecked = {toml_value(notes['unchecked'])}"]
    sections = {"workbook.untranslated": notes["untranslated"]} | {
        key: table[key] for key in ("given", "steps", "checks", "claimed")
    }
    for section, entries in sections.items():
        lines += [
            "",
            f"[calc.book.{section}]",
            *(f"{toml_key(key)} = {toml_value(value)}" for key, value in entries.items()),
        ]
    return "\n".join(lines) + "\n"
