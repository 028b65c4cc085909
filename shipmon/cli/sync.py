"""`shipmon sync`."""

import argparse
import json
import sys
import time
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from shipmon.arrays import S_PER_DAY
from shipmon.cli import common
from shipmon.errors import ShipmonError
from shipmon.export import json_ready
from shipmon.periods import today
from shipmon.services import sync
from shipmon.services.import_ships import Unknown
from shipmon.views.fleet_overview import keep_ready
from shipmon.views.imports import sync_lines, sync_payload, sync_warnings


def configure_sync(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="with a subfolder for each ship, or files with a column of ships")
    add("--watch", action="store_true", help="keep running, until Ctrl+C")
    add("--unknown", choices=[each.value for each in Unknown], help="add or skip unknown ships; else their file waits")
    add("--interval", type=_seconds(1), default=60, metavar="SECONDS", help="between looks with --watch (default: 60)")
    add(
        "--settle",
        type=_seconds(0),
        default=sync.SETTLE_S,
        metavar="SECONDS",
        help=f"how long a file must have been unchanged (default: {sync.SETTLE_S:g})",
    )
    parser.set_defaults(run=lambda args: _watch(args) if args.watch else _once(args))


def _seconds(least: float) -> Callable[[str], float]:
    def seconds(text: str) -> float:
        if not least <= (value := float(text)) <= S_PER_DAY:
            raise argparse.ArgumentTypeError(f"give from {least:g} to {S_PER_DAY:g} seconds")
        return value

    return seconds


def _once(args: argparse.Namespace) -> None:
    results = _import(args)
    warnings = sync_warnings(results) + _refresh(args)
    common.warn(warnings)
    common.emit(args, sync_payload(results, warnings), "\n".join(sync_lines(results)))
    # Only a new failure counts, so that one bad file does not raise an alarm on every run.
    if failed := [result.path for result in results if result.status == "failed" and result.is_new]:
        raise ShipmonError(f"All else was done, but these could not be imported: {', '.join(failed)}.")


def _watch(args: argparse.Namespace) -> None:
    """Print only what is news, with --json as one object a line. After the first look, errors do not end it."""
    told: set[str] = set()
    refreshed = None
    while True:
        results = []
        try:
            results = _import(args)
            warnings = sync_warnings(results)
            # The day counts too, since the weather of recent records becomes available later.
            if refreshed != (common.open_workspace(args).revision(), today()):
                warnings += _refresh(args)
                refreshed = common.open_workspace(args).revision(), today()
        except ShipmonError as error:
            if refreshed is None:
                raise
            warnings = [str(error)]
        news, told = [warning for warning in warnings if warning not in told], set(warnings)
        common.warn(news)
        if news or any(result.outcomes for result in results):
            lines = [f"{datetime.now():%Y-%m-%d %H:%M} {line}" for line in sync_lines(results)]
            print(json.dumps(json_ready(sync_payload(results, news))) if args.json else "\n".join(lines))
            sys.stdout.flush()
        time.sleep(args.interval)


def _import(args: argparse.Namespace) -> list[sync.FileResult]:
    workspace = common.open_workspace(args, must_exist=True)
    with common.progress() as progress:
        return sync.sync_folder(
            workspace,
            args.folder,
            unknown=args.unknown and Unknown(args.unknown),
            settle_s=args.settle,
            progress=progress,
        )


def _refresh(args: argparse.Namespace) -> list[str]:
    workspace = common.open_workspace(args)
    with common.progress() as progress:
        warnings = sync.refresh_results(workspace, progress=progress)
    keep_ready(workspace)
    return warnings
