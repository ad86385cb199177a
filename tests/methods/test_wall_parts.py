import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import BARS, refusal, tan

import calcs

SOIL = {"height": "5 m", "soil_unit_weight": "18 kN/m^3"}


def wedge_thrust(phi, delta, alpha, theta, sense, k_h=0.0, q=0.0):
    """Force equilibrium of each plane wedge, per gamma H^2 / 2; sense is 1 for active."""
    phi, delta, alpha, theta = np.radians([phi * sense, delta * sense, alpha, theta])
    rho = np.linspace(alpha, np.pi / 2 + theta, 200001)[1:-1]
    top = np.array([-np.tan(theta), 1])
    reach = (top[1] - top[0] * np.tan(alpha)) / (np.sin(rho) - np.cos(rho) * np.tan(alpha))
    x, y = reach * np.cos(rho), reach * np.sin(rho)
    weight = x * top[1] - y * top[0] + 2 * q * (x - top[0])
    thrust = weight * (np.sin(rho - phi) + k_h * np.cos(rho - phi)) / np.cos(rho - phi - theta - delta)
    thrust = thrust[np.cos(rho - phi - theta - delta) > 1e-6]  # else the forces cannot close
    return thrust.max() if sense > 0 else thrust[thrust > 0].min()


@given(st.integers(20, 40), st.floats(0, 0.67), st.floats(-0.5, 0.6), st.integers(-10, 20))
def test_coulomb_against_a_search_over_wedges(phi, friction, slope, theta):
    delta, alpha = friction * phi, slope * phi
    assume(phi + delta + alpha - theta < 80)
    angles = {"soil_phi": phi, "wall_friction": delta, "backfill_slope": alpha, "wall_batter": theta}
    r = calcs.run(
        "earth_pressure",
        theory="coulomb",
        k_h=0.1,
        surcharge="18 kPa",
        **SOIL,
        **{k: calcs.Q(v, "deg") for k, v in angles.items()},
    )
    assert r.si("K_a") == pytest.approx(wedge_thrust(phi, delta, alpha, theta, 1), rel=1e-4)
    assert r.si("K_p") == pytest.approx(wedge_thrust(phi, delta, alpha, theta, -1), rel=1e-4)
    assert r.si("K_ae") == pytest.approx(wedge_thrust(phi, delta, alpha, theta, 1, k_h=0.1), rel=1e-4)
    assert r.si("P_a") == pytest.approx(225e3 * wedge_thrust(phi, delta, alpha, theta, 1, q=0.2), rel=1e-4)
    assert r.si("K_p_curved") <= r.si("K_p") * 1.001 or r.si("nu") < 0


def test_the_curved_surface():
    def run(**more):
        return calcs.run("earth_pressure", theory="coulomb", soil_phi="30 deg", **SOIL, **more)

    assert run(passive_surface="curved").si("K_p") == pytest.approx(3)
    rough = run(passive_surface="curved", wall_friction="30 deg")
    assert rough.si("K_n") == pytest.approx(1.5 * math.exp(2 * math.pi / 3 * tan(30)))
    assert "overstates" in run(wall_friction="20 deg").warnings[0]


@given(
    st.lists(
        st.tuples(st.floats(0.5, 4), st.floats(15, 22), st.floats(0, 40), st.floats(0, 30)), min_size=1, max_size=4
    ),
    st.floats(0, 9),
)
def test_layers_water_and_cohesion_against_thin_slices(layers, water):
    keys = {"thickness": "m", "soil_unit_weight": "kN/m^3", "soil_phi": "deg", "soil_cohesion": "kPa"}
    typed = [{k: f"{x} {u}" for (k, u), x in zip(keys.items(), layer, strict=True)} for layer in layers]
    r = calcs.run("earth_pressure", layers=typed, water_depth=f"{water} m", surcharge="5 kPa")
    h, gamma, phi, c = (np.repeat(column, 4000) for column in zip(*layers, strict=True))
    dz = h / 4000
    z = np.cumsum(dz) - dz / 2
    stress = 5 + np.cumsum(gamma * dz) - gamma * dz / 2 - 9.81 * np.maximum(z - water, 0)
    k = np.tan(np.radians(45 - phi / 2)) ** 2
    p = np.maximum(k * stress - 2 * c * np.sqrt(k), 0)
    assert r.si("P_a") == pytest.approx(1e3 * (p * dz).sum(), rel=1e-4, abs=1)
    assert r.si("P_p") == pytest.approx(1e3 * ((stress / k + 2 * c / np.sqrt(k)) * dz).sum(), rel=1e-4)
    if r.si("P_a") > 1e3:
        assert r.si("y_a") == pytest.approx((p * dz * (dz.sum() - z)).sum() / (p * dz).sum(), rel=1e-3)
        assert r.si("z_crack") == pytest.approx(z[np.argmax(p > 0)], abs=2e-3)


