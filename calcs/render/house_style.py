"""An office's own templates, name and logo."""

from __future__ import annotations

import os
from dataclasses import replace
from importlib import resources
from pathlib import Path

from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError
from calcs.core.sheet.pictures import media_type
from calcs.document.document import Document
from calcs.document.project import Project
from calcs.document.source import Source
from calcs.document.table_checks import as_table, as_text
from calcs.render.figures.supplied import for_print


def templates_folder(chosen: str | os.PathLike[str] | None = None) -> Path | None:
    """An office's own templates. They are code, so neither a report file nor a PDF can name them."""
    folder = chosen or os.environ.get("CALCS_TEMPLATES")
    if folder and not Path(folder).is_dir():
        raise CalcError(f"the templates folder {folder} does not exist.")
    return Path(folder).resolve() if folder else None


def with_office(project: Project, office: Path | None) -> Project:
    """The office's name and address, unless the project has a name of its own."""
    if not (office and (office / "office.toml").exists()):
        return project
    source = Source.from_path(office / "office.toml")
    try:
        table = {key: as_text(text) for key, text in as_table(source.parse(), ("company", "address")).items()}
    except CalcError as error:
        raise source.located(error) from None
    if project.company:
        return project
    return replace(project, company=table.get("company", ""), address=project.address or table.get("address", ""))


def logo_of(document: Document, office: Path | None) -> tuple[bytes, str] | None:
    """The project's logo, else the office's; and its media type."""
    offered = sorted(office.glob("logo.*")) if office else []
    if not (document.project.logo or offered):
        return None
    data = document.source.files[document.project.logo] if document.project.logo else read_bytes(offered[0])
    try:
        kind = media_type(data, "logo")
        return for_print(data, kind), kind
    except CalcError as error:
        raise document.source.located(CalcError(str(error), "project", "logo")) from None


def template_files(office: Path | None) -> list[Path]:
    folders = [Path(str(resources.files("calcs.templates"))), *([office] if office else [])]
    return [
        path
        for folder in folders
        for path in sorted(folder.iterdir())
        if path.suffix in (".html", ".css") or path.stem in ("logo", "office")
    ]
