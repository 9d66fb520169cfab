# Nothing goes to DVC's cache: the notebooks, the ledger and the derived tables are in git, and the rest is rebuilt.
stages:
  params:
    desc: Refuse a misspelt key or a bad value before anything long starts.
    cmd: python -m bankcap.pipeline params
    deps:
      - params.yaml

  # This must come before the stages that it runs. Its deps only wake it: DVC says which are due.
  ahead:
    desc: Run the notebooks that are due on all cores, and hold the results for their own stages.
    cmd: python -m bankcap.pipeline ahead
    deps:
      - data/published
      - data/raw
      - examples
      - notebooks/denicolo.py
      - notebooks/duarte_eisenbach.py
      - notebooks/hong.py
      - notebooks/occhino.py
      - notebooks/rosen.py
      - notebooks/tour.py
      - notebooks/us_banks.py
      - params.yaml
      - requirements.txt
      - src/bankcap
    outs:
      - build/ahead.txt: {cache: false}

  panel:
    desc: Simulate or read the FR Y-9C filings.
    cmd: python -m bankcap.pipeline panel
    params:
      - filings
    deps:
      - ${filings.folder}
      - ${series}
      - requirements.txt
      - src/bankcap/__init__.py
      - src/bankcap/_aliases.py
      - src/bankcap/errors.py
      - src/bankcap/files.py
      - src/bankcap/filings
      - src/bankcap/inputs
      - src/bankcap/memory.py
      - src/bankcap/parameters.py
      - src/bankcap/pipeline
      - src/bankcap/progress.py
      - src/bankcap/workspace.py
    outs:
      - build/panel: {cache: false}

  # Each recomputes its tables from data/raw, or else keeps the committed ones and says so.
  derive:
    foreach: ${papers_on_filings}
    do:
      cmd: python -m bankcap.pipeline derive ${key}
      params:
        - papers_on_filings.${key}
      deps:
        - data/raw
        - src/bankcap/${key}
        - requirements.txt
        - src/bankcap/derived
        - src/bankcap/econometrics
        - src/bankcap/__init__.py
        - src/bankcap/_aliases.py
        - src/bankcap/errors.py
        - src/bankcap/files.py
        - src/bankcap/filings
        - src/bankcap/inputs
        - src/bankcap/memory.py
        - src/bankcap/parameters.py
        - src/bankcap/pipeline
        - src/bankcap/progress.py
        - src/bankcap/workspace.py
      outs:
        - data/derived/${key}: {cache: false, persist: true}
        - build/derived/${key}.txt: {cache: false}

  derive_occhino:
    cmd: python -m bankcap.pipeline derive occhino
    params:
      - papers  # the group, so that a params file may leave this paper out
    deps:
      - data/raw
      - src/bankcap/occhino
      - requirements.txt
      - src/bankcap/derived
      - src/bankcap/__init__.py
      - src/bankcap/_aliases.py
      - src/bankcap/errors.py
      - src/bankcap/files.py
      - src/bankcap/inputs
      - src/bankcap/memory.py
      - src/bankcap/parameters.py
      - src/bankcap/pipeline
      - src/bankcap/progress.py
      - src/bankcap/workspace.py
    outs:
      - data/derived/occhino: {cache: false, persist: true}
      - build/derived/occhino.txt: {cache: false}

  derive_us_banks:
    cmd: python -m bankcap.pipeline derive us_banks
    params:
      - papers
    deps:
      - data/raw
      - src/bankcap/us_banks
      - src/bankcap/duarte_eisenbach
      - src/bankcap/hong
      - requirements.txt
      - src/bankcap/compiled.py
      - src/bankcap/derived
      - src/bankcap/econometrics
      - src/bankcap/__init__.py
      - src/bankcap/_aliases.py
      - src/bankcap/errors.py
      - src/bankcap/files.py
      - src/bankcap/filings
      - src/bankcap/inputs
      - src/bankcap/memory.py
      - src/bankcap/parameters.py
      - src/bankcap/pipeline
      - src/bankcap/progress.py
      - src/bankcap/workspace.py
    outs:
      - data/derived/us_banks: {cache: false, persist: true}
      - build/derived/us_banks.txt: {cache: false}

  extras:
    desc: Checksums of what each notebook under `papers` reads and the others do not.
    cmd: python -m bankcap.pipeline extras
    params:
      - papers
    deps:
      - data/derived/occhino
      - data/derived/us_banks
      - data/published
      - src/bankcap/duarte_eisenbach
      - src/bankcap/econometrics
      - src/bankcap/filings
      - src/bankcap/hong
      - src/bankcap/pipeline
    outs:
      - build/extras: {cache: false}

  paper:
    foreach: ${papers}
    do:
      cmd: python -m bankcap.pipeline paper ${key}
      params:
        - papers.${key}
      deps:
        - notebooks/${key}.py
        - src/bankcap/${key}
        - build/extras/${key}.txt
        - ${series}
        - requirements.txt
        - src/bankcap/compiled.py
        - src/bankcap/derived
        - src/bankcap/__init__.py
        - src/bankcap/_aliases.py
        - src/bankcap/errors.py
        - src/bankcap/files.py
        - src/bankcap/inputs
        - src/bankcap/memory.py
        - src/bankcap/parameters.py
        - src/bankcap/pipeline
        - src/bankcap/progress.py
        - src/bankcap/report
        - src/bankcap/results.py
        - src/bankcap/solved.py
        - src/bankcap/workspace.py
      outs: &paper_outs
        - notebooks/${key}.ipynb: {cache: false, persist: true}
        - results/${key}: {cache: false}
        - results/plots/${key}.csv: {cache: false, persist: true}
        - build/ledgers/${key}: {cache: false}
      metrics: &paper_metrics
        - results/metrics/${key}.json: {cache: false, persist: true}

  paper_on_filings:
    foreach: ${papers_on_filings}
    do:
      cmd: python -m bankcap.pipeline paper ${key}
      params:
        - papers_on_filings.${key}
      deps:
        - notebooks/${key}.py
        - src/bankcap/${key}
        - data/published/${key}.csv
        - data/derived/${key}
        - build/panel
        - ${series}
        - requirements.txt
        - src/bankcap/derived
        - src/bankcap/econometrics
        - src/bankcap/__init__.py
        - src/bankcap/_aliases.py
        - src/bankcap/errors.py
        - src/bankcap/files.py
        - src/bankcap/filings
        - src/bankcap/inputs
        - src/bankcap/memory.py
        - src/bankcap/parameters.py
        - src/bankcap/pipeline
        - src/bankcap/progress.py
        - src/bankcap/report
        - src/bankcap/results.py
        - src/bankcap/solved.py
        - src/bankcap/workspace.py
      outs: *paper_outs
      metrics: *paper_metrics

  tour:
    cmd: python -m bankcap.pipeline tour
    deps:
      - notebooks/tour.py
      - examples
      - requirements.txt
      - src/bankcap/__init__.py
      - src/bankcap/__init__.pyi
      - src/bankcap/_aliases.py
      - src/bankcap/compendium.py
      - src/bankcap/compiled.py
      - src/bankcap/denicolo
      - src/bankcap/derived
      - src/bankcap/duarte_eisenbach
      - src/bankcap/econometrics
      - src/bankcap/errors.py
      - src/bankcap/files.py
      - src/bankcap/filings
      - src/bankcap/hong
      - src/bankcap/inputs
      - src/bankcap/memory.py
      - src/bankcap/occhino
      - src/bankcap/parameters.py
      - src/bankcap/pipeline
      - src/bankcap/progress.py
      - src/bankcap/report
      - src/bankcap/results.py
      - src/bankcap/rosen
      - src/bankcap/solved.py
      - src/bankcap/studies
      - src/bankcap/workspace.py
    outs:
      - notebooks/tour.ipynb: {cache: false, persist: true}

  ledger:
    desc: Join the papers' ledgers, and the tables beside them.
    cmd: python -m bankcap.pipeline ledger
    deps:
      - build/ledgers
      - src/bankcap/pipeline
      - src/bankcap/report
    outs:
      - results/ledger.csv: {cache: false, persist: true}
      - results/as_printed.csv: {cache: false, persist: true}
      - results/claims.csv: {cache: false, persist: true}
      - results/power.csv: {cache: false, persist: true}
      - results/retests.csv: {cache: false, persist: true}

  real_results:
    desc: Fill the tables and figures of docs/real_results.md.
    cmd: python -m bankcap.site.real_results
    deps:
      - notebooks/duarte_eisenbach.ipynb
      - results/retests.csv
      - src/bankcap/site
    outs:
      - docs/real_results.md: {cache: false, persist: true}
      - docs/real_results: {cache: false, persist: true}

  site:
    desc: Build results/site/index.html.
    cmd: python -m bankcap.site
    deps:
      - README.md
      - benchmarks
      - data/README.md
      - docs
      - examples
      - notebooks
      - results/as_printed.csv
      - results/claims.csv
      - results/ledger.csv
      - results/power.csv
      - results/retests.csv
      - src/bankcap
    outs:
      - results/site: {cache: false}

plots:
  - results/plots/denicolo.csv:
      title: "De Nicolò: lending against the capital requirement, on the paper's grid"
      x: requirement
      y: loans
      x_label: Capital requirement (%)
      y_label: Mean loans
  - results/plots/duarte_eisenbach.csv:
      title: "Duarte–Eisenbach: the index's peak on commercial banks, a retest"
      template: bar_horizontal
      x: peak
      y: variation
      x_label: Peak (first quarter = 100)
  - results/plots/hong.csv:
      title: "Hong: optimal capital in a simulated core–periphery network"
      x: risk_limit
      y: [core, periphery]
      x_label: Risk limit (γ)
      y_label: Capital (% of debt)
  - results/plots/occhino.csv:
      title: "Occhino: raising the requirement from 10% to 15%"
      template: bar_horizontal
      x: percent_change
      y: variable
      x_label: Change (%)
  - results/plots/rosen.csv:
      title: "Rosen: banks' value under each policy"
      template: bar_horizontal
      x: value
      y: policy
      x_label: Average value
  - results/plots/us_banks.csv:
      title: "US banks: optimal capital (research, not supervisory advice)"
      template: bar_horizontal
      x: capital
      y: case
      x_label: Capital (% of assets)
