"""What the figures of the start page show."""

import base64
import io
import re
from statistics import NormalDist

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
    view.text.value = "x" * 161
    assert "160 bytes" in view.message.text
    view.reset()
    assert (view.text.value, view.letters.value) == ("", "")


def test_the_result_is_the_stored_gain_as_energy(make):
    view = make("start/result")
    for worse, better in (("polar", "abs"), ("5G", "searched")):
        db = gain(*(stored.curve(name, (1024, 512)) for name in (worse, better)), 1e-4).db
        (first,), (second,) = (numbers(view.picture, name) for name in (worse, better))
        assert second / first == pytest.approx(10 ** (-db / 10), rel=1e-4)
        assert f" {1 - 10 ** (-db / 10):.0%} " in text(view.story)
