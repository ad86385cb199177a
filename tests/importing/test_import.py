import io
import math
import zipfile

import openpyxl
import pytest
from importing.books import Imported, book
from support import REPORTS, command, html_of

import calcs
from calcs.importing.unit_labels import unit_in

DATA = [
    ["Span", "L", 6, "m"], ["Load", "w", 12, "kN/m"], ["Width", "b", 200, "mm"], ["Depth", "h", 400, "MM"],
    ["Angle", "φ", 30, "Degree"], ["Factor", "γf", 1.5], ["Strength", "f_ck", 25, "N/mm2"], ["Count", "n", 40],
]  # fmt: skip
SIN_30 = math.sin(30)


def with_cell(formula, stored, unit=None):
    """It is C9, and is called y."""
    return Imported(book(*DATA, ["Result", "y", (formula, stored), unit]))


@pytest.mark.parametrize(
    ("formula", "stored", "unit", "expected"),
    [
        ("=C2*C1^2/8*10^6/(C3*C4^2/6)", 10.125, "MPa", "w * L^2 / 8 / (b * h^2 / 6)"),
        ("=C3*C4^3/12", 200 * 400**3 / 12, "mm4", "b * h^3 / 12"),
        ("=C1-2*C3/1000-0.05", 5.55, "m", "L - 2 * b - 0.05 m"),
        ("=TAN(RADIANS(45-C5/2))^2", 1 / 3, None, "tan(45 deg - phi / 2)^2"),
        ("=C1*C5*PI()/180", math.pi, "m", "L * phi"),
        ("=DEGREES(ATAN2(C3,C4))", math.degrees(math.atan(2)), "°", "atan2(h, b)"),
        ("=ATAN(C4/C3)*180/PI()", math.degrees(math.atan(2)), None, "atan(h / b)"),
        ("=EXP(RADIANS(C5))", math.exp(math.pi / 6), None, "exp(phi / 1 rad)"),
        ("=CEILING(C4/3,25)", 150, "mm", "ceil(h / 3 / 25 mm) * 25 mm"),
        ("=C3/C4*100", 50, "%", "b / h"),
        (
            "=IF(AND(C1>5,C6<2),MAX(C3:C4,300),C3*50%)",
            400,
            "mm",
            "max(b, h, 300 mm) if L > 5 m and gamma_f < 2 else b * 0.5",
        ),
        ("=C2*C1", 72, None, "w * L"),
    ],
)
def test_a_checked_cell_loses_its_conversions(formula, stored, unit, expected):
    found = with_cell(formula, stored, unit)
    assert found.step("C9")["formula"] == expected
    assert not (found.notes.unchecked or found.queries or found.wrong)


@pytest.mark.parametrize(
    ("formula", "stored", "unit"),
    [
        ("=0.3*C7^(2/3)", 0.3 * 25 ** (2 / 3), "MPa"), ("=1-C7/250", 0.9, None), ("=C3/1000", 0.2, None), ("=C2*C3/2000", 1.2, "kN"),
        ("=C2*C1^2/8", 54, "kNm/m"), ("=C2", 12, "kN"), ("=C2+C2*C1", 84, "kN"), ("=C1*C8", 240, "mm"), ("=C2*C1", 72, "kg"),
        ("=C1*9.81", 58.86, "kPa"), ("=SIN(C5*PI()/360)", math.sin(math.pi / 12), None),
    ],
)  # fmt: skip
def test_what_cannot_be_judged_keeps_its_value_and_raises_no_false_alarm(formula, stored, unit):
    found = with_cell(formula, stored, unit)
    assert found.notes.unchecked == ["S!C9"] and not (found.queries or found.wrong)
    assert found.report["book"].warnings == ["1 formula: units checked in 0, unchecked in 1, 0 not translated."]


