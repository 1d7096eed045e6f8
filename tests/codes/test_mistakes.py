"""Each error names the argument, the value and what is allowed."""

import re

import numpy as np
import pytest

import abs_explorer

# A call, as a user would type it, and words from its error.
BAD_VALUES = {
    "construct(1000, BEC(0.5))": "n must be a power of two, such as 512 or 1024, not 1000",
    "construct(1, BEC(0.5))": "n must be from 2 to 4194304, not 1",
    "construct(16, BEC(0.5), 'PAC')": "family must be one of 'polar', 'abs', 'abs+', not 'PAC'",
    "construct(16, BSC(0.1), mu=100)": "mu=100 applies only to quantizer='paper'",
    "construct(16, BEC(0.5), workers=0)": "workers must be from 1 to 1024, not 0",
    "BEC(50)": "erasure must be from 0 to 1, not 50",
    "BEC(np.nan)": "erasure must be from 0 to 1, not nan",
    "BSC(0.9)": "crossover must be from 0 to 0.5, not 0.9",
    "AWGN(np.inf, 0.5)": "ebn0_db must be from -100 to 100, not inf",
    "AWGN(0.5, 2.0)": "rate must be from 1e-07 to 1, not 2.0",
    "TableChannel([[1, 0], [0.2, 0.8]])": "table must be symmetric",
    "TableChannel([[0.9, 0.2], [0.2, 0.9]])": "probabilities that sum to 1",
    "TableChannel([[np.nan, 1], [1, np.nan]])": "probabilities that sum to 1",
    "TableChannel([[0.7, 0.1], [0.2, 0.2], [0.1, 0.7]])": "table must have 2 rows",
    "design.code(0)": "k must be from 1 to 16, not 0",
    "design.code(17)": "k must be from 1 to 16, not 17",
    "design.code(13, crc=4)": "k + CRC bits must be at most n = 16, not 13 + 4",
    "design.code(4, crc=5)": "a width (4, 6, 8, 11, 12, 16, 20, 24, 32)",
    "design.code(4, crc=-8)": "not -8",
    "design.code(4, crc=0x1021)": "CRC-16 without its leading term",
    "design.code(4, crc='x^3+x')": "with its leading and constant terms",
    "design.code(8, min_row_weight=16)": "min_row_weight=16 leaves 1 rows",
    "design.code(8, target_list_size=0)": "target_list_size must be from 1 to",
    "design.code(information_set=[15], target_list_size=8)": "leave it or information_set out",
    "design.code(information_set=[0] * 8 + [1] * 8)": "looks like a 0/1 mask",
    "design.code(information_set=np.arange(16) > 7)": "np.flatnonzero(mask)",
    "design.code(information_set=[14, 15, 15])": "15 is repeated",
    "design.code(information_set=[14, 15, 16])": "look 1-based, so subtract 1",
    "design.code(information_set=[-1, 14])": "positions from 0 to 15, not -1",
    "design.code(information_set=[14.5, 15])": "whole positions from 0 to 15, not 14.5",
    "design.code(information_set=[np.nan, 15])": "whole positions from 0 to 15, not nan",
    "design.code(information_set=[[14, 15]])": "must be a flat list",
    "design.code(information_set=[])": "at least one message bit",
    "design.code(crc=4, information_set=[12, 13, 14, 15])": "besides 4 CRC bits",
    "design.code(5, 4, information_set=range(11, 16))": "k + CRC bits = 9 positions, not 5",
    "evaluate(16, BEC(0.5), swaps={16: [5, 7]})": "5 and 7 of the layer of size 16 are too close",
    "evaluate(16, BEC(0.5), swaps={16: [5]}, additions={16: [3]})": "at least 4 apart",
    "evaluate(16, BEC(0.5), swaps={16: [5]}, additions={16: [5]})": "both swaps and adds",
    "evaluate(16, BEC(0.5), swaps={16: [6, 10]})": "the paper's even position 6 is 5 here",
    "evaluate(16, BEC(0.5), swaps={16: [15]})": "odd, from 1 to 13",
    "evaluate(16, BEC(0.5), swaps={32: [5]})": "a layer size in swaps must be from 2 to 16, not 32",
    "code.encode([1, -1] * 4)": "only 0 and 1, but messages[1] is -1",
    "code.encode([256] * 8)": "only 0 and 1, but messages[0] is 256",
    "code.encode([[0] * 8, [0.5] * 8])": "messages[1, 0] is 0.5",
    "code.encode([np.nan] * 8)": "messages[0] is nan",
    "code.encode([[0] * 8, [0] * 7])": "rows differ in length",
    "code.decode([1] * 16, 0)": "list_size must be from 1 to",
    "code.decode([1] * 16, decoder='classic')": "is for polar codes",
    "code.decode(np.ma.masked_equal([1] * 15 + [9], 9))": "llrs has masked entries",
    "code.trace([[1] * 16] * 2)": "llrs must be one frame",
    "BEC(0.5).transmit([1, -1])": "codewords must hold only 0 and 1",
    "BEC(0.5).transmit([1, 0], seed=-1)": "seed must be from 0 to 4294967295, not -1",
    "simulate(code)": "give either ebn0_db or channels",
    "simulate(code, 1, channels=BEC(0.5))": "give either ebn0_db or channels",
    "simulate(code, [1, np.nan])": "ebn0_db must be from -100 to 100, not nan",
    "simulate(code, 60, max_frames=None)": "a good code may never reach max_errors",
    "simulate(code, 1, max_errors=0)": "max_errors must be from 1 to",
    "simulate(code, 1, label='two\\nlines')": "label must be one line",
}
BAD_TYPES = {
    "construct(16.0, BEC(0.5))": "n must be an integer from 2 to 4194304, not 16.0",
    "construct(16, 0.5)": "channel must be a BEC, BSC, AWGN, Rayleigh or TableChannel",
    "construct(16, BEC)": "such as BEC(0.5)",
    "BEC('0.5')": "erasure must be a number from 0 to 1, not '0.5'",
    "design.code()": "k must be an integer from 1 to 16, not None",
    "design.code(0.5)": "k must be an integer from 1 to 16, not 0.5",
    "design.code(8, crc=True)": "crc must be 0, a width",
    "design.save(None)": "path must be a file name, not None",
    "evaluate(16, BEC(0.5), swaps=[5, 9])": "swaps must map layer sizes to positions",
    "code.encode([None] * 8)": "messages must hold real numbers",
    "code.decode([True] * 16)": "cannot be negative; for hard decisions pass 1 - 2.0 * bits",
    "code.decode(code.encode([1] * 8))": "uint8 values cannot be negative",
    "code.decode([1j] * 16)": "llrs must hold real numbers",
    "code.decode([None] * 16)": "llrs must hold real numbers",
    "code.decode([1] * 16, 2.5)": "list_size must be an integer",
    "load(3)": "path must be a file name, not 3",
    "simulate(design, 1)": "code must be a Code, such as design.code(k)",
    "simulate(code, '1.5')": "ebn0_db must be a number",
    "simulate(code, BEC(0.5))": "ebn0_db must be a number",
    "simulate(code, channels=[0.5])": "channel must be a BEC",
    "simulate(code, 1, adaptive='false')": "adaptive must be True or False, not 'false'",
    "simulate(code, 1, max_frames=np.inf)": "max_frames must be an integer",
    "simulate(code, 1, progress=True)": "progress must be a function or None, not True",
}


@pytest.fixture(scope="module")
def names():
    design = abs_explorer.construct(16, abs_explorer.BEC(0.5))
    return {**vars(abs_explorer), "np": np, "design": design, "code": design.code(k=8)}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("call", BAD_VALUES | BAD_TYPES)
def test_a_mistake_is_explained(call, names):
    error = ValueError if call in BAD_VALUES else TypeError
    with pytest.raises(error, match=re.escape((BAD_VALUES | BAD_TYPES)[call])):
        eval(call, names)


def test_the_advice_on_hard_decisions_works(names):
    code, message = names["code"], [1, 0, 1, 1, 0, 0, 1, 0]
    for bits in (code.encode(message), code.encode(message) == 1):
        assert code.decode(1 - 2.0 * bits).messages.tolist() == message
