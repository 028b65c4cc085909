"""What the commands share. Results go to standard output; progress and warnings go to standard error."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.export import csv_text, json_text
from shipmon.history import parse_day
from shipmon.progress import Progress, silent
from shipmon.views.tables import Table
from shipmon.workspace.catalog import CATALOG_NAME
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore, locate

_CSV_ROWS_AT_ONCE = 100_000


def add_vessel_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("vessel", metavar="VESSEL", help="the vessel's name or IMO number")


def add_period_arguments(parser: argparse.ArgumentParser) -> None:
    """--from and --to, as the dates `args.start` and `args.end`."""
    parser.add_argument("--from", dest="start", type=day, metavar="DATE", help="first day, as YYYY-MM-DD")
    parser.add_argument("--to", dest="end", type=day, metavar="DATE", help="last day, as YYYY-MM-DD")


def add_pairs_option(parser: argparse.ArgumentParser, flag: str, form: str, help: str) -> None:
    """An option of the form NAME=VALUE that may be repeated. It gives a list of pairs."""

    def pair(text: str) -> tuple[str, str]:
        name, mark, value = text.rpartition("=")
        if not mark or not name.strip():
            raise argparse.ArgumentTypeError(f"write '{text}' as {form}")
        return name.strip(), value.strip()

    parser.add_argument(flag, action="append", default=[], type=pair, metavar=form, help=help)


def action_adder(parser: argparse.ArgumentParser) -> Callable[..., argparse.ArgumentParser]:
    """For a command with actions: `add("list", handler, "help", vessel=True)` returns the action's parser."""
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)

    def add(name: str, run: Callable[..., Any], summary: str, *, vessel: bool = True) -> argparse.ArgumentParser:
        action = actions.add_parser(name, help=summary, description=summary)
        action.set_defaults(run=run)
        if vessel:
            add_vessel_argument(action)
        return action

    return add


def day(text: str) -> date:
    try:
        return parse_day(text)
    except ShipmonError as error:
        raise argparse.ArgumentTypeError(str(error).rstrip(".")) from None


def open_workspace(args: argparse.Namespace, *, must_exist: bool = False) -> WorkspaceStore:
    """A scheduled command uses `must_exist`: run as another user, it would otherwise start an empty workspace."""
    if must_exist and not ((folder := locate(args.workspace)) / CATALOG_NAME).is_file():
        raise ShipmonError(f"{folder} holds no workspace. Check --workspace, or add the vessels first.")
    return WorkspaceStore(args.workspace)


def open_ship(args: argparse.Namespace) -> VesselSnapshot:
    return open_workspace(args).ship(args.vessel)


def emit(args: argparse.Namespace, payload: Any, text: str) -> None:
    """Print the payload with --json, and the text without."""
    print(json_text(payload) if args.json else text)


def print_csv(frame: pd.DataFrame) -> None:
    for start in range(0, max(len(frame), 1), _CSV_ROWS_AT_ONCE):
        sys.stdout.write(csv_text(frame.iloc[start : start + _CSV_ROWS_AT_ONCE], header=start == 0))


def emit_table(args: argparse.Namespace, frame: pd.DataFrame, **more: Any) -> None:
    """Print CSV, or with --json one object with the table under `rows`."""
    if args.json:
        print(json_text({**more, "rows": frame}))
    else:
        print_csv(frame)


def text_table(frame: pd.DataFrame, empty: str = "None.") -> str:
    return frame.to_string(index=False, na_rep="") if len(frame) else empty


def table_lines(table: Table) -> list[str]:
    """Numbers are set to the right and words to the left, so that a long remark pads no other row."""
    columns = []
    for place, column in enumerate(table.columns):
        cells = [column.title, *(column.text(row[place]) for row in table.rows)]
        pad = str.ljust if column.digits is None else str.rjust
        columns.append([pad(cell, max(map(len, cells))) for cell in cells])
    return [*map("  ".join, zip(*columns, strict=True)), *filter(None, [table.note])]


def warn(messages: Iterable[str] | str) -> None:
    for message in [messages] if isinstance(messages, str) else messages:
        print(f"warning: {message}", file=sys.stderr)


@contextmanager
def progress() -> Iterator[Progress]:
    """A progress line on a terminal, wiped at the end; nothing where standard error goes to a file."""
    if not sys.stderr.isatty():
        yield silent
        return
    try:
        yield lambda share, doing: print(f"\r\033[K{share:4.0%} {doing[:70]}", end="", file=sys.stderr, flush=True)
    finally:
        print("\r\033[K", end="", file=sys.stderr, flush=True)
