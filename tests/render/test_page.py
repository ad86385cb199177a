import os
import re

import pytest
from support import REPORTS, html_of, pdf_pages, pdf_reader, python

import calcs
from calcs.api import document_of
from calcs.core.units.rounding import utilisation_text
from calcs.issuing.issued_pdf import to_pdf
from calcs.render.html import to_html
from calcs.render.pdf.report import html_to_pdf

WALL = REPORTS / "cantilever-wall.toml"


@pytest.fixture(scope="module")
def pdf():
    return to_pdf(document_of(calcs.load(WALL)))


def test_every_page_has_the_title_block_and_the_fingerprint(pdf):
    pages = pdf_pages(pdf)
    for number, page in enumerate(pages, 1):
        for part in ("Cantileverretainingwall", "24-017", "2026-12-21", f"{number}of{len(pages)}"):
            assert part in page
        assert re.search(r"Inputs(\w{4}-){3}\w{4}", page)


def test_the_first_page_has_the_verdicts_and_their_pages(pdf):
    pages = pdf_pages(pdf)
    assert "PASSAll5checkspass" in pages[0]
    assert "PreparedCheckedApproved" in pages[0]
    page = re.search(r"Sliding0\.55PASS(\d)", pages[0])[1]
    assert re.search(r"\dSlidingFS.*0\.55PASS", pages[int(page) - 1])


def test_the_derivations_can_be_searched(pdf):
    text = "".join(pdf_pages(pdf))
    assert "0.3495×18kN/m3×(7.158m)22=161.2kN/m" in text
    assert "√" in text
    assert "Figure2:" in text


def test_it_is_pdf_a_with_bookmarks_and_its_inputs(pdf):
    reader = pdf_reader(pdf)
    assert reader.attachments["cantilever-wall.toml"] == [WALL.read_bytes()]
    assert reader.outline[0].title == "Cantilever retaining wall"
    assert re.search(rb'pdfaid:part(="|>)3', reader.xmp_metadata.stream.get_data())
    assert round(reader.pages[0].mediabox.width) == 595


def test_another_time_zone_seed_and_font_set_up_give_the_same_bytes(pdf, tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    changed = {"TZ": "Asia/Tokyo", "PYTHONHASHSEED": "7", "FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    python(f"import calcs; calcs.load({str(WALL)!r}).write('again.pdf')", cwd=tmp_path, env=os.environ | changed)
    assert (tmp_path / "again.pdf").read_bytes() == pdf


def test_the_users_text_stays_text(load):
    nasty = "<img src='http://localhost/x'> & Łódź Москва /* fonts */"
    report = load(
        f'[project]\ntitle = "{nasty}"\npaper = "letter"\n[calc.a]\nmethod = "sheet"\n'
        f'steps.x = {{ formula = "1", note = "{nasty}" }}'
    )
    assert "<img" not in html_of(report)
    pdf = to_pdf(document_of(report))
    assert pdf_pages(pdf)[0].count("".join(nasty.split())) == 3
    assert pdf_reader(pdf).pages[0].mediabox.width == 612


def test_html_is_self_contained():
    assert not re.search(r'(src|href)="(?!data:|#)|url\("(?!data:)', to_html(document_of(calcs.load(WALL))))


def test_rendering_reads_no_file():
    with pytest.raises(calcs.CalcError, match="fetches nothing"):
        html_to_pdf(f'<img src="{WALL.as_uri()}">')


def test_a_failing_check_never_prints_as_one():
    assert [utilisation_text(u, ok) for u, ok in ((0.999, True), (1.0004, False), (1, False))] == [
        "1.00",
        "1.0004",
        "≥ 1",
    ]
