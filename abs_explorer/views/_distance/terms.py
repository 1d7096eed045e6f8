"""The terms that the lesson on distance introduces."""

TERMS = {
    "distance": "The number of places in which two codewords differ.",
    "minimum distance": "The least distance between two different codewords of a code. For the "
    "codes of this course it is also the least weight of a codeword that is not all 0s.",
    "weight spectrum": "How many codewords a code has of each weight w. That number is written A "
    "with a lowered w. Codewords of low weight are called light.",
    "Q function": "Q(z) is the chance that Gaussian noise pushes a value more than z standard "
    "deviations in one given direction: the area of a bell's tail.",
    "union bound": "The sum, over all wrong codewords, of the chance that each fits the received "
    "values better than the sent one. A perfect decoder fails no more often than this.",
    "waterfall": "The steep part of a curve of error rates, where a little less noise helps a lot.",
    "error floor": "The part of a curve that falls far less steeply than a waterfall. There most "
    "failures are confusions with one of the nearest codewords.",
}
