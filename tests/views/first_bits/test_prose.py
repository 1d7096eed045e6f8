"""The numbers in the lesson's text, computed."""

from testkit.oracles import polar_entropies
from tests.views.lessons import check_prose


def computed():
    yield f"lost only once in {1 / polar_entropies(0.5, 3)[-1]:.0f} tries"
    copies = next(count for count in range(1, 99) if (1 - 0.5**count) ** 100 >= 0.99)
    assert 0.5 * copies == 7
    yield f"{copies} copies, a rate of {1 / copies:.3f}. The capacity is seven times that."
    short, enough = ((1 - 0.5**count) ** 100 for count in (copies - 1, copies))
    yield f"{copies - 1} copies the chance is {short:.1%}, and with {copies} it is {enough:.1%}"
    worse, better = polar_entropies(0.2, 1)
    yield f"chance {1 - 0.2} × {1 - 0.2}, so H₁ = {worse:.2f}"
    yield f"H₂ = {better:.2f}, and the two still average {(worse + better) / 2:.1f}"
    yield f"which have H = {better:.2f}"
    yield f"1 − (1 − {better:.2f})² = {polar_entropies(0.2, 2)[2]:.4f}"


def test_every_number_in_the_text_is_computed():
    check_prose("first_bits", computed(), settings=["0.2", "0.5", "100"], quoted=["In 1948"])
