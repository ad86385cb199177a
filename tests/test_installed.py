"""The package works once it is built and installed, away from the repository."""

import os
import shutil
import subprocess
import sys

import docx
from support import ROOT, pdf_pages

LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><rect width="40" height="20" fill="teal"/></svg>'


def installed(folder):
    """From a git URL. pip builds a wheel on the way, and installs that."""
    source, site = folder / "source", folder / "site"
    for name in ("calcs", "templates", "reports"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__", "*.pdf"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "test"]):
        subprocess.run([*git, *words], check=True)
    pip = [sys.executable, "-m", "pip", "-q", "install", "--no-deps"]
    subprocess.run([*pip, "--target", site, f"git+{source.as_uri()}"], check=True)
    for name, place in (("calcs", "calcs"), ("templates", "calcs/templates"), ("reports", "calcs/examples")):
        files = (
            path
            for path in (source / name).rglob("*.*")
            if path.suffix not in (".html", ".docx") or name == "templates"
        )
        assert [path for path in files if not (site / place / path.relative_to(source / name)).exists()] == []
    return site


def test_a_whole_job_from_a_wheel_in_an_empty_folder(tmp_path):
    site, job, office = installed(tmp_path), tmp_path / "job", tmp_path / "office"
    for folder in (job, office):
        folder.mkdir()
    (office / "office.toml").write_text('company = "Example Consulting"\naddress = "1 Example Street"\n')
    (office / "logo.svg").write_text(LOGO)
    settings = os.environ | {"PYTHONPATH": str(site), "CALCS_TEMPLATES": str(office), "CALCS_PASSPHRASE": "secret"}

    def python(*words):
        done = subprocess.run([sys.executable, *words], cwd=job, env=settings, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def calcs(line):
        return python(str(site / "bin" / "calcs"), *line.split())

    assert python("-c", "import calcs.examples; print(calcs.examples.__file__)").startswith(str(site))
    calcs("examples cantilever-wall")
    calcs("new spread_footing --add cantilever-wall.toml --id P1")
    calcs("report cantilever-wall.toml -o A.pdf -o A.docx")
    assert all("ExampleConsulting1ExampleStreet" in page for page in pdf_pages((job / "A.pdf").read_bytes()))
    header = docx.Document(job / "A.docx").sections[0].header
    assert "Example Consulting" in header.tables[0].cell(0, 1).text and "image" in str(
        header.part.rels.popitem()[1].reltype
    )

    text = (job / "cantilever-wall.toml").read_text("utf-8")
    (job / "cantilever-wall.toml").write_text(
        text.replace('revision = "A"', 'revision = "B"').replace('"2.6 m"', '"2.8 m"'), "utf-8"
    )
    calcs("report cantilever-wall.toml --since A.pdf -o B.pdf")
    marked = "".join(pdf_pages((job / "B.pdf").read_bytes()))
    assert "ChangessincerevisionA" in marked and "revised" in marked
    calcs("key Checker -o me.p12")
    calcs("sign B.pdf --as checked --key me.p12")
    assert "every page is the same" in calcs("verify --trust me.pem B.pdf")
