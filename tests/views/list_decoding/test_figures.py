"""What the figures of the lesson on list decoding show."""

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, construct, replay, simulate, views
from abs_explorer._files.values import code_to_token
from abs_explorer.views._list_decoding import fates
from tests.views.probe import numbers, parts, text


def test_the_list_grows_and_is_pruned_step_by_step():
    view, sizes = views.ListDecoder(), []
    for step in range(view.step.max + 1):
        view.step.value = step
        sizes.append(view.table.value.count("<code>"))
    assert sizes == [1] * 7 + [2, 4] + [8, 4] * 8 + [4]
    assert parts(view.tree, "pruned") == ["32"]
    assert parts(view.tree, "sent") == ["16"]
    assert "The CRC rejects the 2 likelier paths" in text(view.story)


def test_the_pairs_probabilities_are_the_posterior():
    design = construct(8, BEC(0.5))
    view = views.ListDecoder(design.code(4))
    view.step.value = 4
    u = np.arange(256)[:, None] >> np.arange(7, -1, -1) & 1
    likelihoods = np.exp(-(u @ design.generator_matrix() % 2) @ view.source.llrs.astype(float))
    posterior = likelihoods[:32].reshape(4, 8).sum(axis=1)  # u1 = u2 = u3 = 0
    assert numbers(view.pair, "probability") == pytest.approx(posterior / posterior.sum(), abs=1e-5)
    assert parts(view.recursion, "now") == ["◆"]


def test_showing_transforms_keeps_the_place():
    view = views.ListDecoder()
    view.step.value = 8
    story = text(view.story)
    view.detail.value = True
    assert text(view.story) == story
    view.step.value += 1
    assert text(view.story).startswith("Transform")
    view.detail.value = False
    assert (view.step.value, text(view.story)) == (8, story)


def test_three_decoders_give_one_list():
    view, seen = views.ListDecoder(), []
    view.source.family.value = "polar"
    for decoder in ("classic", "double-bits", "abs"):
        view.decoder.value = decoder
        seen.append((view.table.value, len(parts(view.pair, "probability"))))
    assert [count for _, count in seen] == [2, 4, 4]
    assert len({table for table, _ in seen}) == 1
    view.decoder.value = "classic"
    view.source.family.value = "abs"
    assert (view.decoder.value, view.message.text) == ("abs", "")


def test_an_edit_reaches_the_decoder_and_can_be_undone():
    view = views.ListDecoder()
    before = numbers(view.source.picture, "llr"), view.table.value
    view.source.picture.click("10")
    view.source.value.value = -7.5
    assert numbers(view.source.picture, "llr")[10] == -7.5
    assert view.page.settings["edits"] == "11:-7.5"
    assert view.table.value != before[1]
    view.source.undo.click()
    assert (numbers(view.source.picture, "llr") == before[0]).all()


@pytest.mark.parametrize("channel", ["awgn", "bsc", "bec"])
@pytest.mark.parametrize(
    ("goal", "words"),
    [("list", "Decoded correctly"), ("crc", "The CRC rejects"), ("pruned", "was pruned at bit")],
)
def test_a_search_opens_a_frame_with_its_story(goal, words, channel):
    view = views.ListDecoder()
    view.source.kind.value = channel
    view.searches[goal].click()
    view.job.wait()
    assert view.message.kind == "success"
    assert words in text(view.story)
    if goal == "list":
        view.list_size.value = 1
        assert "Decoded wrongly" in text(view.story)


@pytest.mark.parametrize(
    ("query", "goal", "words"),
    [
        ("L=1", "list", "Raise L"),
        ("crc=0", "crc", "no CRC"),
        ("crc=0&k=2", "pruned", "none is pruned"),
        ("ebn0=60", "pruned", "None of the next"),
    ],
)
def test_a_hopeless_search_says_so(monkeypatch, query, goal, words):
    monkeypatch.setattr(fates, "SEARCHED_FRAMES", 1000)
    view = views.ListDecoder()
    view.open_link(query)
    view.searches[goal].click()
    view.job.wait()
    assert words in view.message.text


def test_a_simulations_failed_frame_opens_from_a_link():
    code = construct(64, AWGN(2, 0.5), "abs+", quantizer="draft").code(32, crc=6)
    (point,) = simulate(code, 1.25, list_size=32, max_errors=1, seed=7)
    failure = point.failures[0]
    view = views.ListDecoder()
    view.open_link(f"code={code_to_token(code)}&L=32&ebn0=1.25&run_seed=7&frame={failure.frame}")
    assert view.source.code == code
    again = replay(code, point.channel, seed=7, frame=failure.frame)
    assert numbers(view.source.picture, "llr") == pytest.approx(again.llrs, rel=1e-5)
    assert "Decoded wrongly" in text(view.story)
    view.source.leave.click()
    assert view.source.code.n == 16
