"""The lessons' earlier addresses, and serving them without their answers."""

import pytest

from abs_explorer._serving.course import RENAMED, course_folder
from testkit.servers import SERVE, running
from tests.serving.visitors import fetch


def test_each_earlier_address_leads_to_its_lesson_with_its_settings(app_url):
    for old, new in RENAMED.items():
        reply = fetch(app_url, f"/voila/render/{old}?family=abs%2B&edits=3:-1.5")
        assert (reply.status, reply.headers["Location"]) == (
            302,
            f"{new}?family=abs%2B&edits=3:-1.5",
        )
        assert new[2:] == old[1:]
        assert (course_folder() / new).is_file()


@pytest.mark.slow
def test_a_server_can_leave_the_answers_out():
    assert "<summary>Answer" in (course_folder() / "06_layers.ipynb").read_text("utf-8")
    with running(*SERVE, "--no-answers") as server:
        page = fetch(server.url, "/voila/render/06_layers.ipynb").text
    assert "<summary>Answer" not in page
    assert 'class="output task' in page
