"""Change one value of a report file's text, and leave every other line as it is."""

from __future__ import annotations

import difflib
import re
import tomllib
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array

from calcs.core.errors import CalcError, KeyPath
from calcs.core.sheet.user_inputs import Raw
from calcs.document.source import straightened
from calcs.files.toml_writer import toml_value

_BEYOND_THE_FORM = "the form cannot make this change without disturbing the rest of the file: make it in a text editor."


def parsed(text: str) -> dict[str, Raw]:
    return tomllib.loads(straightened(text), parse_float=Decimal)


def with_value_at(text: str, path: KeyPath, value: Raw) -> str:
    """None removes it. An index just past the end of a list adds to that list."""
    plain = straightened(text.replace("\r\n", "\n"))
    try:
        document, expected = tomlkit.parse(plain), parsed(plain)
        _put(expected, path, value if value is None else parsed(f"value = {toml_value(value)}")["value"], plain=True)
        _put(document, path, value, plain=False)
        edited = document.as_string()
        if _without_empties(parsed(edited)) != _without_empties(expected):
            raise CalcError(_BEYOND_THE_FORM)
    except (TOMLKitError, tomllib.TOMLDecodeError, LookupError, TypeError, AttributeError):
        raise CalcError(_BEYOND_THE_FORM) from None
    return "".join(_with_original_lines(text, plain, edited))


def _put(container: Any, path: KeyPath, value: Raw, plain: bool) -> None:
    *parents, last = path
    for part in parents:
        if isinstance(part, str) and part not in container:
            if value is None:
                return
            container[part] = {} if plain else tomlkit.table()
        container = container[part]
    if value is None:
        if isinstance(last, int) or last in container:
            del container[last]
    elif isinstance(last, int) and last == len(container):
        container.append(value if plain else _record(container, value))
    else:
        container[last] = value if plain else _item(value)


def _item(value: Raw) -> Any:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return tomlkit.value("[\n" + "".join(f"  {toml_value(record)},\n" for record in value) + "]")
    return tomlkit.value(toml_value(value))


def _record(records: AoT | Array, record: dict[str, Raw]) -> Any:
    if not isinstance(records, AoT):
        return _item(record)
    table = tomlkit.table()
    for key, value in record.items():
        table[key] = _item(value)
    return table


def _without_empties(raw: Raw) -> Raw:
    """A table that has no header of its own goes with its last key."""
    if not isinstance(raw, dict):
        return raw
    return {key: kept for key, item in raw.items() if (kept := _without_empties(item)) not in ({}, [])}


def _with_original_lines(original: str, plain: str, edited: str) -> Iterator[str]:
    """A line that was not edited keeps its own spaces and its own end."""
    own, before, after = (re.findall(r".*\n|.+", each) for each in (original, plain, edited))
    usual = "\r\n" if 2 * original.count("\r\n") > original.count("\n") else "\n"
    for change, start, end, first, last in difflib.SequenceMatcher(None, before, after).get_opcodes():
        if change == "equal":
            yield from own[start:end]
        else:
            ending = (
                usual
                if start == end or not own[start].endswith("\n")
                else "\r\n"
                if own[start].endswith("\r\n")
                else "\n"
            )
            yield from (line.replace("\n", ending) for line in after[first:last])
