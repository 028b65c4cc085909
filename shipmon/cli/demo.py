"""`shipmon demo`: add the simulated fleet."""

import argparse

from shipmon.cli.common import day, emit, open_workspace, progress, warn
from shipmon.services.demo import add_demo_fleet

_STATUS = {"added": "added", "present": "already there"}


def configure_demo(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--to", dest="end", type=day, metavar="DATE", help="when the records end (default: today)")
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    with progress() as report:
        vessels = add_demo_fleet(open_workspace(args), end=args.end, progress=report)
    warn(
        f"You have a vessel named {vessel.name}, so the demo ship of that name was not added."
        for vessel in vessels
        if vessel.status not in _STATUS
    )
    lines = [
        f"{each.name} (simulated, {_STATUS[each.status]}): {each.story}" for each in vessels if each.status in _STATUS
    ]
    emit(args, {"simulated": True, "vessels": vessels}, "\n".join(lines))
