"""A table of text that a figure's function may return in place of a drawing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Listing:
    """Cells are written like labels. `align` has an l or an r for each column."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""
    dense: bool = False  # many numbers, set close. A line break in a heading then comes before its unit
