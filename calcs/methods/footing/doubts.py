"""Warnings of ways to fail that the checks of a footing do not reach."""

from __future__ import annotations

from collections.abc import Sequence

from calcs.core.public.sheet import Sheet
from calcs.methods.footing.bearing import states_of
from calcs.methods.footing.footing import SIDES, Footing
from calcs.methods.theory.layered_bearing import Layer


def warn_of_the_first_load(sheet: Sheet, footing: Footing) -> None:
    """Its factor is the footing's too. That is harmless while it holds the footing down more than it pushes it over."""
    first = footing.loads.first_permanent
    if not (footing.eurocode and footing.loads.named and first.parts):
        return
    drives = ["V < 0"] * ("V" in first.parts)
    for axis in SIDES:
        drives += [f"abs(H_{axis}) > V / 5"] * (f"H_{axis}" in first.parts)
        drives += [f"abs(M_{axis}) > V * {axis} / 6"] * (f"M_{axis}" in first.parts)
    with sheet.using(**{"V": f"0 {footing.force}", **first.parts}):
        sheet.warn(
            " or ".join(drives),
            "The footing's own weight takes the factor of the first permanent load, which lifts or pushes it: that flatters "
            "sliding and bearing. List first a permanent load with a name and no forces, to give the weight its own factor.",
        )


def warn_of_sliding_below(sheet: Sheet, footing: Footing, layers: Sequence[Layer]) -> None:
    """The pushes are added up and doubled, which stands for all the partial factors."""
    pushes = [name for each in footing.loads.each for part, name in each.parts.items() if part.startswith("H")]
    below = [(layer, state) for layer, state in states_of(layers) if layer.at_base is not True]
    if not pushes or not below:
        return
    push = " + ".join(f"abs({name})" for name in pushes)
    weight = " + ".join(
        ["W - U", *(each.parts["V"] for each in footing.loads.each if each.permanent and "V" in each.parts)]
    )
    rows = [
        {
            "z": layer.top,
            "push": push,
            "there": state.applies,
            "holds": f"({weight}) * tan({state.phi})" if state.drained else f"A * {state.c_u}",
        }
        for layer, state in below
    ]
    with sheet.over(rows):
        sheet.warn(
            "max(1 if there and D < z < D + B / 4 and 2 * push > holds else 0) > 0",
            "Sliding is checked only at the base, but it may govern on a layer just below: check the footing again with its base on that layer.",
        )
