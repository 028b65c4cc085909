"""Planning with the hybrid model: the power for a case, the speed for a power, and a speed–consumption table."""

import math
from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS
from shipmon.models.hybrid import HullState, HybridFit
from shipmon.physics.sea import beaufort_ms
from shipmon.progress import Progress, silent
from shipmon.services.applied_hull import AHEAD_DAYS
from shipmon.services.predict import Predictor, open_predictor, require_possible
from shipmon.workspace.snapshot import VesselSnapshot

BEAUFORT_WAVES_M = (0.0, 0.1, 0.2, 0.6, 1.0, 2.0, 3.0, 4.0, 5.5)
"""WMO's probable wave height in the open sea, by force."""

_ONE_ORDER = (
    "The ship has sailed on nearly one engine order, which says little of other speeds. The slope of its curve is "
    "therefore that of its sea trial, or else the cube law."
)
_SPEEDS_KN = np.linspace(0, FIELDS["stw_kn"].high, 1001)


@dataclass(frozen=True)
class OperatingPoint:
    """One state of the ship and the weather, under the names of the fields. None is not stated."""

    stw_kn: float
    draft_mean_m: float | None = None
    wind_true_speed_ms: float | None = None
    wind_true_rel_angle_deg: float | None = None
    wave_height_m: float | None = None
    wave_peak_period_s: float | None = None
    wave_rel_angle_deg: float | None = None
    depth_m: float | None = None
    water_temp_c: float | None = None

    def at(self, speeds_kn: np.ndarray | list[float]) -> pd.DataFrame:
        stated = {name: float(value) for name, value in asdict(self).items() if value is not None}
        return pd.DataFrame(stated | {"stw_kn": np.asarray(speeds_kn, dtype=float)})


@dataclass(frozen=True)
class AttainableSpeed:
    """A speed in knots with its 90 % interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Planner:
    """Answers planning questions for one ship. `fit` is the predictor's model."""

    predictor: Predictor
    fit: HybridFit

    @property
    def loadings(self) -> dict[str, float | None]:
        """The drafts in m at which the ship trades, by name."""
        calm = self.fit.terms.calm
        if not calm.logs_draft:
            return {"Usual loading": None}
        light_m, deep_m = (round(draft_m, 1) for draft_m in self.fit.envelope.usual_drafts_m)
        return (
            {"Laden": deep_m, "Ballast": light_m} if light_m < 0.9 * deep_m else {"Usual draft": round(calm.draft_m, 1)}
        )

    @property
    def usual_case(self) -> OperatingPoint:
        """Laden, in a moderate breeze if the ship has logged any wind."""
        wind_ms = 7.0 if self.fit.terms.weather.most_wind_ms else 0.0
        return OperatingPoint(round(2 * self.fit.terms.calm.speed_kn) / 2, next(iter(self.loadings.values())), wind_ms)

    def assumptions(self) -> list[str]:
        return [
            "The hybrid model fits calm water, wind and waves together to all steady records.",
            *self.predictor.model_assumptions,
            *([_ONE_ORDER] if self.fit.terms.calm.freedom[0] < 0.1 else []),
            "Nine steady records in ten should fall inside the interval. It is calibrated on stretches of time that "
            f"the fit did not see, and for today's hull it allows for {AHEAD_DAYS} more days of fouling.",
        ]

    def answer(self, case: OperatingPoint, hull: HullState) -> tuple[pd.Series, list[str]]:
        """The case's row of `Predictor.predict`, and what was assumed for it."""
        table, assumptions = self.predictor.predict(self._checked(case).at([case.stw_kn]), hull)
        return table.iloc[0], assumptions

    def curve(self, case: OperatingPoint, hull: HullState) -> pd.DataFrame:
        """The case over the speeds that the ship has sailed and a little beyond, with `stw_kn`."""
        low, high = self.fit.envelope.ranges["speed"]
        top_kn = min(max(1.08 * high, 1.03 * case.stw_kn), _SPEEDS_KN[-1])
        stated = self._checked(case).at(np.linspace(min(0.9 * low, 0.97 * case.stw_kn), top_kn, 61).round(2))
        return stated[["stw_kn"]].join(self.predictor.predict(stated, hull)[0])

    def speed_for_power(self, power_kw: float, case: OperatingPoint, hull: HullState) -> AttainableSpeed:
        """The speed that this power gives in the case's weather."""
        return self._speed_for(power_kw, f"A power of {power_kw:g} kW", case, hull)

    def speed_for_fuel(self, fuel_t_per_day: float, case: OperatingPoint, hull: HullState) -> AttainableSpeed:
        power_kw = fuel_t_per_day / float(self.predictor.fuel_t_per_day(1.0))
        return self._speed_for(power_kw, f"A consumption of {fuel_t_per_day:g} t a day", case, hull)

    def consumption_table(self, hull: HullState, angle_deg: float = 0.0) -> pd.DataFrame:
        """A row for each `loading`, `beaufort` force and half knot, with wind and sea from that angle off the bow.

        A ship that logs waves gets the force's probable sea. One that does not has learned the sea of its own winds.
        """
        low, high = self.fit.envelope.ranges["speed"]
        speeds_kn = np.arange(max(2 * math.floor(low), 1), 2 * min(math.ceil(high), _SPEEDS_KN[-1]) + 1) / 2
        states_sea = not self.fit.terms.weather.sea_from_wind
        stated = pd.concat(
            [
                OperatingPoint(0.0, draft_m, float(beaufort_ms(force)), angle_deg, wave_m if states_sea else None)
                .at(speeds_kn)
                .assign(loading=loading, beaufort=force)
                for loading, draft_m in self.loadings.items()
                for force, wave_m in enumerate(BEAUFORT_WAVES_M)
            ],
            ignore_index=True,
        )
        table = stated.join(self.predictor.predict(stated.drop(columns=["loading", "beaufort"]), hull)[0])
        return table.assign(over_mcr=table["predicted_power_kw"] > self.mcr_kw)

    @property
    def mcr_kw(self) -> float:
        """The engine's maximum continuous rating; infinite unless the particulars state it."""
        return self.predictor.basis.particulars.stated.mcr_kw or math.inf

    def _checked(self, case: OperatingPoint) -> OperatingPoint:
        if not case.stw_kn > 0:
            raise ShipmonError(f"The speed must be above zero, not {case.stw_kn:g} kn.")
        require_possible(case.at([case.stw_kn]), self.predictor.basis.particulars)
        return case

    def _speed_for(self, power_kw: float, asked: str, case: OperatingPoint, hull: HullState) -> AttainableSpeed:
        if not power_kw > 0:
            raise ShipmonError(f"{asked} drives no ship. Give a value above zero.")
        table, _ = self.predictor.predict(self._checked(replace(case, stw_kn=1.0)).at(_SPEEDS_KN), hull)
        if power_kw > min(table["predicted_power_kw"].max(), FIELDS["power_kw"].high):
            raise ShipmonError(f"{asked} is more than this ship could use at any speed.")
        # Weather may put a dip in the curve. The lowest speed that needs all of the power is the one reached.
        curves = (np.maximum.accumulate(table[name].to_numpy()) for name in ("predicted_power_kw", "high_kw", "low_kw"))
        return AttainableSpeed(*(float(np.interp(power_kw, curve, _SPEEDS_KN)) for curve in curves))


def open_planner(ship: VesselSnapshot, *, progress: Progress = silent) -> Planner:
    predictor = open_predictor(ship, progress=progress)
    assert isinstance(predictor.model, HybridFit)
    return Planner(predictor, predictor.model)
