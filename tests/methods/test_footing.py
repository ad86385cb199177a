import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import REPORTS, assert_printed_lines_are_true, html_of, refusal, tan, toml

import calcs

PAD = {
    "code": "EC7-DA2", "footing_width": "2 m", "depth": "1.5 m", "thickness": "0.5 m",
    "permanent_load": "800 kN", "variable_load": "300 kN", "soil_unit_weight": "20 kN/m^3",
}  # fmt: skip
SOILS = [{"soil_phi": "32 deg"}, {"soil_phi": "28 deg", "soil_cohesion": "8 kPa"}, {"undrained_strength": "90 kPa"}]


def footing(**changes):
    return calcs.run("spread_footing", **PAD | changes)


def uniform_sand(q_c=10, f_s=50, bottom=12):
    rows = "".join(f"{z / 10},{q_c},{f_s}\n" for z in range(bottom * 10 + 1))
    return calcs.run("cpt_profile", soundings=[{"table": "z (m),qc (MPa),fs (kPa)\n" + rows}])


def test_the_published_design():
    report = calcs.load(REPORTS / "pad-footing.toml")
    bearing = report["bearing"]
    assert (bearing.si("footing_width"), report["pad"].si("footing_width")) == (1.4, 2.1)
    assert bearing["phi_k"].magnitude == pytest.approx(37.9, abs=0.05)
    assert bearing.si("V_d") == pytest.approx(2528e3, abs=500)
    rounded = footing(footing_width="1.4 m", depth="0.8 m", thickness="0.8 m", soil_phi="37.9 deg")
    assert rounded.si("R_d") == pytest.approx(2751e3, rel=3e-3)


@given(
    st.sampled_from(SOILS),
    st.floats(1.5, 4),
    st.lists(st.integers(0, 90), min_size=4, max_size=4),
    st.sampled_from("123"),
)
def test_an_oblong_footing_with_its_axes_swapped(soil, length, loads, approach):
    def run(sides, one, other):
        return footing(
            code=f"EC7-DA{approach}", footing_width=sides[0], footing_length=sides[1], water_depth="2 m", **soil,
            **{f"variable_horizontal{one}": f"{loads[0]} kN", f"permanent_horizontal{other}": f"{loads[1]} kN",
               f"permanent_moment{one}": f"{loads[2]} kNm", f"variable_moment{other}": f"{loads[3]} kNm"},
        )  # fmt: skip

    first, second = (run(("2 m", f"{length} m"), "", "_along_length"), run((f"{length} m", "2 m"), "_along_length", ""))
    assert first.si("R_d") == pytest.approx(second.si("R_d"), nan_ok=True)
    for name, check in first.checks.items():
        assert check.utilisation == pytest.approx(second.checks[name].utilisation, nan_ok=True)


@pytest.mark.parametrize(("water", "head", "gamma"), [(0, 1.5, 10.19), (1, 0.5, 10.19), (2.5, 0, 15.095), (4, 0, 20)])
def test_below_the_water_table_by_hand(water, head, gamma):
    result = footing(soil_phi="30 deg", water_depth=f"{water} m")
    n_q = math.exp(math.pi * tan(30)) * 3
    pressure = (30 - 9.81 * head) * n_q * 1.5 + gamma * 2 * (n_q - 1) * tan(30) * 0.7
    assert result.si("R_d") == pytest.approx(4 * pressure / 1.4 * 1e3)
    assert result.si("V_d") == pytest.approx((1.35 * (800 + 50 + 80 - 4 * 9.81 * head) + 450) * 1e3)


def test_an_undrained_strip_with_an_inclined_load_and_a_tilted_base():
    result = footing(
        shape="strip", permanent_load="200 kN/m", variable_load="0 kN/m", permanent_horizontal="40 kN/m",
        horizontal_height="1 m", undrained_strength="90 kPa", base_inclination="0.1 rad",
    )  # fmt: skip
    width = 2 - 2 * 40 / 265
    pressure = (math.pi + 2 - 0.2) * 90 * (1 + math.sqrt(1 - 54 / (width * 90))) / 2 + 30
    assert result.si("R_d") == pytest.approx(width * pressure / 1.4 * 1e3)
    assert result.checks["sliding"].utilisation == pytest.approx(54 / (0.4 * 265))


@pytest.mark.parametrize("soil", SOILS)
@pytest.mark.parametrize("shape", ["pad", "strip"])
def test_a_footing_that_tips_over_fails_and_prints(load, soil, shape):
    inputs = PAD | soil | {"shape": shape, "variable_horizontal": "500 kN", "horizontal_height": "3 m"}
    inputs = {k: v.replace("kN", "kN/m") if v.endswith("kN") and shape == "strip" else v for k, v in inputs.items()}
    report = load(toml("spread_footing", inputs))
    assert not any(check.ok for check in report["c"].checks.values())
    assert_printed_lines_are_true(report["c"])
    assert "outside the base" in html_of(report)


