"""`calcs examples`, `list`, `explain`, `new` and `schema`."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from pathlib import Path

from calcs.cli.screen import show
from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.quantities import read_as
from calcs.core.units.unit import parse_unit
from calcs.document.source import Source
from calcs.document.starting.examples import example_files, example_titles
from calcs.document.starting.schema import report_schema
from calcs.document.starting.starter import SHEET_EXAMPLE, starter, with_calc_added
from calcs.files.decoding import as_saved, encoded_like
from calcs.files.replacing import make_folder, replace_file
from calcs.methods.catalogue import find_method, method_names
from calcs.render.reference import explain, explain_in_markdown, explain_key
from calcs.render.terminal import Columns


def run_examples(arguments: Namespace) -> int:
    if not arguments.names:
        show([Columns([*example_titles().items()], indent=0), "", "To copy one here: calcs examples NAME"])
    files = {
        Path(arguments.output, path): data for name in arguments.names for path, data in example_files(name).items()
    }
    if taken := [path for path, data in files.items() if path.exists() and read_bytes(path) != data]:
        raise CalcError(f"{taken[0]} exists already, and differs: choose another folder with -o.")
    for path, data in files.items():
        make_folder(path.parent)
        replace_file(path, data)
        print(f"Wrote {path}")
    return 0


def run_list(arguments: Namespace) -> int:
    show(
        [
            Columns(
                [*((name, find_method(name).title) for name in method_names()), ("sheet", "Your own calculation")],
                indent=0,
            )
        ]
    )
    return 0


def run_explain(arguments: Namespace) -> int:
    if arguments.method == "sheet":
        print(f"A sheet holds your own givens, steps and checks:\n\n{SHEET_EXAMPLE}")
        return 0
    method, chosen = find_method(arguments.method), _options([word for word in arguments.options if "=" in word])
    if keys := [word for word in arguments.options if "=" not in word]:
        show([part for key in keys for part in explain_key(method, chosen, key)], always_fitted=True)
    elif arguments.markdown:
        print(explain_in_markdown(method, chosen))
    else:
        show(explain(method, chosen), always_fitted=True)
    return 0


def run_new(arguments: Namespace) -> int:
    height, chosen = arguments.height and read_as(arguments.height, parse_unit("m")), _options(arguments.options)
    if arguments.add:
        source = Source.from_path(arguments.add)
        added, made = with_calc_added(source, arguments.method, chosen, height, arguments.id or "")
        replace_file(arguments.add, encoded_like(source.data, as_saved(source.data) + added))
        print(f"Added {made.calc.partition(chr(10))[0]} to {arguments.add}")
    elif arguments.output and Path(arguments.output).exists():
        raise CalcError(f"{arguments.output} exists already: choose another name, or add to it with --add.")
    else:
        made = starter(arguments.method, chosen, height, arguments.id or "")
        _put(arguments.output, f"{made.project}\n{made.calc}")
    for remark in made.remarks:
        print(remark, file=sys.stderr)
    return 0


def run_schema(arguments: Namespace) -> int:
    _put(arguments.output, json.dumps(report_schema(), indent=1) + "\n")
    return 0


def _put(output: str | None, text: str) -> None:
    if output:
        replace_file(output, text.encode())
        print(f"Wrote {output}")
    else:
        print(text, end="")


def _options(words: list[str]) -> dict[str, Raw]:
    options = {}
    for word in words:
        key, equals, value = word.partition("=")
        if not equals:
            raise CalcError(f'"{word}" should read KEY=VALUE.')
        options[key] = {"true": True, "false": False}.get(value, value)
    return options
