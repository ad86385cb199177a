import pytest
from support import WALL, toml

import calcs

LINKED = """
[calc.b]
method = "sheet"
given = { P = "=a.P", s = "2 m" }
steps = { T = "P * s" }
[calc.a]
method = "sheet"
steps = { P = "3 kN/m" }
"""


def test_a_calc_takes_the_result_of_a_later_one(load):
    report = load(LINKED)
    assert [*report] == ["b", "a"]
    assert report["b"].text("T") == "6 kN"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("=a.P", "=a.PP", ":4: calc b: P: there is no value named PP. Did you mean P?"),
        ("=a.P", "=c.P", ":4: calc b: P: there is no calc c"),
        ("=a.P", "=b.T", "circle"),
        ("P * s", "P + s", ":5: calc b: T: unlike dimensions"),
        ('"3 kN/m"', '"3 kN/"', ":8: calc a: P: expected a number"),
        ('"2 m"', "2 m", ':4: quotation marks are wrong or missing. Write: given = { P = "=a.P", s = "2 m" }'),
        ("steps = { T", "step = { T", ":5: calc b: step: unknown key. Did you mean steps?"),
        ("[calc.b]", '[project]\nunits = "metric"\n[calc.b]', ':3: project.units: must be "SI" or "US"'),
    ],
)
def test_a_refusal_names_file_line_calc_and_key(load, old, new, expected):
    with pytest.raises(calcs.CalcError) as raised:
        load(LINKED.replace(old, new))
    assert expected in str(raised.value)
    assert "report.toml" in str(raised.value)
    assert len(raised.value.faults) == 1


def test_the_line_of_a_key_inside_a_list_of_tables(load):
    text = """[calc.c]
method = "earth_pressure"
text = '''
[calc.decoy]
'''
layers = [
  { thickness = "1 m", soil_unit_weight = "18 kN/m3", soil_phi = "30 deg" },  # a, [comment
  { thickness = "1 m", soil_unit_weight = "18 kN/m3", soil_phi = 30 },
]
surcharge = "5 m"
"""
    with pytest.raises(calcs.CalcError) as raised:
        load(text)
    assert {fault.key: fault.line for fault in raised.value.faults} == {"layers[2].soil_phi": 8, "surcharge": 10}


def test_results_print_in_the_projects_units_whatever_was_typed(load):
    wall = load('[project]\nunits = "US"\n' + toml("retaining_wall", WALL))["c"]
    assert wall.to_dict()["values"]["P_a"] == {"value": pytest.approx(161.2 / 14.594, rel=1e-3), "unit": "kip/ft"}
    assert wall.steps["B"].substituted == "0.7 m + 0.7 m + 2.6 m"
