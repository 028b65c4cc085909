"""`shipmon check`: what looks wrong with a ship's sensors."""

import argparse

from shipmon.cli.common import add_vessel_argument, emit, open_ship, progress
from shipmon.quality.reasons import REASONS
from shipmon.services.checks import not_checked, sensor_findings
from shipmon.services.steady import steady_state
from shipmon.views.checks import check_payload


def configure_check(parser: argparse.ArgumentParser) -> None:
    add_vessel_argument(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    ship = open_ship(args)
    with progress() as report:
        findings = sensor_findings(ship, progress=report)
        steady = steady_state(ship)
    lines = [f"{ship.vessel.title}: {steady.steady:,} of {steady.total:,} records are steady."]
    lines += [f"{count:>11,}  {REASONS[reason].label}" for reason, count in steady.removed.items()]
    lines += [f"\n{finding.severity.capitalize()}: {finding.message}\n  {finding.advice}" for finding in findings]
    if not findings:
        lines.append("\nThe sensor checks found nothing.")
    if unchecked := not_checked(steady):
        lines += ["\nNot checked:", *(f"  {sentence}" for sentence in unchecked)]
    emit(args, check_payload(ship, steady, findings), "\n".join(lines))
