import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import assert_printed_lines_are_true, html_of, refusal, tan, toml

import calcs

GROUND = {
    "area_ratio": 0.25, "column_diameter": "1 m", "column_phi": "40 deg", "soil_phi": "12 deg",
    "column_unit_weight": "19 kN/m^3", "soil_cohesion": "10 kPa", "soil_unit_weight": "14 kN/m^3",
}  # fmt: skip
GROUP = GROUND | {"footing_width": "3 m", "depth": "0.5 m"}
CELL = GROUND | {"pressure": "60 kPa", "column_length": "8 m", "soil_constrained_modulus": "4 MPa"}


@given(st.floats(0.1, 0.5), st.integers(30, 50), st.integers(0, 30), st.floats(0, 4))
def test_the_capacity_never_exceeds_general_shear_and_prints_true(area, stone, soil, depth):
    changes = {"area_ratio": area, "column_phi": f"{stone} deg", "soil_phi": f"{soil} deg", "depth": f"{depth:.2f} m"}
    result = calcs.run("stone_column_group", **GROUP | changes)
    assert 0 < result.si("q_u") <= result.si("q_u_general")
    assert any("unconservative" in warning for warning in result.warnings)
    assume(round(soil, 2) != 1)  # tan 1° is 0.01746, which the formula language takes for a conversion
    assert_printed_lines_are_true(result)


def test_vesics_factors_against_the_expansion_of_a_cavity_step_by_step():
    result, phi, c = calcs.run("stone_column_cell", **CELL), math.radians(12), 10e3
    at_rest, shear_modulus = 28e3, 4e6 * (1 - 2 * 0.3) / (2 * (1 - 0.3))
    # The elastic ground yields under this added stress. What it gives way is the cavity's volume.
    added = at_rest * math.sin(phi) + c * math.cos(phi)
    plastic_radius, radial = math.sqrt(shear_modulus / added), at_rest + added
    for _ in range(20_000):
        difference = 2 * (radial * math.sin(phi) + c * math.cos(phi)) / (1 + math.sin(phi))
        radial += difference * math.log(plastic_radius) / 20_000
    assert result.si("q_ult_vesic") == pytest.approx(tan(65) ** 2 * radial, rel=1e-4)


def test_priebes_basic_factor_in_his_general_form():
    nu, area = 1 / 3, 0.25
    f = (1 - nu) * (1 - area) / (1 - 2 * nu + area)
    expected = 1 + area * ((0.5 + f) / (tan(25) ** 2 * f) - 1)
    assert calcs.run("stone_column_cell", **CELL).si("n_0") == pytest.approx(expected)


def test_a_stiffer_column_brings_priebes_n_1_up_to_n_0():
    result = calcs.run("stone_column_cell", **CELL, column_constrained_modulus=calcs.Q(np.geomspace(10, 1e5, 9), "MPa"))
    assert (np.diff(result.si("n_1")) > 0).all()
    assert result.si("n_1")[-1] == pytest.approx(result.si("n_0")[-1], rel=1e-3)


def test_the_stresses_of_both_models_carry_the_pressure():
    result = calcs.run("stone_column_cell", **CELL)
    for model in ("", "_bulging"):
        carried = 0.25 * result.si(f"sigma_column{model}") + 0.75 * result.si(f"sigma_soil{model}")
        assert carried == pytest.approx(60e3)


def test_outside_the_studied_range_it_warns_by_key():
    result = calcs.run("stone_column_group", **GROUP | {"soil_cohesion": "30 kPa"})
    assert any("soil_cohesion" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"column_phi": "52 deg"}, "column_phi"),
        ({"area_ratio": 0.6}, "area_ratio"),
        ({"column_spacing": "2 m", "grid": "square"}, "area_ratio"),
        ({"area_ratio": 0.05}, "soil_constrained_modulus"),
        ({"stress_ratio": 0.9}, "stress_ratio"),
    ],
)
def test_refusals(changes, key):
    assert key in refusal("stone_column_group", **GROUP | changes)


def test_in_drained_soil_the_undrained_capacities_say_why_they_have_no_value():
    assert "for undrained soil" in calcs.run("stone_column_cell", **CELL).steps["q_ult_brauns"].result


SPARSE = {
    "footing_width": "3 m", "area_ratio": 0.09, "column_diameter": "0.8 m", "column_length": "5 m",
    "column_phi": "40 deg", "column_unit_weight": "19 kN/m^3", "soil_cohesion": "15 kPa", "soil_phi": "5 deg",
    "soil_unit_weight": "16 kN/m^3", "pressure": "120 kPa", "soil_constrained_modulus": "20 MPa",
}  # fmt: skip


@pytest.mark.parametrize("more", [{}, {"area_ratio": 0.2, "failure_mode": "bulging"}])
def test_bulging_cannot_exceed_collapse(more):
    result = calcs.run("stone_column_group", **SPARSE | more)
    assert result["mode"] == "bulging" and not result.checks["bearing"]
    assert result.si("q_u") == min(result.si(f"q_u_{mode}") for mode in ("general", "local", "punching"))


def test_columns_must_reach_below_the_failure_surface():
    result = calcs.run(
        "stone_column_group", **SPARSE | {"area_ratio": 0.3, "soil_phi": "0 deg", "column_length": "0.5 m"}
    )
    phi = math.atan(0.3 * 3 / 1.6 * math.tan(math.radians(40)))
    opening = math.pi / 4 - phi / 2
    assert result.si("z_f") == pytest.approx(1.5 / math.sin(opening) * math.exp(opening * math.tan(phi)))
    assert not result.checks["length"]


def test_the_charts_for_local_shear_are_drawn_when_it_governs(load):
    pages = (
        html_of(load(toml("stone_column_group", SPARSE | {"area_ratio": 0.3, "failure_mode": mode})))
        for mode in ("local", "general")
    )
    assert ["Design charts for local shear" in page for page in pages] == [True, False]
