"""A report as chapters of blocks: what every medium prints, in the same order."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import cast

from calcs.audit.findings import Audit
from calcs.core.engine.calculation import Calculation
from calcs.core.public.result import Result, calculation_of
from calcs.core.sheet import items
from calcs.document.changes import Change
from calcs.document.document import Document
from calcs.drawing.listing import Listing
from calcs.drawing.shapes import Drawing
from calcs.render.maths import notation
from calcs.render.page.blocks import (
    Block,
    Bullets,
    Grid,
    Heading,
    Illustration,
    Paragraph,
    Photograph,
    Verdict,
    Working,
)
from calcs.render.page.inputs import input_grids, record_grids
from calcs.render.page.marks import audit_blocks, mark_changes, mark_findings
from calcs.render.page.own_items import OwnItems
from calcs.render.page.tables import Printed, table_blocks
from calcs.render.page.working import check_block, step_block, verdict_of, worded


@dataclass
class Chapter:
    number: int
    title: str
    verdicts: list[Verdict]
    warnings: list[str]
    blocks: list[Block]


def paragraphs(text: str) -> list[str]:
    return [re.sub(r"\s*\n\s*", " ", part.strip()) for part in re.split(r"\n\s*\n", text) if part.strip()]


def chapters(document: Document, changes: Sequence[Change] = ()) -> list[Chapter]:
    counters = itertools.count(1), itertools.count(1)
    made = []
    for number, calc in enumerate(document.calcs.values(), 1):
        made.append(chapter(number, calc.title, calc.text, calc.calculation, document.audits.get(calc.id), counters))
        if len(document.calcs) == 1:  # the summary has just given its warnings
            made[-1].blocks = [b for b in made[-1].blocks if getattr(b, "style", "") != "warning"]
        revised = [change for change in changes if change.calc == calc.id]
        for block in made[-1].blocks if revised else ():
            mark_changes(block, revised)
    return made


def chapter(
    number: int,
    title: str,
    text: str,
    calculation: Calculation,
    audit: Audit | None = None,
    counters: tuple[Iterator[int], Iterator[int]] | None = None,
) -> Chapter:
    """`counters` number the figures and the tables through the whole report."""
    figures, tables = counters or (itertools.count(1), itertools.count(1))
    blocks, steps = [*_blocks(calculation, text, number, audit)], itertools.count(1)
    for block in blocks:
        if isinstance(block, Working):
            block.number = f"{number}.{next(steps)}"
            if audit:
                mark_findings(block, audit)
        elif isinstance(block, Illustration | Photograph):
            block.number = next(figures)
        elif isinstance(block, Grid) and block.caption:
            block.number = next(tables)
    verdicts = [verdict_of(calculation, name, number) for name in calculation.checks]
    return Chapter(number, title, verdicts, calculation.warnings, blocks)


def _blocks(calculation: Calculation, text: str, number: int, audit: Audit | None) -> Iterator[Block]:
    program = calculation.program
    definition = program.definition
    yield from map(Paragraph, paragraphs(text))
    yield from (Paragraph(warning, "warning") for warning in calculation.warnings)
    if audit:
        yield from audit_blocks(audit)
    if definition.assumptions or definition.not_checked:
        omitted = [f"Not checked: {'; '.join(definition.not_checked)}."] * bool(definition.not_checked)
        yield Heading("Assumptions")
        yield Bullets([worded(calculation.run, text) for text in (*definition.assumptions, *omitted)])
    for item in program.order:
        if isinstance(item, items.Figure) and item.lead:
            yield from _illustration(calculation, item)
        elif isinstance(item, items.Image) and item.lead:
            yield _photograph(item)
    if grids := [*input_grids(calculation.run)]:
        yield Heading("Input")
        yield from grids
    first = next((i for i in program.order if isinstance(i, items.Step | items.Check | items.Heading)), None)
    if first and not isinstance(first, items.Heading):
        yield Heading("Calculation")
    with_annexes = (*program.order, *(item for annex in calculation.annexes for item in annex.items))
    yield from _working(calculation, with_annexes, number, frozenset(audit.findings if audit else ()))


def _working(
    calculation: Calculation, listed: Sequence[items.Item], number: int, claimed: frozenset[str] = frozenset()
) -> Iterator[Block]:
    run, tables, printed = calculation.run, set(), Printed(calculation.run)
    own = OwnItems(calculation)
    for item in listed:
        match item:
            case items.Step(printed=False):
                pass
            case items.Step(row=None):
                printed.add(item)
                yield from (*own.before(item), step_block(run, item), *own.after(item))
            case items.Step(row=items.Row(table=table)) if table not in tables:
                tables.add(table)
                yield from table_blocks(run, table, claimed, printed)
            case items.Check():
                yield from (*own.before(item), check_block(calculation, item, number))
            case items.Plot():
                yield from own.plot(item)
            case items.Image(lead=False):
                yield _photograph(item)
            case items.Heading():
                yield Heading(item.text)
            case items.Prose():
                parts = [item.text] if isinstance(item.text, items.Verbatim) else paragraphs(item.text)
                yield from (Paragraph(worded(run, part)) for part in parts)
            case items.Figure(lead=False):
                yield from _illustration(calculation, item)


def _photograph(image: items.Image) -> Photograph:
    """It does not follow the inputs, and says so."""
    caption = f"{image.caption} (supplied by the author)" if image.caption else "Supplied by the author"
    return Photograph(image.data, image.media_type, caption)


def _illustration(calculation: Calculation, figure: items.Figure) -> Iterator[Block]:
    drawn = figure.draw and figure.draw(Result(calculation))  # type: ignore[truthy-function]
    if isinstance(drawn, Listing):
        headings = [*itertools.zip_longest(*(heading.split("\n") for heading in drawn.header), fillvalue="")]
        header, rows = ([[*map(notation.label, row)] for row in part] for part in (headings, drawn.rows))
        align = drawn.align or "l" + "r" * (len(drawn.header) - 1)
        yield Grid(figure.caption, header, rows, align, "dense" if drawn.dense else "wordy")
    elif isinstance(drawn, Result):
        yield from _part(figure.caption, calculation_of(drawn))
    elif drawn:
        yield Illustration(drawn if isinstance(drawn, list | tuple) else [cast(Drawing, drawn)], figure.caption)


def _part(title: str, calculation: Calculation) -> Iterator[Block]:
    """One of the calculations that a calc has run. What they share, the calc has stated."""
    yield Heading(title, "part")
    yield from (Paragraph(warning, "warning") for warning in calculation.warnings)
    yield from (Paragraph(annex.summary) for annex in calculation.annexes)
    yield from record_grids(calculation.run)
    for block in _working(calculation, calculation.program.order, 0):
        if isinstance(block, Working):
            block.name = f"{title}: {block.name}"  # so that no mark on the calc's own value lands here
            block.verdict = block.verdict and replace(block.verdict, anchor="")
        elif isinstance(block, Grid):
            block.names = ()
        yield block
