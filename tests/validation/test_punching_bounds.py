"""The punching rule beside the bounds of limit analysis, on two strips 2 m wide and 1.2 m deep."""

import pytest

import calcs

WEIGHT = {"soil_unit_weight": "17.5 kN/m^3"}


@pytest.mark.parametrize(
    ("upper", "as_bounded"),
    [
        ({"soil_phi": "40 deg"}, {"soil_phi": "40 deg"}),
        ({"undrained_strength": "100 kPa"}, {"soil_cohesion": "100 kPa"}),
    ],
    ids=["sand", "stiff clay"],
)
def test_the_rule_is_safe_over_soft_clay(upper, as_bounded):
    rule = calcs.run(
        "spread_footing", code="EC7-DA2", gamma_Rv_R2=1, shape="strip", footing_width="2 m", depth="1.2 m",
        thickness="1 m", permanent_load="100 kN/m",
        layers=[WEIGHT | upper | {"thickness": "2.7 m"}, WEIGHT | {"undrained_strength": "30 kPa"}],
    )  # fmt: skip
    bounds = calcs.run(
        "limit_analysis", problem="strip_footing", footing_width="2 m", surcharge="21 kPa", bracket="10 %",
        layers=[WEIGHT | as_bounded | {"thickness": "1.5 m"}, WEIGHT | {"soil_cohesion": "30 kPa"}],
    )  # fmt: skip
    assert 0.5 * bounds.si("q_upper") < rule.si("R_d") / 2 <= bounds.si("q_lower")
