PYTHON ?= python3
SECONDS ?= 30
BIN := .venv/bin
INSTALL := FGRAPH_INTERPRETED=1 $(BIN)/pip install --quiet --disable-pip-version-check --editable

.PHONY: demo compile test networkx lint bench fuzz

demo: .venv/product
	$(BIN)/python docs/demo.py

compile: .venv/ready
	$(BIN)/fgraph --version | grep -qF "(compiled)" || $(BIN)/python setup.py --quiet build_ext --inplace

test: compile
	$(BIN)/python -m pytest -n auto --dist worksteal

networkx: compile
	$(BIN)/python -m tests.support.networkx_suite $(ONLY)

lint: .venv/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python -m tests.support.typed_pages
	$(BIN)/lint-imports
	$(BIN)/python -m tests.support.walls

bench: compile
	$(INSTALL) ".[bench]"
	$(BIN)/python -m benchmarks $(ONLY)

fuzz: compile
	$(INSTALL) ".[fuzz]"
	$(BIN)/python -m fuzz $(SECONDS) $(ONLY)

.venv/product: pyproject.toml setup.py
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	touch $@

.venv/ready: pyproject.toml setup.py
	$(PYTHON) -m venv .venv
	$(INSTALL) ".[dev]"
	touch $@ .venv/product
