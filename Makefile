PYTHON ?= python3
BIN := .venv/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check $(PIP_FLAGS)
# The tests start hundreds of processes, and each would compile the project anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test check

demo: .venv/installed
	$(BIN)/krx serve --demo

test: .venv/installed-dev
	$(BIN)/pytest $(ARGS)

check: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/django-admin makemigrations --check --dry-run --settings tests.settings

.venv/installed: pyproject.toml requirements.txt requirements-pdf.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "krxsite needs Python 3.11 or later: make PYTHON=python3.12 ...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(INSTALL) -r requirements.txt -r requirements-pdf.txt -e .
	@touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt requirements-ocr.txt
	$(INSTALL) -r requirements-dev.txt -r requirements-ocr.txt
	@touch $@
