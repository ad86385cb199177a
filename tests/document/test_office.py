import pytest

import calcs
from calcs.document.starting.starter import SHEET_EXAMPLE

PLUGIN = """import calcs
@calcs.method("Double")
def build(sheet):
    sheet.input("a", unit="m")
    sheet.step("b", "2 * a", "m")
"""


def test_a_checked_sheet_with_new_inputs(load, tmp_path):
    (tmp_path / "lintel.toml").write_text(SHEET_EXAMPLE)
    text = '[calc.a]\nmethod = "lintel.toml"\nL = "4 m"\nw = "5 kN/m"\n'
    result = load(text)["a"]
    assert (result.text("M"), result.warnings) == ("10 kN*m", ["Not given here, and so as in lintel.toml: M_R."])
    with pytest.raises(calcs.CalcError, match=r"report.toml:3: calc a: L: 4 kN is a force"):
        load(text.replace("4 m", "4 kN"))
    (tmp_path / "lintel.toml").write_text(SHEET_EXAMPLE.replace("L^2", "LL^2"))
    with pytest.raises(calcs.CalcError, match=r"lintel.toml:14: calc lintel: M: LL is not defined"):
        load(text)


def test_a_method_from_an_installed_package(tmp_path, monkeypatch):
    (tmp_path / "office_methods.py").write_text(PLUGIN)
    info = tmp_path / "office_methods-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: office-methods\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[calcs.methods]\ndouble = office_methods:build\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert calcs.run("double", a="2 m").text("b") == "4 m"


def test_an_offices_templates_and_logo(load, tmp_path):
    office = tmp_path / "office"
    office.mkdir()
    (office / "summary.html").write_text("<p>Our own first page: {{ verdict }}</p>")
    (office / "logo.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M0 0h9v9z"/></svg>'
    )
    report = load(SHEET_EXAMPLE)
    for name in ("a.pdf", "a.html"):
        report.write(tmp_path / name, templates=office)
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "Our own first page: The one check passes" in page
    assert 'src="data:image/svg+xml' in page
