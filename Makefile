PYTHON ?= python3
SECONDS ?= 30
BIN := .venv/bin
INSTALL := FGRAPH_INTERPRETED=1 $(BIN)/pip install --quiet --disable-pip-version-check --editable

LOWEST := .venv/lowest
# The tests of what is compiled, or reads in another way when it is not.
OF_COMPILED := tests/core tests/algebra tests/algorithms tests/measures tests/planar tests/layers \
	tests/codecs/nauty tests/codecs/plantri tests/interop/test_networkx_views.py tests/store/test_store.py
# The tests that lean most on other libraries.
OF_LIBRARIES := tests/interop tests/algorithms/test_isomorphism.py tests/planar/test_testers.py \
	tests/sql tests/codecs/tables/test_parquet.py tests/codecs/tables/test_spreadsheets.py tests/cli/test_converting.py

.PHONY: demo compile test interpreted lowest networkx lint bench fuzz

demo: .venv/product
	$(BIN)/python docs/demo.py

compile: .venv/ready
	$(BIN)/fgraph --version | grep -qF "(compiled)" || $(BIN)/python setup.py --quiet build_ext --inplace

test: compile
	$(BIN)/python -m pytest -n auto --dist worksteal

interpreted: .venv/ready
	FGRAPH_INTERPRETED=1 PYRSISTENT_NO_C_EXTENSION=1 $(BIN)/python -m pytest -n auto --dist worksteal \
		-k "not postgres" $(OF_COMPILED)

lowest: compile $(LOWEST)/ready
	$(LOWEST)/bin/python -m pytest -n auto --dist worksteal $(if $(filter quick,$(ONLY)),$(OF_LIBRARIES))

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

$(LOWEST)/ready: pyproject.toml setup.py
	$(PYTHON) -m venv $(LOWEST)
	$(PYTHON) tests/support/lowest.py > $(LOWEST)/pins.txt
	FGRAPH_INTERPRETED=1 $(LOWEST)/bin/pip install --quiet --disable-pip-version-check --no-compile \
		--constraint $(LOWEST)/pins.txt --editable ".[all,test]"
	touch $@
