"""The terms that the lesson on simulation introduces."""

TERMS = {
    "95% interval": "The range of true values that fit a measurement. It is made so that it "
    "holds the truth in 95 of 100 measurements.",
    "gain": "How much less Eb/N0, in dB, one code needs than another for the same frame error "
    "rate. A gain of 0.1 dB saves about 2% of the energy.",
    "splitting": "A way to estimate a tiny error rate as a product of shares that are easy to "
    "count, by following failing noise to ever higher Eb/N0.",
    "estimate": "An error rate found by splitting and not by counting failures among ordinary "
    "frames. Its interval comes from independent runs. Plots show it with hollow marks.",
    "maximum-likelihood decoder": "ML, the perfect decoder: it returns the likeliest of all "
    "codewords. A frame on which it would fail too is an ML error, and the code's fault.",
    "normal approximation": "A formula for about the lowest frame error rate that any code of a "
    "given length and rate can have. It is the limit for finite lengths, and nears capacity as "
    "the length grows.",
    "Rayleigh fading": "A channel on which each signal is first weakened or strengthened by a "
    "random factor, which the receiver knows, and then gets Gaussian noise.",
}
