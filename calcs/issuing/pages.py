"""Whether an issued PDF's pages show its attached results, and nothing lies over them."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence

from pypdf import PageObject
from pypdf.generic import DictionaryObject, PdfObject, StreamObject

from calcs.core.engine.plain_data import Json
from calcs.core.units.rounding import utilisation_text
from calcs.issuing.outcome import Outcome
from calcs.issuing.record import IssuedPdf, Record, reading_pdf
from calcs.issuing.signing import ROLES

# All that decides what a page looks like, its annotations apart.
_APPEARANCE = ("/Contents", "/Resources", "/MediaBox", "/CropBox", "/Rotate", "/UserUnit", "/Group")
_ENCODING = ("/Length", "/Filter", "/DecodeParms")
# The steps that had no column in their tables, in records from before "unprinted" was kept.
_UNPRINTED_IN_0_1 = {
    "reinforced_earth_wall": r"(i|sigma|R)_\d+",
    "mse_wall": r"(z_t|z_b|sigma_t|sigma_b|L_a|C)_\d+",
    "spread_footing": r"s_seam_L\d+",
}


def check_pages(pdf: IssuedPdf, reprinted: IssuedPdf | None) -> Outcome:
    """`reprinted` is the report made again, if this installation lays it out as it was issued."""
    with reading_pdf(pdf.name):
        boxes = (reprinted or pdf).record["signature_boxes"]
        problem = _foreign_annotation(pdf, boxes) or (
            _first_difference(pdf, reprinted) if reprinted else _missing_text(pdf)
        )
    if problem:
        return Outcome("pages", "FAIL", problem)
    if reprinted:
        return Outcome("pages", "ok", "printed again from the inputs, every page is the same")
    text = "every result is found in the text. Another version or template laid them out, so they were not compared mark for mark"
    return Outcome("pages", "ok", text)


def _foreign_annotation(pdf: IssuedPdf, boxes: Mapping[str, list[int]]) -> str:
    for index, page in enumerate(pdf.reader.pages):
        for annotation in (each.get_object() for each in page.annotations or ()):
            if not (_is_unseen_link(annotation) or _is_signature(annotation, index, boxes)):
                kind = str(annotation.get("/Subtype", "/unknown"))[1:]
                return f"page {index + 1} has an annotation ({kind}) that is no part of the report, and may hide what is under it"
    return ""


def _is_unseen_link(annotation: Json) -> bool:
    border = annotation["/BS"].get("/W", 1) if "/BS" in annotation else annotation.get("/Border", [0, 0, 1])[2]
    return annotation.get("/Subtype") == "/Link" and "/AP" not in annotation and border == 0


def _is_signature(annotation: Json, page: int, boxes: Mapping[str, list[int]]) -> bool:
    """In its own box of the sign-off table, and blank until it is signed."""
    role = annotation.get("/T")
    if annotation.get("/Subtype") != "/Widget" or annotation.get("/FT") != "/Sig" or role not in ROLES:
        return False
    looks = annotation.get("/AP", DictionaryObject()).get_object().values()
    blank = "/MK" not in annotation and not any(look.get_object().get_data() for look in looks)
    return [page, *annotation["/Rect"]] == boxes.get(role) and ("/V" in annotation or blank)


def _first_difference(pdf: IssuedPdf, reprinted: IssuedPdf) -> str:
    issued, fresh = _page_digests(pdf), _page_digests(reprinted)
    if len(issued) != len(fresh):
        return f"it has {len(issued)} pages, but the attached inputs print {len(fresh)}"
    changed = (number for number, pair in enumerate(zip(issued, fresh, strict=True), 1) if pair[0] != pair[1])
    return next((f"page {number} is not what the attached inputs print" for number in changed), "")


def _page_digests(pdf: IssuedPdf) -> list[str]:
    """Fonts and pictures count too: a changed glyph would turn one figure into another."""
    known: dict[int, str] = {}

    def digest(item: PdfObject | None) -> str:
        item = None if item is None else item.get_object()
        if not isinstance(item, DictionaryObject | list):
            return repr(item)
        if id(item) not in known:
            known[id(item)] = "itself"  # for an object that leads back to itself
            if isinstance(item, DictionaryObject):
                parts = [f"{key} {digest(value)}" for key, value in sorted(item.items()) if key not in _ENCODING]
            else:
                parts = [digest(each) for each in item]
            data = item.get_data() if isinstance(item, StreamObject) else b""
            known[id(item)] = hashlib.sha256(repr(parts).encode() + data).hexdigest()
        return known[id(item)]

    pages: Sequence[PageObject] = pdf.reader.pages
    return [" ".join(digest(page.get(key)) for key in _APPEARANCE) for page in pages]


def _missing_text(pdf: IssuedPdf) -> str:
    pages = [page.extract_text() for page in pdf.reader.pages]
    for number, text in enumerate(pages, 1):
        folio = re.search(r"Page\s+(\d+) of (\d+)\s", text + " ")
        if folio and (int(folio[1]), int(folio[2])) != (number, len(pages)):
            return f"page {number} of {len(pages)} calls itself {folio[1]} of {folio[2]}"
    text = re.sub(r"\s", "", "".join(pages))
    missing = [what for what, printed in _must_be_printed(pdf.record) if printed not in text]
    return f"the pages do not show {'; '.join(missing[:5])}" if missing else ""


def _must_be_printed(record: Record) -> Iterator[tuple[str, str]]:
    """From the attached results alone, for a later version may work out others."""
    yield "the fingerprint", record["fingerprint"]
    if record["project"].get("detail") == "summary":
        yield "that it is a summary", "Thisisasummary"
    if record["results"]["status"] != "pass":
        yield "the failing verdict", "FAIL"
    for calc, results in record["results"]["calcs"].items():
        names = {step["name"] for step in results["steps"]}
        if record["project"].get("detail") == "summary":
            names = set()
        elif "unprinted" in record:
            names -= set(record["unprinted"][calc])
        else:
            names = {name for name in names if not re.fullmatch(_UNPRINTED_IN_0_1.get(results["method"], ""), name)}
        for step in results["steps"]:
            if step["name"] in names and (digits := re.match(r"-?([\d.]+)", step["result"])):
                yield f"{calc}.{step['name']} = {step['result']}", digits[1]
        for name, check in results["checks"].items():
            if check["utilisation"] is not None:
                usage = utilisation_text(check["utilisation"], check["ok"])
                yield f"the utilisation of {calc}.{name}, {usage}", usage.replace(" ", "")
