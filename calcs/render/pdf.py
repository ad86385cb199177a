"""The report as PDF/A-3, with its inputs and results attached."""

from __future__ import annotations

import contextlib
import datetime
import hashlib
import io
import logging
import os
import warnings
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from calcs.core.errors import CalcError
from calcs.render import fonts
from calcs.render.html import font_rules, render, template_files, templates_folder, to_html
from calcs.review.diff import Change, Since
from calcs.review.record import RECORD_NAME, attachments_of, record_of

if TYPE_CHECKING:
    from calcs.document.report import Report

_UNDATED = datetime.datetime(1980, 1, 1, tzinfo=datetime.UTC)
_MISSING_LIBRARIES = """\
PDF output needs the Pango library, which could not be loaded. To install it:
  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:         sudo dnf install pango
  macOS:          brew install pango
  Windows:        install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in it, and set
                  WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\mingw64\\bin
HTML output works without it: calcs report FILE -o report.html"""


def to_pdf(report: Report, since: Since | None = None, office: Path | None = None) -> bytes:
    date = _date(report._project.date)
    page = to_html(report, _font_url, since, date.date().isoformat() if date else "", office)

    def attach(boxes: dict[str, list[float]]) -> dict[str, bytes]:
        more = {"layout": _layout_digest(office), "signature_boxes": boxes, "since": since}
        return attachments_of(report, record_of(report) | more)

    return html_to_pdf(page, attach, date or _UNDATED)


def reprint(report: Report, record: dict[str, Any]) -> bytes | None:
    """An issued PDF made again; None unless this installation is the one that laid it out."""
    office = templates_folder()
    try:
        if record.get("layout") != _layout_digest(office):
            return None
    except CalcError:  # no Pango here
        return None
    label, changes = record.get("since") or ("", None)
    since = None if changes is None else Since(label, [Change(*change) for change in changes])
    return to_pdf(report, since, office)


def signature_stamp(name: str, line: str, width: float, height: float) -> bytes:
    rules = Markup(font_rules(_font_url))
    return html_to_pdf(render("stamp.html", fonts=rules, name=name, line=line, width=width, height=height))


def html_to_pdf(
    page: str,
    attach: Callable[[dict[str, list[float]]], dict[str, bytes]] = lambda boxes: {},
    date: datetime.datetime = _UNDATED,
) -> bytes:
    """`attach` is told where the signatures go, and returns the files to attach."""
    weasyprint = _import_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import FatalURLFetchingError

    fetcher, variant = _own_assets_only(weasyprint), "pdf/a-3b"
    try:
        with _nothing_lost(), _fixed_font_dates():
            html = weasyprint.HTML(string=page, url_fetcher=fetcher)
            document = html.render(font_config=FontConfiguration(), pdf_variant=variant)
            attachments = [
                weasyprint.Attachment(
                    string=data, name=name, created=date, modified=date, url_fetcher=fetcher,
                    relationship="Data" if name == RECORD_NAME else "Source",
                )
                for name, data in attach(_signature_boxes(document)).items()
            ]  # fmt: skip
            made: bytes = document.write_pdf(pdf_variant=variant, attachments=attachments)
    except FatalURLFetchingError as error:
        raise CalcError(f"a report fetches nothing from outside itself: {error}") from None
    return made


def _font_url(face: str) -> str:
    return f"calcs:{face}"


def _signature_boxes(document: Any) -> dict[str, list[float]]:
    """For each role: its page, then left, bottom, right and top in PDF points."""
    return {
        name.removeprefix("sig-"): [index, *(round(0.75 * px) for px in (x1, page.height - y2, x2, page.height - y1))]
        for index, page in enumerate(document.pages)
        for name, (x1, y1, x2, y2) in page.anchors.items()
        if name.startswith("sig-")
    }


def _layout_digest(office: Path | None) -> str:
    """Of all that decides where the marks fall on a page."""
    weasyprint = _import_weasyprint()
    versions = (
        weasyprint.__version__,
        weasyprint.text.ffi.pango.pango_version(),
        *map(version, ("numpy", "matplotlib")),
    )
    digest = hashlib.sha256(repr(versions).encode())
    package = Path(__file__).parent.parent
    for path in (*sorted(package.rglob("*.py")), *template_files(office)):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _date(text: str) -> datetime.datetime | None:
    try:
        return datetime.datetime.fromisoformat(text[:10]).replace(tzinfo=datetime.UTC)
    except ValueError:
        return None


def _import_weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*HarfBuzz-Subset")
            import weasyprint
    except OSError:
        raise CalcError(_MISSING_LIBRARIES) from None
    return weasyprint


def _own_assets_only(weasyprint: Any) -> Any:
    class OwnAssets(weasyprint.urls.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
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
