"""The manual's examples run, and its generated pages are current.

A toml block that starts with `# name.toml` is saved and must load, and a diff block changes that file. A csv block is rows.csv.
In a console block, the lines under a command are what it prints, with … for what is cut.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from support import REPORTS, ROOT, command

import calcs
from tools.write_docs import DOCS, generated

PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
BLOCK = re.compile(r"(?ms)^```(toml|diff|csv|python|console)\n(.*?)^```")


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda p: p.stem)
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(REPORTS, tmp_path / "work"))
    monkeypatch.setenv("CALCS_PASSPHRASE", "for the manual")
    names = {"__name__": "manual"}
    for language, text in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            exec(text, names)
        elif language == "csv":
            Path("rows.csv").write_text(text)
        elif language == "toml":
            (latest := Path(text.split()[1])).write_text(text, "utf-8")
            assert len(calcs.load(latest))
        elif language == "diff":
            for old, new in re.findall(r"-(.*)\n\+(.*)", text):
                latest.write_text(latest.read_text("utf-8").replace(old, new), "utf-8")
        else:
            for line, *expected in map(str.splitlines, text.split("$ calcs ")[1:]):
                capsys.readouterr()  # what the Python before it printed
                status, output = command(*shlex.split(line)), capsys.readouterr()
                assert status in (0, 1), output.err
                pattern = "".join(
                    "(?:.*\n)*" if each == "…" else re.escape(each).replace("…", ".*") + "\n" for each in expected
                )
                assert re.fullmatch(pattern, (output.out + output.err).rstrip() + "\n"), output.out


def test_the_generated_pages_are_current():
    stale = [path.name for path, text in generated().items() if path.read_text("utf-8") != text]
    assert not stale, "run python -m tools.write_docs"


def test_every_link_leads_somewhere():
    for page in (*PAGES, *DOCS.glob("methods/*.md")):
        for target in re.findall(r"\]\((?!#)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
