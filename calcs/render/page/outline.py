"""A report as chapters of blocks: what every medium prints, in the same order."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from calcs.audit.findings import Audit
from calcs.core.engine.answers import governing_check, key_results
from calcs.core.engine.calculation import Calculation
from calcs.core.public.result import Result, calculation_of
from calcs.core.sheet import items
from calcs.document.changes import Change
from calcs.document.document import Document
from calcs.document.references import cited_in
from calcs.drawing.listing import Listing
from calcs.drawing.shapes import Drawing
from calcs.render.maths import notation
from calcs.render.page.blocks import (
    Block,
    Bullets,
    Cell,
    Grid,
    Heading,
    Illustration,
    Paragraph,
    Photograph,
    Verdict,
    Working,
    text_of,
)
from calcs.render.page.condensing import with_short_lists, with_tables_joined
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
    not_checked: list[str]
    results: list[tuple[Cell, Cell]]
    governing: Verdict | None
    references: list[str]


def paragraphs(text: str) -> list[str]:
    return [re.sub(r"\s*\n\s*", " ", part.strip()) for part in re.split(r"\n\s*\n", text) if part.strip()]


def chapters(document: Document, changes: Sequence[Change] = ()) -> list[Chapter]:
    counters = itertools.count(1), itertools.count(1)
    return [
        chapter(
            number, calc.title, calc.text, calc.calculation, document.audits.get(calc.id),
            [change for change in changes if change.calc == calc.id],
            Placing(*counters, is_alone=len(document.calcs) == 1, is_summary=document.project.is_summary),
        )
        for number, calc in enumerate(document.calcs.values(), 1)
    ]  # fmt: skip


class Placing(NamedTuple):
    """Of a chapter in its report, whose figures and tables are numbered right through."""

    figures: Iterator[int]
    tables: Iterator[int]
    is_alone: bool = False  # the first page has then just given its warnings, and what was not checked
    is_summary: bool = False


def chapter(
    number: int,
    title: str,
    text: str,
    calculation: Calculation,
    audit: Audit | None = None,
    changes: Sequence[Change] = (),
    placing: Placing | None = None,
) -> Chapter:
    placing, run, definition = (
        placing or Placing(itertools.count(1), itertools.count(1)),
        calculation.run,
        calculation.definition,
    )
    verdicts = {name: verdict_of(calculation, name, number) for name in calculation.checks}
    blocks = [*_opening(calculation, text, audit, placing)]
    if placing.is_summary:
        blocks += _summary(calculation, verdicts, has_a_figure=any(isinstance(block, Illustration) for block in blocks))
    else:
        blocks += with_tables_joined([*_calculation(calculation, verdicts, audit)])
    steps = itertools.count(1)
    for block in blocks:
        if isinstance(block, Working):
            block.number = "" if block.in_short else f"{number}.{next(steps)}"
            if audit:
                mark_findings(block, audit)
        elif isinstance(block, Illustration | Photograph):
            block.number = next(placing.figures)
        elif isinstance(block, Grid) and block.caption:
            block.number = next(placing.tables)
        if changes:
            mark_changes(block, changes)
    results: list[tuple[Cell, Cell]] = [
        (worded(run, label), notation.label(found)) for label, found in key_results(run)
    ]
    governing = verdicts.get(governing_check(run) or "")
    references = cited_in(definition, (words for block in blocks for words in _citing(block)))
    blocks = [*with_short_lists(blocks)]
    return Chapter(
        number,
        title,
        [*verdicts.values()],
        calculation.warnings,
        blocks,
        definition.not_checked,
        results,
        governing,
        references,
    )


def _citing(block: Block) -> Iterator[str]:
    if isinstance(block, Working):
        yield from (block.ref, *map(text_of, (block.note, *block.remarks)))
    elif isinstance(block, Bullets):
        yield from map(text_of, block.items)


def _opening(calculation: Calculation, text: str, audit: Audit | None, placing: Placing) -> Iterator[Block]:
    definition = calculation.definition
    yield from map(Paragraph, paragraphs(text))
    yield from (Paragraph(warning, "warning") for warning in calculation.warnings if not placing.is_alone)
    if audit:
        yield from audit_blocks(audit)
    omitted = [f"Not checked: {'; '.join(definition.not_checked)}."] * (
        bool(definition.not_checked) and not placing.is_alone
    )
    if statements := [*definition.assumptions, *omitted]:
        yield Heading("Assumptions")
        yield Bullets([worded(calculation.run, statement) for statement in statements])
    yield from _leading(calculation)
    if grids := [*input_grids(calculation.run)]:
        yield Heading("Input")
        yield from grids


def _calculation(calculation: Calculation, verdicts: dict[str, Verdict], audit: Audit | None) -> Iterator[Block]:
    order = calculation.program.order
    if calculation.definition.worked_elsewhere:  # its parts work out their own defaults
        order = [*itertools.dropwhile(lambda item: not isinstance(item, items.Heading), order)]
    first = next((item for item in order if isinstance(item, items.Step | items.Check | items.Heading)), None)
    if first and not isinstance(first, items.Heading):
        yield Heading("Calculation")
    yield from _working(calculation, order, verdicts, frozenset(audit.findings if audit else ()))
    for item in (item for annex in calculation.annexes for item in annex.items):
        if isinstance(item, items.Figure):
            yield from _illustration(calculation, item)
        else:
            yield (Heading if isinstance(item, items.Heading) else Paragraph)(notation.label(item.text))


def drawing_of(calculation: Calculation) -> list[Block]:
    """What leads its pages, else its first drawing."""
    return [*_leading(calculation)] or [*_first_drawing(calculation)]


def _leading(calculation: Calculation) -> Iterator[Block]:
    for item in calculation.program.order:
        if isinstance(item, items.Figure) and item.lead:
            yield from _illustration(calculation, item)
        elif isinstance(item, items.Image) and item.lead:
            yield _photograph(item)


def _first_drawing(calculation: Calculation) -> Iterator[Block]:
    order, own = () if calculation.definition.worked_elsewhere else calculation.program.order, OwnItems(calculation)
    drawn = (
        block
        for item in order
        if isinstance(item, items.Plot) or (isinstance(item, items.Figure) and not item.lead)
        for block in (own.plot(item) if isinstance(item, items.Plot) else _illustration(calculation, item))
    )
    return itertools.islice((block for block in drawn if isinstance(block, Illustration)), 1)


def _summary(calculation: Calculation, verdicts: dict[str, Verdict], has_a_figure: bool) -> Iterator[Block]:
    if not has_a_figure:
        yield from _first_drawing(calculation)
    if verdicts:
        yield Heading("Checks")
        yield from (check_block(calculation, check, verdicts[name]) for name, check in calculation.checks.items())


def _working(
    calculation: Calculation,
    listed: Sequence[items.Item],
    verdicts: dict[str, Verdict],
    claimed: frozenset[str] = frozenset(),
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
                yield from (*own.before(item), check_block(calculation, item, verdicts[item.name]))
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
        yield Illustration(
            drawn if isinstance(drawn, list | tuple) else [cast(Drawing, drawn)], notation.label(figure.caption)
        )


def _part(title: str, calculation: Calculation) -> Iterator[Block]:
    """One of the calculations that a calc has run. What they share, the calc has stated."""
    yield Heading(title, "part")
    yield from (Paragraph(warning, "warning") for warning in calculation.warnings)
    prose = (item for annex in calculation.annexes for item in annex.items if isinstance(item, items.Prose))
    yield from (Paragraph(notation.label(item.text)) for item in prose)
    yield from record_grids(calculation.run)
    verdicts = {name: replace(verdict_of(calculation, name, 0), anchor="") for name in calculation.checks}
    for block in _working(calculation, calculation.program.order, verdicts):
        if isinstance(block, Working):
            block.name = f"{title}: {block.name}"  # so that no mark on the calc's own value lands here
        elif isinstance(block, Grid):
            block.names = ()
        yield block
