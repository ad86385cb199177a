"""What must hold for every example report and every method."""

import pickle
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from support import REPORTS, assert_printed_lines_are_true, command, html_of

import calcs
from calcs.core.public.result import calculation_of
from calcs.core.units.quantities import Given
from calcs.document.starting.starter import example_inputs
from calcs.methods.catalogue import BUILT_IN, find_method

EXAMPLES = sorted(REPORTS.glob("*.toml"))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_prints_true_lines_and_sound_pictures(path):
    report = calcs.load(path)
    for result in report.values():
        assert_printed_lines_are_true(result)
    pictures = re.findall("<svg.*?</svg>", html_of(report))
    assert pictures
    for picture in pictures:
        assert float(ElementTree.fromstring(picture).get("width")[:-2]) <= 493
        assert not re.search(r"\bnan\b", picture)


def test_every_method_has_an_example():
    text = "".join(path.read_text("utf-8") for path in EXAMPLES)
    assert set(BUILT_IN) <= set(re.findall(r'method = "(\w+)"', text))


@pytest.mark.parametrize("name", [*BUILT_IN, "sheet"])
def test_a_new_file_runs(name, tmp_path, capsys):
    assert command("new", name, "-o", tmp_path / "new.toml") == 0
    assert command("report", tmp_path / "new.toml", "-o", tmp_path / "new.html") == 0
    assert command("explain", name) == 0
    assert name in capsys.readouterr().out


@pytest.mark.parametrize("name", [name for name in BUILT_IN if name != "pad_schedule"])  # it takes no arrays
def test_array_and_single_runs_agree_and_pickle(name):
    inputs, _ = example_inputs(find_method(name), {})
    if name == "cpt_profile":
        inputs = {"soundings": [inputs["soundings"][0] | {"distance": f"{d} m"} for d in (2, 3)]}
    base = calculation_of(pickle.loads(pickle.dumps(calcs.run(name, **inputs))))
    declared = base.definition.inputs
    givens = {d.key: base.run.givens.get(d.symbol) for d in declared if not d.whole}
    givens = {key: given for key, given in givens.items() if given and not given.origin}
    factors = np.random.default_rng(0).uniform(0.97, 1, (len(givens), 2))
    columns = {key: Given(g.magnitude * row, g.unit) for (key, g), row in zip(givens.items(), factors, strict=True)}
    many = base.recalculated(columns)
    for row in range(2):
        one = base.recalculated({key: Given(column.magnitude[row], column.unit) for key, column in columns.items()})
        for step in one.steps:
            assert many.si(step)[row] == pytest.approx(one.si(step), rel=1e-7, nan_ok=True), step
        assert many.ok[row] == one.ok
