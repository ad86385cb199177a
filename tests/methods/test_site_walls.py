"""Walls on real sites, held to statics by thin slices and to closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BARS, WALL, assert_printed_lines_are_true, html_of, refusal, tan, toml

import calcs

SHAPE = {
    "stem_height": "4 m", "stem_top": "0.4 m", "stem_bottom": "0.4 m", "toe": "1 m", "heel": "2.6 m",
    "base_thickness": "0.5 m", "depth": "1 m", "concrete_unit_weight": "25 kN/m^3",
    "soil_unit_weight": "20 kN/m^3", "soil_phi": "35 deg",
}  # fmt: skip
FILL = {"backfill_unit_weight": "20 kN/m^3", "backfill_phi": "30 deg"}
LAYERS = [
    {"thickness": "1.5 m", "soil_unit_weight": "17 kN/m^3", "soil_phi": "28 deg"},
    {"soil_unit_weight": "21 kN/m^3", "soil_phi": "36 deg"},
]
STRIP = {"pressure": "30 kPa", "offset": "1 m", "width": "3 m"}
LINE = {"load": "40 kN/m", "offset": "3 m"}
SITE = SHAPE | {
    "backfill_layers": LAYERS, "water_depth": "2.5 m", "front_water_depth": "3.2 m", "surcharge": "10 kPa",
    "strip_loads": [STRIP | {"action": "permanent"}], "line_loads": [LINE | {"action": "variable"}],
}  # fmt: skip
SOIL = {"height": "5 m", "soil_unit_weight": "19 kN/m^3", "soil_phi": "32 deg"}
SLICES = 20_000


def wall(**changes):
    return calcs.run("retaining_wall", **SHAPE | FILL | changes)


def depths(height):
    return (np.arange(SLICES) + 0.5) * height / SLICES


def line_pressure(load, offset, z):
    return 4 * load / np.pi * offset**2 * z / (offset**2 + z**2) ** 2


def site_pressure(z, coefficient):
    """Of SITE, in kPa. The strip is a row of line loads."""
    stress = 17 * np.minimum(z, 1.5) + 21 * np.maximum(z - 1.5, 0) - 9.81 * np.maximum(z - 2.5, 0) + 10
    earth = np.where(z < 1.5, coefficient(28), coefficient(36)) * stress
    water = 9.81 * (np.maximum(z - 2.5, 0) - np.maximum(z - 3.2, 0))
    strip = sum(line_pressure(30 * 0.02, offset, z) for offset in np.arange(1.01, 4, 0.02))
    return earth + water + strip + line_pressure(40, 3, z)


def active(phi):
    return tan(45 - phi / 2) ** 2


def test_the_push_on_a_layered_wet_loaded_wall_and_on_its_stem():
    result = calcs.run("retaining_wall", **SITE | BARS)
    z = depths(4.5)
    assert result.si("H_d") == pytest.approx(1e3 * site_pressure(z, active).mean() * 4.5, rel=5e-4)
    z = depths(4)
    assert result.si("V_stem") == pytest.approx(1e3 * site_pressure(z, active).mean() * 4, rel=5e-4)
    assert result.si("M_stem") == pytest.approx(1e3 * (site_pressure(z, active) * (4 - z)).mean() * 4, rel=5e-4)
    assert_printed_lines_are_true(result)


def test_a_prop_holds_the_top_of_the_stem_still():
    result = calcs.run("retaining_wall", **SITE, theory="at_rest", props="top")
    z, step = depths(4), 4 / SLICES
    shear = np.cumsum(site_pressure(z, lambda phi: 1 - math.sin(math.radians(phi)))) * step
    moment = np.cumsum(shear) * step
    fixed = (moment * z).sum() / (z * z).sum()  # by virtual work, with a unit load at the top
    pinned = moment[-1] / 4
    assert result.si("P_prop") == pytest.approx(1e3 * fixed, rel=1e-3)
    assert result.si("M_stem") == pytest.approx(1e3 * (moment[-1] - 4 * fixed), rel=2e-3)
    assert result.si("M_stem_span") == pytest.approx(1e3 * (pinned * z - moment).max(), rel=2e-3)
    assert "overturning" not in result.checks


def metres(low, high):
    return st.floats(low, high).map(lambda x: round(x, 2))


# On weight, on the soil's thrust, on variable thrust, on variable weight, and on tan φ.
FACTORS = {
    "C1a": (1, 1.35, 1.5, 0, 1), "C1b": (1.35, 1.35, 1.5, 1.5, 1), "C1c": (1, 1.35, 1.5, 1.5, 1),
    "C1d": (1.35, 1.35, 1.5, 0, 1), "C2a": (1, 1, 1.3, 0, 1.25), "C2b": (1, 1, 1.3, 1.3, 1.25),
}  # fmt: skip


@given(metres(0, 3), metres(0.8, 5), metres(0, 40), metres(0, 4.5))
def test_the_forces_balance_the_base_pressure_in_every_row(toe, heel, surcharge, head):
    result = wall(
        **BARS, code="EC7-DA1", concrete_code="EC2", toe=f"{toe} m", heel=f"{heel} m", depth="0 m",
        surcharge=f"{surcharge} kPa", water_depth=f"{4.5 - head} m",
    )  # fmt: skip
    width = toe + 0.4 + heel
    for row, (weight, earth, live, live_weight, strength) in FACTORS.items():
        K = active(math.degrees(math.atan(tan(30) / strength)))
        down = [
            (weight * 25 * 0.4 * 4, toe + 0.2), (weight * 25 * 0.5 * width, width / 2),
            ((weight * 20 * 4 + live_weight * surcharge) * heel, width - heel / 2),
            (-earth * 9.81 * head * width / 2, 2 * width / 3),
        ]  # fmt: skip
        tipping = earth * (K * 20 * 4.5**3 + (1 - K) * 9.81 * head**3) / 6 + live * K * surcharge * 4.5**2 / 2
        load, moment = sum(force for force, _ in down), sum(force * x for force, x in down) - tipping
        start, end, first, last = (result.si(f"{name}_{row}_m") for name in ("x_a", "x_b", "q_a", "q_b"))
        if not 0 < moment < load * width:
            assert math.isnan(first)
            continue
        area = (first + last) / 2 * (end - start)
        assert area == pytest.approx(1e3 * load, rel=1e-6)
        assert area * start + (first + 2 * last) * (end - start) ** 2 / 6 == pytest.approx(1e3 * moment, rel=1e-6)


@pytest.mark.parametrize(
    "more",
    [
        {"water_depth": "2 m", "key_depth": "0.6 m", "back_taper": "0.2 m", "stem_top": "0.2 m", "code": "EC7-DA1"},
        {"backfill_slope": "15 deg", "slope_height": "1.2 m", "k_h": 0.1, "code": "AASHTO"},
    ],
    ids=["wet, keyed and tapered", "shaken under a broken slope"],
)
@settings(max_examples=6)
@given(metres(0.05, 7))
def test_one_layer_split_in_two_changes_nothing(more, thickness):
    layer = {"soil_unit_weight": "20 kN/m^3", "soil_phi": "30 deg"}
    common = SHAPE | BARS | more | {"surcharge": "10 kPa", "member_loads": "combinations"}
    whole = calcs.run("retaining_wall", **common | FILL)
    split = calcs.run("retaining_wall", **common, backfill_layers=[layer | {"thickness": f"{thickness} m"}, layer])
    for name, check in whole.checks.items():
        assert split.checks[name].utilisation == pytest.approx(check.utilisation, rel=1e-6, nan_ok=True), name


@given(metres(1, 12), metres(1, 100))
def test_a_wide_strip_at_the_wall_pushes_with_its_whole_pressure(height, pressure):
    """Twice Boussinesq's horizontal stress under the edge of a loaded half-plane is the load itself."""
    strip = {"pressure": f"{pressure} kPa", "offset": "0 m", "width": "20 km"}
    result = calcs.run("earth_pressure", **SOIL | {"height": f"{height} m"}, strip_loads=[strip])
    assert result.si("P_strip") == pytest.approx(1e3 * pressure * height, rel=1e-3)
    assert result.si("y_strip") == pytest.approx(height / 2, rel=1e-3)


