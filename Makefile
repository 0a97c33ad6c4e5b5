PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
BOARD_STUBS := .venv/board-stubs

.PHONY: bench-intervals bench-firmware setup demo test lint

setup: $(READY)

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@

demo: $(READY)
	$(BIN)/kilnkit demo

test: $(READY)
	$(BIN)/pytest -q -n auto

$(BOARD_STUBS): $(READY)
	$(BIN)/pip install --quiet --disable-pip-version-check --upgrade --target $@ "micropython-esp32-stubs>=1.28,<1.30"
	touch $@

lint: $(READY) $(BOARD_STUBS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --config-file firmware/mypy.ini

bench-firmware: $(READY)
	$(BIN)/python benchmarks/firmware.py

bench-intervals: $(READY)
	$(BIN)/python benchmarks/intervals.py
