"""Writes the generated parts of the manual: python -m tools.write_docs"""

from __future__ import annotations

import re

from support import ROOT
from validation.published import EXAMPLES, compared

from calcs.methods.catalogue import BUILT_IN, find_method
from calcs.render.reference import explain_in_markdown as explain

DOCS = ROOT / "docs"
INDEX = """\
# Methods

These pages are generated. `calcs explain METHOD` prints the same, and takes options, as in
`calcs explain retaining_wall kind=gravity`.

| Method | Does |
| --- | --- |
"""


def published_table():
    lines = ["| Example | Value | Published | `calcs` |", "| --- | --- | --- | --- |"]
    for example in EXAMPLES:
        source = f"{example.source}. {example.remark}".strip()
        for name, text, _, ours in compared(example):
            lines.append(f"| {source} | `{name}` | {text} | {ours:.4g} |".replace("|  |", "| |"))
            source = ""
    return "\n".join(lines)


def generated():
    methods = {name: find_method(name) for name in BUILT_IN}
    pages = {DOCS / "methods" / f"{name}.md": explain(method, {}) for name, method in methods.items()}
    rows = (f"| [`{name}`]({name}.md) | {m.description.splitlines()[0]} |\n" for name, m in methods.items())
    validation = re.sub(
        "(?s)(?<=<!-- generated -->\n).*(?=<!-- end -->)",
        published_table() + "\n",
        (DOCS / "validation.md").read_text("utf-8"),
    )
    return pages | {DOCS / "methods" / "README.md": INDEX + "".join(rows), DOCS / "validation.md": validation}


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, "utf-8")
