"""The footing's own weight, and the resultant of one combination on the base."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace

from calcs.core.public.sheet import Sheet
from calcs.methods.footing.footing import SIDES, Action, Footing
from calcs.methods.footing.ground.layers import layers_at, stresses_at
from calcs.methods.theory.combinations import Load, summing
from calcs.methods.theory.terms import Condition

_PARTS = ("V", "H_B", "M_B", "H_L", "M_L")
LIFTS_OFF = Condition(when="V_net > 0", otherwise="the footing lifts off the ground")


def own_weight(sheet: Sheet, footing: Footing) -> None:
    soil, force = footing.soil, footing.force
    sheet.step("A", "B * L" if footing.pad else "B", "m^2" if footing.pad else "m^2/m", "Area of the base")
    with stresses_at(sheet, soil, "max(D - t, 0 m)", layers_at(sheet, soil, "D - t")):
        sheet.step("W", "A * (gamma_conc * t + sigma_v)", force, "Weight of the footing and the soil on it")
    if soil.wet:
        sheet.step("U", "gamma_w * max(D - z_w, 0 m) * A", force, "Uplift")
    else:
        sheet.absent("U")
    first = footing.loads.first_permanent
    note = "The first permanent load, with the footing" if footing.loads.named else "Permanent load on the ground"
    with sheet.using(G_k=first.parts.get("V", 0)):
        if soil.one_clay and soil.wet:
            sheet.step("G", "G_k + W", force, note)
            sheet.step("G_net", "G - U", force, "The same less the uplift")
        else:
            sheet.step("G", "G_k + W - U", force, note)


def with_own_weight(footing: Footing) -> list[Action]:
    """The loads on the ground."""
    first, weight = footing.loads.first_permanent, "G_net" if footing.soil.one_clay and footing.soil.wet else "G"
    return [replace(each, parts={**each.parts, "V": weight}) if each is first else each for each in footing.loads.each]


def adding(sheet: Sheet, actions: Iterable[Action], **parts: str) -> AbstractContextManager[None]:
    """`with` block: `sum(f * V)` adds up the factored loads; `parts` gives other names to their parts, as H="H_B"."""
    names = parts or {part: part for part in _PARTS}
    terms = [
        Load(each.kind, {name: each.parts[part] for name, part in names.items() if part in each.parts})
        for each in actions
    ]
    return summing(sheet, terms, *names)


def own_factor(footing: Footing) -> str:
    """The name of the factor on the footing's weight and on the uplift."""
    return f"gamma_{footing.loads.first_permanent.kind}"


def vertical_load(sheet: Sheet, footing: Footing, name: str = "V", note: str = "Vertical load") -> str:
    """Net of the uplift."""
    with adding(sheet, with_own_weight(footing)):
        return sheet.step(name, "sum(f * V)", footing.force, note)


def horizontal_loads(sheet: Sheet, footing: Footing) -> None:
    for axis in footing.loads.pushed:
        with adding(sheet, footing.loads.each, H=f"H_{axis}"):
            sheet.step(f"H_{axis}", "sum(f * H)", footing.force, f"Horizontal load along the {SIDES[axis]}")


def horizontal_resultant(sheet: Sheet, footing: Footing) -> None:
    pushed, note = footing.loads.pushed, "Horizontal load"
    if len(pushed) > 1:
        sheet.step("H", "sqrt(H_B^2 + H_L^2)", footing.force, note)
    elif pushed:
        with sheet.using(H_x=f"H_{pushed[0]}"):
            sheet.step("H", "abs(H_x)" if footing.loads.named else "H_x", footing.force, note)
    else:
        sheet.absent("H")


def eccentricities(sheet: Sheet, footing: Footing) -> None:
    """Their sizes, from V_net and the horizontal loads."""
    loads = footing.loads
    formula = "abs(sum(f * M) + H * h) / V_net" if loads.named else "(sum(f * M) + H * h) / V_net"
    for axis in loads.axes:
        with adding(sheet, loads.each, M=f"M_{axis}"), sheet.using(H=f"H_{axis}" if axis in loads.pushed else 0):
            sheet.step(f"e_{axis}", formula, "m", f"Eccentricity along the {SIDES[axis]}", **LIFTS_OFF)


@contextmanager
def resultant(sheet: Sheet, footing: Footing, name: str = "V") -> Iterator[str]:
    """`with` block: V_net is the vertical load, and e_B and e_L its place. It gives that load's full name."""
    load = vertical_load(sheet, footing, name)
    with sheet.using(V_net=load):
        horizontal_loads(sheet, footing)
        eccentricities(sheet, footing)
        yield load


def effective_sides(sheet: Sheet, footing: Footing) -> dict[str, str]:
    """The steps B' and L'. Gives the name of each side, whether it is reduced or not."""
    sides = {axis: axis for axis in SIDES}
    for axis in footing.loads.axes:
        with sheet.using(side=axis, e=f"e_{axis}"):
            sides[axis] = sheet.step(
                f"{axis}'", "side - 2 * e", "m", f"Effective {SIDES[axis]}",
                when="e < side / 2", otherwise="the resultant lies outside the base",
            )  # fmt: skip
    return sides
