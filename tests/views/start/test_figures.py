"""What the figures of the start page show."""

import base64
import io
import re
import runpy
import sys
from html import unescape
from statistics import NormalDist
from urllib.parse import urlencode

import numpy as np
import pytest
from PIL import Image

from abs_explorer import gain, views
from abs_explorer.views._kit.results import stored
from abs_explorer.views._start import postcard, sending
from testkit.oracles import polar_entropies
from tests.views.probe import numbers, points, text


def test_the_overview_shows_the_papers_counts_and_swaps():
    view = views.Overview()
    view.length.value = 1024
    assert "260 of 1,024" in text(view.counts[0])
    assert "226 of 1,024" in text(view.counts[1])
    entropies = np.asarray(polar_entropies(0.5, 10))
    kinds = [np.sum(entropies > 0.99), 260, np.sum(entropies < 0.01)]
    assert numbers(view.trees[0], "kind").tolist() == kinds, "the bars and the tile agree"
    assert sum(kinds) == 1024
    view.length.value = 16
    assert [len(points(tree, "swaps")) for tree in view.trees] == [0, 3 * 2 * 2]


def pictures(view):
    found = re.findall(r'base64,([^"]*)', view.picture.svg)
    return [np.asarray(Image.open(io.BytesIO(base64.b64decode(one)))) for one in found]


def test_the_picture_arrives_as_damaged_as_the_theory_and_the_captions_say(make):
    view, sent = make("start/sending"), postcard.postcard()
    flipped, bell = view.noise.value / 100, NormalDist()
    rates = [np.bitwise_count(one ^ sent).mean() / 2 for one in pictures(view)]
    assert rates[:2] == pytest.approx([flipped, bell.cdf(2**0.5 * bell.inv_cdf(flipped))], rel=0.12)
    assert 0 < rates[3] < rates[2] < rates[1]
    for one, rate in zip(pictures(view), rates, strict=True):
        hurt = (one != sent).reshape(10, 8, 14, 8).any(axis=(1, 3)).sum()
        assert f"{hurt} of 140 blocks hurt" in view.picture.svg
        assert f"{rate:.1%} of bits wrong" in view.picture.svg
    view.noise.value = 4.0
    assert [(one == sent).all() for one in pictures(view)][:3] == [False, False, True]


def test_polar_halves_the_wrong_bits_of_repetition():
    """At 11% it does so in every sending, and at the opening 12% only in some.

    There about 10 of the 140 blocks fail, and a failed block has a third of its bits wrong. That
    is 2.3% of the bits on average, against 2.4% for half of repetition's. The number of failed
    blocks is binomial, with a standard deviation of 3, so one sending may fall on either side.
    """
    blocks = postcard.to_blocks(postcard.postcard())

    def ratios(flipped, sendings):
        arrived = np.array([sending.send(blocks, flipped, seed) for seed in range(1, sendings + 1)])
        _, twice, polar, _ = (arrived != blocks).mean(axis=(2, 3)).T
        return polar / twice

    assert ratios(0.11, 10).max() < 1 / 2
    opening = ratios(0.12, 40)
    assert 0 < opening.mean() < 1 / 2
    assert 10 <= np.sum(opening < 1 / 2) <= 30


def test_the_png_has_the_pixels_and_their_colours():
    pixels = np.random.default_rng(0).integers(0, 4, (80, 112), np.uint8)
    png = base64.b64decode(postcard.address(pixels).partition(",")[2])
    Image.open(io.BytesIO(png)).verify()
    palette = np.array([(27, 42, 73), (47, 127, 181), (191, 227, 242), (255, 200, 61)])
    assert np.array_equal(Image.open(io.BytesIO(png)).convert("RGB"), palette[pixels])


def test_the_picture_needs_no_pillow(monkeypatch):
    monkeypatch.setitem(sys.modules, "PIL", None)
    fresh = runpy.run_path(postcard.__file__)
    assert fresh["address"](postcard.postcard()).startswith("data:image/png")


def test_the_best_code_loses_fewer_blocks_than_polar_on_the_same_noise():
    blocks = np.tile(postcard.to_blocks(postcard.postcard()), (15, 1))
    polar, best = ((one != blocks).any(axis=1).sum() for one in sending.send(blocks, 0.12, 0)[2:])
    assert best < polar


def test_own_text_is_sent_and_stays_text(make):
    view = make("start/sending")
    view.noise.value, view.text.value = 8.0, "<img src=x> Grüße, 世界! " * 4
    rows = view.letters.value.split("<tr>")[2:]
    assert ["<u>" in row for row in rows][:3] == [True, True, False]
    assert view.text.value.strip() in text(view.letters)
    assert "<img" not in view.letters.value
    view.again.click()
    assert view.letters.value.split("<tr>")[2] != rows[0]
    view.reset()
    assert (view.text.value, view.letters.value) == ("", "")


@pytest.mark.parametrize(
    "typed", ["Déjà vu 🤷\u200d♀\ufe0f", "«\u202fOui\xa0!\u202f»", "می\u200cخواهم", "a\tb\xad&c=#"]
)
def test_any_text_arrives_as_typed_when_no_bit_is_wrong_and_is_in_the_link(make, typed):
    view, twin = make("start/sending"), make("start/sending")
    view.noise.value, view.text.value = 2.0, typed
    rows = re.findall(r"<code[^>]*>(.*?)</code></td><td>(\d+)", view.letters.value)
    assert [unescape(line) for line, _ in rows[2:]] == [typed] * 2
    assert all((unescape(line) == typed) == (wrong == "0") for line, wrong in rows)
    twin.open_link(urlencode(view.page.settings))
    assert twin.letters.value == view.letters.value


@pytest.mark.parametrize(("letter", "kept"), [("x", 160), ("世", 53)])
def test_a_long_text_is_cut_to_the_stated_limit_and_still_follows_the_noise(make, letter, kept):
    view = make("start/sending")
    view.text.value = letter * 165
    assert "160 bytes" in view.text.description
    assert "cut to the limit of 160" in view.message.text
    assert view.text.value == view.page.settings["text"] == letter * kept
    noisy, view.noise.value = view.letters.value, 2.0
    assert view.letters.value != noisy
    assert f"Polar code {letter * kept} 0" in text(view.letters)


def test_the_result_is_the_stored_gain_as_energy(make):
    view = make("start/result")
    for worse, better in (("polar", "abs"), ("5G", "searched")):
        db = gain(*(stored.curve(name, (1024, 512)) for name in (worse, better)), 1e-4).db
        (first,), (second,) = (numbers(view.picture, name) for name in (worse, better))
        assert second / first == pytest.approx(10 ** (-db / 10), rel=1e-4)
        assert f" {1 - 10 ** (-db / 10):.0%} " in text(view.story)
