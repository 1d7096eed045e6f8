import pytest

from abs_explorer import BEC, construct


@pytest.fixture(scope="session")
def code():
    return construct(64, BEC(0.4)).code(32, crc=4)
