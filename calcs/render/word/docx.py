"""The report as a Word document: the same chapters as the PDF, with native equations."""

from __future__ import annotations

import io
import itertools
import math
import zipfile
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.exceptions import InvalidImageStreamError, UnexpectedEndOfFileError, UnrecognizedImageError
from docx.shared import Mm, Pt
from docx.text.paragraph import Paragraph

from calcs.core.errors import CalcError
from calcs.document.changes import Since
from calcs.document.document import Document
from calcs.document.project import REVISION_KEYS, Project
from calcs.render.figures.png import figure_png
from calcs.render.figures.supplied import for_word
from calcs.render.house_style import logo_of, with_office
from calcs.render.page import blocks
from calcs.render.page.blocks import text_of
from calcs.render.page.first_page import first_page, references_of
from calcs.render.page.marks import changes_grid
from calcs.render.page.outline import Chapter, chapters, paragraphs
from calcs.render.page.paper import TEXT_WIDTH, printable
from calcs.render.page.verdict import overall_verdict
from calcs.render.word.equations import equation_lines, in_one_line
from calcs.render.word.parts import BLUE, GREEN, GREY, RED, Table, bookmark, element, field, set_styles, write
from calcs.version import __version__

_PAPER = {"A4": (210, 297), "Letter": (215.9, 279.4)}
_MATHS_WIDTH = 0.86 * TEXT_WIDTH  # Word's mathematics is set wider than the PDF's


def to_docx(document: Document, since: Since | None = None, office: Path | None = None) -> bytes:
    writer, made = _Writer(), chapters(document, since.changes if since else ())
    writer.page(document, with_office(document.project, office), logo_of(document, office))
    writer.summary(document, made)
    if since:
        writer.block(blocks.Heading(f"Changes since {since.label}"))
        writer.block(changes_grid(since.changes))
    if revisions := document.project.revisions:
        rows = [[entry.get(key, "") for key in REVISION_KEYS] for entry in revisions]
        writer.block(blocks.Heading("Revisions"))
        writer.block(blocks.Grid("", [[key.capitalize() for key in REVISION_KEYS]], rows, "llll"))
    for chapter in made:
        writer.mark(writer.paragraph(f"{chapter.number}\u2002{chapter.title}", "Heading 1"), f"calc-{chapter.number}")
        for block in chapter.blocks:
            writer.block(block)
    if references := references_of(made):
        writer.block(blocks.Heading("References"))
        for work in references:
            writer.paragraph(work, "Cell")
    return _undated(writer.file)


