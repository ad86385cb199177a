"""The fields of a report file, from its methods' declarations."""

from __future__ import annotations

import contextlib
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from calcs.core.errors import CalcError, Fault, KeyPath
from calcs.core.public.method import Recipe, outline_of
from calcs.core.public.sheet import prepared_of
from calcs.core.sheet.items import PARTIAL_FACTORS, Definition, Input, Setting
from calcs.core.sheet.user_inputs import Context, Raw, UserInputs
from calcs.document import project
from calcs.document.library import library_sheet
from calcs.document.loading import COMMON_KEYS
from calcs.methods.catalogue import find_method
from calcs.render.maths import notation
from calcs.render.page.blocks import Cell
from calcs.workbench.values import Kind, as_text

_PROJECT_KEYS = (
    "title",
    "number",
    "revision",
    "date",
    "client",
    "company",
    "address",
    "prepared",
    "checked",
    "approved",
)
Declared = Input | Setting


@dataclass
class Field:
    name: str  # as faults call it: calc.key
    path: KeyPath  # in the file
    note: Cell
    raw: Raw
    kind: Kind = "quantity"
    symbol: Cell = ""
    unit: Cell = ""
    hint: str = ""  # shown while it is empty
    choices: Sequence[str] = ()
    sizable: bool = False
    example: Raw = None  # what a list of records, or a range, starts from
    records: list[list[Field]] | None = None

    @property
    def text(self) -> str:
        return as_text(self.raw)

    @property
    def range(self) -> dict[str, str] | None:
        is_a_range = self.sizable and isinstance(self.raw, dict)
        return {key: as_text(self.raw.get(key)) for key in ("from", "to", "step")} if is_a_range else None


@dataclass
class Group:
    title: str
    fields: list[Field] = field(default_factory=list)
    folded: bool = False


@dataclass
class Part:
    """Of the form: the project, or a calc."""

    id: str
    title: str
    groups: list[Group]

    def fields(self) -> Iterator[Field]:
        for each in (each for group in self.groups for each in group.fields):
            yield from (each, *(inner for record in each.records or () for inner in record))


def project_part(table: dict[str, Raw]) -> Part:
    fields = [
        Field(f"project.{key}", ("project", key), key.capitalize(), table.get(key), "text") for key in _PROJECT_KEYS
    ]
    for key, choices in project.CHOICES.items():
        fields.append(
            Field(f"project.{key}", ("project", key), key.capitalize(), table.get(key), "choice", choices=choices)
        )
    fields.append(Field("project.text", ("project", "text"), "Introduction", table.get("text"), "prose"))
    return Part("", "Project", [Group("Title block", fields, folded=True)])


class CalcForms:
    def __init__(self) -> None:
        self._openers: dict[Hashable, set[str]] = {}

    def part(self, calc_id: str, table: dict[str, Raw], context: Context) -> Part:
        """A calc that cannot be built has a plain field for each of its keys."""
        method, raw = str(table.get("method")), {key: value for key, value in table.items() if key not in COMMON_KEYS}
        title, groups = method, list[Group]()
        with contextlib.suppress(CalcError):
            if method == "sheet":
                title, groups = "Your own sheet", _own_sheet(calc_id, raw)
            elif method.lower().endswith(".toml"):
                definition = prepared_of(library_sheet(method, UserInputs({}, context))[0]).definition
                title, groups = definition.title, _library_sheet(calc_id, raw, definition)
            else:
                recipe = find_method(method)
                title, groups = recipe.title, self._method(calc_id, raw, recipe, context)
        made = Part(calc_id, title, groups)
        shown = {each.path[2] for each in made.fields()}
        others = [_plain(calc_id, key, raw[key]) for key in raw if key not in shown and method != "sheet"]
        words = [
            _plain(calc_id, "title", table.get("title"), "text"),
            _plain(calc_id, "text", table.get("text"), "prose"),
        ]
        groups += [Group("Other keys", others), Group("Title and text", words, folded=True)]
        return replace(made, groups=[group for group in groups if group.fields])

    def _method(self, calc_id: str, raw: dict[str, Raw], recipe: Recipe, context: Context) -> list[Group]:
        definition, usable = _definition(recipe, raw, context)
        declared = _declared(definition)
        key = (recipe, outline_of(usable), *(each.value for each in definition.settings))
        if key not in self._openers:
            self._openers[key] = _openers(recipe, usable, declared, context)
        groups: dict[str, Group] = {}
        for path, each in declared.items():
            if len(path) == 1 and (each.applies or path[0] in raw or path[0] in self._openers[key]):
                made = _field(calc_id, each, raw.get(str(path[0])))
                if any(other[:2] == (path[0], 0) and isinstance(other[-1], str) for other in declared):
                    made.records = [*_records(calc_id, str(path[0]), made.raw, declared)]
                title = each.group or ("Options" if isinstance(each, Setting) and each.choices else "Input")
                groups.setdefault(title, Group(title, folded=title == PARTIAL_FACTORS)).fields.append(made)
        return sorted(groups.values(), key=lambda group: (group.folded, group.title != "Options"))


