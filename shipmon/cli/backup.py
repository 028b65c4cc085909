"""`shipmon backup` and `shipmon restore`."""

import argparse
from pathlib import Path

from shipmon.cli.common import emit, open_workspace, progress
from shipmon.workspace.backup import back_up, restore


def configure_backup(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip file to write")
    parser.set_defaults(run=_backup)


def configure_restore(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file that `shipmon backup` wrote")
    parser.set_defaults(run=_restore)


def _backup(args: argparse.Namespace) -> None:
    with progress() as report:
        imports = back_up(open_workspace(args, must_exist=True), args.file, progress=report)
    emit(args, {"file": str(args.file), "imports": imports}, f"Wrote {args.file}. Imports in it: {imports}.")


def _restore(args: argparse.Namespace) -> None:
    workspace = open_workspace(args)
    with progress() as report:
        imports = restore(args.file, workspace, progress=report)
    emit(args, {"workspace": str(workspace.path), "imports": imports}, f"Restored {args.file} to {workspace.path}.")
