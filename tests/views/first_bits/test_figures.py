"""What the figures of the first lesson show."""

from itertools import product

import pytest

from testkit.oracles import polar_entropies
from tests.views.probe import numbers, parts, text


def test_one_erasure_loses_a_bare_bit(make):
    view = make("first_bits/bare")
    view.picture.click("2")
    assert parts(view.picture, "answer") == ["1", "0", "?", "1"]
    view.picture.click("2")
    assert "The whole message is known" in text(view.story)


@pytest.mark.parametrize(("erased", "read"), [("0356", "1011"), ("23", "1?11"), ("0167", "?01?")])
def test_a_repeated_bit_is_lost_only_with_both_its_copies(make, erased, read):
    view = make("first_bits/repeated")
    for key in erased:
        view.picture.click(key)
    assert "".join(parts(view.picture, "answer")) == read
    assert text(view.story).startswith(f"{8 - len(erased)} of 8 bits arrived")


def test_the_price_of_repetition(make):
    view = make("first_bits/price")
    view.copies.value = 10
    assert "1/10 = 0.100" in text(view.story)
    assert text(view.story).endswith(f"{(1023 / 1024) ** 100:.4f}.")


def test_the_transform_is_an_xor(make):
    view = make("first_bits/transform")
    for first, second in product((0, 1), repeat=2):
        view.open_link(f"inputs={first + 2 * second}")
        assert numbers(view.picture, "sent").tolist() == [first ^ second, second]


def test_the_table_fills_in_as_patterns_are_tried(make):
    view = make("first_bits/patterns")
    assert text(view.table).count("try it") == 6
    for key in "010":
        view.picture.click(key)
    assert text(view.table).endswith(
        "both arrive ✓ found ✓ found x₁ is erased ✗ lost ✓ found "
        "x₂ is erased ✗ lost ✓ found both are erased ✗ lost ✗ lost"
    )


def test_the_lost_cells_add_up_to_the_entropies(make):
    view = make("first_bits/chances")
    view.erasure.value = 0.4
    areas = [numbers(square, "lost").sum() for square in view.squares]
    assert areas == pytest.approx(polar_entropies(0.4, 1))


def test_every_wire_of_the_grown_circuit_has_its_entropy(make):
    view = make("first_bits/growth")
    assert view.step.value == 0
    view.step.value = view.step.max
    for depth in range(4):
        expected = polar_entropies(0.5, depth).repeat(8 >> depth)
        assert numbers(view.picture, f"depth{depth}") == pytest.approx(expected, abs=6e-4)
    view.picture.click("3-4 3")
    assert "H = 0.5625² = 0.3164" in text(view.story)
