"""EN 1997-1:2004: the partial factors of annex A, and the bearing resistance of annex D."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.items import PARTIAL_FACTORS
from calcs.methods.theory.bearing_factors import prandtl_factors

_MEANINGS = {
    "G": "unfavourable permanent actions",
    "G_fav": "favourable permanent actions",
    "Q": "variable actions",
    "phi": "tan φ′",
    "c": "cohesion",
    "cu": "undrained strength",
    "Rv": "bearing resistance",
    "Rh": "sliding resistance",
    "Re": "earth resistance",
}
# The recommended values. A national annex replaces one through its key, such as gamma_G_A1.
FACTORS = {
    "A1": {"G": 1.35, "G_fav": 1.0, "Q": 1.5},
    "A2": {"G": 1.0, "G_fav": 1.0, "Q": 1.3},
    "M1": {"phi": 1.0, "c": 1.0, "cu": 1.0},
    "M2": {"phi": 1.25, "c": 1.25, "cu": 1.4},
    "R1": {"Rv": 1.0, "Rh": 1.0, "Re": 1.0},
    "R2": {"Rv": 1.4, "Rh": 1.1, "Re": 1.4},
    "R3": {"Rv": 1.0, "Rh": 1.0, "Re": 1.0},
    "EQU": {"G": 1.1, "G_fav": 0.9, "Q": 1.5, "phi": 1.25},
    "UPL": {"G": 1.0, "G_fav": 0.9, "Q": 1.5},
}


class SetsOfFactors(NamedTuple):
    name: str
    actions: str  # from the structure
    ground_actions: str
    materials: str
    resistances: str


APPROACHES = {
    "EC7-DA1": (SetsOfFactors("C1", "A1", "A1", "M1", "R1"), SetsOfFactors("C2", "A2", "A2", "M2", "R1")),
    "EC7-DA2": (SetsOfFactors("DA2", "A1", "A1", "M1", "R2"),),
    "EC7-DA3": (SetsOfFactors("DA3", "A1", "A2", "M2", "R3"),),
}  # fmt: skip


def sets_in_words(code: str) -> str:
    def spelt(sets: SetsOfFactors) -> str:
        actions = (
            sets.actions
            if sets.actions == sets.ground_actions
            else f"{sets.actions} (from the structure) or {sets.ground_actions} (from the ground)"
        )
        return f"{sets.name} takes the factors of {actions}, {sets.materials} and {sets.resistances}"

    return "; ".join(map(spelt, APPROACHES[code.rstrip("*")])) + "."


def partial_factors(
    sheet: Sheet, sets: Collection[str], kinds: Collection[str], on_actions: Collection[str] = ()
) -> None:
    """Declares every factor, and takes those of these sets and kinds. Of the sets `on_actions`, it takes only those."""
    for name, factors in FACTORS.items():
        for kind, value in factors.items():
            taken = (name in sets and kind in kinds) or (name in on_actions and kind in FACTORS["A1"])
            with sheet.only(taken, f"where set {name} applies to it"), sheet.group(PARTIAL_FACTORS):
                key = f"gamma_{kind}_{name}"
                bounds = {"above": 0, "at_most": 1} if kind == "G_fav" else {"at_least": 1}
                note = f"Partial factor on {_MEANINGS[kind]}, {name}"
                sheet.input(key, key, "", note, default=value, **bounds)  # type: ignore[arg-type]


def take_factor(sheet: Sheet, kind: str, of_set: str, name: str = "", on: str = "") -> None:
    sheet.step(
        name or f"gamma_{kind}", f"gamma_{kind}_{of_set}", "", f"Factor on {on or _MEANINGS[kind]}", "EN 1997-1 annex A"
    )


def design_angle(sheet: Sheet, name: str, characteristic: str, note: str) -> None:
    with sheet.using(phi_k=characteristic):
        sheet.step(name, "atan(tan(phi_k) / gamma_phi)", "deg", note)


def drained_bearing(
    sheet: Sheet,
    *,
    pad: bool,
    inclined: bool,
    cohesion: bool,
    tilted: bool = False,
    theory: str = "eurocode",
    name: str = "q_R",
) -> None:
    """The resistance q_R per area, by D.4.

    Reads phi, c, gamma, q_0, the effective sides B and L, the effective area A (B for a strip),
    the loads V and H, the exponent m and the tilt of the base, alpha. Without `cohesion`, c must be absent.
    """
    ref = "EN 1997-1 D.4"
    prandtl_factors(sheet, theory, cohesion)
    if pad:
        sheet.step("s_q", "1 + B / L * sin(phi)", "", "Shape factor for overburden", ref)
        sheet.step("s_gamma", "1 - 0.3 * B / L", "", "Shape factor for self-weight", ref)
    else:
        sheet.absent("s_c", "s_q", "s_gamma", value=1)
    if tilted:
        sheet.step("b_q", "(1 - alpha / 1 rad * tan(phi))^2", "", "Base factor for overburden and self-weight", ref)
    else:
        sheet.absent("b_c", "b_q", value=1)
    if inclined:
        sheet.step(
            "i_q",
            "max(1 - H / (V + A * c / tan(phi)), 0)^m",
            "",
            "Inclination factor for overburden",
            ref,
            when="phi > 0 deg",
        )
        sheet.step("i_gamma", "i_q^((m + 1) / m)", "", "Inclination factor for self-weight", ref)
    else:
        sheet.absent("i_c", "i_q", "i_gamma", value=1)
    if cohesion and pad:
        sheet.step("s_c", "(s_q * N_q - 1) / (N_q - 1)", "", "Shape factor for cohesion", ref)
    if cohesion and tilted:
        sheet.step("b_c", "b_q - (1 - b_q) / (N_c * tan(phi))", "", "Base factor for cohesion", ref)
    if cohesion and inclined:
        sheet.step(
            "i_c", "i_q - (1 - i_q) / (N_c * tan(phi))", "", "Inclination factor for cohesion", ref, when="phi > 0 deg"
        )
    formula = (
        "c * N_c * s_c * b_c * i_c + q_0 * N_q * s_q * b_q * i_q + 0.5 * gamma * B * N_gamma * s_gamma * b_q * i_gamma"
    )
    sheet.step(name, formula, "kPa", "Bearing resistance per area", ref, when="phi > 0 deg")


def undrained_bearing(
    sheet: Sheet,
    *,
    pad: bool,
    inclined: bool,
    tilted: bool = False,
    when: str | None = None,
    buried: str | bool = False,
) -> str:
    """The resistance q_R per area by D.3, from c_u and the same names as `drained_bearing`. Gives its full name.

    `buried` is the test of whether other soil lies between this and the base, which then cannot slide on it.
    """
    ref = "EN 1997-1 D.3"
    sheet.step("c_ud", "c_u", "kPa", "Undrained strength", when=when)
    if pad:
        sheet.step("s_c", "1 + 0.2 * B / L", "", "Shape factor", ref)
    else:
        sheet.absent("s_c", value=1)
    if tilted:
        sheet.step("b_c", "1 - 2 * alpha / 1 rad / (pi + 2)", "", "Base factor", ref)
    else:
        sheet.absent("b_c", value=1)
    if inclined:
        with sheet.using(buried=buried):
            sheet.step(
                "i_c", "0.5 if buried and H >= A * c_ud else (1 + sqrt(1 - H / (A * c_ud))) / 2", "", "Inclination factor", ref,
                when="buried or H <= A * c_ud", otherwise="the base slides first",
            )  # fmt: skip
    else:
        sheet.absent("i_c", value=1)
    return sheet.step("q_R", "(pi + 2) * c_ud * s_c * b_c * i_c + q_0", "kPa", "Bearing resistance per area", ref)
