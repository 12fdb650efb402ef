import gc
import os
from random import Random

import pytest
from hypothesis import HealthCheck, settings

from quizapp.services import drawing

pytest_plugins = [
    "tests.fixtures.store",
    "tests.fixtures.site",
    "tests.fixtures.browser",
    "tests.fixtures.process",
    "tests.fixtures.accounts",
    "tests.fixtures.sittings",
    "tests.fixtures.practice",
    "tests.fixtures.classes",
    "tests.fixtures.assignments",
    "tests.fixtures.phones",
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


@pytest.fixture(autouse=True)
def _seeded_questions(monkeypatch):
    """A test meets the same questions on every run, though each paper that it makes is a new one."""
    seeds = Random(1)
    drawing._spares.cache_clear()
    monkeypatch.setattr("quizapp.services.rounds._rng", Random(7))
    for source in (
        "web.views.mocks.Random",
        "web.views.class_tests.SystemRandom",
        "web.views.class_sheets.SystemRandom",
        "services.worksheets.draft.SystemRandom",
    ):
        monkeypatch.setattr(f"quizapp.{source}", lambda: Random(seeds.random()))


@pytest.fixture(scope="session", autouse=True)
def _away_from_real_data(tmp_path_factory):
    """No test, nor any process that it starts, sees the settings of whoever runs the tests."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith("QUIZAPP_") and not name.startswith("QUIZAPP_TEST_"):
                patch.delenv(name)
        patch.setenv("QUIZAPP_DATA_DIR", str(tmp_path_factory.mktemp("default-data")))
        yield
