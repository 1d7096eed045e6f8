"""The terms that the lesson introduces."""

TERMS = {
    "polarization": (
        "The drift of the bit-channels, layer by layer, towards perfect (H = 0) and useless (H = "
        "1)."
    ),
    "Γ": (
        "Gamma, the average of H(1 − H) over all bit-channels. It measures how much polarization "
        "is left to do: 1/4 at most, and 0 when every bit-channel is perfect or useless."
    ),
    "frame": "One codeword's trip through the channel.",
    "information bit": (
        "An input u of the circuit that is not frozen. It carries a bit of the message or, from "
        "lesson 5 on, a check bit. The bit-channels with the lowest H are chosen."
    ),
    "frozen bit": (
        "An input u of the circuit that is fixed to 0, so that the receiver knows it without "
        "being told."
    ),
    "polar code": (
        "The code that puts its message on the k best bit-channels of the layered XOR circuit, "
        "and freezes the others."
    ),
    "decoder": "The receiver's method of working out the message from what arrived.",
    "successive cancellation": (
        "SC, the decoder that settles u₁, u₂, … in order, and uses each decision for the bits "
        "after it. It never goes back."
    ),
}
