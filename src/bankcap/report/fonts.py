"""Letters that matplotlib's own font lacks, such as Chinese, Japanese and Korean."""

from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from bankcap.errors import notify

_OWN = "DejaVu Sans"
_NOT_LETTERS = ("Last Resort", "LastResort")  # It has a box for every character.


@cache
def _letters(path: str) -> frozenset[str]:
    with suppress(RuntimeError, OSError):
        return frozenset(map(chr, FT2Font(path).get_charmap()))
    return frozenset()


def _installed() -> list[font_manager.FontEntry]:
    """matplotlib's list of fonts dates from its first run, so any newer ones are added."""
    manager = font_manager.fontManager
    for path in sorted(set(font_manager.findSystemFonts()) - {f.fname for f in manager.ttflist}):
        with suppress(RuntimeError, OSError, ValueError):
            manager.addfont(path)
    fonts = [font for font in manager.ttflist if not font.name.startswith(_NOT_LETTERS)]
    return sorted(fonts, key=lambda font: ("Sans" not in font.name, font.name))


def cover(figure: Figure) -> None:
    """Give each text a font that has its letters. Where none is installed, say so."""
    own = _letters(str(font_manager.findfont(_OWN)))
    for axes in figure.axes:  # Their labels exist only once they are asked for.
        axes.get_xticklabels(), axes.get_yticklabels()
    texts = [text for text in figure.findobj(Text) if set(text.get_text()) - own - {"\n"}]
    lacking = {letter for text in texts for letter in text.get_text()} - own - {"\n"}
    families = []
    for font in _installed() if lacking else ():
        if lacking and (found := lacking & _letters(font.fname)):
            families.append(font.name)
            lacking -= found
    for text in texts:
        text.set_fontfamily([*text.get_fontfamily(), *families])
    if boxed := [text.get_text() for text in texts if lacking & set(text.get_text())]:
        notify(
            f"No installed font has all the letters of {boxed[0]!r}, so a figure shows boxes in "
            "their place. The tables are right. Install a font for them, such as Noto Sans CJK."
        )
