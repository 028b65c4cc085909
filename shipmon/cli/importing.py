"""`shipmon import`, `shipmon import-fleet` and `shipmon imports`."""

import argparse
from collections.abc import Sequence

from shipmon.cli import common
from shipmon.errors import ShipmonError
from shipmon.formatting import count_text
from shipmon.ingest.options import DATE_ORDERS, DECIMAL_MARKS, ImportOptions
from shipmon.services import import_history, importing
from shipmon.services.import_ships import ShipChoices, Unknown, some_of
from shipmon.services.importing import ImportOutcome
from shipmon.views import imports as views
from shipmon.views.reconcile import reconciliation_table
from shipmon.workspace.snapshot import VesselSnapshot

_FILES = "CSV, TSV, xlsx or Parquet, also gzipped or zipped"
_NUMBER = "the import's number in the list"


def configure_import(parser: argparse.ArgumentParser) -> None:
    common.add_vessel_argument(parser)
    parser.add_argument("files", nargs="+", metavar="FILE", help=_FILES)
    _add_reading_options(parser)
    parser.set_defaults(run=_import)


def configure_import_fleet(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=_FILES)
    add_ship_options(parser)
    _add_reading_options(parser, one_ship=False)
    parser.set_defaults(run=_import_fleet)


def configure_imports(parser: argparse.ArgumentParser) -> None:
    add = common.action_adder(parser)
    add("list", _list, "list the vessel's imports")
    undo = add("undo", _undo, "remove an import and the mapping it taught; what it had overridden shows again")
    undo.add_argument("id", type=int, metavar="ID", help=_NUMBER)
    undo.add_argument("--all-ships", action="store_true", help="also undo the other ships' parts of its fleet file")
    restore = add("restore", _restore, "let an import override the later ones that overlap it")
    restore.add_argument("id", type=int, metavar="ID", help=_NUMBER)
    add("forget", _forget, "forget the mappings and aliases that are remembered for the vessel")
    reread = add("reread", _reread, "read again the originals of imports that an earlier version made", vessel=False)
    reread.add_argument("vessel", nargs="?", metavar="VESSEL", help="only this vessel's")
    reread.add_argument("id", nargs="?", type=int, metavar="ID", help="only this import, whichever version made it")
    _add_reading_options(reread)


def add_ship_options(parser: argparse.ArgumentParser) -> None:
    """How the ships of a fleet file are matched to vessels."""
    common.add_pairs_option(parser, "--alias", "NAME=VESSEL", "which vessel a name or code in the file is; remembered")
    choices = [each.value for each in Unknown]
    parser.add_argument("--unknown", choices=choices, help="add ships that are no vessel yet, or skip their rows")


def ship_choices(args: argparse.Namespace) -> ShipChoices:
    return ShipChoices.of(dict(args.alias), args.unknown)


def _add_reading_options(parser: argparse.ArgumentParser, *, one_ship: bool = True) -> None:
    add = parser.add_argument
    common.add_pairs_option(parser, "--map", "COLUMN=FIELD[:UNIT]", "what a column holds, or COLUMN=ignore; remembered")
    common.add_pairs_option(parser, "--fuel", "NAME=TYPE", "the type of a bunker note or fuel name, or of all with *")
    add("--dry-run", action="store_true", help="show what would be stored, and store nothing")
    add("--date-order", choices=DATE_ORDERS, help="how to read dates such as 03/04/24")
    add("--decimal", choices=DECIMAL_MARKS, help="the decimal mark")
    add("--timezone", metavar="ZONE", help="the zone of times that state none, as UTC+8 or Europe/Oslo")
    add("--encoding", metavar="NAME", help="the text's encoding, as cp1251")
    add("--sheet", metavar="NAME", help="the one sheet or file of an archive to read, or all")
    add("--partial", action="store_true", help="take a file without speed or power, such as weather for stored records")
    if one_ship:
        add("--ship", metavar="NAME", help="what the file calls this vessel; remembered")


def _options(args: argparse.Namespace) -> ImportOptions:
    return ImportOptions.from_dict({**vars(args), "columns": dict(args.map), "fuels": dict(args.fuel)})


