"""The exported workbook, as LibreOffice works it and as it imports again."""

import io
import math
import re
import subprocess

import openpyxl
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from importing.books import Imported
from support import BARS, REPORTS, WALL, toml

import calcs
from calcs.api import document_of
from calcs.document.loading import load_document
from calcs.document.source import Source
from calcs.render.excel.workbook import to_xlsx


def report_of(text):
    return calcs.Report(load_document(Source("r.toml", text.encode(), lambda name: (REPORTS / name).read_bytes())))


def exported(text):
    return to_xlsx(document_of(report_of(text)))


PAD = {
    "code": "EC7-DA1", "footing_width": "2.4 m", "footing_length": "2.8 m", "depth": "1 m", "thickness": "0.6 m",
    "soil_unit_weight": "19 kN/m^3", "soil_phi": "31 deg",
    "loads": [
        {"name": "Dead", "action": "permanent", "vertical": "900 kN"}, {"name": "Floors", "action": "imposed", "vertical": "400 kN"},
        {"name": "Wind", "action": "wind", "vertical": "-60 kN", "horizontal": "40 kN", "moment": "120 kN*m"},
    ],
}  # fmt: skip
TIE = """
[calc."2 tie"]
method = "sheet"
title = "=1+1"
given = { P = { value = "=c.P_h", note = "=HYPERLINK(1)" }, s = ["2.5 m", "7 ft"], T_0 = "15 degC", end = { value = "free", choices = ["free", "held"] } }
steps.T = { formula = "P * s", unit = "kip" }
steps.T_1 = { formula = "T_0 + 20 K", unit = "degF" }
steps.n = "ceil(0.1 m * 3 / 0.1 m) + floor(max(T) / 100 kN) + round(-2.5) - -s[1]^2 / 1 m^2 + 2^3^2 + acot(-1) / 1 deg"
steps.r = { formula = "sqrt(max(T) - 380 kN)", when = "max(T) > 380 kN" }
steps.kind = "'a' if end == 'free' else 'b\\"'"
checks = { root = "r^2 > 0", exact = "0.1 m + 0.2 m <= 0.3 m", held = { formula = "T < 1 kN", when = "end == 'held'" } }
"""
# Each report; then the changes to its workbook, and the same changes to its text.
CHANGES = {
    "wall": (toml("retaining_wall", WALL | BARS) + TIE, {"c_heel": 2.1, "c_backfill_phi": 33}, {'"2.6 m"': '"2.1 m"', '"30 deg"': '"33 deg"'}),
    "eurocode": (
        '[project]\nunits = "US"\n' + toml("retaining_wall", WALL | {"code": "EC7-DA1", "surcharge": "10 kPa", "water_depth": "4 m"}),
        {"c_water_depth": 2.5}, {'"4 m"': '"2.5 m"'},
    ),
    "pad": (toml("spread_footing", PAD), {"c_moment_F3": 700, "c_footing_width": 2.2}, {"120 kN*m": "700 kN*m", "2.4 m": "2.2 m"}),
    "solved": ((REPORTS / "sheets/concrete-section.toml").read_text("utf-8"), {"section_b": 250}, None),
    "unmoved": ((REPORTS / "sheets/concrete-section.toml").read_text("utf-8"), {"section_M_Ed": 400}, {"230 kN*m": "400 kN*m"}),
    "layers": ((REPORTS / "reinforced-earth-wall.toml").read_text("utf-8"), {"wall_height": 75}, None),
    "refused": (toml("retaining_wall", WALL), {"c_stem_top": 0.9}, None),
}  # fmt: skip


def cell_named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """All in one start of LibreOffice."""
    folder = tmp_path_factory.mktemp("excel")
    for name, (text, changes, _) in CHANGES.items():
        book = openpyxl.load_workbook(io.BytesIO(exported(text)))
        for key, value in changes.items():
            cell_named(book, key).value = value
        book.save(folder / f"{name}.xlsx")
    words = [
        "soffice",
        f"-env:UserInstallation={(folder / 'profile').as_uri()}",
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        "out",
    ]
    subprocess.run([*words, *(f"{name}.xlsx" for name in CHANGES)], cwd=folder, check=True, capture_output=True)
    return {name: openpyxl.load_workbook(folder / "out" / f"{name}.xlsx", data_only=True) for name in CHANGES}


def rows_of(sheet):
    return [(key, value, formula) for _, key, value, _, formula, *_ in sheet.iter_rows(values_only=True) if key]


