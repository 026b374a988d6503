PYTHON ?= python3
BIN := .venv/bin
PACKAGES := model config storage templates bot daemon

# PuLP 4 needs Python 3.12 or later; pyenv keeps versions off the PATH.
NEWER_PYTHON ?= $(shell for python in python3.12 python3.13 python3.14 \
	$$HOME/.pyenv/versions/3.1[2-9]*/bin/python; do \
	$$python -c '' 2>/dev/null && echo $$python && break; done)

# Tests start many processes, and each would compile the source anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo serve test test-pulp4 lint

demo: .venv/.installed
	$(BIN)/radshift demo

DIR ?= radiology
serve: .venv/.installed
	$(BIN)/radshift serve "$(DIR)" --open

test: .venv/.dev
	$(BIN)/pytest -q -n 3 --dist loadgroup

test-pulp4:
ifeq ($(NEWER_PYTHON),)
	@echo "No Python 3.12 or later was found, so the model was not tested under PuLP 4."
else
	test -d .venv-pulp4 || $(NEWER_PYTHON) -m venv .venv-pulp4
	grep -iv '^pulp==' constraints.txt > .venv-pulp4/constraints.txt
	.venv-pulp4/bin/pip install -q -c .venv-pulp4/constraints.txt -e '.[test]' 'pulp>=4'
	.venv-pulp4/bin/pytest -q -n 2 --dist loadgroup tests/unit/model tests/unit/bot/slack/connection/test_network.py
endif

lint: .venv/.dev .venv/typing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=.venv/typing $(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install -q -c constraints.txt -e .
	touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install -q -c constraints.txt -e '.[dev]'
	touch $@ .venv/.installed

# Type checkers can't follow the package-dir mapping, so they get the same tree as links.
.venv/typing: | $(BIN)/python
	mkdir -p $@/radshift
	for package in $(PACKAGES); do ln -s ../../../$$package $@/radshift/$$package; done
