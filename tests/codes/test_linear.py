"""Any linear code, against brute force, the Golay and BCH codes, and other tools' polar codes."""

import numpy as np
import pytest
from scipy.sparse import csr_matrix

from abs_explorer import AWGN, BEC, construct, linear_code, load, nr_code, simulate
from testkit.oracles import all_words
from tests.codes.oracle import cost


def words(rows):
    return set(map(tuple, np.asarray(rows).tolist()))


def codebook(code):
    return code.encode(np.array(all_words(code.k)))


def cyclic(polynomial, n):
    taps = [int(bit) for bit in f"{polynomial:b}"]
    return np.array([np.roll(taps + [0] * (n - len(taps)), at) for at in range(n - len(taps) + 1)])


@pytest.fixture(scope="module")
def golay():
    rows = cyclic(0b110001110101, 23)
    return linear_code(generator=np.column_stack([rows, rows.sum(axis=1) % 2]))


@pytest.mark.parametrize("n", range(2, 13))
def test_the_codewords_are_exactly_those_of_the_matrix(n, tmp_path):
    rng, everything = np.random.default_rng(n), np.array(all_words(n))
    for _ in range(8):
        matrix = (rng.random((rng.integers(1, n + 2), n)) < rng.choice([0.2, 0.5])).astype(int)
        spanned = words(np.array(all_words(len(matrix))) @ matrix % 2)
        passing = words(everything[~(everything @ matrix.T % 2).any(axis=1)])
        for name, expected in (("generator", spanned), ("parity_check", passing)):
            if len(expected) == 1:
                with pytest.raises(ValueError, match="the only codeword"):
                    linear_code(**{name: matrix})
                continue
            code = linear_code(**{name: matrix})
            assert (2**code.k, words(codebook(code))) == (len(expected), expected)
            checks = code.parity_check_matrix()
            assert checks.shape == (n - code.k, n)
            assert words(everything[~(everything @ checks.T % 2).any(axis=1)]) == expected
            assert linear_code(parity_check=checks) == code
            code.save(tmp_path / "code.json")
            assert load(tmp_path / "code.json") == code


@pytest.mark.parametrize("n", [3, 7, 8, 11, 16, 21])
def test_a_full_list_is_maximum_likelihood_and_the_spectrum_is_exact(n):
    rng = np.random.default_rng(n)
    for k in (1, 2, min(n, 6)):
        code = linear_code(generator=np.vstack([rng.integers(0, 2, (k - 1, n)), np.ones(n)]))
        book, llrs = codebook(code), rng.normal(size=(20, n))
        result = code.decode(llrs, 2**k)
        np.testing.assert_array_equal(code.encode(result.messages), result.codewords)
        least = cost(llrs[:, None], book).min(axis=1)
        np.testing.assert_allclose(cost(llrs, result.codewords), least, rtol=1e-4)
        weights, counts = np.unique(book.sum(axis=1)[1:], return_counts=True)
        assert code.weight_spectrum(n) == dict(zip(weights.tolist(), counts.tolist(), strict=True))


def test_the_published_spectra_of_the_golay_and_bch_codes(golay):
    assert (golay.n, golay.k) == (24, 12)
    assert golay.weight_spectrum(24) == {8: 759, 12: 2576, 16: 759, 24: 1}
    assert linear_code(generator=golay.parity_check_matrix()) == golay  # it is its own dual
    assert linear_code(generator=cyclic(0o721, 15)).weight_spectrum(7) == {5: 18, 6: 30, 7: 15}
    assert linear_code(generator=cyclic(0o107657, 31)).weight_spectrum(8) == {7: 155, 8: 465}


def test_ml_errors_tell_whether_the_list_is_long_enough(golay):
    short, long = (simulate(golay, 2.0, list_size=size, max_frames=500)[0] for size in (1, 512))
    assert short.ml_errors < short.frame_errors / 10 and short.fer > 2 * long.fer
    assert long.ml_errors > long.frame_errors / 2


def test_a_polar_code_comes_back_in_either_order_of_its_bits():
    code = construct(64, BEC(0.5), "polar").code(32)
    assert linear_code(generator=code.generator_matrix()) == code
    order = [int(f"{position:06b}"[::-1], 2) for position in range(64)]
    turned = linear_code(parity_check=csr_matrix(code.parity_check_matrix()[:, order]))
    assert turned.information_set.tolist() == code.information_set.tolist() and not turned.dynamic
    assert turned.sent_positions.tolist() == order


@pytest.mark.parametrize("length", [20, 32, 45])
def test_every_kind_of_code_has_its_parity_checks(length):
    design = construct(32, BEC(0.5), "abs+")
    for code in (design.code(6, 4, length=length, pac="1011", systematic=True), nr_code(20, 50)):
        checks = code.parity_check_matrix()
        assert not (code.generator_matrix() @ checks.T % 2).any()
        assert len(checks) == linear_code(generator=checks).k == code.n - code.k


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "give one of generator and parity_check"),
        ({"generator": [[1, 1]], "parity_check": [[1, 1]]}, "give one of"),
        ({"generator": [[1, 2]]}, r"only 0 and 1, but generator\[0, 1\] is 2"),
        ({"generator": [[1, 1], [1]]}, "rows differ in length"),
        ({"generator": np.ones((2, 2, 2))}, "must be a matrix"),
        ({"generator": np.ones((1, 4097))}, "columns of generator must be from 2 to 4096"),
        ({"parity_check": csr_matrix((10**6, 4096))}, "rows of parity_check must be from 0 to"),
        ({"parity_check": np.eye(3)}, "the checks have rank 3"),
    ],
    ids=range(8),
)
def test_a_bad_matrix_is_refused_by_its_cause(arguments, words):
    with pytest.raises(ValueError, match=words):
        linear_code(**arguments)


@pytest.mark.parametrize(("n", "k"), [(64, 32), (128, 64)])
def test_another_tools_polar_code_decodes_as_well_as_ours(reference_dir, n, k):
    file = reference_dir / f"matrices/POLAR_N{n}_K{k}.txt"
    code = load(file, read_as="parity-check")
    assert (code.n, code.k) == (n, k) and not code.dynamic
    assert not (code.generator_matrix() @ np.loadtxt(file).T % 2).any()
    ours = construct(n, AWGN(3, 0.5), "polar", quantizer="draft").code(k)
    theirs, own = (simulate(one, 3.0, list_size=1, max_frames=3000)[0] for one in (code, ours))
    assert 0 < theirs.fer < 2 * own.fer
