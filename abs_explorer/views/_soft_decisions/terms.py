"""The terms that the lesson introduces."""

TERMS = {
    "BPSK": "Binary phase-shift keying: sending the bit 0 as the signal +1, and the bit 1 as −1.",
    "Gaussian noise": (
        "A random number from a bell curve, added to each signal independently. The channel is "
        "also called AWGN, for additive white Gaussian noise."
    ),
    "σ": "Sigma, the standard deviation of Gaussian noise: the width of its bell curve.",
    "BSC": (
        "The binary symmetric channel. It flips each bit with probability p, and does not say "
        "which."
    ),
    "LLR": (
        "The log-likelihood ratio of a bit: ln(chance of 0 / chance of 1). Its sign is the best "
        "guess, positive for 0, and its size is the confidence. An erasure has LLR 0."
    ),
    "worse rule": (
        "The LLR of an XOR's upper input, from the LLRs of its two outputs. Roughly: multiply "
        "their signs, and take the smaller size."
    ),
    "better rule": (
        "The LLR of an XOR's lower input, once the upper input's bit is known: the lower output's "
        "LLR, plus the upper output's if that bit is 0, or minus it if it is 1."
    ),
    "dB": (
        "Decibels, a ratio on a logarithmic scale: d dB is a factor of 10 to the power d/10. So 3 "
        "dB is about double, and 10 dB is tenfold."
    ),
    "Eb/N0": (
        "The signal energy spent per message bit, over the noise level N0 = 2σ², usually in dB. "
        "More means less noise. It compares codes of different rates fairly."
    ),
    "Es/N0": "The signal energy per code bit over the noise level: Eb/N0 times the rate.",
    "frame error rate": (
        "FER, the share of frames in which the decoder gets at least one message bit wrong."
    ),
}
