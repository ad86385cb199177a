"""The first page, the summary, and fewer lines for the same truth."""

import html
import re

import docx
import pytest
from support import REPORTS, WALL, command, empty_parts, html_of, pdf_pages, toml

import calcs
from calcs.api import document_of
from calcs.render.page.blocks import Grid, Heading, Paragraph, Working, text_of
from calcs.render.page.outline import chapters

PAD = {
    "code": "EC7-DA1", "footing_width": "2 m", "depth": "1 m", "thickness": "0.5 m", "soil_unit_weight": "19 kN/m^3",
    "soil_phi": "31 deg", "permanent_load": "500 kN",
}  # fmt: skip


def blocks_of(report, kind):
    return [block for chapter in chapters(document_of(report)) for block in chapter.blocks if isinstance(block, kind)]


@pytest.fixture(scope="module")
def wall():
    return calcs.load(REPORTS / "eurocode-wall.toml")


def test_the_first_page_tells_the_whole_truth(wall, tmp_path):
    wall.write(tmp_path / "full.pdf")
    wall.write(tmp_path / "short.docx", detail="summary")
    pages = pdf_pages((tmp_path / "full.pdf").read_bytes())
    word = docx.Document(tmp_path / "short.docx")
    in_word = "".join("".join(node.text or "" for node in word.element.iter("{*}t")).split())
    for text in (pages[0], in_word):
        assert "Notchecked:overallslopestability" in text and "Barsinthestem16mmat175mm" in text
        assert re.search(r"Governs:Bearing,withtheweightscrossed,atautilisationof0\.\d\d\(C2d\)", text)
    assert "Thisisasummary" in in_word and "Thisisasummary" not in pages[0]
    assert len(pages) <= 18 and max(empty_parts(tmp_path / "full.pdf")[1:-1]) < 0.2
    assert "EN1997-1:2004.Eurocode7" in pages[-1] and "Spencer" not in pages[-1]


def test_a_summary_is_short_and_verifies(tmp_path, capsys, monkeypatch):
    path = tmp_path / "a.pdf"
    assert command("report", REPORTS / "eurocode-wall.toml", "--detail", "summary", "-o", path) == 0
    pages = pdf_pages(path.read_bytes())
    assert len(pages) <= 4 and "Thisisasummary" in pages[0] and all("·Summary" in page for page in pages)
    assert command("verify", path, "--unsigned") == 0 and "every page is the same" in capsys.readouterr().out
    monkeypatch.setattr("calcs.issuing.issued_pdf.layout_digest", lambda office: "a later one")
    assert command("verify", path, "--unsigned") == 0


def test_a_row_is_named_once_and_no_symbol_means_two_things(wall):
    assert any("C2a" in text_of(block.text) for block in blocks_of(wall, Heading))
    names = {block.name: block.equations[0].name for block in blocks_of(wall, Working)}
    assert (names["K_a_C2a"], names["phi_2_C2a"]) == ("K_a", "phi_2_C2a")  # the design angle is worked from phi_2


def test_partial_factors_are_one_grid(load):
    report = load(toml("retaining_wall", WALL | {"code": "EC7-DA1", "gamma_G_A1": 1.4}))
    inputs, factors, *_ = blocks_of(report, Grid)
    assert not any("Partial" in text_of(row[0]) for row in inputs.rows)
    assert dict(zip(factors.header[0][2:], map(text_of, factors.rows[0][2:]), strict=True))["A1"] == "* 1.4"


def test_a_conditional_prints_the_branch_taken(load):
    keys = {"given": {"e": "1 m", "B": "3 m"}, "steps": {"k": "17 * e / B if e <= B / 6 else 29 * e / B"}}
    text = html.unescape(re.sub("<[^>]+>", "", html_of(load(toml("sheet", keys))).rpartition("Calculation</h3>")[2]))
    assert " ".join(text.split()) == "1.1 k = 29eB = 29 × 1 m3 m = 9.667since e > B / 6: 1 m > 3 m / 6"


def test_a_restated_number_is_listed_unless_it_is_claimed(load):
    keys = {"given": {"a": "2 m"}, "steps": {"b": "a", "c": "3 m", "d": "b + c"}}
    report = load(toml("sheet", keys))
    assert [block.name for block in blocks_of(report, Working)] == ["d"]
    assert text_of(blocks_of(report, Paragraph)[0].text).split() == "b = a = 2 m. c = 3 m.".split()
    assert [block.flag for block in blocks_of(load(toml("sheet", keys | {"claimed": {"b": "5 m"}})), Working)] == [
        "ERROR",
        "",
    ]


def test_a_check_with_nothing_to_check_is_no_pass():
    checks = calcs.run("spread_footing", **PAD).to_dict()["checks"]
    assert not checks["sliding"]["applies"] and checks["bearing"]["applies"]
    assert not calcs.run("spread_footing", **PAD, permanent_horizontal="400 kN").checks["sliding"].ok


def test_a_users_sheet_marks_its_results_and_omissions(load):
    keys = {"not_checked": "shear", "steps": {"M": {"formula": "3 kN * 2 m", "note": "Moment", "result": True}}}
    first = html_of(load(toml("sheet", keys))).partition('id="calc-1"')[0]
    assert "Not checked:</b> shear." in first and re.search(r"Moment.*M</i> = 6\skN·m", first)


def test_text_goes_on_past_a_figure_that_does_not_fit(load, tmp_path):
    def step(number):
        plot = {"plot": {"show": ["f"], "between": [0, number]}} if number % 9 == 8 else {}
        return {"formula": f"sqrt({number} / a) / (1 + a / {number})"} | plot

    keys = {"given": {"a": 2}, "functions": {"f(x)": "x^2"}, "steps": {f"s_{n}": step(n) for n in range(1, 62)}}
    load(toml("sheet", keys, "one") + toml("sheet", keys, "two")).write(tmp_path / "a.pdf")
    text = "".join(pdf_pages((tmp_path / "a.pdf").read_bytes()))
    assert max(empty_parts(tmp_path / "a.pdf")[:-1]) < 0.2
    assert re.findall(r"Figure(\d+):", text) == [*map(str, range(1, 13))] and text.index("Figure6:") < text.rindex(
        "2two"
    )
