"""Sweep a report's calc: rows in, a table out, and perhaps a report for each row."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from pathlib import Path

from calcs.core.engine.calculation import Calculation
from calcs.core.errors import CalcError
from calcs.core.sheet.user_inputs import with_value
from calcs.core.units.quantities import Given
from calcs.core.units.unit import Value
from calcs.document.document import Document
from calcs.document.loading import load_document
from calcs.document.source import Source
from calcs.files.table_writer import refuse_too_many_rows, write_rows
from calcs.files.toml_writer import toml_document
from calcs.study.cases import Cases
from calcs.study.sweep import Chunk, inputs_at, result_headings, sweep

_opened: dict[tuple[str, str], Calculation] = {}  # by a worker, which has many chunks of one sweep


@dataclass
class _Base:
    """Carries the report's files with it, so that a worker needs no shared disk."""

    name: str
    data: bytes
    files: dict[str, bytes]
    key: tuple[str, str]  # the fingerprint and the calc
    calculation: Calculation | None = field(default=None, repr=False)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"calculation": None}

    def __call__(self) -> Calculation:
        if self.calculation is None:
            if self.key not in _opened:
                _opened.clear()
                _opened[self.key] = load_document(Source(self.name, self.data, self.files.__getitem__)).calculation(
                    self.key[1]
                )
            self.calculation = _opened[self.key]
        return self.calculation


def sweep_report(
    document: Document,
    calc_id: str,
    cases: Cases,
    output: str | Path,
    wanted: Sequence[str] = (),
    executor: Executor | None = None,
    each_chunk: Callable[[Chunk], None] = lambda chunk: None,
) -> Counter[str]:
    """Returns how many rows pass, fail and are in error."""
    refuse_too_many_rows(output, cases.total or 0)
    source, counts = document.source, Counter[str]()
    base = _Base(source.name, source.data, source.files, (source.fingerprint, calc_id), document.calculation(calc_id))
    chunks = sweep(base, cases, wanted, executor)
    if (first := next(chunks, None)) is None:
        raise CalcError("there are no rows under the header.")
    headings = [*dict.fromkeys([*first.columns, *result_headings(document.calculation(calc_id), wanted)])]
    swept = {column.key for column in cases.columns}
    headings = [h for h in headings if h in first.columns or h.partition(" [")[0] not in swept]

    def counted() -> Iterator[dict[str, Value]]:
        for chunk in itertools.chain([first], chunks):
            statuses = chunk.columns["status"].tolist()
            counts.update({status: statuses.count(status) for status in set(statuses)})
            each_chunk(chunk)
            yield chunk.columns

    write_rows(output, headings, counted())
    return counts


def document_for_row(document: Document, calc_id: str, chunk: Chunk, row: int) -> Document:
    """A report whose own source holds the row's inputs, so that its PDF verifies."""
    source, calculation = document.source, document.calculation(calc_id)
    parsed = source.parse()
    table = parsed["calc"][calc_id]
    if "claimed" in table:
        raise CalcError("claimed numbers belong to one case: remove them to issue a report per row.")
    for key, value in inputs_at(chunk, row).items():
        path = calculation.declared(key).path if isinstance(value, Given) else (key,)
        if key in table.get("given", ()):
            noted = isinstance(table["given"][key], dict) and "value" in table["given"][key]
            path = ("given", key, *["value"] * noted)
        if isinstance(value, Given):  # a fourth decimal shows that the point is no separator
            digits = f"{value.magnitude:.12g}"
            value = f"{digits}{'0' * (digits[-4:-3] == '.')} {value.unit.text}".strip()
        table = with_value(table, path, value)
    parsed["calc"][calc_id] = table
    return load_document(Source(source.name, toml_document(parsed).encode(), source.read_file))
