"""Every public call documents its arguments, with an example that runs."""

import doctest
import inspect
import re
from pathlib import Path

import pytest
from support import REPORTS, WALL

import calcs


def public_calls():
    for name in calcs.__all__:
        yield name, (found := getattr(calcs, name))
        for member, function in inspect.getmembers(found, inspect.isfunction) if inspect.isclass(found) else ():
            if not member.startswith("_") and function.__module__.startswith("calcs."):
                yield f"{name}.{member}", function


@pytest.fixture(scope="module")
def results():
    path = REPORTS / "cantilever-wall.toml"
    wall, walls = (calcs.run("retaining_wall", **WALL | {"heel": heel}) for heel in ("2.6 m", ["2 m", "3 m"]))
    return {
        "__name__": "example",
        "calcs": calcs,
        "inputs": WALL,
        "path": path,
        "report": calcs.load(path),
        "wall": wall,
        "walls": walls,
    }


@pytest.mark.parametrize(("name", "call"), [*public_calls()], ids=lambda each: each if isinstance(each, str) else "")
def test_a_public_call_is_documented(name, call, results, tmp_path, monkeypatch):
    text = inspect.getdoc(call)
    arguments = set(inspect.signature(call).parameters) - {"self", "calculation"}
    assert arguments <= set(re.findall(r"\w+", text.partition(">>>")[0]))
    monkeypatch.chdir(tmp_path)
    Path("rows.csv").write_text("heel [m]\n0.5\n2.8\n")
    sheet, wall = calcs.Sheet("Beam"), results["wall"]
    sheet.input("span", "L", "m", default="4 m")
    sheet.input("load", "w", "kN/m", default="12 kN/m")
    names = results | {"sheet": sheet, "sketch": calcs.Sketch(wall), "chart": calcs.Chart(wall, ("x", "m"), ("y", ""))}
    examples = doctest.DocTestParser().get_doctest(text, names, name, None, None)
    assert examples.examples and not doctest.DocTestRunner().run(examples).failed
