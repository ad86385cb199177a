"""The report as HTML: one self-contained file, and also what the PDF is made from."""

from __future__ import annotations

import base64
from collections.abc import Callable
from functools import cache, lru_cache
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from calcs.core.errors import CalcError
from calcs.document.changes import Since
from calcs.document.document import Document
from calcs.render.figures.supplied import for_print
from calcs.render.figures.vector import figure_svg
from calcs.render.house_style import logo_of, with_office
from calcs.render.maths import fonts
from calcs.render.maths.marks import Pen, elements
from calcs.render.page.blocks import Block, Cell, Illustration, Working, anchor_of
from calcs.render.page.columns import column_widths
from calcs.render.page.first_page import first_page, references_of
from calcs.render.page.marks import changes_grid
from calcs.render.page.outline import chapters, paragraphs
from calcs.render.page.paper import BOTTOM_MARGIN, TEXT_WIDTH, TOP_MARGIN, printable
from calcs.render.page.verdict import overall_verdict
from calcs.render.steps import SetStep, set_step
from calcs.version import __version__


@cache
def _environment(office: Path | None) -> jinja2.Environment:
    own = str(resources.files("calcs.templates"))
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([office, own] if office else own),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "cell": _cell,
        "paragraphs": paragraphs,
        "columns": column_widths,
        "embedded": lambda block: data_url(for_print(block.data, block.media_type), block.media_type),
    }
    return environment


def _cell(cell: Cell) -> Markup:
    if isinstance(cell, str):
        return escape(cell)
    parts = []
    for span in cell:
        tag = "i" if span.italic else {1: "sup", -1: "sub"}.get(span.level)
        parts.append(f"<{tag}>{escape(span.text)}</{tag}>" if tag else str(escape(span.text)))
    return Markup("".join(parts))


def data_url(data: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


@cache
def _embedded(face: str) -> str:
    return data_url(fonts.font_path(face).read_bytes(), "font/ttf")


def render(template: str, office: Path | None = None, **context: Any) -> str:
    try:
        page = _environment(office).get_template(template).render(**context)
    except jinja2.TemplateError as error:
        place = f"{error.filename}:{error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else "a template"
        raise CalcError(f"{place}: {error}") from None
    return printable(page)


@lru_cache(maxsize=8)
def font_rules(url: Callable[[str], str], fallback: bool = True) -> str:
    return "\n".join(
        f"@font-face {{ font-family: {face.family}; font-style: {face.style}; "
        f'font-weight: {face.weight}; src: url("{url(name)}") }}'
        for name, face in fonts.FACES.items()
        if fallback or face.family == "CalcsSerif"
    )


def pictures_of(block: Block, pen: Pen = elements) -> SetStep | None:
    if isinstance(block, Working):
        return set_step(block, pen)
    return SetStep(figure_svg(block.panels, TEXT_WIDTH, pen), False) if isinstance(block, Illustration) else None


class HtmlReport:
    """Its pictures are drawn once, however often its blocks are put in order and printed."""

    def __init__(
        self,
        document: Document,
        since: Since | None,
        office: Path | None,
        draw: Callable[[Block], object] = pictures_of,
        created: str = "",
    ) -> None:
        self.chapters = chapters(document, since.changes if since else ())
        blocks = [block for chapter in self.chapters for block in chapter.blocks]
        self.anchors = {id(block): anchor_of(block) or f"b{number}" for number, block in enumerate(blocks)}
        pictures = {id(block): draw(block) for block in blocks}
        project, logo = with_office(document.project, office), logo_of(document, office)
        self._office, self._font = office, document.source.files.get(project.font)
        self._context = {
            "project": project,
            "title": project.shown_title,
            "logo": logo and data_url(*logo),
            "ok": document.fit_to_sign,
            "verdict": overall_verdict(document, audited=True),
            "chapters": self.chapters,
            "first_page": first_page(self.chapters),
            "references": references_of(self.chapters),
            "since": since,
            "changes": since and changes_grid(since.changes),
            "fingerprint": document.source.fingerprint,
            "version": __version__,
            "created": created,
            "margins": (TOP_MARGIN, BOTTOM_MARGIN),
            "anchor": lambda block: self.anchors[id(block)],
            "pictures": lambda block: pictures[id(block)],
        }

    def html(self, font_url: Callable[[str], str] = _embedded) -> str:
        return with_fonts(render("report.html", self._office, **self._context), font_url, self._font)


def to_html(
    document: Document,
    font_url: Callable[[str], str] = _embedded,
    since: Since | None = None,
    office: Path | None = None,
) -> str:
    return HtmlReport(document, since, office).html(font_url)


def with_fonts(page: str, url: Callable[[str], str] = _embedded, own: bytes | None = None) -> str:
    # The wide-ranging fallback font is large, so it is embedded only where a character needs it.
    unusual = set(page.encode().translate(None, bytes(range(128))).decode())
    rules = font_rules(url, any(c not in fonts.advances("r") or c not in fonts.advances("b") for c in unusual))
    if own:
        rules += f'\n@font-face {{ font-family: CalcsOwn; src: url("{data_url(own, "font/ttf")}") }}'
    return page.replace("/* fonts */", rules, 1)
