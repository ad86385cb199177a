import pytest
from hypothesis import HealthCheck, settings

import calcs

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=1000)
settings.load_profile("seeded")


@pytest.fixture
def load(tmp_path):
    """Load a report from its text."""

    def load_text(text, name="report.toml"):
        (tmp_path / name).write_text(text, "utf-8")
        return calcs.load(tmp_path / name)

    return load_text