def _definition(recipe: Recipe, raw: dict[str, Raw], context: Context) -> tuple[Definition, dict[str, Raw]]:
    """Without any keys that stop the sheet from being built; and the keys that are left."""
    while True:
        try:
            return recipe.prepared_for(UserInputs(raw, context)).definition, raw
        except CalcError as error:
            faulty = {fault.path[0] for fault in error.faults if fault.path} & raw.keys()
            if not raw:
                raise
            raw = {key: value for key, value in raw.items() if faulty and key not in faulty}


def _declared(definition: Definition) -> dict[KeyPath, Declared]:
    """In the order of the method's source. A key that may be a line is one."""
    found: dict[KeyPath, Declared] = {}
    for each in sorted(definition.declarations, key=lambda each: each.place):
        if each.path not in found or (each.applies and not found[each.path].applies):
            found[each.path] = each
    return found


def _openers(recipe: Recipe, raw: dict[str, Raw], declared: dict[KeyPath, Declared], context: Context) -> set[str]:
    """The keys that come to apply by being given, as the first of a fence's does. One is tried for each condition."""
    firsts: dict[str, Declared] = {}
    for path, each in declared.items():
        if len(path) == 1 and not each.applies and each.example is not None:
            firsts.setdefault(each.key if isinstance(each, Setting) else each.condition, each)
    tried = ((each, _definition(recipe, raw | {each.key: each.example}, context)[0]) for each in firsts.values())
    return {each.key for each, definition in tried if _declared(definition).get(each.path, each).applies}


def _records(calc_id: str, key: str, raw: Raw, declared: dict[KeyPath, Declared]) -> Iterator[list[Field]]:
    for index, record in enumerate(raw if isinstance(raw, list) else ()):
        given = record if isinstance(record, dict) else {}
        own = {path[2]: each for path, each in declared.items() if path[:2] == (key, index) and len(path) == 3}
        fields = [_field(calc_id, each, given.get(name)) for name, each in own.items() if each.applies or name in given]
        yield fields + [
            _plain(calc_id, key, value, within=(index, name)) for name, value in given.items() if name not in own
        ]


def _field(calc_id: str, declared: Declared, raw: Raw) -> Field:
    made = Field(
        _name(calc_id, declared.path),
        ("calc", calc_id, *declared.path),
        notation.prose(declared.note),
        raw,
        example=declared.example,
    )
    default = as_text(declared.default)
    if isinstance(declared, Setting):
        is_a_switch = any(isinstance(choice, bool) for choice in declared.choices)
        made.kind = (
            "switch" if is_a_switch else "choice" if declared.choices else "line" if declared.is_line else "text"
        )
        if made.kind == "text" and isinstance(declared.example if raw is None else raw, dict | list):
            made.kind = "quantity"  # typed as in the file
        if made.kind == "text" and "\n" in as_text(declared.example):
            made.kind = "prose"  # a table, as text
        made.choices = [*map(as_text, declared.choices)]
        made.hint = as_text(declared.value) if declared.value is not None and raw is None else default
        return made
    if not declared.choices:
        made.symbol = notation.symbol(declared.symbol.removesuffix(declared.row.suffix if declared.row else ""))
    made.unit, made.choices, made.sizable = notation.unit_spans(declared.unit), declared.choices, not declared.choices
    made.kind = "choice" if declared.choices else "quantity"
    made.hint = default.replace("=", "as ") or ("optional" if declared.optional or not declared.applies else "")
    made.example = declared.example or declared.default
    return made


def _name(calc_id: str, path: KeyPath) -> str:
    return f"{calc_id}.{Fault('', path).key}"


def _plain(calc_id: str, key: str, raw: Raw, kind: Kind = "quantity", within: KeyPath = ()) -> Field:
    path = (key, *within)
    return Field(
        _name(calc_id, path), ("calc", calc_id, *path), str(path[-1]).replace("_", " ").capitalize(), raw, kind
    )


def _library_sheet(calc_id: str, raw: dict[str, Raw], definition: Definition) -> list[Group]:
    nested = raw["given"] if isinstance(raw.get("given"), dict) else {}
    fields = []
    for declared in definition.inputs:
        made = _field(calc_id, declared, nested.get(declared.key, raw.get(declared.key)))
        made.path, made.hint = ("calc", calc_id, *["given"] * (declared.key in nested), declared.key), "as in the sheet"
        fields.append(made)
    return [Group("Input", fields)]


def _own_sheet(calc_id: str, raw: dict[str, Raw]) -> list[Group]:
    groups = [Group("Given"), Group("Steps"), Group("Checks")]
    for group, section, main in zip(groups, ("given", "steps", "checks"), ("value", "formula", "formula"), strict=True):
        for key, entry in raw[section].items() if isinstance(raw.get(section), dict) else ():
            about = entry if isinstance(entry, dict) and not {"from", "to", "step"} & entry.keys() else None
            if about is not None and section != "given" and main not in about:
                continue  # a table or a search is written in the file
            made = Field(
                _name(calc_id, ("checks", key) if section == "checks" else (key,)),
                ("calc", calc_id, section, key, *[main] * (about is not None)),
                str((about or {}).get("note", key if section == "checks" else "")),
                entry if about is None else about.get(main),
                symbol="" if section == "checks" else notation.symbol(key),
                choices=[*map(as_text, about["choices"])] if about and isinstance(about.get("choices"), list) else (),
            )
            made.kind = "choice" if made.choices else "quantity" if section == "given" else "text"
            made.sizable, made.example = made.kind == "quantity", ""
            group.fields.append(made)
    return groups
