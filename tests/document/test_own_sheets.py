"""Text, functions, conditions, tables, solving, words and pictures in a user's own sheet."""

import csv
import io
import math
import pickle
import re
import shutil
import tomllib
import zipfile

import jsonschema
import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import REPORTS, assert_printed_lines_are_true, command, html_of, value

import calcs
from calcs.document.starting.schema import report_schema

SHEETS = REPORTS / "sheets"
SIZES = 'tables.t = { columns = ["h [mm]", "k", "kind"], rows = [[300, 0.75, "deep"], [100, 1.0, "thin"], [200, 0.85, ""]] }\n'
ROOF = 'given.roof = { value = "open", choices = ["closed", "open"] }\n'


@pytest.fixture
def run(load):
    def run_text(text):
        report = load(f'[calc.s]\nmethod = "sheet"\n{text}')
        assert_printed_lines_are_true(report["s"])
        report["s"].page = re.sub(r"<[^>]+>", "", html_of(report)).replace("\xa0", " ")
        return report["s"]

    return run_text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ROOF + "steps.a = \"1 if roof == 'Open' else 2\"", "one of 'closed', 'open'"),
        (ROOF + 'steps.a = "roof + 1"', "is text"),
        (ROOF + 'steps.a = "roof if 1 < 2 else 3"', "do not mix"),
        (ROOF + "steps.a = \"[roof, 'x']\"", "never part of a list"),
        (ROOF + "checks.c = \"roof < 'open'\"", "is text"),
        (ROOF + 'steps.a = "roof"\nclaimed.a = 1', "no numerical step"),
        (ROOF + 'checks.c = "1 < 2"\nuncertain.roof = { distribution = "normal", sd = 1 }', "is text"),
        ('given.roof = { value = "ajar", choices = ["closed", "open"] }', "one of 'closed', 'open'"),
        ('given.roof = "open"', "needs its choices"),
        ('given.f = { value = "60 MPa", at_most = "50000 kPa" }', "at most 50 MPa"),
        ('functions."f(x)" = "g(x)"\nfunctions."g(x)" = "f(x)"\nsteps.a = "f(1)"', "f calls g calls f"),
        ('functions."f(x)" = "x"\nsteps.a = "f(1, 2)"', "takes 1 argument"),
        ('functions."sin(x)" = "x"\nsteps.a = 1', "built-in"),
        ('functions."a(x)" = "x"\nsteps.a = 1', "name of a given or a step"),
        ('functions."f(x)" = "x + 1 m"\nsteps.a = "f(1 kN)"', "unlike dimensions"),
        (
            SIZES + 'steps.k = { table = "t", at = "350 mm", read = "below" }',
            "outside the table t, which covers 100 to 300 mm",
        ),
        (SIZES + 'steps.k = { table = "t", at = "150 mm" }', "no row exactly"),
        (SIZES + 'steps.k = { table = "t", at = "150 kN" }', "must be a length"),
        (SIZES + 'steps.k = { table = "t", at = "\'wide\'" }', "as the column h is. A table's keys stand in its first"),
        (SIZES + 'steps.kind = { table = "t", at = "200 mm" }', "row 3 is blank"),
        (SIZES + 'steps.kind = { table = "t", at = "150 mm", read = "linear" }', "is text"),
        (SIZES + 'steps.k = { table = "t", at = "1 m", formula = "1" }', "only one of"),
        (SIZES.replace("[200", "[100") + 'steps.k = { table = "t", at = "300 mm" }', "100 mm stands twice"),
        (SIZES.replace(', ""', "") + "steps.a = 1", "rows[3]: this row is ragged"),
        (SIZES.replace("0.85", '"x"') + "steps.a = 1", "all numbers or all text"),
        (
            'tables.t = { columns = ["a", "b", "k"], rows = [[1, 1, 1], [1, 2, 1], [2, 1, 1]] }\nsteps.k = { table = "t", at = [1, 1], read = "linear" }',
            "gap in its grid: no row for 2 with 2",
        ),
        ('steps.x = { solve = "x^2 == -1 m^2", between = ["1 m", "2 m"] }', "At 2 m the sides are 4 m^2 and -1 m^2"),
        ('steps.x = { solve = "1 / (x - 1.01) == 0", between = [0, 2] }', "jumps"),
        ('steps.x = { solve = "floor(x) + 1000 == 1000.5", between = [0, 2.1] }', "jumps"),
        ('steps.x = { solve = "1 == 2", between = [0, 2] }', "nothing here depends on the unknown"),
        ('steps.x = { solve = "x - 1", between = [0, 2] }', "one equation"),
        ('steps.x = { solve = "x == 1", between = [0, "y"] }\nsteps.y = "2 * x"', "may not depend"),
        (
            'steps.x = { solve = "x + y == 1", between = [0, 2] }\nsteps.y = { solve = "x == y", between = [0, 2] }',
            "need each other",
        ),
        ('steps.a = { formula = "1", image = { file = "report.toml" } }', "PNG, JPEG, GIF or SVG"),
        ('steps.a = { formula = "1", plot = { show = ["f"], between = [0, 1] } }', "none of this sheet's functions"),
        (
            'functions = { "f(x)" = "x", "g(x)" = "x * 1 m" }\nsteps.a = { formula = "1", plot = { show = ["f", "g"], between = [0, 1] } }',
            "a.plot: unlike dimensions",
        ),
        ('steps.a = 1\nwarnings.w = { when = "b > 1", text = "x" }', "warnings.w: b is not defined"),
    ],
)
def test_refusals(run, text, words):
    with pytest.raises(calcs.CalcError, match=re.escape(words)):
        run(text)


