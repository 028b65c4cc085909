"""Turn every record of a ship, in port too, into its ledger."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, fill, micros, values
from shipmon.constants import UNDER_WAY_KN
from shipmon.emissions.ledger import Ledger
from shipmon.fields import FIELDS, fuel_field
from shipmon.fuels import FUELS
from shipmon.physics.propulsion import fuel_from_power_t_per_day, power_from_torque_kw

USED_FIELDS = ["stw_kn", "sog_kn", "power_kw", "torque_knm", "shaft_rpm", *(name for name in FIELDS if "fuel" in name)]
LYING_STILL_KN = 1.0
_REPORT_HOURS = 4.0  # a record that stands for longer is a report on the hours before it, not a sample
_IDLING_SHARE = 0.2  # of the usual consumption under way
_CHUNK_ROWS = 500_000  # bounds the memory that a log of any length takes


@dataclass(frozen=True)
class Engines:
    """What is burnt where the records do not say, and how much of it for a kilowatt-hour."""

    main_fuel: str
    aux_fuel: str
    sfoc_g_per_kwh: float


def build_ledger(records: pd.DataFrame, engines: Engines) -> Ledger:
    """Sum records by day. Each has `hours`, the time it stands for; nothing is filled in for the time between them."""
    idling_t_per_day = _IDLING_SHARE * _usual_t_per_day(records, engines)
    chunks = (records.iloc[start : start + _CHUNK_ROWS] for start in range(0, max(len(records), 1), _CHUNK_ROWS))
    daily = pd.concat([_by_day(chunk, _rates(chunk, engines, idling_t_per_day)) for chunk in chunks])
    daily = daily.groupby(level=0).sum()
    daily = daily[[name for name in daily if ":" not in name or daily[name].any()]]
    return Ledger(daily.index.to_numpy(np.int64).astype("datetime64[D]"), tuple(daily.columns), daily.to_numpy(float))


def _speed_kn(records: pd.DataFrame) -> np.ndarray:
    """Over ground, as IMO counts distance; else through the water. Going astern counts too."""
    return np.abs(fill(values(records, "sog_kn"), values(records, "stw_kn")))


def main_engine_t_per_day(records: pd.DataFrame, engines: Engines) -> tuple[np.ndarray, np.ndarray]:
    """The main engine's consumption, NaN where unknown, and whether it was estimated from power."""
    speed_kn, metered = _speed_kn(records), values(records, "fuel_t_per_day")
    from_torque_kw = power_from_torque_kw(values(records, "torque_knm"), values(records, "shaft_rpm"))
    power_kw = np.abs(fill(values(records, "power_kw"), from_torque_kw))
    from_power = fuel_from_power_t_per_day(power_kw, engines.sfoc_g_per_kwh, FUELS[engines.main_fuel].lcv_mj_per_kg)
    # No fuel at sea speed is a dead meter, unless the engine is seen to be stopped as well.
    under_way = speed_kn >= UNDER_WAY_KN
    metered = np.where((metered == 0) & under_way & (power_kw != 0), np.nan, metered)
    burnt = fill(metered, from_power)
    return np.where(np.isnan(burnt) & (speed_kn < LYING_STILL_KN), 0.0, burnt), np.isnan(metered)


