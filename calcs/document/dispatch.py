"""Run one calc, however its method is named."""

from __future__ import annotations

from calcs.core.engine.calculation import Calculation
from calcs.core.public.method import Method, recipe_of
from calcs.core.public.sheet import Sheet, prepared_of
from calcs.core.sheet.user_inputs import UserInputs
from calcs.document.library import library_sheet
from calcs.methods.catalogue import find_method
from calcs.study.sizing import run_sized


def run_calc(method: str | Method | Sheet, user_inputs: UserInputs) -> Calculation:
    if isinstance(method, str) and method.lower().endswith(".toml"):
        method, user_inputs = library_sheet(method, user_inputs)
    if isinstance(method, Sheet):
        return run_sized(prepared_of(method).calculate, user_inputs)
    recipe = recipe_of(method) if isinstance(method, Method) else find_method(method)
    if not recipe.sizes_its_parts:
        return run_sized(recipe.calculate, user_inputs)
    calculation = recipe.calculate(user_inputs)
    calculation.unsized_origin = calculation.origin
    return calculation
