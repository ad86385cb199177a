"""Published examples: each value as printed, and how calcs gets its own.

They are tested here, and docs/validation.md is written from them.
"""

import csv
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from support import REPORTS, WALL

import calcs


class Example(NamedTuple):
    source: str
    run: object
    printed: dict
    tolerance: float
    remark: str = ""


def table(name):
    """By column. A blank stands for a misprint in the source."""
    with open(Path(__file__).parent / "data" / f"{name}.csv", newline="") as file:
        header, *rows = csv.reader(file)

    def column(cells):
        try:
            return np.array([float(cell or "nan") for cell in cells])
        except ValueError:
            return np.array(cells)

    return dict(zip(header, map(column, zip(*rows, strict=True)), strict=True))


def report(name, calc):
    return cache(lambda: calcs.load(REPORTS / f"{name}.toml")[calc])


def method(name, **inputs):
    return cache(lambda: calcs.run(name, **inputs))


def points(pairs, unit="m"):
    return [[f"{x} {unit}", f"{y} {unit}"] for x, y in pairs]


def soil(gamma, phi, c, bottom):
    return {
        "soil_unit_weight": f"{gamma} kN/m^3",
        "soil_phi": f"{phi} deg",
        "soil_cohesion": f"{c} kPa",
        "bottom": bottom,
    }


def slope(ground, layers, unit="m", **more):
    return method("slope_stability", ground=points(ground, unit), layers=layers, **more)


ACADS_GROUND = [(20, 25), (30, 25), (50, 35), (70, 35)]
_THREE_SOILS = [
    soil(19.5, 38, 0, points([(20, 25), (30, 25), (40, 27), (50, 29), (54, 31), (70, 31)])),
    soil(19.5, 23, 5.3, points([(20, 25), (30, 25), (40, 27), (52, 24), (70, 24)])),
    soil(19.5, 20, 7.2, "20 m"),
]
_SEAM_GROUND = [(20, 27.75), (43, 27.75), (67.5, 40), (84, 40)]
_SEAM = [soil(18.84, 20, 28.5, "27 m"), soil(18.84, 10, 0, "26.5 m"), soil(18.84, 20, 28.5, "20 m")]
_WET_CRACK = {"crack_depth": "3.814 m", "crack_water": "3.814 m"}
_ALONG_THE_SEAM = {"slip_surface": points([(41.85, 27.75), (44, 26.5), (63.5, 27), (73.31, 40)])}
_ACADS = [
    ("1(a)", ACADS_GROUND, [soil(20, 19.6, 3, "20 m")], {}, {"FS": "0.987"}, "The referees give 1.00."),
    ("1(b)", ACADS_GROUND, [soil(20, 10, 32, "20 m")], _WET_CRACK, {"FS": "1.596"}, "The referees give 1.65."),
    ("1(c)", ACADS_GROUND, _THREE_SOILS, {}, {"FS": "1.405"}, "The referees give 1.39."),
    (
        "1(d)",
        ACADS_GROUND,
        _THREE_SOILS,
        {"theory": "spencer", "k_h": 0.15},
        {"FS": "0.991"},
        "The referees give 1.00.",
    ),
    ("3(b)", _SEAM_GROUND, _SEAM, _ALONG_THE_SEAM, {"FS_spencer": "1.277", "FS_morgenstern_price": "1.262"}, ""),
]


def vertical(action, size):
    return {"name": action, "action": action, "vertical": size}


def stone_group(row):
    """The source gives no diameter for most rows, and these capacities do not depend on it."""
    return calcs.run(
        "stone_column_group", footing_width=calcs.Q(row["footing_width"], "m"),
        depth=calcs.Q(row["surcharge"] / row["soil_unit_weight"], "m"), area_ratio=row["area_ratio"],
        column_diameter=calcs.Q(row["footing_width"] / 3, "m"),
        **{key: calcs.Q(row[key], unit) for key, unit in _STONE_UNITS.items()},
    )  # fmt: skip


