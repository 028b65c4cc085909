"""The wind and wave parts, in kW: the published formulas with fitted weights, plus learned terms.

A learned term is a sector of the angle off the bow times a rising function of the wind or the sea, so it is zero in
calm water and the same to port and starboard. Its weight cannot be negative forward of the beam. It stops growing at
the worst weather seen, and from there on only the formulas add to the power.

The priors and constants are judgements, made with the LPG carrier and the simulated ships at hand.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import known
from shipmon.constants import MS_PER_KN
from shipmon.models import corrections
from shipmon.models.base import ModelContext, column
from shipmon.models.hybrid.calm import CalmTerms
from shipmon.models.hybrid.design import Term
from shipmon.models.hybrid.lagged_features import DRAFT_DIP, PAST_WIND, USUAL_DIP
from shipmon.particulars import Particulars
from shipmon.physics.basics import AIR_KG_M3, GRAVITY_MS2, SEA_WATER_KG_M3, off_bow_deg
from shipmon.physics.propulsion import power_from_resistance_kw
from shipmon.settings import MethodSettings
from shipmon.stats.priors import Prior, correlated, independent, linear_basis, matern32, per_loading

DIP_TERM = "draft dip"
_SECTORS_DEG = np.array([0.0, 45.0, 90.0, 135.0, 180.0])
_AHEAD_ONLY = np.where(_SECTORS_DEG <= 90, 0.0, -np.inf)
_EFFICIENCY = 0.7
_LEAST_WEIGHT = 0.15  # of a formula, so that weather beyond any seen always costs something
_DRAFT_CORRELATION = 0.7  # between a weight for the light ship and that for the deep one
_DIP_UNIT_M = 0.25
# The longest period of a sea estimated from the wind, in s over √(length in m). Beyond it the formulas would give less
# resistance for more wind.
_LONGEST_WIND_SEA = 1.4


@dataclass(frozen=True)
class WeatherTerms:
    """`beam_m` and `length_m` only set the size of the priors.

    `sea_from_wind` is true if enough records lack waves to learn separate weights for a sea estimated from the wind.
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

    def terms(self, conditions: pd.DataFrame, calm: CalmTerms) -> dict[str, list[Term]]:
        """The parts `wind` and `waves`. Each term is a resistance R, which costs ((1 − λ)·w_light + λ·w_deep)·R·V/η."""
        loading, speed_kn = calm.loading(conditions), np.maximum(column(conditions, "stw_kn"), 0)
        # The propeller loses efficiency as its load rises, so weather costs a slow ship about as much as a fast one.
        learned_speed_kn = np.minimum(2 * speed_kn, calm.speed_kn)

        def in_kw(terms: list[Term], at_kn: np.ndarray) -> list[Term]:
            return [_per_loading(term, power_from_resistance_kw(1.0, at_kn, _EFFICIENCY), loading) for term in terms]

        taper = _following_wind_taper(conditions)[:, None]
        newton = {"wind": self._wind_newton(conditions, taper), "waves": self._sea_newton(conditions, taper)}
        return {
            part: in_kw(formulas, speed_kn) + in_kw(learned, learned_speed_kn)
            for part, (formulas, learned) in newton.items()
        }

    def wind_unknown(self, conditions: pd.DataFrame) -> np.ndarray:
        """The rows in which the anemometer dropped out. The ship met its usual weather there, not still air."""
        expected = "wind_true_speed_ms" in conditions and self.most_wind_ms > 0
        return np.isnan(column(conditions, "wind_true_speed_ms")) & expected

    @property
    def _breeze_newton(self) -> float:
        """The drag of 10 m/s of wind on the ship's front."""
        return 0.5 * AIR_KG_M3 * 0.75 * self.beam_m**2 * 0.8 * 10**2

    @property
    def _metre_newton(self) -> float:
        """The added resistance in a head sea of 1 m, by Kreitner's formula with a little over half its constant."""
        return 0.3 * SEA_WATER_KG_M3 * GRAVITY_MS2 * self.beam_m**2 / self.length_m

    def _wind_newton(self, conditions: pd.DataFrame, taper: np.ndarray) -> tuple[list[Term], list[Term]]:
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
        sectors = self._breeze_newton * taper * linear_basis(angle_deg, _SECTORS_DEG)
        formulas = [
            # Fujiwara's resistance or the ITTC table's, or without particulars ½ρAC·(V_rel·V_rel,ahead − V²)
            Term("wind drag", np.maximum(formula, 0), independent(1.0, 0.3, _LEAST_WEIGHT)),
            Term("wind thrust", np.minimum(formula, 0), independent(1.0, 0.3, 0.0)),
        ]
        learned = [
            # w(angle)·U and w(angle)·U², with U the true wind over 10 m/s
            Term("wind speed", sectors * strength, _by_sector(0.2)),
            Term("wind speed squared", sectors * strength**2, _by_sector(0.3)),
            # a constant, for the usual weather
            Term("wind not known", self._breeze_newton * self.wind_unknown(conditions), independent(0.2, 0.5)),
        ]
        return formulas, learned

    def _sea_newton(self, conditions: pd.DataFrame, taper: np.ndarray) -> tuple[list[Term], list[Term]]:
        """The formulas' terms, and the learned ones. A sea estimated from the wind has weights of its own."""
        estimated = column(conditions, "sea_from_wind", 0.0)[:, None] > 0.5
        raised = taper * (estimated & self.sea_from_wind)
        stated = np.where(estimated, taper * (not self.sea_from_wind), 1.0)
        liu = self._formula_newton("liu", conditions)[:, None]
        mittendorf = self._formula_newton("mittendorf", conditions)[:, None] if stated.any() else liu
        past = self._breeze_newton * np.minimum(conditions[list(PAST_WIND)].to_numpy(), self.most_wind_ms**2) / 10**2
        wave_m = np.minimum(column(conditions, "wave_height_m", 0.0), self.most_wave_m)[:, None]
        swell_m = np.minimum(column(conditions, "swell_height_m", 0.0), self.most_swell_m)[:, None]
        wave = self._metre_newton * stated * linear_basis(folded_deg(conditions, "wave_rel_angle_deg"), _SECTORS_DEG)
        swell = self._metre_newton * linear_basis(folded_deg(conditions, "swell_rel_angle_deg"), _SECTORS_DEG)
        dip = (column(conditions, DRAFT_DIP)[:, None] + raised * column(conditions, USUAL_DIP)[:, None]) / _DIP_UNIT_M
        formulas = [
            # Liu's resistance in a sea estimated from the wind; the mean of Liu's and Mittendorf's in a logged sea
            Term("Liu, estimated sea", liu * raised, independent(0.5, 0.4, _LEAST_WEIGHT)),
            Term("Liu", liu * stated, independent(0.5, 0.4, _LEAST_WEIGHT)),
            Term("Mittendorf", mittendorf * stated, independent(0.5, 0.4, 0.0)),
        ]
        learned = [
            # U² of the last hours from ahead, abeam and astern. Only the last may push.
            Term("past wind", past * raised, independent(0.0, np.full(3, 0.3), np.array([0.0, 0.0, -np.inf]))),
            # w(angle)·H and w(angle)·H², with H the significant height in m
            Term("wave height", wave * wave_m, _by_sector(0.5)),
            Term("wave height squared", wave * wave_m**2, _by_sector(0.5)),
            Term("swell height squared", swell * swell_m**2, _by_sector(0.5)),
            # a·d + b·d², with d the dip of the draft gauges
            Term(DIP_TERM, self._metre_newton * np.hstack([dip, dip**2]), independent(0.0, np.full(2, 2.0), 0.0)),
        ]
        return formulas, learned

    def _formula_newton(self, method: str, conditions: pd.DataFrame) -> np.ndarray:
        if not (known(conditions, "wave_height_m") or known(conditions, "swell_height_m")):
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


