"""`shipmon event`."""

import argparse
from pathlib import Path

import pandas as pd

from shipmon.cli.common import action_adder, day, emit, open_ship, open_workspace, text_table
from shipmon.errors import ShipmonError
from shipmon.history import EVENT_KINDS, Event, parse_day
from shipmon.services.vessels import import_events


def configure_event(parser: argparse.ArgumentParser) -> None:
    action = action_adder(parser)
    add = action("add", _add, "log an event")
    add.add_argument("date", type=day, metavar="DATE", help="YYYY-MM-DD")
    add.add_argument("kind", metavar="KIND", help=", ".join(EVENT_KINDS))
    add.add_argument("--note", default="")
    action("import", _import, "log the events in a table of dates and kinds").add_argument("file", type=Path)
    action("list", _list, "list a vessel's events")
    remove = action("remove", _remove, "remove an event")
    remove.add_argument("which", metavar="ID|DATE", help="its id in the list, or its date")
    remove.add_argument("kind", metavar="KIND", nargs="?", help="where a date has several")


def _add(args: argparse.Namespace) -> None:
    added = open_workspace(args).add_events(args.vessel, [Event(args.date, args.kind, args.note)])
    emit(args, {"added": added}, f"{'Logged' if added else 'Already logged'}: {args.kind} on {args.date}.")


def _import(args: argparse.Namespace) -> None:
    added = import_events(open_workspace(args), args.vessel, args.file.read_bytes(), args.file.name)
    emit(args, {"added": added}, f"New events logged: {added}.")


def _list(args: argparse.Namespace) -> None:
    rows = [(event.id, event.date, event.kind, event.note) for event in open_ship(args).events]
    table = pd.DataFrame(rows, columns=["id", "date", "kind", "note"])
    emit(args, {"events": table}, text_table(table, "No events are logged."))


def _remove(args: argparse.Namespace) -> None:
    wanted = int(args.which) if args.which.isdecimal() else parse_day(args.which)
    events = open_ship(args).events
    found = [event for event in events if wanted in (event.id, event.date) and args.kind in (None, event.kind)]
    if len(found) != 1:
        raise ShipmonError(f"{len(found)} events match {args.which}. Give an id from `shipmon event list`.")
    open_workspace(args).remove_event(args.vessel, found[0].id or 0)
    emit(args, {"removed": found[0].id}, f"Removed: {found[0].kind} on {found[0].date}.")
