"""The terms that the lesson on construction introduces."""

TERMS = {
    "construction": "Choosing a code's swaps and finding the H of its bits, for one channel. It "
    "is done once, before anything is sent.",
    "design": "The result of a construction: the swaps of every layer and the H of every bit. "
    "Choosing the number of message bits turns it into a code.",
    "output": "One of the things that the receiver may observe at the end of a channel.",
    "quantization": "Merging outputs that leave nearly the same belief, so that their number "
    "stays small. A rule for doing it is a quantizer.",
    "loss": "The uncertainty that merging outputs adds. For a whole design it is the average "
    "computed H, less the true average 1 − C, where C is the capacity.",
}
