"""Fewer lines for the same truth: steps that only state a number, and tables of one column."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from calcs.render.maths.notation import Span
from calcs.render.page.blocks import Block, Grid, Heading, Paragraph, Working


def with_short_lists(blocks: list[Block]) -> Iterator[Block]:
    """A step that an audit or a revision has marked keeps its own line."""

    def is_short(block: Block) -> bool:
        return isinstance(block, Working) and bool(block.in_short) and not (block.flag or block.findings)

    for short, some in groupby(blocks, is_short):
        if short:
            spans = [span for block in some if isinstance(block, Working) for span in (*block.in_short, Span("\u2003"))]
            yield Paragraph(tuple(spans[:-1]), "short")
        else:
            yield from some


def with_tables_joined(blocks: list[Block]) -> list[Block]:
    """A table of one column joins the next in its section, if that has the same rows and few columns."""
    kept: list[Block] = []
    narrow: Grid | None = None
    for block in blocks:
        if isinstance(block, Grid):
            if narrow and len(block.align) <= 6 and _outline(narrow) == _outline(block):
                kept = [each for each in kept if each is not narrow]
                block = _joined(narrow, block)
            narrow = (
                block
                if block.style == "" and block.names and (len(block.align) == 2 or narrow not in (None, *kept))
                else None
            )
        elif isinstance(block, Heading) and block.style != "row":
            narrow = None
        kept.append(block)
    return kept


def _outline(grid: Grid) -> tuple[object, ...]:
    return grid.style, len(grid.header), len(grid.names), [row[0] for row in grid.rows]


def _joined(first: Grid, second: Grid) -> Grid:
    header, rows = (
        [[*left, *right[1:]] for left, right in zip(*pair, strict=True)]
        for pair in ((first.header, second.header), (first.rows, second.rows))
    )
    names = [[*left, *right] for left, right in zip(first.names, second.names, strict=True)]
    return Grid(f"{first.caption}. {second.caption}", header, rows, first.align + second.align[1:], names=names)
