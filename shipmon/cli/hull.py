"""`shipmon hull`: is the hull fouling, what does it cost, and when should it be cleaned?"""

import argparse

from shipmon.cli import common
from shipmon.errors import ShipmonError
from shipmon.formatting import span_text
from shipmon.history import EVENT_KINDS
from shipmon.hull import economics
from shipmon.hull.choices import BASELINES, BaselineChoice
from shipmon.hull.results import HullCondition
from shipmon.services import hull
from shipmon.stats.estimate import Estimate
from shipmon.views.hull import hull_payload
from shipmon.workspace.snapshot import VesselSnapshot


def configure_hull(parser: argparse.ArgumentParser) -> None:
    common.add_vessel_argument(parser)
    parser.add_argument(
        "--baseline",
        choices=BASELINES,
        help="compare with the clean ship, the period --from to --to, or the sea trial (default: as remembered)",
    )
    common.add_period_arguments(parser)
    parser.add_argument("--remember", action="store_true", help="keep this baseline, for the fleet and reports too")
    parser.add_argument("--dismiss", type=common.day, metavar="DATE", help="the step detected on DATE was no event")
    parser.add_argument("--restore-steps", action="store_true", help="forget which steps were dismissed")
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    workspace, baseline = common.open_workspace(args), _baseline(args)
    name = workspace.ship(args.vessel).vessel.name
    with common.progress() as progress:
        if args.restore_steps:
            hull.restore_steps(workspace, name)
        if args.dismiss:
            hull.dismiss_step(workspace, name, args.dismiss, progress=progress)
        if baseline and args.remember:
            hull.remember_baseline(workspace, name, baseline, progress=progress)
        ship = workspace.ship(name)
        condition = hull.hull_condition(ship, baseline=baseline, progress=progress)
    advice = economics.advise(condition.current, ship.settings.prices, ship.vessel, condition.reason)
    common.emit(args, hull_payload(ship, condition, advice), _text(ship, condition, advice))


def _baseline(args: argparse.Namespace) -> BaselineChoice | None:
    period = args.start or args.end
    if period and args.baseline not in (None, "period"):
        raise ShipmonError(
            f"--from and --to name a baseline period, so they cannot go with --baseline {args.baseline}."
        )
    if period or args.baseline:
        return BaselineChoice(args.baseline or "period", args.start, args.end)
    if args.remember:
        raise ShipmonError("--remember needs a baseline: give --baseline, or --from and --to.")
    return None


def _text(ship: VesselSnapshot, condition: HullCondition, advice: economics.Advice) -> str:
    lines = [f"{ship.vessel.title}: {economics.headline(condition.current, advice)}"]
    if condition.current is None:
        return lines[0]
    prices = ship.settings.prices
    daily, so_far = (
        economics.excess_per_sea_day(condition.current, prices),
        economics.excess_in_period(condition.daily, prices),
    )
    sections = {
        f"As of {condition.current.as_of}": [
            f"Speed lost: {condition.current.speed_loss_pct:z.1f} %",
            f"A day at sea: {daily.fuel_t.value:.1f} t of fuel, {daily.co2_t.value:.1f} t of CO₂, "
            f"{daily.cost.value:,.0f} {prices.currency}",
            f"So far: {so_far.fuel_t.value:,.0f} t of fuel, {so_far.co2_t.value:,.0f} t of CO₂, "
            f"{so_far.cost.value:,.0f} {prices.currency}",
        ],
        f"Advice: {advice.label}": advice.reasoning,
        "Fouling rate": [
            f"{each.start} to {each.end}: {_shown(each.rate, 'points a year', 'too short for a rate')}"
            for each in condition.intervals
        ],
        "Events and their effect on power": [
            f"{event.date} {EVENT_KINDS[event.kind]} ({event.source}): "
            f"{_shown(event.effect_pct, 'points', 'not measured')}. {event.remark}"
            for event in condition.events
        ],
        "Idle spells": [
            f"{spell.start} to {spell.end}: {spell.days} days{'' if spell.recorded else ' without records'}"
            for spell in condition.idle_spells
        ],
        "ISO 19030 indicators (negative is speed lost)": [
            f"{each.label}: {_shown(each.change_pct, '%', 'not measured')}. {each.remark}"
            for each in condition.speed_loss.indicators
        ],
        "Doubts": condition.doubts,
        "Method and assumptions": condition.assumptions,
    }
    for title, items in sections.items():
        if items:
            lines += ["", title, *(f"  {item}".rstrip() for item in items)]
    return "\n".join(lines)


def _shown(estimate: Estimate | None, unit: str, otherwise: str) -> str:
    return span_text(estimate, unit, signed=True) if estimate else otherwise
