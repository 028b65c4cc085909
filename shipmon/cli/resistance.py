"""`shipmon resistance`"""

import argparse
from dataclasses import replace
from pathlib import Path

from shipmon.cli.common import add_vessel_argument, emit_table, open_ship, warn
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.services.resistance import added_resistance
from shipmon.settings.methods import SPECTRA


def configure_resistance(parser: argparse.ArgumentParser) -> None:
    add_vessel_argument(parser)
    parser.add_argument("file", type=Path, metavar="FILE", help="conditions: a log's fields, with no time needed")
    parser.add_argument(
        "--method",
        action="append",
        default=[],
        choices=WAVE_METHODS,
        metavar="M",
        help=f"a wave method, once or more: {', '.join(WAVE_METHODS)} (default: all that serve the ship)",
    )
    parser.add_argument("--band", action="store_true", help="add the ends of Mittendorf's 90 %% interval")
    settings = parser.add_argument_group("in place of the workspace's settings")
    settings.add_argument(
        "--short-crested",
        action=argparse.BooleanOptionalAction,
        help="spread the waves over directions (Liu and Mittendorf)",
    )
    settings.add_argument("--spectrum", choices=SPECTRA, help="the wave spectrum; JONSWAP has γ = 3.3")
    settings.add_argument(
        "--unsmoothed",
        dest="smooth_bow",
        action="store_const",
        const=False,
        help="keep the jump that Liu and Mittendorf have at the bow's half-angle",
    )
    parser.set_defaults(run=_resistance)


def _resistance(args: argparse.Namespace) -> None:
    ship = open_ship(args)
    given = {
        key: value for key in ("short_crested", "spectrum", "smooth_bow") if (value := vars(args)[key]) is not None
    }
    result = added_resistance(
        ship,
        args.file.read_bytes(),
        args.file.name,
        args.method,
        methods=replace(ship.settings.methods, **given),
        band=args.band,
    )
    warn([*result.warnings, *result.assumptions])
    emit_table(
        args,
        result.rows,
        vessel=ship.vessel.name,
        simulated=ship.vessel.simulated,
        outside_range_pct=result.outside_range_pct,
        skipped=result.skipped,
        assumptions=result.assumptions,
        warnings=result.warnings,
    )
