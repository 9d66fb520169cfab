# Nothing goes to DVC's cache: the notebooks, the ledger and the derived tables are in git, and the rest is rebuilt.
stages:
  params:
    desc: Refuse a misspelt key or a bad value before anything long starts.
    cmd: python -m bankcap.pipeline params
    deps:
      - params.yaml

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
        - src/bankcap/workspace.py
      outs: &paper_outs
        - notebooks/${key}.ipynb: {cache: false, persist: true}
        - results/${key}: {cache: false}
        - build/ledgers/${key}: {cache: false}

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
        - src/bankcap/workspace.py
      outs: *paper_outs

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
