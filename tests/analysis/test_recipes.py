"""The codes that recipes make."""

import pytest

from abs_explorer import union_bound
from abs_explorer._analysis.recipes import Kitchen, Recipe
from abs_explorer._codes.code import Code


@pytest.mark.slow
def test_checks_remove_the_light_words_of_a_punctured_code():
    kitchen = Kitchen(432, 140, 2.0, 0, 1, lambda: None)
    recipe = Recipe("abs+", 512, -1.75, -1.75, 0.8, 10, 64)
    code = Code(kitchen.cook(recipe, 0.15).code, "abs+")
    assert code.rate_matching == "puncture"
    assert union_bound(code, 3.0, 30)[0] < 1.3e-6  # checks that go by exact weight leave 2e-6
