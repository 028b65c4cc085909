"""The semi-empirical models of DeKeyser et al.: P = calm-water power + wind + waves.

The calm-water curve is fitted or comes from sea trials. Wind and waves are published formulas, with nothing fitted.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import known
from shipmon.models import corrections
from shipmon.models.base import ModelContext, column
from shipmon.models.calm_water import CalmCurve
from shipmon.models.calm_water.fitting import fit_sample
from shipmon.models.calm_water.sample import CalmWaterSample, make_sample
from shipmon.models.corrections import WIND, added_kw, total_wave_height_m
from shipmon.models.trial_curves import trial_power_kw
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.quality.blocks import coarsen

CALM = "calm"
TRIAL = "trial+"

CALM_SEA_M = 1.0
"""The highest significant wave height in the records that the curve is fitted to, as in the paper."""

# The constants from here on are judgements.
MIN_CALM_ROWS = 60
MIN_CALM_SHARE = 0.05

MIN_CALM_PART = 0.3
"""Where a formula puts more than 70 % of the power down to weather, what is left says little about calm water."""

MIN_SHARE_OF_CALM = 0.1
"""A gale from astern can cancel the whole resistance on paper, but a ship under way always uses some power."""

_SMOOTHING_H = 3
_MIN_SMOOTHED_ROWS = 300


@dataclass(frozen=True)
class FormulaFit:
    """`curve` is None where the sea-trial curves take its place. `sources` are the corrections that are added."""

    curve: CalmCurve | None
    sources: tuple[str, ...]
    context: ModelContext

    def calm_kw(self, conditions: pd.DataFrame) -> np.ndarray:
        speed_kn, draft_m = column(conditions, "stw_kn"), column(conditions, "draft_mean_m")
        if self.curve is not None:
            return self.curve.power_kw(speed_kn, draft_m)
        return trial_power_kw(self.context.trial_curves, speed_kn, draft_m)

    def predict(self, conditions: pd.DataFrame) -> np.ndarray:
        calm_kw = self.calm_kw(conditions)
        return np.maximum(calm_kw + weather_kw(self.sources, conditions, self.context), MIN_SHARE_OF_CALM * calm_kw)


@dataclass(frozen=True)
class FormulaModel:
    """`weather` is "calm" for no correction, "wind" for wind alone, or the wave method that is added to wind."""

    weather: str
    on_trial_curves: bool = False

    @property
    def id(self) -> str:
        return f"{TRIAL}{self.weather}" if self.on_trial_curves else self.weather

    @property
    def wave_method(self) -> str | None:
        return None if self.weather in (CALM, WIND) else self.weather

    @property
    def label(self) -> str:
        if self.wave_method:
            name = f"Wind + {WAVE_METHODS[self.wave_method].label}"
        else:
            name = "No weather" if self.weather == CALM else "Wind only"
        return f"{name}, on trial curves" if self.on_trial_curves else name

    def missing_requirement(self, blocks: pd.DataFrame, context: ModelContext) -> str | None:
        if self.on_trial_curves and not context.trial_curves:
            return "The vessel has no sea-trial curves."
        if self.weather == CALM:
            return None
        has_wind = known(blocks, "wind_rel_speed_ms")
        if self.wave_method is None:
            return corrections.missing_for_wind(context.particulars) if has_wind else "The records have no wind."
        if not (known(blocks, "wave_height_m") or known(blocks, "swell_height_m")):
            return "The records have no waves, and no wind to estimate them from."
        return WAVE_METHODS[self.wave_method].missing_requirement(context.particulars)

    def sources(self, context: ModelContext) -> tuple[str, ...]:
        """The corrections that this model adds to its curve."""
        wind = () if self.weather == CALM or corrections.missing_for_wind(context.particulars) else (WIND,)
        return (*wind, self.wave_method) if self.wave_method else wind

    def fit(self, blocks: pd.DataFrame, context: ModelContext) -> FormulaFit:
        sources = self.sources(context)
        if self.on_trial_curves:
            return FormulaFit(None, sources, context)
        sample, notes = calm_sample(blocks, sources, context)
        curve, _ = fit_sample(sample)
        return FormulaFit(replace(curve, notes=(*notes, *curve.notes)), sources, context)


def weather_kw(sources: tuple[str, ...], conditions: pd.DataFrame, context: ModelContext) -> np.ndarray:
    """The power that these corrections add together."""
    return sum((added_kw(source, conditions, context) for source in sources), np.zeros(len(conditions)))


def calm_sample(
    blocks: pd.DataFrame, sources: tuple[str, ...], context: ModelContext
) -> tuple[CalmWaterSample, list[str]]:
    """The records in calm seas with the weather's power taken off, and a note if rougher seas had to be included."""
    measured_kw = column(blocks, "power_kw")
    calm_kw = measured_kw - weather_kw(sources, blocks, context)
    chosen, notes = _in_calm_seas(total_wave_height_m(blocks))
    trusted = chosen & (calm_kw >= MIN_CALM_PART * measured_kw)
    rows = pd.DataFrame(
        {
            "time": blocks["time"].array,
            "hours": column(blocks, "hours"),
            "stw_kn": column(blocks, "stw_kn"),
            "draft_mean_m": column(blocks, "draft_mean_m"),
            "power_kw": np.maximum(calm_kw, MIN_CALM_PART * measured_kw),
        }
    )[trusted if trusted.any() else chosen]
    # Noise in speed flattens the exponent, and longer means have less of it.
    if len(smoothed := coarsen(rows, _SMOOTHING_H)) >= _MIN_SMOOTHED_ROWS:
        rows = smoothed
    days = ((rows["time"] - rows["time"].iloc[0]) / pd.Timedelta(days=1)).to_numpy()
    speed_kn, draft_m, power_kw, hours = (
        column(rows, name) for name in ("stw_kn", "draft_mean_m", "power_kw", "hours")
    )
    return make_sample(speed_kn, draft_m, power_kw, hours, days), notes


def _in_calm_seas(height_m: np.ndarray) -> tuple[np.ndarray, list[str]]:
    known_m = np.sort(height_m[~np.isnan(height_m)])
    needed = max(MIN_CALM_ROWS, int(MIN_CALM_SHARE * len(height_m)))
    if len(known_m) >= needed and known_m[needed - 1] <= CALM_SEA_M:
        return height_m <= CALM_SEA_M, []
    too_few = f"Too few records are known to be in seas of {CALM_SEA_M:g} m or less, so the calm-water curve is fitted"
    if len(known_m) > needed:
        return height_m <= known_m[needed - 1], [f"{too_few} to those in seas of up to {known_m[needed - 1]:.1f} m."]
    return np.ones(len(height_m), dtype=bool), [] if (height_m <= CALM_SEA_M).all() else [f"{too_few} to all of them."]
