"""Derive the fields that the models need from those that a log or a conditions file holds, listing each assumption."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import fill, known, values
from shipmon.fuels import FUELS, Fuel
from shipmon.particulars import Particulars
from shipmon.quality.propulsion import in_some_rows, power_kw, speed_through_water_kn, track_deg
from shipmon.quality.weather import sea_columns, wind_columns

_NEEDS_HEADING = ("wind_true_from_deg", "wave_from_deg", "swell_from_deg")


@dataclass(frozen=True)
class Derived:
    frame: pd.DataFrame
    assumptions: list[str]


def derive(
    frame: pd.DataFrame, particulars: Particulars, *, sea_from_wind: bool = True, fuels: Mapping[str, Fuel] = FUELS
) -> Derived:
    """Fill in both speeds, power, the three drafts, true and relative wind, and the sea, where physics allows.

    Other columns pass through, and deriving a derived frame changes nothing.
    """
    assumptions: list[str] = []
    stw_kn = speed_through_water_kn(frame, assumptions)
    frame = frame.assign(stw_kn=stw_kn, sog_kn=fill(values(frame, "sog_kn"), stw_kn), **_draft_columns(frame))
    if not np.isnan(power := power_kw(frame, particulars, assumptions, fuels)).all():
        frame = frame.assign(power_kw=power)
    heading_deg = _heading_deg(frame, assumptions)
    wind = wind_columns(frame, heading_deg, particulars, assumptions)
    frame = frame.assign(**wind) if wind else frame.drop(columns="wind_rel_speed_ms", errors="ignore")
    frame = frame.assign(**sea_columns(frame, heading_deg, sea_from_wind, assumptions))
    return Derived(frame, assumptions)


def mean_draft_m(frame: pd.DataFrame) -> np.ndarray:
    """The logged mean draft, or else the mean of the two ends, or else the one end that is known."""
    mean_m, fore_m, aft_m = (values(frame, name) for name in ("draft_mean_m", "draft_fore_m", "draft_aft_m"))
    if "draft_fore_m" not in frame and "draft_aft_m" not in frame:
        return mean_m
    ends_m = fill((fore_m + aft_m) / 2, fore_m, aft_m)
    return fill(mean_m, ends_m) if "draft_mean_m" in frame else ends_m


def _draft_columns(frame: pd.DataFrame) -> dict[str, np.ndarray]:
    mean_m, fore_m, aft_m = mean_draft_m(frame), values(frame, "draft_fore_m"), values(frame, "draft_aft_m")
    if np.isnan(mean_m).all():
        return {}
    return {
        "draft_mean_m": mean_m,
        "draft_fore_m": fill(fore_m, 2 * mean_m - aft_m, mean_m),
        "draft_aft_m": fill(aft_m, 2 * mean_m - fore_m, mean_m),
    }


def _heading_deg(frame: pd.DataFrame, assumptions: list[str]) -> np.ndarray:
    """The heading, or else the course over ground, or else the track where a direction from north needs one."""
    heading_deg = fill(values(frame, "heading_deg"), values(frame, "course_deg"))
    if (lacking := np.isnan(heading_deg)).any() and any(known(frame, name) for name in _NEEDS_HEADING):
        heading_deg = fill(heading_deg, track_deg(frame))
        if (used := lacking & ~np.isnan(heading_deg)).any():
            where = "" if lacking.all() else in_some_rows(used)
            assumptions.append(f"Heading is not logged{where}, and is taken from the track between positions.")
    return heading_deg
