"""Fuel, CO₂ and distance by day, and what the rules make of them: the CII and the EU ETS."""
