"""The raw inputs of one run, and what is around them: units, files and other calcs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError, KeyPath
from calcs.core.units.systems import System

Raw = Any  # a value as TOML or Python gives it, before it is read


def _no_calcs(calc_id: str) -> object:
    raise CalcError(f'"{calc_id}" names a calc, but there is no report file: pass its result.')


@dataclass(frozen=True)
class Context:
    system: System = "SI"
    decimal: str = ""
    read_file: Callable[[str], bytes] = read_bytes
    result_of: Callable[[str], object] = _no_calcs
    lists_are_cases: bool = True  # as in Python; a report file has one case


@dataclass(frozen=True)
class UserInputs:
    raw: Mapping[str, Raw] = field(default_factory=dict)
    context: Context = Context()
    held: Mapping[str, float] = field(default_factory=dict)  # steps that keep these values, in SI

    def at(self, path: KeyPath) -> Raw:
        """What was given under a key, or None."""
        found: Raw = self.raw
        for part in path:
            try:
                found = found[part]
            except (KeyError, IndexError, TypeError):
                return None
        return found


def leaves(raw: Raw) -> Iterator[Raw]:
    if isinstance(raw, dict | list | tuple):
        for item in raw.values() if isinstance(raw, dict) else raw:
            yield from leaves(item)
    else:
        yield raw


def with_value(raw: Raw, path: KeyPath, value: Raw) -> Raw:
    """A copy of the inputs with one of them replaced."""
    if not path:
        return value
    copy: Raw = list(raw) if isinstance(raw, list | tuple) else dict(raw)
    copy[path[0]] = with_value(raw[path[0]] if path[1:] else None, path[1:], value)
    return copy
