"""Run one calc, however its method is named."""

from __future__ import annotations

from functools import partial

from calcs.core.method import Method
from calcs.core.result import Result
from calcs.core.running import run_sheet
from calcs.core.sheet import Sheet
from calcs.core.supply import Supply
from calcs.document.library import library_sheet
from calcs.methods import find_method
from calcs.study.sizing import run_sized


def run_calc(method: str | Method | Sheet, supply: Supply) -> Result:
    if isinstance(method, str) and method.lower().endswith(".toml"):
        method, supply = library_sheet(method, supply)
    if isinstance(method, Sheet):
        return run_sized(partial(run_sheet, method), supply)
    return run_sized((method if isinstance(method, Method) else find_method(method))._run, supply)
