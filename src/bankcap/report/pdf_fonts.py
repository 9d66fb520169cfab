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
from matplotlib.backends import _backend_pdf_ps

_KNOWN_RELEASES = [(3, 11)]
# Nearly every figure makes do with these, and so can embed the same cut.
_USUAL = string.printable + "−–×…≈′→ℓ₁₂₃αβγδθκλμξστφΨ"


@cache
def _usual_glyphs(file: str) -> frozenset[int]:
    glyphs = font_manager.get_font(file).get_charmap()
    return frozenset(glyphs[code] for code in map(ord, _USUAL) if code in glyphs)


@lru_cache(maxsize=32)
def _cut(subset: Callable[..., Any], file: str, glyphs: frozenset[int]) -> tuple[Any, bytes]:
    with subset(file, set(glyphs)) as found:
        return found, _backend_pdf_ps.font_as_file(found.font).getvalue()


@contextmanager
def cut_once() -> Iterator[None]:
    """Within this block, a PDF embeds the usual letters as well as its own."""
    subset = _backend_pdf_ps.get_glyphs_subset

    def shared(fontfile: str, glyphs: set[int]) -> AbstractContextManager[Any]:
        from fontTools.ttLib import TTFont

        found, data = _cut(subset, fontfile, _usual_glyphs(fontfile).union(glyphs))
        return nullcontext(found._replace(font=TTFont(BytesIO(data), recalcTimestamp=False)))

    if __version_info__[:2] in _KNOWN_RELEASES:
        _backend_pdf_ps.get_glyphs_subset = shared
    try:
        yield
    finally:
        _backend_pdf_ps.get_glyphs_subset = subset
