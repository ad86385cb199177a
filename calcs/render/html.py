"""The report as HTML: one self-contained file, and also what the PDF is made from."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from calcs.core.errors import CalcError
from calcs.document.changes import Since
from calcs.document.document import Document
from calcs.render.beside import place_beside
from calcs.render.figures.supplied import for_print
from calcs.render.figures.svg import figure_svg
from calcs.render.house_style import logo_of
from calcs.render.maths import fonts
from calcs.render.maths.typesetting import equations_svg
from calcs.render.page.blocks import Cell
from calcs.render.page.marks import changes_grid
from calcs.render.page.outline import chapters, paragraphs
from calcs.render.page.paper import TEXT_WIDTH, printable
from calcs.render.page.verdict import overall_verdict
from calcs.version import __version__

MATHS_WIDTH = TEXT_WIDTH - 12
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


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
        "maths": lambda equations: Markup("".join(equations_svg(equations, MATHS_WIDTH))),
        "beside": lambda block: place_beside(block, MATHS_WIDTH),
        "embedded": lambda block: data_url(for_print(block.data, block.media_type), block.media_type),
        "drawing": lambda panels: Markup(figure_svg(panels, TEXT_WIDTH)),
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


def font_rules(url: Callable[[str], str], fallback: bool = True) -> str:
    return "\n".join(
        f"@font-face {{ font-family: {face.family}; font-style: {face.style}; "
        f'font-weight: {face.weight}; src: url("{url(name)}") }}'
        for name, face in fonts.FACES.items()
        if fallback or face.family == "CalcsSerif"
    )


def to_html(
    document: Document,
    font_url: Callable[[str], str] = _embedded,
    since: Since | None = None,
    created: str = "",
    office: Path | None = None,
) -> str:
    project, logo = document.project, logo_of(document, office)
    page = render(
        "report.html",
        office,
        project=project,
        title=project.title or "Design calculations",
        logo=logo and data_url(*logo),
        ok=document.fit_to_sign,
        verdict=overall_verdict(document, audited=True),
        chapters=chapters(document, since.changes if since else ()),
        since=since,
        changes=since and changes_grid(since.changes),
        fingerprint=document.source.fingerprint,
        version=__version__,
        created=created,
    )
    return with_fonts(page, font_url, document.source.files.get(project.font))


def with_fonts(page: str, url: Callable[[str], str] = _embedded, own: bytes | None = None) -> str:
    # The wide-ranging fallback font is large, so it is embedded only where a character needs it.
    unusual = set(_NOT_ASCII.findall(page))
    rules = font_rules(url, any(c not in fonts.advances("r") or c not in fonts.advances("b") for c in unusual))
    if own:
        rules += f'\n@font-face {{ font-family: CalcsOwn; src: url("{data_url(own, "font/ttf")}") }}'
    return page.replace("/* fonts */", rules, 1)
