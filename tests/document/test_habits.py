"""Habits from calculators and spreadsheets: each is refused, warned of, or rightly let be."""

import math

import pytest
from support import sheet, value

import calcs

GIVEN = {
    "beta": "35 deg", "R": "2 m", "W": "100 kN", "x": 35, "n": "300 rpm", "f": "5 Hz", "omega": "20 rad/s",
    "T": "50 N*m", "k": "400 N/m", "m_1": "1 kg", "z": ["1 m", "2.5 m"], "f_ck": "30 MPa", "A": "2000 mm^2",
}  # fmt: skip


def refused(step, **others):
    with pytest.raises(calcs.CalcError) as raised:
        sheet(GIVEN, y=step, **others)
    return str(raised.value)


@pytest.mark.parametrize(
    ("formula", "mended"),
    [
        ("W * sin(beta * pi / 180)", "beta"), ("sin(pi / 180 * beta)", "beta"), ("sin(beta / (180 / pi))", "beta"),
        ("sin(2 * pi * beta / 360)", "beta"), ("atan(1 m / R) * 180 / pi", "atan(1 m / R)"), ("pi * R * beta / 180", "R * beta"),
        ("tan((45 deg - beta / 2) * 3.1416 / 180)", "45 deg - beta / 2"), ("cos(0.01745 * beta)", "beta"), ("beta / 57.3", "beta"),
        ("pi * R^2 * beta / 360", "R^2 * beta / 2"), ("sin(beta * to_radians)", "beta"),
    ],
)  # fmt: skip
def test_an_angle_converted_twice_is_refused_with_the_right_formula(formula, mended):
    assert refused(formula, to_radians="pi / 180").endswith(f"Write {mended}.")


@pytest.mark.parametrize(
    "formula",
    [
        "beta * pi / 180 deg",
        "beta / 1 deg * pi / 180",
        "35 * pi / 180",
        "x * pi / 180 * 1 rad",
        "beta / 1 rad * 180 / pi * 1 deg",
    ],
)
def test_a_right_conversion_stays(formula):
    assert value(formula, **GIVEN) == pytest.approx(math.radians(35))


@pytest.mark.parametrize(
    "step",
    [
        {"formula": "n", "unit": "Hz"}, {"formula": "1.2 * omega", "unit": "kHz"}, {"formula": "f", "unit": "rpm"},
        {"formula": "twice_f", "unit": "rad/s"}, "n + f", "max(omega, twice_f)", "n / f", "f / 20 rad/s", "2 * pi * n", "pi * R * n",
        "1 if n > 12 Hz else 0",
    ],
)  # fmt: skip
def test_turns_are_not_taken_for_cycles(step):
    assert "360 deg" in refused(step, twice_f="2 * f")


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("n / 360 deg", "Hz", 5), ("f * 360 deg", "rpm", 300), ("omega / (2 * pi)", "Hz", 10 / math.pi),
        ("2 * pi * f", "rad/s", 10 * math.pi), ("T * n", "W", 500 * math.pi), ("sqrt(k / m_1)", "rad/s", 20),
        ("omega / (2 * pi * f)", "", 2 / math.pi), ("omega * R", "m/s", 40),
    ],
)  # fmt: skip
def test_right_uses_of_speeds_stay(formula, unit, expected):
    assert sheet(GIVEN, y={"formula": formula, "unit": unit})["y"].magnitude == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "word"),
    [
        ("W / 1000 / A", "conversion"), ("W * 1e3 / A", "conversion"), ("W * R * 10^6", "conversion"), ("0.001 * W", "conversion"),
        ("R / (10^-3)", "conversion"), ("sum(z, R)", "item"), ("mean(R, z)", "item"), ("0.3 * f_ck^(2/3)", "empirical"),
        ("sqrt(f_ck)", "empirical"), ("x / 1000", None), ("W / 1000 kN", None), ("sum(z) + R", None), ("R / 250", None),
    ],
)  # fmt: skip
def test_a_plausible_wrong_number_earns_a_warning_that_names_its_step(formula, word):
    warnings = sheet(GIVEN, y=formula).warnings
    assert [each.startswith("y: ") and word in each for each in warnings] == [True] * bool(word)


