"""Dynamic frozen bits and PAC codes, against their definitions."""

import pickle

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, construct, simulate
from abs_explorer._codes.code import blueprint_of
from abs_explorer._decoding.lanes.syndromes import plan_syndromes, random_checks
from testkit import oracles
from testkit.subcodes import subcode
from testkit.twins import differences, differences_without_a_tie, random_frames, random_rules

FAMILIES = ["polar", "abs", "abs+"]
TAPS = [1, 0, 1, 1, 0, 1, 1]


def as_set(words):
    return set(map(tuple, np.asarray(words).tolist()))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("crc", [0, 4])
def test_each_dynamic_bit_is_the_xor_of_its_sources_of_any_kind(family, crc):
    rng = np.random.default_rng(1)
    design, rules = oracles.random_design(rng, 32, family), random_rules(rng, 32, 12)
    code = design.code(9, crc, dynamic=rules)
    assert not rules.keys() & code.information_set.tolist()
    messages = rng.integers(0, 2, (70, 9))
    plain = construct(32, BEC(0.5), "polar").code(crc=crc, information_set=code.information_set)
    u = plain.encode(messages) @ oracles.generator_matrix(32, {}, {}) % 2  # its own inverse
    for at in sorted(rules):
        u[:, at] = u[:, rules[at]].sum(axis=1) % 2
    matrix = oracles.generator_matrix(32, code.swaps, code.additions)
    assert (code.encode(messages) == u @ matrix % 2).all()
    for at, sources in code.dynamic.items():
        assert set(sources) <= set(code.information_set[code.information_set < at])
        assert (u[:, at] == u[:, sources].sum(axis=1) % 2).all()


@pytest.mark.parametrize("pac", ["1011011", TAPS, np.array(TAPS), "x^6 + x^5 + x^3 + x^2 + 1"])
def test_a_pac_code_has_the_codewords_of_the_convolution(pac):
    code = construct(32, BEC(0.5), "abs+").code(9, pac=pac)
    v = np.zeros((2**9, 32), int)
    v[:, code.information_set] = oracles.all_words(9)
    u = np.array([np.convolve(row, TAPS)[:32] for row in v])
    expected = u @ oracles.generator_matrix(32, code.swaps, code.additions) % 2
    assert as_set(code.encode(oracles.all_words(9))) == as_set(expected)


def test_constraints_that_say_nothing_leave_the_plain_code():
    design = construct(16, BEC(0.5))
    plain = design.code(8)
    assert design.code(8, dynamic={5: [], 6: [0, 1]}) == design.code(8, pac="1") == plain
    assert plain.dynamic == {}
    assert design.code(7, dynamic={15: [14]}) != design.code(7, dynamic={15: [13]})


@pytest.mark.parametrize("family", FAMILIES)
def test_a_full_list_finds_the_likeliest_codeword(family):
    rng = np.random.default_rng(2)
    design = oracles.random_design(rng, 32, family)
    code = pickle.loads(pickle.dumps(design.code(5, dynamic=random_rules(rng, 32, 16))))
    _, llrs = oracles.noisy_frames(rng, code, AWGN(-1, code.rate), 8)
    expected = oracles.likeliest_codewords(code, llrs)
    for decoder in ["fast", "abs", *(["classic", "double-bits"] if family == "polar" else [])]:
        assert (code.decode(llrs, 32, decoder=decoder).codewords == expected).all()


