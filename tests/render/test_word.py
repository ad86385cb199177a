import io
import re
import zipfile

import docx
import pytest
from defusedxml import ElementTree
from hypothesis import given
from hypothesis import strategies as st
from support import REPORTS, value

import calcs
from calcs.api import document_of
from calcs.core.formula.parser import parse
from calcs.render.maths.equation import Equation
from calcs.render.page.blocks import Illustration, Working, text_of
from calcs.render.page.outline import chapters
from calcs.render.word.docx import to_docx
from calcs.render.word.equations import equation_lines
from calcs.render.word.parts import element

MATHS = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def words(xml):
    return "".join(ElementTree.fromstring(xml).itertext())


def test_it_has_what_the_pdf_has(tmp_path):
    report = calcs.load(REPORTS / "cantilever-wall.toml")
    report.write(tmp_path / "wall.docx")
    data = (tmp_path / "wall.docx").read_bytes()
    blocks = [block for chapter in chapters(document_of(report)) for block in chapter.blocks]
    body, header = (parts(data)[f"word/{name}.xml"] for name in ("document", "header1"))
    steps = [block for block in blocks if isinstance(block, Working)]
    assert body.count(b"<m:oMath>") >= len(steps)
    assert all(text_of(step.note) in words(body) for step in steps)
    assert "161.2\u00a0kN/m" in words(body) and "All 5 checks pass" in words(body)
    assert len(docx.Document(io.BytesIO(data)).inline_shapes) == sum(isinstance(b, Illustration) for b in blocks)
    assert "24-017" in words(header) and b"NUMPAGES" in header
    assert to_docx(document_of(report)) == data


def test_the_users_text_stays_text(load):
    text = "</w:t><w:p/> & <b>{x}</b> $a$"
    report = load(
        f'[project]\ntitle = "{text}\\u0007"\n[calc.c]\nmethod = "sheet"\nsteps.a = {{ formula = "1", note = "{text}" }}'
    )
    assert words(parts(to_docx(document_of(report)))["word/document.xml"]).count(text) == 2


def read_back(node):
    """Office Math as a reader would take it, in the formula language."""
    inner, tag = ([read_back(child) for child in node if not child.tag.endswith("Pr")], node.tag.removeprefix(MATHS))
    forms = {"f": "(({}) / ({}))", "sSup": "(({})^({}))", "rad": "sqrt({}{})", "d": "({})"}
    return forms[tag].format(*inner) if tag in forms else (node.text or "") + "".join(inner)


formulas = st.recursive(
    st.integers(2, 9).map(str),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            [
                "{} + {}",
                "{} * {}",
                "{} / {}",
                "({})^2 / {}",
                "({} + {})",
                "sqrt({} + {})",
                "max({}, {})",
                "(99 - 1 / (2 + {})) * {}",
            ]
        ),
        inner,
        inner,
    ),
    max_leaves=14,
)


@given(formulas, st.sampled_from([110, 400]))
def test_an_equation_means_what_its_formula_does_however_it_is_broken(formula, room):
    lines = equation_lines(Equation((parse(formula),)), room)
    text = "".join(read_back(element(line)) for line in lines)
    text = re.sub("[×⋅]", "*", text).replace("−", "-").replace("\u200b", "")
    assert value(text) == pytest.approx(value(formula))
