from collections import defaultdict

import pytest
from hypothesis import HealthCheck, settings

from mis_engine.classroom import database

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
settings.register_profile("quick", settings.get_profile("seeded"), max_examples=10)

QUICK_TESTS_PER_FILE = 3


@pytest.fixture(scope="session", autouse=True)
def temporary_data_folder(tmp_path_factory):
    """No test, and no server that a test starts, touches the user's own classes."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(database.FOLDER_VARIABLE, str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture
def data_folder(tmp_path, monkeypatch):
    """An empty one, for this test alone."""
    monkeypatch.setenv(database.FOLDER_VARIABLE, str(tmp_path / "data"))
    yield tmp_path / "data"
    database.close()


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run the first few tests of every file")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes seconds, so --quick leaves it out")
    if config.getoption("quick"):
        settings.load_profile("quick")


def pytest_collection_modifyitems(config, items):
    """For --quick: one case of each of the first tests of a file, but none slow or in a browser."""
    if not config.getoption("quick"):
        return
    chosen = defaultdict(dict)
    for item in items:
        tests = chosen[item.path]
        slow = item.get_closest_marker("slow") or item.path.parent.name == "browser"
        if not slow and len(tests) < QUICK_TESTS_PER_FILE:
            tests.setdefault(getattr(item, "originalname", item.name), item)
    kept = [item for tests in chosen.values() for item in tests.values()]
    config.hook.pytest_deselected(items=list(set(items) - set(kept)))
    items[:] = kept
