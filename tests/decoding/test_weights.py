"""Counts of light codewords, against brute force and published values."""

import math
from collections import Counter

import numpy as np
import pytest

from abs_explorer import BEC, construct, load, nr_code, union_bound
from abs_explorer._codes.code import blueprint_of
from abs_explorer._decoding.weights.search import Search, coset_weights
from testkit import oracles


def random_code(rng):
    n = int(rng.choice([2, 4, 8, 16, 32, 64]))
    design = oracles.random_design(rng, n, rng.choice(["polar", "abs", "abs+"]))
    crc = int(rng.choice([0, 4, 6])) if n >= 16 else 0
    k = int(rng.integers(1, min(n - crc, 10) + 1))
    order = rng.permutation(n) if rng.random() < 0.5 else design.order
    others = order[k + crc :][: rng.choice([0, 3, n])].tolist()
    dynamic = {p: np.flatnonzero(rng.random(p) < 0.5).tolist() for p in others}
    return design.code(crc=crc, information_set=order[: k + crc], dynamic=dynamic)


def all_codewords(code):
    return code.encode(oracles.all_words(code.k))[1:]


@pytest.mark.parametrize("seed", range(6))
def test_spectra_and_words_are_those_of_brute_force(seed):
    rng = np.random.default_rng(seed)
    for _ in range(8):
        code = random_code(rng)
        words = all_codewords(code)
        weights, limit = words.sum(axis=1), int(rng.integers(1, code.n + 1))
        assert code.weight_spectrum(limit) == Counter(weights[weights <= limit].tolist())
        assert code.minimum_distance(workers=1) == weights.min()
        found = code.light_words(limit)
        assert sorted(found.tolist()) == sorted(words[weights <= limit].tolist())
        assert (np.diff(found.sum(axis=1, dtype=int)) >= 0).all()
        assert len(code.light_words()) == (weights == weights.min()).sum()


def spectrum_by_brute_force(code):
    """From every codeword, or at a high rate from every word of the dual code (MacWilliams)."""
    n, k = code.n, code.k
    rows = [int("".join(map(str, row)), 2) for row in code.generator_matrix()]
    if k <= n - k:
        return span_weights(rows) - Counter([0])
    dual = span_weights(null_space(rows, n))

    def krawtchouk(w, x):
        return sum((-1) ** j * math.comb(x, j) * math.comb(n - x, w - j) for j in range(w + 1))

    totals = {w: sum(b * krawtchouk(w, x) for x, b in dual.items()) for w in range(1, n - k + 2)}
    return +Counter({w: total >> (n - k) for w, total in totals.items()})


def span_weights(rows):
    words = [0]
    for row in rows:
        words += [word ^ row for word in words]
    return Counter(word.bit_count() for word in words)


def null_space(rows, n):
    basis = [1 << position for position in range(n)]
    for row in rows:
        odd = [word for word in basis if (word & row).bit_count() % 2]
        basis = [word ^ odd[0] if word in odd else word for word in basis if word != odd[0]]
    return basis