@pytest.mark.parametrize(
    ("formula", "stored", "unit", "kind", "right"),
    [
        ("=C2*C1", 60, "kN", "stale", 72), ("=C2*C3", 2400, "kN", "scale", 2.4), ("=C1+C3", 206, "m", "scale", 6.2),
        ("=C3*C4^3/12/1000", 200 * 400**3 / 12e3, "cm4", "scale", 20 * 40**3 / 12), ("=C1*SIN(C5)", 6 * SIN_30, "m", "angle", 3),
        ("=COS(C8+20)", math.cos(60), None, "angle", 0.5), ("=ATAN(C3/C3)", math.pi / 4, "deg", "angle", 45),
        ("=C2*C1^2/8", 54, "MPa", "unit", None), ("=C1+C7", 31, None, "unit", None), ("=-C6^2", 2.25, None, "precedence", None),
        ("=C6^2^3", 1.5**6, None, "precedence", None), ("=C1*F20", 0, "m", "blank", None),
    ],
)  # fmt: skip
def test_queries(formula, stored, unit, kind, right):
    found = Imported(book(*DATA, ["Result", "y", (formula, stored), unit], ["Other", "z", ("=C1", 6), "m"]))
    assert found.queries == {("C9", kind)} and found.report.audit()["status"] == "fail"
    assert found.wrong == ({} if right is None else {"y": "error"})
    assert found.findings["y"]["correct"] == pytest.approx(stored if right is None else right)


def test_feet_and_inches():
    found = Imported(
        book(
            ["Span (ft)", 10],
            ["Depth (in)", 8],
            ["Ratio (in)", ("=B1/12", 10 / 12)],
            ["Right (in)", ("=B1*12+B2", 128)],
        )
    )
    assert found.queries == {("B3", "scale")} and found.findings["B3"]["correct"] == pytest.approx(120)


def test_a_typed_cell_and_a_short_total_but_no_subtotal():
    rows = [[size, (f"=A{row}*2", 2 * size)] for row, size in enumerate((1, 2, 3, 4, 5), 2)]
    rows[2][1] = 7
    totals = [[("=SUM(A2:A5)", 10), ("=SUM(B3:B6)", 29)], [("=SUM(A2:A6)", 15)]]
    found = Imported(book(["a [m]", "b [m]"], *rows, *totals))
    assert found.queries == {("B4", "typed"), ("A7", "range"), ("B7", "range")} and not found.wrong


def test_every_formula_is_a_step_or_is_listed():
    cells = [
        3, ("=A1/0", "#DIV/0!"), ("=A2+1", "#DIV/0!"), ("=A5+1", 1), ("=A4", 1), ("=A5*2", 2), ("=HYPERLINK(\"x\")", "x"), ('=A1&"m"', "3m"),
        ("=[1]Other!A1", 8), ("{=SUM(A1:A1*2)}", 6), ("=A9+A10+A6", 16), ('=IF(A1>2,"Fails","O.K.")', "Fails"), ('=IF(A1>2,"big","small")', "big"),
    ]  # fmt: skip
    found = Imported(book(*([cell] for cell in cells)))
    assert found.queries == {(cell, "broken") for cell in ("A2", "A4", "A5")}
    assert [*found.notes.untranslated] == [f"S!A{row}" for row in (3, 6, 7, 8, 9, 10, 13)]
    assert found.notes.sentences()[0] == "12 formulas: units checked in 2, unchecked in 0, 10 not translated."
    assert found.report["book"].si("A11") == 16 and found.step("A12")["formula"] == "A1 <= 2"


