import pytest

from abs_explorer import views
from abs_explorer.views._kit.job import Job
from tests.views.probe import of_type


@pytest.fixture
def make():
    """Builds views by name, and ends their background work after the test."""
    made = []

    def build(name, *arguments):
        made.append(getattr(views, name)(*arguments))
        return made[-1]

    yield build
    for view in made:
        for job in of_type(view, Job):
            job.cancel()
