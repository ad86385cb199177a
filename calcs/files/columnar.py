"""Long tables, a block of columns at a time, by polars. Text that is not tidy is left to `table_reader`."""

from __future__ import annotations

import importlib.util
import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any, BinaryIO

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.units.unit import Value

PARQUET_START = b"PAR1"
_PARQUET_ROWS = 2**17  # read at a time
_POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])  # all that a float holds exactly


def is_installed() -> bool:
    return importlib.util.find_spec("polars") is not None


def _polars() -> ModuleType:
    if not is_installed():
        raise CalcError('Parquet needs an extra: run pip install ".[tables]" in the folder of calcs.')
    import polars

    return polars


def tidy_columns(text: str, separator: str, numeric: Sequence[bool], mark: str) -> list[Value] | None:
    """Floats, or texts. None unless every line has every cell, and a plain number wherever one is due."""
    if len(mark) > 1 or not separator.isascii() or (mark == "," and "." in text) or "\x00" in text:
        return None
    polars = _polars()
    schema = {str(place): polars.Float64 if number else polars.String for place, number in enumerate(numeric)}
    options = {"separator": separator, "decimal_comma": mark == ",", "quote_char": None}
    try:
        frame = polars.read_csv(text.encode(), has_header=False, schema=schema, **options)
    except polars.exceptions.PolarsError:
        return None
    if frame.height != text.count("\n") or text.count(separator) != frame.height * (len(numeric) - 1):
        return None
    columns = [each.to_numpy() if number else _texts(each) for each, number in zip(frame, numeric, strict=True)]
    return (
        columns
        if all(np.isfinite(each).all() for each, number in zip(columns, numeric, strict=True) if number)
        else None
    )


def _texts(series: Any) -> Value:
    return np.array(series.cast(str).fill_null("").str.strip_chars().to_list(), object)


def csv_lines(columns: Sequence[Value | str]) -> bytes:
    """A column is floats, or cells that are ready to write; or one such cell for every row."""
    polars = _polars()
    varying = {str(place): each for place, each in enumerate(columns) if not isinstance(each, str)}
    frame = polars.DataFrame(
        {name: _series(each if each.dtype == object else _to_ten_figures(each)) for name, each in varying.items()}
    )
    cells = [
        polars.lit(each).alias(str(place)) if isinstance(each, str) else polars.col(str(place))
        for place, each in enumerate(columns)
    ]
    frame.select(cells).write_csv(
        saved := io.BytesIO(), include_header=False, line_terminator="\r\n", quote_style="never"
    )
    return saved.getvalue()


def _to_ten_figures(column: Value) -> Value:
    """Polars's own rounding takes as long as its writing."""
    with np.errstate(all="ignore"):
        decimals = np.nan_to_num(9 - np.floor(np.log10(np.abs(column))), posinf=0, neginf=0).astype(np.intp)
        up, down = _POWERS_OF_TEN.take(decimals, mode="clip"), _POWERS_OF_TEN.take(-decimals, mode="clip")
        rounded = np.rint(column * up / down) * down / up
    extreme = np.abs(decimals) >= len(_POWERS_OF_TEN)
    rounded[extreme] = [float(f"{value:.10g}") for value in column[extreme]]
    return rounded


def _series(column: Value) -> Any:
    polars = _polars()
    if column.dtype == object:
        return polars.Series(column.tolist(), dtype=polars.String)
    return polars.Series(np.where(np.isfinite(column), column, np.nan), nan_to_null=True)


class ParquetTable:
    def __init__(self, path: str | Path) -> None:
        self._scan = _polars().scan_parquet(Path(path), glob=False)
        self.first_rows = self._collected(self._scan.head(2000))
        self.headings: list[str] = self.first_rows.columns
        self.count: int = self._collected(self._scan.select(_polars().len())).item()
        for name, kind in self.first_rows.schema.items():
            if kind.is_nested():
                raise CalcError(f'column "{name}" holds lists or records, and not single values.')
            if kind in (_polars().Duration, _polars().Binary):
                raise CalcError(f'column "{name}" holds durations or bytes: save it as numbers or as text.')

    def sample(self) -> list[list[str]]:
        return [list(row) for row in zip(*map(_texts, self.first_rows), strict=True)]

    def numbers_as_text(self, numeric: Sequence[bool]) -> list[str]:
        """In the first rows: the cells that should be numbers, but were saved as they were typed."""
        wanted = (series for series, number in zip(self.first_rows, numeric, strict=True) if number)
        return [cell for series in wanted if not series.dtype.is_numeric() for cell in _texts(series)]

    def blocks(self, numeric: Sequence[bool]) -> Iterator[list[Value]]:
        for start in range(0, self.count, _PARQUET_ROWS):
            frame = self._collected(self._scan.slice(start, _PARQUET_ROWS))
            yield [self._column(series, number) for series, number in zip(frame, numeric, strict=True)]

    def _column(self, series: Any, numeric: bool) -> Value:
        if not (numeric and series.dtype.is_numeric()):
            return _texts(series)
        # By way of text, a 32-bit 2.1 stays 2.1.
        return (series.cast(str) if series.dtype == _polars().Float32 else series).cast(float).to_numpy()

    def _collected(self, query: Any) -> Any:
        try:
            return query.collect()
        except (_polars().exceptions.PolarsError, _polars().exceptions.PanicException, OSError) as error:
            raise CalcError(f"it is not a whole Parquet file ({str(error).splitlines()[0]}).") from None


def write_parquet(file: BinaryIO, headings: Sequence[str], chunks: Iterable[list[Value]]) -> None:
    """The chunks wait on disk, for only the last may show what a column holds."""
    polars = _polars()
    with tempfile.TemporaryDirectory() as folder:
        parts, kinds = list[Path](), dict.fromkeys(headings, polars.String)
        for columns in chunks:
            frame = polars.DataFrame(
                {heading: _typed(column) for heading, column in zip(headings, columns, strict=True)}
            )
            kinds |= {series.name: polars.Float64 for series in frame if series.dtype.is_float() and series.count()}
            kinds |= {series.name: polars.Float64 for series in frame if series.dtype.is_float() and "[" in series.name}
            parts.append(Path(folder, f"{len(parts)}.arrow"))
            frame.write_ipc(parts[-1], compression="lz4")
        scans = (polars.scan_ipc(part).cast(kinds, strict=False) for part in parts)
        polars.concat(scans, parallel=False).sink_parquet(file, row_group_size=_PARQUET_ROWS)


def _typed(column: Value) -> Any:
    """A cell that could not be read as a number is empty: the row's reason quotes it."""
    if column.dtype == object and any(isinstance(cell, float) for cell in set(column.tolist())):
        column = np.array([cell if isinstance(cell, float) else np.nan for cell in column])
    return _series(column)
