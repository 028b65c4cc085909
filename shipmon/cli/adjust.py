"""`shipmon adjust`: exclude a period or correct a sensor. The stored records stay as they came."""

import argparse

from shipmon.cli.common import action_adder, add_period_arguments, emit, open_ship, open_workspace
from shipmon.history import ADJUSTMENT_KINDS, Adjustment
from shipmon.quality.adjust import describe
from shipmon.services.checks import add_adjustment


def configure_adjust(parser: argparse.ArgumentParser) -> None:
    action = action_adder(parser)
    add = action("add", _add, "exclude a period, or blank, scale or offset a field")
    add.add_argument("kind", choices=ADJUSTMENT_KINDS, metavar="KIND", help=", ".join(ADJUSTMENT_KINDS))
    add.add_argument("field", nargs="?", metavar="FIELD", help="such as stw_kn; not for exclude")
    add.add_argument("value", nargs="?", type=float, metavar="VALUE", help="the factor, or the amount to add")
    add.add_argument("--end-value", type=float, metavar="VALUE", help="run linearly to this value on the last day")
    add.add_argument("--note", default="", help="why")
    add_period_arguments(add)
    action("list", _list, "list a vessel's adjustments")
    action("remove", _remove, "undo an adjustment").add_argument("id", type=int, metavar="ID", help="as listed")


def _add(args: argparse.Namespace) -> None:
    adjustment = Adjustment(args.kind, args.field, args.start, args.end, args.value, args.end_value, args.note)
    add_adjustment(open_workspace(args), args.vessel, adjustment)
    _list(args)


def _remove(args: argparse.Namespace) -> None:
    open_workspace(args).remove_adjustment(args.vessel, args.id)
    _list(args)


def _list(args: argparse.Namespace) -> None:
    adjustments = open_ship(args).adjustments
    lines = [f"{each.id:>4}  {describe(each)}" + (f" ({each.note})" if each.note else "") for each in adjustments]
    emit(args, {"adjustments": adjustments}, "\n".join(lines) or "No adjustments.")
