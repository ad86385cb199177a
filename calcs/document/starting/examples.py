"""The example reports that come with the package."""

from __future__ import annotations

import posixpath
import re
import tomllib
from importlib import resources
from pathlib import Path

from calcs.core.errors import CalcError, nearest


def examples_folder() -> Path:
    return Path(str(resources.files("calcs.examples")))


def example_titles() -> dict[str, str]:
    paths = sorted(examples_folder().glob("*.toml"))
    titles = {path.stem: tomllib.loads(path.read_text("utf-8"))["project"]["title"] for path in paths}
    return titles | {path.stem: "A Jupyter notebook" for path in examples_folder().glob("*.ipynb")}


def example_files(name: str) -> dict[str, bytes]:
    """The example first, and then the files that it names, by their paths beside it."""
    folder, titles, stem = examples_folder(), example_titles(), re.sub(r"\.(toml|ipynb)$", "", name)
    if stem not in titles:
        raise CalcError(f"there is no example {name}.{nearest(stem, titles) or ' `calcs examples` lists them.'}")
    paths, files = [f"{stem}.toml" if (folder / f"{stem}.toml").exists() else f"{stem}.ipynb"], dict[str, bytes]()
    for path in paths:
        files[path] = (folder / path).read_bytes()
        named = re.findall(r'"([\w/-]+\.\w+)"', files[path].decode()) if path.endswith(".toml") else []
        beside = dict.fromkeys(posixpath.join(posixpath.dirname(path), each) for each in named)
        paths += (each for each in beside if (folder / each).is_file() and each not in paths)
    return files
