"""Redraw the guides' pictures from the demo fleet: `make screenshots`."""

import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

import shipmon
from shipmon.paths import DATA
from tests.support.dashboard import CHROMIUM_FLAGS, find_chromium, serving, settle

IMAGES = Path(__file__).with_name("images")
PAGES = {
    "fleet": "",
    "hull": "vessel?vessel=Aurora",
    "voyages": "voyages?vessel=Borealis",
    "benchmark": "benchmark?vessel=Aurora",
    "import": "import",
}


def draw(page: Page, name: str, address: str) -> None:
    page.goto(address)
    settle(page)
    if name == "import":
        page.get_by_label("Vessel name").fill("Sample")
        page.keyboard.press("Enter")
        settle(page)
        page.locator("input[type=file]").last.set_input_files(DATA / "simulated-log.csv")
        page.get_by_role("button", name="Store the records").wait_for()
        settle(page)
    page.wait_for_timeout(1500)  # Plotly draws after the script has ended.
    page.screenshot(path=IMAGES / f"{name}.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        workspace = shipmon.Workspace(folder)
        workspace.add_demo_fleet()
        workspace.fleet()
        with serving(folder) as address, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)
            page = browser.new_page(viewport={"width": 1440, "height": 1180})
            page.set_default_timeout(60_000)
            for name, path in PAGES.items():
                draw(page, name, f"{address}/{path}")


if __name__ == "__main__":
    main()
