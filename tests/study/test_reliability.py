import math
from statistics import NormalDist

import pytest

import calcs

TEMPLATE = """[calc.c]
method = "sheet"
given = {{ R = "{0} kN", S = "100 kN" }}
checks.strength = "S <= R"
[calc.c.uncertain]
{1}
"""
NORMAL = 'R = { distribution = "normal", sd = "20 kN" }\nS = { distribution = "normal", cov = 0.15 }'
LOGNORMAL = 'R = { distribution = "lognormal", cov = 0.1 }\nS = { distribution = "lognormal", cov = 0.2 }'


@pytest.mark.parametrize(
    ("mean", "spread", "beta"),
    [
        (160, NORMAL, 2.4),
        (75, NORMAL, -1),
        (250, LOGNORMAL, math.log(2.5 * math.sqrt(1.04 / 1.01)) / math.sqrt(math.log(1.04 * 1.01))),
        (110, 'R = { distribution = "uniform", sd = "10 kN" }', -NormalDist().inv_cdf(0.5 - 0.5 / math.sqrt(3))),
    ],
)
def test_closed_forms(load, mean, spread, beta):
    result = load(TEMPLATE.format(mean, spread))["c"]
    assert result.si("beta_strength") == pytest.approx(beta, rel=1e-4)
    assert result["p_f_strength"].magnitude == pytest.approx(NormalDist().cdf(-beta), rel=0.03)
    found = result.to_dict()["reliability"]["strength"]
    assert found["interval"][0] < found["p_f"] < found["interval"][1]
    assert found["design_point"]["R"]["value"] == pytest.approx(
        found["design_point"].get("S", {"value": 100})["value"], rel=1e-4
    )


@pytest.mark.parametrize(
    "spread",
    [
        'T = { distribution = "normal", cov = 0.1 }',
        'R = { distribution = "gumbel", cov = 0.1 }',
        'R = { distribution = "normal", sd = 3 }',
        'R = { distribution = "normal" }',
    ],
)
def test_a_bad_distribution_is_refused(load, spread):
    with pytest.raises(calcs.CalcError, match=":6: calc c: uncertain"):
        load(TEMPLATE.format(160, spread))


@pytest.mark.parametrize("check", ["ceil(S / 50) <= 3", "floor(S / 50) <= 2", "(1 if S < 150 else 3) <= 2"])
def test_a_check_that_is_not_smooth_gets_no_false_index(load, check):
    text = f'[calc.c]\nmethod = "sheet"\ngiven.S = 100\nchecks.a = "{check}"\n'
    result = load(text + 'uncertain.S = { distribution = "normal", sd = 20 }')["c"]
    assert math.isnan(result.si("beta_a"))
    assert result.si("p_f_a") == pytest.approx(NormalDist().cdf(-2.5), rel=0.1)
    assert "index of 2.5" in result.warnings[0]