@given(metres(0.1, 6), metres(5, 28))
def test_a_broken_slope_lies_between_level_ground_and_an_endless_slope(crest, slope):
    def coefficient(**ground):
        return calcs.run("earth_pressure", **SOIL, theory="coulomb", wall_friction="20 deg", **ground).si("K_a")

    rising = {"backfill_slope": f"{slope} deg"}
    assert coefficient() < coefficient(**rising, slope_height=f"{crest} m") <= coefficient(**rising) * (1 + 1e-9)
    assert coefficient(**rising, slope_height="1 km") == pytest.approx(coefficient(**rising), rel=1e-6)


def test_compaction_adds_the_excess_over_the_active_pressure():
    result, z, K = calcs.run("earth_pressure", **SOIL, compaction_load="40 kN/m"), depths(5), active(32)
    excess = np.maximum(np.minimum(19 * z / K, math.sqrt(2 * 40 * 19 / math.pi)) - K * 19 * z, 0)
    assert result.si("P_comp") == pytest.approx(1e3 * excess.mean() * 5, rel=1e-4)
    assert result.si("y_comp") == pytest.approx(np.average(5 - z, weights=excess), rel=1e-4)


def wedge_thrust(weight, outwards, down):
    """The greatest on a smooth wall 5 m high, with φ = 32°, from these body forces per volume."""
    rho = np.radians(np.linspace(1, 89, 20_000))
    return (weight * 12.5 / np.tan(rho) * (down * np.tan(rho - np.radians(32)) + outwards)).max() * 1e3


