"""Uplift and overturning, in which only permanent loads hold."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.items import Verbatim
from calcs.core.sheet.scope import Meaning
from calcs.methods.footing.combinations import Combinations
from calcs.methods.footing.footing import SIDES, Footing
from calcs.methods.footing.inputs import can_lift
from calcs.methods.footing.resultant import own_factor
from calcs.methods.theory.terms import Where, settled


def _equilibrium(footing: Footing, name: str) -> dict[str, Meaning]:
    """The factors on what drives and on what holds, beyond those of a combination in service."""
    if footing.eurocode:
        return {"gamma_dst": f"gamma_G_{name}", "gamma_stb": f"gamma_G_fav_{name}", "gamma_var": f"gamma_Q_{name}"}
    return {"gamma_dst": 1, "gamma_stb": own_factor(footing), "gamma_var": 1}


class _Split(NamedTuple):
    """A value's size where it is positive, and where it is negative."""

    positive: Meaning = 0
    negative: Meaning = 0


Splits = dict[tuple[str, str], _Split]  # by the kind of load, and by V, B or L


def _split_by_sign(sheet: Sheet, footing: Footing) -> Splits:
    """Each load's vertical force, and its moments at the base, which drive or hold apart."""
    values = {(each.kind, "V"): each.parts["V"] for each in footing.loads.each if "V" in each.parts}
    with sheet.table("Moments at the base"):
        for each in footing.loads.each:
            for axis in footing.loads.axes:
                moment, push = each.parts.get(f"M_{axis}"), each.parts.get(f"H_{axis}")
                if push:
                    with sheet.row(each.kind, Verbatim(each.name)), sheet.using(M=moment or 0, H=push):
                        moment = sheet.step(
                            f"M_0{axis}", "M + H * h", footing.moment, f"Moment at the base, along the {SIDES[axis]}"
                        )
                if moment:
                    values[each.kind, axis] = moment
    signs = (
        settled(sheet, [f"{name} >= 0" for name in values.values()]) if footing.loads.named else [True] * len(values)
    )
    return {key: _split(name, positive) for (key, name), positive in zip(values.items(), signs, strict=True)}


def _split(name: str, positive: Where) -> _Split:
    if isinstance(positive, str):
        return _Split(f"max({name}, 0)", f"max(-{name}, 0)")
    return _Split(positive=name) if positive else _Split(negative=f"abs({name})")


def _apart(footing: Footing, splits: Splits, axis: str = "", sign: int = 1) -> Iterator[dict[str, Meaning]]:
    """For each load: its factor f; V_up and V_down; and M_on and M_off, towards and away from one edge."""
    for action in footing.loads.each:
        factor = "gamma_dst" if action.permanent else "gamma_var"
        if not (footing.eurocode and action.permanent):
            factor += f" * gamma_{action.kind}"
        down, up = splits.get((action.kind, "V"), _Split())
        on, off = splits.get((action.kind, axis), _Split())[::sign]
        down, off = (down, off) if action.permanent else (0, 0)
        yield {"f": factor, "V_up": up, "M_on": on, "V_down": down, "M_off": off}


def _uplift(sheet: Sheet, footing: Footing, found: Combinations, splits: Splits) -> None:
    with (
        sheet.case("up"),
        sheet.worst("n", "u", found.service, "Combination for uplift"),
        sheet.using(**_equilibrium(footing, "UPL")),
        sheet.over(_apart(footing, splits)),
    ):
        sheet.step("V_dst", "gamma_dst * U + sum(f * V_up)", footing.force, "Load that lifts")
        sheet.step("V_stb", "gamma_stb * (W + sum(V_down))", footing.force, "Permanent load that holds")
        sheet.step("u", "F * V_dst / V_stb", "", "Utilisation")
    sheet.step("u_uplift", "u_up", "", "Greatest utilisation in uplift")
    sheet.check(
        "uplift",
        "u_uplift <= 1",
        "Uplift",
        "EN 1997-1 2.4.7.4" * footing.eurocode,
        when="u_uplift != 0",
        otherwise="Nothing lifts the footing",
    )


def _overturning(sheet: Sheet, footing: Footing, found: Combinations, splits: Splits) -> None:
    edges = [(axis, sign) for axis in footing.loads.axes for sign in ((1, -1) if footing.loads.named else (1,))]
    with (
        sheet.case("ov"),
        sheet.worst("n", "u", found.service, "Combination for overturning"),
        sheet.using(**_equilibrium(footing, "EQU")),
    ):
        with sheet.table("Overturning about each edge, in that combination", governing="u") as rows:
            for axis, sign in edges or [("B", 1)]:
                with (
                    sheet.row(
                        f"{axis}{1 if sign > 0 else 2}",
                        f"{'forwards' if sign > 0 else 'backwards'} along the {SIDES[axis]}",
                    ),
                    sheet.using(x=f"{axis} / 2"),
                    sheet.over(_apart(footing, splits, axis, sign)),
                ):
                    sheet.step(
                        "M_dst",
                        "gamma_dst * U * x + sum(f * (V_up * x + M_on))",
                        footing.moment,
                        "Moment that overturns",
                    )
                    sheet.step(
                        "M_stb",
                        "gamma_stb * ((W + sum(V_down)) * x + sum(M_off))",
                        footing.moment,
                        "Permanent moment that holds",
                    )
                    sheet.step("u", "F * M_dst / M_stb", "", "Utilisation")
        with sheet.over(rows):
            sheet.step("u", "max(u)", "", "Greatest about any edge")
    sheet.step("u_overturning", "u_ov", "", "Greatest utilisation in overturning")
    sheet.check(
        "overturning",
        "u_overturning <= 1",
        "Overturning",
        "EN 1997-1 2.4.7.2" * footing.eurocode,
        when="u_overturning != 0",
        otherwise="Nothing tips the footing",
    )


def check_equilibrium(sheet: Sheet, footing: Footing, found: Combinations) -> None:
    splits = _split_by_sign(sheet, footing)
    if can_lift(footing):
        _uplift(sheet, footing, found, splits)
    _overturning(sheet, footing, found, splits)
