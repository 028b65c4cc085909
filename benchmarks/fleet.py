"""Refreshing a fleet, and drawing pages: `python -m benchmarks.fleet [--ships N] [--copies N] [--years N]`."""

import argparse
import os
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.processes import python, shipmon
from shipmon.ui.navigation import SECTIONS
from tests.support.cluster import local_cluster
from tests.support.dashboard import CHROMIUM_FLAGS, IDLE_MS, find_chromium, serving, settle

LARGE_FLEET = 5_000
KEEP_READY = """
import sys
from shipmon.views.fleet_overview import WorkspaceStore, keep_ready
keep_ready(WorkspaceStore(sys.argv[1]))
"""


def _size_mb(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6


def refreshing(workspace: Path, ships: int) -> None:
    cores = os.cpu_count() or 1
    with local_cluster(cores) as cluster:
        remote = shipmon(workspace, "fleet", "--refresh", "--scheduler", cluster.scheduler_address)
    shutil.rmtree(workspace / "cache")
    local = shipmon(workspace, "fleet", "--refresh")
    print(f"  refresh on {cores} cores        {local}")
    print(f"  on {cores} Dask workers         {remote} (CPU and memory of the caller only)")
    print(f"  fleet, cached             {shipmon(workspace, 'fleet')}")
    imports_mb, cache_mb = _size_mb(workspace / "imports"), _size_mb(workspace / "cache")
    print(f"  on disk                   {imports_mb:,.0f} MB of imports, {cache_mb:,.0f} MB of results")
    scale = LARGE_FLEET / ships
    print(
        f"  {LARGE_FLEET:,} ships would take    {local.wall_s * cores * scale / 3600:.1f} core-hours, "
        f"{remote.cpu_s * scale / 60:.0f} minutes of the caller's CPU, {(imports_mb + cache_mb) * scale / 1e3:.0f} GB"
    )


def _visit(page: Page, title: str) -> float:
    """Seconds from a click in the menu until the script has ended and nothing is still loading."""
    link = page.get_by_test_id("stSidebar").get_by_role("link", name=title, exact=True)
    link.hover()
    started = time.perf_counter()
    link.click()
    settle(page, seconds=900)
    return time.perf_counter() - started - IDLE_MS / 1000


def drawing(workspace: Path, titles: list[str] | None = None) -> None:
    titles = titles or [title for entries in SECTIONS.values() for _, _, title, _ in entries]
    with serving(workspace) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)
        page = browser.new_page(viewport={"width": 1440, "height": 1000})
        page.goto(f"{address}/settings")
        first, *cached = ([_visit(page, title) for title in titles] for _ in range(4))
    for title, cold_s, *again_s in zip(titles, first, *cached, strict=True):
        print(f"  {title:<25} {statistics.median(again_s):.1f} s cached, {cold_s:.1f} s at first")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ships", type=int, default=60, help="0 leaves out the large fleet")
    parser.add_argument("--copies", type=int, default=LARGE_FLEET, help="ships on the Fleet page; 0 leaves it out")
    parser.add_argument("--years", type=int, default=5, help="of one ship's 15-second log; 0 leaves it out")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        fleet, long_log = Path(scratch) / "fleet", Path(scratch) / "long"
        if args.ships:
            print(f"{args.ships} simulated ships of two to three years each", flush=True)
            python("-m", "benchmarks.fleets", fleet, "ships", args.ships)
            refreshing(fleet, args.ships)
            drawing(fleet)
        if args.copies:
            print(f"{args.copies:,} ships with copied results (target: the Fleet page in 2 s)", flush=True)
            python("-m", "benchmarks.fleets", copied := Path(scratch) / "copied", "copies", args.copies)
            print(f"  summing the fleet         {python('-c', KEEP_READY, copied)}")
            drawing(copied, ["Fleet", "Settings"])
        if args.years:
            print(f"One simulated ship with {args.years * 365 * 5760:,} records", flush=True)
            python("-m", "benchmarks.fleets", long_log, "years", args.years)
            print(f"  refresh                   {shipmon(long_log, 'fleet', '--refresh')}")
            drawing(long_log)


if __name__ == "__main__":
    main()
