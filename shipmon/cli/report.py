"""`shipmon report`: a fleet or vessel report as a file."""

import argparse
from pathlib import Path

from shipmon.cli import common
from shipmon.cli.fleet import add_period_arguments, current_fleet
from shipmon.errors import NotEnoughData, ShipmonError
from shipmon.reports import contents, formats
from shipmon.services import fleet as service
from shipmon.workspace.files import replacing


def configure_report(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("vessel", metavar="VESSEL", nargs="?", help="its name or IMO number (default: the whole fleet)")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="ending in .pdf, .html or .xlsx")
    add_period_arguments(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    ending = formats.ending_of(args.out.name)
    if not args.out.parent.is_dir():
        raise ShipmonError(f"There is no folder {args.out.parent} to write the report in. Make it first.")
    if args.vessel is None:
        fleet, _ = current_fleet(args)
        if not fleet.ships:
            raise NotEnoughData(
                "There are no vessels to report on. Add one, or the simulated fleet with `shipmon demo`."
            )
        document = contents.fleet_report(fleet)
    else:
        ship = common.open_ship(args)
        with common.progress() as progress:
            data = service.vessel_report_data(
                ship, service.period_for([ship], args.year, args.start, args.end), progress=progress
            )
        fleet, document = data.fleet, contents.vessel_report(data)
    if not fleet.now.covered_h:
        common.warn(f"There are no records for {fleet.period.label}.")
    content = formats.render(document, ending)
    try:
        with replacing(args.out) as partial:
            partial.write_bytes(content)
    except OSError as error:
        raise ShipmonError(f"The report could not be written to {args.out}: {error.strerror}.") from None
    payload = {
        "file": str(args.out),
        "period": fleet.period,
        "simulated": any(ship.vessel.simulated for ship in fleet.ships),
    }
    common.emit(args, payload, f"Wrote the {document.kind.lower()} for {fleet.period.label} to {args.out}.")
