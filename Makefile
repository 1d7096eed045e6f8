# make run   opens the course;  make test   runs every test.  Both create .venv first.
# Choose a Python with PYTHON=python3.14, and pass options with ARGS="--port 9000".

PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

# Container images often set this. Every test worker, server and kernel would then compile all its
# Python source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run lab site test quick lint check-lowest check-installs

run: .venv/installed
	$(BIN)/abs-explorer serve $(ARGS)

lab: .venv/installed
	$(BIN)/abs-explorer lab $(ARGS)

# The course as plain files for any web host. Needs Node.js. Another folder: make site DIR=public
DIR ?= site
site: .venv/installed-site
	$(BIN)/abs-explorer site "$(DIR)" $(ARGS)

# A notebook's cells share a kernel, so each file stays on one worker.
test: .venv/installed-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

# While working: no browser, server or notebook, and nothing marked slow.
quick: .venv/installed-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile -m "not slow" \
		abs_explorer tests --ignore tests/browser --ignore tests/serving $(ARGS)

lint: .venv/installed-test
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

# The wheel outside the checkout, with the lowest versions that pyproject.toml allows.
check-lowest: .venv/installed-test
	$(BIN)/python -m pytest tests/serving/check_versions.py -k lowest $(ARGS)

# Slow: builds several environments from scratch.
check-installs: .venv/installed-test
	$(BIN)/python -m pytest tests/serving/check_installs.py tests/serving/check_versions.py $(ARGS)

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("abs-explorer needs Python 3.11 or later, but $(PYTHON) is " + sys.version.split()[0] + ". Name another: make PYTHON=python3.14")'
	$(PYTHON) -m venv .venv || { rm -f $@; exit 1; }

.venv/installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --disable-pip-version-check --editable .
	@touch $@

.venv/installed-site: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --disable-pip-version-check --editable ".[site]"
	@touch $@ .venv/installed

.venv/installed-test: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --disable-pip-version-check --editable ".[test]"
	@touch $@ .venv/installed
