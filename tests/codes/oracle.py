"""Decoding by trying every message, with an encoder that shares no code with the package's."""

import numpy as np

from testkit.oracles import all_words, generator_matrix


def codeword(code, message):
    remainder = int("".join(map(str, message)), 2) << code.crc
    while remainder >> code.crc:
        remainder ^= code.crc_polynomial << (remainder.bit_length() - code.crc - 1)
    u = np.zeros(code.n, int)
    u[code.information_set] = [*message, *(remainder >> at & 1 for at in range(code.crc)[::-1])]
    return (u @ generator_matrix(code.n, code.swaps, code.additions) % 2).tolist()


def codebook(code):
    return np.array([codeword(code, bits) for bits in all_words(code.k)])


def cost(llrs, words):
    """The sum of |LLR| over the positions where a word goes against its LLR."""
    return np.where((llrs < 0) != words, np.abs(llrs), 0).sum(axis=-1, dtype=float)


def assert_consistent(code, result):
    """Bits are 0 and 1, and a word that passed the CRC is the encoding of its message."""
    assert result.messages.dtype == result.codewords.dtype == np.uint8
    assert result.messages.max() <= 1
    assert result.codewords.max() <= 1
    for message, word, passed in zip(result.messages, result.codewords, result.crc_ok, strict=True):
        assert passed == (codeword(code, message) == word.tolist())


def assert_likeliest(code, llrs, result):
    """No codeword is likelier than the decoder's."""
    assert_consistent(code, result)
    assert result.crc_ok.all()
    least = cost(llrs[:, None], codebook(code)).min(axis=1)
    np.testing.assert_allclose(cost(llrs, result.codewords), least, rtol=1e-4)
