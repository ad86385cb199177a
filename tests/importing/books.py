"""Workbooks for the tests."""

import io
import tomllib

import xlsxwriter

import calcs
from calcs.document.loading import load_document
from calcs.document.source import Source
from calcs.importing.report_file import import_workbook


def book(*rows, names=(), **more_sheets):
    """A cell is a number, text, or a formula with its stored value, as ("=A1*2", 4)."""
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as made:
        for title, cells in ({"S": rows} | more_sheets).items():
            sheet = made.add_worksheet(title.replace("_", " "))
            for row, line in enumerate(cells):
                for column, cell in enumerate(line):
                    if isinstance(cell, tuple):
                        sheet.write_formula(row, column, cell[0], None, cell[1])
                    else:
                        sheet.write(row, column, cell)
        for name, meaning in dict(names).items():
            made.define_name(name, meaning)
    return saved.getvalue()


class Imported:
    def __init__(self, data, sheet=None):
        self.text, self.notes = import_workbook("book.xlsx", data, sheet)
        self.table = tomllib.loads(self.text)["calc"]["book"]
        self.queries = {(query["cell"].partition("!")[2], query["kind"]) for query in self.notes.queries}
        self.report = calcs.Report(load_document(Source("book.toml", self.text.encode(), None)))
        self.findings = self.report.audit()["calcs"]["book"]["findings"]

    def step(self, address):
        entries = self.table["steps"] | self.table["checks"] | self.table["given"]
        return next(entry | {"name": name} for name, entry in entries.items() if entry["ref"].endswith(f"!{address}"))

    @property
    def wrong(self):
        return {name: finding["verdict"] for name, finding in self.findings.items() if finding["verdict"] != "ok"}
