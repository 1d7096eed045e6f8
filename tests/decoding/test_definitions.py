"""Every decoder against maximum likelihood and against list decoding by its definition."""

import tracemalloc

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, construct
from testkit import oracles

CASES = [
    *[("polar", decoder) for decoder in ("classic", "double-bits")],
    *[(family, decoder) for family in ("polar", "abs", "abs+") for decoder in ("abs", "fast")],
]
READABLE = [case for case in CASES if case[1] != "fast"]


@pytest.mark.parametrize("crc", [0, "x^2+x+1"])
@pytest.mark.parametrize("n", [4, 16, 64])
@pytest.mark.parametrize(("family", "decoder"), CASES)
def test_a_full_list_is_maximum_likelihood(family, decoder, n, crc):
    rng = np.random.default_rng(n)
    positions = rng.permutation(n)[: min(n - 1, 7)]
    code = oracles.random_design(rng, n, family).code(crc=crc, information_set=positions)
    _, llrs = oracles.noisy_frames(rng, code, AWGN(-1.0, code.rate), 25)
    result = code.decode(llrs, 2 ** len(positions), decoder=decoder)
    assert (result.codewords == oracles.likeliest_codewords(code, llrs)).all()
    assert (code.encode(result.messages) == result.codewords).all() and result.crc_ok.all()


@pytest.mark.parametrize(("family", "decoder"), CASES)
def test_a_short_list_equals_the_definition(family, decoder):
    rng = np.random.default_rng(1)
    design = oracles.random_design(rng, 16, family)
    matrix = oracles.generator_matrix(16, design.swaps, design.additions)
    code = design.code(information_set=rng.permutation(16)[:9])
    for list_size, llrs in zip((1, 2, 3, 5, 8), rng.normal(1, 2, (5, 16)), strict=True):
        expected = oracles.list_decode(matrix, code.information_set, llrs, list_size)
        best = np.array(next(iter(expected))) @ matrix % 2
        assert (code.decode(llrs, list_size, decoder=decoder).codewords == best).all()
        if decoder != "fast":
            trace = code.trace(llrs, list_size, decoder=decoder)
            assert list(trace.paths) == list(expected)
            assert np.exp(trace.log_probabilities) == pytest.approx(list(expected.values()))


@pytest.mark.slow
@pytest.mark.parametrize(("list_size", "crc"), [(1, 0), (4, 0), (7, 8)])
def test_the_papers_three_decoders_agree_on_a_polar_code(list_size, crc):
    code = construct(128, BEC(0.4), "polar").code(64, crc)
    messages, llrs = oracles.noisy_frames(np.random.default_rng(2), code, AWGN(0.5, 0.5), 30)
    classic, *others = (
        code.decode(llrs, list_size, decoder=name) for name in ("classic", "double-bits", "abs")
    )
    assert (classic.messages != messages).any()
    for other in others:
        assert (other.codewords == classic.codewords).all()
        assert (other.crc_ok == classic.crc_ok).all()


@pytest.mark.parametrize("decoder", ["abs", "fast"])
def test_the_crc_picks_the_likeliest_passing_path_or_else_the_likeliest(decoder):
    design = construct(32, BEC(0.5))
    code, ranks = design.code(12, crc=4), set()
    _, llrs = oracles.noisy_frames(np.random.default_rng(3), code, AWGN(-1.0, code.rate), 40)
    members = {bytes(word) for word in code.encode(oracles.all_words(12))}
    for frame in llrs:
        survivors = design.code(16).trace(frame, 4).codewords
        rank = next((i for i, word in enumerate(survivors) if bytes(word) in members), None)
        result = code.decode(frame, 4, decoder=decoder)
        assert (result.codewords == survivors[rank or 0]).all()
        assert result.crc_ok == (rank is not None)
        ranks.add(rank)
    assert {None, 0, 1} <= ranks


@pytest.mark.parametrize(("family", "decoder"), READABLE)
def test_a_trace_has_every_bit_fork_pruning_and_transform(family, decoder):
    code = construct(32, BEC(0.5), family).code(12)
    steps = code.trace(np.random.default_rng(4).normal(1, 2, 32), 4, decoder=decoder).steps

    def positions(*events):
        return [step.position for step in steps if step.event in events]

    assert positions("frozen", "fork") == list(range(32))
    assert positions("fork") == code.information_set.tolist()
    assert positions("prune") == code.information_set.tolist()[2:]
    for size in (2, 4, 8, 16, 32):  # each channel once, so the work is O(L n log n)
        computed = [step.position for step in steps if step.size == size]
        assert computed == list(range(size - (decoder != "classic")))


def test_memory_is_linear_in_list_size_times_length():
    def bytes_per_entry(n, list_size):
        code = construct(n, BEC(0.5)).code(n // 2)
        llrs = np.random.default_rng(5).normal(1, 2, n)
        code.decode(llrs, 1, decoder="abs")
        tracemalloc.start()
        code.decode(llrs, list_size, decoder="abs")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak / (n * list_size)

    assert bytes_per_entry(1024, 64) < 1.1 * bytes_per_entry(64, 32)


@pytest.mark.parametrize("decoder", ["abs", "fast"])
def test_a_code_without_redundancy_decodes_to_the_signs(decoder):
    llrs = np.random.default_rng(6).normal(size=(3, 1024))
    result = construct(1024, BEC(0.5)).code(1024).decode(llrs, 1, decoder=decoder)
    assert (result.codewords == (llrs < 0)).all()
