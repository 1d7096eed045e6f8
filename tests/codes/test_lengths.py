"""Rate matching and systematic encoding, against the definitions and brute force."""

import pickle
from collections import Counter
from math import erfc

import numpy as np
import pytest

from abs_explorer import (
    AWGN,
    BEC,
    BSC,
    Rayleigh,
    construct,
    estimate,
    load,
    nr_design,
    replay,
    simulate,
    union_bound,
)
from abs_explorer._codes.code import blueprint_of
from abs_explorer._codes.design import structure_of
from abs_explorer._files.values import code_from_token, code_to_token
from abs_explorer._theory.reliability import bit_entropies, gaussian_bhattacharyya
from testkit import oracles

FAMILIES = ["polar", "abs", "abs+"]
WAYS = {
    "shorten": {"length": 21, "rate_matching": "shorten"},
    "puncture": {"length": 21, "rate_matching": "puncture"},
    "repeat": {"length": 45},
    "own shortening": {"sent_positions": np.arange(25) * 7 % 23 + 4, "rate_matching": "shorten"},
    "own puncturing": {"sent_positions": np.arange(25) * 7 % 23 + 4, "rate_matching": "puncture"},
    "whole": {},
}
EXTRAS = [{}, {"crc": "x^2+x+1", "pac": "1101"}, {"crc": "x^2+x+1", "systematic": True}]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("extras", EXTRAS, ids=["plain", "pac", "systematic"])
def test_every_kind_of_code_encodes_decodes_and_is_stored(family, way, extras, tmp_path):
    rng = np.random.default_rng(0)
    code = oracles.random_design(rng, 32, family).code(5, **WAYS[way], **extras)
    messages = oracles.all_words(5)
    words = code.encode(messages)
    assert words.shape == (32, code.n) == (len(np.unique(words, axis=0)), len(code.sent_positions))
    assert (code.decode(np.where(words, -np.inf, np.inf), 1).messages == messages).all()

    trace = code.trace(1 - 2.0 * words[27], 2)
    mother = (
        trace.paths[trace.winner] @ oracles.generator_matrix(32, code.swaps, code.additions) % 2
    )
    assert (mother[code.sent_positions] == words[27]).all()
    assert (trace.codewords[trace.winner] == words[27]).all()
    if code.rate_matching == "shorten":
        assert not np.delete(mother, code.sent_positions).any()
    assert (blueprint_of(code).inputs(words)[27] == trace.paths[trace.winner]).all()
    if "systematic" in extras:
        assert (words[:, code.message_positions] == messages).all()

    _, llrs = oracles.noisy_frames(rng, code, AWGN(0, code.rate), 3)
    for decoder in ("fast", "abs", *("classic", "double-bits") * (family == "polar")):
        found = code.decode(llrs, 128, decoder=decoder)
        assert (found.codewords == oracles.likeliest_codewords(code, llrs)).all()
        assert (code.encode(found.messages) == found.codewords).all()

    weights = Counter(words[1:].sum(axis=1).tolist())
    assert code.weight_spectrum(code.n, workers=1) == weights
    tails = (count * erfc((w * code.rate * 10**0.3) ** 0.5) / 2 for w, count in weights.items())
    assert union_bound(code, 3, code.n, workers=1) == pytest.approx([sum(tails)])

    code.save(tmp_path / "code.json")
    token = code_to_token(code)
    for copy in (
        load(tmp_path / "code.json"),
        code_from_token(token),
        pickle.loads(pickle.dumps(code)),
    ):
        assert copy == code
        assert (copy.encode(messages) == words).all()


@pytest.mark.parametrize("method", ["shorten", "puncture"])
def test_any_pattern_keeps_a_message_bit_for_each_bit_sent(method):
    rng = np.random.default_rng(1)
    for _ in range(20):
        sent, k = rng.permutation(64)[:40], int(rng.choice([25, 39, 40]))
        design = oracles.random_design(rng, 64)
        code = design.code(k, sent_positions=sent, rate_matching=method, pac="1011")
        messages = rng.integers(0, 2, (70, k))
        assert (code.decode(9 - 18.0 * code.encode(messages), 2).messages == messages).all()