@pytest.mark.parametrize(
    ("formula", "stored"),
    [
        ("=ROUNDUP(-A1,1)", -2.5), ("=ROUNDDOWN(-A1,1)", -2.4), ("=INT(-A1)", -3), ("=ROUND(A1*50,-1)", 120), ("=FLOOR(A1,0.2)", 2.4),
        ("=LOG(8,2)+LOG(100)", 5), ("=AVERAGE(A1:A4)", 1.725), ("=2^-1+POWER(A3,3)", 1.5), ("=(A1>2)*4", 4), ("=IF(A3,1,2)", 1), ("=A1%", 0.0245),
    ],
)  # fmt: skip
def test_it_does_what_excel_does(formula, stored):
    found = Imported(book([2.45, (formula, stored)], ["text"], [1]))
    assert not found.queries and found.report["book"].si("B1") == pytest.approx(stored)


def test_names_other_sheets_and_one_sheet_alone():
    data = book(
        ["m =", 2, "kN/m"], ["Load m =", 3, "m"], ["Unused", ("=1+1", 2)], ["Total", ("=B1*B2", 6), "kN"],
        Second_sheet=[[("=S!B4/span+MAX(S!B1,1)", 4), "kN/m"]], names={"span": "=S!$B$2"},
    )  # fmt: skip
    found = Imported(data, "second sheet")
    assert [*found.table["steps"]] == ["B4", "A1"] and [*found.table["given"]] == ["m", "span"]
    assert found.step("A1")["ref"] == "Second sheet!A1" and not found.wrong


@pytest.mark.parametrize(
    ("label", "unit"),
    [
        ("KN-M", "kN*m"), ("kN.m/m", "kN*m/m"), ("SQ MM", "mm^2"), ("m/sec.", "m/s"), ("º", "deg"), ("lb-ft", "lbf*ft"), ("kips", "kip"),
        ("KN/SQ M", "kN/m^2"), ("kN/m³", "kN/m^3"), ("[Nmm]", "N*mm"), ("kN per m run", "kN/m"), ("inches", "in"),
        ("t2", None), ("min", None), ("mm max", None), ("", None), ("/", None), ("x", None),
    ],
)  # fmt: skip
def test_labels(label, unit):
    assert getattr(unit_in(label), "text", None) == unit


def _unsaved():
    made, saved = openpyxl.Workbook(), io.BytesIO()
    made.active.append([1, "=A1*2"])
    made.save(saved)
    return saved.getvalue()


def _zipped(**files):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"a,b", "readable"), (lambda: book([1, ("=A1", 1)])[:900], "readable"), (lambda: book([1, 2]), "no formula"),
        (_unsaved, "stored"), (lambda: b"\xd0\xcf\x11\xe0", ".xlsx"), (lambda: _zipped(mimetype="", **{"content.xml": ""}), ".xlsx"),
        (lambda: _zipped(**{"[Content_Types].xml": " " * 50_000_000}), "unpacks to over"),
    ],
)  # fmt: skip
def test_refusals(make, words, tmp_path, capsys):
    (tmp_path / "a.xlsx").write_bytes(make())
    assert command("import", tmp_path / "a.xlsx") == 2 and words in capsys.readouterr().err
    assert not (tmp_path / "a.toml").exists()


def test_the_audit_fails_until_each_query_is_deleted_and_edits_are_kept(tmp_path, capsys):
    (tmp_path / "a.xlsx").write_bytes(book([3, ("=-A1^2", 9)]))
    output = tmp_path / "a.toml"
    assert [command("import", tmp_path / "a.xlsx") for _ in range(2)] == [0, 0]
    assert command("audit", output) == 1 and "Query on S!B1" in capsys.readouterr().out
    assert "1 query stands" in html_of(calcs.load(output))
    output.write_text("".join(line for line in output.read_text().splitlines(True) if "precedence" not in line))
    assert command("audit", output) == 0 and command("import", tmp_path / "a.xlsx") == 2


def test_the_example_is_what_its_workbook_imports_as(tmp_path):
    assert command("import", REPORTS / "strip-footing.xlsx", "-o", tmp_path / "a.toml") == 0
    assert (tmp_path / "a.toml").read_text("utf-8") == (REPORTS / "audit-of-a-workbook.toml").read_text("utf-8")
