"""All the checks on one ship."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from shipmon.arrays import known, values
from shipmon.fuels import FUELS, Fuel
from shipmon.progress import Progress, silent
from shipmon.quality import drift
from shipmon.quality.adjust import possible
from shipmon.quality.checks import agreement, directions, gaps, hindcast, jumps, ranges, stuck
from shipmon.quality.checks.finding import KINDS, CheckInputs, Finding
from shipmon.quality.frozen import frozen
from shipmon.quality.reduction import ReducedRecords
from shipmon.quality.steady import SteadyState
from shipmon.settings import SteadySettings
from shipmon.weather.overlay import KINDS as WEATHER_KINDS


def check_sensors(
    reduced: ReducedRecords,
    steady: SteadyState,
    log_error: drift.LogError | None,
    limits: SteadySettings,
    *,
    fuels: Mapping[str, Fuel] = FUELS,
    progress: Progress = silent,
) -> list[Finding]:
    """What is still wrong once the adjustments are applied, warnings first.

    `steady` and `log_error` are those of `reduced`.
    """
    records = possible(reduced.sample)
    at_sea = reduced.counted & _under_way(records, reduced.outcomes, limits.min_speed_kn)
    ship = CheckInputs(reduced, steady, fuels, records, at_sea)
    compared = hindcast.comparisons(ship)
    # A hindcast is the better judge of a direction, so the ship's power judges only the others.
    judged = {each.direction_field for each in compared if not np.isnan(each.error_deg).all()}
    directions_left = {name for name in records if known(records, name)} - judged
    checks = [  # generators: each does its work as it is read below
        gaps.gaps(ship),
        gaps.dropouts(ship),
        ranges.out_of_range(ship, limits.min_draft_pct),
        ranges.zero_at_sea(ship),
        ranges.implausible_for_ship(ship),
        ranges.wrong_positions(ship),
        stuck.frozen_sensors(ship, limits.min_speed_kn),
        stuck.stale_drafts(ship),
        agreement.speed_log(ship, log_error),
        agreement.power_against_torque(ship),
        agreement.power_against_fuel(ship),
        jumps.power_jumps(steady),
        jumps.power_source_changes(steady),
        hindcast.biases(ship, compared),
        hindcast.wrong_directions(ship, compared),
        hindcast.clock_offset(ship),
        directions.reversed_directions(steady, directions_left),
    ]
    findings: list[Finding] = []
    for index, check in enumerate(checks):
        progress(index / len(checks), "Checking the sensors")
        findings += [finding for finding in check if not _explained(finding, findings)]
    return sorted(findings, key=lambda each: (each.severity != "warning", list(KINDS).index(each.kind), each.start))


def not_checked(steady: SteadyState) -> list[str]:
    """A sentence for each comparison that this ship's records do not allow, so that silence is not taken for health."""
    logged, days = set(steady.measured), steady.blocks["hours"].sum() / 24
    has_speeds, has_torque = {"stw_kn", "sog_kn"} <= logged, {"torque_knm", "shaft_rpm"} <= logged
    has_fuel = any(name.startswith("fuel_") for name in logged)
    needs = (
        ("Speed-log drift needs speed both through water and over ground.", has_speeds),
        (f"Speed-log drift needs {drift.MIN_DAYS} days at sea.", days >= drift.MIN_DAYS or not has_speeds),
        ("Power against torque needs power, torque and shaft speed.", "power_kw" in logged and has_torque),
        ("Power against fuel needs both.", has_fuel and ("power_kw" in logged or has_torque)),
        ("Whether fuel and power suit the ship needs its size.", steady.particulars.has_size),
        (
            "Reversed directions need wind or waves off the bow, over at least a week at sea.",
            directions.can_judge(steady),
        ),
    )
    return [sentence for sentence, met in needs if not met]


def not_held_against_hindcast(logged: Collection[str], joined: Collection[str]) -> list[str]:
    """A sentence for the ship's own wind, and one for its waves, if it has positions and no hindcast of them."""
    return [
        f"{kind.label} against a hindcast: join one on the Weather page."
        for kind in (WEATHER_KINDS["wind"], WEATHER_KINDS["waves"])
        if "latitude_deg" in logged
        and any(name.startswith(kind.logged_prefixes) for name in logged)
        and kind.fields[0] not in joined
    ]


def _explained(finding: Finding, earlier: list[Finding]) -> bool:
    """Whether it is a jump in power whose cause a comparison of two instruments has already named."""
    return finding.kind == "power_jump" and any(
        each.kind in ("speed_log_fault", "power_torque_mismatch", "power_fuel_mismatch")
        and each.start <= finding.end
        and finding.start <= each.end
        and abs(each.size_pct or 0) > abs(finding.size_pct or 0) / 4
        for each in earlier
    )


def _under_way(records: pd.DataFrame, outcomes: pd.DataFrame, min_speed_kn: float) -> np.ndarray:
    """By the log or by GPS, since either may be at fault, but not by a frozen one where the other works."""
    sog_kn, hours = values(records, "sog_kn"), values(outcomes, "hours")
    by_log, by_gps = outcomes["at_sea"].to_numpy(), sog_kn >= min_speed_kn
    log_stuck, gps_stuck = frozen(values(outcomes, "speed_kn"), hours, by_log), frozen(sog_kn, hours, by_gps)
    return (by_log & (~log_stuck | gps_stuck | np.isnan(sog_kn))) | (by_gps & ~gps_stuck)
