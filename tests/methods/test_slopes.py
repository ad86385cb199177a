"""`slope_stability`. Its published examples are in tests/validation."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from methods.slices_by_hand import bishop
from support import assert_printed_lines_are_true, html_of, refusal, tan, toml

import calcs


def line(*points):
    return [[f"{x} m", f"{y} m"] for x, y in points]


def layer(bottom, phi=28, c=6, gamma=19, **more):
    strength = {"soil_phi": f"{phi} deg", "soil_cohesion": f"{c} kPa"} if phi else {"undrained_strength": f"{c} kPa"}
    return (
        {"soil_unit_weight": f"{gamma} kN/m^3", "bottom": bottom if isinstance(bottom, list) else f"{bottom} m"}
        | strength
        | more
    )


FACE = [(0, 0), (15, 0), (31, 8), (55, 8)]
SLOPE = {"ground": line(*FACE), "layers": [layer(-8)]}
CIRCLE = {"circle_x": "20 m", "circle_y": "15 m", "circle_radius": "17 m"}
WET = {
    "layers": [layer(3, 31, 3, r_u=0.2), layer(-1), layer(-8, 0, 30, strength_gradient="2 kPa/m", gradient_level="-1 m")],
    "water_level": line((0, 1), (17, 1), (55, 5)), "crack_depth": "1.5 m", "crack_water": "1 m", "k_h": 0.05,
    "strip_loads": [{"start": "5 m", "end": "40 m", "pressure": "15 kPa", "action": "variable"}],
    "line_loads": [{"position": "32 m", "load": "25 kN/m"}],
}  # fmt: skip


def slope(**changes):
    return calcs.run("slope_stability", **SLOPE | changes)


def warned(result, word):
    return any(word in warning for warning in result.warnings)


@pytest.mark.parametrize("code", ["factors_of_safety", "EC7-DA1", "EC7-DA2"])
@pytest.mark.parametrize("theory", ["ordinary", "bishop", "spencer", "morgenstern_price"])
def test_the_sheets_own_steps_give_the_solvers_factor(theory, code):
    result = slope(**WET, **CIRCLE, theory=theory, code=code)
    assert result.si("FS") == pytest.approx(result.si(f"FS_{theory}"), rel=1e-7)
    assert_printed_lines_are_true(result)


@pytest.mark.parametrize("theory", ["spencer", "morgenstern_price"])
def test_the_printed_slices_are_in_equilibrium(theory):
    result = slope(**WET | {"k_h": None, "crack_water": None, "water_level": None}, **CIRCLE, theory=theory)
    table = result.details["table"]
    assert table["T_R"] == pytest.approx(result.si("FS") * table["S_i"], rel=1e-6)
    assert abs(table["E_i"][-1]) < 1e-6 * table["E_i"].max()
    moments = table["x_i"] * table["Delta_X"] - table["y_i"] * table["Delta_E"]
    assert abs(moments.sum()) < 1e-6 * np.abs(moments).sum()


@settings(max_examples=8)
@given(st.floats(2, 12), st.floats(0, 3), st.integers(0, 35), st.integers(3, 40), st.floats(-3, 3))
def test_a_mirrored_section_gives_the_same_factor(height, run, phi, c, water):
    points = [(0, 0), (20, 0), (20 + run * height, height), (80, height)]
    more = {"layers": [layer(-6, phi, c)], "water_level": f"{water} m"}
    one = slope(ground=line(*points), **more)
    other = slope(ground=line(*((100 - x, y) for x, y in reversed(points))), **more)
    assert other.si("FS") == pytest.approx(one.si("FS"), rel=2e-3)


def test_a_mirrored_surface_gives_the_same_theta_and_ends():
    one = slope(**CIRCLE)
    other = slope(ground=line(*((-x, y) for x, y in reversed(FACE))), **CIRCLE | {"circle_x": "-20 m"})
    assert other.si("theta") == pytest.approx(one.si("theta")) and one.si("theta") > 0
    assert (other.si("x_exit"), other.si("x_entry")) == pytest.approx((-one.si("x_exit"), -one.si("x_entry")))


@pytest.mark.parametrize(
    "more", [{}, CIRCLE, {"crack_depth": "1 m"}, {"ground": line((0, 0), (15, 0), (15, 3), (25, 8), (55, 8))}]
)
def test_deep_water_gives_what_buoyant_weight_gives(more):
    drowned, buoyant = slope(water_level="20 m", **more), slope(layers=[layer(-8, gamma=19 - 9.81)], **more)
    assert drowned.si("FS") == pytest.approx(buoyant.si("FS"), rel=4e-3)


def test_a_step_in_the_water_line_keeps_its_order():
    result = slope(water_level=line((0, -5), (25, -5), (25, 4), (55, 4)), **CIRCLE)

    def column(x, y):
        return [(19, np.interp(x, *zip(*FACE, strict=True)), -8)], 28, 6, 9.81 * max(4 - y, 0) * (x > 25)

    assert result.si("FS") == pytest.approx(bishop((20, 15, 17), (12, 20 + math.sqrt(240)), column), rel=2e-3)


def test_an_overlap_of_a_millimetre_decides_nothing():
    def with_bottom(level):
        return SLOPE | CIRCLE | {"layers": [layer(2), layer(line((0, level), (55, level)), 5, 0.1), layer(-8)]}

    alone = slope(**CIRCLE).si("FS")
    for level in (2.001, 2, 1.999):
        assert calcs.run("slope_stability", **with_bottom(level)).si("FS") == pytest.approx(alone, rel=1e-4)
    assert "cross" in refusal("slope_stability", **with_bottom(2.01))


def test_a_sloping_pond_is_warned_of_and_a_level_one_is_not():
    assert warned(slope(water_level=line((0, 1), (55, 4))), "not level")
    assert not warned(slope(water_level=line((0, 1), (17, 1), (55, 4))), "not level")


def test_a_plane_gives_the_wedges_closed_form():
    result = slope(slip_surface=line((15, 0), (39, 8)))
    weight, alpha = 19 * 8 * 8 / 2, math.atan(8 / 24)
    expected = (6 * math.hypot(24, 8) + weight * math.cos(alpha) * tan(28)) / (weight * math.sin(alpha))
    assert result.si("FS") == pytest.approx(expected) and result.si("W") == pytest.approx(weight * 1e3)


def test_a_loaded_strip_on_level_clay_fails_at_fellenius_factor():
    strip = [{"start": "20 m", "end": "24 m", "pressure": "100 kPa"}]
    result = slope(ground=line((0, 0), (44, 0)), layers=[layer(-10, 0, 30)], strip_loads=strip, min_depth="1 m")
    assert result.si("FS") == pytest.approx(5.52 * 30 / 100, rel=4e-3)


def test_no_given_circle_is_lower_than_the_searchs():
    inputs = WET | {"layers": WET["layers"][1:], "line_loads": None}
    least, rng = slope(**inputs).si("FS"), np.random.default_rng(0)
    circles = {
        "circle_x": rng.uniform(14, 28, 60),
        "circle_y": (y := rng.uniform(8, 22, 60)),
        "circle_radius": y + rng.uniform(-1, 6, 60),
    }
    factors = slope(**inputs, **{key: calcs.Q(values, "m") for key, values in circles.items()}).si("FS")
    assert np.isfinite(factors).sum() > 30 and np.nanmin(factors) > 0.997 * least


def test_a_thin_dipping_seam_is_found_unasked():
    seam = [line((0, level), (55, level + 4)) for level in (-2, -2.1)]
    layers = [layer(seam[0], 30, 20), layer(seam[1], 8, 0.01), layer(-8, 30, 20)]
    along = slope(layers=layers, slip_surface=line((13, 0), (15.5, -0.973), (30, 0.083), (37, 8))).si("FS")
    result = slope(layers=layers)
    assert result.si("FS_block") < 1.03 * along < result.si("FS") and warned(result, "non-circular")


def seamed(ground, top, thickness, phi, above=(34, 15), **more):
    bottom = [(x, y - thickness) for x, y in top]
    layers = [layer(line(*top), *above, gamma=20), layer(line(*bottom), phi, 0), layer(-10, 38, 30, gamma=21)]
    return slope(ground=line(*ground), layers=layers, **more)


BENCHES = [(0, 0), (30, 0), (42, 6), (46, 6), (58, 12), (62, 12), (74, 18), (120, 18)]
COVER = [(0, 0), (20, 0), (65, 15), (90, 15)]


@pytest.mark.parametrize(
    ("section", "more", "wedge"),
    [
        (([(0, 0), (20, 0), (40, 8), (70, 8)], [(0, -3), (70, 7.5)], 0.05, 16), {"crack_depth": "1 m"}, 1.453),
        ((BENCHES, [(0, -2), (120, 4)], 0.1, 14, (34, 12)), {}, 1.455),
        ((COVER, [(x, y - 0.6) for x, y in COVER], 0.02, 20.5, (34, 3)), {}, 1.25 * 0.974),
    ],
    ids=["daylighting", "under three lifts", "a cover on a liner"],
)
def test_the_least_wedge_on_a_very_thin_seam_is_found(section, more, wedge):
    """The factors are those of a separate program's search of three-part wedges, by Spencer's method."""
    assert seamed(*section, **more).si("FS_block") == pytest.approx(wedge, rel=0.015)


@pytest.mark.parametrize("depth", [2.5, 3, 3.7])
def test_a_full_crack_deeper_than_the_face_pushes_the_face_off(depth):
    cut = {"ground": line((0, 0), (20, 0), (21, 2.5), (50, 2.5)), "layers": [layer(-4, 0, 35)]}
    result = slope(**cut, crack_depth=f"{depth} m", crack_water=f"{depth} m")
    on_the_level_of_the_toe = 35 * 1.0 / (9.81 * 2.5**2 / 2)
    assert result.si("FS") < 1.04 * on_the_level_of_the_toe and not result.ok


def test_a_variable_load_at_the_toe_never_helps():
    strip = {"start": "5 m", "end": "15 m", "pressure": "50 kPa"}
    bare = slope(**CIRCLE).si("FS")
    assert slope(strip_loads=[strip | {"action": "variable"}], **CIRCLE).si("FS") == pytest.approx(bare, rel=1e-4)
    assert slope(strip_loads=[strip], **CIRCLE).si("FS") > 1.1 * bare


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ground": line((0, 0), (20, 5), (18, 6), (40, 6))}, "ground: the line turns back at x = 20 m"),
        ({"ground": [["0 m", "0 m"], ["5 m"]]}, "ground[2]: expected a point"),
        ({"ground": [["0 m", "0 m"], ["5 m", 3]]}, "ground[2][2]: 3 has no unit"),
        ({"ground": "5 m"}, "expected a line"),
        ({"ground": line((0, 0), (40, 0))}, "no circle has an answer"),
        ({"water_level": line((5, 0), (55, 2))}, "water_level: the line must span"),
        ({"layers": [layer(line((0, -5), (50, -5)))]}, "layers[1].bottom: the line must span"),
        ({"layers": [layer(-8, undrained_strength="30 kPa")]}, "layers[1].soil_phi: this is used only in a drained"),
        ({"layers": [layer(20)]}, "no circle has an answer"),
        ({"min_depth": "30 m"}, "min_depth"),
        ({"crack_depth": "1 m", "crack_water": "2 m"}, "cannot exceed crack_depth"),
        ({"surface": "non_circular", "theory": "bishop"}, "only on a circle"),
        (CIRCLE | {"circle_radius": "24 m"}, "outside the section: it dips under the firm base at x = 13"),
        (CIRCLE | {"circle_radius": "5 m"}, "outside the section: it does not meet the ground twice"),
        (CIRCLE | {"circle_y": "5 m", "circle_radius": "12 m"}, "outside the section: it ends under the ground"),
        ({"slip_surface": line((15, 0), (60, 5))}, "outside the section: it leaves by a side at x = 55 m"),
        ({"strip_loads": [{"start": "50 m", "end": "60 m", "pressure": "5 kPa"}]}, "strip_loads[1]: it is outside"),
    ],
)
def test_a_section_that_cannot_exist_is_refused(changes, words):
    assert words in refusal("slope_stability", **SLOPE | changes)


@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({"layers": [layer(-8, 35, 0)]}, "shallow"),
        ({"layers": [layer(-40, 0, 40)]}, "edge"),
        ({"layers": [layer(-3, 0, 40)]}, "crack"),
        ({"theory": "ordinary", "water_level": "0 m"}, "reads low"),
        ({"line_loads": [{"position": "33 m", "load": "80 kN/m"}]}, "line load"),
        ({"layers": [layer(-8, r_u=0.1)], "water_level": "5 m"}, "under a pond"),
        ({"layers": [layer(-8, r_u=0)], "water_level": "0 m"}, "water line gives no pore pressure"),
        (CIRCLE, "Only the surface given"),
    ],
)
def test_warnings(changes, word):
    assert warned(slope(**changes), word)


def test_a_place_is_named_in_the_reports_units(load):
    with pytest.raises(calcs.CalcError, match="x = 100 ft"):
        load(
            '[project]\nunits = "US"\n'
            + toml("slope_stability", SLOPE | {"ground": line((0, 0), (30.48, 5), (9, 6), (40, 6))})
        )


CUT = {
    "ground": line((-15, 0), (0, 0), (0, 5), (15, 5)),
    "layers": [layer(-3, 0, 40, gamma=20)],
}  # F = 3.83 c / (gamma H)


def test_the_height_of_a_cut_is_sized():
    depth = {"from": "-2 m", "to": "2 m", "step": "0.5 m"}
    floor = slope(**CUT | {"ground": [["-15 m", "-2 m"], ["0 m", depth], *line((0, 5.6), (15, 5.6))]})
    assert floor.si("ground_y2") == 0.5  # 3.83 × 40 / (20 × 1.5) = 5.107 m


def test_a_sweep_and_the_reliability_index_follow_taylors_number(load, tmp_path):
    text = toml("slope_stability", CUT | {"required_stability": 1, "sensitivity": True})
    report = load(text + '[calc.c.uncertain]\nundrained_strength_1 = { distribution = "normal", sd = "6 kPa" }')
    assert report["c"].si("beta_stability") == pytest.approx((40 - 100 / 3.83) / 6, rel=0.01)
    assert report["c"].checks["stability"].sensitivity["undrained_strength_1"] == pytest.approx(
        -100 / 3.83 / 40, rel=0.01
    )
    (tmp_path / "rows.csv").write_text("undrained_strength_1 [kPa]\n26\n26.3\n-1\n")
    assert report.sweep("c", tmp_path / "rows.csv", tmp_path / "out.csv") == {"pass": 1, "fail": 1, "error": 1}


@pytest.mark.parametrize(
    "more",
    [{"theory": "ordinary"} | CIRCLE, {"surface": "non_circular", "layers": SLOPE["layers"], "line_loads": None}],
)
def test_every_kind_of_input_prints(load, more):
    inputs = {key: value for key, value in (SLOPE | WET | more).items() if value}
    page = html_of(load(toml("slope_stability", inputs)))
    assert "The slices, from the lower end" in page and ">nan" not in page
