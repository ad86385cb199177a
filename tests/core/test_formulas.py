import math

import pytest
from support import sheet, value

import calcs


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("-2^2", -4), ("2^3^2", 512), ("2**-1", 0.5), ("8 / 4 / 2", 1), ("1 / 2 m", 0.5),
        ("5 m/2", 2.5), ("(2 m)^2 + 2 m^2", 6), ("tan(pi/4 + 0 deg)", 1), ("round(2.5)", 3),
        ("ceil((0.1 + 0.2) / 0.1)", 3), ("floor(0.3 / 0.1)", 3), ("1 if 1 < 2 < 3 else 0", 1),
        ("1 / 0 if 1 > 2 else 7", 7), ("5 if 1 > 2 and 1 / 0 > 1 else 6", 6),
        ("10 degC - -5 degC", 15), ("sum([1 m, 20 cm] * 2)", 2.4), ("max(0, -3 kPa)", 0),
        ("(2 m)^0.1 * (2 m)^0.2 / (2 m)^0.3 + 1", 2), ("2 m * 90 deg + 1 m", math.pi + 1),
        ("atan2(1 m, 100 cm)", math.pi / 4), ("0.3 - 0.1 - 0.2", 0), ("2 × 3²", 18),
    ],
)  # fmt: skip
def test_values(formula, expected):
    assert value(formula) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("formula", "word"),
    [
        ("1 m + 1 kN", "a length (m), but 1 kN is a force"), ("45 + 30 deg", "angle"),
        ("sin(30)", "2π"), ("1 / (0.3 - 0.1 - 0.2)", "division by zero"), ("tan(90 deg)", "infinite"),
        ("1 / cos(90 deg)", "division by zero"), ("sqrt(-1)", "root"), ("(-8)^(1/3)", "root"),
        ("9^9^9", "overflow"), ("1 / (1 / 0)", "division by zero"), ("log(2)", "ln or log10"),
        ("h.real", "attributes"), ("__import__(1)", "not a function"), ("10 kN/h", "10 [kN/h]"),
        ("2 H", "2 * H"), ("ceil(2.5 m)", "bare number"), ("2 * 20 degC", "temperature"),
        ("1 if 30 degC - 20 degC < 15 degC else 0", "unlike"), ("1 < 2", "comparison"),
        ("[1, 2] + [1, 2, 3]", "unequal"), ("hh", "Did you mean"), ("(" * 80 + "1" + ")" * 80, "nest"),
        ("+".join("1" * 300), "chain"), ("max(1,250)", "comma"), ("2 m^h", "whole quantity"),
    ],
)  # fmt: skip
def test_refusals_name_the_step_and_the_cause(formula, word):
    with pytest.raises(calcs.CalcError) as raised:
        value(formula, h="4 m", H="2 m")
    assert str(raised.value).startswith("result: ")
    assert word in str(raised.value)


def test_steps_come_in_any_order_but_not_in_a_circle():
    assert [*sheet(a="b + 1", b="2").steps] == ["b", "a"]
    with pytest.raises(calcs.CalcError, match="a needs b needs a"):
        sheet(a="b", b="a")


def test_a_long_chain_of_steps():
    steps = {f"x{i}": f"x{i + 1} + 1" for i in range(3000)}
    assert sheet(**steps, x3000="0").si("x0") == 3000


def test_a_given_may_be_the_power_of_a_length():
    assert value("L^n + 1 m^2", L="3 m", n=2) == 10


def test_degrees_are_not_taken_for_radians_on_the_way_out():
    with pytest.raises(calcs.CalcError, match="1 deg"):
        sheet(phi={"formula": "13.5 * log10(10) + 23", "unit": "deg"})


def test_a_line_keeps_typed_figures_and_gains_more_where_they_cancel():
    result = sheet({"a": "0,80 m", "b": "1 ft 3 in"}, c="a * b", x="1000 / 3", y="x - 333.3")
    assert result.steps["c"].substituted == "0.80 m * 1.25 ft"
    assert result.steps["y"].substituted == "333.33333 - 333.3"


def test_noise_decides_no_check_but_a_real_excess_does():
    checks = {"on": "0.1 + 0.2 <= 0.3", "over": "1.000001e-12 <= 1e-12", "zero": "0.1 + 0.2 - 0.3 <= 0"}
    assert {n: c.ok for n, c in sheet(checks=checks).checks.items()} == {"on": True, "over": False, "zero": True}


@pytest.mark.parametrize(
    ("check", "utilisation"),
    [("3 <= 4", 0.75), ("4 >= 2", 0.5), ("-3 >= -4", 0.75), ("-1 <= 4", 0), ("1 <= -4", math.inf),
     ("1 <= 2 and 3 <= 2", 1.5), ("1 <= 2 or 3 <= 2", 0.5), ("[1, 3] <= 4", 0.75)],
)  # fmt: skip
def test_utilisation_is_over_one_just_when_a_check_fails(check, utilisation):
    found = sheet(checks={"c": check}).checks["c"]
    assert (found.utilisation, found.ok) == (utilisation, utilisation <= 1)
