"""What an imported workbook's report file says of it: the queries that stand, and how much was left unchecked."""

from __future__ import annotations

from dataclasses import dataclass

from calcs.core.errors import CalcError
from calcs.core.public.sheet_inputs import named
from calcs.core.sheet.user_inputs import Raw
from calcs.document.table_checks import as_table, as_text

KINDS = ("stale", "scale", "angle", "unit", "typed", "range", "precedence", "blank", "broken")


@dataclass(frozen=True)
class WorkbookNotes:
    formulas: int  # that were translated
    untranslated: dict[str, str]
    unchecked: list[str]
    queries: list[dict[str, str]]

    def to_dict(self) -> dict[str, object]:
        return {"untranslated": self.untranslated, "unchecked": self.unchecked, "queries": self.queries}

    def sentences(self) -> list[str]:
        left_out = len(self.untranslated) + sum(query["kind"] == "broken" for query in self.queries)
        total, unchecked = self.formulas + left_out, len(self.unchecked)
        count = f"{total} formula{'s' * (total != 1)}: units checked in {self.formulas - unchecked}, unchecked in {unchecked}, {left_out} not translated."
        queries = (f"Query on {query['cell']} ({query['kind']}): {query['text']}" for query in self.queries)
        return [count, *queries, *(f"{cell} is not translated ({why})." for cell, why in self.untranslated.items())]


def read_workbook_notes(calc: dict[str, Raw]) -> WorkbookNotes:
    with named("workbook"):
        table = as_table(calc["workbook"], ("untranslated", "unchecked", "queries"))
        untranslated = {cell: as_text(why) for cell, why in as_table(table.get("untranslated", {})).items()}
        if not all(isinstance(table.get(key, []), list) for key in ("unchecked", "queries")):
            raise CalcError("unchecked and queries are lists.")
        keys = ("cell", "kind", "text")
        queries = [
            {key: as_text(as_table(query, keys).get(key, "")) for key in keys} for query in table.get("queries", [])
        ]
        unchecked = [*map(as_text, table.get("unchecked", []))]
    formulas = sum(len(as_table(calc.get(section, {}))) for section in ("steps", "checks"))
    return WorkbookNotes(formulas, untranslated, unchecked, queries)