def test_an_earthquake_either_way_and_under_water():
    dry = calcs.run("earth_pressure", **SOIL, k_h=0.2, k_v=0.1)
    assert dry.si("P_ae") == pytest.approx(wedge_thrust(19, 0.2, 0.9), rel=1e-5)
    assert dry.si("P_ae_max") == pytest.approx(wedge_thrust(19, 0.2, 1.1), rel=1e-5)
    wet = calcs.run("earth_pressure", **SOIL, k_h=0.2, water_depth="0 m")
    assert wet.si("P_ae") == pytest.approx(wedge_thrust(1, 0.2 * 19, 19 - 9.81), rel=1e-5)
    assert any("pervious" in warning for warning in wet.warnings)


def test_an_earthquake_pushes_the_wall_and_the_soil_on_its_heel():
    result = wall(k_h=0.15, backfill_phi="32 deg", stem_height="4.5 m")
    weight = 25 * (0.4 * 4.5 + 0.5 * 4) + 20 * 4.5 * 2.6
    assert result.si("H_d_Su") == pytest.approx(wedge_thrust(20, 0.15, 1) + 0.15e3 * weight, rel=1e-5)


def test_a_fence_and_a_rail_bend_the_stem():
    rail = {"vertical": "10 kN/m", "eccentricity": "0.1 m", "horizontal": "2 kN/m", "height": "1 m"}
    result = wall(**BARS, fence_height="2 m", wind_pressure="1.5 kPa", stem_loads=[rail | {"action": "variable"}])
    soil, wind, from_rail = 20 * 4**3 / 18, 3 * 5, 10 * 0.1 + 2 * 5
    assert result.si("M_stem") == pytest.approx(1e3 * (soil + wind + from_rail))
    assert result.si("M_u_stem") == pytest.approx(1e3 * (1.6 * soil + max(1.6 * from_rail, wind + from_rail)))


@pytest.mark.parametrize("more", [{"stem_bottom": "0.7 m"}, {"theory": "at_rest", "props": "top_and_base"}])
def test_the_top_of_the_stem_carries_what_stands_on_it(more):
    corbel = {"vertical": "400 kN/m", "eccentricity": "0.45 m", "action": "permanent"}
    result = wall(**BARS | more | {"stem_top": "0.2 m"}, stem_loads=[corbel])
    assert result.si("M_u_stem_top") == pytest.approx(1.4 * 400e3 * 0.45)
    assert not result.checks["bending_stem_top"].ok
    behind = wall(**BARS | more, stem_loads=[corbel | {"vertical": "20 kN/m", "eccentricity": "-0.3 m"}])
    assert any("stem top reverses" in warning for warning in behind.warnings)


@pytest.mark.parametrize("code", ["factors_of_safety", "EC7-DA1", "EC7-DA2*", "AASHTO"])
def test_a_variable_load_beyond_the_toe_tips_the_wall(code):
    load = {"vertical": "150 kN/m", "eccentricity": "2.5 m", "action": "variable"}
    result = wall(code=code, toe="0 m", stem_loads=[load])
    assert not result.checks["overturning_stem_load"].ok
    assert not result.checks["bearing_stem_load"].ok
    assert wall(code=code, stem_loads=[load | {"vertical": "10 kN/m", "eccentricity": "0.1 m"}]).ok


