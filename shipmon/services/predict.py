"""Power, fuel and CO₂ for given conditions, by any of a ship's models."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS
from shipmon.fuels import FUELS, Fuel
from shipmon.ingest.conditions import read_conditions
from shipmon.models.base import Fitted, column, drop_target_columns, has
from shipmon.models.hybrid import HullState, HybridFit
from shipmon.particulars import Particulars
from shipmon.physics.propulsion import fuel_from_power_t_per_day
from shipmon.progress import Progress, silent
from shipmon.quality.derive import derive, mean_draft_m
from shipmon.services.hybrid import fitted_hybrid
from shipmon.services.models import fitted_model
from shipmon.services.steady import steady_state
from shipmon.workspace.snapshot import VesselSnapshot

HYBRID = "hybrid"
_RATES = {"predicted_power_kw": "predicted_{}_t_per_day", "low_kw": "{}_low_t_per_day", "high_kw": "{}_high_t_per_day"}
_WIND_SPEEDS = ("wind_true_speed_ms", "wind_rel_speed_ms")


@dataclass(frozen=True)
class FitMetadata:
    """What the ship's models were fitted on: small, so that a page need not read the blocks."""

    particulars: Particulars
    measured: tuple[str, ...]
    assumptions: list[str]


@dataclass(frozen=True)
class Predictor:
    """A ship's fitted model, with what it takes to go from stated conditions to power, fuel and CO₂."""

    model: Fitted
    basis: FitMetadata

    @property
    def fuel(self) -> Fuel:
        return FUELS[str(self.basis.particulars.vessel.fuel_type)]

    def fuel_t_per_day(self, power_kw: np.ndarray | float) -> np.ndarray:
        sfoc = np.asarray(self.basis.particulars.vessel.sfoc_g_per_kwh, dtype=float)
        return fuel_from_power_t_per_day(power_kw, sfoc, self.fuel.lcv_mj_per_kg)

    @property
    def fuel_assumptions(self) -> list[str]:
        particulars = self.basis.particulars
        return [
            f"Fuel is the main engine's, at {particulars.vessel.sfoc_g_per_kwh:g} g/kWh at any load, burning "
            f"{self.fuel.label} ({self.fuel.co2_t_per_t:g} t of CO₂ a tonne).",
            *particulars.assumptions(["sfoc_g_per_kwh", "fuel_type"]),
        ]

    @property
    def caveats(self) -> tuple[str, ...]:
        """Sentences to show beside every prediction."""
        return self.model.caveats if isinstance(self.model, HybridFit) else ()

    def explain(self, conditions: pd.DataFrame, hull: HullState = "dated") -> pd.DataFrame:
        """`predicted_power_kw` for derived records. The hybrid adds its interval and parts: see `HybridFit.explain`."""
        if isinstance(self.model, HybridFit):
            return self.model.explain(conditions, hull)
        return pd.DataFrame({"predicted_power_kw": self.model.predict(conditions)}, index=conditions.index)

    def predict(self, stated: pd.DataFrame, hull: HullState = "dated") -> tuple[pd.DataFrame, list[str]]:
        """The prediction for each row of fields, and what was assumed where the rows are silent."""
        conditions, assumptions = self._conditions(stated)
        table = self.explain(conditions, hull)
        for what, per_t in (("fuel", 1.0), ("co2", self.fuel.co2_t_per_t)):
            for power, name in _RATES.items():
                if power in table:
                    table[name.format(what)] = per_t * self.fuel_t_per_day(column(table, power))
        return table, assumptions

    def _conditions(self, stated: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
        derived = derive(drop_target_columns(stated), self.basis.particulars)
        conditions, assumptions = derived.frame, derived.assumptions
        if (no_speed := conditions["stw_kn"].isna().to_numpy()).any():
            raise ShipmonError(f"Data row {no_speed.argmax() + 1} has no speed. Give stw_kn or sog_kn in every row.")
        assumptions += self._on_gaps(conditions)
        if has(conditions, "wind_true_speed_ms"):  # a gap in a log's wind is usual weather, but here it is still air
            conditions = conditions.assign(wind_true_speed_ms=column(conditions, "wind_true_speed_ms", 0.0))
        else:
            conditions = conditions.drop(columns="wind_true_speed_ms", errors="ignore")
        return conditions.assign(stw_kn=conditions["stw_kn"].clip(lower=0)), assumptions

    def _on_gaps(self, conditions: pd.DataFrame) -> list[str]:
        notes = []
        if not set(_WIND_SPEEDS) & set(self.basis.measured):
            notes.append("The ship logs no wind, so its calm-water curve includes its usual weather.")
        elif missing := np.isnan(column(conditions, "wind_true_speed_ms")).sum():
            notes.append(f"No wind is given in {missing:,} of {len(conditions):,} rows, so still air is assumed.")
        if not any(name.startswith("draft") for name in self.basis.measured):
            notes.append("The ship logs no draft, so predictions are for its usual loading.")
        elif missing := np.isnan(column(conditions, "draft_mean_m")).sum():
            usual = f" of {self.model.terms.calm.draft_m:.1f} m" if isinstance(self.model, HybridFit) else ""
            notes.append(
                f"No draft is given in {missing:,} of {len(conditions):,} rows, so a usual one{usual} is assumed."
            )
        return notes


@dataclass(frozen=True)
class Predictions:
    """`rows` is the file's table with the prediction's columns added. `warnings` are about the file."""

    rows: pd.DataFrame
    assumptions: list[str]
    warnings: list[str]


def open_predictor(ship: VesselSnapshot, model_id: str = HYBRID, *, progress: Progress = silent) -> Predictor:
    """The hybrid is the fit that hull monitoring uses, so it has any clear drift of the speed log taken out."""
    correct_drift = model_id == HYBRID and ship.settings.hull.correct_log_drift

    def basis() -> FitMetadata:
        steady = steady_state(ship, correct_drift=correct_drift)
        return FitMetadata(steady.particulars, steady.measured, steady.assumptions)

    if model_id == HYBRID:
        model: Fitted = fitted_hybrid(ship, correct_drift=correct_drift, progress=progress)
    else:
        model = fitted_model(ship, model_id, progress=progress)
    return Predictor(model, ship.cached("prediction basis", basis, uses=("steady",), params=correct_drift))


def predict_file(
    ship: VesselSnapshot,
    content: bytes,
    file_name: str,
    model_id: str = HYBRID,
    hull: HullState = "dated",
    *,
    progress: Progress = silent,
) -> Predictions:
    """A prediction for each row of a file of conditions. Only the hybrid knows the `hull`."""
    if hull != "dated" and model_id != HYBRID:
        raise ShipmonError(f"The model '{model_id}' does not follow the hull. Use the hybrid model, or choose no hull.")
    file = read_conditions(content, file_name)
    predictor = open_predictor(ship, model_id, progress=progress)
    require_possible(file.frame, predictor.basis.particulars, name_rows=True)
    table, assumptions = predictor.predict(file.frame, hull)
    numbers = table.select_dtypes(float).columns
    table[numbers] = table[numbers].round(3) + 0.0  # adding 0 turns the −0.0 that rounding leaves into 0.0
    warnings = [*file.warnings, *assumptions]
    if outside := int(column(table, "extrapolated", 0.0).sum()):
        warnings.append(f"{outside:,} of {len(table):,} rows lie outside the conditions that this ship has logged.")
    rows = pd.concat([file.rows.drop(columns=table.columns, errors="ignore"), table], axis=1)
    return Predictions(rows, [*predictor.fuel_assumptions, *predictor.basis.assumptions], warnings)


def require_possible(stated: pd.DataFrame, particulars: Particulars, *, name_rows: bool = False) -> None:
    """Refuse a value that no ship can have, and a draft that this one cannot have where it is."""

    def refuse(rows: np.ndarray, problem: str, *values: np.ndarray) -> None:
        if rows.any():
            where = f"Data row {rows.argmax() + 1}: " if name_rows else ""
            raise ShipmonError(where + problem.format(*(each[rows.argmax()] for each in values)))

    for field in (FIELDS[name] for name in stated if name in FIELDS):
        values = column(stated, field.name)
        limits = f"it lies between {field.low:g} and {field.high:g} {field.unit}"
        refuse((values < field.low) | (values > field.high), f"{field.label} cannot be {{:g}}: {limits}.", values)
    draft_m, depth_m = mean_draft_m(stated), column(stated, "depth_m")
    aground = (depth_m > 0) & (depth_m < draft_m)
    refuse(aground, "A depth of {:g} m is less than the draft of {:g} m, so the ship is aground.", depth_m, draft_m)
    if beam_m := particulars.stated.beam_m:
        refuse(draft_m >= beam_m, f"A draft of {{:g}} m is impossible for a ship with a beam of {beam_m:g} m.", draft_m)
