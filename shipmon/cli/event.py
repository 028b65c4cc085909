"""`shipmon event`."""

import argparse
from pathlib import Path

import pandas as pd

from shipmon.cli.common import action_adder, add_pairs_option, day, emit, open_ship, open_workspace, text_table, warn
from shipmon.cli.importing import add_ship_options, ship_choices
from shipmon.errors import ShipmonError
from shipmon.history import EVENT_KINDS, Event, parse_day
from shipmon.ingest.options import DATE_ORDERS
from shipmon.services import events
from shipmon.services.import_ships import some_of
from shipmon.views.imports import events_payload, events_table
from shipmon.workspace.files import read_file


def configure_event(parser: argparse.ArgumentParser) -> None:
    action = action_adder(parser)
    add = action("add", _add, "log an event")
    add.add_argument("date", type=day, metavar="DATE", help="YYYY-MM-DD")
    add.add_argument("kind", metavar="KIND", help=", ".join(EVENT_KINDS))
    add.add_argument("--note", default="")
    one = action("import", _import, "log the vessel's events in a table of dates and kinds")
    _add_reading_options(one)
    one.add_argument("--ship", metavar="NAME", help="what the file calls this vessel; remembered")
    fleet = action("import-fleet", _import_fleet, "log the events of every ship in a table", vessel=False)
    _add_reading_options(fleet)
    add_ship_options(fleet)
    action("list", _list, "list a vessel's events")
    remove = action("remove", _remove, "remove an event")
    remove.add_argument("which", metavar="ID|DATE", help="its id in the list, or its date")
    remove.add_argument("kind", metavar="KIND", nargs="?", help="where a date has several")


def _add(args: argparse.Namespace) -> None:
    added = open_workspace(args).add_events(args.vessel, [Event(args.date, args.kind, args.note)])
    emit(args, {"added": added}, f"{'Logged' if added else 'Already logged'}: {args.kind} on {args.date}.")


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV or xlsx")
    add_pairs_option(parser, "--map", "COLUMN=ROLE", f"what a column holds: {', '.join(events.ROLES)} or ignore")
    add_pairs_option(parser, "--code", "TEXT=KIND", "what a text in the column of kinds stands for, or TEXT=ignore")
    parser.add_argument("--kind", choices=EVENT_KINDS, help="the kind of every row")
    parser.add_argument("--date-order", choices=DATE_ORDERS, help="how to read dates such as 03/04/24")
    parser.add_argument("--sheet", metavar="NAME", help="the sheet to read, if not the first")
    parser.add_argument("--dry-run", action="store_true", help="show what would be logged, and log nothing")


def _source(args: argparse.Namespace) -> tuple[bytes, str, events.EventOptions]:
    options = events.EventOptions(dict(args.map), dict(args.code), args.kind, args.date_order, args.sheet)
    return read_file(args.file), args.file.name, options


def _import(args: argparse.Namespace) -> None:
    _log(args, events.read_for_vessel(open_workspace(args), open_ship(args), *_source(args), args.ship))


def _import_fleet(args: argparse.Namespace) -> None:
    _log(args, events.read_for_fleet(open_workspace(args), *_source(args), ship_choices(args)))


def _log(args: argparse.Namespace, read: events.EventsRead) -> None:
    added = {} if args.dry_run else events.log_events(open_workspace(args), read)
    warn(read.warnings)
    each = f" ({some_of(f'{name} {count}' for name, count in added.items())})" if len(added) > 1 else ""
    text = text_table(events_table(read)) if args.dry_run else f"New events logged: {sum(added.values())}{each}."
    emit(args, events_payload(read, added), text)


def _list(args: argparse.Namespace) -> None:
    rows = [(event.id, event.date, event.kind, event.note) for event in open_ship(args).events]
    table = pd.DataFrame(rows, columns=["id", "date", "kind", "note"])
    emit(args, {"events": table}, text_table(table, "No events are logged."))


def _remove(args: argparse.Namespace) -> None:
    wanted = int(args.which) if args.which.isdecimal() else parse_day(args.which)
    logged = open_ship(args).events
    found = [event for event in logged if wanted in (event.id, event.date) and args.kind in (None, event.kind)]
    if len(found) != 1:
        raise ShipmonError(f"{len(found)} events match {args.which}. Give an id from `shipmon event list`.")
    open_workspace(args).remove_event(args.vessel, found[0].id or 0)
    emit(args, {"removed": found[0].id}, f"Removed: {found[0].kind} on {found[0].date}.")
