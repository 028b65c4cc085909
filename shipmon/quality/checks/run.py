"""All the checks on one ship."""

from collections.abc import Sequence

import pandas as pd

from shipmon.history import Adjustment
from shipmon.progress import Progress, silent
from shipmon.quality.adjust import adjust, excluded
from shipmon.quality.arrays import values
from shipmon.quality.checks import agreement, directions, gaps, ranges, stuck
from shipmon.quality.checks.finding import KINDS, Finding, Subject
from shipmon.quality.screen import screen
from shipmon.quality.steady import Steady
from shipmon.settings import SteadySettings


def check_sensors(
    records: pd.DataFrame,
    steady: Steady,
    limits: SteadySettings | None = None,
    adjustments: Sequence[Adjustment] = (),
    *,
    progress: Progress = silent,
) -> list[Finding]:
    """What is still wrong once the adjustments are applied, warnings first. `steady` comes from the same inputs."""
    limits = limits or SteadySettings()
    screened = screen(records, steady.particulars, limits, adjustments)
    counted = ~excluded(records, adjustments)
    at_sea = counted & (screened.at_sea | (values(screened.records, "sog_kn") >= limits.min_speed_kn))
    ship = Subject(screened, steady.particulars, counted, at_sea)
    checks = [  # generators: each does its work as it is read below
        gaps.gaps(ship),
        gaps.dropouts(ship),
        ranges.out_of_range(ship, adjust(records, adjustments), limits.min_draft_pct),
        ranges.zero_at_sea(ship),
        stuck.frozen_sensors(ship),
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
