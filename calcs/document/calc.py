"""Run one calc, however its method is named."""

from __future__ import annotations

from functools import partial

from calcs.core.method import Method
from calcs.core.result import Result
from calcs.core.running import run_sheet
from calcs.core.sheet import Sheet
from calcs.core.supply import Supply
from calcs.methods import find_method
from calcs.study.sizing import Runner, run_sized


def runner(method: str | Method | Sheet) -> Runner:
    if isinstance(method, Sheet):
        return partial(run_sheet, method)
    return (method if isinstance(method, Method) else find_method(method))._run


def run_calc(method: str | Method | Sheet, supply: Supply) -> Result:
    return run_sized(runner(method), supply)
