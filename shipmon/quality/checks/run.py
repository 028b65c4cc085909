"""All the checks on one ship."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shipmon.arrays import values
from shipmon.history import Adjustment
from shipmon.progress import Progress, silent
from shipmon.quality import drift
from shipmon.quality.adjust import adjust, excluded
from shipmon.quality.checks import agreement, directions, gaps, ranges, stuck
from shipmon.quality.checks.finding import KINDS, CheckInputs, Finding
from shipmon.quality.frozen import frozen
from shipmon.quality.screen import ScreenedRecords, screen
from shipmon.quality.steady import SteadyState
from shipmon.settings import SteadySettings


def check_sensors(
    records: pd.DataFrame,
    steady: SteadyState,
    limits: SteadySettings | None = None,
    adjustments: Sequence[Adjustment] = (),
    *,
    progress: Progress = silent,
) -> list[Finding]:
    """What is still wrong once the adjustments are applied, warnings first. `steady` comes from the same inputs."""
    limits = limits or SteadySettings()
    screened = screen(records, steady.particulars, limits, adjustments)
    counted = ~excluded(records, adjustments)
    ship = CheckInputs(screened, steady.particulars, counted, counted & _under_way(screened, limits.min_speed_kn))
    checks = [  # generators: each does its work as it is read below
        gaps.gaps(ship),
        gaps.dropouts(ship),
        ranges.out_of_range(ship, adjust(records, adjustments), limits.min_draft_pct),
        ranges.zero_at_sea(ship),
        stuck.frozen_sensors(ship, limits.min_speed_kn),
        stuck.stale_drafts(ship),
        agreement.speed_log(ship),
        agreement.power_against_torque(ship),
        agreement.power_against_fuel(ship),
        directions.reversed_directions(steady),
    ]
    findings: list[Finding] = []
    for index, check in enumerate(checks):
        progress(index / len(checks), "Checking the sensors")
        findings += check
    return sorted(findings, key=lambda each: (each.severity != "warning", list(KINDS).index(each.kind), each.start))


def not_checked(steady: SteadyState) -> list[str]:
    """A sentence for each comparison that this ship's records do not allow, so that silence is not taken for health."""
    logged, days = set(steady.measured), steady.blocks["hours"].sum() / 24
    needs = (
        ("Speed-log drift needs speed both through water and over ground.", {"stw_kn", "sog_kn"} <= logged),
        (
            f"Speed-log drift needs {drift.MIN_DAYS} days at sea.",
            days >= drift.MIN_DAYS or not {"stw_kn", "sog_kn"} <= logged,
        ),
        (
            "Power against torque needs power, torque and shaft speed.",
            {"power_kw", "torque_knm", "shaft_rpm"} <= logged,
        ),
        ("Power against fuel needs both.", {"power_kw", "fuel_t_per_day"} <= logged),
        (
            "Reversed directions need wind or waves off the bow, over at least a week at sea.",
            directions.can_judge(steady),
        ),
    )
    return [sentence for sentence, met in needs if not met]


def _under_way(screened: ScreenedRecords, min_speed_kn: float) -> np.ndarray:
    """By the log or by GPS, since either may be at fault, but not by a frozen one where the other works."""
    sog_kn, hours = values(screened.records, "sog_kn"), screened.sampling.hours
    by_log, by_gps = screened.at_sea, sog_kn >= min_speed_kn
    log_stuck, gps_stuck = frozen(screened.speed_kn, hours, by_log), frozen(sog_kn, hours, by_gps)
    return (by_log & (~log_stuck | gps_stuck | np.isnan(sog_kn))) | (by_gps & ~gps_stuck)
