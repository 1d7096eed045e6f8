"""Slow, obvious answers to test against. Nothing here calls the engine's algorithms."""

from itertools import product

import numpy as np

from abs_explorer import BEC, evaluate


def random_layers(rng, n, family="abs+"):
    """Legal ``swaps`` and ``additions``, as keyword arguments."""
    names = {"polar": [], "abs": ["swaps"], "abs+": ["swaps", "additions"]}[family]
    layers = {"swaps": {}, "additions": {}}
    for size in (2**m for m in range(2, n.bit_length())):
        position = 1
        while names and position < size - 2:
            if rng.random() < 0.5:
                layers[rng.choice(names)].setdefault(size, []).append(position)
                position += 2
            position += 2
    return layers


def random_design(rng, n, family="abs+"):
    return evaluate(n, BEC(0.5), **random_layers(rng, n, family))


def generator_matrix(n, swaps, additions):
    """The paper's definition: G_n = P_n (G_n/2 ⊗ G_2)."""
    if n == 1:
        return np.ones((1, 1), int)
    mixing = np.eye(n, dtype=int)
    for i in swaps.get(n, ()):
        mixing[[i, i + 1]] = mixing[[i + 1, i]]
    for i in additions.get(n, ()):
        mixing[i + 1, i] = 1
    return mixing @ np.kron(generator_matrix(n // 2, swaps, additions), [[1, 0], [1, 1]]) % 2


def all_words(length):
    """Every word, counting up with the first bit highest."""
    return np.array(list(product((0, 1), repeat=length)), np.uint8)


def table_entropies(matrix, table):
    """H(U_i | U_1..U_i-1, Y) from the joint distribution of every input and output."""
    n = len(matrix)
    joint = np.full((2**n, 1), 2.0**-n)
    for bits in (all_words(n) @ matrix % 2).T:
        joint = (joint[:, :, None] * np.asarray(table)[bits][:, None, :]).reshape(2**n, -1)
    prefixes = (joint.reshape(2**i, -1, joint.shape[1]).sum(axis=1) for i in range(n + 1))
    return np.diff([-(p[p > 0] * np.log2(p[p > 0])).sum() for p in prefixes])


def erasure_entropies(matrix, erasure):
    """The same on a BEC, by elimination under every erasure pattern.

    U_i is lost when its row, cut to the received positions, is a sum of later rows.
    """
    n = len(matrix)
    received = np.arange(2**n)
    count = np.bitwise_count(received).astype(int)
    chance = (1 - erasure) ** count * erasure ** (n - count)
    entropies, basis = [], []
    for row in matrix[::-1] @ (1 << np.arange(n)):
        rest = received & row
        for known in basis:
            rest = np.minimum(rest, rest ^ known)
        basis.append(rest)
        entropies.append(chance[rest == 0].sum())
    return np.array(entropies[::-1])


def likeliest_codewords(code, llrs):
    """Maximum-likelihood decoding, by trying every message."""
    codewords = code.encode(all_words(code.k))
    return codewords[(np.asarray(llrs, float) @ codewords.T).argmin(axis=1)]


def list_decode(matrix, information, llrs, list_size):
    """List decoding by its definition, summing over every u. Returns {path: probability}."""
    n = len(matrix)
    weights = np.exp(-((all_words(n) @ matrix % 2) @ np.asarray(llrs, float)))
    weights /= weights.sum()
    paths = [0]
    for i in range(n):
        prefixes = weights.reshape(2 ** (i + 1), -1).sum(axis=1)
        children = [2 * path + bit for path in paths for bit in range(1 + (i in information))]
        paths = sorted(children, key=lambda path: -prefixes[path])[:list_size]
    return {tuple(map(int, f"{path:0{n}b}")): weights[path] for path in paths}


def noisy_frames(rng, code, channel, frames):
    """Random messages, and what is received for them."""
    messages = rng.integers(0, 2, (frames, code.k))
    return messages, channel.transmit(code.encode(messages), seed=int(rng.integers(2**32)))


def polar_entropies(erasure, layers):
    """Arıkan's recursion on a BEC."""
    values = np.array([erasure])
    for _ in range(layers):
        values = np.column_stack([2 * values - values**2, values**2]).ravel()
    return values
