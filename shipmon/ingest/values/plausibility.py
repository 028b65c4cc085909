"""Whether a column's values, in a guessed unit, make sense for this ship at its logged speed."""

import numpy as np

from shipmon.constants import UNDER_WAY_KN
from shipmon.ingest.values.reading import Reading, level
from shipmon.physics.propulsion import admiralty_power_kw

USUAL_T_PER_DAY_PER_KW = 190 * 24 / 1e6

# All judgements, and wide: they must catch a unit that is 24 or 1,000 times off, and pass a ship in ballast or a gale.
_SMALLEST_SHIP_T = 1_000
_LEAST_OF_ADMIRALTY = {"fuel_t_per_day": 0.25, "power_kw": 0.1}
_MOST_OF_ADMIRALTY = 2.2
_MOST_OF_MCR = {"fuel_t_per_day": 1.5, "power_kw": 5.0}
_FUEL_OVER_POWER = (0.2, 4.0)
_MOST_OF_DESIGN = 1.4


def misfit(quantity: str, values: np.ndarray, rows: np.ndarray, reading: Reading) -> str:
    """Returns "too little", "too much", or nothing. `values` are in the field's unit, and are those of `rows`."""
    context = reading.context
    if context.lenient or not np.isfinite(values).any():
        return ""
    if quantity in ("stw_kn", "sog_kn"):
        return "too much" * (level(values) > _MOST_OF_DESIGN * (context.design_speed_kn or np.inf))
    if quantity.startswith("draft_"):
        return "too much" * (level(values) > _MOST_OF_DESIGN * (context.design_draft_m or np.inf))
    if quantity not in _MOST_OF_MCR or reading.speed_kn is None:
        return ""
    knots = reading.speed_kn[rows]
    sailing = (knots > max(1.5 * UNDER_WAY_KN, 0.7 * level(knots))) & (values > 0)
    if not sailing.any():
        return ""
    power_kw = values[sailing] / (USUAL_T_PER_DAY_PER_KW if quantity == "fuel_t_per_day" else 1)
    logged_kw = reading.values["power_kw"][rows][sailing] if "power_kw" in reading.values else np.zeros(0)
    if (logged_kw > 0).any():
        low, high = (share * np.median(logged_kw[logged_kw > 0]) for share in _FUEL_OVER_POWER)
    else:
        expected_kw = float(admiralty_power_kw(context.displacement_t or _SMALLEST_SHIP_T, np.median(knots[sailing])))
        low = _LEAST_OF_ADMIRALTY[quantity] * expected_kw
        high = max(_MOST_OF_MCR[quantity] * (context.mcr_kw or np.inf), _MOST_OF_ADMIRALTY * expected_kw)
    typical = np.percentile(power_kw, 75, method="lower")
    return "too little" if typical < low else "too much" if typical > high else ""
