"""`shipmon weather`"""

import argparse
import sys
from pathlib import Path

from shipmon.cli.common import action_adder, emit, open_ship, open_workspace, progress, table_lines, warn
from shipmon.services import weather
from shipmon.settings.weather import ONLINE_TERMS
from shipmon.views import weather as views
from shipmon.views.tables import Table
from shipmon.weather.overlay import KINDS
from shipmon.weather.providers import credits


def configure_weather(parser: argparse.ArgumentParser) -> None:
    add = action_adder(parser)
    files = add("add", _add, "join hindcast files to the records, by time and position")
    files.add_argument("files", nargs="+", type=Path, metavar="FILE", help="NetCDF, GRIB or a zip of them")
    add("request", _request, "print the areas, dates and variables to order from ERA5 or Copernicus Marine")
    fetch = add("fetch", _fetch, "join weather from Open-Meteo to the records that lack it")
    fetch.add_argument("--dry-run", action="store_true", help="say how many calls it takes, and send nothing")
    online = add("online", _online, "allow or forbid fetching from Open-Meteo", vessel=False)
    online.add_argument("state", choices=("on", "off"), help=ONLINE_TERMS)
    add("list", _list, "list the joins, and where each kind of weather comes from")
    add("undo", _undo, "remove a join").add_argument("number", type=int, metavar="NUMBER", help="as `list` shows it")
    prefer = add("prefer", _prefer, "use the hindcast even where the ship measured the weather")
    prefer.add_argument(
        "kinds", nargs="+", choices=[*KINDS, "none"], metavar="KIND", help=f"{', '.join(KINDS)}, or none"
    )


def _add(args: argparse.Namespace) -> None:
    with progress() as report:
        outcome = weather.add_files(open_workspace(args), args.vessel, args.files, progress=report)
    _emit_outcome(args, outcome)


def _fetch(args: argparse.Namespace) -> None:
    workspace, ship = open_workspace(args), open_ship(args)
    if not args.dry_run:
        weather.require_online(ship)
    plan = weather.plan_fetch(workspace, ship)
    if args.dry_run:
        emit(args, {"vessel": ship.vessel.name, **vars(plan)}, views.plan_sentence(plan))
        return
    print(views.plan_sentence(plan), file=sys.stderr)
    with progress() as report:
        outcome = weather.fetch(workspace, ship, progress=report)
    _emit_outcome(args, outcome, calls=plan.calls)


def _emit_outcome(args: argparse.Namespace, outcome: weather.JoinOutcome | None, **more: int) -> None:
    ship, lines = open_ship(args), [views.NOTHING_NEW]
    if outcome:
        lines = [views.join_sentence(outcome), *outcome.entry.report["notes"]]
        lines += credits(views.source_names((outcome.entry,)))
        warn(views.coverage_warnings(weather.coverage(ship)))
    emit(args, views.outcome_payload(ship, outcome) | more, "\n".join(lines))


def _request(args: argparse.Namespace) -> None:
    whole, months = weather.areas_to_order(ship := open_ship(args))
    lines = [views.track_sentence(whole), _text(views.boxes_table(months)), *views.product_lines(), views.ORDER_ADVICE]
    emit(args, views.order_payload(ship, whole, months), "\n\n".join(lines))


def _online(args: argparse.Namespace) -> None:
    if on := args.state == "on":
        warn(ONLINE_TERMS)
    weather.set_online(open_workspace(args), on)
    emit(args, {"online": on}, f"Online weather is {args.state}.")


def _list(args: argparse.Namespace) -> None:
    found = weather.coverage(ship := open_ship(args))
    warn(views.coverage_warnings(found))
    lines = [views.coverage_sentence(found), _text(views.coverage_table(found))]
    if ship.joins:
        lines += [_text(views.joins_table(ship)), views.preference_sentence(weather.preferred(ship))]
    emit(args, views.coverage_payload(ship, found), "\n\n".join([*lines, *credits(views.source_names(ship.joins))]))


def _undo(args: argparse.Namespace) -> None:
    weather.undo_join(open_workspace(args), args.vessel, args.number)
    emit(args, {"undone": args.number}, f"Undid join number {args.number}.")


def _prefer(args: argparse.Namespace) -> None:
    weather.prefer(open_workspace(args), args.vessel, set(args.kinds) - {"none"})
    kinds = weather.preferred(open_ship(args))
    emit(args, {"preferred": kinds}, views.preference_sentence(kinds))


def _text(table: Table) -> str:
    return "\n".join(table_lines(table))
