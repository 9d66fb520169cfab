"""Small pieces of Markdown."""

import re
from collections.abc import Callable, Iterable, Sequence


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&])", r"\\\1", text)


def literal(text: object) -> str:
    """Text that Markdown will show as it is."""
    return _escaped(" ".join(str(text).split()))


def with_code(text: str) -> str:
    """Like `literal`, but what stands between backticks is set as code."""
    parts = re.split(r"(`[^`|]+`)", " ".join(text.split()))
    return "".join(part if odd % 2 else _escaped(part) for odd, part in enumerate(parts))


def table(header: Sequence[str], rows: Iterable[Sequence[object]], right_from: int = 99) -> str:
    """A table whose columns are aligned right from the one numbered `right_from`."""
    rule = ["--:" if place >= right_from else "---" for place in range(len(header))]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, rule, *rows))


def heading(title: str, target: str) -> str:
    """A section's heading, to which `#target` leads."""
    return f'<span id="{target}"></span>\n\n## {title}'


def raw(html: str) -> str:
    return f"```{{raw}} html\n{html}\n```"


def badge(verdict: str) -> str:
    return f'<span class="verdict {verdict}">{verdict}</span>'


def page(*blocks: str) -> str:
    return "\n\n".join(blocks) + "\n"


def between_marks(text: str, draw: Callable[[str], str]) -> str:
    """The text, with what lies between `<!-- FILE -->` and `<!-- end -->` drawn for that file."""
    return re.sub(
        r"<!-- (\S+\.\w+) -->.*?<!-- end -->",
        lambda found: f"<!-- {found[1]} -->\n\n{draw(found[1])}\n\n<!-- end -->",
        text,
        flags=re.DOTALL,
    )
