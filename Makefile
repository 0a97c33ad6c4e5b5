PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
BOARD_STUBS := .venv/board-stubs
BENCHMARKS := bench-firmware bench-intervals bench-pull bench-web

.PHONY: setup demo test test-long lint bench $(BENCHMARKS)

setup: $(READY)

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	$(BIN)/python -m compileall -q host shared_formulas
	touch $@

demo: $(READY)
	$(BIN)/kilnkit demo

test: $(READY)
	$(BIN)/pytest -q -n auto --dist loadfile

test-long: $(READY)
	$(BIN)/pytest -q -m long

$(BOARD_STUBS): $(READY)
	$(BIN)/pip install --quiet --disable-pip-version-check --upgrade --target $@ "micropython-esp32-stubs>=1.28,<1.30"
	touch $@

lint: $(READY) $(BOARD_STUBS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --config-file firmware/mypy.ini

bench: $(READY)
	$(BIN)/python -m compileall -q host shared_formulas
	$(BIN)/python benchmarks/speed.py

$(BENCHMARKS): bench-%: $(READY)
	$(BIN)/python benchmarks/$*.py
