"""The terms that the lesson introduces."""

TERMS = {
    "encoder": "The circuit that turns a message into its codeword.",
    "generator matrix": (
        "G, the table whose row i is what the circuit makes of a single 1 on input i. A codeword "
        "is the XOR of the rows whose input is 1: x = uG."
    ),
    "weight": "The number of 1s in a codeword, or in a row of the generator matrix.",
    "swap": (
        "A crossing of two neighbouring inputs of a layer, just before its XORs. It is made in "
        "every copy of that layer."
    ),
    "ABS code": (
        "An adjacent-bits-swapped polar code: a polar code with swaps in some of its layers."
    ),
}
