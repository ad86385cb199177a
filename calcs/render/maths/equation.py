"""One displayed line of mathematics, before any medium sets it."""

from __future__ import annotations

from dataclasses import dataclass

from calcs.core.formula.tree import Node


@dataclass(frozen=True)
class Equation:
    """`name = part = part = result`; or, with no name, `lead part = part`.

    A test is in symbols, then in numbers, then with each side worked out: `lead part: part, that is part`.
    """

    parts: tuple[Node, ...]
    name: str = ""
    result: Node | str | None = None
    lead: str = ""
    is_a_test: bool = False

    def joint(self, index: int) -> str:
        """What stands before this part."""
        if not index:
            return " = " if self.name else "  " * bool(self.lead)
        return (":   " if index == 1 else ",  that is  ") if self.is_a_test else " = "
