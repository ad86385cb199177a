"""A problem's steps: its surface, one slice in full, and the two totals whose ratio is the factor of safety."""

from __future__ import annotations

from contextlib import nullcontext
from functools import partial

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.scope import Meaning
from calcs.methods.slope import figures, slice_figures
from calcs.methods.slope.analysis import analyse
from calcs.methods.slope.combinations import SYMBOLS
from calcs.methods.slope.problem import THEORY_NAMES, Problem
from calcs.methods.slope.results import columns_of, outputs_of
from calcs.methods.theory import eurocode7

_REFERENCES = {
    "ordinary": "Fellenius (1936)",
    "bishop": "Bishop (1955)",
    "spencer": "Spencer (1967)",
    "morgenstern_price": "Morgenstern and Price (1965)",
}
_MAY_BE_ABSENT = ("k_i", "z_k", "h_u", "r_i", "h_g", "P_v", "P_h", "M_P", "G_v", "G_h", "M_G", "Q_v", "Q_h", "M_Q")


_HOW_IT_CLOSES = (
    "Each slice's change in thrust is the one that makes S_i equal to T_R over F, with X = λ f E at both its sides; f is 1 for "
    "Spencer's method, and a half sine along the surface for Morgenstern and Price's. The sums below would therefore return any F. "
    "What fixes F is that E, starting from 0, comes back to 0 at the far end; and λ is the value at which the moments on the whole mass balance too."
)


def factor_of_safety(sheet: Sheet, problem: Problem, name: str) -> None:
    columns = columns_of(problem)
    unit_weights = {f"unit_weight_{number}": soil.gamma for number, soil in enumerate(problem.terrain.soils, 1)}
    with (
        sheet.using(**unit_weights),
        sheet.case(problem.suffix) if problem.suffix else nullcontext(),
        sheet.tabulate(
            partial(analyse, problem),
            problem.needs,
            outputs_of(problem),
            _how(problem),
            governing="T_R",
            rough=problem.searched,
        ) as table,
        sheet.using(**_terms_and_factors(problem)),  # only now: a wall has a gamma_c of its own
    ):
        if problem.surface == "circular":
            sheet.figure(partial(figures.draw_trials, problem=problem), "Some of the circles tried, the lowest on top")
        if problem.searched:
            sheet.figure(
                partial(figures.list_minima, problem=problem),
                "The local minima of the search. An upper end is where the surface would reach the ground with no crack",
            )
        sheet.figure(
            partial(slice_figures.draw_slice, problem=problem), "The slice that resists most, and the forces on it"
        )
        for column, (unit, note) in columns.items():
            table.column(column, unit, note)
        _forces(sheet, problem)
        _strength(sheet, problem)
        driving = _terms(sheet, problem)
        sheet.figure(partial(slice_figures.list_slices, problem=problem), "The slices, from the lower end")
        if problem.interslice:
            sheet.text(_HOW_IT_CLOSES)
        table.total("W", "W_i", "kN/m", "Weight of the mass")
        table.total("Sigma_R", "T_R", "kN/m", "Total that resists")
        table.total("Sigma_D", driving, "kN/m", "Total that drives")
    totals = {total: problem.full_name(total) for total in ("Sigma_R", "Sigma_D")}
    with sheet.using(**totals, gamma_Rs=problem.rules.divisor or 1):
        sheet.step(name, "Sigma_R / (gamma_Rs * Sigma_D)", "", "Factor of safety", _REFERENCES[problem.theory])


def _terms_and_factors(problem: Problem) -> dict[str, Meaning]:
    """What is absent, and the factors that are the same in every combination."""
    terms, rules = problem.terrain.terms, problem.rules
    names: dict[str, Meaning] = {each: 0 for each in _MAY_BE_ABSENT if each not in columns_of(problem)}
    names |= {symbol: 0 for symbol, term in (("k_h", "shaken"), ("gamma_w", "water")) if term not in terms}
    factors = rules.combinations[0].factors
    return names | {SYMBOLS[kind][0]: factors.get(kind, 1) for kind in SYMBOLS if kind not in rules.varying()}


def _how(problem: Problem) -> str:
    theory = THEORY_NAMES[problem.theory]
    if not problem.searched:
        return f"The surface is given. Its factor is by {theory}."
    if problem.circular:
        return f"The least circle by {theory}: from a grid of ends and depths, the best trials were refined."
    return f"The least bowl of eight straight pieces by {theory}, refined from the best circle and from the best blocks along the bottoms."


