"""A code's information set and generator matrix as plain text, for other tools."""

import numpy as np

from abs_explorer._codes.code import Code


def information_set_text(code: Code) -> bytes:
    """The 0-based positions, ascending, one on each line."""
    return "".join(f"{position}\n" for position in code.information_set).encode()


def generator_matrix_text(code: Code) -> bytes:
    """k lines of n digits, separated by spaces."""
    return bit_rows_text(code.generator_matrix())


def bit_rows_text(bits: np.ndarray) -> bytes:
    """A line for each row, its digits separated by spaces."""
    text = np.full((len(bits), 2 * bits.shape[1]), ord(" "), np.uint8)
    text[:, 0::2], text[:, -1] = bits + ord("0"), ord("\n")
    return text.tobytes()
