"""Periods and limits of hull monitoring."""

from dataclasses import dataclass

from shipmon.settings.spec import Group, plain


@dataclass(frozen=True)
class HullSettings(Group):
    correct_log_drift: bool = plain(True, "Correct clear speed-log drift against GPS")
