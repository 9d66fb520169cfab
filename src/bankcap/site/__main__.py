"""The last stage in `dvc.yaml`: `python -m bankcap.site`, from the checkout's root."""

import gc
from pathlib import Path

if __name__ == "__main__":
    gc.disable()  # Sphinx makes a million nodes and keeps most, so a search for garbage is wasted
    from bankcap.site.build import build

    build(Path.cwd())
    print("Open results/site/index.html")
    gc.freeze()