_STONE_UNITS = {
    "soil_cohesion": "kPa", "soil_phi": "deg", "column_phi": "deg",
    "soil_unit_weight": "kN/m^3", "column_unit_weight": "kN/m^3",
}  # fmt: skip
MODE_OF_TABLE = {4.11: "general", 4.14: "local", 4.2: "punching"}


def chen_wall():
    inputs = tomllib.loads((REPORTS / "reinforced-earth-wall.toml").read_text())["calc"]["wall"]
    return calcs.run(inputs.pop("method"), **inputs, grip="whole_strip")


# The reinforced block, as the soil on the heel of a paper-thin wall.
FHWA_E4 = {
    "code": "AASHTO", "stem_height": "25.63 ft", "stem_top": "0.01 ft", "stem_bottom": "0.01 ft", "toe": "0 ft",
    "heel": "17.99 ft", "base_thickness": "0.01 ft", "depth": "0 ft", "concrete_unit_weight": "125 pcf",
    "backfill_unit_weight": "125 pcf", "backfill_phi": "30 deg", "soil_unit_weight": "125 pcf", "soil_phi": "30 deg",
    "friction_ratio": 1, "use_passive": False, "bearing_resistance": "10.5 ksf", "surcharge": "250 psf",
}  # fmt: skip
JRC_A4 = {
    "code": "EC7-DA2*", "stem_height": "6 m", "stem_top": "0.7 m", "stem_bottom": "0.7 m", "toe": "0.95 m",
    "heel": "2.25 m", "base_thickness": "0.8 m", "depth": "0.8 m", "concrete_unit_weight": "25 kN/m^3",
    "backfill_unit_weight": "19 kN/m^3", "backfill_phi": "32.5 deg", "backfill_slope": "20 deg", "surcharge": "5 kPa",
    "soil_unit_weight": "19 kN/m^3", "soil_phi": "32.5 deg", "friction_ratio": 1, "use_passive": False,
}  # fmt: skip
CALTRANS_LANE = {
    "height": "4 ft", "soil_unit_weight": "120 pcf", "soil_phi": "30 deg",
    "strip_loads": [{"pressure": "300 psf", "offset": "3 ft", "width": "12 ft"}],
}  # fmt: skip

