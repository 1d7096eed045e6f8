"""The terms that the lesson on layers introduces."""

TERMS = {
    "unordered pair": "Two neighbouring bits of which the earlier is the more reliable, although "
    "only the later one gets the other's help. Swapping them moves their H apart.",
    "separation rule": "The swaps of one layer start at least 4 positions apart. Then every pair "
    "of bits depends on just one pair of the layer before, which keeps decoding fast.",
    "addition": "One XOR between two neighbouring bits A and B, in place of a swap. The decoder "
    "then finds A ⊕ B first and B second.",
    "ABS+ code": "An ABS code that may use an addition wherever it could use a swap.",
    "Reed-Muller order": "The rows of the polar generator matrix, sorted by their number of 1s. "
    "A Reed-Muller code puts its message on the rows with the most.",
}
