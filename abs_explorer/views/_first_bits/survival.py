"""What repetition does for a long message."""

LONG_MESSAGE = 100


def survival(erasure: float, copies: int) -> float:
    """The chance that a copy of every bit of the long message arrives."""
    return (1 - erasure**copies) ** LONG_MESSAGE
