"""What the solver hands to the sheet: each name, with its unit and its note. One with no note is not printed."""

from __future__ import annotations

from calcs.methods.slope.combinations import SYMBOLS
from calcs.methods.slope.problem import Problem

Declared = dict[str, tuple[str, str]]

_FOR_WARNINGS = {"depth_ratio": "", "edge_ratio": "", "m_least": "", "tension_ratio": "", "pond_tilt": "m", "line_load_ratio": "", "ratio_under_pond": "", "z_met": "m", "water_ignored": "kPa", "F_circle": ""}  # fmt: skip


def outputs_of(problem: Problem) -> Declared:
    rules = problem.rules
    found = {"x_exit": ("m", "Lower end of the surface"), "x_entry": ("m", "Its upper end")}
    if problem.surface == "circular":
        found |= {"x_c": ("m", "Its centre"), "y_c": ("m", "Level of the centre"), "R": ("m", "Its radius")}
    if len(rules.combinations) > 1:
        found |= {f"FS_{each.name}": ("", f"Least factor in combination {each.name}") for each in rules.combinations}
        for symbol, subject in map(SYMBOLS.__getitem__, rules.varying()):
            found[symbol] = "", f"Factor on {subject}, in the combination that governs"
    found["F"] = "", "The root, which the sums must give again" * (problem.theory != "ordinary")
    if problem.interslice:
        found["lambda"] = "", "Scale of the shear between slices, X = λ f E"
    if problem.all_theories:
        found |= {f"FS_{theory}": ("", "") for theory in problem.theories} | {"theta": ("deg", "")}
    return found | {name: (unit, "") for name, unit in _FOR_WARNINGS.items()}


def columns_of(problem: Problem) -> Declared:
    """Of the slices."""
    soils, terms = problem.terrain.soils, problem.terrain.terms
    pushed = terms & {"water", "crack", "permanent_push", "variable_push", "shaken"}
    wet, grows = terms & {"water", "crack"}, any(soil.gradient for soil in soils)
    wanted = {
        "i": ("", "The slice that resists most", True),
        "x_i": ("m", "", True),
        "y_i": ("m", "Level of the middle of its base" * bool(pushed or problem.interslice), True),
        "b_i": ("m", "Width", True),
        "alpha_i": ("deg", "Slope of the base", True),
        **{f"h_{n}": ("m", f"Thickness of {soil.label}", True) for n, soil in enumerate(soils, 1)},
        "phi_k": ("deg", "Friction angle at the base", True),
        "c_k": ("kPa", "Cohesion at the base", True),
        "k_i": ("kPa/m", "Its growth with depth", grows),
        "z_k": ("m", "Depth below the level where that starts", grows),
        "h_u": ("m", "Head of water, in a drained layer", "water" in terms),
        "r_i": ("", "Pore pressure ratio", any(soil.r_u for soil in soils)),
        "h_g": ("m", "Height of the centroid above the base", "shaken" in terms and not problem.interslice),
        "P_v": ("kN/m", "Pond on it", "water" in terms),
        "P_h": ("kN/m", "Thrust of a pond, or of water in a crack", wet),
        "M_P": ("kN*m/m", "Its moment about the base", wet and not problem.interslice),
        "G_v": ("kN/m", "Permanent loads on it", "permanent" in terms),
        "G_h": ("kN/m", "Permanent push", "permanent_push" in terms),
        "M_G": ("kN*m/m", "Its moment about the base", "permanent_push" in terms and not problem.interslice),
        "Q_v": ("kN/m", "Variable loads on it, if they harm there", "variable" in terms),
        "Q_h": ("kN/m", "Variable push", "variable_push" in terms),
        "M_Q": ("kN*m/m", "Its moment about the base", "variable_push" in terms and not problem.interslice),
        "Delta_E": ("kN/m", "Change in the thrust between slices", problem.interslice),
        "Delta_X": ("kN/m", "Change in the shear between slices", problem.interslice),
        "E_i": ("kN/m", "", problem.interslice),
        "X_i": ("kN/m", "", problem.interslice),
    }
    return {name: (unit, note) for name, (unit, note, applies) in wanted.items() if applies}
