"""For random formulas: the value, the printed line and sympy agree, and the line fits the page."""

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import sheet, value

import calcs
from calcs.core.formula.symbolic import from_sympy
from calcs.core.formula.tree import to_text
from calcs.core.public.result import calculation_of
from calcs.document.own_sheet import build_sheet
from calcs.render.maths.typesetting import layout
from calcs.render.page.paper import TEXT_WIDTH
from calcs.render.page.working import step_block

NAMES = ["a", "b_k", "lambda", "E", "x / L", "sin(phi)", "(x + L) / 2 m", "u", "0.25", "3", "v[2]", "k"]
SHAPES = [
    "{} + {}", "{} - {}", "{} * {}", "{} / ({})", "({}) * ({})", "-({}) + {}", "({})^2 - {}",
    "sqrt(abs({})) * {}", "max({}, {})", "({} if a > b_k else {})", "ln(1 + abs({})) - {}",
    "atan({}) / 1 rad / (2 + cos(phi) * {})", "f({}, {})", "({} if soil == 'clay' else tanh({}))", "acot({}) / 1 rad - {}",
]  # fmt: skip
formulas = st.recursive(
    st.sampled_from(NAMES), lambda parts: st.builds(str.format, st.sampled_from(SHAPES), parts, parts), max_leaves=30
)
numbers = st.floats(0.01, 900).map(lambda x: round(x, 5)) | st.floats(-900, -0.01)


@settings(max_examples=200)
@given(formulas, st.lists(numbers, min_size=7, max_size=7))
def test_three_readings_of_one_formula(formula, values):
    a, b, c, e, x, length, phi = values
    givens = {"a": a, "b_k": b, "lambda": c, "E": e, "x": f"{x} ft", "L": f"{length} mm", "phi": f"{phi} deg"}
    try:
        built, values = build_sheet(
            {
                "given": givens
                | {"v": [a, c], "soil": {"value": "clay" if e > 0 else "sand", "choices": ["clay", "sand"]}},
                "functions": {"f(p, a)": "p - a / (1 + b_k^2)"},
                "tables": {"t": {"columns": ["x", "k"], "rows": [[-900, 3], [1, -2], [900, 7]]}},
                "steps": {"u": "a / 7 + b_k", "k": {"table": "t", "at": "a", "read": "linear"}, "y": formula},
            },
            "",
        )
        result = built.run(**values)
    except calcs.CalcError:
        assume(False)
    step, expected = result.steps["y"], result.si("y")
    assert value(step.substituted) == pytest.approx(expected, rel=1e-3, abs=0)

    symbols = {sympy.Symbol(name): sympy.Float(result.si(name), 40) for name in (*givens, "u", "k", "v[2]")}
    symbols |= {sympy.Symbol("soil"): sympy.Integer(int(e > 0)), sympy.Symbol("'clay'"): sympy.Integer(1)}
    assert value(result.steps["k"].substituted) == pytest.approx(result.si("k"), rel=1e-3)
    assert float(step.expression.xreplace(symbols)) == pytest.approx(expected, rel=1e-6, abs=1e-7)

    for equation in step_block(calculation_of(result).run, calculation_of(result).steps["y"]).equations:
        assert max(line.width for line in layout(equation, TEXT_WIDTH)) <= TEXT_WIDTH


@pytest.mark.parametrize(
    "formula",
    ["a - b / 3", "-a^2 / sqrt(b)", "a^-2 * exp(1)", "max(a, b) if a > b or b < 1 else log10(b)", "round(a) + abs(-b)"],
)
def test_to_sympy_and_back(formula):
    first = sheet({"a": 2.6, "b": 5}, y=formula)
    again = to_text(from_sympy(first.steps["y"].expression))
    assert value(again, a=2.6, b=5) == pytest.approx(first.si("y"))
