"""`shipmon records`: every stored record, with whether it is steady and why not."""

import argparse

from shipmon.cli.common import add_vessel_argument, emit_table, open_ship, warn
from shipmon.fields import TEXT_FIELDS
from shipmon.services.steady import records_with_reasons


def configure_records(parser: argparse.ArgumentParser) -> None:
    add_vessel_argument(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    ship = open_ship(args)
    if ship.vessel.simulated:
        warn(f"The records of {ship.vessel.name} are simulated.")
    records = records_with_reasons(ship)
    if texts := [name for name in TEXT_FIELDS if name in ship.fields]:
        records = records.join(ship.records(texts).drop(columns="time"))
    emit_table(args, records, vessel=ship.vessel.name, simulated=ship.vessel.simulated)
