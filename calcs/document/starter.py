"""A first report file for a method, made from its declarations."""

from __future__ import annotations

import re

from calcs.core.errors import CalcError, KeyPath
from calcs.core.public.method import Recipe
from calcs.core.sheet.items import Definition, Input, Setting
from calcs.core.sheet.user_inputs import Raw, UserInputs
from calcs.core.units.quantities import Given, read_quantity
from calcs.core.units.systems import in_system
from calcs.files.toml_writer import toml_value

_ON_AT_THE_START = ("overall_stability",)  # off by default only so that older files run as they did

SHEET_EXAMPLE = """\
[project]
title = "Lintel"

[calc.lintel]
method = "sheet"
title = "Bending of a lintel"

[calc.lintel.given]
w = { value = "12 kN/m", note = "Design load" }
L = { value = "2.4 m", note = "Span" }
M_R = { value = "14 kN*m", note = "Moment of resistance" }

[calc.lintel.steps]
M = { formula = "w * L^2 / 8", unit = "kN*m", note = "Moment at mid-span" }

[calc.lintel.checks]
bending = "M <= M_R"
"""


def example_inputs(method: Recipe, chosen: dict[str, Raw]) -> tuple[dict[str, Raw], Definition]:
    """Inputs that run: the chosen ones, and an example for whatever else they require."""
    inputs = dict(chosen)
    while True:
        definition = method.prepared_for(UserInputs(inputs)).definition
        wanted = {
            setting.key: setting.choices[0] if setting.choices else setting.example
            for setting in definition.settings
            if setting.required and not setting.record
        } | {
            declared.key: declared.example
            for declared in definition.inputs
            if len(declared.path) == 1 and _starts_the_file(declared)
        }
        if wanted.keys() <= inputs.keys():
            return {key: value for key, value in inputs.items() if value is not None}, definition
        inputs = wanted | inputs


def _starts_the_file(declared: Input) -> bool:
    """An example beside a plain default says that the default alone would not run."""
    plain = not str(declared.default).startswith("=")
    return declared.default is None or (plain and declared.example is not None)


def starter_file(method: Recipe, chosen: dict[str, Raw], height: Given | None = None) -> str:
    us_units = height is not None and height.unit.text in ("ft", "in")
    chosen = {option.key: True for option in method.options if option.key in _ON_AT_THE_START} | chosen
    inputs, definition = example_inputs(method, chosen)
    if height is not None:
        if method.propose is None:
            raise CalcError(f"{method.name} cannot propose a section from a height.")
        inputs, definition = example_inputs(method, method.propose(height, inputs) | chosen)
    if all(declared.example or declared.default is not None for declared in definition.inputs):
        method.calculate(UserInputs(inputs))  # refuse a bad choice now, and not when the file is run
    lines = ["[project]", f"title = {toml_value(method.title)}", 'number = ""', 'revision = "A"']
    lines += ['units = "US"'] * us_units
    lines += ["", "[calc.first]", f'method = "{method.name}"']
    keys = documented_keys(definition)
    spelt = _in_us_units if us_units else lambda value: value
    lines += [_line(key, spelt(inputs[key]), keys[key].note) for key in keys if key in inputs]
    lines += ["", "# Optional, shown with their defaults or with an example:"]
    for key, declared in sorted(keys.items(), key=lambda item: item[1].note.startswith("Partial factor")):
        derived = str(declared.default).startswith("=")
        value = declared.example if declared.default is None or derived else declared.default
        if key not in inputs and value is not None:
            note = ", ".join(filter(None, (declared.note, declared.condition)))
            lines.append("# " + _line(key, spelt(value), note))
    return "\n".join(lines) + "\n"


def _in_us_units(value: Raw) -> Raw:
    if not (isinstance(value, str) and re.match(r"[\d.]+ ", value)):
        return value
    given = read_quantity(value)
    unit = in_system(given.unit, "US")
    return value if unit == given.unit else f"{float(f'{unit.from_si(given.value):.3g}'):g} {unit.text}"


def documented_keys(definition: Definition) -> dict[str, Input | Setting]:
    inputs = sorted([*definition.inputs, *definition.unused_inputs], key=lambda i: len(i.path))
    keys: dict[str, Input | Setting] = {s.key: s for s in definition.settings if not s.record}
    for declared in inputs:
        if len(declared.path) == 1:
            keys.setdefault(declared.key, declared)
    return keys


def every_key(method: Recipe) -> dict[KeyPath, Input | Setting]:
    """Under any one choice of option. A record's keys stand as those of the first record."""
    found: dict[KeyPath, Input | Setting] = {}
    choices = [{option.key: choice} for option in method.options for choice in option.choices]
    for chosen in ({}, *choices):
        definition = example_inputs(method, chosen)[1]
        declared: list[Input | Setting] = [*definition.settings, *definition.inputs]
        for each in (*declared, *definition.unused_inputs):
            if each.path[1:2] in ((), (0,)) and isinstance(each.path[-1], str):
                found.setdefault(each.path, each)
    return found


def _line(key: str, value: Raw, note: str) -> str:
    return f"{f'{key} = {toml_value(value)}':38} # {note}"
