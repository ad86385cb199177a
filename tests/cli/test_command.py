import json
import sys

import pytest
from support import WALL, command, pdf_pages, toml


def test_exit_status_and_json(tmp_path, capsys):
    path = tmp_path / "wall.toml"
    for heel, status in (("2.6 m", 0), ("1 m", 1)):
        path.write_text(toml("retaining_wall", WALL | {"heel": heel}))
        assert command("check", path, "--json") == status
        data = json.loads(capsys.readouterr().out)
        assert data["status"] == ("pass", "fail")[status]
        assert data["calcs"]["c"]["values"]["stem_height"] == {"value": 6.0, "unit": "m"}


def test_a_failing_design_gets_its_report_and_bad_input_leaves_it_intact(tmp_path, capsys):
    path = tmp_path / "wall.toml"
    path.write_text(toml("retaining_wall", WALL | {"heel": "0 m"}))
    assert command("report", path) == 1
    issued = path.with_suffix(".pdf").read_bytes()
    assert "FAIL3of4checksfail" in pdf_pages(issued)[0]
    path.write_text(toml("retaining_wall", WALL | {"heel": "2.6"}))
    assert command("report", path) == 2
    assert "wall.toml:7: calc c: heel: 2.6 has no unit" in capsys.readouterr().err
    assert path.with_suffix(".pdf").read_bytes() == issued
    assert len([*tmp_path.iterdir()]) == 2


@pytest.mark.parametrize(
    "words", [["check", "missing.toml"], ["check", "."], ["explain", "wal"], ["new", "retaining_wall", "kind=x"]]
)
def test_bad_arguments_exit_with_two(words, capsys):
    assert command(*words) == 2
    assert capsys.readouterr().err


def test_without_pango_the_message_says_how_and_html_works(tmp_path, monkeypatch, capsys):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library')")
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    monkeypatch.syspath_prepend(tmp_path)
    command("new", "sheet", "-o", tmp_path / "a.toml")
    assert command("report", tmp_path / "a.toml") == 2
    assert "apt-get install libpango" in capsys.readouterr().err
    assert command("report", tmp_path / "a.toml", "-o", tmp_path / "a.html") == 0


@pytest.mark.parametrize("kind", ["cantilever", "gravity", "semi_gravity", "counterfort"])
@pytest.mark.parametrize("height", ["3 m", "25 ft"])
def test_a_proposed_section_is_stable(tmp_path, kind, height):
    path = tmp_path / "new.toml"
    assert command("new", "retaining_wall", f"kind={kind}", "--height", height, "-o", path) == 0
    assert command("check", path) == 0
