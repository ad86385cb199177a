import io
import json
import shutil
import subprocess

import pypdf
import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from support import command, pdf_pages

import calcs
from calcs.document.starting.starter import SHEET_EXAMPLE
from calcs.issuing import issued_pdf
from calcs.issuing.record import RECORD_NAME, IssuedPdf, open_document
from calcs.render import html
from calcs.render.pdf import painter

ROLES = ("prepared", "checked", "approved")
WITH_DATA = SHEET_EXAMPLE + '[calc.site]\nmethod = "cpt_profile"\nsoundings = [{ file = "../cpt.csv" }]\n'


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    (folder / "job").mkdir()
    (folder / "cpt.csv").write_text("z (m),qc (MPa)\n1,5\n2,6\n")
    (folder / "job/a.toml").write_text(WITH_DATA)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CALCS_PASSPHRASE", "open sesame")
        assert command("report", folder / "job/a.toml", "-o", folder / "unsigned.pdf") == 0
        shutil.copy(folder / "unsigned.pdf", folder / "signed.pdf")
        for role in ROLES:
            assert command("key", f"Test key Ł {role}", "-o", folder / f"{role}.p12") == 0
            assert command("sign", folder / "signed.pdf", "--as", role, "--key", folder / f"{role}.p12") == 0
    return folder


@pytest.fixture(autouse=True)
def passphrase(monkeypatch, nothing_left_by_other_tests):
    monkeypatch.setenv("CALCS_PASSPHRASE", "open sesame")


def verdict(office, data, capsys, roles=ROLES):
    (office / "tried.pdf").write_bytes(data)
    capsys.readouterr()
    status = command("verify", office / "tried.pdf", "--unsigned", "--trust", *(office / f"{r}.pem" for r in roles))
    return status, capsys.readouterr().out


def test_three_signatures_verify_here_and_in_poppler(office, capsys):
    data = (office / "signed.pdf").read_bytes()
    assert data.startswith((office / "unsigned.pdf").read_bytes())
    status, output = verdict(office, data, capsys)
    assert (status, output.count("valid and trusted")) == (0, 3)
    assert f"made by calcs {calcs.__version__}" in output
    assert "every page is the same" in output
    poppler = subprocess.run(["pdfsig", "-nocert", office / "signed.pdf"], capture_output=True, text=True)
    assert poppler.stdout.count("Signature is Valid") == 3
    assert pdf_pages(data)[0].count("TestkeyŁ") == 3


def test_an_unknown_signer_and_no_signer(office, capsys):
    status, output = verdict(office, (office / "signed.pdf").read_bytes(), capsys, ROLES[:2])
    assert (status, output.count("not trusted")) == (1, 1)
    assert command("verify", office / "unsigned.pdf") == 1


@pytest.mark.parametrize("place", [12, 3000, 20_000])
def test_a_changed_byte(office, capsys, place):
    data = bytearray((office / "signed.pdf").read_bytes())
    data[place] ^= 1
    assert verdict(office, data, capsys)[0] == 1


def appended(path, edit):
    writer, output = IncrementalPdfFileWriter(io.BytesIO(path.read_bytes())), io.BytesIO()
    edit(writer)
    writer.write(output)
    return output.getvalue()


def paint_over(writer):
    stream = writer.add_object(generic.StreamObject(stream_data=b"1 g 0 0 600 300 re f"))
    writer.add_stream_to_page(0, stream)


def swap_input(writer):
    names = writer.root["/Names"]["/EmbeddedFiles"]["/Names"]
    reference = names[names.index("a.toml") + 1]["/EF"].raw_get("/F")
    changed = generic.StreamObject(stream_data=WITH_DATA.replace("12 kN", "11 kN").encode())
    writer.objects[(reference.generation, reference.idnum)] = changed


@pytest.mark.parametrize(
    ("edit", "finding"), [(paint_over, "page 1 is not what"), (swap_input, "not those that were issued")]
)
def test_an_appended_edit(office, capsys, edit, finding):
    status, output = verdict(office, appended(office / "signed.pdf", edit), capsys)
    assert status == 1
    assert output.count("changed after this signature") == 3
    assert finding in output


