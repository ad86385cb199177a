"""Warnings of ways to fail that the checks of a wall do not reach."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet
from calcs.methods.wall.wall import Wall


def warn_of_loads_near_the_heel(sheet: Sheet, wall: Wall) -> None:
    """Elastic theory measures a load's distance from the stem, but the wedge that pushes starts at the heel."""
    if wall.coulomb or wall.propped or not wall.set_back:
        return
    with sheet.using(phi=wall.layers[-1].phi):
        sheet.step("k_wedge", "tan(45 deg - phi / 2)", "", "Width of the active wedge over its height")
    sheet.step("a_wedge", "L_heel + t_back + k_wedge * H", "m", "Reach of the wedge behind the heel")
    on_the_wedge = {
        "strip": "q * max(min(a + b, a_wedge) - max(a, L_heel + t_back), 0 m)",
        "line": "Q if L_heel + t_back < a <= a_wedge else 0 kN/m",
    }
    for source in wall.set_back:
        with source.named(sheet), sheet.using(P=f"P_{source.tag}"):
            name, note = f"P_wedge_{source.tag}", f"Thrust of {source.label} by the weight that it puts on that wedge"
            jumps = "a line load is on the wedge or off it" * (source.shape == "line")
            sheet.step(name, f"k_wedge * ({on_the_wedge[source.shape]})", "kN/m", note, jumps=jumps)
            sheet.warn(
                f"{name} > P + P_h / 20",
                f"{source.label.capitalize()} stands just beyond the heel. By a wedge it pushes with about {{{name}}}, and only "
                f"{{P_{source.tag}}} is counted, which flatters sliding, overturning and bearing: add the difference as a push in stem_loads.",
            )


def warn_of_uplift_under_a_floor(sheet: Sheet, wall: Wall) -> None:
    if wall.props == "top_and_base" and wall.wet:
        sheet.warn(
            "h_f < h_w",
            "The uplift is taken to fall from a head of {h_w} at the heel to {h_f} at the toe, as if the floor were drained. "
            "Under a tanked floor the whole head acts: check flotation and the toe for that apart.",
        )


def warn_of_the_stem(sheet: Sheet, wall: Wall, reinforced: bool) -> None:
    if wall.fence and reinforced:
        sheet.warn(
            None,
            "The wind is taken outwards only. Towards the fill it bends the top of the stem the other way: give that its bars in front too.",
        )
    if weights := [{"N": f"N_{top.tag}"} for top in wall.top_loads if top.vertical]:
        sheet.not_checked("buckling of the stem")
        # A tenth of Euler's load, at a fifth of the stiffness of uncracked concrete, adds about a tenth to the moment.
        euler = "pi^2 * 5000 MPa * ((t_top + t_foot) / 2)^3 / 12 / length^2"
        with sheet.over(weights), sheet.using(length="H_s" if wall.propped else "2 * H_s"):
            sheet.warn(
                f"1.5 * sum(N) > {euler} / 10",
                "The stem is slender for the load on it. Its bending from deflection is not counted, and may add over a tenth to its moment.",
            )
