"""`shipmon fleet`: fuel, CO₂, CII and hull condition of every ship."""

import argparse
import sys

import pandas as pd

from shipmon.cli import common
from shipmon.fleet.alerts import KINDS
from shipmon.fleet.changes import CHANGE_KINDS
from shipmon.fleet.comparison import Fleet
from shipmon.formatting import MISSING, count_text, number_text, rounded, span_text
from shipmon.services import fleet as service
from shipmon.views import carbon, conclusions, fleet_tables
from shipmon.views.fleet import fleet_payload
from shipmon.views.fleet_overview import keep_ready, overview_of
from shipmon.views.imports import outdated_sentence


def add_period_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--year", type=int, help="a calendar year (default: that of the latest records)")
    common.add_period_arguments(parser)


def configure_fleet(parser: argparse.ArgumentParser) -> None:
    add_period_arguments(parser)
    parser.add_argument(
        "--refresh",
        action="store_true",
        help="also make the Fleet page ready, and say how many ships were out of date and have been worked out",
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="work them out on this Dask cluster")
    parser.set_defaults(run=_run)


def current_fleet(
    args: argparse.Namespace, scheduler: str | None = None, *, for_page: bool = False
) -> tuple[Fleet, list[str]]:
    """The whole fleet, brought up to date, and the names of the ships that needed it.

    `for_page` also stores what the Fleet page opens with.
    """
    workspace = common.open_workspace(args)
    revision, ships = workspace.revision(), workspace.ships()
    period = service.period_for(ships, args.year, args.start, args.end)
    stale = [ship.vessel.name for ship in service.out_of_date(ships)]
    with common.progress() as progress:
        failures = service.bring_up_to_date(ships, scheduler=scheduler, progress=progress)
    fleet = service.with_advice_history(workspace, service.fleet(ships, period))
    if for_page and ships and period == service.period_for(ships):
        service.keep_view(workspace, revision, ships, fleet, overview_of)
    elif for_page:
        keep_ready(workspace)
    fleet = fleet.with_failures(failures)
    common.warn(f"{ship.vessel.title}: {ship.problem}" for ship in fleet.ships if ship.problem)
    if outdated := outdated_sentence(ships):
        common.warn(f"{outdated} Run `shipmon imports reread`.")
    return fleet, [name for name in stale if name not in failures]


def _run(args: argparse.Namespace) -> None:
    fleet, refreshed = current_fleet(args, args.scheduler, for_page=args.refresh)
    if args.refresh:
        print(f"Refreshed {len(refreshed)} of {count_text(len(fleet.ships), 'ship')}.", file=sys.stderr)
    common.emit(args, {**fleet_payload(fleet), "refreshed": refreshed}, _text(fleet))


def _text(fleet: Fleet) -> str:
    if not fleet.ships:
        return (
            "There are no vessels yet. Add one with `shipmon vessel add`, or the simulated fleet with `shipmon demo`."
        )
    rows = pd.DataFrame(
        {
            "Ship": ship.vessel.title,
            "Added power": span_text(ship.hull.added) + " ?" * ship.hull.uncertain if ship.hull else MISSING,
            f"{fleet.prices.currency}/day": number_text(
                rounded(ship.hull_cost_per_day).value if ship.hull_cost_per_day else None
            ),
            "Advice": ship.advice.label,
            "Fuel (t)": number_text(ship.now.fuel_t),
            "CO₂ (t)": number_text(ship.now.co2_t),
            "Distance (nm)": number_text(ship.now.distance_nm),
            f"CII {fleet.period.end.year}": fleet_tables.rating_text(ship.year) or MISSING,
        }
        for ship in fleet.ships
    )
    totals = [f"  {item.name:<16}{item.text:>13} {item.unit:<4} {item.change}" for item in fleet_tables.figures(fleet)]
    notes = [fleet_tables.INDICATIVE]
    notes += [fleet_tables.OR_WORSE] * any(conclusions.missing_fuel(ship.year) for ship in fleet.ships)
    notes += ["? The verdict on the hull is uncertain."] * any(s.hull and s.hull.uncertain for s in fleet.ships)
    paragraphs = [
        conclusions.fleet_headline(fleet),
        "\n".join([conclusions.comparison(fleet), *(line.rstrip() for line in totals)]),
        "\n".join([common.text_table(rows), *notes]),
        "\n".join(filter(None, [carbon.allowances_sentence(fleet), carbon.fueleu_sentence(fleet)])),
        "\n".join(f"{KINDS[item.kind]}: {item.vessel.title}. {item.message}" for item in fleet.attention),
        "\n".join(f"{CHANGE_KINDS[item.kind]}: {item.vessel.title}. {item.message}" for item in fleet.last_week),
    ]
    return "\n\n".join(filter(None, paragraphs))
