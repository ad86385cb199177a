"""The report as HTML: one self-contained file, and also what the PDF is made from."""

from __future__ import annotations

import base64
import os
import re
from collections.abc import Callable
from functools import cache
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
from markupsafe import Markup, escape

from calcs import __version__
from calcs.core.errors import CalcError, Fault
from calcs.core.supply import read_bytes
from calcs.render import fonts
from calcs.render.blocks import Cell
from calcs.render.figure_svg import figure_svg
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
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]")


def templates_folder(chosen: str | os.PathLike[str] | None = None) -> Path | None:
    """An office's own templates. They are code, so neither a report file nor a PDF can name them."""
    folder = chosen or os.environ.get("CALCS_TEMPLATES")
    if folder and not Path(folder).is_dir():
        raise CalcError(f"the templates folder {folder} does not exist.")
    return Path(folder).resolve() if folder else None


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


def logo_of(report: Report, office: Path | None) -> tuple[bytes, str] | None:
    """The project's logo, else the office's; and its media type."""
    offered = sorted(office.glob("logo.*")) if office else []
    if not (report._project.logo or offered):
        return None
    data = report._source.files[report._project.logo] if report._project.logo else read_bytes(offered[0])
    kind = next((kind for start, kind in _IMAGE_TYPES.items() if data.startswith(start)), "")
    if not kind and b"<svg" not in data[:2000]:
        fault = Fault("the logo must be a PNG, JPEG, GIF or SVG file.", ("project", "logo"))
        raise report._source.located(CalcError([fault]))
    return data, kind or "image/svg+xml"


def template_files(office: Path | None) -> list[Path]:
    folders = [Path(str(resources.files("calcs.templates"))), *([office] if office else [])]
    return [
        path
        for folder in folders
        for path in sorted(folder.iterdir())
        if path.suffix in (".html", ".css") or path.stem == "logo"
    ]


def render(template: str, office: Path | None = None, **context: Any) -> str:
    try:
        page = _environment(office).get_template(template).render(**context)
    except jinja2.TemplateError as error:
        place = f"{error.filename}:{error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else "a template"
        raise CalcError(f"{place}: {error}") from None
    return printable(page)


def printable(text: str) -> str:
    """Control characters, which XML cannot hold, show as the replacement sign."""
    return _CONTROL.sub("\ufffd", text)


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
    office: Path | None = None,
) -> str:
    project, logo = report._project, logo_of(report, office)
    page = render(
        "report.html",
        office,
        project=project,
        title=project.title or "Design calculations",
        logo=logo and data_url(*logo),
        ok=report._sound,
        verdict=overall_verdict(report, audited=True),
        chapters=chapters(report, since.changes if since else ()),
        since=since,
        changes=since and changes_grid(since.changes),
        fingerprint=report._source.fingerprint,
        version=__version__,
        created=created,
    )
    return with_fonts(page, font_url, report._source.files.get(project.font))


def with_fonts(page: str, url: Callable[[str], str] = _embedded, own: bytes | None = None) -> str:
    # The wide-ranging fallback font is large, so it is embedded only where a character needs it.
    unusual = set(_NOT_ASCII.findall(page))
    rules = font_rules(url, any(c not in fonts.advances("r") or c not in fonts.advances("b") for c in unusual))
    if own:
        rules += f'\n@font-face {{ font-family: CalcsOwn; src: url("{data_url(own, "font/ttf")}") }}'
    return page.replace("/* fonts */", rules, 1)