def test_a_gravity_stem_stands_with_and_without_a_variable_load():
    def tension(*loads):
        return wall(kind="gravity", stem_bottom="1.8 m", stem_loads=loads).si("r_max")

    for load in ({"vertical": "250 kN/m"}, {"vertical": "7 kN/m", "eccentricity": "-0.1 m"}):
        without = wall(kind="gravity", stem_bottom="1.8 m").si("r_max")
        assert tension(load | {"action": "variable"}) == pytest.approx(
            max(without, tension(load | {"action": "permanent"}))
        )


def test_a_propped_wall_must_not_float():
    sunk = {"theory": "at_rest", "props": "top_and_base", "toe": "3 m", "heel": "0.2 m", "depth": "4.4 m"}
    result = wall(**sunk, water_depth="0 m", stem_loads=[{"vertical": "65 kN/m", "action": "permanent"}])
    weight, uplift = 25 * (1.6 + 1.8) + 20 * 0.8 + 65, 9.81 * 4.45 * 3.6
    assert result.checks["uplift"].utilisation == pytest.approx(uplift / (0.9 * weight))
    assert not result.ok


def test_a_key_takes_thrust_down_to_its_bottom():
    keyed = {"key_depth": "0.6 m", "use_passive": False}
    left_out, counted = wall(**keyed), wall(**keyed, key_thrust=True)
    assert counted.si("P_key") == pytest.approx(1e3 * 20 * (5.1**2 - 4.5**2) / 6)
    assert counted.si("FS_sliding") == pytest.approx(left_out.si("FS_sliding") * 4.5**2 / 5.1**2)
    assert any("thrust on the key" in warning for warning in left_out.warnings)
    under_a_code = wall(**keyed, code="EC7-DA2").si("u_sliding")
    assert under_a_code == pytest.approx(wall(use_passive=False, code="EC7-DA2").si("u_sliding") * 5.1**2 / 4.5**2)


def test_a_load_factor_too_low_fails_under_the_combinations():
    result = wall(**BARS | {"bar_diameter": "16 mm"}, stem_height="6 m", heel="4 m", load_factor=1)
    assert result.si("M_c_stem") == pytest.approx(1.6e3 * 20 * 6**3 / 18)
    assert result.checks["bending_stem"].ok
    assert not result.checks["combinations_stem"].ok


def test_soil_over_the_toe_loads_the_ground():
    clay = {"toe": "2.2 m", "heel": "0.8 m", "depth": "2 m", "soil_phi": "0 deg", "soil_cohesion": "45 kPa"}
    usual, counted = wall(**clay), wall(**clay, toe_soil=True)
    assert counted.si("V_q") - usual.si("V") == pytest.approx(20e3 * 1.5 * 2.2)
    assert counted.si("FS_bearing") == pytest.approx(usual.si("FS_bearing_toe"))
    between = (usual.si("FS_bearing") + counted.si("FS_bearing")) / 2
    assert any("over the toe" in warning for warning in wall(**clay, required_bearing=between).warnings)
    assert not wall(**clay, required_bearing=between, toe_soil=True).checks["bearing"].ok


def test_very_many_walls_still_give_their_warnings_and_every_value():
    clay = {"toe": "2.2 m", "depth": "2 m", "soil_phi": "0 deg", "soil_cohesion": "60 kPa"}
    short = wall(**clay, heel="0.8 m")
    clay["required_bearing"] = (short.si("FS_bearing") + short.si("FS_bearing_toe")) / 2
    heels = np.linspace(0.8, 3, 20_000)
    many, last = wall(**clay, heel=calcs.Q(heels, "m")), wall(**clay, heel="3 m")
    assert many.si("V_qt") == pytest.approx(1e3 * (25 * 1.6 + 12.5 * (2.6 + heels) + 80 * heels + 66))
    assert many.si("FS_bearing_toe")[-1] == pytest.approx(last.si("FS_bearing_toe"))
    assert any("over the toe" in warning for warning in many.warnings)


