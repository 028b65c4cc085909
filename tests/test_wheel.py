import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.dashboard import serving

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel of a checkout that has secrets in it, unpacked as pip would."""
    folder = tmp_path_factory.mktemp("wheel")
    unwanted = shutil.ignore_patterns(".venv", ".git", ".gitignore", ".*_cache", "__pycache__", "tests")
    source = shutil.copytree(ROOT, folder / "source", ignore=unwanted)
    (source / ".streamlit" / "secrets.toml").write_text("secret = 1")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=source, check=True)
    with zipfile.ZipFile(next((source / "dist").glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    shutil.rmtree(source)
    return folder / "site"


def test_the_wheel_holds_the_pages_and_no_secrets(installed):
    assert {path.name for path in (ROOT / "pages").glob("*.py")} == {
        path.name for path in (installed / "shipmon/_app/pages").glob("*.py")
    }
    assert not list(installed.rglob("secrets.toml"))


@pytest.mark.browser
def test_the_installed_dashboard_has_its_theme_and_adds_the_demo_fleet(installed, workspace, page):
    with serving(workspace.path, env={"PYTHONPATH": str(installed), "PYTHONDONTWRITEBYTECODE": ""}) as address:
        page.goto(address)
        expect(page.get_by_role("button", name="Upload a log")).to_have_css("background-color", "rgb(11, 98, 164)")
        page.get_by_role("button", name="Add the demo fleet").click()
        expect(page.get_by_role("heading", name="Fleet", exact=True)).to_be_visible()
    assert len(workspace.vessels()) == 6
    assert all(vessel.simulated for vessel in workspace.vessels())
    assert list((installed / "shipmon/ui").rglob("navigation.*.pyc")), "the checkout was served, not the wheel"
