"""Hindcast weather along a ship's track: from grid files or from Open-Meteo, and its place in the records."""
