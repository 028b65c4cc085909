"""`shipmon import` and `shipmon imports`."""

import argparse

from shipmon.cli import common
from shipmon.formatting import count_text
from shipmon.ingest.options import DATE_ORDERS, DECIMAL_MARKS, ImportOptions
from shipmon.services import importing
from shipmon.services.importing import ImportOutcome
from shipmon.views.imports import import_payload

_OUTCOMES = {
    "stored": "{records} stored as import {id}",
    "replaced": "{records} stored as import {id}, in place of the earlier import of this file",
    "repeat": "nothing changed, since its {records} are already stored as import {id}",
    "dry_run": "{records} would be stored",
}


def configure_import(parser: argparse.ArgumentParser) -> None:
    common.add_vessel_argument(parser)
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="CSV, TSV, xlsx or Parquet, also gzipped or zipped")
    add(
        "--map",
        action="append",
        default=[],
        type=_mapping,
        metavar="COLUMN=FIELD[:UNIT]",
        help="what a column holds, or COLUMN=ignore; remembered for this vessel",
    )
    add("--dry-run", action="store_true", help="show what would be stored, and store nothing")
    add("--date-order", choices=DATE_ORDERS, help="how to read dates such as 03/04/24")
    add("--decimal", choices=DECIMAL_MARKS, help="the decimal mark")
    add("--timezone", metavar="ZONE", help="the zone of times that state none, as UTC+8 or Europe/Oslo")
    add("--encoding", metavar="NAME", help="the text's encoding, as cp1251")
    add("--sheet", metavar="NAME", help="the one sheet or file of an archive to read, or all")
    add("--ship", metavar="NAME", help="whose rows to take from a file with several ships")
    add("--partial", action="store_true", help="take a file without speed or power, such as weather for stored records")
    parser.set_defaults(run=_import)


def configure_imports(parser: argparse.ArgumentParser) -> None:
    add = common.action_adder(parser)
    add("list", _list, "list the vessel's imports")
    undo = add("undo", _undo, "remove an import; what it had overridden shows again")
    undo.add_argument("id", type=int, metavar="ID", help="the import's number in the list")
    add("forget", _forget, "forget the mappings that are remembered for the vessel")


def _mapping(text: str) -> tuple[str, str]:
    column, mark, target = text.rpartition("=")
    if not mark or not column.strip():
        raise argparse.ArgumentTypeError(f"write '{text}' as COLUMN=FIELD or COLUMN=FIELD:UNIT")
    return column.strip(), target.strip()


def _import(args: argparse.Namespace) -> None:
    options = ImportOptions.from_dict({**vars(args), "columns": dict(args.map)})
    with common.progress() as progress:
        workspace = common.open_workspace(args)
        files = importing.import_files(
            workspace, args.vessel, args.files, options, dry_run=args.dry_run, progress=progress
        )
    payload = import_payload(files)
    common.warn(payload["warnings"])
    common.emit(args, payload, "\n".join(map(_text, files)))


def _text(file: ImportOutcome) -> str:
    report = file.report
    outcome = _OUTCOMES[file.status].format(records=count_text(report["rows_stored"], "record"), id=file.import_id)
    lines = [
        f"{file.file_name}: {outcome}.",
        f"  {count_text(report['rows_read'], 'row')} read, {report['rows_set_aside']:,} set aside; "
        f"{file.first_time:%Y-%m-%d %H:%M} to {file.last_time:%Y-%m-%d %H:%M} UTC",
    ]
    width = max(map(len, report["columns"]))
    for column, field in report["columns"].items():
        unit = report["units"].get(column)
        lines.append(f"  {column:<{width}}  → {field}" + (f", read in {unit}" if unit else ""))
    return "\n".join(lines)


def _list(args: argparse.Namespace) -> None:
    imports = importing.list_imports(common.open_ship(args))
    common.emit(args, {"imports": imports}, common.text_table(imports, "No imports."))


def _undo(args: argparse.Namespace) -> None:
    importing.undo_import(common.open_workspace(args), args.vessel, args.id)
    common.emit(args, {"undone": args.id}, f"Undid import {args.id}.")


def _forget(args: argparse.Namespace) -> None:
    importing.forget_mappings(common.open_workspace(args), args.vessel)
    common.emit(args, {"forgotten": True}, "Forgot the remembered mappings.")
