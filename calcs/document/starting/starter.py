"""A first report file for a method, made from its declarations."""

from __future__ import annotations

import itertools
import re
import unicodedata
from typing import NamedTuple

from calcs.core.errors import CalcError, KeyPath, nearest
from calcs.core.public.method import Recipe
from calcs.core.sheet.items import PARTIAL_FACTORS, Definition, Input, Setting
from calcs.core.sheet.user_inputs import Raw, UserInputs
from calcs.core.units.quantities import Given, read_quantity
from calcs.core.units.systems import in_system
from calcs.core.units.unit import plain
from calcs.core.words import greek_name
from calcs.document.source import Source
from calcs.document.starting.proposals import SLOW_OPTIONS, proposed
from calcs.document.table_checks import as_table
from calcs.files.toml_writer import toml_key, toml_value
from calcs.methods.catalogue import find_method

_PROJECT = """\
[project]
title = {title}
number = ""
revision = "A"
{units}# date = 2030-01-31
# client = ""
# prepared = ""
# checked = ""
# approved = ""
# company = ""                         # and address: or set them once, for the office
# logo = "logo.svg"
"""
_SHEET = """\
[calc.{id}]
method = "sheet"
title = "Bending of a lintel"

[calc.{id}.given]
w = {{ value = "12 kN/m", note = "Design load" }}
L = {{ value = "2.4 m", note = "Span" }}
M_R = {{ value = "14 kN*m", note = "Moment of resistance" }}

[calc.{id}.steps]
M = {{ formula = "w * L^2 / 8", unit = "kN*m", note = "Moment at mid-span" }}

[calc.{id}.checks]
bending = "M <= M_R"
"""
SHEET_EXAMPLE = '[project]\ntitle = "Lintel"\n\n' + _SHEET.format(id="lintel")


class Starter(NamedTuple):
    project: str
    calc: str
    remarks: list[str]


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


def starter(
    name: str, chosen: dict[str, Raw], height: Given | None = None, calc_id: str = "", us_units: bool = False
) -> Starter:
    if name == "sheet":
        if chosen or height:
            raise CalcError("a sheet of your own takes no keys or height here: write them in the file.")
        return Starter(_PROJECT.format(title='"Lintel"', units=""), _SHEET.format(id=toml_key(calc_id or "lintel")), [])
    method, remarks = find_method(name), list[str]()
    us_units = us_units or (height is not None and height.unit.text in ("ft", "in"))
    # These are off by default only so that older files run as they did.
    chosen = {option.key: True for option in method.options if option.key in SLOW_OPTIONS} | chosen
    spelt = _in_us_units if us_units else lambda value: value
    inputs, definition = example_inputs(method, chosen)
    inputs = {key: spelt(value) for key, value in inputs.items()} | chosen
    if height is not None:
        inputs, remarks = proposed(method, height, inputs, chosen)
        inputs, definition = example_inputs(method, inputs)
    if all(declared.example or declared.default is not None for declared in definition.inputs):
        method.calculate(UserInputs(inputs))  # refuse a bad choice now, and not when the file is run
    keys = documented_keys(definition)
    if unknown := [key for key in chosen if key not in keys]:
        raise CalcError(f"unknown key.{nearest(unknown[0], keys)}", unknown[0])
    lines = [
        f"[calc.{toml_key(calc_id or 'first')}]",
        *(f"# {remark}" for remark in remarks),
        f'method = "{method.name}"',
    ]
    lines += [_line(key, inputs[key], keys[key].note) for key in keys if key in inputs]
    lines += ["", "# Optional, shown with their defaults or with an example:"]
    for key, declared in sorted(keys.items(), key=lambda item: item[1].group == PARTIAL_FACTORS):
        derived = str(declared.default).startswith("=")
        value = declared.example if declared.default is None or derived else declared.default
        if (
            key not in inputs
            and value is not None
            and (declared.group != PARTIAL_FACTORS or declared in definition.inputs)
        ):
            note = ", ".join(filter(None, (declared.note, declared.condition * (declared.group != PARTIAL_FACTORS))))
            lines.append("# " + _line(key, spelt(value), note))
    project = _PROJECT.format(title=toml_value(method.title), units='units = "US"\n' * us_units)
    return Starter(project, "\n".join(lines) + "\n", remarks)


def with_calc_added(
    source: Source, name: str, chosen: dict[str, Raw], height: Given | None, calc_id: str
) -> tuple[str, Starter]:
    """The text to append to a report file."""
    parsed = source.parse()
    taken = as_table(parsed.get("calc", {}))
    if calc_id in taken:
        raise CalcError(f"{source.name} has a calc {calc_id} already: choose another id.")
    fresh = (name + f"_{number}" * (number > 1) for number in itertools.count(1))
    is_us = str(as_table(parsed.get("project", {})).get("units")).upper() == "US"
    made = starter(name, chosen, height, calc_id or next(each for each in fresh if each not in taken), is_us)
    added = "\n" * (bool(source.text) and not source.text.endswith("\n")) + "\n" + made.calc
    Source(source.name, (source.text + added).encode(), source.fetch).parse()
    return added, made


def _in_us_units(value: Raw) -> Raw:
    if not (isinstance(value, str) and re.match(r"[\d.]+ ", value)):
        return value
    given = read_quantity(value)
    unit = in_system(given.unit, "US")
    return value if unit == given.unit else f"{float(f'{unit.from_si(given.value):.3g}'):g} {unit.text}"


def documented_keys(definition: Definition) -> dict[str, Input | Setting]:
    """In the order of the method's source."""
    keys: dict[str, Input | Setting] = {}
    for declared in sorted(definition.declarations, key=lambda each: each.place):
        if len(declared.path) == 1:
            keys.setdefault(declared.key, declared)
    return keys


def every_key(method: Recipe) -> dict[KeyPath, Input | Setting]:
    """Under any one choice of option. A record's keys stand as those of the first record."""
    found: dict[KeyPath, Input | Setting] = {}
    choices = [{option.key: choice} for option in method.options for choice in option.choices]
    for chosen in ({}, *choices):
        for each in example_inputs(method, chosen)[1].declarations:
            if each.path[1:2] in ((), (0,)) and isinstance(each.path[-1], str):
                found.setdefault(each.path, each)
    return found


def _line(key: str, value: Raw, note: str) -> str:
    """Its comment is in ASCII, which a file in any encoding can take."""
    spelt = re.sub("[α-ω]", lambda letter: greek_name(letter[0]), plain(note))
    return f"{f'{key} = {toml_value(value)}':38} # {unicodedata.normalize('NFKD', spelt).encode('ascii', 'ignore').decode()}"
