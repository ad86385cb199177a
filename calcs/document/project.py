"""The [project] table."""

from __future__ import annotations

from dataclasses import dataclass, fields

from calcs.core.errors import Faults
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.systems import System
from calcs.document.table_checks import as_table, texts

CHOICES = {"units": ("SI", "US"), "paper": ("A4", "Letter"), "decimal": (".", ","), "detail": ("full", "summary")}
REVISION_KEYS = ("revision", "date", "description", "by")


@dataclass(frozen=True)
class Project:
    title: str = ""
    number: str = ""
    revision: str = ""
    client: str = ""
    date: str = ""
    prepared: str = ""
    checked: str = ""
    approved: str = ""
    text: str = ""
    units: System = "SI"
    paper: str = ""
    decimal: str = ""
    logo: str = ""
    font: str = ""
    company: str = ""
    address: str = ""
    detail: str = ""
    revisions: tuple[dict[str, str], ...] = ()

    @property
    def shown_title(self) -> str:
        return self.title or "Design calculations"

    @property
    def is_summary(self) -> bool:
        return self.detail == "summary"

    @property
    def paper_size(self) -> str:
        return self.paper or ("Letter" if self.units == "US" else "A4")

    @property
    def decimal_mark(self) -> str:
        return self.decimal or ("." if self.units == "US" else "")


def read_project(raw: Raw) -> Project:
    keys = [field.name for field in fields(Project)]
    faults = Faults()
    with faults.at():
        as_table(raw, keys)
    values: dict[str, Raw] = texts(as_table(raw), [k for k in keys if k != "revisions"], faults)
    for key, choices in CHOICES.items():
        spellings = {choice.lower(): choice for choice in choices}
        if key in values:
            values[key] = spellings.get(values[key].lower())
            if values[key] is None:
                faults.add(f'must be "{choices[0]}" or "{choices[1]}".', key)
    listed, revisions = raw.get("revisions", []), []
    for index, entry in enumerate(listed if isinstance(listed, list) else [listed]):
        with faults.at("revisions", index):
            inner = Faults()
            revisions.append(texts(as_table(entry, REVISION_KEYS), REVISION_KEYS, inner))
            inner.raise_any()
    faults.raise_any()
    return Project(**values, revisions=tuple(revisions))
