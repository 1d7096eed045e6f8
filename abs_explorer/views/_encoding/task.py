"""Encode by hand, follow a swap into the copies, and find a light codeword."""

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer._theory.structure import Structure
from abs_explorer.views._kit.answers import Question, Verdict, read_integers
from abs_explorer.views._kit.inputs.bits import read_bits
from abs_explorer.views._kit.theory.circuit import minimum_distance, stages

MESSAGE = (1, 1, 0, 1)


def _lightest(answer: str) -> Verdict:
    message, code = read_bits(answer, 8, "m"), construct(16, BEC(0.5), "abs").code(k=8)
    codeword = code.encode(message)
    found = f"Its codeword is {''.join(map(str, codeword))}, of weight {codeword.sum()}."
    if sum(message) < 3:
        return False, f"{found} But the message needs at least three 1s."
    light = int(codeword.sum()) == minimum_distance(code)[0]
    return light, found + " Look for rows that overlap, and so cancel." * (not light)


def _by_hand(answer: str) -> Verdict:
    given, design = read_bits(answer, 8, "x"), construct(8, BEC(0.5), "polar")
    code = design.code(k=4)
    rows = code.information_set[[at for at, bit in enumerate(MESSAGE) if bit]]
    names, codeword = ", ".join(str(row + 1) for row in rows), tuple(code.encode(MESSAGE).tolist())
    if given == codeword:
        return True, f"It is the XOR of the rows {names} of G."
    if given == tuple((MESSAGE @ design.generator_matrix()[:4] % 2).tolist()):
        return False, "That puts the message on u₁ to u₄. It belongs on the information bits."
    if given == tuple(int(at in rows) for at in range(8)):
        return False, "That is u, the circuit's input. Now send it through the XORs."
    first = next(at for at in range(8) if given[at] != codeword[at])
    return False, f"The first wrong bit is x at {first + 1}. The message picks the rows {names}."


def _wires(answer: str) -> Verdict:
    given, circuit = (
        sorted(read_integers(answer, 1, 32)),
        stages(Structure.from_positions(32, {8: [3]}, None)),
    )
    (swap,) = (stage for stage in circuit if stage.action == "rearrange")
    pairs = [[wire + 1, to + 1] for wire, (to,) in enumerate(swap.sources) if to > wire]
    if len(given) != 2:
        raise ValueError("Give the numbers of two wires.")
    if given in pairs:
        return True, f"The copies cross {', '.join(f'{a} ↔ {b}' for a, b in pairs)}."
    if given[1] - given[0] != pairs[0][1] - pairs[0][0]:
        return False, "How many copies of size 8 fit into 32 wires? Neighbours are that far apart."
    return False, "The distance is right. The first copy has the wires 1, 5, 9, …: count on."


TASKS = {
    "lightest": Question("Your message of 8 bits", "such as 10110010", _lightest),
    "by_hand": Question("The codeword, x₁ first", "such as 10100101", _by_hand),
    "wires": Question("Two wires that cross", "such as 3, 4", _wires),
}
