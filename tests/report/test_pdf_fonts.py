"""A font that is cut once for many PDFs gives each of them the letters that it needs."""

import re
import zlib
from io import BytesIO

import pytest
from fontTools.subset import Subsetter
from fontTools.ttLib import TTFont
from matplotlib.backends import _backend_pdf_ps

from bankcap.report import pdf_fonts, style


def saved(text, stem):
    with style.undone():
        figure, ax = style.subplots()
        ax.set_title(text)
        style.save(figure, stem)
    return stem.with_suffix(".pdf").read_bytes()


def letters_in(pdf):
    packed = re.findall(rb"/Length1 [^>]*>>\s*stream\n(.*?)endstream", pdf, re.DOTALL)
    fonts = (TTFont(BytesIO(zlib.decompress(one))) for one in packed)
    return {chr(code) for font in fonts for code in font.getBestCmap()}


@pytest.mark.parametrize("text", ["Capital", "Crédit Łódź Сбер"])
def test_a_pdf_embeds_every_letter_that_it_shows(text, tmp_path):
    assert set(text) <= letters_in(saved(text, tmp_path / "one"))


def test_a_pdf_does_not_depend_on_those_before_it(tmp_path):
    pdf_fonts._cut.cache_clear()
    first = saved("Capital", tmp_path / "one")
    saved("Сбер", tmp_path / "other")
    assert saved("Capital", tmp_path / "again") == first


def test_the_pinned_matplotlib_cuts_no_font_again_and_is_left_as_it_was(tmp_path, monkeypatch):
    own = _backend_pdf_ps.get_glyphs_subset
    saved("Capital", tmp_path / "one")
    monkeypatch.delattr(Subsetter, "subset")
    assert "κ" in letters_in(saved("Another κ", tmp_path / "two"))
    assert _backend_pdf_ps.get_glyphs_subset is own


def test_another_release_need_not_have_the_private_function(monkeypatch):
    monkeypatch.setattr(pdf_fonts, "__version_info__", (9, 0, 0))
    monkeypatch.delattr(_backend_pdf_ps, "get_glyphs_subset")
    with pdf_fonts.cut_once():
        assert not hasattr(_backend_pdf_ps, "get_glyphs_subset")
