"""`shipmon settings` and `shipmon changes`."""

import argparse
import tomllib
from dataclasses import fields, replace
from typing import Any

import tomli_w

from shipmon.cli.common import emit, emit_table, open_workspace, warn
from shipmon.errors import ShipmonError


def configure_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("changes", nargs="*", metavar="SECTION.KEY=VALUE", help="such as prices.fuel_per_t=540")
    parser.set_defaults(run=_settings)


def configure_changes(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=lambda args: emit_table(args, open_workspace(args).changes(limit=-1)))


def _settings(args: argparse.Namespace) -> None:
    workspace = open_workspace(args)
    current = workspace.settings()
    wanted: dict[str, dict[str, Any]] = {}
    known = {name: vars(group) for name, group in vars(current).items()}
    for change in args.changes:
        name, _, text = change.partition("=")
        section, _, key = name.partition(".")
        if key not in known.get(section, {}):
            raise ShipmonError(f"'{name}' is not a setting. `shipmon settings` lists them.")
        wanted.setdefault(section, {})[key] = text if isinstance(known[section][key], str) else _literal(text)
    if wanted:
        sections = {name: replace(getattr(current, name), **new) for name, new in wanted.items()}
        workspace.set_settings(seen=known, **sections)
        for name, group in sections.items():  # A switch's help may hold what its user must know, as on privacy.
            turned_on = [s for s in fields(group) if known[name][s.name] is False and getattr(group, s.name)]
            warn(spec.metadata["help"] for spec in turned_on if spec.metadata["help"])
    values = {name: group.to_dict() for name, group in vars(workspace.settings()).items()}
    emit(args, values, tomli_w.dumps(values).rstrip())


def _literal(text: str) -> Any:
    """A TOML value, such as 540 or [{item="hfo", price=540}]. Other text is left for the setting to refuse."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except ValueError:
        return text
