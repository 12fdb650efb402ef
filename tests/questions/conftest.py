import gc

import pytest


@pytest.fixture(autouse=True)
def _earlier_tests_out_of_the_collector():
    """Scanning every compiled template takes seconds, which would count against one question's time limit."""
    gc.freeze()
