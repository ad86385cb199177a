"""From a wheel to the pressure on the ballast and the subgrade."""

from __future__ import annotations

import numpy as np

from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.parser import parse
from calcs.core.public.method import method
from calcs.core.public.result import Result
from calcs.core.public.sheet import Sheet
from calcs.drawing.chart import Chart
from calcs.methods.theory.terms import without

_INFLUENCE = {"y": "exp(-t) * (cos(t) + sin(t))", "M": "exp(-t) * (cos(t) - sin(t))"}
_WINKLER = "beam on an elastic foundation"


def _li(equation: str) -> str:
    return f"Li (2020) {equation}"


@method("Loads on a railway track")
def track_loads(sheet: Sheet) -> None:
    """Wheel loads with speed, curve and wind; the rail's bending; pressures on ballast and subgrade."""
    sheet.input("wheel_load", "Q", "kN", "Static wheel load", above=0, example="122.6 kN")
    sheet.input("speed", "V", "km/h", "Speed", at_least=0, example="80 km/h")
    sheet.input("wheel_diameter", "D", "m", "Diameter of the wheel", above=0, example="0.92 m")
    paired = sheet.input("axle_spacing", "a", "m", "Distance to the next axle", above=0, optional=True, example="1.8 m")
    sheet.input("rail_modulus", "E", "GPa", "Young's modulus of the rail", above=0, default="207 GPa")
    sheet.input("rail_inertia", "I", "cm^4", "Second moment of area of one rail", above=0, example="3038 cm^4")
    sheet.input("track_modulus", "u", "MPa", "Track modulus, per rail", above=0, example="30 MPa")
    sheet.input("sleeper_spacing", "a_s", "m", "Spacing of the sleepers", above=0, example="0.6 m")
    sheet.input("sleeper_width", "b_s", "m", "Width of a sleeper", above=0, example="0.28 m")
    sheet.input("sleeper_length", "l_s", "m", "Length of a sleeper", above=0, example="2.6 m")
    sheet.input("ballast_depth", "h", "m", "Ballast below the sleeper", above=0, example="0.45 m")
    sheet.input("rail_spacing", "s", "m", "Rails, centre to centre", above=0, default="1.5 m")
    curved = sheet.input(
        "curve_radius",
        "R",
        "m",
        "Radius of the curve; without it, straight track",
        above=0,
        optional=True,
        example="400 m",
    )
    sheet.input("cant", "h_c", "mm", "Cant", at_least=0, default="0 mm")
    sheet.input(
        "centroid_height",
        "p_c",
        "m",
        "Height of the centre of mass above the rails",
        above=0,
        optional=not curved,
        example="1.9 m",
    )
    sheet.input("wind_force", "H_w", "kN", "Wind force per axle", at_least=0, default="0 kN")
    windy = sheet.input(
        "wind_height", "p_w", "m", "Height of the wind force above the rails", above=0, optional=True, example="2.2 m"
    )
    sheet.input(
        "allowable_ballast_pressure", "p_b_allow", "kPa", "Pressure allowed on the ballast", above=0, example="450 kPa"
    )
    sheet.input(
        "allowable_subgrade_pressure",
        "p_s_allow",
        "kPa",
        "Pressure allowed on the subgrade",
        above=0,
        example="140 kPa",
    )
    sheet.refuse("b_s > a_s", "sleeper_width", "the sleepers would overlap.")
    if not windy:
        sheet.refuse("H_w > 0 kN", "wind_height", "this is required with a wind_force.")
        sheet.absent("p_w")
    if not curved:
        sheet.warn("h_c > 0 mm", "The cant is not counted, because no curve_radius is given.")
    sheet.assume(
        "Li (2020) goes as far as the wheel forces. Here the impact factor multiplies the whole wheel load and the lateral "
        "force, and excess cant counts like a deficiency, for it loads the inner rail.",
        "Below the wheel the method is classical: the rail is a beam on an elastic foundation, a neighbouring axle counts only "
        "when it is adverse, and a third of the sleeper bears under each rail. Talbot's constants were not checked against his paper.",
    )
    sheet.not_checked("stress in the rail and the sleeper", "lateral stability", "settlement under repeated loads")
    _wheel(sheet, curved)
    _track(sheet, paired)
    sheet.figure(
        _draw_rail, "Deflection and moment along the rail, the wheel at the origin. The rings are the design values"
    )
    sheet.figure(_draw_pressure, "Pressure on the subgrade against the depth of ballast")
    sheet.key_result("Design wheel load", "{P_d}")
    sheet.key_result("Pressure on the subgrade", "{p_subgrade}")


