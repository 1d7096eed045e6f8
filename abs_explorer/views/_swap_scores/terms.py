"""The terms that the lesson on swap scores introduces."""

TERMS = {
    "pair channel": "What the receiver learns about two neighbouring bits together, when all "
    "earlier bits are known. The paper calls it an adjacent-bits channel, V.",
    "five outcomes": "With erasures, a pair channel reveals both bits, only the first, only their "
    "XOR, only the second, or nothing, with the chances p, q, r, s and t. The paper calls this "
    "a double-bits erasure channel (DBEC).",
    "score": "How much a swap lowers the sum of H(1 − H) over its two bits. Divided by the size "
    "of the layer, it is the fall in Γ.",
    "candidate": "A swap that a layer could make. Candidate j is the swap of bits 2j and 2j + 1.",
    "dynamic program": "A method that builds each answer from stored answers to smaller "
    "questions. Here it finds the best total score with no two neighbouring candidates.",
}