class _Writer:
    def __init__(self) -> None:
        self.file: Any = docx.Document()
        set_styles(self.file)
        self._bookmarks = itertools.count()
        self._styles = {style.name: style.style_id for style in self.file.styles}

    def paragraph(self, text: blocks.Cell = "", style: str = "Normal", **look: Any) -> Paragraph:
        paragraph: Paragraph = self.file.add_paragraph()
        paragraph._p.style = self._styles[style]  # by name, python-docx searches every style
        write(paragraph, text, **look)
        return paragraph

    def mark(self, paragraph: Paragraph, anchor: str) -> None:
        bookmark(paragraph, anchor.replace("-", "_"), next(self._bookmarks))

    def page(self, document: Document, project: Project, logo: tuple[bytes, str] | None) -> None:
        section, has_office = self.file.sections[0], bool(project.company or project.address)
        section.page_width, section.page_height = map(Mm, _PAPER[project.paper_size])
        section.left_margin = section.right_margin = (section.page_width - Pt(TEXT_WIDTH)) // 2
        section.top_margin, section.bottom_margin = Mm(31), Mm(18)
        section.header_distance, section.footer_distance = Mm(12), Mm(9)
        entries = {
            "Project": project.shown_title,
            "Number": project.number,
            "Revision": project.revision,
            "Date": project.date,
        }
        widths = [*[72] * bool(logo), *[120] * has_office, 265 - 72 * bool(logo) - 120 * has_office, 60, 48, 62, 58]
        cells = Table(section.header, widths, boxed=True).row([""] * len(widths))
        if logo:
            _picture(cells.pop(0), *logo, (60, 26), enlarge=True)
        if has_office:
            write(cells[0], project.company, bold=True)
            write(cells.pop(0), "\n" + project.address.replace("\n", ", "), colour=GREY, size=7)
        for cell, (name, value) in zip(cells, (entries | {"Page": ""}).items(), strict=True):
            write(cell, f"{name}\n", colour=GREY, size=7)
            write(cell, value or "–" * (name != "Page"), bold=name == "Project")
        field(cells[-1], "PAGE")
        write(cells[-1], " of ")
        field(cells[-1], "NUMPAGES")
        section.header._element.append(section.header.paragraphs[0]._p)  # a table may not come last
        failure = f" · {overall_verdict(document, audited=True)}" * (not document.fit_to_sign)
        write(
            section.footer.paragraphs[0],
            f"Inputs {document.source.fingerprint} · calcs {__version__}{' · Summary' * project.is_summary}{failure}",
        )
        about = self.file.core_properties
        about.title, about.author = (printable(text)[:255] for text in (project.shown_title, project.prepared))
        about.comments = f"calcs {__version__}"

    def summary(self, document: Document, made: list[Chapter]) -> None:
        project = document.project
        self.paragraph(project.shown_title, "Title")
        if project.client:
            self.paragraph(f"For {project.client}", colour=GREY, size=12)
        overall = self.paragraph()
        if not document.fit_to_sign or any(not check.waived for chapter in made for check in chapter.verdicts):
            _badge(overall, document.fit_to_sign, 15)
        write(overall, f"  {overall_verdict(document, audited=True)}.", size=12)
        first = first_page(made)
        for lead, text in (("Governs: ", first.governs), ("Not checked: ", " ".join(first.not_checked))):
            if text:
                write(self.paragraph(lead, bold=True), text)
        if project.is_summary:
            self.paragraph(first.summary_notice, bold=True)
        table = Table(self.file, [1, 1, 1], boxed=True)
        table.row(["Prepared", "Checked", "Approved"], heading=True, bold=True)
        table.row([f"{name}\n\n\n" for name in (project.prepared, project.checked, project.approved)])
        for text in paragraphs(project.text) or [""]:
            self.paragraph(text)
        if first.results:
            self.block(blocks.Heading("Results"))
            self.block(first.results)
        if any(chapter.warnings for chapter in made):
            self.block(blocks.Heading("Warnings"))
        for chapter in made:
            for warning in chapter.warnings:
                write(self.paragraph(f"{chapter.title}. " * (len(made) > 1), bold=True), warning)
        table = Table(self.file, [300, 80, 60, 40], "lrrr")
        table.row(["Calculation and check", "Utilisation", "Verdict", "Page"], heading=True, bold=True)
        for chapter in made:
            cells = table.row([f"{chapter.number}\u2002{chapter.title}", "", "", ""], bold=True)
            field(cells[3], f"PAGEREF calc_{chapter.number} \\h")
            for check in chapter.verdicts:
                cells = table.row([f"\u2003{check.name}", check.utilisation, "", ""])
                _outcome(cells[2], check)
                write(cells[0], f"\u2002{check.case}", colour=GREY, size=8)
                write(cells[0], "\n\u2003" * bool(check.waived))
                write(cells[0], check.waived, colour=GREY, size=9)
                field(cells[3], f"PAGEREF {check.anchor.replace('-', '_')} \\h")

    def block(self, block: blocks.Block) -> None:
        match block:
            case blocks.Heading():
                self.paragraph(
                    block.text, {"part": "Heading 1", "row": "Step"}.get(block.style, "Heading 2"), colour=BLUE
                )
            case blocks.Paragraph():
                write(self.paragraph("Warning. " * (block.style == "warning"), bold=True), block.text)
            case blocks.Bullets():
                for item in block.items:
                    self.paragraph(item, "List Bullet")
            case blocks.Working():
                self._working(block)
            case blocks.Grid():
                self._grid(block)
            case blocks.Illustration() | blocks.Photograph():
                self._illustration(block)

    def _working(self, block: blocks.Working) -> None:
        note = self.paragraph(f"{block.number}\u2002", "Step", bold=True, colour=BLUE)
        write(note, f"[{block.flag}] " * bool(block.flag), bold=True, colour=RED)
        write(note, block.note, bold=bool(block.verdict))
        taken = 5 * len(text_of(block.note) + block.ref) + (110 if block.verdict else 40)
        beside = in_one_line(block.equations, _MATHS_WIDTH - taken)
        if beside:
            write(note, "\u2003")
            note._p.append(element(beside))
            note.paragraph_format.keep_with_next = bool(block.remarks or block.findings)
        write(note, f"\t{block.ref}", colour=GREY, size=8.5)
        if verdict := block.verdict:
            write(note, f"\u2003{verdict.utilisation}\u2002" * (verdict.utilisation != "–"))
            _outcome(note, verdict)
            if verdict.anchor:
                self.mark(note, verdict.anchor)
        for equation in () if beside else block.equations:
            for line in equation_lines(equation, _MATHS_WIDTH):
                self.paragraph(style="Equation")._p.append(element(line))
        for remark in (*block.remarks, *block.findings):
            self.paragraph(remark, "Remark")

    def _grid(self, grid: blocks.Grid) -> None:
        if grid.caption:
            caption = self.paragraph(f"Table {grid.number}: ", "Caption", bold=True)
            write(caption, grid.caption)
            caption.paragraph_format.keep_with_next = True
        columns = zip(*grid.header, *grid.rows, strict=True)
        table = Table(
            self.file, [min(max(len(text_of(cell)) for cell in column), 45) + 4 for column in columns], grid.align
        )
        for row in grid.header:
            table.row(row, heading=True)
        for index, row in enumerate(grid.rows):
            table.row(row, fill="FDF6E3" * (index in grid.marked))
        self.paragraph(style="Cell")  # or Word would join two tables

    def _illustration(self, figure: blocks.Illustration | blocks.Photograph) -> None:
        holder, caption = (self.paragraph(), self.paragraph(f"Figure {figure.number}: ", "Caption", bold=True))
        if isinstance(figure, blocks.Photograph):
            _picture(holder, figure.data, figure.media_type, (TEXT_WIDTH, 300))
        else:
            png, width = figure_png(figure.panels)
            picture = holder.add_run().add_picture(io.BytesIO(png), Pt(min(width, TEXT_WIDTH)))
            picture._inline.docPr.set("descr", printable(text_of(figure.caption)))
        write(caption, figure.caption)
        holder.paragraph_format.keep_with_next = True
        holder.alignment = caption.alignment = WD_ALIGN_PARAGRAPH.CENTER


def _outcome(paragraph: Paragraph, verdict: blocks.Verdict) -> None:
    if verdict.waived:
        write(paragraph, "Does not apply", colour=GREY)
    else:
        _badge(paragraph, verdict.ok)


def _badge(paragraph: Paragraph, ok: bool, size: float = 0) -> None:
    write(paragraph, "PASS" if ok else "FAIL", True, GREEN if ok else RED, size)


def _picture(
    paragraph: Paragraph, data: bytes, media_type: str, room: tuple[float, float], enlarge: bool = False
) -> None:
    pixels, width, height = for_word(data, media_type)
    scale = min(room[0] / width, room[1] / height, math.inf if enlarge else 1)
    try:
        paragraph.add_run().add_picture(io.BytesIO(pixels), Pt(width * scale), Pt(height * scale))
    except (UnrecognizedImageError, InvalidImageStreamError, UnexpectedEndOfFileError):
        raise CalcError("a picture is not a whole PNG, JPEG, GIF or SVG file, and cannot be put in Word.") from None


def _undated(file: Any) -> bytes:
    """The archive without the clock's time, so that the same inputs give the same bytes."""
    saved, again = io.BytesIO(), io.BytesIO()
    file.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(again, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return again.getvalue()
