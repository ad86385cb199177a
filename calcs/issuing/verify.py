"""Check an issued PDF: its signatures, its inputs against its results, and those against its pages."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from calcs.core.errors import CalcError
from calcs.document.changes import ABSENT
from calcs.document.document import Document, ReportData
from calcs.document.loading import load_document
from calcs.issuing.diff import calc_changes
from calcs.issuing.issued_pdf import reprint
from calcs.issuing.outcome import Outcome
from calcs.issuing.pages import check_pages
from calcs.issuing.record import DamagedPdfError, IssuedPdf, reading_pdf
from calcs.issuing.signatures import check_signatures
from calcs.version import __version__

_TOLERANCE = 1e-6  # another processor may round differently
_MOST_LISTED = 8


@dataclass
class Verification:
    outcomes: list[Outcome] = field(default_factory=list)
    document: Document | None = None  # the attached inputs, run again
    correction: Outcome | None = None  # where this version, being a later one, gives other results

    @property
    def failures(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if not outcome.ok]

    @property
    def intact_but_corrected(self) -> bool:
        return self.failures == [self.correction]


def verify(pdf: IssuedPdf, trusted: Sequence[bytes], may_be_unsigned: bool = False) -> Verification:
    outcomes = []
    try:
        for outcome in check_signatures(pdf, trusted, may_be_unsigned):
            outcomes.append(outcome)
    except DamagedPdfError as error:
        outcomes.append(Outcome("signatures", "FAIL", str(error)))
    contents = verify_contents(pdf)
    return replace(contents, outcomes=outcomes + contents.outcomes)


def verify_contents(pdf: IssuedPdf) -> Verification:
    """All but the signatures."""
    found = Verification()
    try:
        with reading_pdf(pdf.name):
            versions = f"made by calcs {pdf.record['version']}, checked by calcs {__version__}"
            found.outcomes.append(Outcome("version", "ok", versions))
            _check_results(pdf, found)
            again = reprint(found.document, pdf.record) if found.document else None
            found.outcomes.append(check_pages(pdf, IssuedPdf("the reprint", again) if again else None))
    except DamagedPdfError as error:
        found.outcomes.append(Outcome("contents", "FAIL", str(error)))
    return found


def _check_results(pdf: IssuedPdf, found: Verification) -> None:
    record, source = pdf.record, pdf.source()
    for path in record["files"]:
        source.read_file(path)
    if source.fingerprint != record["fingerprint"]:
        found.outcomes.append(Outcome("results", "FAIL", "the attached inputs are not those that were issued"))
        return
    try:
        found.document = load_document(source)
        problems, notes = _differences(record["results"], found.document.data(), record["version"] == __version__)
    except CalcError as error:
        problems, notes = [f"the attached inputs are refused: {error}"], []
    listed = "; ".join(problems[:_MOST_LISTED])
    if len(problems) > _MOST_LISTED:
        listed += f"; and {len(problems) - _MOST_LISTED} more, which `calcs diff` lists"
    if not problems:
        found.outcomes.append(Outcome("results", "ok", "the attached inputs, run again, give the attached results"))
    elif _release(record["version"]) < _release(__version__):
        found.correction = Outcome("results", "FAIL", f"corrected by calcs {__version__}: {listed}")
        found.outcomes.append(found.correction)
    else:
        found.outcomes.append(Outcome("results", "FAIL", f"run again, they are not the attached ones: {listed}"))
    found.outcomes += (Outcome("results", "note", note) for note in notes)


def _differences(issued: ReportData, now: ReportData, same_version: bool) -> tuple[list[str], list[str]]:
    """The problems, with changed verdicts first; and the notes."""
    if issued["calcs"].keys() != now["calcs"].keys():
        return ["the calcs differ"], []
    verdicts, values, notes = [], [], []
    for calc, results in now["calcs"].items():
        for change in calc_changes(calc, issued["calcs"][calc], results, _TOLERANCE):
            name, added = f"{calc}.{change.name}", change.old == ABSENT
            if change.kind != "check":
                # Another version may add a step or an input, or reword a formula.
                if change.kind != "formula" and not added:
                    values.append(f"{name} was {change.old} and is now {change.new}")
            elif (change.old, change.new) == ("pass (0.00)", "does not apply"):
                notes.append(f"check {name} had nothing to check, and now reads: does not apply")
            elif not added:
                verdicts.append(f"check {name} was {change.old} and is now {change.new}")
            elif same_version or not results["checks"][change.name]["ok"]:
                verdicts.append(f"check {name} was not made, and is {change.new}")
            else:
                notes.append(f"check {name} is new in this version: {change.new}")
        fresh = (warning for warning in results["warnings"] if warning not in issued["calcs"][calc]["warnings"])
        notes += (f"{calc} has a warning that the PDF lacks: {warning}" for warning in fresh)
    if issued["status"] != now["status"] and not verdicts:
        verdicts.append("the overall verdict differs")
    return verdicts + values, notes


def _release(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)]
