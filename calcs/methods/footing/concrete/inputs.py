"""The keys of the column, the concrete and the bars."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet
from calcs.methods.footing.footing import Code
from calcs.methods.theory.concrete.inputs import Code as ConcreteCode
from calcs.methods.theory.concrete.inputs import concrete_inputs, steel_inputs


def concrete_code(code: Code) -> ConcreteCode:
    return "ACI318" if code == "ASCE7" else "EC2"


def concrete_keys(sheet: Sheet, code: Code, pad: bool) -> bool:
    """Whether the concrete is asked for."""
    note = "Width of the column or wall; it asks for the concrete"
    reinforced = sheet.input("column_width", "c_B", "mm", note, above=0, optional=True, example="400 mm")
    with sheet.only(reinforced, "with column_width"):
        sheet.refuse("c_B >= B", "column_width", "it must be less than the footing's width, {B}.")
        with sheet.only(pad, "for a pad, with column_width"):
            sheet.input("column_length", "c_L", "mm", "Length of the column", above=0, default="=c_B", example="500 mm")
            sheet.refuse("c_L >= L", "column_length", "it must be less than the footing's length, {L}.")
        concrete_inputs(sheet, concrete_code(code))
        steel_inputs(sheet, limit="s_bar_lim")
        note = "Spacing of the bars, as drawn; without it, one is chosen"
        drawn = sheet.input("bar_spacing", "s_B", "mm", note, above=0, optional=True, example="150 mm")
        with sheet.only(pad, "for a pad, with column_width"):
            note = "The same for the bars along the length, if it differs"
            sheet.input("bar_spacing_along_length", "s_L", "mm", note, above=0, optional=True, example="175 mm")
    if drawn and sheet.given("spacing_step"):
        sheet.reject("spacing_step", "this is used only without bar_spacing.")
    return reinforced
