import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def samples():
    """The folder of real hindcast files and recorded replies, which may not be published with the project."""
    folder = Path(os.environ.get("SHIPMON_WEATHER_SAMPLES") or Path(__file__).parents[3] / "shared" / "weather")
    if not folder.is_dir():
        pytest.skip("the real hindcast files are not here; SHIPMON_WEATHER_SAMPLES names their folder")
    return folder
