"""A report as the PDF that is issued: its pages, with its inputs and results attached."""

from __future__ import annotations

import hashlib
from importlib.metadata import version
from pathlib import Path

from calcs.core.errors import CalcError
from calcs.document.changes import Change, Since
from calcs.document.document import Document
from calcs.issuing.record import Record, attachments_of, record_of
from calcs.render.house_style import template_files, templates_folder
from calcs.render.pdf.report import SignatureBoxes, report_pdf, typesetter_versions


def to_pdf(document: Document, since: Since | None = None, office: Path | None = None) -> bytes:
    def attach(boxes: SignatureBoxes) -> dict[str, bytes]:
        record = record_of(document)
        record.update({"layout": layout_digest(office), "signature_boxes": boxes, "since": since})
        return attachments_of(document, record)

    return report_pdf(document, since, office, attach)


def reprint(document: Document, record: Record) -> bytes | None:
    """An issued PDF made again; None unless this installation is the one that laid it out."""
    office = templates_folder()
    try:
        if record.get("layout") != layout_digest(office):
            return None
    except CalcError:  # no Pango here
        return None
    label, changes = record.get("since") or ("", None)
    since = None if changes is None else Since(label, [Change(*change) for change in changes])
    return to_pdf(document.in_detail(record["project"].get("detail")), since, office)


def layout_digest(office: Path | None) -> str:
    """Of all that decides where the marks fall on a page."""
    digest = hashlib.sha256(repr((*typesetter_versions(), version("numpy"), version("matplotlib"))).encode())
    package = Path(__file__).parent.parent
    for path in (*sorted(package.rglob("*.py")), *template_files(office)):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
