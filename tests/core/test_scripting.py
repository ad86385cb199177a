"""What a scripter meets in the first hour."""

import pickle
import shutil

import nbformat
import numpy as np
import pandas
import pint
import pytest
import sympy
from matplotlib.mathtext import MathTextParser
from nbclient import NotebookClient
from support import BARS, REPORTS, WALL, command, pdf_pages

import calcs


@pytest.fixture(scope="module")
def units():
    return pint.UnitRegistry()


def wall(**changes):
    return calcs.run("retaining_wall", **WALL | changes)


def test_results_are_in_the_callers_registry_and_still_meet_q(units):
    pressure = wall(heel=[2.6, 3] * units.m)[0]["q_max"]
    assert 100 * units.kPa < pressure < 300 * units.kPa
    assert calcs.Q("100 kPa") < pressure < calcs.Q("6000 psf")
    assert np.maximum(pressure * 2 - calcs.Q("1 kPa"), calcs.Q("1 MPa")) == 1000 * units.kPa
    assert wall()["q_max"] < 300 * units.kPa
    assert pickle.loads(pickle.dumps(wall(heel=2.6 * units.m)))["B"].magnitude == pytest.approx(4)


def test_the_application_registry_is_used(units):
    before = pint.get_application_registry().get()
    pint.set_application_registry(units)
    try:
        assert 300 * units.kPa > wall()["q_max"]
    finally:
        pint.set_application_registry(before)


def test_one_case_of_many():
    walls = wall(heel=["2 m", "3000 mm", "-1 m"], toe=calcs.Q([[0.5], [1]], "m"))
    assert walls[1, 1].si("B") == pytest.approx(1 + 0.7 + 3)
    assert walls[:, 0].si("B") == pytest.approx([3.2, 3.7])
    with pytest.raises(calcs.CalcError, match="heel"):
        walls[0, 2]
    with pytest.raises(calcs.CalcError, match="one case already"):
        wall()[0]


def test_a_report_file_takes_no_list_of_cases(load):
    with pytest.raises(calcs.CalcError, match="not a list"):
        load((REPORTS / "cantilever-wall.toml").read_text("utf-8").replace('"2.6 m"', '["2 m", "3 m"]'))


def test_a_frame_keeps_the_labels_of_a_series():
    heels = pandas.Series([2.0, 3.0], ["north", "south"])
    assert wall(heel=calcs.Q(heels, "m")).to_frame()["B [m]"].to_dict() == pytest.approx({"north": 3.4, "south": 4.4})


def test_latex_is_the_printed_line():
    latex = wall(backfill_slope=None).steps["K_a"].latex.replace(" ", "")
    assert latex.startswith(r"K_{\mathrm{a}}=\tan^{2}\left(45{}^{\circ}-\frac{\varphi_{1}}{2}\right)=")
    assert latex.endswith(r"\frac{30{}^{\circ}}{2}\right)=0.3333")
    for step in [*wall(**BARS).steps.values()][:70]:
        assert (
            MathTextParser("path")
            .parse("$" + step.latex.replace(r"\le ", r"\leq ").replace(r"\ge ", r"\geq ") + "$")
            .width
            > 0
        )


def test_a_scripted_report_verifies(tmp_path, units):
    beam = calcs.Sheet("Beam")
    beam.input("span", "L", "m", "Span")
    beam.heading("Bending")
    beam.step("M", "12 kN/m * L^2 / 8", "kN*m")
    beam.check("bending", "M <= 30 kN*m")
    solved = wall(toe=0.7 * units.m).solve("heel", FS_overturning=3.2)
    calcs.Report([solved, beam.run(span="4 m")], title="Scripted").write(tmp_path / "a.pdf", detail="summary")
    assert command("verify", tmp_path / "a.pdf", "--unsigned") == 0
    again = calcs.load(tmp_path / "a.pdf")
    assert (again["calc_1"].si("FS_overturning"), again["calc_2"].text("M")) == (pytest.approx(3.2), "24 kN*m")


def test_a_sheet_with_python_in_it_prints_but_cannot_be_run_again(tmp_path, capsys):
    sheet = calcs.Sheet("Counted")
    sheet.compute(lambda: {"n": 17}, [], {"n": ("", "Joists")}, "Counted.")
    sheet.run().write(tmp_path / "a.pdf")
    assert "n=17" in "".join(pdf_pages((tmp_path / "a.pdf").read_bytes()))
    assert command("verify", tmp_path / "a.pdf", "--unsigned") == 1
    assert "only that script" in capsys.readouterr().out
    with pytest.raises(calcs.CalcError, match="take one"):
        wall(heel=["2 m", "3 m"]).write(tmp_path / "b.pdf")


def test_what_input_returns_is_no_symbol():
    sheet = calcs.Sheet()
    w, span = sheet.input("w", unit="kN/m"), sheet.input("L", unit="m")
    assert w and w == 1 and ["a"] * w == ["a"] and 2 + span == 3
    for formula in (lambda: w, lambda: w * span**2 / 8, lambda: 1.5 * w, lambda: w * 0.5, lambda: sympy.sqrt(span)):
        with pytest.raises(calcs.CalcError, match="no symbol"):
            sheet.step("M", formula())


def test_keys_complete():
    method = calcs.list_methods().retaining_wall
    assert "heel" in method.__signature__.parameters and "spread_footing" in dir(calcs.list_methods())
    assert {"heel", "P_a"} <= set(method(**WALL)._ipython_key_completions_())


def test_the_notebook_runs_under_a_kernel(tmp_path):
    notebook = nbformat.read(shutil.copy(REPORTS / "wall-notebook.ipynb", tmp_path), 4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.data for cell in notebook.cells for output in cell.get("outputs", ()) if "data" in output]
    assert shown[0]["text/latex"].endswith("= 0.3073$")  # tan²(45° − 16°)
    assert "<iframe" in shown[-1]["text/html"] and (tmp_path / "wall.pdf").exists()
