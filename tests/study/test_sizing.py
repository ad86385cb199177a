import pytest
from support import WALL, refusal

import calcs

BEAM = """
[calc.c]
method = "sheet"
given.d = { from = "100 mm", to = "0.5 m", step = "5 cm" }
checks.strength = "d >= LEAST"
checks.headroom = "d <= 300 mm"
"""


def test_the_smallest_that_passes_though_bigger_fails(load):
    result = load(BEAM.replace("LEAST", "210 mm"))["c"]
    assert result.text("d") == "250 mm"
    assert result.to_dict()["sizing"]["governing"] == "strength"
    assert result.warnings == ["A larger d is not always safe: 350 mm fails."]


def test_with_none_passing_the_nearest_miss_is_shown(load):
    result = load(BEAM.replace("LEAST", "420 mm"))["c"]
    assert (result.ok, result.text("d")) == (False, "350 mm")
    assert "nearest miss" in result.warnings[0]


def test_values_that_cannot_exist_are_passed_over():
    result = calcs.run("retaining_wall", **WALL | {"stem_bottom": {"from": "0.2 m", "to": "1 m", "step": "0.1 m"}})
    assert result.si("stem_bottom") == pytest.approx(0.7)
    assert "3 values could not be worked" in result.to_dict()["sizing"]["summary"]


@pytest.mark.parametrize(
    "change", [{"step": "0 m"}, {"to": "1 m"}, {"step": "1 kN"}, {"step": "1e-9 m"}, {"by": "1 m"}, {"from": 2}]
)
def test_a_bad_range_is_refused(change):
    heel = {"from": "2 m", "to": "3 m", "step": "0.1 m"} | change
    assert refusal("retaining_wall", **WALL | {"heel": heel}).startswith("heel")
