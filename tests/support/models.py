"""Simulated ships for the tests of the models."""

from functools import cache

from shipmon.models.base import ModelContext
from shipmon.quality.steady import find_steady
from shipmon.settings import MethodSettings
from shipmon.simulation import Scenario, simulate
from shipmon.workspace.imports import NewImport


@cache
def sailed(**knobs):
    """The steady blocks of a scenario, and their context. Tests share them, so change only copies."""
    simulated = simulate(Scenario(**knobs))
    steady = find_steady(simulated.records, simulated.vessel)
    return steady.blocks, ModelContext(steady.particulars, MethodSettings(), simulated.events, simulated.trial_curves)


def store(workspace, vessel, records):
    workspace.add_vessel(vessel)
    workspace.add_imports(vessel.name, [NewImport("log.csv", b"", records)])
    return vessel.name