def test_excavation_comes_off_the_depth():
    dug, shallow = wall(code="EC7-DA1", unplanned_excavation="0.35 m"), wall(code="EC7-DA1", depth="0.65 m")
    for name in ("u_sliding", "u_bearing"):
        assert dug.si(name) == pytest.approx(shallow.si(name))
    assert any("unplanned" in warning for warning in shallow.warnings)
    assert not any("unplanned" in warning for warning in dug.warnings)


def test_a_hook_needs_room_in_the_base():
    result = wall(**BARS | {"bar_diameter": "25 mm"}, base_thickness="0.4 m")
    assert result.si("l_dh_stem") == pytest.approx(420 * (28 / 105 + 0.6) * 125 / (23 * math.sqrt(28)) / 1e3)
    assert not result.checks["anchorage_stem"].ok


def test_crack_width_by_hand():
    bars = {"concrete_strength": "30 MPa", "steel_yield": "500 MPa", "cover": "50 mm", "bar_diameter": "20 mm"}
    result = wall(**bars, concrete_code="EC2", surcharge="10 kPa")
    moment, steel, d, n = 20 * 64 / 18 + 0.3 * 10 * 16 / 6, result.si("A_s_prov_stem") * 1e6, 340, 200 / 22 / 3.8**0.3
    x = max(np.roots([500, n * steel, -n * steel * d]))
    stress, rho = moment * 1e6 / (steel * (d - x / 3)), steel / (1000 * min(150, (400 - x) / 3))
    strain = max(stress - 0.4 * 0.3 * 30 ** (2 / 3) * (1 + n * rho) / rho, 0.6 * stress) / 200e3
    assert result.si("w_k_stem") * 1e3 == pytest.approx(strain * (3.4 * 50 + 0.17 * 20 / rho), rel=1e-6)


def test_end_bays_take_more_than_inner_ones():
    ribs = BARS | {"kind": "counterfort", "counterfort_spacing": "3 m", "counterfort_thickness": "0.4 m"}
    inner, end = wall(**ribs), wall(**ribs, end_bays=True)
    for name, ratio in (("M_stem_support", 1.2), ("M_heel_span", 16 / 11), ("V_heel_support", 1.15)):
        assert end.si(name) == pytest.approx(ratio * inner.si(name))


def test_panels_take_the_pressure_at_the_bottom_of_a_weak_layer():
    layers = [LAYERS[0] | {"thickness": "2.83 m"}, LAYERS[1] | {"soil_phi": "38 deg"}]
    ribs = {"kind": "counterfort", "counterfort_spacing": "3 m", "counterfort_thickness": "0.4 m"}
    result = calcs.run("retaining_wall", **SHAPE | BARS | ribs, backfill_layers=layers)
    assert result.si("p_stem") == pytest.approx(1e3 * active(28) * 17 * 2.83)


def test_a_wall_on_undrained_clay_to_eurocode_7():
    result = wall(code="EC7-DA1", soil_phi="0 deg", soil_cohesion="70 kPa", use_passive=False)
    load, push, width = (result.si(f"{name}_C2a") for name in ("V", "H_d", "B_eff"))
    assert result.si("u_sliding_C2a") == pytest.approx(push / min(width * 50e3, 0.4 * load))
    resistance = (math.pi + 2) * 50e3 * (1 + math.sqrt(1 - push / (width * 50e3))) / 2 + 20e3
    assert result.si("u_bearing_C2a") == pytest.approx(load / width / resistance)
    assert not wall(code="EC7-DA1", soil_phi="0 deg", soil_cohesion="20 kPa").checks["bearing"].ok


def test_large_us_bars_are_spaced_in_inches():
    spacing = wall(**BARS | {"bar_diameter": "1.27 in"}).si("s_bar_stem") / 0.0254
    assert spacing == pytest.approx(round(spacing))


@pytest.mark.parametrize(
    ("changes", "words"), [({"cover": "20 mm"}, "cover"), ({"concrete_strength": "15 MPa"}, "17 MPa")]
)
def test_poor_concrete_is_warned_of(changes, words):
    assert any(words in warning for warning in wall(**BARS | changes).warnings)


