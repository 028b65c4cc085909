"""Simulated ships with known truths, for the demo fleet and the tests."""
