"""What must hold for every example report and every method."""

import re
from xml.etree import ElementTree

import pytest
from support import REPORTS, assert_printed_lines_are_true, command

import calcs
from calcs.methods import BUILT_IN
from calcs.render.html import to_html

EXAMPLES = sorted(REPORTS.glob("*.toml"))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_prints_true_lines_and_sound_pictures(path):
    report = calcs.load(path)
    for result in report.values():
        assert_printed_lines_are_true(result)
    pictures = re.findall("<svg.*?</svg>", to_html(report))
    assert pictures
    for picture in pictures:
        assert float(ElementTree.fromstring(picture).get("width")[:-2]) <= 493
        assert not re.search(r"\bnan\b", picture)


def test_every_method_has_an_example():
    text = "".join(path.read_text("utf-8") for path in EXAMPLES)
    assert set(BUILT_IN) <= set(re.findall(r'method = "(\w+)"', text))


@pytest.mark.parametrize("name", [*BUILT_IN, "sheet"])
def test_a_new_file_runs(name, tmp_path, capsys):
    assert command("new", name, "-o", tmp_path / "new.toml") == 0
    assert command("report", tmp_path / "new.toml", "-o", tmp_path / "new.html") == 0
    assert command("explain", name) == 0
    assert name in capsys.readouterr().out
