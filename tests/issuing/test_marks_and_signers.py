"""What a valid signature alone does not show: marks over the page, lost pages, and who signed."""

import datetime
import re
import shutil
from pathlib import Path

import pypdf
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from PIL import Image
from pypdf.annotations import FreeText, Link
from pypdf.generic import NameObject, RectangleObject
from support import command, pdf_reader

from calcs.document.starting.starter import SHEET_EXAMPLE
from calcs.issuing import issued_pdf
from calcs.render.html import data_url

REPORT = SHEET_EXAMPLE.replace("[project]", '[project]\nrevision = "A"\nchecked = "Checking office"')
REPORT = REPORT.replace(
    'method = "sheet"', 'method = "sheet"\ntext = """Props stay for 28 days.' + "\n\nMore." * 40 + '"""'
)


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issued")
    (folder / "a.toml").write_text(REPORT)
    assert command("report", folder / "a.toml") == 0
    return folder


@pytest.fixture
def job(issued, tmp_path, monkeypatch):
    monkeypatch.setenv("CALCS_PASSPHRASE", "")
    monkeypatch.chdir(shutil.copytree(issued, tmp_path / "job"))
    return tmp_path / "job"


def certificate(name, issuer=None, authority=False, uses=None):
    """Its key and certificate, saved as NAME.p12 and NAME.pem. `uses` are the bits of its key usage."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    subject, day = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)]), datetime.timedelta(days=1)
    builder = x509.CertificateBuilder(
        issuer[1].subject if issuer else subject,
        subject,
        key.public_key(),
        x509.random_serial_number(),
        now - day,
        now + day,
    )
    builder = builder.add_extension(x509.BasicConstraints(authority, None), True)
    if uses is not None:
        builder = builder.add_extension(x509.KeyUsage(*(bit in uses for bit in range(9))), True)
    made = builder.sign(issuer[0] if issuer else key, hashes.SHA256())
    Path(f"{name}.p12").write_bytes(
        pkcs12.serialize_key_and_certificates(b"", key, made, None, serialization.NoEncryption())
    )
    Path(f"{name}.pem").write_bytes(made.public_bytes(serialization.Encoding.PEM))
    return key, made


def white_box(writer):
    writer.add_annotation(0, FreeText(text="PASS 0.58", rect=(300, 500, 560, 530)))


def link_with_a_thick_border(writer):
    writer.add_annotation(0, Link(rect=(300, 500, 560, 530), url="x", border=[0, 0, 30]))


def lose_a_page(writer):
    writer.remove_page(1)


def crop(writer):
    writer.pages[0].cropbox = RectangleObject((0, 0, 400, 800))


def swap_fonts(writer):
    fonts = writer.pages[0]["/Resources"]["/Font"]
    one, other = [*fonts][:2]
    fonts[NameObject(one)], fonts[NameObject(other)] = fonts.raw_get(other), fonts.raw_get(one)


@pytest.mark.parametrize(
    ("edit", "same_layout", "finding"),
    [
        (white_box, True, "annotation"),
        (white_box, False, "annotation"),
        (link_with_a_thick_border, False, "annotation"),
        (lose_a_page, True, "pages, but"),
        (lose_a_page, False, "calls itself"),
        (crop, True, "page 1 is not"),
        (swap_fonts, True, "page 1 is not"),
    ],
)
def test_a_marked_pdf_neither_verifies_nor_is_signed(job, capsys, monkeypatch, edit, same_layout, finding):
    if not same_layout:
        monkeypatch.setattr(issued_pdf, "layout_digest", lambda office: "another")
    writer = pypdf.PdfWriter(clone_from="a.pdf")
    edit(writer)
    writer.write("a.pdf")
    certificate("Checking office")
    assert command("sign", "a.pdf", "--as", "checked", "--key", "Checking office.p12") == 2
    assert finding in capsys.readouterr().err


@pytest.mark.parametrize(("uses", "status"), [((0,), 0), ((1,), 0), (None, 0), ((2,), 1)])
def test_an_office_certificate_needs_only_leave_to_sign(job, capsys, monkeypatch, uses, status):
    monkeypatch.setattr(issued_pdf, "layout_digest", lambda office: "another")  # quicker
    root = certificate("Root", authority=True)
    certificate("Checking office", certificate("Branch", root, authority=True), uses=uses)
    assert command("sign", "a.pdf", "--as", "checked", "--key", "Checking office.p12") == 0
    assert command("verify", "a.pdf", "--trust", "Root.pem", "Branch.pem") == status
    assert "differs" not in capsys.readouterr().out
    if not status:
        assert command("verify", "a.pdf", "--trust", "Root.pem") == 1
        assert "missing issuer, Common Name: Branch" in capsys.readouterr().out


def test_who_signed_is_noted_and_fails_nothing(job, capsys):
    certificate("One key")
    for role in ("approved", "checked"):
        assert command("sign", "a.pdf", "--as", role, "--key", "One key.p12") == 0
    on_signing = capsys.readouterr().out
    assert command("verify", "a.pdf", "--trust", "One key.pem") == 0
    for output in (on_signing, capsys.readouterr().out):
        for note in (
            "same signer",
            "differs from the one printed, Checking office",
            "approved before",
            "not signed: prepared",
        ):
            assert note in output


def test_changed_prose_is_listed_and_the_earlier_pdf_is_kept(job, capsys):
    earlier = Path("a.pdf").read_bytes()
    Path("a.toml").write_text(REPORT.replace("28 days", "3 days"))
    assert command("diff", "a.pdf", "a.toml") == 0
    assert re.search("text +text +Props stay for 28 days.*->  Props stay for 3 days", capsys.readouterr().out)
    Path("a-rev-A.pdf").write_text("someone else's")
    assert command("report", "a.toml", "--since", job / "a.pdf") == 0
    output = capsys.readouterr().out
    assert "as a-rev-A-2.pdf" in output and "revision has not changed" in output
    assert Path("a-rev-A-2.pdf").read_bytes() == earlier != Path("a.pdf").read_bytes()
    assert Path("a-rev-A.pdf").read_text() == "someone else's"


@pytest.mark.parametrize("logo", ["logo.png", "logo.svg", "logo.jpg"])
def test_no_picture_is_interpolated_or_in_cmyk(job, logo):
    """PDF/A forbids both."""
    Image.new("RGB", (8, 4), "navy").save("logo.png")
    Image.new("CMYK", (8, 4)).save("logo.jpg")
    picture = data_url(Path("logo.png").read_bytes(), "image/png")
    Path("logo.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="8" height="4"><image width="8" height="4" href="{picture}"/></svg>'
    )
    Path("a.toml").write_text(SHEET_EXAMPLE.replace("[project]", f'[project]\nlogo = "{logo}"'))
    assert command("report", "a.toml") == 0
    images = pdf_reader(Path("a.pdf").read_bytes()).pages[0].images
    assert {image.indirect_reference.get_object()["/Interpolate"].value for image in images} == {False}
    assert {image.indirect_reference.get_object()["/ColorSpace"] for image in images} == {"/DeviceRGB"}
