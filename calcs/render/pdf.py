"""The report as PDF/A-3, with its inputs and results attached."""

from __future__ import annotations

import contextlib
import datetime
import io
import json
import logging
import os
import re
import warnings
from collections.abc import Iterator
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from calcs import __version__
from calcs.core.errors import CalcError
from calcs.render import fonts
from calcs.render.html import to_html

if TYPE_CHECKING:
    from calcs.document.report import Report

RECORD_NAME = "calcs-record.json"
RECORD_FORMAT = 1
_UNDATED = datetime.datetime(1980, 1, 1, tzinfo=datetime.UTC)
_MISSING_LIBRARIES = """\
PDF output needs the Pango library, which could not be loaded. To install it:
  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:         sudo dnf install pango
  macOS:          brew install pango
  Windows:        install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in it, and set
                  WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\mingw64\\bin
HTML output works without it: calcs report FILE -o report.html"""


def to_pdf(report: Report, **more: Any) -> bytes:
    date = _date(report._project.date)
    created = date.date().isoformat() if date else ""
    page = to_html(report, lambda face: f"calcs:{face}", created=created, **more)
    return html_to_pdf(page, _attachments(report), date or _UNDATED)


def html_to_pdf(page: str, attached: dict[str, bytes], date: datetime.datetime = _UNDATED) -> bytes:
    weasyprint = _import_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import FatalURLFetchingError

    fetcher = _own_assets_only(weasyprint)
    attachments = [
        weasyprint.Attachment(
            string=data, name=name, created=date, modified=date, url_fetcher=fetcher,
            relationship="Data" if name == RECORD_NAME else "Source",
        )
        for name, data in attached.items()
    ]  # fmt: skip
    try:
        with _nothing_lost(), _fixed_font_dates():
            made: bytes = weasyprint.HTML(string=page, url_fetcher=fetcher).write_pdf(
                font_config=FontConfiguration(), pdf_variant="pdf/a-3b", attachments=attachments
            )
    except FatalURLFetchingError as error:
        raise CalcError(f"a report fetches nothing from outside itself: {error}") from None
    return made


def _attachments(report: Report) -> dict[str, bytes]:
    source = report._source
    main = PurePath(source.name).name
    attached, files = {main: source.data}, {}
    for index, (path, data) in enumerate(sorted(source.files.items()), 1):
        name = re.split(r"[/\\]", path)[-1]
        while name in attached or name == RECORD_NAME:
            name = f"{index}-{name}"
        attached[name], files[path] = data, name
    record = {
        "format": RECORD_FORMAT,
        "version": __version__,
        "fingerprint": source.fingerprint,
        "source": main,
        "files": files,
        "results": report.to_dict(),
    }
    return attached | {RECORD_NAME: json.dumps(record, indent=1).encode()}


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
