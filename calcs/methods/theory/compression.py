"""The stress under the centre of a loaded base, and the consolidation that it causes."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet


def added_stress(sheet: Sheet, oblong: bool, spread: str = "boussinesq") -> None:
    """Delta_sigma at the depth z under the pressure q on B by L, or on a strip."""
    if spread == "2:1":
        formula = "q * B * L / ((B + z) * (L + z))" if oblong else "q * B / (B + z)"
    elif oblong:
        sheet.step("R", "sqrt(B^2 / 4 + L^2 / 4 + z^2)", "m", "Distance to a corner", listed=False)
        formula = (
            "2 * q / pi * (atan(B * L / (4 * z * R)) / 1 rad"
            " + B * L * z / R * (1 / (B^2 + 4 * z^2) + 1 / (L^2 + 4 * z^2)))"
        )
    else:
        sheet.step("alpha", "2 * atan(B / (2 * z))", "deg", "Angle that the strip subtends", listed=False)
        formula = "q / pi * (alpha / 1 rad + sin(alpha))"
    sheet.step("Delta_sigma", formula, "kPa", "Added stress", "2:1 spread" if spread == "2:1" else "Boussinesq (1885)")


def consolidation(sheet: Sheet, overconsolidated: bool, layer: int, listed: bool = True) -> None:
    """The fall in void ratio Delta_e as sigma_0 rises by Delta_sigma. Reads C_c and e_0, and C_r and sigma_p."""
    sheet.step("sigma_f", "sigma_0 + Delta_sigma", "kPa", "Final effective stress", listed=listed)
    change = "C_c * log10(sigma_f / sigma_0)"
    if overconsolidated:
        change = (
            "C_r * log10(sigma_f / sigma_0) if sigma_f <= sigma_p else "
            "C_r * log10(sigma_p / sigma_0) + C_c * log10(sigma_f / sigma_p)"
        )
    sheet.step("Delta_e", change, "", "Fall in void ratio", listed=listed)
    sheet.refuse("Delta_e >= e_0", "layers", f"layer {layer} would lose all its voids: check its stress and C_c.")
