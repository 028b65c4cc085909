"""Thresholds of the steady-state filter."""

from dataclasses import dataclass

from shipmon.settings.spec import Group, number

_BLOCK = (
    "Standard deviation within ten minutes, for logs with several records in that time. The default is ISO 19030's."
)
_CHANGE = "From one record or ten-minute block to the next. It widens by itself for a sensor that is noisier than this."


@dataclass(frozen=True)
class SteadySettings(Group):
    min_speed_kn: float = number(5.0, "Lowest speed at sea (kn)", 0.5, 20)
    depth_limit_pct: float = number(
        100.0, "Least water depth (% of ISO 19030's limit)", 0, 500, "0 keeps records in water of any depth."
    )
    min_draft_pct: float = number(
        30.0, "Least believable draft (% of the deepest)", 0, 90, "Lighter drafts at sea are taken as a sensor fault."
    )

    speed_spread_kn: float = number(0.5, "Largest spread of speed (kn)", 0.05, 10, _BLOCK)
    rpm_spread: float = number(3.0, "Largest spread of shaft speed (rpm)", 0.1, 200, _BLOCK)
    rudder_spread_deg: float = number(1.0, "Largest spread of rudder angle (°)", 0.1, 45, _BLOCK)

    speed_change_kn: float = number(0.7, "Largest change of speed (kn)", 0.05, 20, _CHANGE)
    rpm_change_pct: float = number(3.0, "Largest change of shaft speed (%)", 0.1, 100, _CHANGE)
    power_change_pct: float = number(12.0, "Largest change of power (%)", 0.5, 200, _CHANGE)
    heading_change_deg: float = number(20.0, "Largest change of heading (°)", 1, 180, _CHANGE)
    speed_slope_kn_per_h: float = number(
        1.0, "Largest lasting acceleration (kn per hour)", 0.05, 50, "Over five records or blocks in a row."
    )
    rudder_angle_deg: float = number(
        8.0, "Largest mean rudder angle (°)", 1, 90, "Counted from the ship's usual rudder angle at sea."
    )

    report_hours_pct: float = number(
        50.0, "Shortest noon report (% of the usual length)", 0, 100, "Shorter ones cover an arrival or a departure."
    )
    report_sea_speed_pct: float = number(
        95.0, "Least time at sea speed beside a stop (%)", 0, 100, "For the noon reports before and after a port stay."
    )