def _forces(sheet: Sheet, problem: Problem) -> None:
    numbers = range(1, len(problem.terrain.soils) + 1)
    with sheet.over({"gamma": f"unit_weight_{number}", "h": f"h_{number}"} for number in numbers):
        sheet.step("W_i", "b_i * sum(gamma * h)", "kN/m", "Weight")
    sheet.step("V_i", "gamma_G * (g_v * W_i + P_v + G_v) + gamma_Q * Q_v", "kN/m", "Downward force")
    if not problem.terrain.terms - {"permanent", "variable"}:
        sheet.absent("H_i", "M_i")
        return
    sheet.step("H_i", "gamma_G * (k_h * W_i + P_h + G_h) + gamma_Q * Q_h", "kN/m", "Force in the direction of sliding")
    if not problem.interslice:
        sheet.step(
            "M_i", "gamma_G * (k_h * W_i * h_g + M_P + M_G) + gamma_Q * M_Q", "kN*m/m", "Its moment about the base"
        )


def _strength(sheet: Sheet, problem: Problem) -> None:
    if {"h_u", "r_i"} & columns_of(problem).keys():
        sheet.step("u_i", "min(gamma_G * (gamma_w * h_u + r_i * W_i / b_i), V_i / b_i)", "kPa", "Pore pressure")
    else:
        sheet.absent("u_i")
    factored = any("friction" in each.factors for each in problem.rules.combinations)
    if factored:
        eurocode7.design_angle(sheet, "phi_i", "phi_k", "Design friction angle")
    if factored or "k_i" in columns_of(problem):
        sheet.step("c_i", "(c_k + k_i * z_k) / (gamma_c if phi_k > 0 deg else gamma_cu)", "kPa", "Design cohesion")


def _terms(sheet: Sheet, problem: Problem) -> str:
    """T_R resists. Gives the name of the term that drives."""
    factored = any("friction" in each.factors for each in problem.rules.combinations)
    names = {name: f"{name}_i" for name in ("b", "alpha", "V", "H", "u")}
    names |= {
        "phi": "phi_i" if factored else "phi_k",
        "c": "c_i" if factored or "k_i" in columns_of(problem) else "c_k",
    }
    ref = _REFERENCES[problem.theory]
    with sheet.using(**names):
        if problem.theory == "bishop":
            sheet.step("m_alpha", "cos(alpha) + sin(alpha) * tan(phi) / F", "", "Bishop's divisor", ref)
            sheet.step("T_R", "(c * b + (V - u * b) * tan(phi)) / m_alpha", "kN/m", "Resisting term", ref)
        else:
            sheet.step("l_i", "b / cos(alpha)", "m", "Length of the base")
        if problem.theory == "ordinary":
            formula = "c * l_i + max(V * cos(alpha) - H * sin(alpha) - u * l_i, 0 kN/m) * tan(phi)"
            sheet.step("T_R", formula, "kN/m", "Resisting term", ref)
        if not problem.interslice:
            sheet.step("T_D", "V * sin(alpha) + (H * (y_c - y_i) - M_i) / R", "kN/m", "Driving term", ref)
            return "T_D"
        sheet.step("N_i", "(V + Delta_X) * cos(alpha) - (H + Delta_E) * sin(alpha)", "kN/m", "Normal force on the base")
        sheet.step("S_i", "(V + Delta_X) * sin(alpha) + (H + Delta_E) * cos(alpha)", "kN/m", "Shear force on the base")
        sheet.step("T_R", "c * l_i + (N_i - u * l_i) * tan(phi)", "kN/m", "Strength of the base", ref)
    return "S_i"


def warn_of_the_limit_on_lambda(sheet: Sheet, problem: Problem) -> None:
    with sheet.using(ratio=problem.full_name("lambda")):
        sheet.warn(
            "ratio < 0.01",
            "The least non-circular surface lies on the limit λ = 0, which holds its factor up: check the bearing of the weak layer.",
        )


def warn_of_ratio_and_water(sheet: Sheet, problem: Problem) -> None:
    if "water" in problem.terrain.terms and any(soil.r_u for soil in problem.terrain.soils):
        with sheet.using(excess=problem.full_name("water_ignored")):
            sheet.warn(
                "excess > 1 kPa",
                "In a layer with r_u the water line gives no pore pressure, and here it would give up to {excess} more: "
                "that flatters the slope. Leave r_u out, or split the layer at the water line.",
            )
