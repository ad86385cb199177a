"""The two ways in from Python."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from calcs.core.method import Method
from calcs.core.result import Result
from calcs.core.sheet import Sheet
from calcs.core.supply import Supply
from calcs.document.calc import run_calc

if TYPE_CHECKING:
    from calcs.document.report import Report


def run(method: str | Method | Sheet, /, **inputs: Any) -> Result:
    """Run a method, by name or as an object, or a sheet. Arrays among the inputs broadcast."""
    return run_calc(method, Supply(inputs))


def load(path: str | os.PathLike[str]) -> Report:
    """Read a report file, or the inputs attached to an issued PDF, and run its calcs."""
    from calcs.document.report import Report
    from calcs.document.source import Source
    from calcs.review.record import IssuedPdf, is_pdf

    name = os.fspath(path)
    return Report(IssuedPdf.from_path(name).source() if is_pdf(name) else Source.from_path(name))