def test_a_function_that_expands_too_far_is_refused_before_it_is_built(run):
    doubling = "".join(f'functions."f{i}(x)" = "f{i - 1}(f{i - 1}(x))"\n' for i in range(1, 9))
    with pytest.raises(calcs.CalcError, match="beyond the limits"):
        run(f'functions."f0(x)" = "x * x"\n{doubling}steps.a = "f8(1)"')  # 2^256 factors


def test_an_argument_hides_a_name_only_in_its_own_function(run):
    result = run(
        'given = { x = 10, v = [1, 5] }\nfunctions = { "g(y)" = "x - y", "f(x)" = "2 * g(x + 1)", "last(u)" = "u[2]" }\nsteps.a = "f(2) + last(v)"'
    )
    assert result.si("a") == 19 and result.steps["a"].substituted == "2 * (10 - (2 + 1)) + 5"
    assert result.steps["a"].formula == "f(2) + last(v)" and result.page.count("let") == 3


def test_text_in_steps_checks_warnings_and_data(run):
    result = run(
        ROOF + SIZES + 'steps.kind = { table = "t", at = "0.3 m" }\n'
        "steps.both = \"kind if roof != 'closed' else 'none'\"\nchecks.c = \"both == 'thin'\"\nwarnings.w.text = 'It is {both}.'"
    )
    assert result["both"] == "deep" and not result.ok and result.warnings == ["It is deep."]
    assert result.to_dict()["values"]["roof"] == {"value": "open", "unit": ""}
    assert re.search(r"since\s+roof\s+=\s+open", result.page)
    assert pickle.loads(pickle.dumps(calcs.run(str(SHEETS / "snow-load.toml"))))["eaves"] == "free"


def test_a_check_that_does_not_apply_never_prints_pass(run, tmp_path, capsys):
    result = run(
        'given.T = "0 kN*m"\nchecks.c = { formula = "5 kN*m / T < 1", when = "T > 0", otherwise = "there is no torsion" }'
    )
    assert result.to_dict()["checks"]["c"] == {
        "ok": True,
        "utilisation": None,
        "applies": False,
        "formula": "5 kN*m / T < 1",
    }
    assert "PASS" not in result.page and result.page.count("Does not apply: there is no torsion") == 2
    assert command("report", tmp_path / "report.toml", "-o", tmp_path / "a.docx") == 0
    assert b"PASS" not in zipfile.ZipFile(tmp_path / "a.docx").read("word/document.xml")
    assert "1 does not apply" in capsys.readouterr().out


def test_a_condition_with_no_value_fails_its_check(run):
    result = run(
        'steps.a = { formula = "1", when = "1 > 2", otherwise = "it crushes" }\nchecks.c = { formula = "1 < 2", when = "a > 5" }'
    )
    assert not result.ok and result.checks["c"].applies and "a has no value: it crushes" in result.page


def test_on_lists_each_item_has_its_own_condition(run):
    result = run('given = { V = [1, 9, 5], R = [0.5, 10, 10] }\nchecks.c = { formula = "V <= R", when = "V > 2" }')
    assert result.ok and result.checks["c"].utilisation == pytest.approx(0.9)


@pytest.mark.parametrize("count", [3, 40_000])
def test_conditions_and_text_on_arrays(count):
    own = calcs.Sheet()
    own.input("V")
    own.input("soil", choices=["clay", "sand"])
    own.check("c", "V <= (2 if soil == 'clay' else 4)", when="V > 1")
    check = own.run(V=np.resize([0.5, 3, 3], count), soil=np.resize(["clay", "clay", "sand"], count)).checks["c"]
    assert check.ok[:3].tolist() == [True, False, True] and check.applies[:3].tolist() == [False, True, True]
    assert check.utilisation[:3] == pytest.approx([math.nan, 1.5, 0.75], nan_ok=True)