def _wheel(sheet: Sheet, curved: bool) -> None:
    sheet.heading("The wheel")
    sheet.step("G", "2 * Q", "kN", "Axle load", _li("2.3"))
    sheet.step("h_d", "s * V^2 / (9.81 [m/s^2] * R) - h_c" if curved else "0 mm", "mm", "Cant deficiency", _li("2.5"))
    with sheet.using() if curved else without(sheet, "h_d"):
        sheet.step(
            "Q_max",
            "G / 2 + G * p_c * abs(h_d) / s^2 + H_w * p_w / s",
            "kN",
            "Load on the heavier wheel",
            _li("2.2, 2.4, 2.6"),
        )
    sheet.warn("Q_max >= G", "The other wheel is wholly unloaded: the vehicle may overturn.")
    sheet.step("impact_factor", "1 + 0.0052 * (V / 1 [km/h]) / (D / 1 m)", "", "Impact factor", _li("2.8"))
    sheet.step("P_d", "impact_factor * Q_max", "kN", "Design wheel load", _li("2.1, 2.7"))
    sheet.step(
        "H_lateral", "impact_factor * (G * abs(h_d) / s + H_w)", "kN", "Lateral force on the track", _li("2.9–2.12")
    )
    if curved:
        sheet.step("H_ORE", "35 kN + 7400 [kN*m] / R", "kN", "Lateral force, from measurements", _li("2.13"))


def _track(sheet: Sheet, paired: bool) -> None:
    sheet.heading("The track")
    sheet.step("beta", "(u / (4 * E * I))^(1/4)", "1/m", "Characteristic of the rail on its bed", _WINKLER)
    sheet.step("y_1", "P_d * beta / (2 * u)", "mm", "Deflection under one wheel", _WINKLER)
    sheet.step("M_1", "P_d / (4 * beta)", "kN*m", "Moment under one wheel", _WINKLER)
    if paired:
        sheet.step("t", "beta * a * 1 rad", "rad", "Distance to the next axle, as an angle")
        sheet.step("eta", _INFLUENCE["y"], "", "Its influence on the deflection")
        sheet.step("mu", _INFLUENCE["M"], "", "Its influence on the moment")
        _deepest_point(sheet)
    sheet.step("y_max", "y_1 * max(eta_near + eta_far, 1)" if paired else "y_1", "mm", "Greatest deflection")
    sheet.step("M_max", "M_1 * (1 + max(0, mu))" if paired else "M_1", "kN*m", "Greatest moment")
    sheet.step("Q_seat", "u * y_max * a_s", "kN", "Load on one rail seat")
    sheet.step("p_ballast", "Q_seat / (b_s * l_s / 3)", "kPa", "Pressure on the ballast")
    sheet.check("ballast_pressure", "p_ballast <= p_b_allow", "Pressure on the ballast")
    sheet.step("p_subgrade", "p_ballast * min(1, 16.8 / (h / 1 in)^1.25)", "kPa", "Pressure on the subgrade", "Talbot")
    sheet.check("subgrade_pressure", "p_subgrade <= p_s_allow", "Pressure on the subgrade")


def _deepest_point(sheet: Sheet) -> None:
    """Close wheels on a soft bed push the rail down furthest between them."""
    with sheet.search(
        "x_y",
        "minimum",
        "-(eta_near + eta_far)",
        ("0 m", "a / 2"),
        "m",
        "Where the rail sags most, from one wheel towards the other",
    ):
        for wheel, angle in (("near", "beta * x_y * 1 rad"), ("far", "beta * (a - x_y) * 1 rad")):
            with sheet.case(wheel):
                sheet.step("t", angle, "rad", f"Distance to the {wheel} wheel, as an angle")
                sheet.step("eta", _INFLUENCE["y"], "", "Its influence there")


def _draw_rail(r: Result) -> list[Chart]:
    wheels = [0, r.si("a")] if "axle_spacing" in r else [0]
    reach = 4.5 / r.si("beta")
    x = np.union1d(np.linspace(-reach, wheels[-1] + reach, 160), wheels)
    charts = []
    for name, title in (("y", ("Deflection", "mm")), ("M", ("Sagging moment", "kN*m"))):
        shares = (evaluate(parse(_INFLUENCE[name]), {"t": r.si("beta") * np.abs(x - at)}) for at in wheels)
        chart = Chart(r, ("Along the rail", "m"), title, 185, 75, downward=True)
        chart.line(x, r.si(f"{name}_1") * sum(shares))
        chart.mark(
            r.si("x_y") if name == "y" and "x_y" in r else 0, r.si(f"{name}_max"), r.text(f"{name}_max"), (-6, 0)
        )
        charts.append(chart)
    return charts


def _draw_pressure(r: Result) -> Chart:
    depths = np.linspace(0.05, max(1, 1.5 * r.si("h")), 80)
    chart = Chart(r, ("Ballast below the sleeper", "m"), ("Pressure", "kPa"), 330, 80, y_limits=(0, None))
    chart.line(depths, r.trace("p_subgrade", h=depths)[0], "On the subgrade")
    chart.rule("Allowed", y=r.si("p_s_allow"))
    chart.mark(r.si("h"), r.si("p_subgrade"), r.text("p_subgrade"))
    return chart
