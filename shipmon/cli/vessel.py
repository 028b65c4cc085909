"""`shipmon vessel`."""

import argparse
from pathlib import Path

from shipmon.cli.common import action_adder, emit, open_ship, open_workspace, text_table, warn
from shipmon.services.vessels import add_vessels, overview, particulars_table, plan_additions, removed_table
from shipmon.views.imports import additions_payload, additions_sentence
from shipmon.workspace.files import read_file
from shipmon.workspace.register import RESTORABLE_FOR


def configure_vessel(parser: argparse.ArgumentParser) -> None:
    action = action_adder(parser)
    add = action("add", _add, "add a vessel from its TOML file, or those of a table with a row for each", vessel=False)
    add.add_argument("file", type=Path, metavar="FILE", help="TOML, CSV or xlsx")
    add.add_argument("--replace", action="store_true", help="replace the particulars of a vessel of that name")
    listing = action("list", _list, "list the vessels", vessel=False)
    listing.add_argument("--removed", action="store_true", help="list those that can be restored instead")
    action("show", _show, "show a vessel's particulars, stated and estimated")
    action("remove", _remove, "remove a vessel with its records and events; it can be restored for 30 days")
    action("restore", _restore, "bring back a removed vessel")


def _add(args: argparse.Namespace) -> None:
    workspace = open_workspace(args)
    additions = plan_additions(workspace, read_file(args.file), args.file.name)
    add_vessels(workspace, additions, replace=args.replace)
    warn(additions.warnings)
    emit(args, additions_payload(additions), additions_sentence(additions))


def _list(args: argparse.Namespace) -> None:
    workspace = open_workspace(args)
    if args.removed:
        table, empty = removed_table(workspace.removed_vessels()), "No removed vessels."
    else:
        table, empty = overview(workspace.ships()), "No vessels. Add one, or run `shipmon demo`."
    emit(args, {"vessels": table}, text_table(table.fillna(""), empty))


def _show(args: argparse.Namespace) -> None:
    vessel = open_ship(args).vessel
    rows = list(particulars_table(vessel).itertuples())
    estimated = {row.key: {"value": row.value, "method": row.estimated} for row in rows if row.estimated}
    # The text is itself a vessel file, with the estimates as comments.
    notes = [f"# {row.key} = {_short(row.value)}  (estimated: {row.estimated})" for row in rows if row.estimated]
    payload = {**vessel.to_dict(), "simulated": vessel.simulated, "estimated": estimated}
    emit(args, payload, "\n".join([vessel.to_toml(), *notes]))


def _short(value: object) -> str:
    return f"{value:.5g}" if isinstance(value, float) else str(value)


def _remove(args: argparse.Namespace) -> None:
    ship = open_ship(args)
    open_workspace(args).remove_vessel(ship)
    text = f"Removed {ship.vessel.title}. For {RESTORABLE_FOR.days} days, `shipmon vessel restore` brings it back."
    emit(args, {"removed": ship.vessel.name}, text)


def _restore(args: argparse.Namespace) -> None:
    vessel = open_workspace(args).restore_vessel(args.vessel)
    emit(args, {"restored": vessel.name}, f"Restored {vessel.title}.")
