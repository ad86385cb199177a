"""A method's reference page, in Markdown, from its declarations alone."""

from __future__ import annotations

import json

from calcs.core.formula.tree import Node, to_text
from calcs.core.public.method import Recipe
from calcs.core.sheet.items import Check, Definition, Input, Setting, Step
from calcs.core.sheet.user_inputs import Raw
from calcs.core.sheet.validation import describe_range
from calcs.document.starter import documented_keys, example_inputs


def explain(method: Recipe, chosen: dict[str, Raw]) -> str:
    _, definition = example_inputs(method, chosen)
    lines = [f"# `{method.name}`: {method.title}", "", method.description, ""]
    lines += ["## Keys", "", *_table(("Key", "Symbol", "Meaning", "Values", "Default"), _keys(definition))]
    lines += [
        "",
        f"What follows is for the inputs that `calcs new {method.name}` gives. Other keys add to it or change it.",
    ]
    for title, statements in (("Assumptions", definition.assumptions), ("Not checked", definition.not_checked)):
        if statements:
            lines += ["", f"## {title}", "", *(f"- {statement}" for statement in statements)]
    lines += ["", "## Steps and checks", ""]
    lines += _table(("Name", "Formula", "Meaning"), _working(definition))
    return "\n".join(lines) + "\n"


def _table(header: tuple[str, ...], rows: list[tuple[str, ...]]) -> list[str]:
    rows = [header, ("---",) * len(header), *rows]
    return ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows]


def _keys(definition: Definition) -> list[tuple[str, ...]]:
    rows = [_key(key, declared) for key, declared in documented_keys(definition).items()]
    every: list[Input | Setting] = [*definition.settings, *definition.inputs]
    in_records = {each.path: each for each in reversed((*every, *definition.unused_inputs))}
    for path in dict.fromkeys(each.path for each in (*every, *definition.unused_inputs)):
        if path[1:2] == (0,) and isinstance(path[-1], str):
            rows.append(_key(f"{path[0]}[].{path[2]}", in_records[path]))
    return rows


def _key(key: str, declared: Input | Setting) -> tuple[str, ...]:
    if isinstance(declared, Setting):
        symbol, required = "", declared.required
        values = (
            ", ".join(f"`{json.dumps(choice)}`" for choice in declared.choices)
            or "a list of [x, level]" * declared.is_line
        )
    else:
        symbol, required = f"`{declared.symbol}`", not declared.optional
        values = describe_range(declared) or declared.unit.text or "a number"
        values += "; whole" * declared.whole + "; or a list" * declared.many
    default = ("required there" if declared.condition else "required") if required else "optional"
    if declared.default is not None:
        default = f"`{json.dumps(declared.default)}`"
    meaning = declared.note + (f" (only {declared.condition})" if declared.condition else "")
    return f"`{key}`", symbol, meaning, values, default


def _meaning(step: Step) -> str:
    meaning = f"{step.note} ({step.ref})" if step.ref else step.note
    return f"{meaning}. It jumps: {step.jumps}" if step.jumps else meaning


def _working(definition: Definition) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    first_rows: dict[object, str] = {}
    for item in definition.items:
        if isinstance(item, Check):
            rows.append((f"check `{item.name}`", f"`{to_text(item.test)}`", item.note))
        elif isinstance(item, Step) and item.printed:
            if item.row and first_rows.setdefault(item.row.table, item.row.suffix) != item.row.suffix:
                continue
            closed = f"`{to_text(item.rule)}`" if isinstance(item.rule, Node) else "no closed form"
            rows.append((f"`{item.name}`", closed, _meaning(item)))
    return rows
