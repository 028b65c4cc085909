"""Thresholds of the steady-state filter."""

from dataclasses import dataclass

from shipmon.settings.spec import Group, number


@dataclass(frozen=True)
class SteadySettings(Group):
    min_speed_kn: float = number(5.0, "Lowest speed at sea (kn)", 0.5, 20)
