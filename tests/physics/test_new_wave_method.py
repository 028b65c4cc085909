"""Follows the recipe for a wave method in a copy of the package."""

import json
import shutil
import subprocess
import sys

from shipmon.paths import PACKAGE

FILE = """
import numpy as np

PARTICULARS = ("beam_m",)
RANGE = "waves up to 1 m"

def mean_newton(sailing, sea, beam_m):
    return 100 * beam_m * np.square(sea.height_m)

def outside_range(sailing, sea, beam_m):
    return np.greater(sea.height_m, 1)
"""
LINE = '    "novel": _from_file("Novel", "#123456", "novel"),\n'
USE = """
from shipmon.charts.style import model_colour
from shipmon.cli.main import main
from shipmon.models.catalog import MODELS

assert model_colour("novel") == model_colour("trial+novel") == "#123456"
assert "Novel" in MODELS["novel"].label
main(["resistance", "Bulker", "sea.csv", "--method", "novel", "--json"])
"""


def test_a_wave_method_is_one_file_and_one_line(tmp_path, workspace, bulker):
    package = shutil.copytree(PACKAGE, tmp_path / "shipmon")
    (package / "physics" / "waves" / "novel.py").write_text(FILE, encoding="utf-8")
    registry = package / "models" / "wave_methods.py"
    text = registry.read_text(encoding="utf-8")
    registry.write_text(text.replace('    "kreitner":', LINE + '    "kreitner":'), encoding="utf-8")
    workspace.add_vessel(bulker)
    (tmp_path / "sea.csv").write_text("stw_kn,wave_height_m\n12,2\n")

    ran = subprocess.run([sys.executable, "-c", USE], cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    found = json.loads(ran.stdout)
    assert found["rows"][0]["novel_newton"] == 100 * 32 * 2**2
    assert found["outside_range_pct"] == {"novel": 100}
