"""The power that wind and waves add, worked out once for a ship and not again in each fold."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from shipmon.models import corrections
from shipmon.models.base import ModelContext, column

WIND = "wind"


def added_kw(source: str, conditions: pd.DataFrame, context: ModelContext) -> np.ndarray:
    """The power added by the wind, or by the waves according to one of `corrections.WAVE_METHODS`."""
    if _column_name(source) in conditions:
        return column(conditions, _column_name(source))
    particulars = context.particulars
    if source == WIND:
        newton = corrections.wind_newton(conditions, particulars)
    else:
        newton = corrections.wave_newton(source, conditions, particulars, context.methods)
    return corrections.added_power_kw(newton, conditions, particulars)


def with_added_kw(blocks: pd.DataFrame, sources: Iterable[str], context: ModelContext) -> pd.DataFrame:
    """The blocks with a column for each source, which `added_kw` then reads. Nothing in them is learnt from power."""
    return blocks.assign(**{_column_name(source): added_kw(source, blocks, context) for source in sorted(set(sources))})


def total_wave_height_m(conditions: pd.DataFrame) -> np.ndarray:
    """Wind sea and swell together, whose energies add. NaN where neither is known."""
    sea_m, swell_m = column(conditions, "wave_height_m"), column(conditions, "swell_height_m")
    total_m = np.hypot(np.nan_to_num(sea_m), np.nan_to_num(swell_m))
    return np.where(np.isnan(sea_m) & np.isnan(swell_m), np.nan, total_m)


def _column_name(source: str) -> str:
    return f"{source}_added_kw"
