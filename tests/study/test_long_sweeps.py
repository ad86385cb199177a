"""A long table is read by columns, and must give what the reader of untidy tables gives."""

import csv
import datetime
from decimal import Decimal

import numpy as np
import polars
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import command

from calcs.document.starting.starter import SHEET_EXAMPLE
from calcs.files import columnar, table_reader
from calcs.study import cases

ROWS = [f"r{n},{1 + n % 37 / 10:.2f},{5 + n % 11}" for n in range(3000)]
ODDITIES = {
    "none": [], "blank": [""], "ragged": ["x,2,3,4", "y,2"], "words": ["x,two,3", "y,inf,3", "z,,3"], "units": ["x,2400 mm,3"],
    "total": ["Total,9,9"], "header": ["id,L [m],w [kN/m]"], "quoted": ['"a\nb",2,3'], "spaces": [" x , 2 ,3", "=1+1,+2,1e1"],
}  # fmt: skip


@pytest.fixture(autouse=True)
def lintel(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(table_reader, "_STRETCH", 2000)
    monkeypatch.setattr(cases, "_WORTH_A_BLOCK", 100)
    monkeypatch.setattr("calcs.files.table_writer._WORTH_IMPORTING_POLARS", 100)
    (tmp_path / "a.toml").write_text(SHEET_EXAMPLE)


def swept(capsys):
    command("sweep", "a.toml", "--cases", "rows.csv", "-o", "out.csv")
    with open("out.csv", encoding="utf-8-sig", newline="") as file:
        rows = [
            [float(cell) if cell[:1].isdigit() and " " not in cell else cell for cell in row]
            for row in csv.reader(file)
        ]
    return rows, capsys.readouterr()


@pytest.mark.parametrize("european", [False, True])
@pytest.mark.parametrize("oddity", ODDITIES)
def test_both_readers_agree(tmp_path, monkeypatch, capsys, oddity, european):
    text = "\n".join(["id,L [m],w [kN/m]", *ROWS[:2500], *ODDITIES[oddity], *ROWS[2500:]])
    (tmp_path / "rows.csv").write_text(text.replace(",", ";").replace(".", ",") if european else text)
    blocks, tidy = [], columnar.tidy_columns
    monkeypatch.setattr(columnar, "tidy_columns", lambda *args: blocks.append(tidy(*args)) or blocks[-1])
    quick, quick_words = swept(capsys)
    monkeypatch.setattr(columnar, "is_installed", lambda: False)
    plain, words = swept(capsys)
    assert any(blocks) and quick_words == words and len(quick) == len(plain) >= 3001
    assert [
        row for row, other in zip(quick, plain, strict=True) if row != other and row != pytest.approx(other, rel=2e-9)
    ] == []
    assert quick[-1][quick[0].index("M [kN*m]")] == pytest.approx(12 * 1.2**2 / 8)


def test_parquet_in_and_out(capsys):
    spans = polars.Series([2.1, None, 4], dtype=polars.Float32)
    polars.DataFrame({"id": ["=a", "b", None], "L [m]": spans, "w": ["10 kN/m", "1 kN/m", "8 kN/m"]}).write_parquet(
        "in.parquet"
    )
    assert command("sweep", "a.toml", "--cases", "in.parquet", "-o", "out.parquet") == 1
    found = polars.read_parquet("out.parquet")
    assert (found["status"].to_list(), found["id"][0]) == (["pass", "error", "fail"], "=a")
    np.testing.assert_allclose(found["M [kN*m]"].to_numpy(), [10 * 2.1**2 / 8, np.nan, 16], rtol=1e-12)
    with open("in.parquet", "r+b") as file:
        file.truncate(200)
    assert command("sweep", "a.toml", "--cases", "in.parquet", "-o", "out.parquet") == 2
    assert "not a whole Parquet file" in capsys.readouterr().err


def test_text_in_parquet_shows_its_decimal_mark_and_leaves_true_numbers_alone():
    polars.DataFrame({"L [m]": [1.125, 2.0], "w [kN/m]": ["2,500", "1,25"]}).write_parquet("in.parquet")
    assert command("sweep", "a.toml", "--cases", "in.parquet", "-o", "out.parquet") == 0
    moments = polars.read_parquet("out.parquet")["M [kN*m]"].to_list()
    assert moments == pytest.approx([2.5 * 1.125**2 / 8, 1.25 * 2**2 / 8])


@pytest.mark.parametrize("cell", [datetime.timedelta(days=2), b"\xff", [1.0, 2.0]])
def test_a_parquet_column_of_neither_numbers_nor_text_is_named(cell, capsys):
    polars.DataFrame({"L [m]": [cell]}).write_parquet("in.parquet")
    assert command("sweep", "a.toml", "--cases", "in.parquet", "-o", "out.csv") == 2
    assert 'column "L [m]" holds' in capsys.readouterr().err


@given(st.lists(st.floats(-1e300, 1e300) | st.floats(-1e12, 1e12) | st.just(np.nan), min_size=1))
def test_a_long_table_is_written_to_ten_figures(values):
    lines = columnar.csv_lines(["row", np.array(values)]).decode().splitlines()
    for value, line in zip(values, lines, strict=True):
        cell = line.removeprefix("row,")
        if np.isnan(value):
            assert not cell
        else:
            assert len(Decimal(cell).normalize().as_tuple().digits) <= 10
            assert float(cell) == pytest.approx(value, rel=5.01e-10, abs=0)
