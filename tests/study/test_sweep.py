import csv
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from support import WALL, command, toml

import calcs
from calcs.document.starting.starter import SHEET_EXAMPLE
from calcs.study import sweep


@pytest.fixture
def lintel(tmp_path):
    (tmp_path / "lintel.toml").write_text(SHEET_EXAMPLE)
    return tmp_path / "lintel.toml"


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def swept(report, text, *more, out="out.csv"):
    cases, output = report.with_name("rows.csv"), report.with_name(out)
    cases.write_bytes(text if isinstance(text, bytes) else text.encode())
    status = command("sweep", report, "--cases", cases, "-o", output, *more)
    return status, rows_of(output) if output.exists() and out.endswith("csv") else output


@pytest.mark.parametrize(
    "text",
    ["L [m],w [kN/m]\n2,10.5\n3,8\n", "Spans\n\nL (mm);w (kN/m)\n2000;10,5\n3000;8\n", "L,w\n2 m,10.5 kN/m\n300 cm,8 kN/m\n",
     "L,w,Remarks\nm,kN/m,\n2,10.5,a\n3,8,b\n", "L [m],w [kN/m]\n2 m,10.5\n300 cm,8\n",
     "Job 12  Rev 3  2024\nL [mm]  w [kN/m]\n 2 000      10.5\n 3 000       8.0\n", "L [m]\tw [kN/m]\n2\t\t10.5\n3\t\t8\n",
     "l [M]\tW [KN/m]\r\n2\t10.5\r\n3\t8\r\n".encode("utf-16")],
)  # fmt: skip
def test_rows_as_people_save_them(lintel, text):
    status, rows = swept(lintel, text)
    assert (status, [row["M [kN*m]"] for row in rows]) == (0, ["5.25", "9"])


def test_a_bad_row_is_marked_and_text_stays_text(lintel):
    text = "id,L [m]\n=1+1,2\nb,two\nc,\nd,1e200\ne,4\nf,2,5\n"
    status, rows = swept(lintel, text)
    assert status == 1
    assert [row["status"] for row in rows] == ["pass", "error", "error", "error", "fail", "error"]
    assert [row["reason"][:12] for row in rows[1:4]] == ['L: "two" is ', "L: the cell ", "M: overflow:"]
    assert (rows[0]["id"], rows[3]["M [kN*m]"]) == ("'=1+1", "")
    cell = openpyxl.load_workbook(swept(lintel, text, out="out.xlsx")[1]).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize("text", ["L [m],ww [kN/m]\n1,2\n", "L\n2\n", "L [kN]\n2\n", "L [m]\n", "L [m],L [m]\n1,2\n"])
def test_a_bad_header_is_refused(lintel, text):
    assert swept(lintel, text)[0] == 2
    assert not lintel.with_name("out.csv").exists()


def test_options_and_sizing_row_by_row(tmp_path):
    (tmp_path / "w.toml").write_text(
        toml("retaining_wall", WALL | {"heel": {"from": "2 m", "to": "5 m", "step": "0.1 m"}})
    )
    _, rows = swept(tmp_path / "w.toml", "use_passive,stem_height [m]\nTRUE,6\nfalse,6\nmaybe,6\n")
    for row, passive in zip(rows, (True, False), strict=False):
        heel = float(row["heel [m]"])
        assert calcs.run(
            "retaining_wall", **WALL | {"use_passive": passive, "heel": calcs.Q([heel - 0.1, heel], "m")}
        ).ok.tolist() == [False, True]
    assert rows[2]["reason"].startswith("use_passive: must be one of")


@pytest.mark.parametrize("workers", ["none", "processes", "cluster"])
def test_a_grid_on_any_executor(lintel, monkeypatch, workers):
    monkeypatch.setattr(sweep, "CHUNK", 7)
    words = ["sweep", lintel, "--grid", "L=1 m:3 m:10 cm", "w=8 kN/m;4000 N/m", "-o", lintel.with_name("g.csv")]
    if workers == "cluster":
        from distributed import LocalCluster

        with LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as cluster:
            assert command(*words, "--scheduler", cluster.scheduler_address) == 0
    else:
        assert command(*words, "--jobs", 1 + (workers == "processes")) == 0
    expected = [w * (span / 10) ** 2 / 8 for span in range(10, 31) for w in (8, 4)]
    assert [float(row["M [kN*m]"]) for row in rows_of(lintel.with_name("g.csv"))] == pytest.approx(expected)


def test_from_python_and_a_report_for_each_row(lintel):
    folder = lintel.with_name("issued")
    swept(lintel, "L [m]\n2.125\nx\n4\n", "--reports", folder)
    assert sorted(path.name for path in folder.iterdir()) == ["lintel-0001.pdf", "lintel-0003.pdf"]
    assert calcs.load(folder / "lintel-0001.pdf")["lintel"].si("L") == 2.125
    assert command("verify", folder / "lintel-0003.pdf", "--unsigned") == 0
    with ThreadPoolExecutor(2) as pool:
        counts = calcs.load(lintel).sweep(
            "lintel", lintel.with_name("rows.csv"), lintel.with_name("o.csv"), executor=pool
        )
    assert counts == {"pass": 1, "fail": 1, "error": 1}


def test_spare_separators_a_header_again_and_a_total_are_no_cases(lintel, capsys):
    status, rows = swept(lintel, "id,L [m],\na,2,\nid,L [m],\nb,3,\nTotal,5,\n")
    assert [(row["id"], row["M [kN*m]"]) for row in rows] == [("a", "6"), ("b", "13.5")]
    assert (status, [*rows[0]][:3]) == (0, ["id", "L [m]", "status"])
    assert "line 5 is a row of totals" in capsys.readouterr().out


@pytest.mark.parametrize(
    "text",
    ["L [m]\tw [kN/m]\tnote\n2\t8\n\t3\t\n2\t8\n", "L[m]  w[kN/m]\n 2.0      8.0\n          3.0\n 2.0      8.0\n"],
)
def test_a_blank_cell_moves_no_other(lintel, text):
    assert [row["reason"][:7] for row in swept(lintel, text)[1]] == ["", "L: the ", ""]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('L [m],note\n2,"\n3,a\n', "line 2 opens"),
        ("L [m]\n2\nL [ft]\n3\n", "line 3 is a second header"),
        ("L\nm\n2\nft\n3\n", "line 4 is a second header"),
        ("id,L [m]\na,2\nL [ft],id\n3,4\n", "line 3 is a second header"),
    ],
)
def test_rows_that_would_be_misread_are_refused(lintel, capsys, text, reason):
    assert swept(lintel, text)[0] == 2
    assert reason in capsys.readouterr().err


def test_a_grid_too_long_for_a_workbook_is_refused_before_it_runs(lintel, monkeypatch, capsys):
    monkeypatch.delattr(sweep.Job, "__call__")
    assert (
        command(
            "sweep",
            lintel,
            "--grid",
            "L=1 m:2.049 m:1 mm",
            "w=1 kN/m:1000 kN/m:1 kN/m",
            "-o",
            lintel.with_name("o.xlsx"),
        )
        == 2
    )
    assert "a worksheet holds" in capsys.readouterr().err


def test_running_out_of_memory_is_no_failed_check(lintel, monkeypatch, capsys):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(sweep.Job, "__call__", exhausted)
    assert swept(lintel, "L [m]\n2\n")[0] == 2
    assert "not enough memory" in capsys.readouterr().err
