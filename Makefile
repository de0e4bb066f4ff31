# Each target installs what it needs into a local venv.
PYTHON ?= python3
VENV ?= .venv
SAGE_EXTRA ?= passagemath,
VENV_OPTIONS ?=
RUNTESTS ?= -m sage.doctest

RUN = $(VENV)/bin/python
BUILD_INPUTS = pyproject.toml setup.py $(shell find sage_another/kernel -name '*.p[xy][xdi]' -o -name '*.h')
DOCTEST = PYTHONPATH=tests $(RUN) $(RUNTESTS) --environment=sage_prompt --force-lib --nthreads=2 \
	--optional=sage --random-seed=0
PAGES = README.rst $(wildcard doc/*.rst doc/reference/*.rst)

.PHONY: demo test lint unit doctest test-sanitized test-long test-debian doc bench

demo: $(VENV)/.demo
	$(RUN) examples/demo.py

test: lint doctest unit

lint: $(VENV)/.develop
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	$(RUN) -m mypy

unit: $(VENV)/.develop
	$(RUN) -m pytest -q -n auto

doctest: $(VENV)/.develop
	$(DOCTEST) $(shell find sage_another -name '*.py' | xargs grep -l 'sage: ') $(PAGES)

test-sanitized: $(VENV)/.develop
	tests/sanitized.sh $(RUN) -n auto --ignore=tests/parallel

test-long: test-sanitized
	$(RUN) -m pytest -q -n auto --long tests/engine/test_database.py

# Needs: apt-get install --no-install-recommends sagemath python3-venv python3-dev g++
test-debian:
	$(MAKE) doctest unit PYTHON=/usr/bin/python3 VENV=.venv-debian SAGE_EXTRA= \
		VENV_OPTIONS=--system-site-packages RUNTESTS=/usr/bin/sage-runtests

doc: $(VENV)/.doc
	$(DOCTEST) $(PAGES)
	$(RUN) -m sphinx -W --keep-going -E -b html doc doc/_build/html

bench: $(VENV)/.bench
	$(RUN) benchmarks/queries.py doc/figures
	$(RUN) benchmarks/speed.py doc/figures
	$(RUN) benchmarks/scaling.py

$(RUN):
	$(PYTHON) -m venv $(VENV_OPTIONS) $(VENV)

EXTRAS_demo = networkx
EXTRAS_develop = dask,test,lint
EXTRAS_doc = doc,dask,networkx
EXTRAS_bench = bench

$(VENV)/.%: $(BUILD_INPUTS) | $(RUN)
	@echo "Installing into $(VENV) and compiling the kernel. This takes a few minutes."
	$(RUN) -m pip install --quiet --editable ".[$(SAGE_EXTRA)$(EXTRAS_$*)]"
	touch $@
