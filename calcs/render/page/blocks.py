"""The parts that a calc's pages are made of, in no particular medium."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from calcs.drawing.shapes import Drawing
from calcs.render.maths.equation import Equation
from calcs.render.maths.notation import Span

Cell = str | tuple[Span, ...]


@dataclass
class Heading:
    kind: ClassVar[str] = "heading"
    text: Cell
    style: str = ""


@dataclass
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: Cell
    style: str = ""


@dataclass
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: Sequence[Cell]


@dataclass
class Working:
    """A step, or with a verdict a check."""

    kind: ClassVar[str] = "working"
    name: str
    note: Cell
    ref: str
    equations: list[Equation]
    remarks: list[Cell] = field(default_factory=list)
    number: str = ""
    verdict: Verdict | None = None
    flag: str = ""  # a word for the margin
    findings: list[Cell] = field(default_factory=list)  # what an audit or a revision says of it
    in_short: tuple[Span, ...] = ()  # of a step that only states a number: its entry in a list


@dataclass
class Verdict:
    anchor: str
    name: str
    ok: bool
    utilisation: str
    bar: float  # the filled part, from 0 to 1
    waived: Cell = ""  # why it does not apply, if it does not
    usage: float = 0.0  # unrounded
    case: str = ""  # the combination or the row that governs it


@dataclass
class Grid:
    """`align` has a letter for each column: l or r."""

    kind: ClassVar[str] = "grid"
    caption: str
    header: Sequence[Sequence[Cell]]
    rows: Sequence[Sequence[Cell]]
    align: str
    style: str = ""
    number: int = 0
    names: Sequence[Sequence[str]] = ()  # the values that each row shows
    marked: set[int] = field(default_factory=set)  # the rows that a revision has changed

    @property
    def is_short(self) -> bool:
        """It is then kept on one page."""
        return len(self.rows) <= 5

    def is_aside(self, column: int) -> bool:
        """An input's origin and key are set small and grey."""
        return self.style == "inputs" and column > 2

    def is_bold(self, column: int) -> bool:
        return self.style == "results" and column == len(self.align) - 1


@dataclass
class Illustration:
    kind: ClassVar[str] = "illustration"
    panels: Sequence[Drawing]
    caption: Cell
    number: int = 0


@dataclass
class Photograph:
    """A picture that the author supplied."""

    kind: ClassVar[str] = "photograph"
    data: bytes
    media_type: str
    caption: str
    number: int = 0


Block = Photograph | Heading | Paragraph | Bullets | Working | Grid | Illustration


def spans_of(cell: Cell) -> tuple[Span, ...]:
    return (Span(cell),) if isinstance(cell, str) else cell


def text_of(cell: Cell) -> str:
    return "".join(span.text for span in spans_of(cell))


def anchor_of(block: Block) -> str:
    """That the first page links to, if it does."""
    return block.verdict.anchor if isinstance(block, Working) and block.verdict else ""
