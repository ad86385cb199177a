"""A PDF of each format that has been released. Never make these again: add one for a new format."""

import re
import shutil
from pathlib import Path

import pytest
from support import REPORTS, command

import calcs
from calcs.issuing import issued_pdf
from calcs.issuing.record import FORMAT

ISSUED = Path(__file__).parent


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_an_issued_pdf_still_opens_whole(number, tmp_path):
    issued = ISSUED / f"format-{number}.pdf"
    assert calcs.load(issued)["lintel"].si("M") == pytest.approx(10e3 * 2**2 / 8)
    assert command("verify", issued, "--unsigned") == 0
    assert command("extract", issued, "-o", tmp_path / "inputs") == 0
    assert command("diff", issued, tmp_path / "inputs" / f"format-{number}.toml") == 0


def test_a_later_version_finds_every_printed_value_of_a_layered_report(tmp_path, monkeypatch):
    calcs.load(REPORTS / "mse-wall.toml").write(tmp_path / "wall.pdf")
    monkeypatch.setattr(issued_pdf, "layout_digest", lambda office: "another")
    assert command("verify", tmp_path / "wall.pdf", "--unsigned") == 0


SIGNED = ISSUED / "0.1.0" / "signed"


def test_a_new_check_that_passes_is_a_note_and_the_pdf_can_still_be_signed(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("CALCS_PASSPHRASE", "test")
    pdf = shutil.copy(SIGNED / "mse-wall.pdf", tmp_path)
    assert command("key", "Another key", "-o", tmp_path / "k.p12") == 0
    assert command("sign", pdf, "--as", "approved", "--key", tmp_path / "k.p12") == 0
    capsys.readouterr()
    assert command("verify", pdf, "--trust", SIGNED / "signer.pem", tmp_path / "k.pem") == 0
    assert re.search("note +results +check wall.spacing is new", capsys.readouterr().out)


def test_a_corrected_value_leaves_the_pdf_intact_and_says_what_changed(capsys):
    assert command("verify", SIGNED / "track.pdf", "--trust", SIGNED / "signer.pem") == 1
    output = capsys.readouterr().out
    assert "is intact" in output and "NOT verify" not in output and re.search("ok +pages", output)
    assert re.search(r"corrected by calcs \S+ check soft.subgrade_pressure was pass.*p_subgrade was 121.3 kPa", output)


def test_a_corrected_pdf_is_not_called_intact_if_its_signer_is_unknown(capsys):
    assert command("verify", SIGNED / "track.pdf") == 1
    assert "intact" not in capsys.readouterr().out


def test_a_check_that_had_nothing_to_check_is_a_note(capsys):
    assert command("verify", ISSUED / "0.2.0" / "pad-footing.pdf", "--unsigned") == 0
    assert re.search("note +results +check pad.sliding had nothing to check", capsys.readouterr().out)
