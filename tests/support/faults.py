"""Planted sensor faults and healthy ships, for the tests and benchmarks of the filter and the sensor checks."""

import numpy as np

from shipmon.arrays import runs
from shipmon.constants import UNDER_WAY_KN
from shipmon.quality.checks.run import check_sensors
from shipmon.quality.drift import sampled_log_error
from shipmon.quality.reasons import STEADY
from shipmon.quality.reduction import reduce_records
from shipmon.quality.screen import screen
from shipmon.quality.steady import particulars_for, steady_blocks
from shipmon.settings import SteadySettings
from shipmon.simulation import Cleaning, Fault, Scenario, simulate, without
from shipmon.simulation.scenario import NOON_S
from shipmon.weather.overlay import Hindcast

HINDCAST = (*without("wind"), "wind_true_speed_ms", "wind_true_from_deg")
SWELL = (*without(), "swell_height_m", "swell_peak_period_s", "swell_from_deg")


def _fault(*args, **knobs):
    return {"faults": (Fault(*args),), **knobs}


FAULTS = {
    "10-day gap": (_fault("gap", None, 200, 10), "gap", "time"),
    "speed log frozen for 10 days": (_fault("frozen", "stw_kn", 200, 10), "frozen", "stw_kn"),
    "anemometer frozen for 10 days": (_fault("frozen", "wind_rel_speed_ms", 200, 10), "frozen", "wind_rel_speed_ms"),
    "impossible speeds": (_fault("spikes", "stw_kn", 200, 20, 99), "out_of_range", "stw_kn"),
    "power of three times MCR": (_fault("spikes", "power_kw", 200, 20, 27_000), "out_of_range", "power_kw"),
    "fuel at zero for 10 days": (_fault("scale", "fuel_t_per_day", 200, 10, 0), "zero_at_sea", "fuel_t_per_day"),
    "log drifting 1.5 % a year": ({"log_drift_pct_per_year": 1.5}, "speed_log_drift", "stw_kn"),
    "log drifting 1.5 % a year, noon reports": (
        {"log_drift_pct_per_year": -1.5, "interval_s": NOON_S},
        "speed_log_drift",
        "stw_kn",
    ),
    "log jumping by 3 %": (_fault("scale", "stw_kn", 400, 999, 1.03), "speed_log_drift", "stw_kn"),
    "log 10 % low for 20 days": (_fault("scale", "stw_kn", 400, 20, 0.9), "speed_log_fault", "stw_kn"),
    "log 10 % low for the last 15 days, noon reports": (
        _fault("scale", "stw_kn", 715, 15, 0.9, interval_s=NOON_S),
        "speed_log_fault",
        "stw_kn",
    ),
    "half the power for 50 days, no fuel": (
        _fault("scale", "power_kw", 200, 50, 0.5, fields=without("torque", "fuel")),
        "power_jump",
        "power_kw",
    ),
    "relative wind reversed": (_fault("reversed", "wind_rel_angle_deg"), "direction_reversed", "wind_rel_angle_deg"),
    "true wind reversed": (
        _fault("reversed", "wind_true_from_deg", fields=HINDCAST),
        "direction_reversed",
        "wind_true_from_deg",
    ),
    "true wind reversed, noon reports": (
        _fault("reversed", "wind_true_from_deg", interval_s=NOON_S),
        "direction_reversed",
        "wind_true_from_deg",
    ),
    "waves reversed": (_fault("reversed", "wave_from_deg"), "direction_reversed", "wave_from_deg"),
    "waves reversed for 90 days": (_fault("reversed", "wave_from_deg", 200, 90), "direction_reversed", "wave_from_deg"),
    "torque 6 % off for 30 days": (_fault("scale", "torque_knm", 200, 30, 1.06), "power_torque_mismatch", "power_kw"),
    "power 12 % off for 60 days": (
        _fault("scale", "power_kw", 200, 60, 1.12, fields=without("torque")),
        "power_fuel_mismatch",
        "power_kw",
    ),
    "drafts not updated for 60 days": (
        {"faults": (Fault("frozen", "draft_fore_m", 200, 60), Fault("frozen", "draft_aft_m", 200, 60))},
        "draft_not_updated",
        "draft_fore_m",
    ),
}
"""Each fault's scenario, and the kind and field of the finding that it must give."""

HEALTHY = {
    "hourly log": {},
    "hindcast wind, swell, fouling and a cleaning": {
        "fields": (*HINDCAST, *SWELL[-3:]),
        "fouling_pct_per_year": 12,
        "cleanings": (Cleaning(400),),
    },
    "strong currents, slow steaming, shallow water": {"current_kn": 0.7, "slow_from_day": 300, "shallow_from_day": 500},
    "noon reports": {"interval_s": NOON_S, "fouling_pct_per_year": 9},
    "90 days of 10-minute means": {"interval_s": 600, "days": 90},
    "36 days": {"days": 36},
}


def check(records, vessel, adjustments=(), hindcast=None):
    limits = SteadySettings()
    reduced = reduce_records(screen(records, particulars_for(vessel, records), limits, adjustments, hindcast=hindcast))
    return check_sensors(reduced, steady_blocks(reduced, vessel), sampled_log_error(reduced), limits)


def with_hindcast(seed, **knobs):
    """A simulated ship with its own wind and waves, and a hindcast with errors of its own."""
    joined = ("wind_true_speed_ms", "wind_true_from_deg", "current_speed_kn", "current_to_deg")
    waves = ("wave_height_m", "wave_peak_period_s", "wave_from_deg")
    simulated = simulate(Scenario(seed=seed, fields=(*without(), *joined), **knobs))
    records, values = simulated.records.drop(columns=list(joined)), simulated.records[[*joined, *waves]]
    noise = np.random.default_rng(seed).standard_normal((2, len(records) // 12 + 1)).repeat(12, axis=1)
    records["wave_height_m"] *= np.exp(0.25 * noise[0, : len(records)])
    records["wave_from_deg"] = (records["wave_from_deg"] + 25 * noise[1, : len(records)]) % 360
    return simulated, records, Hindcast(values, {kind: ["simulated"] for kind in ("wind", "waves", "current")})


def passing_shares(seed, interval_s, days):
    """The shares that pass the filter: of the records in which the ship is not cruising, of those of them under way,
    of those in a manoeuvre over which power changes by 6 % or more, and of the cruising records.
    """
    simulated = simulate(Scenario(seed=seed, interval_s=interval_s, days=days))
    records, truth = simulated.records, simulated.truth
    passed = screen(records, particulars_for(simulated.vessel, records), SteadySettings()).codes == STEADY
    cruising, power_kw = truth["steady"].to_numpy(), truth["power_kw"].to_numpy()
    under_way, large = ~cruising & (truth["stw_kn"].to_numpy() >= UNDER_WAY_KN), np.zeros(len(truth), dtype=bool)
    for first, after in zip(*runs(under_way), strict=True):
        around_kw = power_kw[max(first - 1, 0) : after + 1]
        large[first:after] = np.ptp(around_kw) >= 0.06 * around_kw.max()
    return [passed[rows].mean() for rows in (~cruising, under_way, large, cruising)]


def findings_of(seed, **knobs):
    simulated = simulate(Scenario(seed=seed, **knobs))
    return check(simulated.records, simulated.vessel)
