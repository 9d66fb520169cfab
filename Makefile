PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)

.PHONY: repro data test lint bench scorecard install clean

repro: install  ## Run what has changed of the five papers, the ledger and the site.
	@.venv/bin/python -m bankcap.pipeline params
	@test -e .git || .venv/bin/dvc config --local core.no_scm true
	.venv/bin/dvc repro
	@.venv/bin/python -m bankcap.pipeline stale

data: install  ## Get the public data, so that `make repro` recomputes data/derived.
	.venv/bin/bankcap fetch real-data

test: install
	.venv/bin/python -m pytest -n 2 --dist loadfile

lint: install
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy src
	.venv/bin/lint-imports

bench: install  ## Rewrite benchmarks/results.csv.
	.venv/bin/python benchmarks/run.py

scorecard: install  ## Redraw the README's tables and figure from the results.
	.venv/bin/python -m bankcap.site.readme
	cp results/rosen/figure_3.3b.png docs/readme_figure.png

install: .venv/installed

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "bankcap needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	test -x .venv/bin/python || $(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --no-deps -r requirements.txt
	.venv/bin/python -m pip install --quiet --no-deps --no-build-isolation -e .
	touch $@

clean:  ## Remove all that is not committed, except the environment and your data.
	rm -rf build results/*/
