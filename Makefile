PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
DATA_DIR ?= .stationkeeper
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.txt --editable
# Many tests wait, so three processes fit two cores.
PYTEST := $(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder

.PHONY: demo test test-slow test-service kernel lint validate bench openapi

demo: $(VENV)/.installed
	@exec $(BIN)/stationkeeper demo --port $(PORT) --data-dir $(DATA_DIR)

test: kernel
	$(PYTEST) -m 'not slow and not campaign' $(ARGS)

test-slow: kernel
	$(PYTEST) -m 'slow and not campaign' $(ARGS)

test-service: kernel
	$(PYTEST) tests/service -m core $(ARGS)

# Compiled once, before the test processes all want it.
kernel: $(VENV)/.installed-test
	$(BIN)/python -c 'from services.simulation.warm_up import warm_up; warm_up()'

lint: $(VENV)/.installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

validate: $(VENV)/.installed-test
	$(BIN)/python -m benchmarks.validate $(ARGS)
	$(BIN)/pytest -m campaign -rP
	$(BIN)/python -m benchmarks.missions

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