def test_the_ways_of_sending_make_different_codes():
    design, chosen = construct(32, BEC(0.5), "polar"), {"information_set": [15, 23]}
    middle = {"sent_positions": range(1, 31), **chosen}
    codes = [
        design.code(**chosen),
        design.code(**chosen, systematic=True),
        design.code(**middle, rate_matching="shorten"),
        design.code(**middle, rate_matching="puncture"),
        design.code(**chosen, sent_positions=np.arange(32)[::-1]),
    ]
    assert len(set(codes)) == len(codes)
    assert design.code(8, length=32) == design.code(8, sent_positions=range(32)) == design.code(8)
    assert (codes[0].rate_matching, codes[0].message_positions) == (None, None)


def test_opposite_certainties_about_a_repeated_bit_cancel():
    code = construct(2, BEC(0.5)).code(1, sent_positions=[0, 1, 0])
    assert code.decode([[np.inf, -1, -np.inf], [np.inf, 1, -np.inf]]).messages.tolist() == [
        [1],
        [0],
    ]


def test_low_rates_are_punctured_and_high_rates_shortened():
    methods = [
        construct(256, AWGN(2.5, k / 200), quantizer="draft").code(k, length=200).rate_matching
        for k in (40, 160)
    ]
    assert methods == ["puncture", "shorten"]


def test_a_design_without_a_channel_keeps_its_order():
    design = nr_design(64)
    code = design.code(20, length=50)
    assert code.rate_matching == "shorten"
    assert set(code.information_set) == set(design.order[design.order < 50][:20])


@pytest.mark.parametrize("family", FAMILIES)
def test_the_gaussian_approximation_follows_density_evolution(family):
    design = construct(128, AWGN(2.0, 0.5), family, quantizer="draft")
    z = np.full(128, gaussian_bhattacharyya(design.channel.capacity))
    entropies = bit_entropies(structure_of(design), z, exact=False)
    assert abs(entropies - design.entropies).max() < 0.1
    best = (design.entropies[order[:64]].sum() for order in (np.argsort(entropies), design.order))
    assert next(best) < 1.1 * next(best)


def test_unequal_erasure_channels_are_followed_exactly():
    rng = np.random.default_rng(2)
    design, erasures = oracles.random_design(rng, 8), np.array([1, *rng.random(6), 0])
    inputs = oracles.all_words(8)[1:]
    words, expected = inputs @ design.generator_matrix() % 2, np.zeros(8)
    for lost in oracles.all_words(8):
        unclear = np.unique(inputs[(words <= lost).all(axis=1)].argmax(axis=1))
        expected[unclear] += np.where(lost, erasures, 1 - erasures).prod()
    assert bit_entropies(structure_of(design), erasures, exact=True) == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["shorten", "puncture"])
def test_ranking_for_the_bits_sent_beats_the_designs_own_order(method):
    design = construct(256, AWGN(3.5, 0.45), quantizer="draft")
    code = design.code(64, length=144, rate_matching=method)
    allowed = design.code(144, length=144, rate_matching=method).information_set
    naive = design.order[np.isin(design.order, allowed)][:64]
    rival = design.code(information_set=naive, length=144, rate_matching=method)
    ours, theirs = (simulate(one, 3.5, list_size=1, max_errors=300)[0] for one in (code, rival))
    assert ours.fer_interval[1] < theirs.fer_interval[0]


