import gc
import os

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.fixtures.store",
    "tests.fixtures.site",
    "tests.fixtures.browser",
    "tests.fixtures.old_engine",
    "tests.fixtures.process",
    "tests.fixtures.accounts",
    "tests.fixtures.administration",
    "tests.fixtures.sittings",
    "tests.fixtures.weekly",
    "tests.fixtures.exam_screen",
    "tests.fixtures.practice",
    "tests.fixtures.goals",
    "tests.fixtures.classes",
    "tests.fixtures.assignments",
    "tests.fixtures.batches",
    "tests.fixtures.phones",
    "tests.fixtures.hosting",
    "tests.fixtures.own_content",
]

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
# With every test collected the heap is large, and frequent collections would keep scanning it.
gc.set_threshold(100_000)


@pytest.fixture(scope="session", autouse=True)
def _away_from_real_data(tmp_path_factory):
    """No test, nor any process that it starts, sees the settings of whoever runs the tests."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith("QUIZAPP_") and not name.startswith("QUIZAPP_TEST_"):
                patch.delenv(name)
        patch.setenv("QUIZAPP_DATA_DIR", str(tmp_path_factory.mktemp("default-data")))
        yield
