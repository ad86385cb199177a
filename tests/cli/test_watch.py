import shutil
import signal
import subprocess
import sys
import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect, sync_playwright
from support import CHROMIUM, QUIET, REPORTS

REPORT = '[calc.lintel]\nmethod = "lintel.toml"\nL = "{}"\n'


@pytest.fixture
def watched(tmp_path):
    shutil.copy(REPORTS / "sheets" / "lintel.toml", tmp_path)
    (tmp_path / "report.toml").write_text(REPORT.format("2 m"))
    words = [sys.executable, "-m", "calcs", "report", "report.toml", "--watch"]
    with subprocess.Popen(words, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, process.stdout.readline().split()[3]
        finally:
            process.kill()


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_the_open_page_follows_the_file_and_its_data(watched, tmp_path):
    process, address = watched
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_page()
        page.goto(address)

        def shows(selector, text):
            expect(page.locator(selector)).to_contain_text(text, timeout=30_000)

        shows(".overall", "PASS")
        (tmp_path / "report.toml").write_text(REPORT.format("4 m"))
        shows(".overall", "FAIL")
        (tmp_path / "report.toml").write_text(REPORT.format("4 <b>kg"))
        shows("#refusal", "report.toml:3")
        assert "<b>kg" in page.inner_text("#refusal") and not page.locator(".overall").count()
        (tmp_path / "report.toml").write_text(REPORT.format("4 m"))
        shows(".overall", "FAIL")
        sheet = (tmp_path / "lintel.toml").read_text()
        (tmp_path / "lintel.toml").unlink()
        shows("#refusal", "cannot read")
        (tmp_path / "lintel.toml").write_text(sheet.replace("14 kN", "40 kN"))
        shows(".overall", "PASS")
        process.send_signal(signal.SIGTERM)
        expect(page.locator("#stopped")).to_be_visible(timeout=30_000)


def test_it_serves_that_report_alone_and_on_loopback(watched, tmp_path):
    process, address = watched
    assert address.startswith("http://127.0.0.1:")
    assert process.stdout.readline().startswith("Wrote report.html")
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    assert (tmp_path / "report.html").read_bytes() in opener.open(address).read()
    for other in (address.rsplit("/", 2)[0] + "/", address + "report.toml", address + "../lintel.toml"):
        with pytest.raises(urllib.error.HTTPError, match="404"):
            opener.open(other)
