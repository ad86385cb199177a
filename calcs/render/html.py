"""The report as HTML: one self-contained file, and also what the PDF is made from."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable
from functools import cache
from importlib import resources
from typing import TYPE_CHECKING, Any

import jinja2
from markupsafe import Markup, escape

from calcs import __version__
from calcs.core.errors import CalcError, Fault
from calcs.render import fonts
from calcs.render.blocks import Cell
from calcs.render.figures import figure_svg
from calcs.render.marks import changes_grid
from calcs.render.maths import equations_svg
from calcs.render.outline import chapters, paragraphs
from calcs.render.text import overall_verdict

if TYPE_CHECKING:
    from calcs.document.report import Report
    from calcs.review.diff import Since

TEXT_WIDTH = 493.0  # points: 174 mm, on either paper
MATHS_WIDTH = TEXT_WIDTH - 12
_IMAGE_TYPES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg", b"GIF8": "image/gif"}
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


@cache
def _environment() -> jinja2.Environment:
    folder = resources.files("calcs.templates")
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: folder.joinpath(name).read_text("utf-8")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "cell": _cell,
        "paragraphs": paragraphs,
        "maths": lambda equations: Markup("".join(equations_svg(equations, MATHS_WIDTH))),
        "drawing": lambda panels: Markup(figure_svg(panels, TEXT_WIDTH)[0]),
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


def logo_type(report: Report) -> str:
    data = report._source.files[report._project.logo]
    kind = next((kind for start, kind in _IMAGE_TYPES.items() if data.startswith(start)), "")
    if not kind and b"<svg" not in data[:2000]:
        fault = Fault("the logo must be a PNG, JPEG, GIF or SVG file.", ("project", "logo"))
        raise report._source.located(CalcError([fault]))
    return kind or "image/svg+xml"


def template_texts(report: Report) -> list[str]:
    files = sorted(resources.files("calcs.templates").iterdir(), key=lambda file: file.name)
    return [file.read_text("utf-8") for file in files if file.name.endswith((".html", ".css"))]


def render(template: str, **context: Any) -> str:
    return _CONTROL.sub("\ufffd", _environment().get_template(template).render(**context))


def font_rules(url: Callable[[str], str], fallback: bool = True) -> str:
    return "\n".join(
        f"@font-face {{ font-family: {face.family}; font-style: {face.style}; "
        f'font-weight: {face.weight}; src: url("{url(name)}") }}'
        for name, face in fonts.FACES.items()
        if fallback or face.family == "CalcsSerif"
    )


def to_html(
    report: Report,
    font_url: Callable[[str], str] = _embedded,
    since: Since | None = None,
    created: str = "",
) -> str:
    project, files = report._project, report._source.files
    page = render(
        "report.html",
        project=project,
        title=project.title or "Design calculations",
        logo=project.logo and data_url(files[project.logo], logo_type(report)),
        ok=report._sound,
        verdict=overall_verdict(report, audited=True),
        chapters=chapters(report, since.changes if since else ()),
        since=since,
        changes=since and changes_grid(since.changes),
        fingerprint=report._source.fingerprint,
        version=__version__,
        created=created,
    )
    # The wide-ranging fallback font is large, so it is embedded only where a character needs it.
    rare = any(
        c not in fonts.advances("r") or c not in fonts.advances("b") for c in set(page) if c > "~"
    )
    rules = font_rules(font_url, rare)
    if project.font:
        own = data_url(files[project.font], "font/ttf")
        rules += f'\n@font-face {{ font-family: CalcsOwn; src: url("{own}") }}'
    return page.replace("/* fonts */", rules, 1)
