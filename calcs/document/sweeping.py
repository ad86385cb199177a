"""Sweep a report's calc: rows in, a table out, and perhaps a report for each row."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calcs.core.errors import CalcError
from calcs.core.quantities import Given
from calcs.core.result import Result
from calcs.core.supply import with_value
from calcs.document.report import Report
from calcs.document.source import Source
from calcs.document.writing import toml_document
from calcs.render.spreadsheet import write_rows
from calcs.study.cases import Cases
from calcs.study.sweep import Chunk, inputs_at, result_headings, sweep

_opened: dict[tuple[str, str], Result] = {}  # by a worker, which has many chunks of one sweep


@dataclass
class _Base:
    """Carries the report's files with it, so that a worker needs no shared disk."""

    name: str
    data: bytes
    files: dict[str, bytes]
    key: tuple[str, str]  # the fingerprint and the calc
    result: Result | None = field(default=None, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"result": None}

    def __call__(self) -> Result:
        if self.result is None:
            if self.key not in _opened:
                _opened.clear()
                _opened[self.key] = Report(Source(self.name, self.data, self.files.__getitem__))[self.key[1]]
            self.result = _opened[self.key]
        return self.result


def sweep_report(
    report: Report,
    calc_id: str,
    cases: Cases,
    output: str | Path,
    wanted: Sequence[str] = (),
    executor: Executor | None = None,
    each_chunk: Callable[[Chunk], None] = lambda chunk: None,
) -> Counter[str]:
    """Returns how many rows pass, fail and are in error."""
    source, counts = report._source, Counter[str]()
    base = _Base(source.name, source.data, source.files, (source.fingerprint, calc_id), report[calc_id])
    chunks = sweep(base, cases, wanted, executor)
    first = next(chunks)
    headings = [*dict.fromkeys([*first.columns, *result_headings(report[calc_id], wanted)])]
    swept = {column.key for column in cases.columns}
    headings = [h for h in headings if h in first.columns or h.partition(" [")[0] not in swept]

    def counted() -> Iterator[dict[str, Any]]:
        for chunk in itertools.chain([first], chunks):
            counts.update(chunk.columns["status"].tolist())
            each_chunk(chunk)
            yield chunk.columns

    write_rows(output, headings, counted())
    return counts


def report_for_row(report: Report, calc_id: str, chunk: Chunk, row: int) -> Report:
    """A report whose own source holds the row's inputs, so that its PDF verifies."""
    source, result = report._source, report[calc_id]
    document = source.parse()
    table = document["calc"][calc_id]
    if "claimed" in table:
        raise CalcError("claimed numbers belong to one case: remove them to issue a report per row.")
    for key, value in inputs_at(chunk, row).items():
        path = result._declared(key).path if isinstance(value, Given) else (key,)
        if key in table.get("given", ()):
            noted = isinstance(table["given"][key], dict) and "value" in table["given"][key]
            path = ("given", key, *["value"] * noted)
        if isinstance(value, Given):  # a fourth decimal shows that the point is no separator
            digits = f"{value.magnitude:.12g}"
            value = f"{digits}{'0' * (digits[-4:-3] == '.')} {value.unit.text}".strip()
        table = with_value(table, path, value)
    document["calc"][calc_id] = table
    return Report(Source(source.name, toml_document(document).encode(), source.read_file))
