"""Small pieces of Markdown."""

import re
from collections.abc import Iterable, Sequence


def literal(text: object) -> str:
    """Text that Markdown will show as it is."""
    return re.sub(r"([\\`*_\[\]<>|$&])", r"\\\1", " ".join(str(text).split()))


def table(header: Sequence[str], rows: Iterable[Sequence[object]], right_from: int = 99) -> str:
    """A table whose columns are aligned right from the one numbered `right_from`."""
    rule = ["--:" if place >= right_from else "---" for place in range(len(header))]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, rule, *rows))


def raw(html: str) -> str:
    return f"```{{raw}} html\n{html}\n```"


def badge(verdict: str) -> str:
    return f'<span class="verdict {verdict}">{verdict}</span>'


def page(*blocks: str) -> str:
    return "\n\n".join(blocks) + "\n"
