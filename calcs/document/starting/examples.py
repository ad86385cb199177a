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


def _examples() -> dict[str, Path]:
    return {path.stem: path for pattern in ("*.toml", "*.ipynb") for path in sorted(examples_folder().glob(pattern))}


def _title(path: Path) -> str:
    if path.suffix == ".ipynb":
        return "A Jupyter notebook"
    return str(tomllib.loads(path.read_text("utf-8"))["project"]["title"])


def example_titles() -> dict[str, str]:
    return {name: _title(path) for name, path in _examples().items()}


def example_files(name: str) -> dict[str, bytes]:
    """The example first, and then the files that it names, by their paths beside it."""
    folder, examples, stem = examples_folder(), _examples(), re.sub(r"\.(toml|ipynb)$", "", name)
    if stem not in examples:
        raise CalcError(f"there is no example {name}.{nearest(stem, examples) or ' `calcs examples` lists them.'}")
    paths, files = [examples[stem].name], dict[str, bytes]()
    for path in paths:
        files[path] = (folder / path).read_bytes()
        named = re.findall(r'"([\w/-]+\.\w+)"', files[path].decode()) if path.endswith(".toml") else []
        beside = dict.fromkeys(posixpath.join(posixpath.dirname(path), each) for each in named)
        paths += (each for each in beside if (folder / each).is_file() and each not in paths)
    return files
