"""The checkout's Markdown pages, with their links made to work on the site."""

import posixpath
import re
import shutil
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

_LINK = re.compile(r"(!?)\[([^]]*)\]\((?![a-z]+:)([^)#\s]+)(#[^)\s]*)?\)")


def manual_pages(root: Path) -> list[str]:
    """Their paths, in the order of the README's table of them."""
    readme = (root / "README.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| \[[^]]+\]\(([\w/]+\.md)\)", readme, re.MULTILINE)
    found = [f"docs/{file.name}" for file in sorted((root / "docs").glob("*.md"))]
    names = dict.fromkeys([*listed, *found, "data/README.md", "CONTRIBUTING.md", "CHANGELOG.md"])
    return [name for name in names if (root / name).is_file()]


def copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    (shutil.copytree if source.is_dir() else shutil.copy)(source, target)


@dataclass(frozen=True)
class Links:
    """Paths under `source` are as under `root`, so that one link works in both places."""

    root: Path
    source: Path
    pages: Collection[str]

    def follow(self, page: str, text: str) -> str:
        """Bring along each file that a page links to. A broken link is left for Sphinx."""
        folder = posixpath.dirname(page)

        def followed(link: re.Match[str]) -> str:
            name = posixpath.normpath(posixpath.join(folder, link[3]))
            file = self.root / name
            if name in self.pages or name.startswith("..") or not file.exists():
                return link[0]
            if name == "README.md":
                return f"[{link[2]}](/index.md)"
            if file.is_dir() or file.suffix in (".md", ".ipynb") or name.startswith("results/site"):
                return link[2]  # the site has no such page
            copy(file, self.source / name)
            return f"{link[1]}[{link[2]}]({link[3]})"

        return _LINK.sub(followed, text)
