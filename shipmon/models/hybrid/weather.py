"""The wind and wave parts, in kW: the published formulas with fitted weights, plus learned terms.

A learned term is a sector of the folded angle × a rising function of the wind or the sea, so it is nothing in
calm water and the same to port and starboard. Its weight cannot be negative forward of the beam. It stops growing at
the worst weather seen, and from there on only the formulas add to the power.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.constants import MS_PER_KN
from shipmon.models import corrections
from shipmon.models.base import ModelContext, column, has
from shipmon.models.hybrid.calm import CalmTerms
from shipmon.models.hybrid.lagged_features import DRAFT_DIP, PAST_WIND, USUAL_DIP
from shipmon.particulars import Particulars
from shipmon.physics.basics import AIR_KG_M3, GRAVITY_MS2, SEA_WATER_KG_M3, off_bow_deg
from shipmon.physics.propulsion import power_from_resistance_kw
from shipmon.settings import MethodSettings
from shipmon.stats.priors import Prior, correlated, independent, join, linear_basis, matern32, per_loading

_SECTORS_DEG = np.array([0.0, 45.0, 90.0, 135.0, 180.0])
_AHEAD_ONLY = np.where(_SECTORS_DEG <= 90, 0.0, -np.inf)
_EFFICIENCY = 0.7
_LEAST_WEIGHT = 0.15  # of a formula, so that weather beyond any seen always costs something
_DRAFT_CORRELATION = 0.7
_DIP_UNIT_M = 0.25
# Past this period, in s over √(length in m), a rising gale's sea grows longer faster than it grows higher, and the
# formulas would have it cost less.
_LONGEST_WIND_SEA = 1.4


@dataclass(frozen=True)
class WeatherTerms:
    """`beam_m` and `length_m` only set the size of the priors.

    `sea_from_wind` says that the log has rows without waves, from which the ship's answer to the sea that a wind raises
    can be learned.
    """

    particulars: Particulars
    methods: MethodSettings
    beam_m: float
    length_m: float
    most_wind_ms: float
    most_wave_m: float
    most_swell_m: float
    sea_from_wind: bool

    @classmethod
    def of(cls, blocks: pd.DataFrame, context: ModelContext, calm: CalmTerms) -> "WeatherTerms":
        vessel = context.particulars.vessel
        # An Admiralty coefficient of 550 and the proportions of a usual hull give a size from the power alone.
        displacement_t = (550 * calm.power_kw / calm.speed_kn**3) ** 1.5
        beam_m = vessel.beam_m or float(np.clip((displacement_t / 1.6) ** (1 / 3), 5, 65))
        estimated = column(blocks, "sea_from_wind", 0.0) > 0.5
        return cls(
            particulars=context.particulars,
            methods=context.methods,
            beam_m=beam_m,
            length_m=vessel.lpp_m or 6 * beam_m,
            most_wind_ms=_most(column(blocks, "wind_true_speed_ms", 0.0)),
            most_wave_m=_most(np.where(estimated, 0.0, column(blocks, "wave_height_m", 0.0))),
            most_swell_m=_most(column(blocks, "swell_height_m", 0.0)),
            sea_from_wind=bool(estimated.mean() > 0.2),
        )

    def design(self, conditions: pd.DataFrame, calm: CalmTerms) -> tuple[np.ndarray, np.ndarray]:
        """The wind's terms and the sea's. The conditions must have been through `with_history`."""
        loading, speed_kn = calm.loading(conditions)[:, None], np.maximum(column(conditions, "stw_kn"), 0)[:, None]
        formula_kw = power_from_resistance_kw(1.0, speed_kn, _EFFICIENCY)
        # The propeller loses efficiency as its load rises, so weather costs a slow ship about as much as a fast one.
        learned_kw = power_from_resistance_kw(1.0, np.minimum(2 * speed_kn, calm.speed_kn), _EFFICIENCY)

        def in_kw(formula_newton: np.ndarray, learned_newton: np.ndarray) -> np.ndarray:
            terms = np.hstack([formula_newton * formula_kw, learned_newton * learned_kw])
            return np.hstack([terms * (1 - loading), terms * loading])

        felt = _felt(conditions)[:, None]
        return in_kw(*self._wind_newton(conditions, felt)), in_kw(*self._sea_newton(conditions, felt))

    def wind_unknown(self, conditions: pd.DataFrame) -> np.ndarray:
        """The rows in which the anemometer dropped out. The ship met its usual weather there, not still air."""
        expected = "wind_true_speed_ms" in conditions and self.most_wind_ms > 0
        return np.isnan(column(conditions, "wind_true_speed_ms")) & expected

    def prior(self) -> Prior:
        """In the order of `design`."""
        wind = join(
            independent(1.0, np.full(2, 0.3), np.array([_LEAST_WEIGHT, 0.0])),  # drag, thrust
            _by_sector(0.2),  # wind speed
            _by_sector(0.3),  # its square
            independent(0.2, 0.5),  # wind not known
        )
        sea = join(
            independent(0.5, np.full(3, 0.4), np.array([_LEAST_WEIGHT, _LEAST_WEIGHT, 0.0])),
            independent(0.0, np.full(3, 0.3), np.array([0.0, 0.0, -np.inf])),  # past wind
            *[_by_sector(0.5)] * 3,  # wave height, its square, the swell's square
            independent(0.0, np.full(2, 2.0), 0.0),  # the dip of the draft gauges, its square
        )
        return join(per_loading(wind, _DRAFT_CORRELATION), per_loading(sea, _DRAFT_CORRELATION))

    @property
    def _breeze_newton(self) -> float:
        """The drag of 10 m/s of wind on the ship's front."""
        return 0.5 * AIR_KG_M3 * 0.75 * self.beam_m**2 * 0.8 * 10**2

    @property
    def _metre_newton(self) -> float:
        """The added resistance in a head sea of 1 m, by Kreitner's formula with a little over half its constant."""
        return 0.3 * SEA_WATER_KG_M3 * GRAVITY_MS2 * self.beam_m**2 / self.length_m

    def _wind_newton(self, conditions: pd.DataFrame, felt: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The formula's terms, and the learned ones."""
        wind_ms = column(conditions, "wind_true_speed_ms", 0.0)
        angle_deg = folded_deg(conditions, "wind_true_rel_angle_deg")
        if corrections.missing_for_wind(self.particulars):
            ship_ms = column(conditions, "stw_kn") * MS_PER_KN
            ahead, abeam = ship_ms + wind_ms * np.cos(np.radians(angle_deg)), wind_ms * np.sin(np.radians(angle_deg))
            formula = self._breeze_newton * (np.hypot(ahead, abeam) * ahead - ship_ms**2) / 10**2
        else:
            formula = corrections.wind_newton(conditions, self.particulars)
        strength = np.minimum(wind_ms, self.most_wind_ms)[:, None] / 10
        sectors = self._breeze_newton * felt * linear_basis(angle_deg, _SECTORS_DEG)
        usual = self._breeze_newton * self.wind_unknown(conditions)
        learned = np.column_stack([sectors * strength, sectors * strength**2, usual])
        return np.column_stack([np.maximum(formula, 0), np.minimum(formula, 0)]), learned

    def _sea_newton(self, conditions: pd.DataFrame, felt: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The formulas' terms, and the learned ones. A sea estimated from the wind has weights of its own."""
        estimated = column(conditions, "sea_from_wind", 0.0)[:, None] > 0.5
        raised = felt * (estimated & self.sea_from_wind)
        stated = np.where(estimated, felt * (not self.sea_from_wind), 1.0)
        liu = self._formula_newton("liu", conditions)[:, None]
        mittendorf = self._formula_newton("mittendorf", conditions)[:, None] if stated.any() else liu
        past = self._breeze_newton * np.minimum(conditions[list(PAST_WIND)].to_numpy(), self.most_wind_ms**2) / 10**2
        wave_m = np.minimum(column(conditions, "wave_height_m", 0.0), self.most_wave_m)[:, None]
        swell_m = np.minimum(column(conditions, "swell_height_m", 0.0), self.most_swell_m)[:, None]
        wave = stated * linear_basis(folded_deg(conditions, "wave_rel_angle_deg"), _SECTORS_DEG)
        swell = linear_basis(folded_deg(conditions, "swell_rel_angle_deg"), _SECTORS_DEG)
        dip = (column(conditions, DRAFT_DIP)[:, None] + raised * column(conditions, USUAL_DIP)[:, None]) / _DIP_UNIT_M
        seaway = self._metre_newton * np.hstack([wave * wave_m, wave * wave_m**2, swell * swell_m**2, dip, dip**2])
        return np.hstack([liu * raised, liu * stated, mittendorf * stated]), np.hstack([past * raised, seaway])

    def _formula_newton(self, method: str, conditions: pd.DataFrame) -> np.ndarray:
        if not (has(conditions, "wave_height_m") or has(conditions, "swell_height_m")):
            return np.zeros(len(conditions))
        if not corrections.WAVE_METHODS[method].missing_requirement(self.particulars):
            longest_s = np.where(
                column(conditions, "sea_from_wind", 0.0) > 0.5, _LONGEST_WIND_SEA * self.length_m**0.5, np.inf
            )
            met = conditions.assign(wave_peak_period_s=np.minimum(column(conditions, "wave_peak_period_s"), longest_s))
            return np.maximum(corrections.wave_newton(method, met, self.particulars, self.methods), 0)
        wave, swell = (
            column(conditions, f"{sea}_height_m", 0.0) ** 2
            * np.interp(folded_deg(conditions, f"{sea}_rel_angle_deg"), _SECTORS_DEG, [1.0, 0.95, 0.5, 0.2, 0.15])
            for sea in ("wave", "swell")
        )
        return self._metre_newton * (wave + swell)


def folded_deg(conditions: pd.DataFrame, field: str) -> np.ndarray:
    """An angle off the bow from 0 to 180, whichever the side. A missing one is ahead."""
    return off_bow_deg(column(conditions, field, 0.0))


def _felt(conditions: pd.DataFrame) -> np.ndarray:
    """1, falling to 0 for a wind from astern that the ship outruns.

    On board that is a light head wind, so only the formula may act on it: more of it must not lower the power.
    """
    astern = np.interp(folded_deg(conditions, "wind_true_rel_angle_deg"), [135, 180], [0, 1])
    ship_ms = np.maximum(column(conditions, "sog_kn", 0.0), 0.1) * MS_PER_KN
    return 1 - astern * np.interp(column(conditions, "wind_true_speed_ms", 0.0) / ship_ms, [1.3, 2.3], [1, 0])


def _most(values: np.ndarray) -> float:
    return float(np.quantile(values, 0.998, method="higher"))


def _by_sector(sd: float) -> Prior:
    return correlated(0.0, sd**2 * matern32(_SECTORS_DEG, 60.0), _AHEAD_ONLY)
