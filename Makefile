PYTHON ?= python3
BIN := .venv/bin
LOWEST ?= build/lowest

.PHONY: demo test lowest lint bench docs pictures wheel constraints

$(BIN)/.installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	touch $@

demo: $(BIN)/.installed  ## Select a valve for FV-001 and write its report
	mkdir -p build
	$(BIN)/valvewise select valvewise/examples/fv-001.yaml -o build/fv-001.html -o build/fv-001.pdf

test: $(BIN)/.installed
	$(BIN)/pytest -q -n auto

$(LOWEST)/.installed: pyproject.toml
	$(PYTHON) -m venv $(LOWEST)
	sed -nE 's/.*"([A-Za-z0-9._-]+)(\[[a-z]+\])?>=([0-9.]+)".*/\1==\3/p' pyproject.toml > $(LOWEST)/lowest.txt
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check -c $(LOWEST)/lowest.txt -e '.[test]'
	touch $@

lowest: $(LOWEST)/.installed  ## Test at the lowest versions that pyproject.toml allows, which need Python 3.11
	$(LOWEST)/bin/pytest -q -n auto

lint: $(BIN)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(BIN)/.installed  ## Measure valvewise beside its last release and fluids; BENCH=--help lists the parts
	$(BIN)/python -m benchmarks $(BENCH)

docs: $(BIN)/.installed  ## Write the manual's generated tables again
	$(BIN)/python -m tools.reference

pictures: $(BIN)/.installed  ## Make the README's pictures again
	$(BIN)/python -m tools.pictures

wheel: $(BIN)/.installed  ## Build a wheel, and try it in a clean environment outside the checkout
	$(BIN)/python -m build --wheel --outdir dist .
	$(BIN)/python tools/try_install.py dist/valvewise-*.whl

constraints:  ## Pin the versions that are installed now
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt
