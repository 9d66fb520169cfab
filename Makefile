PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)

.PHONY: repro lab data test lint bench scorecard install clean

repro: .venv/installed-pipeline  ## Run what has changed of the notebooks, the ledger and the site.
	@.venv/bin/python -m bankcap.pipeline params
	@test -e .git || .venv/bin/dvc config --local core.no_scm true
	.venv/bin/dvc repro
	@.venv/bin/python -m bankcap.pipeline stale

lab: .venv/installed-lab  ## Open the notebooks in JupyterLab. LAB_FLAGS go to its server.
	.venv/bin/jupyter lab --LabApp.default_url=/lab/tree/notebooks/tour.ipynb $(LAB_FLAGS)

data: .venv/installed-pipeline  ## Get the public data, so that `make repro` recomputes data/derived.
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

install: .venv/installed  ## Install everything: the test, lint, cluster and lab tools too.

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) install.py pipeline lab cluster dev
	@touch $@ $@-pipeline $@-lab

.venv/installed-%: requirements.txt pyproject.toml
	@$(PYTHON) install.py $*
	@touch $@

clean:  ## Remove all that is not committed, except the environment and your data.
	rm -rf build dvc_plots
	find results -mindepth 1 -maxdepth 1 -type d ! -name metrics ! -name plots -exec rm -rf {} +
