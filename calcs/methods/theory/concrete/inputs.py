"""The keys of concrete and its bars."""

from __future__ import annotations

import math
from typing import Literal

from calcs.core.public.sheet import Sheet

Code = Literal["ACI318", "EC2"]


def concrete_inputs(sheet: Sheet, code: Code) -> None:
    aci = code == "ACI318"
    note = "Specified strength of the concrete" if aci else "Characteristic cylinder strength"
    sheet.input("concrete_strength", "f_c", "MPa", note, at_least=10, at_most=100 if aci else 50, example="30 MPa")
    if aci:
        sheet.warn("f_c < 17 MPa", "concrete_strength is {f_c}, but ACI 318 starts at 17 MPa (2500 psi).")
    with sheet.only(not aci, "with EC2"):
        sheet.input("alpha_cc", "alpha_cc", "", "Long-term factor on the concrete", at_least=0.8, at_most=1, default=1)


def steel_inputs(sheet: Sheet, limit: str = "s_lim") -> None:
    """`limit` is the symbol of the greatest spacing."""
    sheet.input("steel_yield", "f_y", "MPa", "Yield strength of the bars", at_least=200, at_most=700, example="420 MPa")
    sheet.input("cover", "c_c", "mm", "Cover to the main bars", above=0, usual=(15, 150), example="50 mm")
    sheet.input("bar_diameter", "d_b", "mm", "Diameter of the main bars", above=0, example="16 mm")
    limited = sheet.input(
        "max_bar_spacing", limit, "mm", "Bars no further apart than", above=0, optional=True, example="150 mm"
    )
    sheet.input(
        "spacing_step",
        "Delta_s",
        "mm",
        "Bar spacings are multiples of; else 25 mm or 1 in",
        above=0,
        optional=True,
        example="25 mm",
    )
    if not limited:
        sheet.absent(limit, value=math.inf)