EXAMPLES = [
    Example(
        "Wall to AASHTO: FHWA-NHI-10-025, example E4",
        method("retaining_wall", **FHWA_E4),
        {"e_Ia": "3.87 ft", "sigma_v_Ib": "6.70 ksf"},
        0.005,
    ),
    Example(
        "Wall to Eurocode 7, DA2*: JRC report EUR 26227 EN, example A.4",
        method("retaining_wall", **JRC_A4),
        {"V_DA2d": "716.9 kN/m", "u_bearing": "0.933"},
        0.005,
        "Values as quoted by others.",
    ),
    Example(
        "A lane behind a wall: Caltrans Trenching and Shoring Manual, table 5-2",
        method("earth_pressure", **CALTRANS_LANE),
        {"p_strip": "171.5 psf"},
        0.002,
    ),
    Example(
        "Cantilever wall: Al-Maimuri's lecture notes, after Das",
        method("retaining_wall", **WALL),
        {"K_a": "0.3495", "P_a": "162.9 kN/m", "M_R": "1130.02 kN*m/m", "FS_overturning": "2.95", "FS_sliding": "2.7", "q_max": "190 kPa"},
        0.012,
        "The printed thrust is a slip of 1 %, which carries through.",
    ),
    Example(
        "Cantilever wall: FHWA NHI-06-089, example 10-3",
        method(
            "retaining_wall", stem_height="18 ft", stem_top="1.6 ft", stem_bottom="2.3 ft", toe="2.3 ft",
            heel="8.5 ft", base_thickness="2.3 ft", depth="2.3 ft", backfill_slope="10 deg",
            backfill_unit_weight="115 pcf", backfill_phi="30 deg", soil_unit_weight="115 pcf",
            soil_phi="28.5 deg", concrete_unit_weight="150 pcf", friction_ratio=1, use_passive=False,
        ),
        {"P_a": "9564 lbf/ft", "FS_sliding": "1.72", "e": "1.0 ft", "q_max": "3318 psf", "q_min": "1227 psf"},
        0.007,
        "Values as quoted by others. It rounds K_a to 0.35.",
    ),
    Example(
        "Pad footing from cone tests: a worked example to EN 1997-1",
        report("pad-footing", "bearing"),
        {"phi_k": "37.9 deg", "footing_width": "1.4 m", "V_d": "2528 kN", "R_d": "2751 kN"},
        0.01,
        "It rounds the friction angle before it finds R_d.",
    ),
    Example(
        "Pad on sand: Bond and Harris, Decoding Eurocode 7, example 10.1",
        method(
            "spread_footing", code="EC7-DA1", footing_width="1.5 m", footing_length="2.5 m", depth="0.5 m",
            thickness="0.5 m", soil_unit_weight="18 kN/m^3", soil_phi="35 deg",
            loads=[vertical("permanent", "800 kN"), vertical("imposed", "450 kN")],
        ),
        {"utilisation": "0.97"},
        0.005,
        "Values as quoted by others.",
    ),
    Example(
        "Strip on sand over clay: Das, Principles of Foundation Engineering",
        method(
            "spread_footing", code="EC7-DA2", gamma_Rv_R2=1, shape="strip", footing_width="2 m", depth="1.2 m",
            thickness="1 m", permanent_load="100 kN/m", punching_coefficient=2.5,
            layers=[
                {"thickness": "2.7 m", "soil_unit_weight": "17.5 kN/m^3", "soil_phi": "40 deg"},
                {"soil_unit_weight": "16.5 kN/m^3", "undrained_strength": "30 kPa"},
            ],
        ),
        {"R_d": "565.2 kN/m"},
        0.003,
        "From memory.",
    ),
    Example(
        "Pad to ACI 318: Wight and MacGregor, Reinforced Concrete, example 15-2",
        method(
            "spread_footing", code="ASCE7", footing_width="134 in", depth="44 in", thickness="32 in",
            soil_unit_weight="135 pcf", concrete_unit_weight="150 pcf", allowable_pressure="6000 psf",
            loads=[vertical("permanent", "400 kip"), vertical("imposed", "270 kip")], column_width="18 in",
            concrete_strength="3000 psi", steel_yield="60 ksi", cover="3 in", bar_diameter="1 in",
        ),
        {"M_B": "954 kip*ft", "V_red_P": "805 kip"},
        0.003,
        "Values as quoted by others.",
    ),
    Example(
        "Pad to EN 1992-1-1: Mosley, Bungey and Hulse, example 10.1",
        method(
            "spread_footing", code="EC7-DA2", footing_width="2.8 m", depth="0.6 m", thickness="0.6 m",
            soil_unit_weight="18 kN/m^3", allowable_pressure="200 kPa", permanent_load="1000 kN",
            variable_load="350 kN", column_width="400 mm", concrete_strength="30 MPa", steel_yield="500 MPa",
            cover="60 mm", bar_diameter="20 mm",
        ),
        {"M_B": "482 kN*m"},
        0.003,
        "From memory.",
    ),
    Example(
        "Reinforced earth: Chen (1976), the 60 ft wall, with his own rule for grip",
        chen_wall,
        {"strip_length": "27 ft"},
        0.012,
    ),
    Example(
        "MSE wall: FHWA-NHI-10-025, example E3",
        report("mse-wall", "wall"),
        {
            "K_ab": "0.537", "CDR_sliding": "1.07", "e": "3.81 ft", "sigma_v": "10.19 ksf", "t_c": "0.102 in",
            "T_max_4": "2.470 kip/ft", "F_star_4": "1.420", "L_e_4": "13.41 ft", "P_r_4": "4.892 kip/ft",
        },
        0.01,
        "Forces printed for a panel or a strip are divided by its width.",
    ),
    Example(
        "MSE wall: FHWA-NHI-10-025, example E4",
        method(
            "mse_wall", height="25.64 ft", length="18 ft", surcharge="250 psf", fill_phi="34 deg",
            fill_unit_weight="125 pcf", retained_phi="30 deg", retained_unit_weight="125 pcf",
            foundation_phi="30 deg", bearing_resistance="10.5 ksf", reinforcement="steel_strip",
            layer_depths=["5 ft", "20 ft"], horizontal_spacing="12 in", strip_width="50 mm",
            strip_thickness="4 mm", yield_strength="65 ksi",
        ),
        {"CDR_sliding": "1.37", "e": "3.87 ft", "sigma_v": "6.70 ksf", "CDR_bearing": "1.57"},
        0.01,
        "External stability only: it uses bar mats.",
    ),
    *(
        Example(f"Slope: ACADS {name} (Giam and Donald, 1989), as Slide2 gives it", slope(ground, layers, **more), printed, 0.007, remark)
        for name, ground, layers, more, printed, remark in _ACADS
    ),
    Example(
        "Slope: ACADS 3(a), a weak seam, searched", slope(_SEAM_GROUND, _SEAM, surface="non_circular"), {"FS": "1.26"}, 0.035,
        "Bowls of eight pieces find a surface 3 % lower than the referees'.",
    ),
    *(
        Example(
            f"Slope: Fredlund and Krahn (1977), {name}",
            slope(
                [(0, 60), (60, 60), (140, 20), (180, 20)],
                [{"soil_unit_weight": "120 pcf", "soil_phi": "20 deg", "soil_cohesion": "600 psf", "bottom": "0 ft"} | ratio],
                "ft", circle_x="120 ft", circle_y="90 ft", circle_radius="80 ft", **more,
            ),
            dict(zip(("FS_ordinary", "FS_bishop", "FS_spencer", "FS_morgenstern_price"), printed.split(), strict=True)),
            0.005,
        )
        for name, ratio, more, printed in (
            ("dry", {}, {}, "1.928 2.080 2.073 2.076"),
            ("r_u = 0.25", {"r_u": 0.25}, {}, "1.607 1.766 1.761 1.764"),
            ("a water line", {}, {"water_level": points([(0, 40), (140, 20), (180, 20)], "ft"), "water_unit_weight": "62.4 pcf"}, "1.693 1.834 1.830 1.832"),
        )
    ),
    Example(
        "Slope: Taylor (1937), a vertical cut, 3.83 c / (γ H)",
        slope([(-15, 0), (0, 0), (0, 5), (15, 5)], [soil(20, 0, 40, "-3 m")]), {"FS": "1.532"}, 0.002,
    ),
    Example(
        "Slope: Bishop and Morgenstern (1960), 4 to 1, r_u = 0.5",
        slope([(-20, 0), (0, 0), (40, 10), (70, 10)], [soil(20, 30, 10, "0 m") | {"r_u": 0.5}]), {"FS": "1.915"}, 0.003,
    ),
    Example(
        "Railway subgrade: Li (2020), run 275",
        method(
            "progressive_shear", soil_phi="25 deg", soil_cohesion="5 kPa", K_0=0.3, K_r=0.1,
            load_shape="point", peak_pressure="420 kPa",
        ),
        {"failed_elements": "8", "load_percent": "25"},
        0,
    ),
]  # fmt: skip


def compared(example):
    """Each name, its printed text, and ours as a number in the same unit."""
    for name, text in example.printed.items():
        number, _, unit = text.partition(" ")
        yield name, text, float(number), example.run().si(name) / in_si(unit)


def in_si(unit):
    return calcs.Q(1, unit).to_base_units().magnitude
