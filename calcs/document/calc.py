"""Run one calc, however its method is named."""

from __future__ import annotations

from calcs.core.method import Method
from calcs.core.result import Result
from calcs.core.running import run_sheet
from calcs.core.sheet import Sheet
from calcs.core.supply import Supply
from calcs.methods import find_method


def run_calc(method: str | Method | Sheet, supply: Supply) -> Result:
    if isinstance(method, Sheet):
        return run_sheet(method, supply)
    return (method if isinstance(method, Method) else find_method(method))._run(supply)
