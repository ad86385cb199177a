import openpyxl
import pytest
from support import command, html_of, refusal, toml

import calcs

KEYS = {
    "code": "EC7-DA2", "footing_width": {"from": "1 m", "to": "2.4 m", "step": "0.2 m"}, "depth": "1 m",
    "thickness": "0.5 m", "soil_unit_weight": "18 kN/m^3", "allowable_pressure": "200 kPa",
}  # fmt: skip
HEADER = "pad,name,action,vertical [kN]\n"
TABLE = HEADER + "A,Dead,permanent,300\nB,Dead,permanent,5000\nA,Floors,Imposed,100.5\n<C>,Dead,permanent,200\n"


def test_each_pad_is_sized_alone_and_one_that_fails_stops_no_other(load):
    report = load(toml("pad_schedule", KEYS | {"table": TABLE}))
    result = report["c"]
    # The least widths at which load / B^2 + 21.5 kPa is within 200 kPa.
    assert [result.si(f"footing_width_{n}") for n in (1, 2, 3)] == [1.6, 2.4, 1.2]
    assert [check.ok for check in result.checks.values()] == [True, False, True]
    assert result.si("volume") == pytest.approx((1.6**2 + 2.4**2 + 1.2**2) / 2)
    assert result.si("q_max_1") == pytest.approx(400.5e3 / 1.6**2 + 21.5e3)
    assert any(warning.startswith("Pad B:") and "None passes" in warning for warning in result.warnings)
    assert "Pad &lt;C&gt;" in html_of(report)


def test_a_pad_whose_check_has_no_value_fails():
    table = "pad,name,action,vertical [kN],moment [kN*m]\nA,Dead,permanent,100,900\n"
    assert not calcs.run("pad_schedule", **KEYS, table=table).checks["pad_1"].ok


def test_a_workbook_and_a_continental_table_read_alike(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Loads"],
        ["Pad", "Name", "Action", "Vertical"],
        [None, None, None, "MN"],
        ["A", "G", "permanent", 0.4005],
    ):
        book.active.append(row)
    book.save(tmp_path / "loads.xlsx")
    (tmp_path / "loads.csv").write_text("pad;name;action;vertical (kN);note\nA;G;permanent;400,5;roof\n", "utf-16")
    for name in ("loads.xlsx", "loads.csv"):
        result = calcs.run("pad_schedule", **KEYS, file=str(tmp_path / name))
        assert result.si("q_max_1") == pytest.approx(400.5e3 / 1.6**2 + 21.5e3)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,Q,imposed,#N/A", "line 3: vertical"),
        ("A,Q,imposed,5 m", "line 3: vertical"),
        ("A,Q,quake,5", "line 3: action"),
        ("A,Dead,imposed,5", "line 3: the name"),
        (",Q,imposed,5", "line 3: it names no pad"),
        ("a,Q,imposed,5", "line 3: .* one way"),
        ("A,Q,imposed,5,7", "line 3: .* no heading"),
        ("B,Q,imposed,5", "pad B, from line 3: .*permanent"),
    ],
)
def test_a_faulty_row_is_named_by_its_line(rows, message):
    with pytest.raises(calcs.CalcError, match=message):
        calcs.run("pad_schedule", **KEYS, table=f"{HEADER}A,Dead,permanent,300\n{rows}\n")


def test_other_refusals():
    assert "vertical" in refusal("pad_schedule", **KEYS, table=TABLE.replace("vertical", "verticle"))
    assert "permanent_load" in refusal("pad_schedule", **KEYS, table=TABLE, permanent_load="1 kN")
    assert "single values" in refusal(
        "pad_schedule", **KEYS | {"footing_width": calcs.Q([1.0, 2.0], "m").to("m")}, table=TABLE
    )


def test_a_schedule_is_swept_row_by_row(tmp_path):
    (tmp_path / "pads.toml").write_text(toml("pad_schedule", KEYS | {"table": HEADER + "A,G,permanent,400\n"}))
    (tmp_path / "rows.csv").write_text("allowable_pressure [kPa]\n50\n200\n")
    command(
        "sweep", tmp_path / "pads.toml", "--calc", "c", "--cases", tmp_path / "rows.csv", "-o", tmp_path / "out.csv"
    )
    assert [line.split(",")[1] for line in (tmp_path / "out.csv").read_text().splitlines()[1:]] == ["fail", "pass"]
