"""The published wind and wave corrections, applied to a ship's conditions.

Conditions are records after `quality.derive`. Missing wind or waves add nothing, a missing draft is the design draft,
a missing wave angle is head seas, and a missing period is that of a fully developed sea of the height given.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields

import numpy as np
import pandas as pd

from shipmon.arrays import fill, values
from shipmon.constants import MS_PER_KN
from shipmon.errors import NotEnoughData, ShipmonError
from shipmon.models.base import ModelContext
from shipmon.models.wave_methods import WAVE_METHODS, Encounter, WaveMethod, missing_dimensions, wave_hull
from shipmon.particulars import Particulars
from shipmon.particulars.builder import numbers
from shipmon.physics import fujiwara, wind, wind_tables
from shipmon.physics.basics import Array
from shipmon.physics.propulsion import power_from_resistance_kw
from shipmon.physics.sea import peak_period_from_height_s
from shipmon.physics.spectra import GAMMA, SWELL_SPREADING, WIND_SEA_SPREADING
from shipmon.physics.waves import mittendorf
from shipmon.physics.waves.inputs import Sailing, Sea
from shipmon.settings.methods import MethodSettings
from shipmon.vessel import Vessel

WIND = "wind"
"""The source of added power that is not a wave method."""

_WINDAGE_KEYS = tuple(spec.name for spec in fields(fujiwara.Windage))


def missing_for_wind(particulars: Particulars) -> str | None:
    """Why the wind correction cannot be made for this ship, or None if it can."""
    try:
        wind_tables.check_wind_table(particulars.vessel.wind_table)
    except ShipmonError as error:
        return str(error)
    return missing_dimensions(particulars)


def wind_keys(particulars: Particulars) -> tuple[str, ...]:
    """The particulars that the wind correction uses, for `Particulars.assumptions`."""
    shape = ("beam_m", "frontal_area_m2") if particulars.vessel.wind_table else _WINDAGE_KEYS
    return (*shape, "design_draft_m")


def wind_newton(conditions: pd.DataFrame, particulars: Particulars) -> Array:
    """Air resistance beyond that of still air (DeKeyser et al., Eq. 12), by the ship's ITTC table or by Fujiwara."""
    _require("The wind correction", missing_for_wind(particulars))
    vessel = particulars.vessel
    speed_ms, angle_deg = values(conditions, "wind_rel_speed_ms"), values(conditions, "wind_rel_angle_deg")
    at_design_draft = fujiwara.Windage(*numbers(vessel, *_WINDAGE_KEYS))
    (design_draft_m,) = numbers(vessel, "design_draft_m")
    windage = at_design_draft.raised(design_draft_m - _sailing(conditions, vessel).mean_draft_m)
    if vessel.wind_table:
        actual, head = (wind_tables.coefficient(angle, vessel.wind_table) for angle in (angle_deg, 0))
    else:
        actual, head = (fujiwara.coefficient(angle, windage) for angle in (angle_deg, 0))
    ship_ms = np.maximum(_first_known(conditions, "sog_kn", "stw_kn"), 0) * MS_PER_KN
    return np.nan_to_num(wind.added_resistance_newton(actual, head, windage.frontal_area_m2, speed_ms, ship_ms))


def wave_newton(method: str, conditions: pd.DataFrame, particulars: Particulars, methods: MethodSettings) -> Array:
    """Mean added resistance by one of `WAVE_METHODS`: that of the wind sea plus that of the swell."""
    return _sum_over_seas(_usable(method, particulars).newton, conditions, particulars, methods)


def mittendorf_band_newton(
    conditions: pd.DataFrame, particulars: Particulars, methods: MethodSettings
) -> tuple[Array, Array]:
    """The low and high ends of Mittendorf's 90 % interval."""
    _usable("mittendorf", particulars)
    band = np.zeros((2, len(conditions)))
    for rows, met in _encounters(conditions, particulars, methods):
        hull = wave_hull(met.vessel)
        band[:, rows] += mittendorf.band_newton(hull, met.sailing, met.sea, met.spreading, smooth_bow=met.smooth_bow)
    return band[0], band[1]


def outside_range(method: str, conditions: pd.DataFrame, particulars: Particulars) -> Array:
    """The records with waves for which the method was not made; `WaveMethod.range` says what that means."""
    return _sum_over_seas(_usable(method, particulars).outside, conditions, particulars, MethodSettings()) > 0