def _import(args: argparse.Namespace) -> None:
    with common.progress() as progress:
        workspace = common.open_workspace(args)
        files = importing.import_files(
            workspace, args.vessel, args.files, _options(args), dry_run=args.dry_run, progress=progress
        )
    payload = views.import_payload(files)
    common.warn(payload["warnings"])
    common.emit(args, payload, "\n".join(line for file in files for line in (*_totals(file), *_columns([file]))))


def _import_fleet(args: argparse.Namespace) -> None:
    with common.progress() as progress:
        workspace = common.open_workspace(args)
        files, warnings = importing.import_fleet_files(
            workspace, args.files, _options(args), ship_choices(args), dry_run=args.dry_run, progress=progress
        )
    payload = views.import_payload(files, fleet=True, warnings=warnings)
    common.warn(payload["warnings"])
    lines = [views.outcome_sentence(file, with_vessel=True) for file in files]
    lines += ["", *common.table_lines(views.ships_table(files)), ""]
    for file in files:
        if file.reconciliation.differences and any(vars(file.reconciliation.file).values()):
            lines += [views.title(file, with_vessel=True), *_reconciliation(file), ""]
    common.emit(args, payload, "\n".join([*lines, "Columns:", *_columns(files)]))


def _totals(file: ImportOutcome, *, with_vessel: bool = False) -> list[str]:
    report = file.report
    return [
        views.outcome_sentence(file, with_vessel=with_vessel),
        f"  {count_text(report['rows_read'], 'row')} read, {report['rows_set_aside']:,} set aside; "
        f"{file.first_time:%Y-%m-%d %H:%M} to {file.last_time:%Y-%m-%d %H:%M} UTC",
        *_reconciliation(file),
    ]


def _reconciliation(file: ImportOutcome) -> list[str]:
    return [f"  {line}" for line in common.table_lines(reconciliation_table(file.reconciliation))]


def _columns(files: Sequence[ImportOutcome]) -> list[str]:
    payload = views.import_payload(files)
    width = max(map(len, payload["columns"]))
    lines = [
        f"  {column:<{width}}  → {field}" + (f", read in {unit}" if (unit := payload["units"].get(column)) else "")
        for column, field in payload["columns"].items()
    ]
    return lines + ([f"  Not used: {some_of(payload['unused_columns'])}"] if payload["unused_columns"] else [])


def _list(args: argparse.Namespace) -> None:
    ship = common.open_ship(args)
    offer_rereading([ship])
    imports = import_history.list_imports(ship)
    text = common.text_table(imports, "No imports.") + (f"\nAliases: {some_of(ship.aliases)}" if ship.aliases else "")
    common.emit(args, {"imports": imports}, text)


def offer_rereading(ships: Sequence[VesselSnapshot]) -> None:
    if sentence := views.outdated_sentence(ships):
        common.warn(f"{sentence} Run `shipmon imports reread`.")


def _undo(args: argparse.Namespace) -> None:
    names = import_history.undo_import(common.open_workspace(args), args.vessel, args.id, whole_fleet=args.all_ships)
    others = f", and the same file's records of {some_of(names[1:])}" if names[1:] else ""
    common.emit(args, {"undone": args.id}, f"Undid import {args.id}{others}.")


def _restore(args: argparse.Namespace) -> None:
    new_id = common.open_workspace(args).restore_import(args.vessel, args.id)
    common.emit(args, {"id": new_id}, f"Import {args.id} is now import {new_id}, the latest, and its values count.")


def _forget(args: argparse.Namespace) -> None:
    common.open_workspace(args).forget_mappings(args.vessel)
    common.emit(args, {"forgotten": True}, "Forgot the remembered mappings and aliases.")


def _reread(args: argparse.Namespace) -> None:
    workspace, options = common.open_workspace(args), _options(args)
    ships = [workspace.ship(args.vessel)] if args.vessel else workspace.ships()
    with common.progress() as progress:
        done = import_history.reread(workspace, ships, args.id, options, dry_run=args.dry_run, progress=progress)
    payload = views.reread_payload(done)
    common.warn(payload["warnings"])
    lines = [line for file in done.outcomes for line in _totals(file, with_vessel=True)]
    common.emit(args, payload, "\n".join(lines) or "No import was read again.")
    if done.failures:
        reasons = [f'`shipmon imports reread "{f.vessel_name}" {f.entry.id}`: {f.reason}' for f in done.failures]
        raise ShipmonError("\n".join(["These imports were left as they were.", *reasons]))
