"""The conditions that a ship has seen, and why a row lies outside them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.constants import DAYS_PER_YEAR
from shipmon.models.base import column
from shipmon.models.hybrid.calm import CalmTerms
from shipmon.models.hybrid.hull import HullTerms
from shipmon.models.hybrid.weather import folded_deg

_TAIL = 0.002  # the share of records at each end that is left out of a range
_FORWARD_DEG = 67.5
_DEEP_DRAFTS = 8.0  # water deeper than this many drafts has no effect


@dataclass(frozen=True)
class _Quantity:
    label: str
    unit: str
    margin: float
    bounded_below: bool = False
    bounded_above: bool = True


_QUANTITIES = {
    "speed": _Quantity("speed", "kn", 0.3, bounded_below=True),
    "speed_light": _Quantity("speed at a light draft", "kn", 1.0, bounded_below=True),
    "speed_deep": _Quantity("speed at a deep draft", "kn", 1.0, bounded_below=True),
    "draft": _Quantity("draft", "m", 0.3, bounded_below=True),
    "wind": _Quantity("wind", "m/s", 1.0),
    "head_wind": _Quantity("head wind", "m/s", 2.0),
    "waves": _Quantity("wave height", "m", 0.3),
    "head_waves": _Quantity("head sea", "m", 0.6),
    "depth": _Quantity("depth", "m", 2.0, bounded_below=True, bounded_above=False),
    "water_temp": _Quantity("water temperature", "°C", 4.0, bounded_below=True),
}
# A quantity is not reported where the more general one beside it already is.
_GENERAL = {"speed_light": "speed", "speed_deep": "speed", "head_wind": "wind", "head_waves": "waves"}


@dataclass(frozen=True)
class Envelope:
    """The logged range of each quantity. One that the ship does not log has no entry.

    `usual_drafts_m` are the medians of the light and of the deep drafts.
    """

    ranges: dict[str, tuple[float, float]]
    usual_drafts_m: tuple[float, float]

    @classmethod
    def of(cls, blocks: pd.DataFrame, calm: CalmTerms) -> "Envelope":
        ranges = {}
        for key, values in _values(blocks, calm).items():
            if len(seen := values[np.isfinite(values)]):
                low, high = np.quantile(seen, _TAIL, method="lower"), np.quantile(seen, 1 - _TAIL, method="higher")
                ranges[key] = (float(low), float(high))
        draft_m, deep = calm.draft(blocks), calm.loading(blocks) >= 0.5
        light_m, deep_m = (float(np.median(draft_m[rows] if rows.any() else draft_m)) for rows in (~deep, deep))
        return cls(ranges, (light_m, deep_m))

    def reasons(self, conditions: pd.DataFrame, days: np.ndarray, calm: CalmTerms, hull: HullTerms) -> np.ndarray:
        """For each row, the quantities outside the logged ranges, in words; empty if none is."""
        reasons = np.full(len(conditions), "", dtype=object)
        outside = {}
        for key, values in _values(conditions, calm).items():
            outside[key] = np.zeros(len(values), dtype=bool)
            for rows, reason in self._tests(key, values):
                rows = rows & ~outside.get(_GENERAL.get(key, ""), np.False_)
                reasons[rows] += f"; {reason}"
                outside[key] |= rows
        reasons[(days > hull.last_day + DAYS_PER_YEAR) | (days < hull.first_day - DAYS_PER_YEAR)] += (
            "; over a year from the records"
        )
        flagged = reasons != ""
        reasons[flagged] = [text[2:] for text in reasons[flagged]]
        return reasons

    def _tests(self, key: str, values: np.ndarray) -> list[tuple[np.ndarray, str]]:
        quantity = _QUANTITIES[key]
        if key not in self.ranges:
            return [] if key == "water_temp" else [(values > 0, f"no record of {quantity.label}")]
        low, high = self.ranges[key]
        tests = []
        if quantity.bounded_below:
            tests.append((values < low - quantity.margin, f"{quantity.label} below the {low:.1f} {quantity.unit} seen"))
        if quantity.bounded_above:
            tests.append(
                (values > high + quantity.margin, f"{quantity.label} above the {high:.1f} {quantity.unit} seen")
            )
        return tests


def _values(conditions: pd.DataFrame, calm: CalmTerms) -> dict[str, np.ndarray]:
    """Each quantity for each row, NaN where it does not apply."""
    speed, wind = column(conditions, "stw_kn"), column(conditions, "wind_true_speed_ms")
    waves = np.hypot(column(conditions, "wave_height_m"), column(conditions, "swell_height_m", 0.0))
    stated = column(conditions, "sea_from_wind", 0.0) < 0.5
    deep, depth = calm.loading(conditions) >= 0.5, column(conditions, "depth_m")
    return {
        "speed": speed,
        "speed_light": np.where(deep, np.nan, speed),
        "speed_deep": np.where(deep, speed, np.nan),
        "draft": column(conditions, "draft_mean_m"),
        "wind": wind,
        "head_wind": np.where(folded_deg(conditions, "wind_true_rel_angle_deg") < _FORWARD_DEG, wind, np.nan),
        "waves": np.where(stated, waves, np.nan),
        "head_waves": np.where(stated & (folded_deg(conditions, "wave_rel_angle_deg") < _FORWARD_DEG), waves, np.nan),
        "depth": np.where((depth > 0) & (depth < _DEEP_DRAFTS * calm.draft(conditions)), depth, np.nan),
        "water_temp": column(conditions, "water_temp_c"),
    }
