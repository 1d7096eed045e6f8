"""The terms that the lesson on scaling introduces."""

TERMS = {
    "unpolarized": "Said of a bit whose H lies from 0.01 to 0.99: too unreliable to use, yet not "
    "useless.",
    "scaling exponent": "The number μ of times that a code's length must double to halve its "
    "fraction of unpolarized bits. Smaller is better.",
}
