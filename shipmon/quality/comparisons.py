"""Two instruments against each other in each steady block, as 100·ln of their ratio: about the difference in %."""

import numpy as np
import pandas as pd

from shipmon.arrays import micros, values
from shipmon.quality.propulsion import current_along_kn, generator_kw
from shipmon.quality.sfoc import log_excess_fuel


def log_over_gps_pct(blocks: pd.DataFrame) -> np.ndarray:
    """The speed log over GPS less any known current. NaN where either speed stands in for the other."""
    gps_kn = values(blocks, "sog_kn") - np.nan_to_num(current_along_kn(blocks))
    stand_in = (values(blocks, "stw_from_gps") > 0) | (values(blocks, "sog_from_log") > 0)
    ratio = values(blocks, "stw_kn") / np.where(stand_in | (gps_kn <= 0), np.nan, gps_kn)
    return 100 * np.log(np.where(ratio > 0, ratio, np.nan))


def fuel_over_power_pct(blocks: pd.DataFrame) -> np.ndarray:
    """Fuel over what the ship's own SFOC curve gives for the metered power. NaN without both a meter and fuel."""
    engine_kw = values(blocks, "power_kw") + generator_kw(blocks)
    engine_kw[values(blocks, "power_from_fuel") > 0] = np.nan
    return 100 * log_excess_fuel(engine_kw, values(blocks, "fuel_power_kw"), micros(blocks))
