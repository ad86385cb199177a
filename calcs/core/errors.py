"""The one exception that bad input raises, and the faults it lists."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

KeyPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, and as much of its place as is known."""

    message: str
    path: KeyPath = ()
    calc: str = ""
    file: str = ""
    line: int = 0

    @property
    def key(self) -> str:
        parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in self.path)
        return "".join(parts).removeprefix(".")

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        calc = f"calc {self.calc}" if self.calc else ""
        return ": ".join(part for part in (place, calc, self.key, self.message) if part)


class CalcError(ValueError):
    """Bad input. `faults` lists everything that was found wrong.

    Args:
        problem: a message, or faults
        path: the key that it concerns

    >>> str(calcs.CalcError("must be above 0 m.", "heel"))
    'heel: must be above 0 m.'
    """

    def __init__(self, problem: str | Iterable[Fault], *path: str | int) -> None:
        self.faults = (Fault(problem, path),) if isinstance(problem, str) else tuple(problem)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class Faults:
    """Gathers faults, so that the user hears of all of them at once."""

    def __init__(self) -> None:
        self.found: list[Fault] = []

    def add(self, message: str, *path: str | int) -> None:
        self.found.append(Fault(message, path))

    @contextmanager
    def at(self, *path: str | int) -> Iterator[None]:
        """Keep what the block raises, as faults under this key."""
        try:
            yield
        except CalcError as error:
            self.found += (f if f.calc else replace(f, path=path + f.path) for f in error.faults)

    def raise_any(self) -> None:
        if self.found:
            raise CalcError(dict.fromkeys(self.found))


def nearest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the closest known word, or nothing."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    close = difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    return f" Did you mean {by_lower_case[close[0]]}?" if close else ""
