"""Simulated ships with known truths, for the demo fleet, tests and benchmarks."""

from shipmon.simulation.run import Simulated, simulate
from shipmon.simulation.scenario import NOON_FIELDS, SENSOR_FIELDS, Cleaning, Fault, Scenario, without

__all__ = ["NOON_FIELDS", "SENSOR_FIELDS", "Cleaning", "Fault", "Scenario", "Simulated", "simulate", "without"]
