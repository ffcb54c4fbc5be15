PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
DATA_DIR ?= .stationkeeper
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.txt --editable

.PHONY: demo test test-service lint validate bench openapi

demo: $(VENV)/.installed
	@exec $(BIN)/stationkeeper demo --port $(PORT) --data-dir $(DATA_DIR)

test: $(VENV)/.installed-test
	$(BIN)/pytest $(ARGS)

test-service: $(VENV)/.installed-test
	$(BIN)/pytest tests/service $(ARGS)

lint: $(VENV)/.installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

validate: $(VENV)/.installed-test
	$(BIN)/python -m benchmarks.validate $(ARGS)
	$(BIN)/pytest -m campaign -rP

bench: $(VENV)/.installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

openapi: $(VENV)/.installed
	$(BIN)/stationkeeper openapi > openapi.yaml

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml requirements.txt | $(BIN)/python
	$(INSTALL) .
	@touch $@

$(VENV)/.installed-test: pyproject.toml requirements.txt | $(BIN)/python
	$(INSTALL) '.[test]'
	@touch $@ $(VENV)/.installed

$(VENV)/.installed-bench: $(VENV)/.installed-test
	$(INSTALL) '.[bench]'
	@touch $@
