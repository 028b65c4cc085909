"""`shipmon trial`."""

import argparse
from pathlib import Path

from shipmon.cli.common import action_adder, emit, emit_table, open_ship, open_workspace
from shipmon.services.vessels import import_trial_curves, trial_table


def configure_trial(parser: argparse.ArgumentParser) -> None:
    action = action_adder(parser)
    add = action("add", _add, "store the curves in a file, in place of any that the vessel has")
    add.add_argument("file", type=Path, metavar="FILE")
    add.add_argument(
        "--draft",
        type=_named_draft,
        action="append",
        default=[],
        metavar="CONDITION=METRES",
        help="the draft of a condition that the file only names, such as ballast=7.2",
    )
    action("list", _list, "print the stored curves as CSV")
    action("remove", _remove, "remove the stored curves")


def _named_draft(text: str) -> tuple[str, float]:
    condition, _, metres = text.rpartition("=")
    try:
        return condition, float(metres)
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not like ballast=7.2") from None


def _add(args: argparse.Namespace) -> None:
    content = args.file.read_bytes()
    curves = import_trial_curves(open_workspace(args), args.vessel, content, args.file.name, dict(args.draft) or None)
    drafts_m = [curve.draft_m for curve in curves]
    emit(args, {"drafts_m": drafts_m}, f"Stored trial curves at {', '.join(f'{each:g}' for each in drafts_m)} m.")


def _list(args: argparse.Namespace) -> None:
    emit_table(args, trial_table(open_ship(args).trial_curves))


def _remove(args: argparse.Namespace) -> None:
    count = len(open_ship(args).trial_curves)
    open_workspace(args).set_trial_curves(args.vessel, [])
    emit(args, {"removed": count}, f"Trial curves removed: {count}.")
