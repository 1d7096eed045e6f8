"""Figures from Li, Ye and Hu, "Adjacent-Bits-Swapped Polar codes" (arXiv 2202.04454).

They are only ever shown beside ours. Nothing is computed from them or tuned to them.
"""

SIZES = tuple((n, round(n * rate)) for n in (256, 512, 1024, 2048) for rate in (0.3, 0.5, 0.7))
"""The twelve simulated (n, k)."""

DESIGN_EBN0_DB = 2.0
CRC_WIDTHS = (4, 8, 12, 16, 20, 24)

UNPOLARIZED = {
    64: (0.53125000, 0.50000000),
    128: (0.43750000, 0.42187500),
    256: (0.37500000, 0.34375000),
    512: (0.30078125, 0.27343750),
    1024: (0.25390625, 0.22070312),
    2048: (0.20605469, 0.18164062),
    4096: (0.17041016, 0.15136719),
    8192: (0.14208984, 0.12329102),
    16384: (0.11755371, 0.09936523),
    32768: (0.09674072, 0.08087158),
    65536: (0.07995605, 0.06542969),
    131072: (0.06613159, 0.05333710),
    262144: (0.05499268, 0.04324722),
    524288: (0.04529572, 0.03502846),
    1048576: (0.03742218, 0.02853012),
}
"""n: the (polar, ABS) fractions of bit-channels with capacity from 0.01 to 0.99 on BEC(0.5)."""

GAINS = {"crc": (0.15, 0.3), "crc, L = 20": (0.0, 0.15), "plain": (0.0, 1.1)}
"""The range in dB of the gains of ABS over polar with L = 32."""

DECODING_TIME = 1.6
"""ABS over polar, with the same list."""

EXPONENTS = {"polar": 3.65, "abs": 3.37}
