import os
import signal

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=1500)
settings.load_profile("thorough" if os.environ.get("FGRAPH_THOROUGH") else "quick")
# A shell starts a background job with Ctrl-C ignored, and our children would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
# Without bytecode, each of the hundreds of child processes would compile the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
pytest.register_assert_rewrite("tests.support")


def pytest_configure(config):
    if config.getoption("hypothesis_seed") is not None:  # It would be ignored otherwise.
        settings.register_profile("seeded", settings(), derandomize=False)
        settings.load_profile("seeded")


@pytest.fixture
def here(tmp_path, monkeypatch):
    """Work in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
