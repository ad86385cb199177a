"""The report as PDF/A-3."""

from __future__ import annotations

import contextlib
import datetime
import gc
import io
import logging
import os
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, cast

from markupsafe import Markup

from calcs.core.errors import CalcError
from calcs.document.changes import Since
from calcs.document.document import Document
from calcs.render.house_style import template_files
from calcs.render.html import HtmlReport, font_rules, pictures_of, render
from calcs.render.maths import fonts
from calcs.render.page.blocks import Block, Grid
from calcs.render.pdf.floats import moved_figures
from calcs.render.pdf.painter import Painter
from calcs.render.pdf.tables import painted_table

if TYPE_CHECKING:
    import pydyf

SignatureBoxes = dict[str, list[int]]
Attach = Callable[[SignatureBoxes], dict[str, bytes]]

_UNDATED = datetime.datetime(1980, 1, 1, tzinfo=datetime.UTC)
_VARIANT, _MOST_LAYOUTS, _LONG_REPORT = "pdf/a-3b", 4, 60  # pages
_MISSING_LIBRARIES = """\
PDF output needs the Pango library, which could not be loaded. To install it:
  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:         sudo dnf install pango
  macOS:          brew install pango
  Windows:        install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in it, and set
                  WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\mingw64\\bin
HTML output works without it: calcs report FILE -o report.html"""


def report_pdf(document: Document, since: Since | None, office: Path | None, attach: Attach) -> bytes:
    """`attach` is told where the signatures go, and returns the files to attach."""
    date, painter = _date(document.project.date), Painter()
    restyled = any(path.suffix in (".html", ".css") and path.parent == office for path in template_files(office))

    def draw(block: Block) -> object:
        return (
            painted_table(block, painter) if isinstance(block, Grid) and not restyled else pictures_of(block, painter)
        )

    report = HtmlReport(document, since, office, draw, date.date().isoformat() if date else "")
    with _typesetter() as typesetter:
        laid_out = typesetter.lay_out(report.html(_font_url))
        for _ in range(_MOST_LAYOUTS - 1 if len(laid_out.pages) < _LONG_REPORT else 1):
            if not moved_figures(report.chapters, report.anchors, laid_out.pages):
                break
            laid_out = typesetter.lay_out(report.html(_font_url))
        return typesetter.write(laid_out, painter, attach(_signature_boxes(laid_out)), date or _UNDATED)


def signature_stamp(name: str, line: str, width: float, height: float) -> bytes:
    page = render("stamp.html", fonts=Markup(font_rules(_font_url)), name=name, line=line, width=width, height=height)
    return html_to_pdf(page)


def html_to_pdf(page: str) -> bytes:
    with _typesetter() as typesetter:
        return typesetter.write(typesetter.lay_out(page), Painter(), {}, _UNDATED)


class _Typesetter:
    def __init__(self, weasyprint: ModuleType) -> None:
        from weasyprint.text.fonts import FontConfiguration

        self._weasyprint, self._fetcher, self._fonts = weasyprint, _own_assets_only(weasyprint), FontConfiguration()

    def lay_out(self, page: str) -> Any:
        html = self._weasyprint.HTML(string=page, url_fetcher=self._fetcher)
        return html.render(font_config=self._fonts, pdf_variant=_VARIANT)

    def write(self, laid_out: Any, painter: Painter, files: dict[str, bytes], date: datetime.datetime) -> bytes:
        def finish(_: object, pdf: pydyf.PDF) -> None:
            _without_interpolation(pdf)
            painter.finish(pdf)

        attachments = [
            self._weasyprint.Attachment(
                string=data, name=name, created=date, modified=date, url_fetcher=self._fetcher,
                relationship="Data" if name.endswith(".json") else "Source",
            )
            for name, data in files.items()
        ]  # fmt: skip
        return bytes(laid_out.write_pdf(pdf_variant=_VARIANT, attachments=attachments, finisher=finish))


@contextlib.contextmanager
def _typesetter() -> Iterator[_Typesetter]:
    with _no_collections():
        weasyprint = _import_weasyprint()
        try:
            with _nothing_lost(), _fixed_font_dates():
                yield _Typesetter(weasyprint)
        except weasyprint.urls.FatalURLFetchingError as error:
            raise CalcError(f"a report fetches nothing from outside itself: {error}") from None


@contextlib.contextmanager
def _no_collections() -> Iterator[None]:
    """Nearly all that a layout makes lives to its end, so looking for garbage often only costs time."""
    before = gc.get_threshold()
    gc.set_threshold(2_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def _without_interpolation(pdf: pydyf.PDF) -> None:
    """PDF/A forbids it. Done here, it also reaches a picture inside an SVG logo or an office's template."""
    for item in pdf.objects:
        if "Interpolate" in getattr(item, "extra", ()):
            item.extra["Interpolate"] = "false"


def _font_url(face: str) -> str:
    return f"calcs:{face}"


def _signature_boxes(laid_out: Any) -> SignatureBoxes:
    """For each role: its page, then left, bottom, right and top in PDF points."""
    return {
        name.removeprefix("sig-"): [index, *(round(0.75 * px) for px in (x1, page.height - y2, x2, page.height - y1))]
        for index, page in enumerate(laid_out.pages)
        for name, (x1, y1, x2, y2) in page.anchors.items()
        if name.startswith("sig-")
    }


def typesetter_versions() -> tuple[str, int]:
    """WeasyPrint's and Pango's."""
    weasyprint = _import_weasyprint()
    return weasyprint.__version__, weasyprint.text.ffi.pango.pango_version()


def _date(text: str) -> datetime.datetime | None:
    try:
        return datetime.datetime.fromisoformat(text[:10]).replace(tzinfo=datetime.UTC)
    except ValueError:
        return None


def _import_weasyprint() -> ModuleType:
    try:
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*HarfBuzz-Subset")
            import weasyprint
    except OSError:
        raise CalcError(_MISSING_LIBRARIES) from None
    return cast(ModuleType, weasyprint)


def _own_assets_only(weasyprint: ModuleType) -> object:
    class OwnAssets(weasyprint.urls.URLFetcher):  # type: ignore[misc, name-defined]
        def fetch(self, url: str, headers: object = None) -> object:
            face = url.removeprefix("calcs:")
            if face not in fonts.FACES:
                return super().fetch(url, headers)
            return weasyprint.urls.URLFetcherResponse(url, fonts.font_path(face).read_bytes())

    return OwnAssets(allowed_protocols={"data"}, fail_on_errors=True)


@contextlib.contextmanager
def _nothing_lost() -> Iterator[None]:
    """WeasyPrint only logs a picture it has dropped or a character it cannot draw."""
    problems: list[str] = []

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            message = record.getMessage()
            if ".notdef" in message:
                problems.append(f'{message}. Name a font that has it: font = "…" under [project].')
            elif record.levelno >= logging.ERROR or "cannot be loaded" in message:
                problems.append(message[:300])

    logger, listener = logging.getLogger("weasyprint"), Listener()
    logger.addHandler(listener)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*HarfBuzz-Subset")
            yield
    finally:
        logger.removeHandler(listener)
    if problems:
        raise CalcError(f"the page could not be drawn whole: {problems[0]}")


@contextlib.contextmanager
def _fixed_font_dates() -> Iterator[None]:
    """fontTools stamps each font subset with the clock unless this is set."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = str(int(_UNDATED.timestamp()))
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before