def assert_agrees(book, report):
    """Gives how many steps were live."""
    live = 0
    for calc_id, result in report.items():
        verdicts = {
            name: "DOES NOT APPLY" if not c.applies else "PASS" if c.ok else "FAIL" for name, c in result.checks.items()
        }
        for key, value, formula in rows_of(book[calc_id]):
            if key in verdicts and value in ("PASS", "FAIL", "DOES NOT APPLY", "OUT OF DATE"):
                assert value == verdicts.pop(key), key
            elif result.method == "spread_footing" and re.search("_sv|_ct|^q_max$|^contact$", key):
                continue  # the plane of the base pressure has no closed form
            elif key.partition("[")[0] in result.steps and value != "#N/A":
                assert formula != "OUT OF DATE", key
                expected, live = result[key], live + 1
                assert value == (
                    expected if isinstance(expected, str) else pytest.approx(expected.magnitude, rel=1e-9, abs=1e-9)
                ), key
            elif value == "#N/A":
                assert math.isnan(result.si(key)), key
        assert not verdicts
    return live


def test_libreoffice_works_changed_inputs_as_calcs_does(recalculated):
    for name, (text, _, edits) in CHANGES.items():
        for old, new in (edits or {}).items():
            text = text.replace(old, new)
        assert not edits or assert_agrees(recalculated[name], report_of(text)) > 5, name
    assert cell_named(recalculated["solved"], "section_bending").value == "OUT OF DATE"
    assert cell_named(recalculated["solved"], "section_least_steel").value == "PASS"
    verdicts = {name: book.worksheets[0]["C3"].value for name, book in recalculated.items()}
    assert [verdicts[name] for name in ("solved", "unmoved", "layers", "refused")] == [
        "OUT OF DATE",
        "FAIL",
        "OUT OF DATE",
        "REFUSED",
    ]


def test_values_are_stored_text_stays_text_and_the_bytes_repeat():
    text = CHANGES["wall"][0]
    data = exported(text)
    assert assert_agrees(openpyxl.load_workbook(io.BytesIO(data), data_only=True), report_of(text)) > 100
    written = openpyxl.load_workbook(io.BytesIO(data))
    assert {cell.data_type for cell in written["2 tie"]["A"] if cell.value} == {"s"} and data == exported(text)
    assert {"c_P_a", "c_p_a_2", "_2_tie_s_2"} <= set(written.defined_names)
    assert cell_named(written, "_2_tie_P").value == "=c_P_h" and written["c"].data_validations.count > 10


@pytest.mark.parametrize("name", ["cantilever-wall", "eurocode-wall"])
def test_an_exported_wall_imports_with_no_query(name):
    found = Imported(exported((REPORTS / f"{name}.toml").read_text("utf-8")))
    assert not (found.queries or found.wrong) and len(found.findings) > 60


NAMES = ["a", "x / L", "sin(phi)", "(x + L) / 2 m", "F / (p * L^2)", "0.25", "3", "u", "phi / 1 rad", "L / 40 mm"]
SHAPES = [
    "{} + {}", "{} - ({})", "{} * ({})", "{} / ({})", "-({})^2 + {}", "sqrt(abs({})) * {}", "max({}, {})", "({} if x > L else {})",
    "ln(1 + abs({})) - {}", "atan({}) / 1 deg / (2 + cos(phi) * {})", "ceil({}) + floor({})", "round({}) - mean({}, a)", "2^(0.1^abs({})) * {}",
]  # fmt: skip
formulas = st.recursive(
    st.sampled_from(NAMES), lambda parts: st.builds(str.format, st.sampled_from(SHAPES), parts, parts), max_leaves=6
)


@settings(max_examples=80)
@given(
    formulas,
    st.sampled_from([("1", ""), ("L", "m"), ("F * x", "kN*m"), ("F / L", "kip/ft"), ("phi", "deg")]),
    st.floats(0.2, 80),
)
def test_a_random_formula_keeps_its_value_there_and_back(formula, times, size):
    givens = {
        "a": round(size, 3),
        "x": f"{size:.4g} ft",
        "L": "350 mm",
        "phi": f"{size:.3g} deg",
        "F": "12 kN",
        "p": "3 MPa",
    }
    text = toml(
        "sheet",
        {"given": givens, "steps": {"u": "a / 7", "y": {"formula": f"({formula}) * {times[0]}", "unit": times[1]}}},
    )
    try:
        expected = report_of(text)["c"]["y"].magnitude
    except calcs.CalcError:
        assume(False)
    found = Imported(exported(text))
    assert not (found.queries or found.wrong)
    assert found.report["book"]["c_y"].magnitude == pytest.approx(expected, rel=1e-9, abs=1e-12)