def test_a_buried_band_in_tension_is_warned_of():
    sand = {"thickness": "1 m", "soil_unit_weight": "18 kN/m^3", "soil_phi": "30 deg"}
    result = calcs.run("earth_pressure", layers=[sand, sand | {"soil_phi": "0 deg", "soil_cohesion": "60 kPa"}])
    assert any("tension" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"backfill_layers": LAYERS}, "backfill_phi"),
        ({"friction_coefficient": 0.5, "friction_ratio": 1}, "friction_ratio"),
        ({"fence_height": "2 m"}, "wind_pressure"),
        ({"wind_pressure": "1 kPa"}, "fence_height"),
        ({"slope_height": "1 m"}, "slope_height"),
        ({"line_loads": [LINE | {"offset": "0 m", "action": "variable"}]}, "offset"),
        ({"strip_loads": [STRIP]}, "action"),
        ({"front_water_depth": "3 m"}, "front_water_depth"),
        ({"water_depth": "3 m", "front_water_depth": "2 m"}, "front_water_depth"),
        ({"props": "top"}, "props"),
        ({"theory": "at_rest", "k_h": 0.1}, "k_h"),
        ({"backfill_slope": "25 deg", "k_h": 0.2}, "k_h"),
        ({"unplanned_excavation": "1.1 m"}, "unplanned_excavation"),
        ({"code": "EC7-DA1", "soil_phi": "0 deg"}, "soil_cohesion"),
        (BARS | {"member_loads": "combinations", "load_factor": 1.6}, "load_factor"),
    ],
)
def test_keys_that_contradict_each_other_are_refused_by_name(changes, key):
    assert key in refusal("retaining_wall", **SHAPE | FILL | changes)


@pytest.mark.parametrize(
    "more", [{"code": "AASHTO", "k_h": 0.2}, {"code": "EC7-DA2*"}, {"theory": "at_rest", "props": "top"}]
)
def test_a_wall_that_falls_still_gets_its_report(more, tmp_path):
    path = tmp_path / "wall.toml"
    path.write_text(toml("retaining_wall", SITE | BARS | more | {"toe": "0 m", "heel": "0.2 m", "water_depth": "0 m"}))
    report = calcs.load(path)
    assert not report["c"].checks["bearing"].ok
    assert "FAIL" in html_of(report)


@pytest.mark.parametrize("code", ["EC7-DA1", "EC7-DA2*", "AASHTO", "factors_of_safety"])
def test_bearing_is_checked_with_the_toe_loaded_and_the_heel_not(code):
    """The surcharge on the heel draws the resultant back, and must not be needed for that."""
    wall = calcs.run(
        "retaining_wall", **WALL | {"code": code, "surcharge": "10 kPa", "toe_soil": True, "backfill_slope": None}
    )
    crossed, heavy = {"EC7-DA1": ("C2d", "C2b"), "AASHTO": ("Id", "Ib")}.get(code, ("qd", "q"))
    factor = {"EC7-DA1": 1.3, "AASHTO": 1.75}.get(code, 1)
    assert wall.si(f"V_{heavy}") - wall.si(f"V_{crossed}") == pytest.approx(factor * 10e3 * 2.6)
    assert wall.si(f"e_{crossed}") > wall.si(f"e_{heavy}") and wall.checks["bearing_crossed"].utilisation > 0


CONCRETE = BARS | {"stem_top": "0.3 m", "stem_bottom": "0.3 m"}
BASEMENT = {"props": "top_and_base", "theory": "at_rest"}


def footing_at(offset):
    return {"strip_loads": [{"action": "permanent", "pressure": "200 kPa", "offset": offset, "width": "1 m"}]}


def weight_of(load):
    return CONCRETE | {"stem_loads": [{"action": "permanent", "vertical": load}]}


@pytest.mark.parametrize(
    ("words", "doubtful", "sound"),
    [
        ("just beyond the heel", footing_at("2.7 m"), footing_at("1 m")),
        ("tanked floor", BASEMENT | {"water_depth": "0 m"}, BASEMENT | {"water_depth": "4 m"}),
        ("outwards only", CONCRETE | {"fence_height": "2 m", "wind_pressure": "1 kPa"}, CONCRETE),
        ("slender", weight_of("300 kN/m"), weight_of("50 kN/m")),
    ],
)
def test_what_the_checks_do_not_reach_is_warned_of(words, doubtful, sound):
    assert words in " ".join(wall(**doubtful).warnings) and words not in " ".join(wall(**sound).warnings)


def test_a_load_wholly_on_the_wedge_pushes_as_coulomb_has_it():
    assert wall(**footing_at("2.7 m")).si("P_wedge_strip1") == pytest.approx(200e3 * tan(30))
