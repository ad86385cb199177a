"""Every method prints, or refuses clearly, whichever one of its keys is changed."""

import contextlib
import re

import pytest
from support import assert_printed_lines_are_true, html_of, toml
from variations import changes

import calcs
from calcs.document.starting.starter import example_inputs
from calcs.methods.catalogue import BUILT_IN, find_method

APART = ("limit_analysis", "finite_element", "pad_schedule")  # slow, and varied in their own tests


@pytest.mark.parametrize("name", [name for name in BUILT_IN if name not in APART])
def test_one_key_changed(name, load):
    method, printed = find_method(name), 0
    for change in ({}, *changes(method)):
        with contextlib.suppress(calcs.CalcError):
            report = load(toml(name, example_inputs(method, change)[0]))
            assert_printed_lines_are_true(report["c"])
            assert report.to_dict() and not re.search(r">[^<]*\bnan\b", html_of(report)), change
            printed += 1
    assert printed
