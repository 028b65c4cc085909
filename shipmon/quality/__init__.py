"""Derived values, steady state and sensor checks."""
