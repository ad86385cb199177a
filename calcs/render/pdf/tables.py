"""A table as pictures of a few rows each, which WeasyPrint lays out several times as fast as cells."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from calcs.drawing.shapes import INK, Style
from calcs.render.maths import boxes, fonts
from calcs.render.maths.marks import Mark, Pen, marks_of, rectangle, svg
from calcs.render.maths.notation import Span
from calcs.render.page.blocks import Cell, Grid, spans_of
from calcs.render.page.columns import column_widths
from calcs.render.page.paper import TEXT_WIDTH

_ROWS_TOGETHER = 3


def painted_table(grid: Grid, pen: Pen) -> tuple[str, list[str]] | None:
    """The header and the body; None if a cell is in a script that the page must set."""
    cells = (cell for row in (*grid.header, *grid.rows) for cell in row)
    if not set().union(*(span.text for cell in cells for span in spans_of(cell))) <= fonts.advances("r").keys():
        return None
    widths = column_widths(grid)

    def picture(rows: Sequence[Sequence[Cell]], first: int | None) -> str:
        marks, y = list[Mark](), 0.0
        for index, row in enumerate(rows, first or 0):
            texts, bottom = _row(grid, row, widths, y, is_header=first is None)
            if first is None:
                marks.append(rectangle(0, y - 0.2, sum(widths), bottom, Style(fill="#edf0f5")))
            elif index in grid.marked:
                marks += (
                    rectangle(0, y, right, bottom, Style(fill=fill))
                    for right, fill in ((sum(widths), "#fdf6e3"), (2, "#555d6b"))
                )
            marks += (
                texts
                if first is None
                else (*texts, rectangle(0, bottom - 0.4, sum(widths), bottom, Style(fill="#d5d9e0")))
            )
            y = bottom
        return svg(pen(marks), sum(widths), y, TEXT_WIDTH + 1) if rows else ""

    starts = [*range(0, max(len(grid.rows) - 1, 1), _ROWS_TOGETHER)]  # the last row is never alone
    header = picture([row for row in grid.header if any(row)], None)
    return header, [
        picture(grid.rows[start:end], start) for start, end in zip(starts, [*starts[1:], None], strict=True)
    ]


def _row(grid: Grid, row: Sequence[Cell], widths: list[float], top: float, is_header: bool) -> tuple[list[Mark], float]:
    padding, leading = (2, 10.0) if grid.style == "dense" else (4, 10.9)
    marks, left, columns = list[Mark](), 0.0, []
    for place, (cell, width) in enumerate(zip(row, widths, strict=True)):
        is_aside, face = grid.is_aside(place), "b" if grid.is_bold(place) else "r"
        columns.append((is_aside, [*_lines(spans_of(cell), 8 if is_aside else 9.5, face, width - 2 * padding)]))
    count = max(len(lines) for _, lines in columns)
    for (is_aside, lines), width, side in zip(columns, widths, grid.align, strict=True):
        for number, line in enumerate(lines, count - len(lines) if is_header else 0):
            x = left + padding if side == "l" else left + width - padding - line.width
            marks += marks_of(line, x, top + leading * (number + 0.8), "#555d6b" if is_aside else INK)
        left += width
    return marks, top + count * leading + 1.4


def _lines(spans: tuple[Span, ...], size: float, face: str, room: float) -> Iterator[boxes.Box]:
    """Broken at spaces, and within a word that is itself too long."""
    if (whole := boxes.spans(spans, size, face)).width <= room + 1:
        yield whole
        return
    words: list[list[Span]] = [[]]
    for span in spans:
        for part in filter(None, re.split("(?<= )", span.text)):
            too_long = boxes.spans((span._replace(text=part.strip()),), size, face).width > room + 3
            for piece in part if too_long else (part,):
                words[-1].append(span._replace(text=piece))
                words += [[]] if too_long or piece.endswith(" ") else []
    line: tuple[Span, ...] = ()
    for word in filter(None, words):
        if line and boxes.spans((*line, *word), size, face).width > room + 3:
            yield boxes.spans(line, size, face)
            line = ()
        line += tuple(word)
    yield boxes.spans(line, size, face)
