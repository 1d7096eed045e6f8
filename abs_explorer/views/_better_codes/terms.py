"""The terms that the lesson on better codes introduces."""

TERMS = {
    "dynamic frozen bit": "An input u that carries no message, and is the XOR of some earlier "
    "information bits instead of 0. Each path works out its own value, which tests the path "
    "early. In short: a dynamic bit.",
    "5G code": "The polar code with which a 5G phone sends short control messages to the mast. It "
    "has an 11-bit CRC, and one fixed ranking of the bits for every length and noise.",
    "PAC code": "A polarization-adjusted convolutional code. In effect, a polar code in which "
    "every frozen bit is dynamic, by one sliding pattern of XORs.",
}