@given(st.floats(1, 4), st.floats(-2, 7), st.permutations(range(9)))
def test_a_grid_gives_any_bilinear_function_back(a, b, order):
    own, rows = calcs.Sheet(), [[x, y, 3 + 2 * x - y + x * y] for x in (1, 2, 4) for y in (-2, 0, 7)]
    own.input("a")
    own.input("b")
    own.data_table("t", ["x", "y", "k"], [rows[i] for i in order])
    own.read("k", "t", ["a", "b"], read="linear")
    one, many = own.run(a=a, b=b), own.run(a=np.array([a, 9]), b=b)
    assert one.si("k") == pytest.approx(3 + 2 * a - b + a * b) == many.si("k")[0] and "outside" in many.errors[1]
    assert value(one.steps["k"].substituted) == pytest.approx(one.si("k"), rel=1e-3)


def test_a_text_key_beside_a_number_and_a_held_end(run):
    table = 'tables.t = { columns = ["roof", "z [m]", "c"], rows = [["open", 0, 1], ["open", 10, 2], ["closed", 0, 5], ["closed", 4, 6]] }\n'
    result = run(ROOF + table + 'steps.c = { table = "t", at = ["roof", "5 m"], read = "linear" }\n'
                 """steps.d = { table = "t", column = "c", at = ["'closed'", "5 m"], read = "linear", beyond = "hold" }""")  # fmt: skip
    assert (result.si("c"), result.si("d")) == (1.5, 6) and result.page.count("end row is held") == 1


@pytest.mark.parametrize("kind", ["csv", "semicolons", "xlsx"])
def test_a_table_in_a_file(run, tmp_path, kind):
    name = "t.xlsx" if kind == "xlsx" else "t.csv"
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in (["Sections"], ["name", "W [cm^3]"], ["A 1", 1.125], ["B 2", 20]):
            book.active.append(row)
        book.save(tmp_path / name)
    else:
        (tmp_path / name).write_text(
            "name,W [cm^3]\nA 1,1.125\n" if kind == "csv" else "name;W\n;cm3\nA 1;1,125\nB 2;2,5\n"
        )
    assert run(f"""tables.t.file = "{name}"\nsteps.W = {{ table = "t", at = "'A 1'" }}""").si("W") == pytest.approx(
        1.125e-6
    )


def test_the_lowest_root_is_taken_and_the_others_are_named(run):
    result = run(
        'steps.y = "(x - 1 m) * (x - 2.5 m) * (x - 3 m)"\nsteps.x = { solve = "y == 0", between = ["4 m", "0 m"] }'
    )
    assert result.si("x") == pytest.approx(1) and "also at 2.5 m, 3 m" in result.warnings[0]
    assert result.steps["x"].substituted is None and "two sides" in result.page


def test_a_trial_with_no_value_is_passed_over_and_an_end_is_named(run):
    result = run(
        'steps.x = { solve = "sqrt(x - 2) == 1", between = [0, 9] }\nsteps.a = { minimise = "(a - 20)^2", between = [0, "x"] }'
    )
    assert result.si("x") == pytest.approx(3) == result.si("a") and "at an end of the range" in result.page


def test_a_peak_at_a_jump_is_taken_on_its_high_side(run):
    result = run(
        'functions."V(z)" = "z if z < 1.3 else 0"\nsteps.a = { maximise = "V(a)", between = [0, 4] }\nsteps.peak = "V(a)"'
    )
    assert result.si("peak") == pytest.approx(1.3, rel=1e-6)


def test_a_heading_moves_with_its_step_and_stands_before_those_brought_forward(run):
    page = run(
        'steps.a = { formula = "b + 1", heading = "First", text = "Words", note = "NoteA" }\nsteps.b = { formula = "1", note = "NoteB" }\n'
        'steps.c = { formula = "d", note = "NoteC" }\nsteps.d = { formula = "2", heading = "Second", note = "NoteD" }'
    ).page
    places = [page.index(word) for word in ("First", "NoteB", "Words", "NoteA", "Second", "NoteD", "NoteC")]
    assert places == sorted(places)


