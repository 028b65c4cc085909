"""Moved to `sea`."""

from shipmon.physics.sea import deep_water_limit_m as deep_water_limit_m
