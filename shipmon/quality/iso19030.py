"""The outlier filter, validation and reference conditions, following ISO 19030-2."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_S, Groups, values
from shipmon.constants import MS_PER_KN
from shipmon.fields import FIELDS
from shipmon.physics.sea import deep_water_limit_m

BLOCK_US = 600 * US_PER_S
OUTLIER_CHANNELS = (
    "stw_kn",
    "sog_kn",
    "power_kw",
    "shaft_rpm",
    "wind_rel_speed_ms",
    "wind_rel_angle_deg",
    "heading_deg",
    "rudder_deg",
    "depth_m",
    "water_temp_c",
)
MAX_TRUE_WIND_MS = 7.9
MAX_RUDDER_DEG = 5.0
MIN_WATER_TEMP_C = 2.0


def outliers(channels: Mapping[str, np.ndarray], blocks: Groups) -> np.ndarray:
    """Chauvenet's criterion, one pass per channel: N·erfc(Δ/(σ√2)) < 0.5 in any of them makes the sample an outlier."""
    found = np.zeros(blocks.rows, dtype=bool)
    for name, x in channels.items():
        squared = blocks.squared_deviation(x, circular=FIELDS[name].circular)
        sizes, which = np.unique(blocks.sum(~np.isnan(x)), return_inverse=True)
        sigmas = np.array([NormalDist().inv_cdf(1 - 0.25 / max(size, 1)) for size in sizes])
        found |= squared > blocks.to_rows(sigmas[which] ** 2 * blocks.mean(squared))
    return found


def reference_conditions(conditions: pd.DataFrame, beam_m: float | None) -> np.ndarray:
    """The rows in light wind, deep water above 2 °C and with little rudder. What was not logged rules nothing out.

    The standard also asks that power and displacement lie near the reference curve's. The caller tests that.
    """
    return ~(
        (values(conditions, "wind_true_speed_ms") > MAX_TRUE_WIND_MS)
        | (np.abs(values(conditions, "rudder_deg")) > MAX_RUDDER_DEG)
        | (values(conditions, "water_temp_c") <= MIN_WATER_TEMP_C)
        | shallow(
            values(conditions, "depth_m"), values(conditions, "stw_kn"), values(conditions, "draft_mean_m"), beam_m
        )
    )


def shallow(
    depth_m: np.ndarray, speed_kn: np.ndarray, draft_m: np.ndarray, beam_m: float | None, share: float = 1.0
) -> np.ndarray:
    """Depth at or under `share` of the standard's limit. A depth of 0 is an echo sounder with no bottom in range."""
    limit_m = deep_water_limit_m(speed_kn * MS_PER_KN, beam_m or 0.0, np.nan_to_num(draft_m))
    return (depth_m > 0) & (depth_m <= share * limit_m)
