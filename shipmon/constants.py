"""Unit conversions and conventions that several packages share."""

MS_PER_KN = 1852 / 3600
DAYS_PER_YEAR = 365.25

CUBE_LAW = 3.0
"""The exponent n in P ∝ Vⁿ when the resistance coefficient is constant (the propeller law)."""

UNDER_WAY_KN = 5.0
"""A ship at this speed or more is on passage. Tides and drift at anchor stay well below it."""
