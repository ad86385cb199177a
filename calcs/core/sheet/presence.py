"""What `Sheet.input` returns. It tests and counts as true or false do, but is refused as a formula."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, cast

from calcs.core.errors import CalcError

_ARITHMETIC = [f"__{way}{op}__" for op in ("add", "sub", "mul", "truediv", "pow") for way in ("", "r")] + ["__neg__"]


class FromAnInput:
    """A number that is the answer of `Sheet.input`, or was worked out from one."""


class Presence(FromAnInput, int):
    def __repr__(self) -> str:
        return repr(bool(self))


class _Whole(FromAnInput, int):
    pass


class _Fraction(FromAnInput, float):
    pass


def presence(has_a_value: bool) -> bool:
    if "sympy" in sys.modules:
        from sympy.core.sympify import converter

        converter[FromAnInput] = refuse_as_a_formula
    return cast(bool, Presence(has_a_value))


def refuse_as_a_formula(_: object) -> None:
    raise CalcError(
        'sheet.input() says only whether there is a value, and is no symbol: write the formula as text, as "w * L^2 / 8".'
    )


def _marked(method: Callable[..., Any]) -> Callable[..., Any]:
    def marking(*args: Any) -> Any:
        value = method(*args)
        if value is NotImplemented and isinstance(
            args[-1], float
        ):  # an int leaves that to the float, which would not mark it
            value = getattr(float, method.__name__)(float(args[0]), args[-1])
        return {int: _Whole, float: _Fraction}.get(type(value), lambda same: same)(value)

    return marking


for _kind, _base in ((Presence, int), (_Whole, int), (_Fraction, float)):
    for _name in _ARITHMETIC:
        setattr(_kind, _name, _marked(getattr(_base, _name)))
