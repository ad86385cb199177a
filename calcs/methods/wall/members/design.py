"""The design of a wall's members, for each kind of wall."""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

from calcs.core.public.sheet import Sheet
from calcs.methods.theory.combinations import FactorTable
from calcs.methods.theory.concrete import aci318, eurocode2
from calcs.methods.theory.concrete.section import design_slab, design_strengths
from calcs.methods.wall.members import bars, counterforts, figures, mass_concrete
from calcs.methods.wall.members.actions import (
    Actions,
    combined_actions,
    greatest,
    service_slab_actions,
    service_stem_actions,
)
from calcs.methods.wall.members.base_slab import slab_loads
from calcs.methods.wall.members.inputs import Members
from calcs.methods.wall.resultant import Model
from calcs.methods.wall.stem import stem_of
from calcs.methods.wall.wall import Wall


class Member(NamedTuple):
    name: str
    label: str
    thickness: str
    shear: bool = True


def without_concrete(sheet: Sheet, model: Model) -> None:
    """Tension and a prop's force need no strength to be found."""
    wall = model.wall
    sheet.not_checked("the strength of the members")
    if wall.kind == "gravity":
        mass_concrete.stem_stresses(sheet, wall, stem_of(sheet, wall, model.face).face)
    if model.stem:
        sheet.heading("The stem in service")
        service_stem_actions(sheet, wall, model.stem)


def design_members(sheet: Sheet, model: Model, members: Members, other_rows: FactorTable) -> None:
    wall = model.wall
    _assumptions(sheet, wall, members)
    sheet.heading("Service moments and shears")
    stem = model.stem or stem_of(sheet, wall, model.face)
    service_stem_actions(sheet, wall, stem)
    on_heel = slab_loads(sheet, wall)
    service_slab_actions(sheet, model, on_heel, other_rows)
    if wall.kind == "counterfort":
        counterforts.service_actions(sheet, members.end_bays)
    sheet.figure(figures.draw_actions, "Service moment and shear, from each member's free end")

    sheet.heading("The members under the code's combinations")
    _envelopes(sheet, wall, members, combined_actions(sheet, model, stem, on_heel, members))
    if wall.kind in ("gravity", "semi_gravity"):
        mass_concrete.stem_stresses(sheet, wall, stem.face)
        mass_concrete.stem_strength(sheet, wall, members)
    if members.reinforced:
        _reinforcement(sheet, wall, members)
    else:
        mass_concrete.plain_base(sheet, members)


def _assumptions(sheet: Sheet, wall: Wall, members: Members) -> None:
    if not members.by_combinations:
        sheet.assume(
            "The members are designed for their service actions times one load factor, and then checked under the code's combinations."
        )
    sheet.assume(
        "Actions are at the faces of the supports. The concrete is of normal weight, and the slabs have no links."
    )
    sheet.not_checked(
        "anchorage, laps and curtailment"
        if members.code == "EC2"
        else "laps, curtailment and the anchorage of the base's bars"
    )
    if wall.keyed:
        sheet.not_checked("the key")
    if wall.bent_at_the_top and wall.kind in ("cantilever", "semi_gravity"):
        sheet.assume("Of the spacings at the stem's foot and top, the closer runs its whole height.")
    if wall.kind == "counterfort" and wall.unevenly_pushed:
        sheet.assume(
            "The greatest pressure may be high on the stem, so its panels are designed for the thickness at the top."
        )
    if wall.kind == "counterfort" and wall.kinds & {"SG", "SQ", "WS"}:
        sheet.warn(
            None,
            "The push on the top of the stem loads the counterforts here. The stem's top edge, which spans between them, is not designed for it.",
        )


def _envelopes(sheet: Sheet, wall: Wall, members: Members, by_row: dict[str, Actions]) -> None:
    factored = {row: actions for row, actions in by_row.items() if not row.startswith("QP")}
    lasting = {row: actions for row, actions in by_row.items() if row.startswith("QP")}
    names = [*next(iter(factored.values()))]
    with sheet.table("The greatest actions: c under the combinations, qp under the lasting loads", in_full=False):
        for name in names:
            greatest(sheet, factored, name, "c", "Greatest action")
            if lasting and name[0] in "Mp":
                greatest(sheet, lasting, name, "qp", "Greatest action")
    sheet.figure(partial(figures.list_governing_rows, by_row=factored), "The combination behind each action")
    for name, face in (("M_toe", "on top"), ("M_heel", "below"), ("M_stem", "in front"), ("M_stem_top", "in front")):
        if name in names and members.reinforced and not (name == "M_stem" and wall.propped):
            with sheet.over([{"M": name}, *({"M": actions[name]} for actions in factored.values())]):
                sheet.warn(
                    "min(M) < 0 kN*m/m",
                    f"The moment in the {name[2:].replace('_', ' ')} reverses: it needs its bars {face} too.",
                )
    if wall.kind == "counterfort":
        counterforts.factored_actions(sheet, members)


