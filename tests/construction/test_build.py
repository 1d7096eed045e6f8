"""The swaps that construction chooses, against exhaustive search and published values."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, construct, evaluate, load
from abs_explorer._codes.design import kinds_of
from abs_explorer._construction.selection import choose
from abs_explorer._theory.structure import lineage
from abs_explorer._theory.transforms import OUTCOMES
from testkit import oracles


def separated_choices(count):
    words = oracles.all_words(count)
    return words[~(words[:, 1:] & words[:, :-1]).any(axis=1)]


@pytest.mark.parametrize("count", range(1, 13))
def test_the_dynamic_program_equals_exhaustive_search(count):
    rng, choices = np.random.default_rng(count), separated_choices(count)
    for scores in [*rng.normal(size=(20, count)), *rng.integers(-1, 3, (20, count))]:
        chosen, best = choose(scores)
        assert not (chosen[1:] & chosen[:-1]).any()
        assert scores[chosen].sum() == pytest.approx((choices @ scores).max())
        assert best[-1] == pytest.approx(scores[chosen].sum())


@pytest.mark.parametrize("channel", [BEC(0.5), BEC(0.23), BSC(0.1)])
def test_no_legal_last_layer_polarizes_more(channel):
    design = construct(16, channel)
    rivals = [
        evaluate(16, channel, swaps={**design.swaps, 16: 2 * np.flatnonzero(choice) + 1}).gamma
        for choice in separated_choices(7)
    ]
    assert design.gamma == pytest.approx(min(rivals), abs=1e-9)


@pytest.mark.parametrize("family", ["abs", "abs+"])
def test_a_score_is_the_fall_in_the_sum_of_h_times_one_minus_h(family):
    design = construct(16, BEC(0.4), family)
    earlier = {"swaps": {**design.swaps, 16: ()}, "additions": {**design.additions, 16: ()}}
    plain, layer = evaluate(16, BEC(0.4), **earlier).gamma, design.layers[-1]
    for j, (score, kind) in enumerate(zip(layer.scores, layer.candidates, strict=True)):
        name = "swaps" if kind == 1 else "additions"
        changed = evaluate(16, BEC(0.4), **{**earlier, name: {**earlier[name], 16: [2 * j + 1]}})
        assert score == pytest.approx(16 * (plain - changed.gamma), abs=1e-12)


def test_the_papers_swaps():
    swaps = construct(32, BEC(0.5)).swaps
    one_based = {size: [i + 1 for i in swaps[size]] for size in (4, 8, 16, 32)}
    assert one_based == {4: [], 8: [4], 16: [6, 10], 32: [4, 10, 14, 18, 22, 28]}


@pytest.mark.parametrize(
    ("family", "gammas"),
    [
        ("polar", [0.120346, 0.066168, 0.030334]),
        ("abs", [0.117233, 0.062397, 0.026864]),
        ("abs+", [0.117233, 0.059709, 0.026078]),
    ],
)
def test_known_polarization_levels(family, gammas):
    ours = [construct(n, BEC(0.5), family).gamma for n in (8, 64, 1024)]
    assert ours == pytest.approx(gammas, abs=5e-7)


@pytest.mark.parametrize("quantizer", ["draft", "standard", "paper"])
def test_rounding_noise_makes_no_swap_at_length_four(quantizer):
    for ebn0_db in (-3, 0, 2, 5):
        assert construct(4, AWGN(ebn0_db, 0.5), quantizer=quantizer).swaps[4] == ()


@pytest.mark.parametrize("family", ["abs", "abs+"])
def test_choices_are_legal_and_lower_gamma(family):
    design = construct(256, AWGN(2.0, 0.5), family, quantizer="draft")
    for layer in design.layers:
        starts = sorted(layer.swaps + layer.additions)
        assert all(i % 2 for i in starts) and all(b - a >= 4 for a, b in pairwise(starts))
    assert design.gamma < construct(256, AWGN(2.0, 0.5), "polar", quantizer="draft").gamma
    assert (np.diff(design.entropies[design.order]) >= 0).all()


def test_the_result_does_not_depend_on_the_workers():
    one, three = (construct(128, BSC(0.07), quantizer="draft", workers=count) for count in (1, 3))
    assert one.entropies.tolist() == three.entropies.tolist()


@pytest.mark.parametrize("channel", [BEC(0.5), AWGN(2.0, 0.5)])
def test_progress_rises_to_one_and_can_stop_the_work(channel):
    seen = []
    construct(64, channel, quantizer="draft", progress=lambda *state: seen.append(state))
    assert seen == sorted(seen) and seen[-1] == (64, 1)

    def stop(size, fraction):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        construct(64, channel, progress=stop)


@pytest.mark.slow
@pytest.mark.parametrize("rate", [0.3, 0.5, 0.7])
def test_the_authors_files_lose_more_and_choose_much_the_same_bits(reference_dir, rate):
    channel = AWGN(2.0, rate)
    theirs = load(reference_dir / f"constructions/ABS_BPSK-AWGN_2.000dB_n256_R{rate}_u250000.txt")
    ours = evaluate(256, channel, swaps=theirs.swaps)
    assert 0 < ours.loss < theirs.entropies.mean() - 1 + channel.capacity
    k = round(256 * rate)
    assert len(set(ours.order[:k]) - set(theirs.order[:k])) <= 2


@pytest.mark.parametrize("family", ["abs", "abs+"])
@pytest.mark.parametrize("erasure", [Fraction(3, 10), Fraction(7, 10)], ids=str)
def test_on_a_bec_every_choice_has_a_score_above_0_in_exact_arithmetic(family, erasure):
    def child(pair, kind, stage):
        cases = [0] * 5
        for first, second in np.ndindex(5, 5):
            cases[OUTCOMES[kind, stage, first, second]] += pair[first] * pair[second]
        return cases

    def g(pair):
        _, q, r, s, t = pair
        return sum(h * (1 - h) for h in (r + s + t, q + t))

    kept = 1 - erasure
    pairs = [[kept**2, 0, kept * erasure, kept * erasure, erasure**2]]
    for layer in construct(64, BEC(float(erasure)), family).layers[1:]:
        kinds = kinds_of(layer)
        for j in np.flatnonzero(kinds):
            assert g(child(pairs[j], 0, 1)) > g(child(pairs[j], kinds[j], 1))
        pairs = [child(pairs[j], kinds[j], stage) for j, stage in zip(*lineage(kinds), strict=True)]


def test_a_score_of_exactly_0_makes_no_swap():
    assert construct(32, BEC(0.3)).swaps[32] == (5, 9, 17, 23, 27)
