"""Styles, fields, shading and borders of a Word document, which python-docx has no call for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph

from calcs.render.page.blocks import Cell, spans_of
from calcs.render.page.paper import TEXT_WIDTH, printable

BLUE, GREY, GREEN, RED, PALE = "17406D", "555D6B", "1D6B35", "8F1D16", "EDF0F5"
_STYLES = {  # size, colour, bold, space before and after, indent
    "Normal": (10, "1A1A1A", False, 0, 4, 0),
    "Title": (21, BLUE, True, 4, 8, 0),
    "Heading 1": (15, BLUE, True, 20, 6, 0),
    "Heading 2": (11.5, BLUE, True, 10, 4, 0),
    "Caption": (9.5, "1A1A1A", False, 4, 6, 0),
    "List Bullet": (9.5, "1A1A1A", False, 0, 1, None),
    "Footer": (8, GREY, False, 0, 0, 0),
    "Step": (10, "1A1A1A", False, 5, 1, 0),
    "Equation": (10, "1A1A1A", False, 1, 1, 22),
    "Remark": (9, GREY, False, 0, 2, 22),
    "Cell": (9.5, "1A1A1A", False, 1, 1, 0),
}


def element(markup: str) -> Any:
    return parse_xml(f"<holder {nsdecls('w', 'm')}>{printable(markup)}</holder>")[0]


def set_styles(document: Any) -> None:
    for name, (size, colour, bold, before, after, indent) in _STYLES.items():
        styles = document.styles
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        for themed in style.element.xpath("./w:rPr"):
            style.element.remove(themed)
        style.font.name, style.font.size, style.font.bold = "Times New Roman", Pt(size), bold
        style.font.color.rgb = RGBColor.from_string(colour)
        layout = style.paragraph_format
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1
        if indent:
            layout.left_indent = Pt(indent)
    step = document.styles["Step"].paragraph_format
    step.keep_with_next = True
    step.tab_stops.add_tab_stop(Pt(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)


def write(paragraph: Paragraph, cell: Cell, bold: bool = False, colour: str = "", size: float = 0) -> None:
    for span in spans_of(cell):
        font = paragraph.add_run(printable(span.text)).font
        font.italic, font.bold, font.size = span.italic or None, bold or None, Pt(size) or None
        if span.level:
            setattr(font, "superscript" if span.level > 0 else "subscript", True)
        if colour:
            font.color.rgb = RGBColor.from_string(colour)


def field(paragraph: Paragraph, instruction: str) -> None:
    """Word fills it in when it lays the pages out."""
    paragraph._p.append(element(f'<w:fldSimple w:instr="{instruction}"><w:r><w:t>–</w:t></w:r></w:fldSimple>'))


def bookmark(paragraph: Paragraph, name: str, number: int) -> None:
    paragraph._p.append(element(f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'))
    paragraph._p.append(element(f'<w:bookmarkEnd w:id="{number}"/>'))


def shade(cell: Any, colour: str) -> None:
    cell._tc.get_or_add_tcPr().append(element(f'<w:shd w:val="clear" w:fill="{colour}"/>'))


class Table:
    """Widths are in proportion. `align` has an l or an r for each column."""

    def __init__(self, parent: Any, widths: Sequence[float], align: str = "", boxed: bool = False) -> None:
        in_header = not hasattr(parent, "sections")
        self._table = parent.add_table(0, len(widths), *[Pt(TEXT_WIDTH)] * in_header)
        self._table.autofit, self._align = False, align.ljust(len(widths), "l")
        for column, width in zip(self._table.columns, widths, strict=True):
            column.width = Pt(TEXT_WIDTH * width / sum(widths))
        sides = ("top", "left", "bottom", "right", "insideH", "insideV") if boxed else ("bottom", "insideH")
        rules = "".join(
            f'<w:{side} w:val="single" w:sz="4" w:color="{"8B95A7" if boxed else "D5D9E0"}"/>' for side in sides
        )
        self._table._tbl.xpath("./w:tblPr/w:tblLayout")[0].addprevious(element(f"<w:tblBorders>{rules}</w:tblBorders>"))

    def row(self, cells: Sequence[Cell], heading: bool = False, bold: bool = False, fill: str = "") -> list[Paragraph]:
        """Returns each cell's paragraph."""
        row, paragraphs = self._table.add_row(), []
        for name in ("cantSplit", "tblHeader")[: 1 + heading]:
            row._tr.get_or_add_trPr().append(element(f'<w:{name} w:val="1"/>'))
        for cell, content, side in zip(row.cells, cells, self._align, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = "Cell"
            paragraph.paragraph_format.keep_with_next = heading or None
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if side == "r" else None
            write(paragraph, content, bold)
            if heading or fill:
                shade(cell, fill or PALE)
            paragraphs.append(paragraph)
        return paragraphs
