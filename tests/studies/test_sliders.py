import sys

import ipywidgets
import pytest

import bankcap as bc
from bankcap.errors import InputError

WIDGET = "application/vnd.jupyter.widget-view+json"


def parts(sliders):
    """The first slider, the picture and the table."""
    shown = sliders._repr_mimebundle_()[WIDGET]["model_id"]
    first, *_, image, text = ipywidgets.widgets.widget._instances[shown].children
    return first.children[0], image, text


def test_moving_a_slider_solves_again_with_the_rest_held():
    sliders = bc.sliders("rosen", {"phi": 0.5}, kappa1=(0.08, 0.2, 0.01))
    slider, image, text = parts(sliders)
    before = bytes(image.value)
    slider.value = 0.15
    assert sliders.result == bc.rosen.solve(phi=0.5, kappa1=0.15)
    assert bytes(image.value) != before and "0.15" in text.value


def test_a_point_with_no_solution_says_why_and_shows_no_stale_picture():
    sliders = bc.sliders(bc.occhino, kappa=(0.01, 0.2, 0.01))
    slider, image, text = parts(sliders)
    slider.value = 0.01
    assert sliders.result is None and "No solution here" in text.value
    assert image.layout.display == "none"
    slider.value = 0.1
    assert sliders.result and image.layout.display is None


def test_without_ipywidgets_it_is_a_picture(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    bundle = bc.sliders("rosen", phi=(0.1, 1, 0.1))._repr_mimebundle_()
    assert list(bundle) == ["image/png"] and bundle["image/png"].startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("spans", "words"),
    [
        ({}, "at least one slider"),
        ({"kapa1": (0.1, 0.2, 0.1)}, "Did you mean 'kappa1'"),
        ({"kappa1": (0.1, 2, 0.1)}, "below 1"),
        ({"kappa1": (0.2, 0.1, 0.1)}, "lowest, highest, step"),
        ({"kappa1": 0.1}, "lowest, highest, step"),
    ],
)
def test_a_bad_slider_is_refused_at_once(spans, words):
    with pytest.raises(InputError, match=words):
        bc.sliders("rosen", **spans)
