"""Write a file whole or not at all."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from calcs.core.errors import CalcError


@contextmanager
def replacing(path: str | os.PathLike[str], private: bool = False) -> Iterator[BinaryIO]:
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        mode = 0o600 if private else 0o666
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.is_file() and not private:
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        advice = " Is it open in another program?" * isinstance(error, PermissionError)
        raise CalcError(f"cannot write {path}: {error.strerror}.{advice}") from None
    finally:
        if os.path.exists(draft):
            draft.unlink()


def make_folder(path: str | os.PathLike[str]) -> None:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CalcError(f"cannot make {path}: {error.strerror}.") from None


def replace_file(path: str | os.PathLike[str], data: bytes, private: bool = False) -> None:
    with replacing(path, private) as file:
        file.write(data)
