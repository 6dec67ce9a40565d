import gc
import os
from pathlib import Path

import pytest
from hypothesis import is_hypothesis_test, settings

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")

MARKERS = {
    "browser": "drives Chromium",
    "process": "starts a server, a worker, a cluster or another program",
    "fuzz": "draws its inputs at random",
}
"""`scripts/dev.py test --quick` leaves these out. A test that is merely slow gets none of them."""


def pytest_configure(config):
    # With so many libraries loaded, the usual threshold spends a fifth of the run on collecting.
    gc.set_threshold(20_000)
    for name, meaning in MARKERS.items():
        config.addinivalue_line("markers", f"{name}: {meaning}")


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the plain cases. A test that starts a process by other means must mark itself."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker("browser")
        if is_hypothesis_test(item.function) or item.path.name == "test_fuzz.py":
            item.add_marker("fuzz")
        if "subprocess" in item.function.__code__.co_names or "cluster" in item.fixturenames:
            item.add_marker("process")


@pytest.fixture(scope="session")
def real_data():
    """The folder of real files that others published, which cannot ship with the project."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("ECOMARPOL_TEST_DATA", default))
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("the real files are absent; set ECOMARPOL_TEST_DATA to their folder")
    return folder


@pytest.fixture(scope="session", autouse=True)
def _no_layers_of_the_user(tmp_path_factory):
    os.environ["ECOMARPOL_DATA_DIR"] = str(tmp_path_factory.mktemp("user-data"))
