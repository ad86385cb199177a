"""The tables of inputs."""

from __future__ import annotations

from collections.abc import Iterator

from calcs.core.engine import printed_lines
from calcs.core.engine.run import Run
from calcs.core.errors import KeyPath
from calcs.core.sheet.items import PARTIAL_FACTORS, Input
from calcs.render.maths import notation
from calcs.render.maths.notation import Span
from calcs.render.page.blocks import Cell, Grid


def _as_typed(run: Run, name: str) -> tuple[Span, ...]:
    given = run.givens[name]
    if name in run.program.texts:
        return (Span(given.typed),)
    return notation.label(given.typed) if given.typed else notation.quantity(printed_lines.shown(run, name))


def input_grids(run: Run) -> Iterator[Grid]:
    definition = run.program.definition
    rows: list[list[Cell]] = []
    for setting in definition.settings:
        if setting.value is not None and not setting.row:
            words = setting.value.replace("_", " ") if isinstance(setting.value, str) else ("no", "yes")[setting.value]
            rows.append([setting.note, "", words, "default" * setting.by_default, setting.key, ""])
    for declared in definition.inputs:
        if declared.row or declared.coordinate or declared.group == PARTIAL_FACTORS:
            continue
        members = run.program.members(declared.symbol)
        value = [span for name in members for span in (*_as_typed(run, name), Span(";  "))]
        origin = run.givens[members[0]].origin
        source = origin if origin in ("", "default", "sized", "solved") else f"from {origin}"
        rows.append(
            [declared.note, notation.symbol(declared.symbol), tuple(value[:-1]), source, declared.key, declared.ref]
        )
    if rows:
        keyed = not definition.fixed_units
        cells = [[*row[:4], row[5] or (row[4] if keyed else "")] for row in rows]
        yield Grid("", [], cells, "llrll", "inputs", names=[[str(row[4])] for row in rows])
    yield from _factor_grid(run)
    yield from record_grids(run)
    yield from _line_grids(run)


def _factor_grid(run: Run) -> Iterator[Grid]:
    rows: dict[str, dict[str, Input]] = {}
    for declared in run.program.definition.inputs:
        if declared.group == PARTIAL_FACTORS:
            meaning, _, column = declared.note.rpartition(", ")
            rows.setdefault(meaning, {})[column] = declared

    def cell(declared: Input | None) -> Cell:
        if declared is None:
            return ""
        return (Span("* " * (run.givens[declared.symbol].origin != "default")), *_as_typed(run, declared.symbol))

    columns, body = [*dict.fromkeys(column for row in rows.values() for column in row)], list[list[Cell]]()
    for meaning, row in rows.items():
        column, first = next(iter(row.items()))
        body.append(
            [
                meaning,
                notation.symbol(first.symbol.removesuffix(f"_{column}")),
                *(cell(row.get(name)) for name in columns),
            ]
        )
    if rows:
        caption = "Partial factors. A symbol’s last subscript is its column. * marks one that was given; the rest are defaults"
        names = [[declared.key for declared in row.values()] for row in rows.values()]
        yield Grid(caption, [["", "", *columns]], body, "ll" + "r" * len(columns), names=names)


def _line_grids(run: Run) -> Iterator[Grid]:
    lines: dict[KeyPath, list[Input]] = {}
    for declared in run.program.definition.inputs:
        if declared.coordinate:
            lines.setdefault(declared.path[:-2], []).append(declared)
    rows: list[list[Cell]] = []
    for path, coordinates in lines.items():
        spans = []
        for x, y in zip(coordinates[::2], coordinates[1::2], strict=True):
            spans += [Span("("), *_as_typed(run, x.symbol), Span(",\u00a0"), *_as_typed(run, y.symbol), Span(")  ")]
        rows.append(
            [
                coordinates[0].note.partition(":")[0]
                + "".join(f" {part + 1}" for part in path if isinstance(part, int)),
                tuple(spans),
            ]
        )
    if rows:
        names = [[each.key for each in coordinates] for coordinates in lines.values()]
        yield Grid("Lines, as (x, level)", [], rows, "ll", "wordy lines", names=names)


def record_grids(run: Run) -> Iterator[Grid]:
    """One for each list of records: its words first, then its quantities."""
    definition = run.program.definition
    words = [setting for setting in definition.settings if setting.value is not None]
    for table in dict.fromkeys(declared.row.table for declared in definition.inputs if declared.row):
        notes, symbols, names = dict[object, Cell](), dict[object, Cell](), dict[str, list[str]]()
        cells: dict[str, dict[object, Cell]] = {}
        for setting in words:
            if setting.row and setting.row.table is table:
                notes[setting.key] = setting.note
                cells.setdefault(setting.row.label, {})[setting.key] = str(setting.value)
        worded, order = len(notes), [*notes]
        for declared in definition.inputs:
            if declared.row and declared.row.table is table:
                key, label = declared.path[-1], declared.row.label
                notes[key], symbols[key] = (
                    declared.note,
                    notation.symbol(declared.symbol.removesuffix(declared.row.suffix)),
                )
                if key not in order:  # after the key that it follows in its own record
                    order.insert(max([worded, *(order.index(k) + 1 for k in cells.get(label, ()))]), key)
                cells.setdefault(label, {})[key] = _as_typed(run, declared.symbol)
                names.setdefault(label, []).append(declared.key)
        labels = sorted(cells, key=int)
        header: list[list[Cell]] = [
            ["", *map(notes.__getitem__, order)],
            ["", *(symbols.get(key, "") for key in order)],
        ]
        body: list[list[Cell]] = [[label, *(cells[label].get(key, "") for key in order)] for label in labels]
        align = "l" * (1 + worded) + "r" * len(symbols)
        yield Grid(table.title, header, body, align, names=[names.get(label, []) for label in labels])
