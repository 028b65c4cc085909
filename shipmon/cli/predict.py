"""`shipmon predict`"""

import argparse
from pathlib import Path

from shipmon.cli.common import add_vessel_argument, emit_table, open_ship, progress, warn
from shipmon.models.catalog import MODELS
from shipmon.services.predict import HYBRID, predict_file


def configure_predict(parser: argparse.ArgumentParser) -> None:
    add_vessel_argument(parser)
    parser.add_argument("file", type=Path, metavar="FILE", help="conditions: a log's fields, with no time needed")
    parser.add_argument("--model", default=HYBRID, metavar="ID", help=f"{', '.join(MODELS)} (default: {HYBRID})")
    parser.add_argument(
        "--hull",
        choices=("dated", "today", "clean"),
        default="dated",
        help="the hybrid's hull (default: dated, as at each row's time, and today's for a row with none)",
    )
    parser.set_defaults(run=_predict)


def _predict(args: argparse.Namespace) -> None:
    ship = open_ship(args)
    with progress() as report:
        result = predict_file(ship, args.file.read_bytes(), args.file.name, args.model, args.hull, progress=report)
    simulated = [f"{ship.vessel.title}: these predictions rest on simulated data."] if ship.vessel.simulated else []
    warn([*simulated, *result.warnings])
    emit_table(
        args,
        result.rows,
        vessel=ship.vessel.name,
        simulated=ship.vessel.simulated,
        model=args.model,
        assumptions=result.assumptions,
        warnings=result.warnings,
    )