@pytest.mark.parametrize("method", ["shorten", "puncture", "repeat"])
@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
def test_distances_are_those_of_brute_force_at_every_rate_and_length(family, method):
    rng = np.random.default_rng(len(family + method))
    for n in (8, 16, 16, 64, 128):
        design = oracles.random_design(rng, n, family)
        low, high = (n + 1, n + 5) if method == "repeat" else (n // 2 - 1, n - 1)
        for length in (low, int(rng.integers(low, high)), high):
            crc, most = int(rng.choice([0, 4])) * (n > 8), min(length, n)
            sent = np.resize(rng.permutation(n), length) if rng.random() < 0.3 else None
            for k in range(1, most - crc + 1):
                if min(k, length - k) > (12 if n <= 16 else 6):
                    continue
                code = design.code(k, crc, length=length, rate_matching=method, sent_positions=sent)
                counts = spectrum_by_brute_force(code)
                least = min(counts)
                # A budget of work, so that a search that is stuck fails instead of hanging.
                level = next(Search(blueprint_of(code), max_work=10**9).levels())
                assert level[:2] == (least, counts[least]), (n, length, k, crc)


def test_a_search_of_a_shortened_code_ends_after_its_heaviest_word():
    code = construct(16, BEC(0.5), "abs+").code(5, length=11, rate_matching="shorten")
    assert code.weight_spectrum(10**9, max_seconds=None) == spectrum_by_brute_force(code)


def test_5g_codes_of_high_rate_have_the_distance_of_brute_force():
    for k, n in [(189, 200), (509, 520), (88, 100)]:
        code = nr_code(k, n)
        assert code.minimum_distance(max_seconds=None) == min(spectrum_by_brute_force(code))


def test_coset_weights_are_the_least_of_each_coset():
    design = oracles.random_design(np.random.default_rng(1), 16)
    u = oracles.all_words(16)[1:]
    weights = (u @ design.generator_matrix() % 2).sum(axis=1)
    least = [weights[u.argmax(axis=1) == position].min() for position in range(16)]
    assert coset_weights(blueprint_of(design.code(16))).tolist() == least
    assert least != design.row_weights.tolist()


def polar(n, positions, **more):
    return construct(n, BEC(0.5), "polar").code(information_set=positions, **more)


def reed_muller(order, m, **more):
    return polar(2**m, [i for i in range(2**m) if i.bit_count() >= m - order], **more)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "counts"),
    [
        (lambda: reed_muller(3, 7), {16: 94_488}),
        (lambda: reed_muller(3, 8), {32: 777_240}),
        (
            lambda: polar(64, [23, *range(26, 32), 37, 38, 39, *range(41, 48), *range(49, 64)]),
            {8: 920, 12: 25_472, 14: 32_768},
        ),
        (lambda: polar(32, [7, *range(11, 16), *range(17, 32)], crc="x^5+x^3+1"), {6: 14}),
        (lambda: reed_muller(3, 7, pac="1011011"), {16: 3120}),
    ],
    ids=["RM(3,7)", "RM(3,8)", "polar (64,32)", "CRC-polar (32,16)", "PAC (128,64)"],
)
def test_published_counts(make, counts):
    """From the examples of github.com/mohammad-rowshan."""
    assert make().weight_spectrum(max(counts), max_seconds=None) == counts


def test_the_authors_code_has_few_light_words(reference_dir):
    name = "ABS_BPSK-AWGN_2.000dB_n2048_R0.5_u250000.txt"
    assert load(reference_dir / "constructions" / name).code(1024).weight_spectrum(16) == {16: 128}


def test_a_search_out_of_time_says_what_it_proved():
    code = construct(256, BEC(0.35), "polar").code(128)
    with pytest.raises(ValueError, match=r"max_seconds=0\.3 ran out.*Raise max_seconds") as caught:
        code.weight_spectrum(60, max_seconds=0.3)
    assert caught.value.complete_below < 60
    assert caught.value.spectrum == code.weight_spectrum(caught.value.complete_below - 1)


def test_progress_can_stop_a_search():
    def stop(weight, fraction):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        reed_muller(4, 9).weight_spectrum(40, max_seconds=None, progress=stop)


def test_a_budget_of_work_gives_the_same_sample_on_any_number_of_workers():
    code = blueprint_of(construct(64, BEC(0.5)).code(32))
    one, three = (list(Search(code, workers=w, max_work=10**7).levels(keep=20)) for w in (1, 3))
    assert 1 < len(one) == len(three) < 8
    for first, second in zip(one, three, strict=True):
        assert first[:2] == second[:2] and (first.supports == second.supports).all()


def test_the_union_bound_sums_over_every_word():
    code = construct(16, BEC(0.5), "abs+").code(6, crc=4)
    weights = all_codewords(code).sum(axis=1)
    expected = [
        sum(math.erfc(math.sqrt(w * code.rate * 10 ** (db / 10))) / 2 for w in weights.tolist())
        for db in (1, 5)
    ]
    assert union_bound(code, ebn0_db=[1, 5], max_weight=16) == pytest.approx(expected)
    assert union_bound(code, 5, max_weight=1).tolist() == [0]
    assert union_bound(code, 12) == pytest.approx(union_bound(code, 12, 16), rel=0.01)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"max_weight": 0}, ValueError, "max_weight"),
        ({"max_weight": None}, TypeError, "max_weight"),
        ({"max_weight": 4, "max_seconds": -1}, ValueError, "max_seconds"),
        ({"max_weight": 4, "progress": 3}, TypeError, "progress"),
    ],
)
def test_bad_arguments_are_named(options, error, words):
    with pytest.raises(error, match=words):
        reed_muller(1, 3).weight_spectrum(**options)
