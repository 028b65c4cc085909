"""`shipmon demo`: add the simulated fleet."""

import argparse
from pathlib import Path

from shipmon.cli.common import day, emit, open_workspace, progress, warn
from shipmon.services.demo import HINDCAST_SHIP, add_demo_fleet, demo_hindcast

_STATUS = {"added": "added", "present": "already there"}


def configure_demo(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--to", dest="end", type=day, metavar="DATE", help="when the records end (default: today)")
    parser.add_argument(
        "--hindcast", type=Path, metavar="FILE", help=f"also write {HINDCAST_SHIP}'s simulated waves, for `weather add`"
    )
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    workspace = open_workspace(args)
    with progress() as report:
        vessels = add_demo_fleet(workspace, end=args.end, progress=report)
    warn(
        f"You have a vessel named {vessel.name}, so the demo ship of that name was not added."
        for vessel in vessels
        if vessel.status not in _STATUS
    )
    lines = [
        f"{each.name} (simulated, {_STATUS[each.status]}): {each.story}" for each in vessels if each.status in _STATUS
    ]
    if args.hindcast:
        args.hindcast.write_bytes(demo_hindcast(workspace.ship(HINDCAST_SHIP))[1])
        lines.append(f"Wrote a simulated hindcast. Join it with: shipmon weather add {HINDCAST_SHIP} {args.hindcast}")
    emit(args, {"simulated": True, "vessels": vessels}, "\n".join(lines))
