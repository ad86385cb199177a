"""The widths of a table's columns. Told them, a typesetter need not try each cell twice."""

from __future__ import annotations

from collections.abc import Iterable

from calcs.render.maths import boxes
from calcs.render.page.blocks import Cell, Grid, spans_of, text_of
from calcs.render.page.paper import TEXT_WIDTH

_SIZE, _SMALL, _PADDING, _ROOMY = 9.5, 8.0, 9.5, 14.0  # points


def width_of_cells(cells: Iterable[Cell], size: float = _SIZE) -> float:
    return max(boxes.spans(spans_of(cell), size).width for cell in cells) + _PADDING


def column_widths(grid: Grid) -> list[float]:
    """In points. Where all cannot have their full width, words wrap and numbers do not."""
    is_input, tight = grid.style == "inputs", 4 * (grid.style == "dense")
    full, least = [], []
    for place, column in enumerate(zip(*grid.header, *grid.rows, strict=True)):
        size = _SMALL if grid.is_aside(place) else _SIZE
        wrapping = column if grid.align[place] == "l" or is_input else column[: len(grid.header)]
        words = [word for cell in wrapping for word in text_of(cell).split(" ")]
        size *= 1.08 if grid.is_bold(place) else 1
        full.append(width_of_cells(column, size) - tight)
        least.append(min(width_of_cells([*words, *column[len(wrapping) :]], size) - tight, full[-1]))
    spare = TEXT_WIDTH - sum(full)
    if spare >= 0:
        fills = grid.style in ("inputs", "results") or spare < 3 * _ROOMY * len(full)
        return [width + (spare / len(full) if fills else 2 * _ROOMY) for width in full]
    if sum(least) >= TEXT_WIDTH:
        return [width * TEXT_WIDTH / sum(least) for width in least]
    # The widest columns give way first.
    low, high = 0.0, TEXT_WIDTH
    for _ in range(16):
        widths = [min(most, max(fewest, (low + high) / 2)) for fewest, most in zip(least, full, strict=True)]
        low, high = (low, (low + high) / 2) if sum(widths) > TEXT_WIDTH else ((low + high) / 2, high)
    return widths
