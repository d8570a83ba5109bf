# `make` sets up .venv and regenerates the comparison. It needs Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps
RUN := $(BIN)/python -m meanlength
CORES_FLAG := $(if $(CORES),--cores $(CORES))

.PHONY: all real calibration test test-slow lint bench dev lock

all: .venv/installed
	$(RUN) run $(CORES_FLAG)

real: .venv/installed
	$(RUN) run examples/real $(CORES_FLAG)

# For maintainers, after a change to a model. The run downloads the assessments.
calibration: .venv/installed
	$(RUN) run examples/real --no-reports $(CORES_FLAG)
	$(BIN)/python benchmarks/real_stocks.py calibrate examples/real

test: dev
	$(BIN)/python -m pytest -m "not slow" --numprocesses auto --maxprocesses 4 --dist loadfile

test-slow: dev
	$(BIN)/python -m pytest -m slow --numprocesses auto --maxprocesses 4 --dist loadfile

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/python -m pytest tests/pipeline/test_rules.py -k lint --quiet

bench: dev
	$(BIN)/python benchmarks/run_all.py $(ONLY)

dev: .venv/installed-dev

.venv/installed: envs/requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("meanlength needs Python 3.11 or later. Name one: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP) --require-hashes -r envs/requirements.lock
	$(PIP) --no-build-isolation --editable .
	touch $@

.venv/installed-dev: envs/dev.lock .venv/installed
	$(PIP) --require-hashes -r envs/dev.lock
	touch $@

# For maintainers, after a change to the dependencies in pyproject.toml. It needs uv.
UV ?= uv
LOCK := $(UV) pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--generate-hashes --no-header --no-annotate
lock:
	$(LOCK) --group build -o envs/requirements.lock
	$(LOCK) --all-extras --constraint envs/requirements.lock -o envs/dev.lock
