"""What each record adds to the totals, and which of its amounts the ship cannot have had."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from shipmon.arrays import fill, quantile, values
from shipmon.constants import UNDER_WAY_KN
from shipmon.fields import FIELDS, fuel_field
from shipmon.fuels import FUELS, REFERENCE_LCV_MJ_PER_KG, Fuel
from shipmon.physics.propulsion import fuel_from_power_t_per_day, power_from_torque_kw
from shipmon.quality.propulsion import MOST_TIMES_USUAL_FUEL, fuel_beyond_belief

LYING_STILL_KN = 1.0
AUX_AMOUNTS = ("boiler_t", "cargo_heating_t", "cargo_pump_t", "cargo_electric_kwh")

# The limits are judgements, set well above what a ship does, so that only a slip of the pen or of a meter passes them.
_MOST_G_PER_KWH = 300.0  # at the full rating: half as much again as a thirsty engine needs
_MOST_TIMES_ESTIMATED_MCR = 2.0
_MOST_AUX_T_PER_DAY = 100.0  # allowed on any ship, since boilers and hotel load do not go by the main engine
_MOST_TIMES_DESIGN_SPEED, _MOST_TIMES_USUAL_SPEED = 1.5, 2.2
_FEWEST_TO_JUDGE = 4  # reports under way


@dataclass(frozen=True)
class Engines:
    """What is burnt where the records do not say, how much of it for a kilowatt-hour, and the ship's stated limits."""

    main_fuel: str
    aux_fuel: str
    sfoc_g_per_kwh: float
    mcr_kw: float | None = None
    design_speed_kn: float | None = None
    fuels: dict[str, Fuel] = field(default_factory=FUELS.copy)
    estimated_mcr_kw: float | None = None
    """From the ship's type and size, where no rating is stated."""


@dataclass(frozen=True)
class Rejected:
    """Amounts that are not counted: the `rows`, and an `amount` for each, in nm if `what` is distance and else in t."""

    what: str
    reason: str
    rows: np.ndarray
    amount: np.ndarray


@dataclass(frozen=True)
class RecordAmounts:
    """Each record's amounts in three groups, each of which is known or unknown as a whole.

    Each group's first array is its total, NaN where unknown.
    """

    motion: dict[str, np.ndarray]
    main: dict[str, np.ndarray]
    aux: dict[str, np.ndarray]
    rejected: list[Rejected]


def record_amounts(records: pd.DataFrame, interval_h: np.ndarray, engines: Engines, *, reports: bool) -> RecordAmounts:
    """The amounts over each record's interval, as `fields` defines them. `reports` are also judged by one another."""
    rejected: list[Rejected] = []

    def without(x: np.ndarray, what: str, faults: dict[str, np.ndarray]) -> np.ndarray:
        for reason, wrong in faults.items():
            if len(rows := np.flatnonzero(wrong & ~np.isnan(x))):
                rejected.append(Rejected(what, reason, rows, x[rows]))
                x = np.where(wrong, np.nan, x)
        return x

    duration_h = values(records, "duration_h")
    hours = np.where(duration_h > 0, duration_h, interval_h)
    # A short report's amounts are coarsely rounded, so they are judged as if it lasted an hour.
    judged_h = np.maximum(np.maximum(interval_h, hours), 1.0 if reports else 0.0)
    # IMO counts distance over ground. Going astern counts too.
    over_ground_nm = fill(values(records, "distance_nm"), np.abs(values(records, "sog_kn")) * hours)
    distance_nm = fill(over_ground_nm, np.abs(values(records, "stw_kn")) * hours)
    distance_nm = without(distance_nm, "distance", _distance_faults(distance_nm / judged_h, engines, reports))
    speed_kn = distance_nm / hours
    under_way = speed_kn >= UNDER_WAY_KN

    from_torque_kw = power_from_torque_kw(values(records, "torque_knm"), values(records, "shaft_rpm"))
    power_kw = np.abs(fill(values(records, "power_kw"), from_torque_kw))
    lcv_mj_per_kg = engines.fuels[engines.main_fuel].lcv_mj_per_kg
    from_power_t = fuel_from_power_t_per_day(power_kw, engines.sfoc_g_per_kwh, lcv_mj_per_kg) * hours / 24

    stated_t, main_shares = _fuel(records, hours, engines.main_fuel, auxiliary=False)
    to_oil = _oil_equivalent(main_shares, engines) * 24 / judged_h
    by_power = from_power_t * lcv_mj_per_kg / REFERENCE_LCV_MJ_PER_KG * 24 / judged_h
    faults = _main_faults(stated_t * to_oil, by_power, speed_kn, engines, reports)
    metered_t = without(stated_t, "main engine fuel", faults)
    # No fuel at sea speed is a dead meter, unless the engine is seen to be stopped as well.
    metered_t = np.where((metered_t == 0) & under_way & (power_kw != 0), np.nan, metered_t)
    if reports:  # A report that is left out leaves a gap, for its sender to fill.
        from_power_t = np.where(np.logical_or.reduce(list(faults.values())), np.nan, from_power_t)
    main_t = fill(metered_t, from_power_t, np.where(speed_kn < LYING_STILL_KN, 0.0, np.nan))

    aux_t, aux_shares = _fuel(records, interval_h, engines.aux_fuel, auxiliary=True)
    # A report that states only its hours under way still holds a whole day's auxiliary fuel.
    aux_h = np.maximum(judged_h, 24.0 if reports else 0.0)
    aux_t = without(aux_t, "auxiliary fuel", _aux_faults(aux_t * 24 / aux_h, aux_shares, engines))
    motion = {
        "distance_nm": distance_nm,
        "through_water_nm": distance_nm * np.isnan(over_ground_nm),
        "under_way_nm": distance_nm * under_way,
        "under_way_h": hours * under_way,
        "ice_nm": np.clip(values(records, "ice_distance_nm"), 0, distance_nm),
    }
    main = {"main_t": main_t, "estimated_t": main_t * np.isnan(metered_t)}
    main |= {f"main_t:{fuel}": main_t * share for fuel, share in main_shares.items()}
    aux = {"aux_t": aux_t} | {f"aux_t:{fuel}": aux_t * share for fuel, share in aux_shares.items()}
    for name in records.columns.intersection(AUX_AMOUNTS):
        aux[name] = np.clip(values(records, name), 0, aux_t if FIELDS[name].unit == "t" else None)
    return RecordAmounts(motion, main, aux, rejected)