@pytest.mark.parametrize("channel", [AWGN(1, 0.5), Rayleigh(3, 0.5), BEC(0.4), BSC(0.1)], ids=str)
@pytest.mark.parametrize("way", ["shorten", "own puncturing", "repeat"])
def test_an_odd_length_simulates_resumes_and_replays(channel, way, tmp_path):
    code = construct(32, BEC(0.5), "abs+").code(12, 4, systematic=True, **WAYS[way])
    options = {"channels": channel, "list_size": 2, "results": tmp_path / "results.csv"}
    simulate(code, max_errors=2, **options)
    (point,) = simulate(code, max_errors=4, **options)
    assert (point.n, type(point.channel)) == (code.n, type(channel))
    assert load(tmp_path / "results.csv")[0].failures == point.failures
    for failure in point.failures:
        frame = replay(code, channel, seed=0, frame=failure.frame, list_size=2)
        assert (frame.codeword == code.encode(frame.message)).all()
        assert np.count_nonzero(frame.message != frame.result.messages) == failure.bit_errors


@pytest.mark.slow
@pytest.mark.parametrize("way", ["own shortening", "own puncturing", "repeat"])
def test_an_estimate_agrees_with_a_count(way):
    code = construct(32, BEC(0.5), "abs+").code(8, 4, systematic=True, pac="1011", **WAYS[way])
    (counted,) = simulate(code, 6.0, list_size=2, max_errors=200, workers=1)
    (estimated,) = estimate(code, 6.0, list_size=2, max_runs=6, workers=1)
    assert counted.fer < 0.01 and estimated.fer == pytest.approx(counted.fer, rel=0.3)


@pytest.mark.parametrize("family", FAMILIES)
def test_systematic_encoding_keeps_the_codewords(family):
    design = construct(32, BEC(0.5), family)
    plain, systematic = (design.code(9, 4, systematic=flag) for flag in (False, True))
    books = (np.unique(code.encode(oracles.all_words(9)), axis=0) for code in (plain, systematic))
    assert np.array_equal(*books)


def test_a_polar_codes_message_stands_at_its_information_set():
    code = construct(1024, BEC(0.5), "polar").code(512, systematic=True)
    assert (code.message_positions == code.information_set).all()


@pytest.mark.parametrize(
    ("arguments", "error", "text"),
    [
        ({"length": 7}, ValueError, "at most the 7 different bits that are sent, not 8"),
        ({"length": 1}, ValueError, "length for a design with n = 16 must be from 2 to 1024"),
        ({"length": 10.5}, TypeError, "length.*integer"),
        ({"length": 12, "rate_matching": "repeat"}, ValueError, "use 'shorten' or 'puncture'"),
        ({"length": 20, "rate_matching": "shorten"}, ValueError, "use 'repeat'"),
        ({"length": 12, "rate_matching": "cut"}, ValueError, "rate_matching must be one of"),
        ({"rate_matching": "shorten"}, ValueError, "needs a length"),
        ({"sent_positions": range(1, 17)}, ValueError, "look 1-based"),
        ({"sent_positions": [0, 1] * 8}, ValueError, "0/1 mask"),
        ({"sent_positions": [[0, 1]]}, ValueError, "flat list"),
        ({"sent_positions": [3] * 65}, ValueError, "copies of a bit"),
        ({"sent_positions": range(12), "length": 13}, ValueError, "length is 13"),
        (
            {"length": 12, "information_set": range(8, 16), "rate_matching": "shorten"},
            ValueError,
            "12, which shortening",
        ),
        (
            {"length": 12, "information_set": range(2, 10), "rate_matching": "puncture"},
            ValueError,
            "2, which puncturing",
        ),
        (
            {"length": 12, "dynamic": {15: [11]}, "rate_matching": "shorten"},
            ValueError,
            "15 is used twice",
        ),
        ({"systematic": "no"}, TypeError, "systematic must be True or False"),
    ],
)
def test_impossible_lengths_are_named(arguments, error, text):
    with pytest.raises(error, match=text):
        construct(16, BEC(0.5), "polar").code(8, **arguments)