@pytest.mark.parametrize(("length", "r"), [("2 m", 0), ("11 m", 0.5), ("40 m", 1)])
def test_settlement_on_uniform_sand_is_the_area_of_the_influence_diagram(length, r):
    result = footing(profile=uniform_sand(), footing_length=length, design_life="10 year", layer_thickness="0.1 m")
    net, peak_depth, reach = 1100 / (2 * float(length[:-2])) + 2.5, 1 + r, 4 + 4 * r
    peak = 0.5 + 0.1 * math.sqrt(net / (20 * (1.5 + peak_depth)))
    area = (0.1 + 0.1 * r) * peak_depth / 2 + peak * reach / 2
    expected = max(1 - 15 / net, 0.5) * 1.4 * net * area / ((1.25 + 0.5 * r) * (2.5 + r) * 1e4)
    assert result.si("s") == pytest.approx(expected)
    assert result["phi_k"].magnitude == pytest.approx(36.5)


def test_the_profile_must_cover_the_zone_and_suit_the_correlations():
    assert refusal("spread_footing", **PAD, profile=uniform_sand(bottom=5), design_life="1 year").startswith("profile")
    assert "silt or clay" in " ".join(footing(profile=uniform_sand(q_c=1)).warnings)
    assert "outside 5 to 28 MPa" in " ".join(footing(profile=uniform_sand(q_c=4, f_s=15)).warnings)


def test_a_soft_seam_that_the_layers_average_out_is_warned_of():
    rows = "".join(f"{z / 50},{2 if 120 < z <= 130 else 24}\n" for z in range(600))
    site = calcs.run("cpt_profile", soundings=[{"table": "z (m),qc (MPa)\n" + rows}])
    coarse, fine = (footing(profile=site, design_life="50 year", layer_thickness=t) for t in ("0.4 m", "0.02 m"))
    assert coarse.si("s") < 0.8 * fine.si("s")
    assert coarse.si("s_seam") == pytest.approx(fine.si("s"), rel=0.05)
    assert ["average out" in " ".join(result.warnings) for result in (coarse, fine)] == [True, False]


def sounding(cone, **more):
    """`cone` gives q_c in MPa at a depth. There is no sleeve friction."""
    return {"table": "z (m),qc (MPa)\n" + "".join(f"{z / 10},{cone(z / 10)}\n" for z in range(121)), **more}


def warnings_on(*soundings, **changes):
    return " ".join(footing(profile=calcs.run("cpt_profile", soundings=list(soundings)), **changes).warnings)


def test_clay_below_the_sand_or_in_one_sounding_is_warned_of():
    sand, clay = sounding(lambda z: 20, distance="10 m"), sounding(lambda z: 0.6, distance="10 m")
    assert "silt or clay" in warnings_on(sounding(lambda z: 15 if z < 9 else 0.4))
    assert "silt or clay" not in warnings_on(sounding(lambda z: 15 if z < 10 else 0.4))
    assert "differ" in warnings_on(sand, clay)
    assert "differ" not in warnings_on(sand, sand)
    assert "short" in warnings_on(sand, footing_width="6 m")


def test_uplift_adds_to_the_eccentricity_on_clay():
    result = footing(undrained_strength="100 kPa", water_depth="0 m", permanent_load="50 kN", variable_moment="60 kN*m")
    assert result.si("e_B") == pytest.approx(1.5 * 60 / (50 + 130 - 9.81 * 6))
    assert not result.checks["eccentricity"].ok


def test_eccentricities_along_both_sides_add_up():
    moments = {"variable_moment": "350 kN*m", "variable_moment_along_length": "350 kN*m"}
    assert footing(soil_phi="38 deg", variable_moment="350 kN*m").checks["eccentricity"].ok
    both = footing(soil_phi="38 deg", **moments)
    assert both.si("u_eccentricity") == pytest.approx(3 * math.sqrt(2) * 525 / 930 / 2)
    assert not both.checks["eccentricity"].ok


def test_a_base_slides_at_no_more_than_35_degrees_unless_told():
    pushed = {"soil_phi": "42 deg", "variable_horizontal": "180 kN"}
    assert footing(**pushed).si("u_sliding") == pytest.approx(270 * 1.1 / (930 * tan(35)))
    assert footing(**pushed, base_friction="38 deg").si("u_sliding") == pytest.approx(270 * 1.1 / (930 * tan(38)))


def test_a_tilted_base_and_a_thick_layer_are_warned_of():
    assert "resolve" in " ".join(footing(soil_phi="30 deg", base_inclination="15 deg").warnings)
    for thickness, warned in (("1 m", False), ("4 m", True)):
        layer = {"thickness": thickness, "effective_stress": "34 kPa", "e_0": 0.9, "C_c": 0.2}
        result = calcs.run("consolidation_settlement", footing_width="2 m", pressure="100 kPa", layers=[layer])
        assert ("split" in " ".join(result.warnings)) == warned
