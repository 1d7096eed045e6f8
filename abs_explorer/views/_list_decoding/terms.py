"""The terms that the lesson introduces."""

TERMS = {
    "path": (
        "A guess at the bits u so far. At an information bit it forks into two, one for each value."
    ),
    "list decoding": (
        "Successive cancellation that keeps a list of the L likeliest paths instead of one. L is "
        "the list size."
    ),
    "pruning": (
        "Dropping all but the L likeliest paths after a fork. A pruned path never comes back."
    ),
    "CRC": (
        "A cyclic redundancy check: a few check bits, each an XOR of message bits, sent along "
        "with the message. A list decoder returns the likeliest path whose check bits fit."
    ),
}
