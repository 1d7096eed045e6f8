"""A code's information set and generator matrix as plain text, for other tools."""

import numpy as np

from abs_explorer._codes.code import Code


def information_set_text(code: Code) -> bytes:
    """The 0-based positions, ascending, one on each line."""
    return "".join(f"{position}\n" for position in code.information_set).encode()


def generator_matrix_text(code: Code) -> bytes:
    """k lines of n digits, separated by spaces."""
    matrix = code.generator_matrix()
    text = np.full((code.k, 2 * code.n), ord(" "), np.uint8)
    text[:, 0::2], text[:, -1] = matrix + ord("0"), ord("\n")
    return text.tobytes()
