"""Any binary linear code as a polar code with dynamic frozen bits.

The polar G is its own inverse, so u = x G for each codeword x. In the reduced row echelon form of
those u, the pivots are the information set, and every other column is a dynamic bit's rule. A
length that is not a power of two is padded with zeros, which are shortened.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_LINEAR_N, MAX_LINEAR_ROWS
from abs_explorer._theory import encoding
from abs_explorer._theory.masks import as_bits, by_last_one, masks_of, null_space, reduced
from abs_explorer._theory.reliability import bit_entropies
from abs_explorer._theory.structure import Structure

from .code import Bits, Code
from .design import Design

Indices = NDArray[np.int64]


def _checked(name: str, matrix: Any) -> Bits:
    if hasattr(matrix, "toarray"):  # scipy's sparse matrices, which may be far larger when dense
        _check_shape(name, matrix.shape)
        matrix = matrix.toarray()
    rows = np.atleast_2d(checks.bits(name, matrix))
    _check_shape(name, rows.shape)
    return rows


def _check_shape(name: str, shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise ValueError(f"{name} must be a matrix, but has shape {shape}")
    checks.integer(f"the number of columns of {name}", shape[1], 2, MAX_LINEAR_N)
    checks.integer(f"the number of rows of {name}", shape[0], 0, MAX_LINEAR_ROWS)


def _placements(n: int, mother: int) -> list[Indices]:
    """Where in x the columns may go: in natural order, or bit-reversed as in Arıkan's paper."""
    natural = np.arange(mother, dtype=np.int64)
    reversed_bits = natural.reshape([2] * (mother.bit_length() - 1)).T.ravel()
    return [natural[:n], reversed_bits[:n]]


def _echelon(structure: Structure, codewords: Bits, sent: Indices) -> tuple[Indices, Bits]:
    """The pivots and the rows of the reduced row echelon form of the codewords' u."""
    words = np.zeros((len(codewords), structure.n), np.uint8)
    words[:, sent] = codewords
    mirrored = masks_of(encoding.transform(structure, words)[:, ::-1])
    rows = reduced(by_last_one(mirrored))
    pivots = structure.n - 1 - np.array(list(rows), np.int64)
    return pivots, as_bits(list(rows.values()), structure.n)[:, ::-1]


def _entropy(structure: Structure, sent: Indices, information: Indices) -> float:
    """The sum of H over the information set, on the BEC whose capacity is the code's rate."""
    erasures = np.zeros(structure.n)
    erasures[sent] = 1 - len(information) / len(sent)
    return round(float(bit_entropies(structure, erasures, exact=True)[information].sum()), 9)


def linear_code(
    *, generator: ArrayLike | None = None, parity_check: ArrayLike | None = None
) -> Code:
    """The code whose codewords are the sums of ``generator``'s rows, or pass ``parity_check``.

    Rows may be dependent. The codewords are exactly the matrix's, bit for bit, but messages are
    assigned to them by ``code.generator_matrix()``. A list decodes some codes poorly: the decoder
    is near maximum likelihood only where a point's ``ml_errors`` are most of its ``frame_errors``.

    >>> hamming = linear_code(parity_check=["1010101", "0110011", "0001111"])
    >>> hamming.n, hamming.k, hamming.weight_spectrum(7)
    (7, 4, {3: 7, 4: 7, 7: 1})
    """
    if (generator is None) == (parity_check is None):
        raise ValueError("give one of generator and parity_check")
    if generator is not None:
        codewords = _checked("generator", generator)
    else:
        rows = _checked("parity_check", parity_check)
        codewords = as_bits(null_space(masks_of(rows), rows.shape[1]), rows.shape[1])
    n = codewords.shape[1]
    if not codewords.any():
        cause = "generator has only zeros" if parity_check is None else f"the checks have rank {n}"
        raise ValueError(f"{cause}, so the only codeword of {n} bits is 0; a code needs k ≥ 1")
    structure = Structure.from_positions(1 << (n - 1).bit_length())
    forms = ((sent, *_echelon(structure, codewords, sent)) for sent in _placements(n, structure.n))
    sent, information, rows = min(forms, key=lambda form: _entropy(structure, *form[:2]))
    derived = np.setdiff1d(np.flatnonzero(rows.any(axis=0)), information).tolist()
    design = Design(structure, "polar", np.full(structure.n, np.nan), np.arange(structure.n))
    return design.code(
        information_set=information,
        dynamic={position: information[rows[:, position] == 1] for position in derived},
        sent_positions=sent,
        rate_matching="shorten" if n < structure.n else None,
    )