def added_power_kw(newton: Array, conditions: pd.DataFrame, particulars: Particulars) -> Array:
    """The engine power that this resistance takes at each record's speed through water (DeKeyser et al., Eq. 6)."""
    propulsive, mechanical = numbers(particulars.vessel, "propulsive_efficiency", "mechanical_efficiency")
    return power_from_resistance_kw(newton, _first_known(conditions, "stw_kn", "sog_kn"), propulsive * mechanical)


def added_kw(source: str, conditions: pd.DataFrame, context: ModelContext) -> np.ndarray:
    """The power added by the wind, or by the waves according to one of `WAVE_METHODS`."""
    if _column_name(source) in conditions:
        return values(conditions, _column_name(source))
    particulars = context.particulars
    if source == WIND:
        newton = wind_newton(conditions, particulars)
    else:
        newton = wave_newton(source, conditions, particulars, context.methods)
    return added_power_kw(newton, conditions, particulars)


def with_added_kw(blocks: pd.DataFrame, sources: Iterable[str], context: ModelContext) -> pd.DataFrame:
    """The blocks with a column for each source, which `added_kw` then reads in every fold without computing it."""
    return blocks.assign(**{_column_name(source): added_kw(source, blocks, context) for source in sorted(set(sources))})


def total_wave_height_m(conditions: pd.DataFrame) -> np.ndarray:
    """Wind sea and swell together, whose energies add. NaN where neither is known."""
    sea_m, swell_m = values(conditions, "wave_height_m"), values(conditions, "swell_height_m")
    total_m = np.hypot(np.nan_to_num(sea_m), np.nan_to_num(swell_m))
    return np.where(np.isnan(sea_m) & np.isnan(swell_m), np.nan, total_m)


def _column_name(source: str) -> str:
    return f"{source}_added_kw"


def _usable(method: str, particulars: Particulars) -> WaveMethod:
    if method not in WAVE_METHODS:
        raise ShipmonError(f"There is no wave method '{method}'. Choose from {', '.join(WAVE_METHODS)}.")
    _require(WAVE_METHODS[method].label, WAVE_METHODS[method].missing_requirement(particulars))
    return WAVE_METHODS[method]


def _require(what: str, missing: str | None) -> None:
    if missing:
        raise NotEnoughData(f"{what} cannot be used for this ship. {missing}")


def _sum_over_seas(
    function: Callable[[Encounter], Array], conditions: pd.DataFrame, particulars: Particulars, methods: MethodSettings
) -> Array:
    total = np.zeros(len(conditions))
    for rows, encounter in _encounters(conditions, particulars, methods):
        total[rows] += function(encounter)
    return total


def _encounters(
    conditions: pd.DataFrame, particulars: Particulars, methods: MethodSettings
) -> Iterator[tuple[Array | slice, Encounter]]:
    """For the wind sea and then the swell: the rows that have that sea, and the wave methods' inputs for them."""
    sailing = _sailing(conditions, particulars.vessel)
    for prefix, spreading in (("wave", WIND_SEA_SPREADING), ("swell", SWELL_SPREADING)):
        if f"{prefix}_height_m" not in conditions:
            continue
        height_m = values(conditions, f"{prefix}_height_m")
        present = (height_m > 0) & np.isfinite(height_m) & np.isfinite(sailing.speed_ms)
        rows = slice(None) if present.all() else np.flatnonzero(present)
        period_s = values(conditions, f"{prefix}_peak_period_s")[rows]
        if not (period_s > 0).all():
            period_s = np.where(period_s > 0, period_s, peak_period_from_height_s(height_m[rows]))
        angle_deg = fill(values(conditions, f"{prefix}_rel_angle_deg")[rows], 0.0)
        yield (
            rows,
            Encounter(
                vessel=particulars.vessel,
                sailing=Sailing(*(np.asarray(column)[rows] for column in sailing)),
                sea=Sea(height_m[rows], period_s, angle_deg, GAMMA[methods.spectrum]),
                spreading=spreading if methods.short_crested else None,
                smooth_bow=methods.smooth_bow,
            ),
        )


def _sailing(conditions: pd.DataFrame, vessel: Vessel) -> Sailing:
    fore_m, aft_m = (
        fill(_first_known(conditions, end, "draft_mean_m", other), vessel.design_draft_m or np.nan)
        for end, other in (("draft_fore_m", "draft_aft_m"), ("draft_aft_m", "draft_fore_m"))
    )
    return Sailing(_first_known(conditions, "stw_kn", "sog_kn") * MS_PER_KN, fore_m, aft_m)


def _first_known(conditions: pd.DataFrame, *names: str) -> Array:
    return fill(*(values(conditions, name) for name in names))
