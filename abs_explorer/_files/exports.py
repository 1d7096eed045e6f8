"""A code's information set and matrices as plain text, for other tools."""

from contextlib import suppress

import numpy as np

from abs_explorer._codes.code import Code
from abs_explorer._formats.plain.selection import ONE_ROW, OUR_SET

from .loading import parse


def information_set_text(code: Code) -> bytes:
    """The 0-based positions, ascending, one on each line.

    A comment tells what they are if ``load`` would take them for another set, as it may those of a
    shortened code, whose last positions are frozen.
    """
    positions = code.information_set.tolist()
    text = "".join(f"{position}\n" for position in positions)
    with suppress(ValueError):  # load will ask how the set is meant
        found = parse(text.encode())
        if not isinstance(found, Code) or found.information_set.tolist() != positions:
            text = f"{OUR_SET}{code.mother_length}\n{text}"
    return text.encode()


def generator_matrix_text(code: Code) -> bytes:
    """k lines of n digits, separated by spaces."""
    return bit_rows_text(code.generator_matrix())


def parity_check_matrix_text(code: Code) -> bytes:
    """n - k lines of n digits, separated by spaces."""
    if code.k == code.n:
        raise ValueError(
            "k is n, so every word is a codeword and there is no parity check to write"
        )
    return bit_rows_text(code.parity_check_matrix())


def bit_rows_text(bits: np.ndarray) -> bytes:
    """A line for each row, its digits separated by spaces. A comment tells one row from a mask."""
    text = np.full((len(bits), 2 * bits.shape[1]), ord(" "), np.uint8)
    text[:, 0::2], text[:, -1] = bits + ord("0"), ord("\n")
    return f"{ONE_ROW}\n".encode() * (len(bits) == 1) + text.tobytes()


EXPORTS = {
    "information_set": information_set_text,
    "generator_matrix": generator_matrix_text,
    "parity_check_matrix": parity_check_matrix_text,
}
