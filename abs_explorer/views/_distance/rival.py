"""The chance that one rival codeword wins. It needs no widgets, so that marking can use it."""

from abs_explorer._decoding.weights.spectrum import union_terms

RATE = 0.5


def chance(weight: int, ebn0_db: float) -> float:
    """That one given codeword at this distance fits the received values better than the sent."""
    return float(union_terms({weight: 1}, RATE, ebn0_db)[0])
