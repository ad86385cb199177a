import http.client
import json
import re
import tomllib
from urllib.parse import urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import REPORTS, WALL, toml

from calcs.core.sheet.user_inputs import with_value
from calcs.document.starting.starter import starter
from calcs.methods.catalogue import BUILT_IN
from calcs.workbench.app import Workbench
from calcs.workbench.editing import with_value_at
from calcs.workbench.server import MAX_BODY_BYTES, LoopbackServer


@pytest.fixture
def ask(tmp_path):
    workbench = Workbench(tmp_path / "a.toml", None)
    return lambda action, **request: json.loads(workbench.answer(action, json.dumps(request).encode()).body)


def test_a_stranger_gets_nothing(tmp_path):
    (tmp_path / "a.toml").write_text("# private")
    with LoopbackServer(Workbench(tmp_path / "a.toml", None).answer) as server:
        address = urlsplit(server.address)

        def post(path, **headers):
            connection = http.client.HTTPConnection(address.netloc)
            connection.request("POST", path, None if "Content-Length" in headers else b"{}", headers)
            reply = connection.getresponse()
            return reply.status, b"private" in reply.read()

        load = f"{address.path}load"
        assert address.hostname == "127.0.0.1" and post(load) == (200, True)
        assert {post(path) for path in ("/load", "/wrong/load", "//load", f"{address.path}../a.toml")} == {(404, False)}
        assert {post(load, Origin="http://example.org"), post(load, Origin="null"), post(load, Host="example.org")} == {
            (403, False)
        }
        assert post(load, **{"Content-Length": str(MAX_BODY_BYTES + 1)}) == (413, False)


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_method_has_a_form_with_its_keys(ask, name):
    text = starter(name, {}, calc_id="c").calc
    html = ask("form", text=text)["html"]
    assert set(tomllib.loads(text)["calc"]["c"]) - {"method"} <= set(re.findall(r'name="c\.(\w+)"', html))
    assert "Other keys" not in html


def test_keys_show_only_where_they_apply_or_would_open_others(ask):
    def keys(**more):
        return set(re.findall(r'name="c\.(\w+)"', ask("form", text=toml("retaining_wall", WALL | more))["html"]))

    assert {"concrete_strength", "fence_height", "backfill_layers", "surcharge"} <= keys()
    assert not {"counterfort_spacing", "gamma_G_A1", "cover", "front_water_depth"} & keys()
    assert {"cover", "gamma_G_A1"} <= keys(code="EC7-DA1", concrete_strength="30 MPa")


def test_a_calc_follows_the_calc_and_the_file_that_it_rests_on(ask, tmp_path):
    def verdict(span, limit):
        (tmp_path / "t.csv").write_text(f"k,limit [m]\n1,{limit}\n2,{limit}\n")
        keys = {"given": {"x": "=a.L"}, "tables": {"t": {"file": "t.csv"}}, "steps": {"limit": {"table": "t", "at": 1}}}
        return ask(
            "run",
            text=toml("sheet", keys | {"checks": {"c": "x <= limit"}}) + toml("sheet", {"given": {"L": span}}, "a"),
        )["verdict"]

    assert [
        verdict(*case) for case in (("2 m", 3), ("2 m", 3), ("4 m", 3), ("4 m", 5), ("6 m", 5))
    ] == "PASS PASS FAIL PASS FAIL".split()


def places(raw, path=()):
    if isinstance(raw, dict | list):
        for key, item in raw.items() if isinstance(raw, dict) else enumerate(raw):
            yield from places(item, (*path, key))
    else:
        yield path


TEXTS = [
    (REPORTS / f"{name}.toml").read_text("utf-8")
    for name in ("cutting", "reinforced-pad", "wall-study", "audit-of-a-hand-calculation")
]


@given(st.sampled_from(TEXTS), st.data(), st.text('ab é"\\#=\n', min_size=1, max_size=12))
def test_an_edit_changes_its_own_line_alone(text, data, value):
    before = tomllib.loads(text)
    path = data.draw(st.sampled_from([path for path in places(before) if path[-1] != "text"]))
    edited = with_value_at(text, path, value)
    assert tomllib.loads(edited) == with_value(before, path, value)
    assert sum(a != b for a, b in zip(text.split("\n"), edited.split("\n"), strict=True)) == 1
