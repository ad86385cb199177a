"""Named loads, layers, settlement and concrete, against sums made apart from the product."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BARS, assert_printed_lines_are_true, html_of, refusal, tan, toml

import calcs
from calcs.simulation.base_pressure import balancing_plane, beyond, mean_inside

SIZE = {"code": "EC7-DA2", "footing_width": "2 m", "depth": "1 m", "thickness": "0.5 m"}
SAND = {"soil_unit_weight": "18 kN/m^3", "soil_phi": "32 deg"}
OWN_WEIGHT = 4 * (25 + 18) / 2
CELLS = (np.arange(600) + 0.5) / 300 - 1


def load_(name, action, **parts):
    units = {key: "kN*m" if key.startswith("moment") else "kN" for key in parts}
    return {"name": name, "action": action} | {key: f"{size} {units[key]}" for key, size in parts.items()}


DEAD = load_("Dead", "permanent", vertical=500)


def pad(**keys):
    return calcs.run("spread_footing", **SIZE | keys)


def layer(thickness=None, gamma=18, phi=None, c_u=None, **more):
    given = {"thickness": (thickness, "m"), "soil_unit_weight": (gamma, "kN/m^3")}
    given |= {"soil_phi": (phi, "deg"), "undrained_strength": (c_u, "kPa")}
    return {key: calcs.Q(*pair) for key, pair in given.items() if pair[0] is not None} | more


def profile(*cones):
    """Each gives q_c in MPa at a depth. There is no sleeve friction."""
    tables = ("z (m),qc (MPa)\n" + "".join(f"{z / 50},{cone(z / 50)}\n" for z in range(1, 601)) for cone in cones)
    return calcs.run("cpt_profile", soundings=[{"table": table, "distance": "5 m"} for table in tables])


# The base pressure


def on_cells(plane):
    return np.maximum(plane.centre + plane.along * CELLS[:, None] + plane.across * CELLS, 0)


@given(st.floats(0, 0.9), st.floats(0, 0.9))
def test_the_base_pressure_balances_the_loads_and_takes_no_tension(x, y):
    plane, share = balancing_plane(np.float64(x), np.float64(y))
    pressure = on_cells(plane)
    sums = pressure.mean(), (pressure * CELLS[:, None]).mean(), (pressure * CELLS).mean()
    assert sums == pytest.approx((1, x, y), abs=2e-4)
    assert share == pytest.approx((pressure > 0).mean(), abs=2e-3)


@pytest.mark.parametrize("gap", [0.4, 1e-2, 1e-5])
def test_a_sliver_of_contact_has_the_closed_form(gap):
    edge, corner = (balancing_plane(np.float64(1 - gap), np.float64(y))[0] for y in (0, 1 - gap))
    assert sum(edge) == pytest.approx(4 / (3 * gap))
    assert sum(corner) == pytest.approx(3 / (2 * gap**2))


@given(st.floats(0, 0.7), st.floats(0, 0.7), st.sampled_from([0.1, 0.3, 0.5]))
def test_the_pressure_on_an_overhang_and_inside_a_perimeter(x, y, place):
    plane, _ = balancing_plane(np.array([x]), np.array([y]))
    pressure, outside = on_cells(plane), place < CELLS
    lines = pressure.mean(1)[outside] / 300
    assert np.ravel(beyond(plane, np.array([place]))) == pytest.approx(
        (lines.sum(), lines @ (CELLS[outside] - place)), abs=1e-4
    )
    reach = np.maximum(np.abs(CELLS) - 0.2, 0) / place
    inside = np.hypot(reach[:, None], reach) <= 1
    assert mean_inside(plane, (0.2, 0.2), (place, place)) == pytest.approx(pressure[inside].mean(), abs=3e-3)


# Combinations


FRAME = [
    load_("Dead", "permanent", vertical=400, moment=20),
    load_("Floors", "imposed", vertical=200, moment=-60),
    load_("Snow", "snow", vertical=80, moment=30),
    load_("East", "wind", vertical=-90, horizontal=30, moment=70),
    load_("West", "wind", vertical=40, horizontal=-30, moment=-90),
]
ACTIONS = np.array([[400 + OWN_WEIGHT, 0, 20], [200, 0, -60], [80, 0, 30], [-90, 30, 85], [40, -30, -105]])


def by_en_1990(on_dead, on_variable):
    choices = [(0, psi * on_variable, on_variable) for psi in (0.7, 0.5, 0.6, 0.6)]
    for dead, *others in itertools.product(on_dead, *choices):
        if not (others[2] and others[3]) and others.count(on_variable) == int(any(others)):
            yield np.array([dead, *others]) @ ACTIONS


def peak(v, m):
    return v / 4 * (1 + 3 * abs(m) / v) if abs(m) / v < 1 / 3 else v / (3 * (1 - abs(m) / v))


def test_each_check_takes_its_own_worst_combination_to_en_1990():
    result, design = pad(**SAND, loads=FRAME), [*by_en_1990((1.35, 1), 1.5)]
    assert result.si("u_sliding") == pytest.approx(max(1.1 * abs(h) / (v * tan(32)) for v, h, _ in design))
    assert result.si("u_eccentricity") == pytest.approx(max(1.5 * abs(m) / v for v, _, m in design))
    assert result.si("q_max") == pytest.approx(1e3 * max(peak(v, m) for v, _, m in by_en_1990((1,), 1)))
    assert result.si("u_uplift") == pytest.approx(1.5 * 90 / (0.9 * (400 + OWN_WEIGHT)))
    assert result.si("u_overturning") == pytest.approx((1.1 * 20 + 1.5 * (175 + 15)) / (0.9 * (400 + OWN_WEIGHT)))

    def bearing(v, h, m):
        width, n_q = 2 - 2 * abs(m) / v, math.exp(math.pi * tan(32)) * tan(61) ** 2
        power, left = (2 + width / 2) / (1 + width / 2), 1 - abs(h) / v
        overburden = 18 * n_q * (1 + width / 2 * math.sin(math.radians(32))) * left**power
        weight = 18 * width * (n_q - 1) * tan(32) * (1 - 0.15 * width) * left ** (power + 1)
        return 1.4 * v / (2 * width * (overburden + weight))

    assert result.si("utilisation") == pytest.approx(max(bearing(*each) for each in design))


def test_asce_7_by_hand():
    keys = {"soil_unit_weight": "18 kN/m^3", "allowable_pressure": "300 kPa", "base_friction": "25 deg"}
    result = pad(code="ASCE7", loads=FRAME, **keys)
    assert result.si("u_sliding") == pytest.approx(18 / ((0.6 * (400 + OWN_WEIGHT) - 54) * tan(25)))
    assert result.si("q_max") == pytest.approx(1e3 * peak(*(np.array([1, 0.75, 0, 0, 0.45]) @ ACTIONS)[::2]))
    assert "bearing" not in result.checks


def test_da2_star_sets_the_design_load_against_the_characteristic_base():
    short = {"permanent_load": "500 kN", "variable_load": "200 kN", "variable_moment": "150 kN*m"}
    named = [DEAD, load_("Q", "imposed", vertical=200), load_("M", "imposed", moment=150)]
    width = 2 - 300 / (500 + OWN_WEIGHT)
    resistance = 2 * width * ((math.pi + 2) * 90 * (1 + 0.1 * width) + 18) / 1.4
    for loads in (short, {"loads": named}):
        result = pad(code="EC7-DA2*", soil_unit_weight="18 kN/m^3", undrained_strength="90 kPa", **loads)
        assert result.si("utilisation") == pytest.approx((1.35 * (500 + OWN_WEIGHT) + 300) / resistance)


@pytest.mark.parametrize("wind", [{"vertical": -450}, {"moment": 700}, {"horizontal": 1500}])
def test_a_pad_that_lifts_or_tips_fails_and_prints(load, wind):
    keys = SIZE | SAND | BARS | {"column_width": "0.4 m", "loads": [DEAD, load_("Wind", "wind", **wind)]}
    report = load(toml("spread_footing", keys))
    assert {"bearing", "eccentricity", "overturning", "bending", "punching"} <= {
        name for name, check in report["c"].checks.items() if not check.ok
    }
    assert_printed_lines_are_true(report["c"])
    assert "has no value" in html_of(report)


# Layers


@settings(max_examples=8)
@given(st.floats(1.5, 4), st.lists(st.integers(-80, 80), min_size=4, max_size=4))
def test_swapping_the_axes_changes_no_check_of_the_ground(length, sizes):
    layers = [layer(2, phi=34, constrained_modulus="30 MPa"), layer(phi=25, c_u=50, e_0=0.8, C_c=0.1)]

    def run(sides, one, other):
        dead = load_("Dead", "permanent", vertical=500, **{f"moment{one}": sizes[0], f"horizontal{other}": sizes[1]})
        wind = load_("Wind", "wind", vertical=-50, **{f"horizontal{one}": sizes[2], f"moment{other}": sizes[3]})
        keys = {"footing_width": calcs.Q(sides[0], "m"), "footing_length": calcs.Q(sides[1], "m")}
        keys |= {"allowable_pressure": "200 kPa", "settlement_limit": "25 mm", "water_depth": "0.5 m"}
        return pad(loads=[dead, wind], layers=layers, **keys)

    first, second = run((2, length), "", "_along_length"), run((length, 2), "_along_length", "")
    assert len(first.checks) == 7
    for name, check in first.checks.items():
        assert check.utilisation == pytest.approx(second.checks[name].utilisation, nan_ok=True)


@settings(max_examples=10)
@given(st.lists(st.floats(0.2, 2), min_size=3, max_size=3), st.integers(0, 4), st.integers(0, 100))
def test_a_weaker_layer_never_helps(thicknesses, weakened, push):
    phi_1, c_u_2, phi_2, phi_3, c_u_4 = (
        strength * (np.linspace(1, 0.3, 30) if index == weakened else 1)
        for index, strength in enumerate((36, 80, 27, 33, 60))
    )
    tops = [
        layer(1 + thicknesses[0], phi=phi_1),
        layer(thicknesses[1], phi=phi_2, c_u=c_u_2),
        layer(thicknesses[2], phi=phi_3),
    ]
    result = pad(loads=[DEAD, load_("Wind", "wind", horizontal=push)], layers=[*tops, layer(c_u=c_u_4)])
    assert (np.diff(np.nan_to_num(result.si("utilisation"), nan=1e9)) >= -1e-12).all()


def test_punching_through_two_wet_layers_by_hand():
    layers = [layer(0.6, 16), layer(1.4, 19, phi=35), layer(1, 18, phi=30, c_u=30), layer(None, 17, c_u=12)]
    result = pad(loads=[DEAD], layers=layers, water_depth="0.5 m")
    at_base, at_top = 16 * 0.6 + 19 * 0.4, 16 * 0.6 + 19 * 1.4
    in_sand, in_clay = (at_base + at_top) / 2 - 9.81, at_top + 9 - 2 * 9.81
    shear = in_sand * tan(35) + min(in_clay * tan(30), 0.75 * 30)
    assert result.si("R_d") == pytest.approx(1e3 * (4 * ((math.pi + 2) * 1.2 * 12 + at_base) + 8 * shear) / 1.4)
    assert result.si("V_d") == pytest.approx(1350 * (500 + 4 * (12.5 + 8)))
    assert result.si("z_critical") == pytest.approx(3)
    assert "may govern" in " ".join(result.warnings)


@pytest.mark.parametrize("ground", ["layers", "profile"])
def test_cases_with_their_bases_in_different_layers_agree_with_single_runs(ground):
    keys = {"loads": [DEAD, load_("Wind", "wind", horizontal=60)], "settlement_limit": "25 mm"}
    if ground == "layers":
        soft = {"constrained_modulus": "8 MPa"}
        keys["layers"] = [layer(1, 15, phi=30, **soft), layer(1, 21, c_u=60, **soft), layer(phi=35, **soft)]
    else:
        keys |= {"profile": profile(lambda z: 1.2 if 1 < z <= 2 else 12), "soil_unit_weight": "18 kN/m^3"}
        keys |= {"design_life": "50 year", "clay_phi": "24 deg"}
    depths = [0.5, 1, 2.5]
    many = pad(**keys, depth=calcs.Q(np.array(depths), "m"))
    for index, depth in enumerate(depths):
        one = pad(**keys, depth=f"{depth} m")
        for name in ("utilisation", "R_d", "z_critical", "u_sliding", "s"):
            assert many.si(name)[index] == pytest.approx(one.si(name)), (name, depth)


@settings(max_examples=10)
@given(st.floats(0.8, 6), st.floats(0, 3), st.floats(0.1, 4), st.floats(1, 3), st.integers(60, 300))
def test_the_slices_are_thin_enough(width, depth, sand, ocr, pressure):
    clay = layer(None, 19, c_u=60, e_0=2.5, C_c=0.3, C_r=0.04, OCR=ocr)
    result = pad(
        footing_width=calcs.Q(width, "m"), depth=calcs.Q(depth, "m"), water_depth="1 m", settlement_limit="25 mm",
        layers=[layer(sand, 19, phi=33, constrained_modulus="40 MPa"), clay], permanent_load=calcs.Q(pressure * width**2, "kN"),
    )  # fmt: skip
    z = (np.arange(200_000) + 0.5) * 2e-4
    before = 19 * (depth + z) - 9.81 * np.maximum(depth + z - 1, 0)
    net = pressure + 12.5 + 19 * max(depth - 0.5, 0) - 19 * depth
    m = width / 2 / z  # Newmark's corner formula, for a square
    root = np.sqrt(2 * m**2 + 1)
    added = (
        net
        / math.pi
        * (2 * m**2 * root / (root**2 + m**4) * (root**2 + 1) / root**2 + np.arctan2(2 * m**2 * root, root**2 - m**4))
    )
    rise = np.log10(1 + added / before)
    voids = 0.04 * np.minimum(rise, math.log10(ocr)) + 0.3 * np.maximum(rise - math.log10(ocr), 0)
    strain = np.where(depth + z < sand, added / 40e3, voids / 3.5)
    assert result.si("s") == pytest.approx(2e-4 * strain[added > 0.1 * before].sum(), rel=0.01)


# Cone profiles


def on_cones(*cones, **keys):
    return pad(profile=profile(*cones), soil_unit_weight="18 kN/m^3", permanent_load="700 kN", **keys)


def test_clay_under_sand_is_punched():
    result = on_cones(lambda z: 10 if z <= 2.5 else 0.5)
    net = 500 - 18 * np.arange(2.52, 4.51, 0.02)
    c_u = (net.mean() - net.std(ddof=1) / 2) / 20
    expected = 4 * ((math.pi + 2) * 1.2 * c_u + 18) + 8 * 18 * 1.75 * tan(36.5) * 1.5
    assert result.si("R_d") == pytest.approx(1e3 * expected / 1.4)
    assert (result.si("z_critical"), result.ok) == (2.5, False)


def test_clay_in_one_sounding_is_not_blended_away():
    both, clay = on_cones(lambda z: 20, lambda z: 0.6), on_cones(lambda z: 0.6)
    assert both.si("R_d") == pytest.approx(clay.si("R_d"))
    assert "differ" in " ".join(both.warnings)
    assert all(math.isnan(clay.si(name)) for name in ("phi_k", "tan_mean", "N_q_DA2"))


def test_a_thin_seam_is_passed_over_but_laminated_clay_is_not():
    seam = on_cones(lambda z: 0.5 if 2 < z <= 2.18 else 10)
    assert seam.si("R_d") == pytest.approx(on_cones(lambda z: 10).si("R_d"))
    assert "seam" in " ".join(seam.warnings)
    assert not on_cones(lambda z: 0.5 if z > 2 and round(z * 50) % 10 else 10).ok


def test_the_settlement_of_a_clay_seam_is_its_strain_times_its_thickness():
    result = on_cones(lambda z: 0.5 if 2.94 < z <= 3.06 else 10, design_life="1 year")
    under_a_square = 0.3361  # Boussinesq, at a depth of one width
    assert result.si("s_clay") == pytest.approx(under_a_square * 178.5 * 0.12 / (5 * (500 - 18 * 3)), rel=3e-3)


# Concrete


def test_a_slab_that_lifts_by_hand():
    loads = [load_("Dead", "permanent", vertical=300, moment=170)]
    result = pad(**SAND | BARS, loads=loads, column_width="0.4 m")
    force = 1.35 * (300 + OWN_WEIGHT)
    bearing = 3 * (1 - 170 / (300 + OWN_WEIGHT))
    top, weight = 2 * force / bearing, 1.35 * OWN_WEIGHT / 2
    assert result.si("M_B") == pytest.approx(1e3 * (top * (0.8**2 / 2 - 0.8**3 / (6 * bearing)) - weight * 0.32))
    far = bearing - 1.2
    assert result.si("M_top") == pytest.approx(1e3 * (weight * 0.32 - top * far**3 / (6 * bearing)))
    assert "top bars" in " ".join(result.warnings)


def test_the_critical_perimeter_is_found():
    result = pad(**SAND | BARS, loads=[DEAD], column_width="0.3 m")
    a = np.linspace(0.01, 0.81, 4000)
    stress = 675 * (1 - (0.09 + 1.2 * a + math.pi * a**2) / 4) / ((1.2 + 2 * math.pi * a) * 0.405)
    assert result.si("u_punching") == pytest.approx(1e3 * (stress * a).max() / (0.81 * result.si("v_Rd_c")), rel=1e-4)


def test_a_strip_has_bars_one_way_and_no_punching():
    result = pad(**SAND | BARS, shape="strip", permanent_load="300 kN/m", column_width="0.3 m")
    assert result.si("M_B") == pytest.approx(1.35 * 150e3 * 0.85**2 / 2)
    assert result.si("V_B") == pytest.approx(1.35 * 150e3 * (0.85 - 0.415))
    assert "punching" not in result.checks
    assert "M_L" not in result


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        (SAND | {"loads": [DEAD], "variable_load": "1 kN"}, "variable_load"),
        (SAND | {"loads": [load_("W", "wind")]}, "permanent"),
        (SAND | {"loads": [DEAD, DEAD]}, "twice"),
        (SAND | {"loads": [DEAD, *(load_(f"Q{n}", "imposed", vertical=1) for n in range(30))]}, "2000"),
        (SAND | {"loads": [DEAD], "layers": [layer(phi=30)]}, "soil_phi"),
        ({"loads": [DEAD], "layers": [layer(2, phi=30), layer()]}, "layer 2"),
        ({"loads": [DEAD], "layers": [layer(phi=30)], "settlement_limit": "1 in"}, "constrained_modulus"),
        (
            {"loads": [DEAD | {"horizontal": "5 kN"}], "layers": [layer()], "allowable_pressure": "1 tsf"},
            "base_friction",
        ),
        (SAND | {"loads": [DEAD], "code": "ASCE7", "allowable_pressure": "1 tsf"}, "soil_phi"),
        (SAND | BARS | {"loads": [DEAD], "column_width": "2 m"}, "column_width"),
        (SAND | {"loads": [DEAD], "base_inclination": "5 deg"}, "base_inclination"),
    ],
)
def test_refusals(keys, named):
    assert named in refusal("spread_footing", **SIZE | keys)


def test_peat_below_the_depth_that_is_summed_is_warned_of():
    def on(modulus):
        layers = [layer(8, phi=34, constrained_modulus="40 MPa"), layer(c_u=30, constrained_modulus=modulus)]
        return pad(layers=layers, loads=[DEAD], settlement_limit="15 mm")

    # Boussinesq's point load puts over 2 kPa on the 4 m from 7 to 11 m below the base: 25 mm at 0.3 MPa.
    peat = on("0.3 MPa")
    assert peat.si("z_limit") < 7 and peat.checks["settlement"].ok
    assert any("Soft ground lies below" in warning for warning in peat.warnings)
    assert not any("Soft ground" in warning for warning in on("40 MPa").warnings)


def test_a_stay_that_would_factor_the_footings_weight_is_warned_of_until_that_is_apart():
    stay = load_("Stay", "permanent", vertical=-20, horizontal=15)
    joined, apart = pad(**SAND, loads=[stay]), pad(**SAND, loads=[load_("Footing", "permanent"), stay])
    assert "own factor" in " ".join(joined.warnings) and "own factor" not in " ".join(apart.warnings)
    assert apart.si("u_sliding") == pytest.approx(1.35 * 15 * 1.1 / ((OWN_WEIGHT - 1.35 * 20) * tan(32)))


def test_asce_7_does_not_lessen_the_uplift_with_the_dead_load():
    keys = {"code": "ASCE7", "soil_unit_weight": "18 kN/m^3", "allowable_pressure": "200 kPa", "water_depth": "0 m"}
    result = pad(**keys, base_friction="25 deg", loads=[DEAD, load_("Wind", "wind", horizontal=150)])
    assert result.si("u_sliding") == pytest.approx(0.6 * 150 / ((0.6 * (500 + OWN_WEIGHT) - 4 * 9.81) * tan(25)))


@pytest.mark.parametrize(("sand", "warned"), [(1.05, True), (2.5, False)])
def test_sliding_on_clay_just_below_the_base_is_warned_of(sand, warned):
    result = pad(layers=[layer(sand, phi=35), layer(c_u=35)], loads=[DEAD, load_("Wind", "wind", horizontal=100)])
    assert ("just below" in " ".join(result.warnings)) == warned


def test_a_pressure_that_passes_only_by_the_uplift_is_warned_of():
    total = (500 + OWN_WEIGHT) / 4
    result = pad(soil_unit_weight="18 kN/m^3", water_depth="0 m", allowable_pressure=f"{total - 5} kPa", loads=[DEAD])
    assert result.checks["pressure"].ok and "total pressure" in " ".join(result.warnings)