def _usual_t_per_day(records: pd.DataFrame, engines: Engines) -> float:
    sample = records.iloc[:: len(records) // _CHUNK_ROWS + 1]
    burnt = main_engine_t_per_day(sample, engines)[0][_speed_kn(sample) >= UNDER_WAY_KN]
    return float(np.nanmedian(burnt)) if np.isfinite(burnt).any() else 0.0


def _by_fuel(records: pd.DataFrame, total: np.ndarray, otherwise: str, *, auxiliary: bool) -> dict[str, np.ndarray]:
    """Split a consumption by the fuels that the records name. What they leave over is of the fuel `otherwise`."""
    names = {fuel: fuel_field(fuel, auxiliary=auxiliary) for fuel in FUELS}
    parts = {fuel: fill(values(records, name), 0.0) for fuel, name in names.items() if name in records}
    named = sum(parts.values(), np.zeros(len(records)))
    # The total rules, since an adjustment to it does not touch its parts.
    fit = np.divide(total, named, out=np.ones(len(records)), where=named > total)
    parts = {fuel: part * fit for fuel, part in parts.items()}
    rest = total - named
    parts[otherwise] = parts.get(otherwise, 0.0) + np.where(rest > 1e-9 * total, rest, 0.0)
    return parts


def _co2(by_fuel: dict[str, np.ndarray]) -> np.ndarray:
    return np.sum([burnt * FUELS[fuel].co2_t_per_t for fuel, burnt in by_fuel.items()], axis=0)


def _rates(records: pd.DataFrame, engines: Engines, idling_t_per_day: float) -> dict[str, np.ndarray]:
    """What each record adds to each column of the ledger in one hour."""
    speed_kn, aux_t_per_day = _speed_kn(records), values(records, "aux_fuel_t_per_day")
    main_t_per_day, estimated = main_engine_t_per_day(records, engines)
    has_speed, has_main, has_aux = np.isfinite(speed_kn), np.isfinite(main_t_per_day), np.isfinite(aux_t_per_day)
    speed_kn, main_t, aux_t = fill(speed_kn, 0.0), fill(main_t_per_day, 0.0) / 24, fill(aux_t_per_day, 0.0) / 24
    # Miles without their fuel would flatter the CII and fuel without its miles would spoil it. But a report from port
    # often leaves the speed blank, and its fuel must count.
    in_port = ~has_speed & (has_main | has_aux) & (24 * main_t <= idling_t_per_day)
    covered = (has_speed & has_main) | in_port
    at_sea = covered & (speed_kn >= UNDER_WAY_KN)
    main = _by_fuel(records, main_t * 24, engines.main_fuel, auxiliary=False)
    aux = _by_fuel(records, aux_t * 24, engines.aux_fuel, auxiliary=True)
    return {
        "covered_h": covered,
        "aux_h": covered & has_aux,
        "sea_h": at_sea,
        "distance_nm": speed_kn,
        "through_water_nm": speed_kn * np.isnan(values(records, "sog_kn")),
        "rated_nm": speed_kn * covered,
        "rated_co2_t": (_co2(main) + _co2(aux)) / 24 * covered,
        "sea_nm": speed_kn * at_sea,
        "sea_fuel_t": main_t * at_sea,
        "sea_co2_t": _co2(main) / 24 * at_sea,
        "estimated_t": main_t * estimated,
        **{f"main_t:{fuel}": burnt / 24 for fuel, burnt in main.items()},
        **{f"aux_t:{fuel}": burnt / 24 for fuel, burnt in aux.items()},
    }


def _by_day(records: pd.DataFrame, rates: dict[str, np.ndarray]) -> pd.DataFrame:
    record, day, hours = _pieces(records)
    days, row = np.unique(day, return_inverse=True)
    return pd.DataFrame({name: np.bincount(row, rate[record] * hours) for name, rate in rates.items()}, index=days)


def _pieces(records: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Record number, day and hours of each piece. A sample falls on its own day; a report is cut at every midnight."""
    hours = fill(values(records, "hours"), 0.0)
    end = micros(records) / US_PER_H
    is_report = np.isfinite(values(records, "duration_h")) | (hours > _REPORT_HOURS)
    start = np.where(is_report, end - hours, end)
    first = np.floor(start / 24).astype(np.int64)
    count = np.where(is_report, np.ceil(end / 24).astype(np.int64) - first, 1) * (hours > 0)
    record = np.repeat(np.arange(len(records)), count)
    day = first[record] + np.arange(len(record)) - (np.cumsum(count) - count)[record]
    cut = np.minimum(end[record], 24 * (day + 1)) - np.maximum(start[record], 24 * day)
    return record, day, np.where(is_report[record], cut, hours[record])