def test_a_trace_shows_each_paths_own_dynamic_bits():
    code = construct(16, BEC(0.5)).code(6, dynamic={13: [9, 11], 15: [10, 13]})
    trace = code.trace(np.random.default_rng(3).normal(size=16), 8)
    paths = np.array(trace.paths)
    assert 0 < paths[:, 13].sum() < 8
    assert (paths[:, 13] == paths[:, 9] ^ paths[:, 11]).all()
    assert (paths @ oracles.generator_matrix(16, code.swaps, {}) % 2 == trace.codewords).all()


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["awgn", "mixed"])
def test_the_vector_decoder_agrees_with_the_readable_one(kind):
    rng, different = np.random.default_rng(4), []
    for _ in range(45):
        n = 2 ** int(rng.integers(3, 9))
        design, k = (
            oracles.random_design(rng, n, rng.choice(FAMILIES)),
            int(rng.integers(1, n // 2)),
        )
        rules = {"pac": TAPS} if rng.random() < 0.3 else {"dynamic": random_rules(rng, n, n // 3)}
        code = design.code(k, 4 * (n > 16 and rng.random() < 0.5), **rules)
        llrs, list_size = random_frames(rng, code, kind, 4), int(rng.integers(1, 33))
        different += differences_without_a_tie(code, llrs, list_size)
    assert not any(different)


@pytest.mark.slow
def test_constraints_may_fill_several_words_and_pac_needs_one():
    rng, design = np.random.default_rng(5), construct(256, BEC(0.5))
    rules = {at: np.flatnonzero(rng.random(at) < 0.5) for at in range(170, 256)}
    code = design.code(90, dynamic=rules)
    assert plan_syndromes(blueprint_of(code)).columns.shape[1] == 3
    assert not differences(code, random_frames(rng, code, "awgn", 6), 8).any()
    assert max(plan_syndromes(blueprint_of(design.code(128, pac=TAPS))).slots.values()) < 8


@pytest.mark.slow
def test_dynamic_bits_remove_most_errors_and_short_lists_first_add_none():
    design = construct(128, AWGN(3, 0.5), quantizer="draft")
    code, limits = (
        subcode(design, 64, 8, 40),
        {"max_errors": None, "max_frames": 6000, "list_size": 16},
    )
    plain, full, quick = (
        simulate(one, 3.0, adaptive=adaptive, **limits)[0]
        for one, adaptive in ((design.code(64), False), (code, False), (code, True))
    )
    assert 0 < full.frame_errors < plain.frame_errors / 3
    assert quick.failures == full.failures


def test_only_dense_independent_constraints_earn_a_short_list_credit():
    design = construct(256, BEC(0.5))
    dense = np.flatnonzero(np.random.default_rng(6).random(240) < 0.5)
    rules = {240: dense, 241: dense, 242: [239], 243: range(243), 244: dense[dense < 160]}
    assert random_checks(blueprint_of(design.code(128, dynamic=rules))) == {240}


@pytest.mark.parametrize(
    ("arguments", "error", "text"),
    [
        ({"dynamic": {5: [3, 9]}}, ValueError, r"dynamic\[5\] depends on the later bit 9"),
        ({"dynamic": {5: [5]}}, ValueError, r"dynamic\[5\] depends on itself"),
        ({"dynamic": {5: [3, 3]}}, ValueError, r"dynamic\[5\].*3 is repeated"),
        ({"dynamic": {5: [-1]}}, ValueError, r"dynamic\[5\].*from 0 to 15, not -1"),
        ({"dynamic": {16: [3]}}, ValueError, "position in dynamic.*not 16"),
        ({"dynamic": [(5, [3])]}, TypeError, "dynamic must map"),
        ({"dynamic": dict.fromkeys(range(13), ())}, ValueError, "dynamic leaves 3 rows"),
        ({"dynamic": {9: [3]}, "information_set": [3, 9, 14, 15]}, ValueError, "9 is used twice"),
        ({"dynamic": {}, "pac": "11"}, ValueError, "leave it or dynamic out"),
        ({"pac": "0101"}, ValueError, "start with the tap 1"),
        ({"pac": "133"}, ValueError, "pac must be taps"),
        ({"pac": "1+x+x"}, ValueError, "pac must be taps"),
        ({"pac": 0o133}, TypeError, "pac must be taps"),
        ({"pac": [1, 2]}, ValueError, "only 0 and 1"),
        ({"pac": []}, ValueError, "pac must be taps"),
    ],
)
def test_impossible_constraints_are_named(arguments, error, text):
    with pytest.raises(error, match=text):
        construct(16, BEC(0.5)).code(4, **arguments)
