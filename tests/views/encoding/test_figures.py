"""What the figures of the lesson on encoding show."""

import numpy as np
import pytest

from abs_explorer import BEC, construct, views
from testkit.oracles import all_words, generator_matrix
from tests.views.probe import numbers, parts, text


def test_the_circuit_and_the_matrix_give_every_codeword(make):
    flow, matrix = make("encoding/flow"), make("encoding/matrix")
    rows = generator_matrix(8, {}, {})[[3, 5, 6, 7]]
    for message in all_words(4):
        flow.open_link(f"flow_step=3&flow_message={''.join(map(str, message))}")
        matrix.open_link(f"picked={message @ [1, 2, 4, 8]}")
        codeword = (message @ rows % 2).tolist()
        assert numbers(flow.picture, "column3").tolist() == codeword
        assert numbers(matrix.picture, "codeword").tolist() == codeword
        assert text(matrix.story).endswith(f"is {sum(codeword)}.")


def test_a_click_lights_the_copy_of_its_wire(make):
    view = make("encoding/copies")
    view.size.value = 4
    view.picture.click("6")
    assert (np.flatnonzero(numbers(view.picture, "lit")) + 1).tolist() == [3, 7, 11, 15]
    assert "4 copies of size 4" in text(view.story)


def test_the_swap_of_size_8_crosses_the_wires_that_the_figure_names(make):
    view = make("encoding/swap")
    view.step.value = 3
    copies = [np.kron(generator_matrix(8, swaps, {}), np.eye(2)) for swaps in ({}, {8: [3]})]
    order = [copies[0].tolist().index(row) + 1 for row in copies[1].tolist()]
    crossed = [f"{wire} ↔ {to}" for wire, to in enumerate(order, 1) if to > wire]
    assert "{} (copy A) and {} (copy B)".format(*crossed) in text(view.story)


@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
def test_the_circuit_ends_in_u_times_g(family):
    design = construct(32, BEC(0.5), family)
    view = views.Encoder(design.code(16, crc=4))
    view.picture.click("15")
    view.step.value = view.step.max
    u = numbers(view.picture, "column0")
    assert "".join(f"{bit:g}" for bit in u[view.code.information_set[:16]]) == "1011001000000001"
    x = numbers(view.picture, f"column{view.step.max}")
    assert (x == u @ generator_matrix(32, design.swaps, design.additions) % 2).all()
    view.step.value = 1
    assert (len(parts(view.picture, "column1")), parts(view.picture, "column2")) == (32, [])


def test_the_encoder_opens_on_the_papers_code():
    view = views.Encoder()
    assert "x₁₆ = u₁₆ (frozen bits left out)" in view.picture.svg
    stories = []
    for step in (0, 1, 3):
        view.step.value = step
        stories.append(text(view.story))
    assert "{9, 10, 11, 12, 13, 14, 15, 16}" in stories[0]
    assert "size 16 swaps at {6, 10}" in stories[1]
    assert "size 8 swaps at {4}" in stories[2]
