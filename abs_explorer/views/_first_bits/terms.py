"""The terms that the lesson introduces."""

TERMS = {
    "message": "The k bits that the sender wants the receiver to have.",
    "channel": (
        "Whatever carries bits from sender to receiver, such as a radio link. It damages some of "
        "them at random."
    ),
    "erasure": (
        "A bit that arrives as “?”. The receiver knows that it is missing, but not what it was."
    ),
    "BEC": (
        "The binary erasure channel. It erases each bit with probability ε, independently, and "
        "delivers all others unharmed."
    ),
    "code": (
        "A rule that turns each message into a longer codeword, so that the message can be worked "
        "out despite damage. An (n, k) code turns k bits into n."
    ),
    "codeword": (
        "The n bits that are really sent for a message. Each of them is a code bit, written x."
    ),
    "rate": "k/n: message bits per bit sent. A higher rate wastes less, and protects less.",
    "capacity": (
        "The highest rate at which long codes can get a message through a channel almost surely. "
        "For the BEC it is 1 − ε."
    ),
    "2×2 transform": (
        "The circuit that turns the bits (u₁, u₂) into (u₁ ⊕ u₂, u₂), where ⊕ is XOR. It makes "
        "a worse and a better bit-channel out of two equal ones."
    ),
    "bit-channel": (
        "The channel as one input bit u of the circuit meets it: the receiver has all that "
        "arrived, and knows the earlier bits u but not the later ones."
    ),
    "entropy": (
        "H, the receiver's average uncertainty about a bit: 0 if it is always known, 1 if it is "
        "always a coin toss. On a BEC it is the chance that the bit is lost."
    ),
    "layer": (
        "One column of XORs in the circuit. It joins two interleaved copies of a circuit into one "
        "of twice the size."
    ),
}
