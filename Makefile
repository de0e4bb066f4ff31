# Each target installs what it needs into a local venv.
PYTHON ?= python3
VENV ?= .venv
SAGE_EXTRA ?= passagemath,
VENV_OPTIONS ?=
RUNTESTS ?= -m sage.doctest
# Further requirements for pip, such as exact versions.
PINS ?=
CONDA ?= $(firstword $(foreach tool,micromamba mamba conda,$(shell command -v $(tool))))
CONDA_ENV ?= .venv-conda

RUN = $(VENV)/bin/python
KERNEL_SOURCES = $(shell find sage_another/kernel -name '*.pyx' -o -name '*.px[di]' -o -name '*.h')
DOCTEST = PYTHONPATH=tests $(RUN) $(RUNTESTS) --environment=sage_prompt --force-lib --nthreads=2 \
	--optional=sage --random-seed=0
PAGES = README.rst $(filter-out $(SKIPPED_PAGES),$(wildcard doc/*.rst doc/recipes/*.rst doc/reference/*.rst))

.PHONY: demo test lint unit doctest test-sanitized test-long test-debian test-conda doc bench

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

# The oldest Sage, with the lowest versions that pyproject.toml allows. It has no database of
# matroids.
# Needs: apt-get install --no-install-recommends sagemath python3-venv python3-dev g++
test-debian:
	$(MAKE) doctest unit PYTHON=/usr/bin/python3 VENV=.venv-debian SAGE_EXTRA= \
		VENV_OPTIONS=--system-site-packages RUNTESTS=/usr/bin/sage-runtests \
		SKIPPED_PAGES=doc/recipes/sweep.rst PINS="cloudpickle==3.0.0 tqdm==4.64.0"

# The newest Sage. The environment CONDA_ENV is created unless it has Sage already.
test-conda:
	@test -n "$(CONDA)" || { echo "make test-conda needs micromamba, mamba or conda on the PATH." \
		"Install micromamba, or Miniforge, which has the other two." >&2; exit 1; }
	test -x "$(CONDA_ENV)/bin/sage" || "$(CONDA)" create --yes --quiet \
		--prefix "$(abspath $(CONDA_ENV))" --override-channels -c conda-forge sage cxx-compiler pip
	"$(CONDA)" run --prefix "$(abspath $(CONDA_ENV))" \
		$(MAKE) doctest unit VENV="$(CONDA_ENV)" SAGE_EXTRA=

doc: $(VENV)/.doc
	$(DOCTEST) $(PAGES)
	$(RUN) -m sphinx -W --keep-going -E -b html doc doc/_build/html

bench: $(VENV)/.bench
	$(RUN) benchmarks/queries.py doc/figures
	$(RUN) benchmarks/speed.py doc/figures
	$(RUN) benchmarks/dependability.py --folder doc/figures
	$(RUN) benchmarks/scaling.py

$(RUN):
	$(PYTHON) -m venv $(VENV_OPTIONS) $(VENV)

$(VENV)/.kernel: setup.py $(KERNEL_SOURCES) | $(RUN)
	@echo "Compiling the kernel. This takes a few minutes."
	$(RUN) -m pip install --quiet --no-deps --editable .
	touch $@

EXTRAS_demo = networkx
EXTRAS_develop = dask,test,lint
EXTRAS_doc = doc,dask
EXTRAS_bench = bench
# An existing Sage was compiled against its numpy, which the newest pandas would replace.
KEEP_NUMPY = $(if $(SAGE_EXTRA),,numpy==$(shell $(RUN) -c 'import numpy; print(numpy.__version__)'))

$(addprefix $(VENV)/.,demo develop doc bench): $(VENV)/.%: pyproject.toml | $(VENV)/.kernel
	SAGE_ANOTHER_SKIP_KERNEL=1 $(RUN) -m pip install --quiet \
		--editable ".[$(SAGE_EXTRA)$(EXTRAS_$*)]" $(KEEP_NUMPY) $(PINS)
	touch $@
