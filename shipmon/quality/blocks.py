"""Means over consecutive records. Blocks have `time`, `hours` (their weight), `count` and the mean of each field."""

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, Groups, as_times, micros, turn_deg, values
from shipmon.fields import FIELDS
from shipmon.quality.changes import steps

# A change this large between two blocks ends a mean. A judgement, near the filter's own limits.
_BREAKS = (("stw_kn", "difference", 0.6), ("draft_mean_m", "difference", 0.3), ("heading_deg", "angle", 25.0))


def field_mean(groups: Groups, name: str, x: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Each group's weighted mean of a field, as a circular mean for directions and longitude."""
    if name == "longitude_deg":
        return turn_deg(groups.mean(x, weight, circular=True))
    return groups.mean(x, weight, circular=name in FIELDS and FIELDS[name].circular)


def mean_times(groups: Groups, time_us: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Each group's weighted mean time, in microseconds."""
    first_us = time_us[groups.starts]
    after_us = groups.mean((time_us - groups.to_rows(first_us)).astype(float), weight)
    return first_us + np.nan_to_num(after_us).round().astype("int64")


def coarsen(blocks: pd.DataFrame, hours: float) -> pd.DataFrame:
    """Weighted means over up to `hours`, never across a gap or a change of speed, draft or heading."""
    weight = values(blocks, "hours")
    if len(blocks) < 2 or weight.min() >= hours:
        return blocks.reset_index(drop=True)
    time_us, window_us = micros(blocks), hours * US_PER_H
    apart = (np.diff(time_us) >= window_us) | (np.maximum(weight[1:], weight[:-1]) >= hours)
    for name, how, limit in _BREAKS:
        apart |= steps(values(blocks, name), how) > limit
    segment = np.cumsum(np.append(False, apart))
    segments = Groups.of(segment)
    # Block times wander by a few seconds, which must not push a seventh ten-minute block into an hour.
    since_us = time_us - segments.to_rows(time_us[segments.starts]) + weight * US_PER_H / 2
    groups = Groups.of(segment, since_us // window_us)

    columns = {"time": as_times(mean_times(groups, time_us, weight))}
    for name in blocks.columns.drop("time"):
        if name in ("hours", "count"):
            columns[name] = groups.sum(blocks[name].to_numpy())
        else:
            columns[name] = field_mean(groups, name, values(blocks, name), weight)
    return pd.DataFrame(columns, copy=False)
