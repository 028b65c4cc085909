"""Sensor checks: what looks wrong in a ship's records, and what to do about it."""
