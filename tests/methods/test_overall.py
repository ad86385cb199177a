"""The overall stability of walls, and bearing on their lower layers."""

import math

import numpy as np
import pytest
from methods.slices_by_hand import bishop
from support import assert_printed_lines_are_true, command, html_of, refusal, tan, toml

import calcs
from calcs.document.starting.starter import example_inputs
from calcs.methods.catalogue import find_method

WALL = {
    "stem_height": "5 m", "stem_top": "0.5 m", "stem_bottom": "0.5 m", "toe": "1 m", "heel": "2.8 m",
    "base_thickness": "0.5 m", "depth": "1 m", "concrete_unit_weight": "24 kN/m^3", "backfill_unit_weight": "18 kN/m^3",
    "backfill_phi": "32 deg", "soil_unit_weight": "19 kN/m^3", "soil_phi": "30 deg", "overall_stability": True,
}  # fmt: skip
CLAY = {
    "lower_layers": [{"depth": "2 m", "soil_unit_weight": "17 kN/m^3", "undrained_strength": "30 kPa"}],
    "firm_depth": "6 m",
}


def wall(**changes):
    return calcs.run("retaining_wall", **WALL | changes)


def by_hand(result, case="o", water=None, **loads):
    """On the circle that the product found."""

    def column(x, y):
        if x < 1:
            above = [(19, 1, 0.5), (24 if x > 0 else 19, 0.5, 0)]
        else:
            above = [(24 if x < 1.5 else 18, 5.5, 0.5), (24 if x < 4.3 else 18, 0.5, 0)]
        u = 9.81 * max(min(np.interp(x, [0, 4.3], water), above[0][1]) - y, 0) if water else 0
        return [*above, (19, 0, -99)], 32 if x > 4.3 and y > 0 else 30, 0, u

    x_c, y_c, radius, *ends = (result.si(f"{name}_{case}") for name in ("x_c", "y_c", "R", "x_exit", "x_entry"))
    return bishop((x_c, y_c, radius), ends, column, **loads)


@pytest.mark.parametrize(
    ("changes", "loads"),
    [
        ({}, {}),
        ({"water_depth": "2 m"}, {"water": (1, 3.5)}),
        ({"water_depth": "2 m", "front_water_depth": "5.3 m"}, {"water": (0.2, 3.5)}),
        (
            {"strip_loads": [{"pressure": "40 kPa", "offset": "1 m", "width": "4 m", "action": "permanent"}]},
            {"loads": [(2.5, 6.5, 160)]},
        ),
        (
            {"line_loads": [{"load": "90 kN/m", "offset": "3.5 m", "action": "variable"}]},
            {"loads": [(4.999, 5.001, 90)]},
        ),
        ({"compaction_load": "50 kN/m"}, {"loads": [(4.299, 4.301, 50)]}),
        ({"fence_height": "2 m", "wind_pressure": "4 kPa"}, {"pushes": [(8, 6.5)]}),
        (
            {"stem_loads": [{"vertical": "60 kN/m", "horizontal": "20 kN/m", "height": "1 m", "action": "permanent"}]},
            {"loads": [(1.249, 1.251, 60)], "pushes": [(20, 6.5)]},
        ),
    ],
)
def test_each_load_and_water_level_reaches_the_section(changes, loads):
    result = wall(**changes)
    assert result.si("FS_overall") == pytest.approx(by_hand(result, **loads), rel=4e-3)


def test_the_earthquake_reaches_it():
    result = wall(k_h=0.2)
    assert result.si("FS_overall_seismic") == pytest.approx(by_hand(result, "e", k_h=0.2), rel=4e-3)
    assert wall(k_h=0.2, k_v=0.1).si("FS_overall_seismic") < result.si("FS_overall_seismic") < result.si("FS_overall")


def test_every_circle_passes_beneath_the_key():
    result = wall(key_depth="3 m")
    for corner in ((1, -3), (1.5, -3), (0, 0), (4.3, 0)):
        assert math.dist(corner, (result.si("x_c_o"), result.si("y_c_o"))) <= result.si("R_o") + 1e-6


@pytest.mark.parametrize(
    "changes",
    [
        {"unplanned_excavation": "0.8 m"},
        {"backfill_slope": "15 deg"},
        {"front_slope": "20 deg", "front_drop": "4 m"},
        {"surcharge": "30 kPa"},
    ],
)
def test_a_worse_site_lowers_the_factor(changes):
    assert wall(**changes).si("FS_overall") < 0.96 * wall().si("FS_overall")


