"""`calcs open`, in headless Chromium."""

import subprocess
import sys
import tomllib

import pytest
from playwright.sync_api import expect, sync_playwright
from support import CHROMIUM, QUIET, REPORTS, WALL, command, toml

from calcs.workbench.app import Workbench
from calcs.workbench.server import LoopbackServer

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
expect.set_options(timeout=30_000)


@pytest.fixture
def page():
    with sync_playwright() as driver:
        made = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_page(
            viewport={"width": 1280, "height": 800}
        )
        errors = []
        made.on("pageerror", lambda error: errors.append(error))
        yield made
        assert not errors


@pytest.fixture
def opened(page, tmp_path):
    servers = []

    def open_text(text):
        path = tmp_path / f"job{len(servers)}.toml"
        if text:
            path.write_text(text, "utf-8")
        servers.append(LoopbackServer(Workbench(path, None).answer).__enter__())
        page.goto(servers[-1].address)
        return path

    yield open_text
    for server in servers:
        server.__exit__()


def field(page, name):
    return page.locator(f'[name="{name}"]')


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def saved(page, path):
    press(page, "Save")
    expect(page.locator("#unsaved")).to_be_hidden()
    return tomllib.loads(path.read_text("utf-8"))["calc"]


def test_a_wall_is_failed_mistyped_mended_sized_saved_and_downloaded(page, tmp_path):
    path = tmp_path / "wall.toml"
    before = "# Böschung\n" + toml("retaining_wall", WALL, "wall").replace('"2.6 m"', '"2.6 m"    # to the boundary')
    path.write_bytes(before.replace("\n", "\r\n").encode("cp1252"))
    with subprocess.Popen(
        [sys.executable, "-m", "calcs", "open", path, "--no-browser"], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            page.goto(process.stdout.readline().strip())
            status, heel = page.get_by_role("status"), field(page, "wall.heel")
            expect(status).to_have_text("PASS")
            heel.fill("0.8 m")
            expect(status).to_have_text("FAIL")
            heel.fill("2.8 kg")
            expect(page.locator('[data-name="wall.heel"]').get_by_role("alert")).to_contain_text("a length")
            expect(status).to_have_text("Out of date")
            heel.fill("2.8 m")
            expect(status).to_have_text("PASS")
            expect(page.get_by_role("alert")).to_have_count(0)
            press(page, "Size wall.heel")
            field(page, "wall.heel.from").fill("2 m")
            expect(page.locator("#results")).to_contain_text("Length of the heel, sized")
            assert path.read_bytes().decode("cp1252").replace("\r\n", "\n") == before

            press(page, "Save")
            expect(page.locator("#unsaved")).to_be_hidden()
            sized = before.replace('"2.6 m"', '{ from = "2 m", to = "5.6 m", step = "0.1 m" }')
            assert path.read_bytes() == sized.replace("\n", "\r\n").encode("cp1252")
            for button, suffix in (("PDF", "pdf"), ("Word", "docx"), ("Excel", "xlsx")):
                with page.expect_download(timeout=60_000) as download:
                    press(page, button)
                command("report", path, "-o", tmp_path / f"wall.{suffix}")
                assert download.value.path().read_bytes() == (tmp_path / download.value.suggested_filename).read_bytes()
            press(page, "Derivation")
            expect(page.frame_locator("iframe").get_by_text("Active coefficient")).to_be_visible()
        finally:
            process.kill()


def test_rows_are_added_and_a_users_sheet_has_its_form(page, opened):
    pad = (REPORTS / "reinforced-pad.toml").read_text("utf-8")
    path, (calc, before) = opened(pad), next(iter(tomllib.loads(pad)["calc"].items()))
    press(page, f"Add to {calc}.loads")
    field(page, f"{calc}.loads[5].vertical").fill("90000 kN")
    expect(page.get_by_role("status")).to_have_text("FAIL")
    loads = saved(page, path)[calc]["loads"]
    assert (loads[:4], loads[4]["vertical"]) == (before["loads"], "90000 kN")

    layer = {"soil_unit_weight": "20 kN/m^3", "soil_phi": "30 deg", "soil_cohesion": "10 kPa", "bottom": "-1 m"}
    ground = [["0 m", "0 m"], ["15 m", "0 m"], ["25 m", "5 m"], ["45 m", "5 m"]]
    path = opened(toml("slope_stability", {"ground": ground, "layers": [layer]}))
    expect(page.get_by_role("status")).to_have_text("PASS")
    press(page, "Add to c.layers")
    for key, text in (("bottom", "0 m, -6 m; 45 m, -7 m"), ("soil_phi", "0 deg")):
        field(page, f"c.layers[2].{key}").fill(text)
    expect(page.get_by_role("status")).to_have_text("FAIL")
    assert saved(page, path)["c"]["layers"][1]["bottom"] == [["0 m", "-6 m"], ["45 m", "-7 m"]]

    path = opened("")
    page.get_by_label("Method").select_option("sheet")
    press(page, "Add the calculation")
    field(page, "sheet.L").fill("4 m")
    expect(page.get_by_role("status")).to_have_text("FAIL")
    assert saved(page, path)["sheet"]["given"]["L"] == {"value": "4 m", "note": "Span"}


def test_a_typed_table_keeps_its_lines(page, opened):
    table = "depth (m),qc (MPa)\n0.5,8\n1,10"
    path = opened(toml("cpt_profile", {"soundings": [{"table": table}]}))
    readings = field(page, "c.soundings[1].table")
    readings.fill(readings.input_value() + "\n1.5,12")
    expect(page.locator("#results")).to_contain_text("12 MPa")
    assert saved(page, path)["c"]["soundings"][0]["table"] == table + "\n1.5,12"


def test_markup_stays_text_and_a_changed_file_is_not_overwritten(page, opened):
    path, markup = opened(toml("retaining_wall", WALL)), '"><img src=x onerror="throw 1"><b id="planted">'
    page.get_by_text("Title and text").click()
    field(page, "c.title").fill(markup)
    expect(page.locator("#results h2")).to_have_text(markup)
    field(page, "c.water_depth").fill(markup)  # this redraws the form
    expect(field(page, "c.front_water_depth")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text("<img")
    assert field(page, "c.title").input_value() == markup and not page.locator("#planted, img").count()

    path.write_text("# by someone else")
    press(page, "Save")
    expect(page.locator("#notices")).to_contain_text("has changed on disk")
    assert path.read_text() == "# by someone else"
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.reload()
    assert asked == ["beforeunload"]