@pytest.mark.parametrize(
    ("check", "warns"),
    [
        ("M <= M_R", True),
        ("M_R > M", True),
        ("M_R > 0 and M / 2 <= M_R", True),
        ("M / 5 <= M_R", False),
        ("abs(M) <= 3 * M_R", False),
        ("-3 * M_R <= M_R", False),
    ],
)
def test_a_pass_by_sign_alone(check, warns):
    result = sheet({"M": "-250 kN*m", "M_R": "100 kN*m"}, {"bending": check})
    assert result.ok and any("abs(" in each and "bending" in each for each in result.warnings) == warns


@pytest.mark.parametrize(
    ("formula", "advice"),
    [
        ("z[0]", "whole number from 1"), ("z[-1]", "whole number from 1"), ("z[x]", "whole number from 1"), ("z[3]", "z has 2 items"),
        ("R[1]", "no list"), ("R + 1/16 in", "(1 in) / 16"), ("50 kip-ft", "kip*ft"), ("round(x, 2)", "round(x / 25 mm) * 25 mm"),
        ("f_ck / MPa", "(f_ck / 1 MPa)"), ("f_ck + sqrt(f_ck)", "empirical"), ("sign(x)", "The functions are"), ("SQRT(x)", "Did you mean sqrt"),
    ],
)  # fmt: skip
def test_advice(formula, advice):
    assert advice in refused(formula)


def test_a_prime_in_a_key_is_told_to_be_quoted(load):
    with pytest.raises(calcs.CalcError, match='Write: "f\'_c" = "4 ksi"'):
        load('[calc.s]\nmethod = "sheet"\n[calc.s.given]\nf\'_c = "4 ksi"')


def test_further_functions_and_spellings():
    assert value("acot(-1)") == pytest.approx(0.75 * math.pi) and value("acot(0)") == pytest.approx(math.pi / 2)
    assert value("cosh(x)^2 - sinh(x)^2 + tanh(0)", x=0.7) == pytest.approx(1)
    assert value("e + 1.5‰", e="2 ‰") == pytest.approx(0.0035)
    assert value("M_1 / (w * a * b)", M_1="6 KN-M", w="5 KN/M", a="300 MM", b="20 CM") == pytest.approx(20)
    with pytest.raises(calcs.CalcError, match="both a unit and a name"):
        sheet({"M": "3 kN*m"}, y="2 M")


def test_a_result_prints_in_its_operands_unit_and_keeps_its_own_in_the_data():
    given = {"b": "200 mm", "h": "300 mm", "H": "4 m", "c_v": "2 m^2/year"}
    result = sheet(given, I="b * h^3 / 12", t="0.848 * H^2 / c_v", mixed="b * H")
    assert [result.text(name) for name in ("I", "t", "mixed")] == ["4.5e8 mm^4", "6.784 year", "0.8 m^2"]
    assert [result.to_dict()["values"][name]["unit"] for name in ("I", "t")] == ["m^4", "s"]


def test_a_repeated_key_and_a_jump_are_refused_from_python():
    own = calcs.Sheet()
    own.input("a")
    with pytest.raises(calcs.CalcError, match="twice"):
        own.lookup("k", "a", "", [(1, 5), (2, 7), (2, 3), (3, 1)])
    with own.search("x", "root", "y", (0, 5), ""):
        own.step("y", "-1 if x < a else 1")
    with pytest.raises(calcs.CalcError, match="jumps"):
        own.run(a=2.1)


@pytest.mark.parametrize(
    ("given", "check", "warning", "mended"),
    [
        (
            {"alpha": "45 deg", "s": "2 kPa"},
            "0.8 * (60 deg - alpha) / 30 * s <= 0.5 kPa",
            "write 30 deg",
            ("/ 30", "/ 30 deg"),
        ),
        ({"H": "100 kN", "N": "400 kN"}, "H + 0.5 N <= 150 kN", "read as the unit", ("0.5 N", "0.5 * N")),
        ({"M": ["20 kN*m", "-90 kN*m"]}, "max(M) <= 50 kN*m", "by its sign", ("(M)", "(abs(M))")),
    ],
)
def test_a_slip_that_passes_is_warned_of_and_fails_once_mended(given, check, warning, mended):
    assert warning in sheet(given, {"c": check}).warnings[0]
    right = sheet(given, {"c": check.replace(*mended)})
    assert not (right.ok or right.warnings)