def test_design_approach_one_takes_the_lesser_combination():
    result = wall(code="EC7-DA1")
    assert result.si("FS_overall_C1") == pytest.approx(wall().si("FS_overall"), rel=1e-4)  # with friction alone
    assert result.si("FS_overall_C2") == pytest.approx(result.si("FS_overall_C1") / 1.25, rel=1e-4)
    assert result.si("FS_overall") == pytest.approx(result.si("FS_overall_C2"))
    assert wall(code="EC7-DA2*").si("FS_overall") == pytest.approx(wall().si("FS_overall") / 1.35 / 1.1, rel=1e-4)


def test_bearing_on_a_lower_clay_by_hand():
    result = wall(**CLAY)
    V, H, B = result.si("V") / 1e3, result.si("H_d") / 1e3, result.si("B_eff")
    i_c = 0.5 if B * 30 <= H else (1 + math.sqrt(1 - H / (B * 30))) / 2
    resistance = B * ((math.pi + 2) * 30 * i_c + 19) + 2 * 2 * (19 * 2) * tan(30)
    assert result.checks["bearing_layers"].utilisation == pytest.approx(3 * V / resistance)
    assert result.si("FS_overall_block") < result.si("FS_overall")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (CLAY | {"overall_stability": False}, "firm_depth: this is used only with overall_stability"),
        (CLAY | {"overall_stability": False}, "lower_layers: this is used only"),
        ({"front_slope": "20 deg"}, "front_drop: a slope in front"),
        ({"front_drop": "2 m"}, "front_slope: a drop in front"),
        (CLAY | {"firm_depth": "1 m"}, "below the top of layer 1"),
        ({"lower_layers": CLAY["lower_layers"] * 2}, "from the top"),
        ({"firm_depth": "0.2 m", "key_depth": "0.5 m"}, "the key reaches"),
        ({"stem_loads": [{"vertical": "5 kN/m", "eccentricity": "2 m", "action": "permanent"}]}, "beyond the base"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal("retaining_wall", **WALL | changes)


_SITE = {
    "backfill_layers": [{"thickness": "2 m", "soil_unit_weight": "18 kN/m^3", "soil_phi": "30 deg"}, {"soil_unit_weight": "20 kN/m^3", "soil_phi": "35 deg"}],
    "water_depth": "2 m", "front_water_depth": "3 m", "key_depth": "0.5 m", "backfill_slope": "10 deg", "slope_height": "1 m",
}  # fmt: skip
_TWO_LAYERS = {
    "lower_layers": [
        {"depth": "1 m", "soil_unit_weight": "19 kN/m^3", "soil_phi": "28 deg", "r_u": 0.1},
        CLAY["lower_layers"][0] | {"strength_gradient": "2 kPa/m", "gradient_level": "-1 m"},
    ]
}


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("retaining_wall", _SITE | _TWO_LAYERS | {"code": "EC7-DA3", "surcharge": "10 kPa", "k_h": 0.05}),
        ("retaining_wall", CLAY | {"code": "AASHTO"}),
        ("mse_wall", CLAY | {"embedment": "0.5 m"}),
        ("reinforced_earth_wall", _TWO_LAYERS | {"berm_width": "2 m", "berm_slope": "20 deg", "front_drop": "2 m"}),
    ],
)
def test_each_wall_prints_it(name, more, load):
    report = load(toml(name, example_inputs(find_method(name), more | {"overall_stability": True})[0]))
    assert_printed_lines_are_true(report["c"])
    page, value = html_of(report), report["c"].si
    for case in (case for case in ("o", "ob", "e", "eb") if f"F_{case}" in report["c"]):
        assert value(f"Sigma_R_{case}") / value(f"Sigma_D_{case}") == pytest.approx(value(f"F_{case}"), rel=1e-7)
    assert {"overall", "bearing_layers"} <= set(report["c"].checks)
    assert "overall slope stability" not in page and "global stability" not in page


@pytest.mark.parametrize("name", ["retaining_wall", "mse_wall", "reinforced_earth_wall"])
def test_a_new_file_turns_it_on(name, tmp_path):
    command("new", name, "-o", tmp_path / "new.toml")
    assert calcs.load(tmp_path / "new.toml")["first"].checks["overall"].ok


def test_reliability_searches_only_for_the_check_that_needs_it(load):
    text = toml("retaining_wall", WALL) + '[calc.c.uncertain]\nsoil_phi = { distribution = "normal", sd = "3 deg" }'
    report = load(text)
    critical = report.to_dict()["calcs"]["c"]["reliability"]["overall"]["design_point"]["soil_phi"]["value"]
    assert wall(soil_phi=f"{critical} deg").si("FS_overall") == pytest.approx(1.5, rel=0.01)
    assert "100000\u00a0seeded" in html_of(report)
