"""The raw inputs of one run, and what is around them: units, files and other calcs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calcs.core.errors import CalcError, KeyPath
from calcs.core.systems import System

MAX_FILE_BYTES = 100 * 2**20


def read_bytes(path: str | Path, limit: int = MAX_FILE_BYTES, whole: bool = True) -> bytes:
    try:
        if Path(path).exists() and not Path(path).is_file():
            raise CalcError(f"cannot read {path}: it is not a file.")
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        if isinstance(error, CalcError):
            raise
        raise CalcError(f"cannot read {path}: {getattr(error, 'strerror', error)}.") from None
    if whole and len(data) > limit:
        raise CalcError(f"{path} is larger than the limit of {limit / 2**20:g} MB.")
    return data


def _no_calcs(calc_id: str) -> Any:
    raise CalcError(f'"{calc_id}" names a calc, but there is no report file: pass its result.')


@dataclass(frozen=True)
class Context:
    system: System = "SI"
    decimal: str = ""
    read_file: Callable[[str], bytes] = read_bytes
    result_of: Callable[[str], Any] = _no_calcs


@dataclass(frozen=True)
class Supply:
    raw: Mapping[str, Any] = field(default_factory=dict)
    context: Context = Context()

    def at(self, path: KeyPath) -> Any:
        """What was given under a key, or None."""
        found: Any = self.raw
        for part in path:
            try:
                found = found[part]
            except (KeyError, IndexError, TypeError):
                return None
        return found


def with_value(raw: Any, path: KeyPath, value: Any) -> Any:
    """A copy of the inputs with one of them replaced."""
    if not path:
        return value
    copy: Any = list(raw) if isinstance(raw, list) else dict(raw)
    copy[path[0]] = with_value(raw[path[0]] if path[1:] else None, path[1:], value)
    return copy
