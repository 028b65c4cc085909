"""`shipmon hull`: is the hull fouling, what does it cost, and when should it be cleaned?"""

import argparse

from shipmon.cli import common
from shipmon.errors import ShipmonError
from shipmon.hull.choices import BASELINES, BaselineChoice
from shipmon.hull.verdict import DetailedVerdict
from shipmon.services import hull
from shipmon.views import hull_tables
from shipmon.views.hull import figures, headline, verdict_payload


def configure_hull(parser: argparse.ArgumentParser) -> None:
    common.add_vessel_argument(parser)
    parser.add_argument(
        "--baseline",
        choices=BASELINES,
        help="compare with the clean ship, the period --from to --to, the sea trial, "
        "or the ships of its group just after docking (default: as remembered)",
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
        verdict = hull.hull_verdict(workspace.ship(name), baseline=baseline, progress=progress)
    common.emit(args, verdict_payload(verdict), _text(verdict))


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


def _text(verdict: DetailedVerdict) -> str:
    lines, condition = [f"{verdict.vessel.title}: {headline(verdict)}"], verdict.condition
    if verdict.current is None:
        return lines[0]
    tables = (
        hull_tables.fouling_rates,
        hull_tables.events,
        hull_tables.witnesses,
        hull_tables.idle_spells,
        hull_tables.indicators,
    )
    sections = {
        f"As of {verdict.current.as_of}": [
            f"{figure.name}: {figure.value} ({'; '.join(figure.details)})" for figure in figures(verdict)
        ],
        f"Advice: {verdict.advice.label}": verdict.advice.reasoning,
        **{table.title: common.table_lines(table) for make in tables if (table := make(condition)).rows},
        "Caveats": condition.caveats,
        "Method and assumptions": condition.assumptions,
    }
    for title, items in sections.items():
        if items:
            lines += ["", title, *(f"  {item}".rstrip() for item in items)]
    return "\n".join(lines)
