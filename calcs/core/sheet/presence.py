"""What `Sheet.input` returns. It tests and counts as true or false do, but is refused as a formula."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, NoReturn, cast

from calcs.core.errors import CalcError


class Presence:
    """Or a number that was worked out from one. It is no int, for 0.5 times an int would lose the mark."""

    __array_ufunc__ = None  # numpy then leaves the arithmetic to it

    def __init__(self, value: Any) -> None:
        self.value = value

    def __hash__(self) -> int:
        return hash(self.value)

    def _sympy_(self) -> NoReturn:
        self.refuse()

    def refuse(self) -> NoReturn:
        raise CalcError(
            'sheet.input() says only whether there is a value, and is no symbol: write the formula as text, as "w * L^2 / 8".'
        )


def presence(has_a_value: bool) -> bool:
    return cast(bool, Presence(has_a_value))


def _passed_on(function: Callable[..., Any], marks: bool = False, reflected: bool = False) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        values = [each.value if isinstance(each, Presence) else each for each in operands]
        found = function(*values[:: -1 if reflected else 1])
        return Presence(found) if marks and isinstance(found, int | float) else found

    return method


for _function in (
    bool,
    int,
    float,
    repr,
    format,
    operator.index,
    operator.eq,
    operator.lt,
    operator.le,
    operator.gt,
    operator.ge,
):
    setattr(Presence, f"__{_function.__name__}__", _passed_on(_function))
for _name in ("add", "sub", "mul", "truediv", "pow", "neg", "abs", "and", "or", "xor"):
    setattr(Presence, f"__{_name}__", _passed_on(getattr(operator, f"__{_name}__"), marks=True))
    setattr(Presence, f"__r{_name}__", _passed_on(getattr(operator, f"__{_name}__"), marks=True, reflected=True))
