PYTHON ?= python3
BIN := .venv/bin
FILE ?= reports/cantilever-wall.toml
PANGO := libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0

# Packages are installed uncompiled, so each process would otherwise compile them again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: report test lint

report: .venv/.for-reports
	$(BIN)/calcs report $(FILE)

test: .venv/.for-tests
	$(BIN)/pytest -q -n auto $(if $(SEED),--randomly-seed=$(SEED))

lint: .venv/.for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv .venv

# Without the right to install system packages this does nothing, and calcs then says how.
install_if_missing = $(1) >/dev/null 2>&1 || { \
	as_root=$$([ "$$(id -u)" = 0 ] || echo "sudo -n"); \
	command -v apt-get >/dev/null && $$as_root apt-get update -qq && $$as_root apt-get install -y -qq $(2); \
	} || echo "Could not install: $(2)"

# Compiling every module of every package is slow; Python compiles those that it uses.
.venv/.for-reports: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --no-compile -e .
	@$(call install_if_missing,$(BIN)/python -c "import weasyprint",$(PANGO))
	@touch $@

.venv/.for-tests: .venv/.for-reports
	$(BIN)/python -m pip install -q --no-compile -e ".[all]"
	@$(call install_if_missing,command -v pdftotext,poppler-utils)
	@$(call install_if_missing,command -v chromium,chromium)
	@$(call install_if_missing,command -v soffice,--no-install-recommends libreoffice-calc-nogui)
	@touch $@
