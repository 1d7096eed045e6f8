"""The numbers in the start page's text, computed."""

from tests.views.lessons import check_prose


def test_every_number_in_the_text_is_computed():
    check_prose("start", [], settings=["180"])
