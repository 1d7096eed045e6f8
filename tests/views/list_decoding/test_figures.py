"""What the figures of the lesson on list decoding show."""

import re

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, construct, replay, simulate, views
from abs_explorer._files.values import code_to_token
from abs_explorer.views._list_decoding import examples, fates, one_frame
from testkit.oracles import all_words, generator_matrix, list_decode
from tests.views.probe import keys, numbers, parts, text


@pytest.mark.parametrize(("name", "size", "verdict"), [("one_path", 1, "✗"), ("two_paths", 2, "✓")])
def test_the_small_trees_end_as_list_decoding_by_its_definition_does(make, name, size, verdict):
    view = make(f"list_decoding/{name}")
    assert (len(view.settings), view.step.value) == (2, 0)  # the stepper, and the clicked node
    view.step.value = view.step.max
    assert verdict in text(view.story)
    expected = list_decode(generator_matrix(8, {}, {}), [3, 5, 6, 7], one_frame.LLRS, size)
    for path, chance in expected.items():
        view.tree.click("".join(map(str, path)))
        assert text(view.story).endswith(f"= {fates.percent(chance)}.")


def test_every_node_shows_the_llr_that_a_search_gives(make):
    view = make("list_decoding/arithmetic")
    weights = np.exp(-(all_words(8) @ generator_matrix(8, {}, {}) % 2) @ np.array(one_frame.LLRS))
    assert len(keys(view.tree)) == 19
    for node in keys(view.tree):
        view.tree.click(node)
        zero, one = weights.reshape(2 ** (len(node) - 1), 2, -1).sum(axis=2)[int(node, 2) // 2]
        (llr,) = parts(view.circuit, "llr0")
        assert float(llr.replace("−", "-")) == pytest.approx(np.log(zero / one), abs=0.051)
    view.tree.click("00010")
    view.circuit.click("3-5")
    assert text(view.story).startswith("Better rule")


def test_the_crc_is_a_remainder_and_is_fooled_by_its_polynomial(make):
    view, remainder = make("list_decoding/crc"), 0b101100_0000
    for shift in range(5, -1, -1):
        remainder = min(remainder, remainder ^ 0b10011 << shift)
    assert "".join(parts(view.picture, "computed")) == f"{remainder:04b}"
    for key, verdict in (("5", "Fails"), ("8", "Fails"), ("9", "You fooled the CRC")):
        view.picture.click(key)
        assert verdict in text(view.story)


@pytest.mark.parametrize(("frame", "size"), [("A", 1), ("A", 2), ("B", 5), ("B", 6), ("C", 8)])
def test_the_final_list_is_that_of_the_definition(make, frame, size):
    view, (code, llrs, sent) = make("list_decoding/final_list"), examples.lesson_frame(frame)
    view.open_link(f"final_frame={frame}&final_L={size}")
    paths = list_decode(generator_matrix(16, code.swaps, {}), range(6, 16), llrs, size)
    shares = [f"{chance / sum(paths.values()):.1%}" for chance in paths.values()]
    assert re.findall(r"[\d.]+%", view.table.value) == shares
    passing = [path for path in paths if examples.check_bits(path[6:12]) == path[12:]]
    assert ("Decoded correctly" in text(view.story)) == (passing[:1] == [sent])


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
    view.source.family.value, view.step.value = "polar", view.step.max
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
    view.step.value = view.step.max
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
