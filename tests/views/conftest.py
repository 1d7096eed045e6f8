import pytest

from abs_explorer import views
from abs_explorer.views._kit.job import Job
from tests.views.probe import of_type


@pytest.fixture
def make():
    """Builds views by name, or figures by lesson/name, and ends their work after the test."""
    made = []

    def build(name, *arguments):
        if "/" in name:
            name, arguments = "Figure", name.split("/")
        made.append(getattr(views, name)(*arguments))
        return made[-1]

    yield build
    for view in made:
        for job in of_type(view, Job):
            job.cancel()