def test_a_check_that_a_negative_value_waives_is_warned_of():
    links = {"links": {"formula": "abs(V) <= 100 kN", "when": "V > 50 kN"}}
    assert "only because" in sheet({"V": "-400 kN"}, links).warnings[0] and not sheet({"V": "-40 kN"}, links).warnings


def test_a_size_at_which_no_check_applies_is_not_chosen_even_in_a_sheet_used_as_a_method(load):
    text = """[calc.c]
    method = "sheet"
    given.h = { from = "100 mm", to = "500 mm", step = "100 mm" }
    checks.c = { formula = "h >= 400 mm", when = "h > 150 mm" }"""
    assert load(text, "sized.toml")["c"].text("h") == load('[calc.c]\nmethod = "sized.toml"')["c"].text("h") == "400 mm"


BUCKLED = {
    "N": "1500 kN", "N_cr": "1000 kN", "N_t": "-1500 kN", "N_all": ["500 kN", "1500 kN"], "M": "100 kN*m", "M_0": "30 kN*m",
    "x_1": "5 m", "x_2": "2 m",
}  # fmt: skip


def divides_by_a_negative(result):
    return [each.partition(":")[0] for each in result.warnings if "difference that is negative" in each]


@pytest.mark.parametrize(
    "step",
    [
        "1 / (1 - N / N_cr)", "M * N_cr / (N_cr - N)", "M / (0.9 * (1 - N / N_cr))", "M * (1 - N / N_cr)^-1", "M / spare",
        "M / factored", "max(1, 0.6 / (1 - N / N_cr))", "abs(M / (1 - N / N_cr))", "M / (1 + N_t / N_cr)", "M / (N_cr - N)",
        "(M - M_0) / (1 - N / N_cr)", "(M - M_0) * N_cr / (N_cr - N)", "M / (1 - N_all / N_cr)", "sum(M / (1 - N_all / N_cr))",
        "M if N < 100 kN else M / spare", "M / spare if N > 100 kN else M", {"formula": "M / spare", "when": "N > 0 kN"},
        {"maximise": "M * y / spare", "between": [1, 2]},
    ],
)  # fmt: skip
def test_an_amplifier_past_its_limit_is_warned_of_once(step):
    steps = {"spare": "1 - N / N_cr", "factored": "0.9 * spare", "y": step}
    assert divides_by_a_negative(sheet(BUCKLED, **steps)) == ["y"]
    assert not divides_by_a_negative(sheet(BUCKLED | {"N_cr": "2000 kN"}, **steps))


@pytest.mark.parametrize(
    "step",
    [
        "(M - M_0) / (x_2 - x_1)", "M / abs(1 - N / N_cr)", "M / (1 - N / N_cr)^2", "M / N_t", "M / (N_t + N_cr)",
        "-M / (N / N_cr - 1)", "M / (1 - N / N_cr) if N < N_cr else M", "M if N > N_cr else M / (1 - N / N_cr)",
        "1 if N > N_cr or M / (1 - N / N_cr) > M_0 else 0", {"formula": "M / (1 - N / N_cr)", "when": "N < N_cr"},
        "M / (1 - sqrt(N_t / N_cr)) if N_t > 0 kN else M",
    ],
)  # fmt: skip
def test_a_divisor_that_is_rightly_negative_or_never_reached_is_let_be(step):
    assert not divides_by_a_negative(sheet(BUCKLED, y=step))


def test_an_amplifier_inside_a_check_or_a_function_is_warned_of(load):
    result = sheet(BUCKLED, {"column": "N / 2000 kN + M / (400 kN*m * (1 - N / N_cr)) <= 1"})
    assert result.ok and divides_by_a_negative(result) == ["column"]
    text = """[calc.c]
    method = "sheet"
    functions."amplified(M, r)" = "M / (1 - r)"
    steps.M_2 = "amplified(100 kN*m, 1.5)" """
    assert divides_by_a_negative(load(text)["c"]) == ["M_2"]


@pytest.mark.parametrize("check", ["M / (1 - N / 1500 kN) <= M_0", "M / (1 - 1 kN / (N - 1500 kN)) <= M_0"])
def test_a_division_by_zero_in_a_check_names_the_check(check):
    with pytest.raises(calcs.CalcError, match=r"column.*division by zero"):
        sheet(BUCKLED, {"column": check})