def test_a_picture_that_would_fetch_a_file_is_refused(run, tmp_path):
    (tmp_path / "a.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"><image href="other.png"/></svg>')
    with pytest.raises(calcs.CalcError, match="fetches nothing"):
        run('image = { file = "a.svg" }\nsteps.a = 1')


def test_the_sheets_issue_verify_and_fit_the_schema(tmp_path):
    for suffix in ("pdf", "docx"):
        assert command("report", REPORTS / "own-sheets.toml", "-o", tmp_path / f"a.{suffix}") == 0
    assert command("extract", tmp_path / "a.pdf", "-o", tmp_path / "out") == 0
    assert (tmp_path / "out/sheets/steel-beam.svg").exists() and calcs.load(tmp_path / "a.pdf").ok
    assert len([name for name in zipfile.ZipFile(tmp_path / "a.docx").namelist() if "media" in name]) == 2
    for path in SHEETS.glob("*.toml"):
        jsonschema.validate(tomllib.loads(path.read_text("utf-8")), report_schema())


def test_the_beam_against_its_sections_dimensions():
    for row in csv.DictReader(io.StringIO((SHEETS / "ipe-sections.csv").read_text())):
        h, b, t_w, t_f, r = (float(row[f"{name} [mm]"]) / 1e3 for name in ("h", "b", "t_w", "t_f", "r"))
        fillets, arm = (4 - math.pi) * r**2, h / 2 - t_f - 0.2234 * r
        area = 2 * b * t_f + (h - 2 * t_f) * t_w + fillets
        inertia = (b * h**3 - (b - t_w) * (h - 2 * t_f) ** 3) / 12 + fillets * arm**2
        plastic = b * t_f * (h - t_f) + t_w * (h - 2 * t_f) ** 2 / 4 + fillets * arm
        w = 1.35 * (10e3 + 7850 * area * 9.81) + 1.5 * 9e3
        expected = {
            "bending": w * 36 / 8 / (plastic * 355e6), "deflection": 5 * 9e3 * 6**3 * 360 / (384 * 210e9 * inertia),
            "shear": w * 3 / ((area - 2 * b * t_f + (t_w + 2 * r) * t_f) * 355e6 / math.sqrt(3)),
        }  # fmt: skip
        checks = calcs.run(str(SHEETS / "steel-beam.toml"), section=row["section"], grade="S355").checks
        assert {name: checks[name].utilisation for name in expected} == pytest.approx(expected, rel=2e-3)


def test_the_concrete_section_against_its_quadratic():
    tension, block, top = 1473 * 500 / 1.15, 0.8 * 300 * 17, 402 * 700  # the top bars stay elastic
    x = max(np.roots([block, top - tension, -top * 50]))
    result = calcs.run(str(SHEETS / "concrete-section.toml"))
    assert 700 * (x - 50) / x < 500 / 1.15 and result.si("x") == pytest.approx(x / 1e3)
    assert result.si("M_Rd") == pytest.approx((block * x * (450 - 0.4 * x) + top * (x - 50) / x * 400) / 1e3)


def test_the_snow_load_in_a_sweep_of_choices(tmp_path):
    shutil.copy(SHEETS / "snow-load.toml", tmp_path)
    axes = ("eaves=free;obstructed", "topography=windswept;sheltered", "alpha=10 deg;45 deg")
    command("sweep", tmp_path / "snow-load.toml", "--grid", *axes, "-o", tmp_path / "out.csv")
    loads = [
        float(row["s [kPa]"]) for row in csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text("utf-8-sig")))
    ]
    assert loads == pytest.approx(
        [0.85 * c_e * mu for steep in (0.4, 0.8) for c_e in (0.8, 1.2) for mu in (0.8, steep)]
    )


def test_a_solved_section_is_sized_audited_and_studied(load):
    text = (SHEETS / "concrete-section.toml").read_text("utf-8").replace('value = "402 mm^2"', 'value = "0 mm^2"')
    sized = load(
        text.replace('value = "1473 mm^2"', 'value = { from = "1000 mm^2", to = "2000 mm^2", step = "10 mm^2" }')
    )["section"]
    x = (450 - math.sqrt(450**2 - 2 * 230e6 / (300 * 17))) / 0.8
    assert sized.si("A_1") * 1e6 == pytest.approx(math.ceil(0.8 * x * 300 * 17 / (500 / 1.15) / 10) * 10)
    studied = load(
        text + '[calc.section.claimed]\nx = "175.0 mm"\nF_c = "714.0 kN"\n'
        '[calc.section.uncertain]\nM_Ed = { distribution = "normal", sd = "10 kN*m" }'
    )
    findings = studied.audit()["calcs"]["section"]["findings"]
    assert [each["verdict"] for each in findings.values()] == ["error", "carried"]
    assert studied["section"].si("beta_bending") == pytest.approx(
        (studied["section"].si("M_Rd") / 1e3 - 230) / 10, rel=1e-3
    )
    assert studied["section"].checks["bending"].sensitivity["A_1"] < 0