def test_at_rest():
    r = calcs.run("earth_pressure", theory="at_rest", soil_phi="30 deg", OCR=4, soil_cohesion="20 kPa", **SOIL)
    assert (r.si("K_0"), r.si("P_a")) == pytest.approx((1, 225e3))


# A 2 m by 4 m base, 1 m down, with c = 10 kPa, phi = 30 deg and 18 kN/m^3, on published factors.
@pytest.mark.parametrize(
    ("theory", "kilopascals"),
    [
        ("terzaghi", 10 * 37.16 * 1.15 + 18 * 22.46 + 18 * 19.13 * 0.9),
        ("terzaghi_local", 20 / 3 * 18.99 * 1.15 + 18 * 8.31 + 18 * 4.39 * 0.9),
        ("meyerhof", 301.4 * 1.3 * 1.1732 + 18 * (18.40 + 15.67) * 1.15 * 1.0866),
        ("hansen", 301.4 * 1.3052 * 1.2 + 18 * 18.40 * 1.25 * 1.1443 + 18 * 15.07 * 0.8),
        ("vesic", 301.4 * 1.3052 * 1.1526 + 18 * 18.40 * 1.2887 * 1.1443 + 18 * 22.40 * 0.8),
    ],
)
def test_bearing_capacity_by_hand(theory, kilopascals):
    inputs = {"footing_width": "2 m", "footing_length": "4 m", "depth": "1 m", "soil_phi": "30 deg", "theory": theory}
    r = calcs.run("bearing_capacity", soil_unit_weight="18 kN/m^3", soil_cohesion="10 kPa", **inputs)
    assert r.si("q_u") == pytest.approx(kilopascals * 1e3, rel=5e-4)
    flooded = calcs.run(
        "bearing_capacity", soil_unit_weight="27.81 kN/m^3", soil_cohesion="10 kPa", water_depth="0 m", **inputs
    )
    assert flooded.si("q_u") == pytest.approx(r.si("q_u"))


@pytest.mark.parametrize("length", [3, 1000])
def test_boussinesq_against_a_sum_of_point_loads(length):
    layer = {
        "thickness": "3 m",
        "effective_stress": "50 kPa",
        "e_0": 1,
        "C_c": 0.3,
        "C_r": 0.05,
        "preconsolidation": "60 kPa",
    }
    shape = {"footing_length": "3 m"} if length == 3 else {}
    r = calcs.run(
        "consolidation_settlement",
        spread="boussinesq",
        footing_width="2 m",
        pressure="100 kPa",
        layers=[layer],
        **shape,
    )
    x, y = np.meshgrid(np.arange(0.01, 1, 0.02), np.arange(0.01, length / 2, 0.02))
    added = 4 * (150 / np.pi * 1.5**3 / (x**2 + y**2 + 1.5**2) ** 2.5).sum() * 0.02**2
    assert r.si("s") == pytest.approx(1.5 * (0.05 * math.log10(1.2) + 0.3 * math.log10((50 + added) / 60)), rel=1e-3)


@pytest.mark.parametrize(
    ("code", "steel", "block"), [("ACI318", 0.9 * 420e6, 0.9 * 0.85 * 28e6), ("EC2", 420e6 / 1.15, 28e6 / 1.5)]
)
def test_the_steel_found_carries_the_moment(code, steel, block):
    r = calcs.run("rc_section", code=code, width="1 m", thickness="400 mm", moment="200 kNm", shear="100 kN", **BARS)
    force = r.si("A_s_req") * steel
    assert force * (0.315 - force / block / 2) == pytest.approx(200e3)
    assert r.si("A_s_req") <= r.si("A_s_prov") == pytest.approx(math.pi * 1e-4 / r.si("s_bar"))
    rho = r.si("A_s_prov") / 0.315
    aci = 0.75 * 0.66 * math.sqrt(2 / 2.26) * rho ** (1 / 3) * math.sqrt(28)
    eurocode = 0.12 * (1 + math.sqrt(200 / 315)) * (2800 * rho) ** (1 / 3)
    assert r.si("V_R") == pytest.approx((aci if code == "ACI318" else eurocode) * 0.315e6)


def test_cover_that_leaves_no_section_is_refused():
    assert refusal("rc_section", width="1 m", thickness="90 mm", moment="1 kNm", **BARS).startswith("cover")
