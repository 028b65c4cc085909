"""`shipmon voyages`: list a ship's legs and port stays, and correct its stops."""

import argparse
from collections.abc import Sequence
from typing import TypeVar

from shipmon.cli.common import add_vessel_argument, emit, open_ship, open_workspace, progress, table_lines, warn
from shipmon.errors import ShipmonError
from shipmon.services import voyages as service
from shipmon.views import voyages as views
from shipmon.voyages.legs import MARKS, Leg
from shipmon.voyages.stops import Stop

T = TypeVar("T")


def configure_voyages(parser: argparse.ArgumentParser) -> None:
    add_vessel_argument(parser)
    for flag, kind, metavar, text in (
        ("--port", _numbered, "STOP=PORT", "name the port of a stop, by its UN/LOCODE or name"),
        ("--no-call", int, "STOP", "mark a stop as no port of call, such as one for bunkers or repairs"),
        ("--call", int, "STOP", "mark a stop as a port of call"),
        ("--reset", int, "STOP", "take back the corrections to a stop"),
        ("--mark", _numbered, "LEG=KIND", f"mark a leg for the CII: {', '.join(MARKS)} or none"),
    ):
        parser.add_argument(flag, type=kind, action="append", default=[], metavar=metavar, help=text)
    parser.add_argument("--confirm", action="store_true", help="accept every port that is a guess")
    parser.set_defaults(run=_run)


def _numbered(text: str) -> tuple[int, str]:
    number, _, value = text.partition("=")
    if not (number.strip().isdecimal() and value.strip()):
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from the list, an = and a value")
    return int(number), value.strip()


def _listed(items: Sequence[T], number: int, noun: str) -> T:
    if not 1 <= number <= len(items):
        raise ShipmonError(f"There is no {noun} {number}: the list has {len(items)}.")
    return items[number - 1]


def _correct(args: argparse.Namespace) -> None:
    ship = open_ship(args)
    stops = service.stops(ship)
    legs = [part for part, _ in service.voyage_ledgers(ship) if isinstance(part, Leg)]
    reset = {_listed(stops, number, "stop"): None for number in args.reset}
    ports: dict[Stop, str | None] = {**(service.guesses(stops) if args.confirm else {}), **reset}
    ports |= {_listed(stops, number, "stop"): port for number, port in args.port}
    calls: dict[Stop, bool | None] = {**reset, **{_listed(stops, number, "stop"): True for number in args.call}}
    calls |= {_listed(stops, number, "stop"): False for number in args.no_call}
    marks = {_listed(legs, number, "leg"): None if kind == "none" else kind for number, kind in args.mark}
    service.correct(open_workspace(args), ship, ports=ports, calls=calls, marks=marks)


def _run(args: argparse.Namespace) -> None:
    if args.port or args.no_call or args.call or args.reset or args.mark or args.confirm:
        _correct(args)
    ship = open_ship(args)
    with progress() as report:
        found = service.itinerary(ship, progress=report)
    lines = [f"{ship.vessel.title}: {views.headline(found)}"]
    for table in (views.parts_table(found), views.split_table(found), views.stops_table(found)):
        lines += ["", table.title, *table_lines(table)] if table.rows else []
    emit(args, views.voyages_payload(ship.vessel, found), "\n".join(lines))
    if not args.json:
        warn([*views.warnings(found), *views.split_caveats(found)])
