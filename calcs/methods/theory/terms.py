"""Names for the terms of a formula that differ from row to row, or do not apply."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import TypedDict

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.scope import Suffix


class Condition(TypedDict):
    """For several steps that have a value only when one test holds."""

    when: str
    otherwise: str


def per_layer(sheet: Sheet, key: str, symbol: str, number: int) -> str:
    """For `sheet.using`: one layer's item of an input that may be a list or a single value."""
    return f"{symbol}[{min(number, sheet.count(key))}]" if sheet.count(key) else symbol


def row_above(sheet: Sheet, suffix: Suffix | None, *names: str) -> AbstractContextManager[None]:
    """`with` block: z_above is the z of the row with this suffix. In the first row, None, it is absent."""
    if suffix is None:
        return without(sheet, *(f"{name}_above" for name in names))
    return sheet.using(**{f"{name}_above": f"{name}_{suffix}" for name in names})


def without(sheet: Sheet, *names: str) -> AbstractContextManager[None]:
    """`with` block: the terms in these names are left out, though they may have values elsewhere."""
    return sheet.using(**dict.fromkeys(names, 0))


Where = str | bool  # a test, or its outcome where that is the same in every case


def settled(sheet: Sheet, tests: Sequence[str]) -> list[Where]:
    """True or False for each test that comes out alike in every case, so that rows which never apply need not be made."""
    ever = sheet.largest_of_each(f"{yes} if {test} else {no}" for test in tests for yes, no in ((1, 0), (0, 1)))
    return [
        test if holds == fails else bool(holds) for test, holds, fails in zip(tests, ever[::2], ever[1::2], strict=True)
    ]
