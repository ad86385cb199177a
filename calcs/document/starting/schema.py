"""A JSON Schema of the report file, from the methods' own declarations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import fields
from typing import Any

from calcs.core.public.method import Recipe
from calcs.core.sheet.items import Input, Setting
from calcs.core.sheet.tables import WAYS
from calcs.core.sheet.validation import describe_range
from calcs.document import own_sheet, project
from calcs.document.starting.starter import every_key
from calcs.document.workbook_notes import KINDS
from calcs.methods.catalogue import find_method, method_names
from calcs.study import distributions, ranges, reliability

Schema = dict[str, Any]
_TEXT: Schema = {"type": ["string", "number"]}
_RANGE: Schema = {"$ref": "#/definitions/range"}


def _table(properties: Schema, required: Iterable[str] = ()) -> Schema:
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    return schema | ({"required": [*required]} if required else {})


def _each(schema: Schema) -> Schema:
    return {"type": "object", "additionalProperties": schema}


def _one_or_many(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": "array", "items": schema}]}


def _common() -> Schema:
    shown = _one_or_many({"type": "string"})
    study = _table({"vary": {"type": "object"}, "for_each": {"type": "object"}, "show": shown}, ["vary"])
    spread = {"distribution": {"enum": [*distributions.DISTRIBUTIONS]}, "sd": _TEXT, "cov": _TEXT}
    described = {
        "method": ({"type": "string"}, "What this calc does"),
        "title": (_TEXT, "Its heading in the report"),
        "text": (_TEXT, "Paragraphs under the heading"),
        "claimed": (_each(_one_or_many(_TEXT)), "The numbers of a hand calculation, for an audit"),
        "audit_tolerance": (_TEXT, "Allowed beyond rounding, such as 1 %"),
        "study": (_one_or_many(study), "A design chart"),
        "sensitivity": ({"type": "boolean"}, "Print a tornado chart for each check"),
        "uncertain": (_each(_table(spread, ["distribution"])), "Inputs that scatter"),
        "samples": (
            {"type": "integer", "minimum": 100, "maximum": reliability.MAX_SAMPLES},
            "For the probability of failure",
        ),
    }
    return {key: schema | {"description": note} for key, (schema, note) in described.items()}


def _own_sheet() -> Schema:
    value = {"anyOf": [_one_or_many(_TEXT), _RANGE]}
    listed, ends = {"type": "array", "items": _TEXT}, {"type": "array", "items": _TEXT, "minItems": 2, "maxItems": 2}

    def words(*keys: str) -> Schema:
        return dict.fromkeys(keys, _TEXT)

    image = {"anyOf": [_TEXT, _table(words("file", "caption"), ["file"])]}
    plot = _table({"show": _one_or_many(_TEXT), "between": ends} | words("unit", "caption"), ["show", "between"])
    around = words("heading", "text") | {"image": image, "plot": plot}
    reading = {
        "at": _one_or_many(_TEXT),
        "column": _TEXT,
        "read": {"enum": [*WAYS]},
        "beyond": {"enum": ["hold", "refuse"]},
    }
    own: dict[str, Schema] = {"formula": {}, "table": reading}
    steps = [
        _table(
            words(kind, *own_sheet.STEP_KEYS)
            | around
            | {"result": {"type": "boolean"}}
            | own.get(kind, {"between": ends}),
            [kind, *keys[:1]],
        )
        for kind, keys in own_sheet.KINDS.items()
    ]
    query = _table(words("cell", "text") | {"kind": {"enum": [*KINDS]}})
    given = _table(words(*own_sheet.GIVEN_KEYS) | {"value": value, "choices": listed}, ["value"])
    return {
        "given": _each({"anyOf": [value, given]}),
        "functions": _each({"anyOf": [_TEXT, _table(words("formula", "note", "ref"), ["formula"])]}),
        "tables": _each(_table(words("file", "ref") | {"columns": listed, "rows": {"type": "array", "items": listed}})),
        "steps": _each({"anyOf": [_TEXT, *steps]}),
        "checks": _each({"anyOf": [_TEXT, _table(words("formula", *own_sheet.CHECK_KEYS) | around, ["formula"])]}),
        "warnings": _each(_table(words("when", "text"), ["text"])),
        "assumptions": _one_or_many(_TEXT),
        "not_checked": _one_or_many(_TEXT),
        "image": image,
        "workbook": _table(
            {"untranslated": _each(_TEXT), "unchecked": listed, "queries": {"type": "array", "items": query}}
        ),
    }


def _key(declared: Input | Setting) -> Schema:
    words = [declared.note, declared.condition and f"only {declared.condition}"]
    if isinstance(declared, Setting):
        schema: Schema = {"enum": [*declared.choices]} if declared.choices else {}
    elif declared.choices:
        schema = {"enum": [*declared.choices]}
    else:
        bare = declared.unit.text in ("", "percent")
        one = _TEXT if bare else {"anyOf": [{"type": "string"}, {"const": 0}]}
        schema = {"anyOf": [_one_or_many(one) if declared.many else one, _RANGE]}
        words.append(describe_range(declared) or (declared.unit.text and f"in {declared.unit.text} or a like unit"))
    if declared.default is not None and not str(declared.default).startswith("="):
        schema["default"] = declared.default
    if declared.example is not None:
        schema["examples"] = [declared.example]
    return schema | {"description": "; ".join(filter(None, words))}


def _keys(method: Recipe) -> Schema:
    declared = every_key(method)
    keys = {str(path[0]): _key(each) for path, each in declared.items() if len(path) == 1}
    for path, each in declared.items():
        if len(path) > 1:
            record = keys[str(path[0])].setdefault("items", _table({}))
            record["properties"][path[-1]] = _key(each)
            keys[str(path[0])]["type"] = "array"
    return keys


def _by_method() -> Iterator[Schema]:
    common = {key: {} for key in _common()}  # type: ignore[var-annotated]
    own = {name: _keys(find_method(name)) for name in method_names()} | {"sheet": _own_sheet()}
    for name, keys in own.items():
        chosen = {"properties": {"method": {"const": name}}, "required": ["method"]}
        yield {"if": chosen, "then": _table(common | keys)}


def report_schema() -> Schema:
    about: Schema = {each.name: _TEXT for each in fields(project.Project)}
    about |= {key: {"enum": [*choices]} for key, choices in project.CHOICES.items()}
    about["date"] = {"description": "A date, or any text"}
    about["revisions"] = _one_or_many(_table({key: {} for key in project.REVISION_KEYS}))
    names = {"anyOf": [{"enum": [*method_names(), "sheet"]}, {"type": "string", "pattern": r"\.toml$"}]}
    calc = {"type": "object", "properties": _common() | {"method": names}, "required": ["method"]}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "calcs report file",
        **_table({"project": _table(about), "calc": _each(calc | {"allOf": [*_by_method()]})}, ["calc"]),
        "definitions": {"range": _table(dict.fromkeys(ranges.KEYS, _TEXT), ranges.KEYS)},
    }
