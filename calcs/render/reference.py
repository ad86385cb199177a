"""A method's reference, from its declarations alone: in Markdown, or for the terminal."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from calcs.core.errors import CalcError, nearest
from calcs.core.formula.tree import Node, to_text
from calcs.core.public.method import Recipe
from calcs.core.sheet.items import PARTIAL_FACTORS, Check, Definition, Input, Setting, Step
from calcs.core.sheet.user_inputs import Raw
from calcs.core.sheet.validation import describe_range
from calcs.document.references import cited_in
from calcs.document.starting.starter import documented_keys, every_key, example_inputs
from calcs.files.toml_writer import toml_value
from calcs.render.terminal import Columns, Output, Title


class Section(NamedTuple):
    """Code stands in backticks. With no header, each row is one item of a list."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def key_sections(definition: Definition) -> Iterator[Section]:
    """By group, with the partial factors last."""
    keys = _keys(definition)
    for group in sorted(
        dict.fromkeys(each.group for each in keys.values()), key=lambda group: (group == PARTIAL_FACTORS, bool(group))
    ):
        rows = [_key(key, declared) for key, declared in keys.items() if declared.group == group]
        yield Section(
            f"Keys: {group.lower()}" if group else "Keys", ("Key", "Symbol", "Meaning", "Values", "Default"), rows
        )


def method_sections(definition: Definition) -> Iterator[Section]:
    for title, statements in (("Assumptions", definition.assumptions), ("Not checked", definition.not_checked)):
        if statements:
            yield Section(title, (), [[statement] for statement in statements])
    yield Section("Steps and checks", ("Name", "Formula", "Meaning"), working(definition))


def references(*definitions: Definition) -> Iterator[Section]:
    works = {
        work
        for each in definitions
        for work in cited_in(
            each, (*each.assumptions, *(item.note + item.ref for item in each.items if isinstance(item, Step | Check)))
        )
    }
    if works:
        yield Section("References", (), [[work] for work in sorted(works, key=str.casefold)])


def as_markdown(sections: Iterable[Section]) -> str:
    lines = []
    for title, header, rows in sections:
        table = (
            "| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |"
            for row in (header, ("---",) * len(header), *rows)
        )
        lines += [f"## {title}", "", *(table if header else (f"- {row[0]}" for row in rows)), ""]
    return "\n".join(lines)


def explain_in_markdown(method: Recipe, chosen: dict[str, Raw]) -> str:
    return f"# `{method.name}`: {method.title}\n\n{method.description}\n\n{as_markdown(_sections(method, chosen))}"


def explain(method: Recipe, chosen: dict[str, Raw]) -> Iterator[Output]:
    yield Title(f"{method.name}: {method.title}")
    yield " ".join(method.description.replace("`", "").split())
    for title, header, rows in _sections(method, chosen):
        plain = [[cell.replace("`", "") for cell in row] for row in rows]
        yield from (
            "",
            Title(title),
            Columns([header, *plain], True) if header else Columns([["-", *row] for row in plain]),
        )
    yield from (
        "",
        f"The steps are for these options: others add to them. For one key: calcs explain {method.name} KEY",
    )


def explain_key(method: Recipe, chosen: dict[str, Raw], key: str) -> Iterator[Output]:
    """A key, also of a record; or a step or a check."""
    definition = example_inputs(method, chosen)[1]
    keys = {_path(each): each for each in every_key(method).values()} | _keys(definition)
    found = {
        name: each
        for name, each in keys.items()
        if key in (name, each.path[0], each.path[-1], getattr(each, "symbol", ""))
    }
    steps = [row for row in working(definition) if f"`{key}`" in row[0]]
    if not (found or steps):
        known = [
            *(str(each.path[-1]) for each in keys.values()),
            *(item.name for item in definition.items if isinstance(item, Step | Check)),
        ]
        raise CalcError(
            f"{method.name} has no key {key}.{nearest(key, known) or f' `calcs explain {method.name}` lists them.'}"
        )
    for name, declared in found.items():
        symbol, meaning, values, default = (cell.replace("`", "") for cell in _key(name, declared)[1:])
        example = "" if declared.example is None else f"{declared.path[-1]} = {toml_value(declared.example)}"
        users = [item.name for item in definition.items if isinstance(item, Step | Check) and symbol in item.needs]
        facts = {
            "symbol": symbol,
            "values": values,
            "default": default,
            "example": example,
            "used by": ", ".join(users[:12]),
        }
        yield from (Title(f"{name}: {meaning}"), Columns([fact for fact in facts.items() if fact[1]]))
    for name, formula, meaning in () if found else steps:
        yield from (Title(f"{name}: {meaning}".replace("`", "")), f"  {formula.strip('`')}")


def _sections(method: Recipe, chosen: dict[str, Raw]) -> list[Section]:
    definition = example_inputs(method, chosen)[1]
    return [*key_sections(definition), *method_sections(definition), *references(definition)]


def _path(declared: Input | Setting) -> str:
    return "[].".join(part for part in declared.path if isinstance(part, str))


def _keys(definition: Definition) -> dict[str, Input | Setting]:
    """A record's keys follow it."""
    every = definition.declarations
    keys: dict[str, Input | Setting] = {}
    for key, declared in documented_keys(definition).items():
        keys[key] = declared
        for each in every:
            if each.path[:2] == (key, 0) and isinstance(each.path[-1], str):
                keys.setdefault(_path(each), each)
    return keys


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


def working(definition: Definition) -> list[tuple[str, str, str]]:
    """Rows that are worked alike share a line, which has the first one's formula."""
    names: dict[object, list[str]] = {}
    firsts: dict[object, Step | Check] = {}
    for item in definition.items:
        if isinstance(item, Step | Check):
            row = item.row if isinstance(item, Step) else None
            form = (
                (item.name.removesuffix(row.suffix), item.source, item.note) if isinstance(item, Step) and row else item
            )
            names.setdefault(form, []).append(f"`{item.name}`")
            firsts.setdefault(form, item)
    return [_line(names[form], item) for form, item in firsts.items() if isinstance(item, Check) or item.printed]


def _line(names: list[str], item: Step | Check) -> tuple[str, str, str]:
    if isinstance(item, Check):
        return f"check {names[0]}", f"`{to_text(item.test)}`", item.note
    meaning = f"{item.note} ({item.ref})" if item.ref else item.note
    listed = ", ".join(names if len(names) < 7 else [*names[:3], "…", names[-1]])
    formula = f"`{to_text(item.rule)}`" if isinstance(item.rule, Node) else "no closed form"
    return listed, formula, f"{meaning}. It jumps: {item.jumps}" if item.jumps else meaning
