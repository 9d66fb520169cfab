"""Cut a font down once for many PDFs. matplotlib does it for each, which costs more than drawing.

It has no setting for this, so we stand in for one of its private functions. A release in which
that function is not as we know it is left to do its own work.
"""

import string
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache, lru_cache
from io import BytesIO
from typing import Any

from matplotlib import __version_info__, font_manager

_KNOWN_RELEASES = [(3, 11)]
# Nearly every figure makes do with these, and so can embed the same cut.
_USUAL = string.printable + "−–×…≈′→ℓ₁₂₃αβγδθκλμξστφΨ"


@cache
def _usual_glyphs(file: str) -> frozenset[int]:
    glyphs = font_manager.get_font(file).get_charmap()
    return frozenset(glyphs[code] for code in map(ord, _USUAL) if code in glyphs)


@lru_cache(maxsize=32)
def _cut(subset: Callable[..., Any], file: str, glyphs: frozenset[int]) -> tuple[Any, bytes]:
    from matplotlib.backends._backend_pdf_ps import font_as_file

    with subset(file, set(glyphs)) as found:
        return found, font_as_file(found.font).getvalue()


@contextmanager
def cut_once() -> Iterator[None]:
    """Within this block, a PDF embeds the usual letters as well as its own."""
    if __version_info__[:2] not in _KNOWN_RELEASES:
        yield
        return
    from fontTools.ttLib import TTFont
    from matplotlib.backends import _backend_pdf_ps

    subset = _backend_pdf_ps.get_glyphs_subset

    def shared(fontfile: str, glyphs: set[int]) -> AbstractContextManager[Any]:
        found, data = _cut(subset, fontfile, _usual_glyphs(fontfile).union(glyphs))
        return nullcontext(found._replace(font=TTFont(BytesIO(data), recalcTimestamp=False)))

    _backend_pdf_ps.get_glyphs_subset = shared
    try:
        yield
    finally:
        _backend_pdf_ps.get_glyphs_subset = subset
