PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo)
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run test test-browser browser lint simulate bench acceptance

run: $(VENV)/installed
	@$(BIN)/zconf schema --out environments/.schemas
	$(BIN)/zconf apply dev --auto-approve

test: $(VENV)/installed-dev
	$(BIN)/pytest --quiet -rs --numprocesses auto

test-browser: browser $(VENV)/installed-dev
	$(BIN)/pytest --quiet -rs tests/views/test_browser.py

browser:
	@command -v chromium >/dev/null || { \
		$(AS_ROOT) apt-get update -qq && $(AS_ROOT) apt-get install -y -qq chromium >/dev/null; }

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict zconf
	$(BIN)/lint-imports --no-logo

simulate: $(VENV)/installed-dev
	$(BIN)/python -m tests.simulation 30000

bench: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks

acceptance: $(VENV)/installed
	@$(BIN)/python -m acceptance "$$ENV" $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"zconf needs Python 3.11 or later. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(PIP) --editable .
	@touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(PIP) --editable '.[dev]'
	@touch $@ $(VENV)/installed
