"""A program written against a release keeps working: every later version offers at least what each one did."""

import json
from pathlib import Path

import pytest

from tests.promises import surface

RELEASES = sorted((Path(__file__).parent / "released").glob("*.json"))
WIDER_NARGS = {None: ("?", "+", "*"), "?": ("*",), "+": ("*",)}


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text())


@pytest.fixture(scope="module")
def json_keys(tmp_path_factory):
    return surface.json_keys(tmp_path_factory.mktemp("session"))


def assert_accepts_as_much(now, then, where):
    assert now["nargs"] in (then["nargs"], *WIDER_NARGS.get(then["nargs"], ())), where
    assert then["required"] or not now["required"], where
    assert not now["choices"] or (then["choices"] and set(then["choices"]) <= set(now["choices"])), where


def test_commands_and_flags(released):
    current = surface.commands()
    for name, then in released["commands"].items():
        now = current[name]
        for flag, shape in then["flags"].items():
            assert_accepts_as_much(now["flags"][flag], shape, f"{name} {flag}")
        for at, shape in enumerate(then["positionals"]):
            assert_accepts_as_much(now["positionals"][at], shape, f"{name}, argument {at + 1}")
        added = [shape for flag, shape in now["flags"].items() if flag not in then["flags"]]
        assert not any(shape["required"] for shape in added + now["positionals"][len(then["positionals"]) :]), name


def test_python_signatures(released):
    current = surface.python_names()
    for name, then in released["python"].items():
        now = current[name]
        if then is None:
            continue
        positional = [parameter for parameter in then if parameter[1] not in ("KEYWORD_ONLY", "VAR_KEYWORD")]
        assert now[: len(positional)] == positional, name
        assert all(parameter in now for parameter in then), name
        assert all(default for *_, default in (parameter for parameter in now if parameter not in then)), name


def test_page_addresses(released):
    assert set(released["pages"]) <= set(surface.page_addresses())


def test_json_keys_and_their_types(released, json_keys):
    for line, then in released["json"].items():
        now = json_keys[line]
        assert not sorted(then.keys() - now.keys()), f"`{line}` lost these keys"
        changed = [path for path, types in then.items() if types and not set(now[path].split()) <= set(types.split())]
        assert not changed, f"`{line}` changed the type of these"
