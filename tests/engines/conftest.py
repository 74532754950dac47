"""No test here reads standard error, so none waits for Hebrew to be compiled."""

import pytest


@pytest.fixture(scope="session", autouse=True)
def compiled():
    pass