def _fuel(
    records: pd.DataFrame, hours: np.ndarray, usual: str, *, auxiliary: bool
) -> tuple[np.ndarray, dict[str, np.ndarray | float]]:
    """Tonnes, and each fuel's share of them. What the named fuels leave over is of the `usual` fuel."""
    total = values(records, "aux_fuel_t_per_day" if auxiliary else "fuel_t_per_day")
    names = {fuel: name for fuel in FUELS if (name := fuel_field(fuel, auxiliary=auxiliary)) in records}
    if not names:
        return total * hours / 24, {usual: 1.0}
    parts = {fuel: np.fmax(values(records, name), 0.0) for fuel, name in names.items()}
    named = sum(parts.values(), np.zeros(len(records)))
    # The total rules, since an adjustment to it does not touch its parts.
    whole = np.fmax(total, named)
    shares: dict = {fuel: part / np.where(whole > 0, whole, 1) for fuel, part in parts.items()}
    rest = 1 - sum(shares.values())
    shares[usual] = shares.get(usual, 0.0) + np.where(rest > 1e-9, rest, 0.0)
    return total * hours / 24, shares


def _oil_equivalent(shares: dict[str, np.ndarray | float], engines: Engines) -> np.ndarray | float:
    """Tonnes of the reference fuel that hold the energy of a tonne of this mix."""
    return sum(share * engines.fuels[fuel].lcv_mj_per_kg for fuel, share in shares.items()) / REFERENCE_LCV_MJ_PER_KG


def _most_t_per_day(mcr_kw: float | None) -> float:
    return (mcr_kw or np.inf) * _MOST_G_PER_KWH * 24e-6


def _distance_faults(speed_kn: np.ndarray, engines: Engines, reports: bool) -> dict[str, np.ndarray]:
    most_kn = FIELDS["sog_kn"].high
    if reports:
        sailing_kn = speed_kn[(speed_kn >= UNDER_WAY_KN) & (speed_kn <= most_kn)]
        usual_kn = quantile(sailing_kn, 0.75) if len(sailing_kn) >= _FEWEST_TO_JUDGE else np.nan
        if engines.design_speed_kn:
            most_kn = min(most_kn, _MOST_TIMES_DESIGN_SPEED * np.fmax(engines.design_speed_kn, usual_kn))
        else:
            most_kn = np.fmin(most_kn, _MOST_TIMES_USUAL_SPEED * usual_kn)
    return {"it is negative": speed_kn < 0, f"it means more than {most_kn:.0f} kn": speed_kn > most_kn}


def _main_faults(
    t_per_day: np.ndarray, by_power_t_per_day: np.ndarray, speed_kn: np.ndarray, engines: Engines, reports: bool
) -> dict[str, np.ndarray]:
    """Rates are of the reference fuel. One that the logged power bears out is believed, whatever the stated rating."""
    doubtful = ~(t_per_day <= by_power_t_per_day * _MOST_G_PER_KWH / engines.sfoc_g_per_kwh)
    most_by_size = _most_t_per_day(engines.estimated_mcr_kw) * _MOST_TIMES_ESTIMATED_MCR
    faults = {
        "it is negative": t_per_day < 0,
        f"more than {engines.mcr_kw or 0:,.0f} kW can burn": doubtful & (t_per_day > _most_t_per_day(engines.mcr_kw)),
        "more than any ship burns": t_per_day > FIELDS["fuel_t_per_day"].high,
        "more than a ship of this size can burn": doubtful & (t_per_day > most_by_size),
    }
    if reports:
        too_much = fuel_beyond_belief(t_per_day, speed_kn, by_power_t_per_day)
        faults[f"over {MOST_TIMES_USUAL_FUEL:g} times what its speed and power call for"] = too_much
    return faults


def _aux_faults(
    t_per_day: np.ndarray, shares: dict[str, np.ndarray | float], engines: Engines
) -> dict[str, np.ndarray]:
    most = min(max(_most_t_per_day(engines.mcr_kw), _MOST_AUX_T_PER_DAY), FIELDS["aux_fuel_t_per_day"].high)
    too_much = t_per_day * _oil_equivalent(shares, engines) > most
    return {"it is negative": t_per_day < 0, f"more than {most:.0f} t a day": too_much}
