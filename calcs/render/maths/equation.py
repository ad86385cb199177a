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

    def joint(self, index: int, opens_a_line: bool = False) -> str:
        """What stands before this part."""
        if not index:
            return " = " if self.name else "  " * bool(self.lead)
        if not self.is_a_test:
            return " = "
        in_a_line, at_its_start = (":   ", "here  ") if index == 1 else (",  that is  ", "that is  ")
        return at_its_start if opens_a_line else in_a_line