@pytest.mark.parametrize("layout", ["the same", "another"])
def test_a_page_forged_before_signing(office, capsys, monkeypatch, layout):
    honest, page = painter.Painter._text, html.HtmlReport.html
    with monkeypatch.context() as patch:
        patch.setattr(
            painter.Painter,
            "_text",
            lambda self, text: honest(self, text._replace(words=text.words.replace("8.64", "6.64"))),
        )
        patch.setattr(html.HtmlReport, "html", lambda *args: page(*args).replace("8.64", "6.64"))
        if layout == "another":
            patch.setattr(issued_pdf, "layout_digest", lambda report: "older")
        forged = issued_pdf.to_pdf(open_document(str(office / "job/a.toml")))
    status, output = verdict(office, forged, capsys)
    assert status == 1
    assert "FAIL  pages" in output


def test_a_pdf_from_another_layout_still_verifies(office, capsys, monkeypatch):
    monkeypatch.setattr(issued_pdf, "layout_digest", lambda report: "newer")
    status, output = verdict(office, (office / "signed.pdf").read_bytes(), capsys)
    assert (status, "every result is found" in output) == (0, True)


def test_refusals_leave_the_pdf_untouched(office, monkeypatch):
    before = [(office / name).read_bytes() for name in ("unsigned.pdf", "signed.pdf")]
    sign = ("--as", "checked", "--key", office / "checked.p12")
    assert command("sign", office / "signed.pdf", *sign) == 2
    assert command("report", office / "job/a.toml", "-o", office / "signed.pdf") == 2
    monkeypatch.setenv("CALCS_PASSPHRASE", "wrong")
    assert command("sign", office / "unsigned.pdf", *sign) == 2
    assert [(office / name).read_bytes() for name in ("unsigned.pdf", "signed.pdf")] == before


def test_a_failing_report_is_signed_only_on_purpose(office):
    (office / "weak.toml").write_text(SHEET_EXAMPLE.replace("14 kN", "4 kN"))
    assert command("report", office / "weak.toml") == 1
    sign = ("sign", office / "weak.pdf", "--as", "prepared", "--key", office / "prepared.p12")
    assert (command(*sign), command(*sign, "--allow-failing")) == (2, 0)


def test_an_issued_pdf_is_its_own_source(office, tmp_path):
    assert command("extract", office / "signed.pdf", "-o", tmp_path / "out") == 0
    assert command("report", tmp_path / "out/report/a.toml") == 0
    assert (tmp_path / "out/report/a.pdf").read_bytes() == (office / "unsigned.pdf").read_bytes()
    assert calcs.load(office / "signed.pdf")["site"].si("q_c_max") == 6e6


def test_no_path_that_a_pdf_names_is_read_or_written(office, tmp_path):
    outside = tmp_path / "outside.csv"
    outside.write_text("z (m),qc (MPa)\n1,99\n")
    record = IssuedPdf.from_path(office / "unsigned.pdf").record | {"source": "../a.toml"}

    def pdf(files):
        attached = {"../a.toml": WITH_DATA.replace("../cpt.csv", outside.as_posix()).encode(), "x": b"new"}
        attached[RECORD_NAME] = json.dumps(record | {"files": files}).encode()
        writer = pypdf.PdfWriter()
        writer.add_blank_page(100, 100)
        for name, data in attached.items():
            writer.add_attachment(name, data)
        writer.write(tmp_path / "odd.pdf")
        return tmp_path / "odd.pdf"

    with pytest.raises(calcs.CalcError, match="not attached"):
        calcs.load(pdf({}))
    assert command("extract", pdf({outside.as_posix(): "x"}), "-o", tmp_path / "out") == 0
    assert "99" in outside.read_text()
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["_a.toml", "x"]


def test_diff_and_since(office, capsys):
    revised = office / "job/b.toml"
    revised.write_text(WITH_DATA.replace("2.4 m", "3 m").replace("/ 8", "/ 7").replace("12 kN/m", "12000 N/m"))
    capsys.readouterr()
    assert command("diff", office / "signed.pdf", revised, "--json") == 0
    assert [tuple(change.values())[1:] for change in json.loads(capsys.readouterr().out)] == [
        ("input", "L", "2.4 m", "3 m"),
        ("formula", "M", "w * L^2 / 8", "w * L^2 / 7"),
        ("check", "bending", "pass (0.62)", "FAIL (1.10)"),
        ("result", "M", "8.64 kN*m", "15.43 kN*m"),
    ]
    assert command("report", revised, "--since", office / "job/a.toml") == 1
    data = revised.with_suffix(".pdf").read_bytes()
    assert "".join(pdf_pages(data)).count("revised") == 2
    assert verdict(office, data, capsys)[0] == 0
