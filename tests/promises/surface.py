"""The public surface of this version as plain data: commands, Python signatures, page addresses and JSON keys.

To pin a release: `python -m tests.promises.surface > tests/promises/released/NAME.json`. A pinned file is never edited.
"""

import argparse
import contextlib
import importlib
import inspect
import io
import json
import sys
import tempfile
from pathlib import Path

import shipmon
from shipmon.cli.main import COMMANDS, Parser, main
from shipmon.paths import DATA
from shipmon.ui.navigation import SECTIONS

FILES = {
    "conditions.csv": "stw_kn,draft_mean_m,wind_rel_speed_ms,wind_rel_angle_deg,wave_height_m,wave_rel_angle_deg\n"
    "12,10.5,9,20,2,10\n",
    "events.csv": "date,kind\n2025-01-02,dry_dock\n",
    "trial.csv": "draft_m,speed_kn,power_kw\n11,10,3000\n11,12,5000\n11,14,8000\n",
}
# Every command that prints JSON, in an order in which each has something to show.
SESSION = """
vessel add {data}/vessels/borealis.toml
import Borealis {data}/simulated-log.csv
imports list Borealis
event add Borealis 2025-02-15 propeller_polish
event import Borealis {tmp}/events.csv
event list Borealis
trial add Borealis {tmp}/trial.csv
trial list Borealis
vessel list
vessel show Borealis
records Borealis
resistance Borealis {tmp}/conditions.csv --band
analyze Borealis
predict Borealis {tmp}/conditions.csv
hull Borealis
fleet --year 2025
report --out {tmp}/fleet.html
estimate engine --type tanker --dwt 50000 --speed 14
estimate container --lpp 230 --beam 32.2 --draft 10.8 --cb 0.65 --speed 20
estimate bulk --lpp 180 --beam 30 --draft 11 --cb 0.8 --speed 14
estimate submarine --length 40 --diameter 6 --speed-ms 4
settings prices.fuel_per_t=500
adjust add Borealis scale stw_kn 1.1 --from 2025-02-20
adjust list Borealis
check Borealis
changes
backup {tmp}/backup.zip
restore {tmp}/backup.zip --workspace {tmp}/restored
adjust remove Borealis 1
trial remove Borealis
event remove Borealis 2025-02-15
imports forget Borealis
imports undo Borealis 1
vessel remove Borealis
"""
# Objects whose keys are findings about the data, and so no promise.
KEYED_BY_DATA = {"skipped", "removed"}


def commands():
    """For "event add" and the like: its flags and positional arguments."""
    found = {}

    def visit(name, parser):
        flags, positionals = {}, []
        for action in parser._actions:
            if isinstance(action, argparse._SubParsersAction):
                for word, child in action.choices.items():
                    visit(f"{name} {word}", child)
                continue
            shape = {"required": action.required, "nargs": action.nargs}
            shape["choices"] = action.choices and sorted(map(str, action.choices))
            flags |= dict.fromkeys(action.option_strings, shape)
            positionals += [] if action.option_strings else [shape]
        found[name] = {"flags": flags, "positionals": positionals}

    for name, (module, _) in COMMANDS.items():
        parser = Parser(prog=name)
        getattr(importlib.import_module(f"shipmon.cli.{module}"), f"configure_{name.replace('-', '_')}")(parser)
        visit(name, parser)
    return found


def python_names():
    """For each public name, method and property: its parameters as [name, kind, default], or None if not callable."""
    found = {}
    for name in shipmon.__all__:
        found[name] = _parameters(public := getattr(shipmon, name))
        if inspect.isclass(public):
            found |= {f"{name}.{key}": _parameters(getattr(public, key)) for key in vars(public) if key[0] != "_"}
    return found


def _parameters(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in parameters]


def page_addresses():
    return sorted(entry[1] for section in SECTIONS.values() for entry in section)


def json_keys(folder):
    """For each line of the session: the path of every value that it prints, with the JSON types seen there."""
    for name, text in FILES.items():
        (folder / name).write_text(text)
    found = {}
    for line in SESSION.strip().splitlines():
        words = [word.format(data=DATA, tmp=folder) for word in line.split()]
        with contextlib.redirect_stdout(io.StringIO()) as out:
            assert main(["--workspace", str(folder / "workspace"), *words, "--json"]) == 0, line
        types = {}
        _collect(json.loads(out.getvalue()), "", types)
        found[line] = {path: " ".join(sorted(seen - {"NoneType"})) for path, seen in types.items() if path}
    return found


def _collect(value, path, types):
    types.setdefault(path, set()).add("number" if type(value) in (int, float) else type(value).__name__)
    if isinstance(value, dict) and path.rpartition(".")[2] not in KEYED_BY_DATA:
        for key, item in value.items():
            _collect(item, f"{path}.{key}", types)
    elif isinstance(value, list):
        for item in value:
            _collect(item, f"{path}[]", types)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        parts = {"commands": commands(), "python": python_names(), "json": json_keys(Path(scratch))}
    # One line for each command or name, so that the file can be searched.
    blocks = [
        f'"{part}": {{\n' + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items()) + "\n}"
        for part, entries in parts.items()
    ]
    sys.stdout.write("{\n" + ",\n".join([f'"pages": {json.dumps(page_addresses())}', *blocks]) + "\n}\n")
