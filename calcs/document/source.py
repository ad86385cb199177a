"""A report file's text and data files, and where in it each key stands."""

from __future__ import annotations

import hashlib
import os
import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property, partial
from pathlib import Path

from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError, Fault, KeyPath
from calcs.core.sheet.user_inputs import Raw
from calcs.files.decoding import decode

MAX_REPORT_BYTES = 5 * 2**20

_KEY = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_TOKEN = re.compile(
    rf"^[ \t]*\[(?P<many>\[)?[ \t]*(?P<header>{_KEY}(?:[ \t]*\.[ \t]*{_KEY})*)[ \t]*\]\]?"
    rf"|(?P<key>{_KEY}(?:[ \t]*\.[ \t]*{_KEY})*)[ \t]*="
    r'|"""(?:\\.|[^\\])*?"{3,5}|'
    r"""'''.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|\#[^\n]*|[\w-]+|[][{},\n]""",
    re.MULTILINE | re.DOTALL,
)


@dataclass
class Source:
    name: str
    data: bytes
    fetch: Callable[[str], bytes]
    files: dict[str, bytes] = field(default_factory=dict)  # every data file read so far

    @classmethod
    def from_path(cls, path: str | os.PathLike[str], on_read: Callable[[Path], None] | None = None) -> Source:
        return cls.standing_at(path, read_bytes(Path(path), MAX_REPORT_BYTES), on_read)

    @classmethod
    def standing_at(
        cls, path: str | os.PathLike[str], data: bytes, on_read: Callable[[Path], None] | None = None
    ) -> Source:
        return cls(str(path), data, partial(_read_beside, Path(path).resolve().parent, on_read))

    def read_file(self, name: str) -> bytes:
        if name not in self.files:
            self.files[name] = self.fetch(name)
        return self.files[name]

    @cached_property
    def text(self) -> str:
        try:
            return decode(self.data)
        except CalcError as error:
            raise self.located(error) from None

    @property
    def fingerprint(self) -> str:
        """Of the text, however it was encoded, and of every data file."""
        digest = hashlib.sha256(self.text.encode())
        for _, data in sorted(self.files.items()):
            digest.update(hashlib.sha256(data).digest())
        return "-".join(re.findall("....", digest.hexdigest()[:16]))

    def parse(self) -> dict[str, Raw]:
        text = straightened(self.text)
        try:
            return tomllib.loads(text, parse_float=Decimal)  # a Decimal keeps the zero of 0.50
        except (ValueError, ArithmeticError, RecursionError) as error:
            raise CalcError([self._syntax_fault(error, text)]) from None

    def located(self, error: CalcError) -> CalcError:
        return CalcError(
            fault if fault.file else replace(fault, file=self.name, line=self._line_of(fault)) for fault in error.faults
        )

    def _syntax_fault(self, error: Exception, text: str) -> Fault:
        if isinstance(error, RecursionError):
            return Fault("lists or tables are nested too deeply.", file=self.name)
        lines = text.rstrip().split("\n")
        found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        number = min(int(found[1]), len(lines)) if found and found[1] else len(lines)
        reason = str(error).removesuffix(found[0] if found else "")
        line = lines[number - 1].strip()
        if mended := _mended(line):
            return Fault(f"quotation marks are wrong or missing. Write: {mended}", (), "", self.name, number)
        if "overwrite" in reason or "twice" in reason:
            reason = "it is given twice"
        return Fault(f"this is not valid TOML ({reason}): {line[:120]}", (), "", self.name, number)

    def _line_of(self, fault: Fault) -> int:
        lines = self._lines
        start: KeyPath = ("calc", fault.calc) if fault.calc else ()
        for length in range(len(fault.path), -1, -1):
            for section in ((), ("given",), ("steps",)):
                if line := lines.get((*start, *section[:length], *fault.path[:length])):
                    return line
        return 0

    @cached_property
    def _lines(self) -> dict[KeyPath, int]:
        """tomllib keeps no positions, so the text, known to be valid, is scanned for them."""
        lines: dict[KeyPath, int] = {}
        counts: dict[KeyPath, int] = {}
        table: KeyPath = ()
        path: KeyPath = ()
        open_brackets: list[KeyPath] = []
        line = 1
        for token in _TOKEN.finditer(self.text if "text" in vars(self) else ""):
            if token["header"] and not open_brackets:
                table = path = _split(token["header"])
                if token["many"]:
                    counts[table] = counts.get(table, -1) + 1
                    table = path = (*table, counts[table])
            elif token["key"]:
                path = (*(open_brackets[-1] if open_brackets else table), *_split(token["key"]))
            elif token[0] in "[{":
                path = (*path, 0) if token[0] == "[" else path
                open_brackets.append(path if token[0] == "{" else (*path, ""))
            elif token[0] in "]}" and open_brackets:
                open_brackets.pop()
            elif token[0] == "," and open_brackets and open_brackets[-1][-1] == "":
                *parent, index, _ = open_brackets[-1]
                path = (*parent, int(index) + 1)
                open_brackets[-1] = (*path, "")
            if token[0] not in ",[\n" and token[0][0] != "#":
                for length in range(1, len(path) + 1):
                    lines.setdefault(path[:length], line)
            line += token[0].count("\n")
        return lines


def straightened(text: str) -> str:
    """Word processors put these in; to TOML they are neither space nor sign."""
    text = re.sub("[\u00a0\u2007\u2009\u202f]", " ", text)
    return re.sub(r"(?m)^([\w -]+=\s*)[−–](?=[\d.]+\s*(?:#.*)?$)", r"\1-", text)


def _read_beside(folder: Path, on_read: Callable[[Path], None] | None, name: str) -> bytes:
    path = folder / name.replace("\\", "/")
    if on_read:
        on_read(path)
    return read_bytes(path)


def _split(dotted: str) -> KeyPath:
    return tuple(part.strip("\"'") for part in re.findall(_KEY, dotted))


def _mended(line: str) -> str:
    """The line with its quotation marks put right, if that makes it valid."""
    key, _, value = (part.strip() for part in re.sub(r"\s+#.*", "", line).partition("="))
    straight = re.sub("[“”„«»‘’]", '"', value)
    bare = re.sub(r"(?<=[=\[,])(\s*)(-?\d[\d.]*\s*[^\W\d][^,\]}]*?)(?=\s*[,\]}])", r'\1"\2"', straight)
    inner = re.sub('^["“„«‘]|[”»’“]$', "", value.removesuffix('"') if value[:1] == '"' else value)
    quoted = '"' + inner.replace("\\", "\\\\").replace('"', '\\"') + '"'
    candidates = [f"{key} = {text}" for text in (value, straight, bare)]
    candidates += [f"{key} = {quoted}"] if value and value[0] not in "[{" else []
    candidates += [f'"{key}" = {value}'] if not key.isascii() else []
    candidates.insert(
        1, re.sub(r"(?<![\w\"'])(\w+'[\w']*)(?=\s*=[^=])", r'"\1"', f"{key} = {value}")
    )  # a key with a prime
    for index, candidate in enumerate(candidates):
        try:
            tomllib.loads(candidate)
        except (ValueError, RecursionError):
            continue
        return candidate if index else ""
    return ""
