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
from typing import TYPE_CHECKING, NotRequired, TypedDict

from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError
from calcs.document.changes import Since
from calcs.document.document import Document, ReportData
from calcs.document.loading import load_document
from calcs.document.source import MAX_REPORT_BYTES, Source
from calcs.version import __version__

if TYPE_CHECKING:
    import pypdf

RECORD_NAME = "calcs-record.json"
FORMAT = 1
_WORDS_OF_AN_ENTRY = ("note", "ref", "heading", "text", "when", "otherwise")
MAX_PDF_BYTES = 300 * 2**20
MAX_ATTACHED_BYTES = 500 * 2**20


class Record(TypedDict):
    format: int
    version: str
    fingerprint: str
    source: str  # the report file's name among the attachments
    files: dict[str, str]  # each data file's path in the report file, to its attachment
    digests: dict[str, str]
    project: dict[str, str]
    results: ReportData
    audit_errors: int
    # Not in the records of 0.1.0:
    texts: NotRequired[dict[str, dict[str, str]]]  # each calc's title and prose
    unprinted: NotRequired[dict[str, list[str]]]  # the steps that have no column in their tables
    chosen: NotRequired[dict[str, list[str]]]  # the steps that are sizes to be built; not in those of 0.2.0 either
    # Only once it is laid out as a PDF:
    layout: NotRequired[str]
    signature_boxes: NotRequired[dict[str, list[int]]]
    since: NotRequired[Since | None]


def record_of(document: Document) -> Record:
    source = document.source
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
        "project": {key: text for key, text in asdict(document.project).items() if isinstance(text, str)},
        "results": document.data(),
        "audit_errors": document.audit_errors,
        "texts": texts_of(source),
        "chosen": {calc.id: [*calc.calculation.chosen_sizes] for calc in document.calcs.values()},
        "unprinted": {
            calc.id: [name for name, step in calc.calculation.steps.items() if not (step.listed and step.printed)]
            for calc in document.calcs.values()
        },
    }


def texts_of(source: Source) -> dict[str, dict[str, str]]:
    """Each calc's words, by their keys: what a reader is told, apart from any number or formula."""
    texts = {}
    for calc_id, table in source.parse()["calc"].items():
        words = {key: table[key] for key in ("title", "text", "assumptions", "not_checked") if key in table}
        for section in ("given", "functions", "tables", "steps", "checks", "warnings"):
            for name, entry in table.get(section, {}).items():
                if section == "functions":  # the formulas that call it do not show a change in it
                    words[name] = entry["formula"] if isinstance(entry, dict) else entry
                if isinstance(entry, dict):
                    words |= {f"{name}.{key}": entry[key] for key in _WORDS_OF_AN_ENTRY if key in entry}
        joined = {key: " ".join(map(str, text)) if isinstance(text, list) else str(text) for key, text in words.items()}
        texts[calc_id] = {key: " ".join(text.split()) for key, text in joined.items()}
    return texts


def attachments_of(document: Document, record: Record) -> dict[str, bytes]:
    files = {name: document.source.files[path] for path, name in record["files"].items()}
    return {record["source"]: document.source.data, **files, RECORD_NAME: json.dumps(record, indent=1).encode()}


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
    def reader(self) -> pypdf.PdfReader:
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
    def record(self) -> Record:
        if RECORD_NAME not in self.attachments:
            raise DamagedPdfError(f"{self.name} was not made by calcs: it carries no {RECORD_NAME}.")
        with reading_pdf(self.name):
            record: Record = json.loads(self.attachments[RECORD_NAME])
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


def is_signed(pdf: bytes) -> bool:
    return b"/ByteRange" in pdf


def is_pdf(path: str | Path) -> bool:
    return Path(path).suffix.lower() == ".pdf"


def open_document(path: str) -> Document:
    """A report file, or the inputs attached to an issued PDF, run."""
    return load_document(IssuedPdf.from_path(path).source() if is_pdf(path) else Source.from_path(path))


def record_at(path: str) -> Record:
    """A PDF speaks for what was issued; a report file is run now."""
    if not is_pdf(path):
        return record_of(open_document(path))
    pdf = IssuedPdf.from_path(path)
    with reading_pdf(path):
        return {**pdf.record, "texts": texts_of(pdf.source())}
