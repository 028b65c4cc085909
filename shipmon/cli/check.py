"""`shipmon check`: what looks wrong with a ship's sensors."""

import argparse

from shipmon.cli.common import add_vessel_argument, emit, open_ship, progress
from shipmon.services.checks import data_quality
from shipmon.views.checks import check_text, quality_payload


def configure_check(parser: argparse.ArgumentParser) -> None:
    add_vessel_argument(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    ship = open_ship(args)
    with progress() as report:
        quality = data_quality(ship, progress=report)
    emit(args, quality_payload(ship.vessel, quality), check_text(ship.vessel, quality))
