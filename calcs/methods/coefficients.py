"""Earth pressure coefficients.

phi is the friction angle, alpha the slope of the ground, delta the wall friction, and theta the
batter of the face from the vertical, positive where soil rests on it.
"""

from __future__ import annotations

import numpy as np

from calcs import Sheet

_RANKINE_ROOT = "sqrt(cos(alpha)^2 - cos(phi)^2)"


def rankine_active(sheet: Sheet, sloping: bool = False, name: str = "K_a", note: str = "Active coefficient") -> None:
    formula = "tan(45 deg - phi / 2)^2"
    if sloping:
        formula = f"cos(alpha) * (cos(alpha) - {_RANKINE_ROOT}) / (cos(alpha) + {_RANKINE_ROOT})"
    sheet.step(name, formula, "", note, "Rankine (1857)")


def rankine_passive(sheet: Sheet, sloping: bool = False, name: str = "K_p", note: str = "Passive coefficient") -> None:
    formula = "tan(45 deg + phi / 2)^2"
    if sloping:
        formula = f"cos(alpha) * (cos(alpha) + {_RANKINE_ROOT}) / (cos(alpha) - {_RANKINE_ROOT})"
    sheet.step(name, formula, "", note, "Rankine (1857)")


def coulomb_active(sheet: Sheet, seismic: bool = False, name: str = "K_a") -> None:
    """With `seismic`, gravity leans by psi: Mononobe and Okabe's K_ae."""
    less, plus, cos_psi = (" - psi", " + psi", "cos(psi) * ") if seismic else ("", "", "")
    lean = f"cos(delta + theta{plus})"
    root = f"sqrt(sin(phi + delta) * sin(phi - alpha{less}) / ({lean} * cos(theta - alpha)))"
    sheet.step(
        "K_ae" if seismic else name,
        f"cos(phi - theta{less})^2 / ({cos_psi}cos(theta)^2 * {lean} * (1 + {root})^2)",
        "",
        "Seismic active coefficient" if seismic else "Active coefficient",
        "Mononobe–Okabe" if seismic else "Coulomb (1776)",
    )


def coulomb_passive(sheet: Sheet, name: str = "K_p") -> None:
    above = "sin(phi + delta) * sin(phi + alpha)"
    below = "cos(theta - delta) * cos(theta - alpha)"
    sheet.step(
        name,
        f"cos(phi + theta)^2 / (cos(theta)^2 * cos(theta - delta) * (1 - sqrt({above} / ({below})))^2)",
        "",
        "Passive coefficient, plane wedge",
        "Coulomb (1776)",
        when="phi + delta + alpha - theta < 90 deg and phi + theta < 90 deg",
        otherwise="no plane wedge can be pushed out at these angles",
    )


def curved_passive(sheet: Sheet, name: str) -> None:
    ref = "EN 1997-1 annex C"
    for angle, ratio, less, place in (
        ("m_t", "-sin(alpha)", "alpha", "ground"),
        ("m_w", "sin(delta)", "delta", "wall"),
    ):
        formula = f"(acos({ratio} / sin(phi)) - phi - {less}) / 2 if phi > 0 deg else 45 deg"
        sheet.step(angle, formula, "deg", f"Direction of the slip line at the {place}", ref)
    sheet.step("nu", "m_t + alpha - m_w - theta", "deg", "Turn of the slip line", ref)
    sheet.step(
        "K_n",
        "(1 + sin(phi) * sin(2 * m_w + phi)) / (1 - sin(phi) * sin(2 * m_t + phi)) * exp(2 * nu * tan(phi))",
        "",
        "Normal stress on the wall over that on the ground",
        ref,
    )
    sheet.step(
        name,
        "K_n * cos(alpha) * cos(alpha - theta) / (cos(theta)^2 * cos(delta))",
        "",
        "Passive coefficient, curved surface",
        ref,
    )


# A surcharge on plan loads a battered face under sloping ground by this much of K q H.
SURCHARGE_ON_BATTER = "cos(alpha) * cos(theta) / cos(theta - alpha)"


def slip_plane(phi: float, alpha: float, delta: float, theta: float) -> float:
    """For figures: the slope of the plane, from the foot of the face, with the greatest thrust."""
    rho = np.linspace(max(phi, alpha), np.pi / 2 + theta, 2000)[1:-1]
    weight = np.cos(rho - theta) / np.sin(rho - alpha)
    thrust = weight * np.sin(rho - phi) / np.cos(rho - phi - theta - delta)
    flat = np.ptp(thrust) < 1e-9 * thrust.max()  # without friction every plane is as bad
    return np.pi / 4 if flat else float(rho[thrust.argmax()])
