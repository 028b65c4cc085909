"""Periods and limits of hull monitoring."""

from dataclasses import dataclass

from shipmon.settings.spec import Group, number, plain


@dataclass(frozen=True)
class HullSettings(Group):
    correct_log_drift: bool = plain(True, "Correct clear speed-log drift against GPS")
    min_sea_days: int = number(25, "Fewest days at sea for a verdict", 10, 365)
    min_span_days: int = number(60, "Shortest record for a verdict or a rate (days)", 20, 730)
    smallest_step_pct: float = number(2.0, "Smallest unlogged step to report (points of power)", 0.5, 100)
    idle_days: int = number(10, "Shortest idle spell to mark (days)", 2, 365)

    docking_period_days: int = number(
        365, "ISO 19030 period after a docking (days)", 30, 1825, "For dry-docking and in-service performance."
    )
    maintenance_period_days: int = number(
        91, "ISO 19030 period around maintenance (days)", 14, 365, "For the maintenance trigger and effect."
    )
