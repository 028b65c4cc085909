"""The `shipmon` command. Only the module of the command that was asked for is loaded."""

import argparse
import importlib
import io
import logging
import os
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import shipmon
from shipmon.errors import ShipmonError, fault_text
from shipmon.processes import tune_process

COMMANDS: dict[str, tuple[str, str]] = {
    "serve": ("serve", "serve the dashboard (the default)"),
    "demo": ("demo", "add the simulated demo fleet"),
    "vessel": ("vessel", "add, list, show, remove or restore vessels"),
    "import": ("importing", "import logs or noon reports"),
    "import-fleet": ("importing", "import logs or noon reports that hold several ships"),
    "imports": ("importing", "list, undo, restore or read again a vessel's imports"),
    "sync": ("sync", "import what is new in a folder, and refresh the results"),
    "weather": ("weather", "join hindcast waves, wind, current and depth to a vessel's records"),
    "records": ("records", "print a vessel's records, each with its steady-state verdict"),
    "check": ("check", "check a vessel's sensors"),
    "adjust": ("adjust", "exclude a period or correct a sensor"),
    "event": ("event", "log, import, list or remove dockings, cleanings and other events"),
    "trial": ("trial", "store, list or remove a vessel's sea-trial curves"),
    "resistance": ("resistance", "added resistance in wind and waves for a file of conditions"),
    "analyze": ("analyze", "fit the calm-water curve and benchmark every model"),
    "predict": ("predict", "power, fuel and CO2 for a file of conditions"),
    "hull": ("hull", "fouling, its cost and when to clean"),
    "voyages": ("voyages", "legs and port stays, and corrections to them"),
    "fleet": ("fleet", "fuel, CO2, CII and hull condition of every ship"),
    "report": ("report", "write a fleet or vessel report as PDF, HTML or xlsx"),
    "estimate": ("estimate", "published design-stage estimates from main particulars"),
    "settings": ("settings", "show or change prices and thresholds"),
    "changes": ("settings", "list who changed what"),
    "backup": ("backup", "write the whole workspace to one file"),
    "restore": ("backup", "fill an empty workspace from a backup"),
}
"""Each command's module in this package, which defines `configure_<command>(parser)`, and its line of help."""

USER_MISTAKE, FAULT, INTERRUPTED = 2, 1, 130

log = logging.getLogger("shipmon")


class Parser(argparse.ArgumentParser):
    """Takes --workspace and --json at every level, and reports a mistake as one plain message."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        kwargs["allow_abbrev"] = False
        super().__init__(*args, **kwargs)
        shared = self.add_argument_group("options of every command")
        shared.add_argument(
            "--workspace",
            metavar="FOLDER",
            default=argparse.SUPPRESS,
            help="where the data lives (default: $SHIPMON_WORKSPACE, else your data folder)",
        )
        shared.add_argument("--json", action="store_true", default=argparse.SUPPRESS, help="print one JSON object")

    def error(self, message: str) -> NoReturn:
        raise ShipmonError(f"{message}. See `{self.prog} --help`.")


def _parse(words: list[str]) -> argparse.Namespace:
    early, rest = Parser(prog="shipmon", add_help=False).parse_known_args(words)
    if not rest or (rest[0].startswith("-") and rest[0] not in ("-h", "--help", "--version")):
        words, rest = ["serve", *words], ["serve"]
    parser = Parser(prog="shipmon", description="Ship speed-power monitoring.")
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, (module, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if name == rest[0]:
            getattr(importlib.import_module(f"shipmon.cli.{module}"), f"configure_{name.replace('-', '_')}")(command)
    return parser.parse_args(words, argparse.Namespace(**{"workspace": None, "json": False, **vars(early)}))


def _run(words: list[str]) -> int:
    args = _parse(words)
    if args.version:
        print(f"shipmon {shipmon.__version__}")
        return 0
    status = args.run(args)
    sys.stdout.flush()
    return status or 0


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings = logging.StreamHandler(sys.stderr)
    warnings.setFormatter(logging.Formatter("warning: %(message)s"))
    log.addHandler(warnings)
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except ShipmonError as error:
        return _fail(str(error), USER_MISTAKE)
    except BrokenPipeError:  # The reader, such as `head`, has all it wants.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else f"{error}.", USER_MISTAKE)
    except KeyboardInterrupt:
        return _fail("interrupted.", INTERRUPTED)
    except Exception as error:
        if os.environ.get("SHIPMON_DEBUG"):
            raise
        return _fail(f"{fault_text(error)} SHIPMON_DEBUG=1 shows where.", FAULT)
    finally:
        log.removeHandler(warnings)


def _fail(message: str, status: int) -> int:
    print(f"shipmon: {message}", file=sys.stderr)
    return status
