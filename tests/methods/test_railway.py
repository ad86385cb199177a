import math

import numpy as np
import pytest
from methods import plain_loop
from support import refusal

import calcs
from calcs.document.starting.starter import example_inputs
from calcs.methods.catalogue import find_method

SOIL = {
    "soil_phi": "25 deg", "soil_cohesion": "5 kPa", "K_0": 0.3, "K_r": 0.1, "load_shape": "point",
    "peak_pressure": "420 kPa",
}  # fmt: skip
TRACK = {
    "wheel_load": "122.6 kN", "speed": "80 km/h", "wheel_diameter": "920 mm",
    "rail_inertia": "3038 cm^4", "track_modulus": "30 MPa", "sleeper_spacing": "600 mm",
    "sleeper_width": "280 mm", "sleeper_length": "2.6 m", "ballast_depth": "450 mm",
    "allowable_ballast_pressure": "450 kPa", "allowable_subgrade_pressure": "140 kPa",
}  # fmt: skip


@pytest.mark.parametrize(("shape", "count"), [("point", 60), ("spread", 25)])
def test_the_fast_path_against_a_plain_loop(shape, count):
    ranges = ((0.2, 0.55), (0, 12), (0.2, 0.45), (0, 0.4), (100, 450), (0.01, 0.06))
    rng = np.random.default_rng(9)
    phi, c, k_0, k_r, peak, size = columns = [rng.uniform(*ends, count) for ends in ranges]
    result = calcs.run(
        "progressive_shear", load_shape=shape, soil_phi=calcs.Q(phi, "rad"), K_0=k_0, K_r=k_r,
        soil_cohesion=calcs.Q(c, "kPa"), peak_pressure=calcs.Q(peak, "kPa"), element_size=calcs.Q(size, "m"),
    )  # fmt: skip
    slow = [plain_loop.run(*row[:5], shape == "spread", row[5]) for row in np.transpose(columns).tolist()]
    outcomes, elements, loads, depths = map(list, zip(*slow, strict=True))
    assert len(set(outcomes)) >= 3
    assert result["outcome"].tolist() == outcomes
    assert result.si("failed_elements").tolist() == elements
    assert result.si("load_percent").tolist() == loads
    assert result.si("slip_depth") == pytest.approx(depths)


def test_the_worked_element_fails_at_the_load_that_the_simulation_found():
    result = calcs.run("progressive_shear", **SOIL | {"K_r": np.linspace(0.05, 1.2, 24)})
    excess = result.si("s_major") / result.si("s_limit") - 1
    held_at_first = result.si("lambda_1") > result.si("yield_ratio") + 1.5e-4
    assert (excess[np.isfinite(excess)] > 0).all()
    assert held_at_first.any() and (excess[held_at_first] < 2e-3).all()


def test_the_critical_k_0_puts_mohrs_circle_on_the_envelope():
    result = calcs.run("progressive_shear", **SOIL)
    major, phi = result.si("sigma_1"), math.radians(25)
    minor = result.si("K_0_critical") * major
    assert (major - minor) / 2 == pytest.approx((major + minor) / 2 * math.sin(phi) + 5e3 * math.cos(phi))


def test_soil_that_never_yields_says_so():
    result = calcs.run("progressive_shear", **SOIL | {"K_0": 0.5})
    assert result.ok
    assert "never yields" in result.steps["sigma_yield"].result
    assert any("not a bearing check" in warning for warning in result.warnings)


def test_the_rail_against_a_beam_on_springs_by_finite_differences():
    result, step, count = calcs.run("track_loads", **TRACK), 0.02, 801
    second = (np.eye(count, k=-1) - 2 * np.eye(count) + np.eye(count, k=1)) / step**2
    bending, load = 207e9 * 3038e-8, 122.6e3 * (1 + 0.0052 * 80 / 0.92)
    deflection = np.linalg.solve(bending * second @ second + 30e6 * np.eye(count), np.eye(count)[400] * load / step)
    assert result.si("y_max") == pytest.approx(deflection.max(), rel=1e-3)
    assert result.si("M_max") == pytest.approx(-bending * (second @ deflection).min(), rel=1e-3)


@pytest.mark.parametrize(
    ("method", "inputs", "key"),
    [
        ("progressive_shear", SOIL | {"K_0": 1.2}, "K_0"),
        ("progressive_shear", SOIL | {"K_0_method": "jaky"}, "K_0"),
        ("progressive_shear", SOIL | {"phi_b": "10 deg", "saturation": 0.5}, "saturation"),
        ("progressive_shear", SOIL | {"load_shape": "spread", "load_position": "1 m"}, "load_position"),
        ("track_loads", TRACK | {"curve_radius": "400 m"}, "centroid_height"),
        ("track_loads", TRACK | {"wind_force": "5 kN"}, "wind_height"),
    ],
)
def test_refusals(method, inputs, key):
    assert key in refusal(method, **inputs)


@pytest.mark.parametrize(("modulus", "spacing"), [(10, 1.8), (30, 1.8), (30, 0.9), (80, 3.0)])
def test_the_rail_sags_most_where_both_wheels_add_most(modulus, spacing):
    inputs, _ = example_inputs(
        find_method("track_loads"), {"track_modulus": f"{modulus} MPa", "axle_spacing": f"{spacing} m"}
    )
    result, x = calcs.run("track_loads", **inputs), np.linspace(0, spacing, 20001)
    angles = (modulus * 1e6 / (4 * 207e9 * 3038e-8)) ** 0.25 * np.array([x, spacing - x])
    both = (np.exp(-angles) * (np.cos(angles) + np.sin(angles))).sum(0)
    assert result.si("y_max") / result.si("y_1") == pytest.approx(max(both.max(), 1), rel=1e-6)
