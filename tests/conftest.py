import os

# Tests run side by side, and small matrices gain nothing from threads.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# No test may reach a weather service, nor see the key of whoever runs it.
os.environ["SHIPMON_OFFLINE"] = "1"
os.environ.pop("SHIPMON_OPEN_METEO_KEY", None)

import importlib
import io
import json
import pkgutil
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings

import shipmon
from shipmon.cli.main import main
from shipmon.paths import PAGES
from shipmon.workspace.store import WORKSPACE_VARIABLE, WorkspaceStore
from tests.support.dashboard import CHROMIUM_FLAGS, find_chromium, serving

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish(session):
    """Hypothesis draws literals from the modules that are loaded. With all loaded, test order cannot matter."""
    if any(is_hypothesis_test(item.obj) for item in session.items):
        for module in pkgutil.walk_packages(shipmon.__path__, "shipmon."):
            if module.name not in ("shipmon.__main__", "shipmon.ui.shell"):  # These two run when imported.
                importlib.import_module(module.name)


@pytest.fixture(autouse=True)
def _own_workspace(tmp_path, monkeypatch):
    """No test can reach the user's workspace, and a fault in a command shows as itself."""
    monkeypatch.setenv(WORKSPACE_VARIABLE, str(tmp_path / "workspace"))
    monkeypatch.setenv("SHIPMON_DEBUG", "1")


@pytest.fixture
def workspace():
    """The empty workspace that `cli`, `open_page` and `dashboard` use too."""
    return WorkspaceStore()


@dataclass
class Ran:
    code: int
    out: str
    err: str

    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)

    def csv(self):
        assert self.code == 0, self.err
        return pd.read_csv(io.StringIO(self.out))


@pytest.fixture
def cli(capsys):
    """`cli("vessel", "list", "--json").json()`"""

    def run(*words):
        capsys.readouterr()
        code = main([str(word) for word in words])
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def real_data():
    """The folder of real ships' logs, which may not be published with the project."""
    folder = Path(os.environ.get("SHIPMON_REAL_DATA") or Path(__file__).parents[2] / "shared" / "real-data")
    if not folder.is_dir():
        pytest.skip("the real ships' logs are not here; SHIPMON_REAL_DATA names their folder")
    return folder


@pytest.fixture
def open_page():
    """`open_page("benchmark", vessel="Name")` runs a file of pages/ in the shell, and returns the AppTest."""
    from streamlit import config
    from streamlit.testing.v1 import AppTest

    from shipmon.ui.server import SHELL

    config.set_option("server.address", "127.0.0.1")

    def run(name, vessel=None):
        app = AppTest.from_file(str(SHELL), default_timeout=300)
        if vessel:
            app.query_params["vessel"] = vessel
        if name == "import_logs":  # AppTest finds a page whose address is not its file's name only after a run.
            app.switch_page(str(PAGES / "settings.py")).run()
        app.switch_page(str(PAGES / f"{name}.py")).run()
        assert not app.exception, app.exception[0].stack_trace
        return app

    return run


@pytest.fixture
def dashboard(workspace):
    """The address of a server just started on `workspace`."""
    with serving(workspace.path) as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    if not (chromium := find_chromium()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH, nor in SHIPMON_CHROMIUM")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=120_000)
    with ExitStack() as stack:
        playwright = stack.enter_context(sync_playwright())
        yield stack.enter_context(playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS))


@pytest.fixture
def page(browser):
    """A Playwright page. The test fails if it asks for anything from another machine."""
    outside = []

    def note(request):
        if not request.url.startswith(("http://127.0.0.1:", "http://localhost:", "data:", "blob:", "file:")):
            outside.append(request.url)

    with browser.new_context(viewport={"width": 1440, "height": 1100}) as context:
        context.set_default_timeout(120_000)
        context.on("request", note)
        yield context.new_page()
    assert not outside