def _per_loading(term: Term, kw_per_newton: np.ndarray, loading: np.ndarray) -> Term:
    """A term in newtons as one in kW, with a weight for the light ship and one for the deep."""
    kw = np.column_stack([term.columns]) * kw_per_newton[:, None]
    columns = np.hstack([kw * (1 - loading[:, None]), kw * loading[:, None]])
    return replace(term, columns=columns, prior=per_loading(term.prior, _DRAFT_CORRELATION))


def _following_wind_taper(conditions: pd.DataFrame) -> np.ndarray:
    """1, falling to 0 for a wind from astern that the ship outruns.

    On board that is a light head wind. Learned terms are switched off there, so that more of it cannot lower the power.
    """
    astern = np.interp(folded_deg(conditions, "wind_true_rel_angle_deg"), [135, 180], [0, 1])
    ship_ms = np.maximum(column(conditions, "sog_kn", 0.0), 0.1) * MS_PER_KN
    return 1 - astern * np.interp(column(conditions, "wind_true_speed_ms", 0.0) / ship_ms, [1.3, 2.3], [1, 0])


def _most(values: np.ndarray) -> float:
    return float(np.quantile(values, 0.998, method="higher"))


def _by_sector(sd: float) -> Prior:
    return correlated(0.0, sd**2 * matern32(_SECTORS_DEG, 60.0), _AHEAD_ONLY)
