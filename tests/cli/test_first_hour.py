"""The command, as a new user meets it."""

import io
import json
import re
import tomllib
from pathlib import Path

import pytest
from support import REPORTS, WALL, command, toml

import calcs
from calcs.cli.commands import COMMANDS
from calcs.document.starting.examples import example_files, example_titles

METHOD = """
import calcs

@calcs.method("Tie")
def tie(sheet):
    sheet.input("force", "T", "kN")
    sheet.check("strength", "T <= 100 kN")
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("good.toml").write_text(toml("retaining_wall", WALL))
    Path("weak.toml").write_text(toml("retaining_wall", WALL | {"code": "EC7-DA1", "heel": "1.5 m"}))


@pytest.fixture
def said(capsys):
    def run(*words):
        try:
            status = command(*words)
        except SystemExit as stop:
            status = stop.code
        return status, "".join(capsys.readouterr())

    return run


def test_help_and_suggestions(said):
    assert said() == said("help") and all(f"  {name} " in said()[1] for name in COMMANDS)
    assert all(f"examples:\n  calcs {name}" in said("help", name)[1] for name in COMMANDS)
    assert said("chek") == (2, "chek is no command of calcs. Did you mean check?\n")
    assert "Did you mean --json?" in said("check", "good.toml", "--jsno")[1]
    assert "retaining_wall, reinforced_earth_wall or mse_wall" in said("new", "wall")[1]


def test_arguments_in_any_order(said):
    assert 'code = "EC7-DA1"' in said("new", "retaining_wall", "--id", "W1", "code=EC7-DA1")[1]
    assert json.loads(said("--json", "check", "good.toml")[1])["status"] == "pass"
    assert said("sweep", "--grid", "heel=2.6 m;3 m", "good.toml", "-o", "out.csv")[0] == 0


def test_many_files_each_get_a_verdict(said):
    status, output = said("check", "good.toml", "none.toml", "weak.toml")
    assert status == 2 and re.findall(r"(?m)^(PASS|FAIL|REFUSED) ", output) == ["PASS", "REFUSED", "FAIL"]
    assert said("check", "weak.toml", "good.toml")[0] == 1


def test_a_failure_names_its_load_resistance_and_case(said):
    wall = calcs.load("weak.toml")["c"]
    row = max(("C1a", "C1b", "C2a", "C2b"), key=lambda row: wall.si(f"u_bearing_{row}"))
    line = f"load V_{row} = {wall.text(f'V_{row}')} against resistance R_v_{row} = {wall.text(f'R_v_{row}')}, in {row}"
    output = said("check", "weak.toml")[1]
    assert line in output and "Not checked: overall slope stability" in output and "\x1b" not in output


@pytest.mark.parametrize("no_colour", ["", "1"])
def test_a_terminal_gets_lines_that_fit(monkeypatch, no_colour):
    terminal = type("Terminal", (io.StringIO,), {"isatty": lambda self: True})()
    monkeypatch.setattr("sys.stdout", terminal)
    for name, value in {"COLUMNS": "72", "TERM": "xterm", "NO_COLOR": no_colour}.items():
        monkeypatch.setenv(name, value)
    command("check", "weak.toml")
    command("explain", "retaining_wall")
    plain = re.sub(r"\x1b\[[\d;]*m", "", terminal.getvalue())
    assert max(map(len, plain.splitlines())) <= 72 and "…" not in plain.partition("Steps and checks")[0]
    assert terminal.getvalue() == plain if no_colour else "31mFAIL" in terminal.getvalue()


def test_one_key_is_explained(said):
    assert said("explain", "retaining_wall", "heel")[1].startswith("heel: Length of the heel\n  symbol")
    assert "Did you mean heel?" in said("explain", "retaining_wall", "heal")[1]


@pytest.mark.parametrize("name", [name for name in example_titles() if "notebook" not in name])
def test_an_example_brings_the_files_that_it_names(name):
    files = example_files(name)
    named = re.findall(r'(?:file|method) = "([^"]+\.\w+)"', files[f"{name}.toml"].decode())
    assert set(named) <= files.keys() and files[f"{name}.toml"] == (REPORTS / f"{name}.toml").read_bytes()


def test_a_copied_example_runs_and_is_never_overwritten(said):
    assert said("examples", "own-sheets", "-o", "job")[0] == said("check", "job/own-sheets.toml")[0] == 0
    Path("job/own-sheets.toml").write_text("mine")
    assert said("examples", "own-sheets", "-o", "job")[0] == 2 and Path("job/own-sheets.toml").read_text() == "mine"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_calc_is_added_in_the_files_own_encoding(said, encoding):
    before = ("# Böschung\n" + toml("retaining_wall", WALL)).replace("\n", "\r\n").rstrip().encode(encoding)
    Path("job.toml").write_bytes(before)
    assert said("new", "spread_footing", "--add", "job.toml", "--id", "P1")[0] == 0
    after = Path("job.toml").read_bytes()
    assert after.startswith(before) and "\n" not in after.decode(encoding).replace("\r\n", "")
    assert [*calcs.load("job.toml")] == ["c", "P1"]
    assert "already" in said("new", "sheet", "--add", "job.toml", "--id", "P1")[1]


@pytest.mark.parametrize(
    "words",
    [
        ["1.5m", "surcharge=10 kPa"], ["0.8 m"], ["3 m", "code=EC7-DA1", "surcharge=10 kPa", "water_depth=2 m"],
        ["12 ft", "kind=gravity"], ["8 m", "kind=counterfort", "concrete_strength=30 MPa"],
    ],
    ids=" ".join,
)  # fmt: skip
def test_a_proposal_passes_for_the_keys_given(said, words):
    status, output = said("new", "retaining_wall", "--height", *words, "-o", "new.toml")
    assert status == 0 and "is from the underside of the base" in output and "nearest miss" not in output
    wall = calcs.load("new.toml")["first"]
    assert wall.ok and "overall" in " ".join(wall.checks)
    assert (wall["stem_height"] + wall["base_thickness"]).m_as("m") == pytest.approx(calcs.Q(words[0]).m_as("m"))
    assert ("gamma_G_A1" in Path("new.toml").read_text("utf-8")) == ("code=EC7-DA1" in words)


def test_a_proposal_that_fails_says_so(said):
    output = said("new", "retaining_wall", "--height", "6 m", "soil_phi=5 deg", "-o", "new.toml")[1]
    assert "nearest miss" in output and tomllib.loads(Path("new.toml").read_text("utf-8"))


def test_only_the_command_line_names_a_python_file(said):
    Path("mine.py").write_text(METHOD)
    Path("a.toml").write_text(toml("tie", {"force": "120 kN"}))
    Path("b.toml").write_text(toml("mine.py", {}))
    assert "never runs code" in said("check", "b.toml")[1]
    assert (said("check", "a.toml")[0], said("check", "a.toml", "--methods", "mine.py")[0]) == (2, 1)
    Path("mine.py").write_text(METHOD + "\n1 / 0")
    assert "mine.py:9: ZeroDivisionError" in said("check", "a.toml", "--methods", "mine.py")[1]


def test_a_diff_gives_inputs_sizes_and_verdicts_and_the_rest_on_request(said):
    for name, slope in (("a", "0 deg"), ("b", "15 deg")):
        keys = WALL | {"heel": {"from": "1 m", "to": "4 m", "step": "0.1 m"}, "backfill_slope": slope}
        Path(f"{name}.toml").write_text(toml("retaining_wall", keys))
    output = said("diff", "a.toml", "b.toml")[1]
    assert re.search(r"size +heel", output) and re.search("input +backfill_slope", output) and "P_a" not in output
    assert "P_a" in said("diff", "a.toml", "b.toml", "--all")[1]


def test_the_audit_tries_a_wrong_lever_arm(said):
    """10 kPa on 4 m at K = 1/3 pushes 13.33 kN/m, at 2 m and not at 1.333 m."""
    steps = {"P": "K * q * H", "M": {"formula": "P * H / 2", "unit": "kN*m/m"}}
    keys = {"given": {"K": "1/3", "q": "10 kPa", "H": "4 m"}, "steps": steps, "claimed": {"M": "17.78 kN*m/m"}}
    Path("hand.toml").write_text(toml("sheet", keys))
    assert "Likely cause: The lever arm was taken as 1/3 of H, not 1/2." in said("audit", "hand.toml")[1]
    Path("hand.toml").write_text(toml("sheet", keys | {"claimed": {"P": "23.33 kN/m"}}))
    assert "Possible cause: This follows if" in said("audit", "hand.toml")[1]
