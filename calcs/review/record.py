"""What an issued PDF carries: its inputs, and a record of its results."""

from __future__ import annotations

import hashlib
import io
import json
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any

from calcs import __version__
from calcs.core.errors import CalcError
from calcs.core.supply import read_bytes
from calcs.document.source import MAX_REPORT_BYTES, Source

if TYPE_CHECKING:
    from calcs.document.report import Report

RECORD_NAME = "calcs-record.json"
FORMAT = 1
MAX_PDF_BYTES = 300 * 2**20
MAX_ATTACHED_BYTES = 500 * 2**20


def record_of(report: Report) -> dict[str, Any]:
    source = report._source
    main, files = PurePath(source.name).name, dict[str, str]()
    for index, path in enumerate(sorted(source.files), 1):
        name = re.split(r"[/\\]", path)[-1]
        while name in (main, RECORD_NAME, *files.values()):
            name = f"{index}-{name}"
        files[path] = name
    return {
        "format": FORMAT,
        "version": __version__,
        "fingerprint": source.fingerprint,
        "source": main,
        "files": files,
        "digests": {path: hashlib.sha256(source.files[path]).hexdigest() for path in files},
        "project": {key: text for key, text in asdict(report._project).items() if isinstance(text, str)},
        "results": report.to_dict(),
        "audit_errors": sum(len(audit.errors) for audit in report._audits.values()),
    }


def attachments_of(report: Report, record: dict[str, Any]) -> dict[str, bytes]:
    files = {name: report._source.files[path] for path, name in record["files"].items()}
    return {record["source"]: report._source.data, **files, RECORD_NAME: json.dumps(record, indent=1).encode()}


class DamagedPdfError(CalcError):
    """To `verify` this is a finding, and to every other command bad input."""


@contextmanager
def reading_pdf(name: str) -> Iterator[None]:
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        yield
    except CalcError:
        raise
    except Exception as error:  # a damaged PDF, or a damaged record, can fail in any way
        raise DamagedPdfError(
            f"{name} is damaged, or not a report made by calcs ({type(error).__name__}: {error})."
        ) from None


@dataclass
class IssuedPdf:
    name: str
    data: bytes

    @classmethod
    def from_path(cls, path: str | Path) -> IssuedPdf:
        return cls(str(path), read_bytes(path, MAX_PDF_BYTES))

    @cached_property
    def reader(self) -> Any:
        import pypdf

        with reading_pdf(self.name):
            return pypdf.PdfReader(io.BytesIO(self.data))

    @cached_property
    def attachments(self) -> dict[str, bytes]:
        found: dict[str, bytes] = {}
        with reading_pdf(self.name):
            for attachment in self.reader.attachment_list:  # pypdf bounds what one may unpack to
                if attachment.name in found:
                    raise DamagedPdfError(f"{self.name} has two attachments named {attachment.name}.")
                found[attachment.name] = attachment.content
                if sum(map(len, found.values())) > MAX_ATTACHED_BYTES:
                    raise DamagedPdfError(
                        f"the attachments of {self.name} unpack to over {MAX_ATTACHED_BYTES >> 20} MB."
                    )
        return found

    @cached_property
    def record(self) -> dict[str, Any]:
        if RECORD_NAME not in self.attachments:
            raise DamagedPdfError(f"{self.name} was not made by calcs: it carries no {RECORD_NAME}.")
        with reading_pdf(self.name):
            record = dict(json.loads(self.attachments[RECORD_NAME]))
            if record["format"] > FORMAT:
                raise CalcError(f"{self.name} was made by calcs {record['version']}: upgrade to read it.")
            names = (record["source"], *record["files"].values())
            if not set(names) <= self.attachments.keys() or len(self.attachments[names[0]]) > MAX_REPORT_BYTES:
                raise DamagedPdfError(f"an input of {self.name} is missing or too large.")
        return record

    def source(self) -> Source:
        """Its files come from its attachments, whatever paths it names."""

        def fetch(path: str) -> bytes:
            if path not in self.record["files"]:
                raise CalcError(f"{path} is not attached to {self.name}.")
            return self.attachments[self.record["files"][path]]

        return Source(self.record["source"], self.attachments[self.record["source"]], fetch)


def is_pdf(path: str | Path) -> bool:
    return Path(path).suffix.lower() == ".pdf"
