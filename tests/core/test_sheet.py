import math
from typing import Literal

import numpy as np
import pytest
from support import refusal

import calcs
from calcs.core.engine.run import BLOCK


@pytest.fixture
def beam():
    sheet = calcs.Sheet()
    sheet.input("span", "L", "m", above=0)
    sheet.input("load", "w", "kN/m", default="10 kN/m")
    sheet.step("r", "sqrt(L / 1 m - 1)")
    sheet.step("g", "1 m / (L - 3 m) if L != 3 m else 0")
    sheet.step("M", "w * L^2 / 8", "kN*m")
    sheet.check("bending", "M <= 30 kN*m")
    sheet.warn("L > 4 m", "{L} is long.")
    return sheet


def test_one_case(beam):
    result = beam.run(span="16 ft")
    assert result["M"].to("kN*m").magnitude == pytest.approx(10 * 4.8768**2 / 8)
    assert result.checks["bending"].ok is True
    assert result.warnings == ["4.877 m is long."]


@pytest.mark.parametrize("repeats", [1, BLOCK])
def test_a_bad_row_is_marked_and_the_rest_go_on(beam, repeats):
    spans = np.tile([2, 0.5, 3, -1, 6, np.nan], repeats)
    result = beam.run(span=calcs.Q(spans, "m"))
    assert result.ok[-6:].tolist() == [True, False, True, False, False, False]
    assert result["M"].magnitude[-6:] == pytest.approx([5, np.nan, 11.25, np.nan, 45, np.nan], nan_ok=True)
    assert result.si("g")[-6:-3:2].tolist() == [-1, 0]
    assert [error.partition(":")[0] for error in result.errors[-6:]] == ["", "r", "", "span", "", "span"]


def test_arrays_broadcast(beam):
    result = beam.run(span=calcs.Q([[2], [4]], "m"), load=calcs.Q([8, 16, 24], "kN/m"))
    assert result["M"].magnitude.tolist() == [[4, 8, 12], [16, 32, 48]]
    with pytest.raises(calcs.CalcError, match="broadcast"):
        beam.run(span=calcs.Q([2, 4], "m"), load=calcs.Q([8, 16, 24], "kN/m"))


def test_all_input_faults_come_at_once(beam):
    message = refusal(beam, spam="2 m", load="3 kN")
    assert all(part in message for part in ("Did you mean span?", "span: this is required", "a force (kN)"))


def test_steps_with_no_closed_form():
    sheet = calcs.Sheet()
    sheet.input("a")
    with sheet.search("x", "root", "y - a", (0, 10), ""):
        sheet.step("y", "x^3")
    with sheet.search("t", "minimum", "a * tan(t) + cot(t)", ("0 deg", "90 deg"), "deg"):
        pass
    sheet.lookup("k", "a", "", [(0, 10), (100, 20)], "kPa")
    sheet.compute(lambda a: {"n": math.factorial(int(a)), "kept": "yes"}, ["a"], {"n": ("", "")}, "Counted.")
    one, many = sheet.run(a=8), sheet.run(a=np.array([8, 3, 2000]))
    expected = {"x": 2, "y": 8, "t": math.atan(8**-0.5), "k": 10800, "n": 40320}
    assert {name: one.si(name) for name in expected} == pytest.approx(expected)
    assert {name: many.si(name)[0] for name in expected} == pytest.approx(expected)
    assert one.steps["x"].substituted is None
    assert "y - a is zero" in one.steps["x"].formula
    assert one.details == {"kept": "yes"}
    assert "no root" in many.errors[2]
    assert "outside the table" in refusal(sheet, a=101)


def test_a_check_on_a_step_without_a_value_fails():
    sheet = calcs.Sheet()
    sheet.input("a")
    sheet.step("b", "1 / a", when="a > 0", otherwise="a is not positive")
    sheet.step("c", "1 if b > 5 else 0")
    sheet.check("small", "c < 3")
    assert sheet.run(a=np.array([1, 0, -1])).ok.tolist() == [True, False, False]
    result = sheet.run(a=0)
    assert result.steps["c"].result == "no value: a is not positive"
    assert result.to_dict()["values"]["c"]["value"] is None


@calcs.method("Pile of layers")
def layered_weight(sheet, buoyant: Literal["no", "yes"] = "no"):
    numbers = []
    for number in sheet.records("layers", "Layers"):
        sheet.input("thickness", "h", "m")
        sheet.step("p", "h * 10 kN/m^3" if buoyant == "yes" else "h * 20 kN/m^3", "kPa")
        numbers.append(f"p_{number}")
    sheet.step("p", " + ".join(numbers), "kPa")


def test_a_method_of_ones_own():
    layers = [{"thickness": "1 m"}, {"thickness": "2 m"}]
    assert calcs.run("layered_weight", layers=layers).si("p") == 60e3
    assert layered_weight(layers=layers[:1], buoyant="yes").si("p") == 10e3
    assert "layers[1].thicknes: unknown key" in refusal(layered_weight, layers=[{"thicknes": "1 m"}])
    assert 'Did you mean "yes"' in refusal(layered_weight, layers=layers, buoyant="Yes")


def worst_of_three():
    built = calcs.Sheet()
    built.input("x", unit="m")
    cases = [("{f} times", {"f": 1}), ("against", {"f": -2}), ("squared", {"f": "x / 1 m"})]
    with built.worst("n", "y", cases):
        built.step("y", "f * x", "m", when="f < 5")
    built.check("small", "y <= 100 m")
    return built


def test_the_worst_case_is_the_greatest_or_one_with_no_value():
    result = worst_of_three().run(x=calcs.Q(np.array([0.5, -1, 3, 6]), "m"))
    assert result.si("n").tolist() == [1, 2, 3, 3]
    assert result.si("y") == pytest.approx([0.5, 2, 9, np.nan], nan_ok=True)
    assert result.ok.tolist() == [True, True, True, False]
    assert worst_of_three().run(x="0.5 m").steps["n"].formula == "1 times. It is the worst of 3."