def _members(wall: Wall) -> list[Member]:
    toe = Member("toe", "toe", "t_base")
    top = [Member("stem_top", "stem at its top", "t_top")] if wall.bent_at_the_top and wall.kind != "gravity" else []
    if wall.kind == "counterfort":
        panels = (("stem", "t_top" if wall.unevenly_pushed else "t_foot"), ("heel", "t_base"))
        places = (("support", "at the counterforts"), ("span", "in the span"))
        return [
            toe,
            *top,
            *(Member(f"{p}_{at}", f"{p} {words}", t, at == "support") for p, t in panels for at, words in places),
        ]
    stem = [] if wall.kind == "gravity" else [Member("stem", "stem", "t_foot")]
    span = [Member("stem_span", "stem in its span", "t_top")] if wall.propped else []
    return [*stem, *span, *top, toe, Member("heel", "heel", "t_base")]


def _reinforcement(sheet: Sheet, wall: Wall, members: Members) -> None:
    sheet.heading("Reinforcement")
    sheet.assume("One cover serves every face. With less than 75 mm (3 in), the base must be cast on blinding.")
    design_strengths(sheet, members.code)
    if members.cracks:
        eurocode2.modular_ratio(sheet)
    sheet.step("b", "1 m/m", "m/m", "Width of each section per length of wall")
    listed = _members(wall)
    with sheet.table("Design of the members", governing="M_u"):
        for member in listed:
            with sheet.row(member.name, member.name.replace("_", ", ")):
                _design(
                    sheet, members, member, may_be_plain=wall.kind == "semi_gravity" and member.name.startswith("stem")
                )
    if wall.kind == "counterfort":
        counterforts.design_counterfort(sheet, members)
    names = [member.name for member in listed]
    sheet.figure(partial(bars.draw_bars, members=names), "The bars, by their marks. Dots are distribution bars")
    sheet.figure(
        partial(bars.list_bars, members=names),
        "Schedule of the bars. Legs are to the centre line and a free end is bent 12 diameters; laps are not included",
    )


def _design(sheet: Sheet, members: Members, member: Member, may_be_plain: bool) -> None:
    """A stem that `may_be_plain` needs its bars only if it has tension in service."""
    names = {name: f"{name}_{member.name}" for name in ("M", "V", "M_c", "V_c", "M_qp")}
    with sheet.using(**names), sheet.using() if member.shear else sheet.using(V_c=0, V_R=math.inf):
        sheet.step("h", member.thickness, "mm", "Thickness")
        sheet.step("M_u", "M_c" if members.by_combinations else "gamma_F * abs(M)", "kN*m/m", "Design moment")
        if member.shear:
            sheet.step("V_u", "V_c" if members.by_combinations else "gamma_F * abs(V)", "kN/m", "Design shear")
        design_slab(sheet, members.code, member.label, "/m", member.shear, "r_max <= 1" if may_be_plain else "")
        sheet.step(
            "s_dist", "floor(min(A_b * b / A_s_dist, 3 * h, 400 mm) / Delta_s) * Delta_s", "mm",
            "Spacing of the distribution bars, of the same size", chosen=True, jumps="bars are spaced in whole steps",
        )  # fmt: skip
        sheet.key_result(
            f"Bars in the {member.label}", "{d_b} at {s_bar}", when="s_bar > 0 mm", otherwise="no spacing will do"
        )
        with sheet.using() if may_be_plain else sheet.using(r_max=math.inf):
            combined = "r_max > 1 and M_c <= M_Rd and V_c <= V_R or r_max <= 1 and u_plain <= 1"
            sheet.check("combinations", combined, f"The {member.label} under every combination")
            if members.cracks:
                eurocode2.crack_width(sheet)
                sheet.check("crack", "r_max <= 1 or w_k <= w_max", f"Crack width in the {member.label}")
                sheet.warn(
                    "r_max > 1 and w_k > w_max",
                    f"The {member.label} cracks {{w_k}} wide: give a max_bar_spacing below {{s_bar}}.",
                )
            elif member.name == "stem":
                aci318.hook_length(sheet)
                sheet.check(
                    "anchorage", "r_max <= 1 or l_dh <= t_base - c_c", "Anchorage of the stem's bars in the base"
                )
