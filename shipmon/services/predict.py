"""Power, fuel and CO₂ for given conditions, by any of a ship's models."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import known
from shipmon.errors import ShipmonError
from shipmon.fields import FIELDS
from shipmon.fuels import Fuel
from shipmon.ingest.conditions import read_conditions
from shipmon.models.base import Fitted, column, drop_target_columns
from shipmon.models.hybrid import HullState, HybridFit
from shipmon.models.hybrid.fitted import POWERS
from shipmon.models.hybrid.hull import days_of
from shipmon.models.hybrid.lagged_features import reads_as_log
from shipmon.models.hybrid.sisters import SisterBlend
from shipmon.particulars import Particulars
from shipmon.physics.propulsion import fuel_from_power_t_per_day
from shipmon.progress import Progress, part, silent
from shipmon.quality.derive import derive, mean_draft_m
from shipmon.services.applied_hull import HullTimeline
from shipmon.services.hull import hull_verdict
from shipmon.services.hybrid import fitted_hybrid, sister_blend
from shipmon.services.models import fitted_model
from shipmon.services.steady import USES, steady_state
from shipmon.workspace.snapshot import VesselSnapshot

HYBRID = "hybrid"
_RATES = {"predicted_power_kw": "predicted_{}_t_per_day", "low_kw": "{}_low_t_per_day", "high_kw": "{}_high_t_per_day"}
_AS_LOG = (
    "The rows look like a log, so part of each change of speed is taken as noise. "
    "For a planned voyage, leave out the times or choose today's hull."
)
_WIND_SPEEDS = ("wind_true_speed_ms", "wind_rel_speed_ms")


@dataclass(frozen=True)
class FitMetadata:
    """What the ship's models were fitted on: small, so that a page need not read the blocks."""

    particulars: Particulars
    fuel: Fuel
    measured: tuple[str, ...]
    assumptions: list[str]


@dataclass(frozen=True)
class Predictor:
    """A ship's fitted model, with what it takes to go from stated conditions to power, fuel and CO₂.

    Only the hybrid has a `hull`, and perhaps `sisters`.
    """

    model: Fitted
    basis: FitMetadata
    hull: HullTimeline | None = None
    sisters: SisterBlend | None = None

    @property
    def fuel(self) -> Fuel:
        return self.basis.fuel

    def fuel_t_per_day(self, power_kw: np.ndarray | float) -> np.ndarray:
        sfoc = np.asarray(self.basis.particulars.vessel.sfoc_g_per_kwh, dtype=float)
        return fuel_from_power_t_per_day(power_kw, sfoc, self.fuel.lcv_mj_per_kg)

    @property
    def model_assumptions(self) -> list[str]:
        """What holds for every prediction, whatever its conditions."""
        particulars, notes = self.basis.particulars, [self.hull.description] if self.hull else []
        if blend := self.sisters:
            notes.append(
                f"The ship has few records, so {100 * blend.weight:.0f} % of each prediction rests on her sisters "
                f"({', '.join(blend.sisters)}), scaled to her own level. On her held-out records that cuts the mean "
                f"error from {blend.own_error_pct:.1f} to {blend.blended_error_pct:.1f} %."
            )
        if "shaft_generator_kw" in self.basis.measured:
            notes.append("Power and fuel are for propulsion alone. The shaft generator's load comes on top.")
        return [
            *notes,
            f"Fuel is the main engine's, at {particulars.vessel.sfoc_g_per_kwh:g} g/kWh at any load, burning "
            f"{self.fuel.label} ({self.fuel.co2_t_per_t:g} t of CO₂ a tonne).",
            *particulars.assumptions(["sfoc_g_per_kwh", "fuel_type"]),
            *self.basis.assumptions,
        ]

    @property
    def caveats(self) -> tuple[str, ...]:
        """Sentences to show beside every prediction."""
        return self.model.caveats if isinstance(self.model, HybridFit) else ()

    def warnings(self, hull: HullState) -> list[str]:
        """The caveats, and what is in doubt about that state of the hull."""
        return [*self.caveats, *(self.hull.warnings(hull) if self.hull else ())]

    def explain(self, conditions: pd.DataFrame, hull: HullState = "dated", *, as_log: bool = False) -> pd.DataFrame:
        """`predicted_power_kw` for derived records. The hybrid adds its interval and parts: see `HybridFit.explain`."""
        if not (isinstance(self.model, HybridFit) and self.hull):
            return pd.DataFrame({"predicted_power_kw": self.model.predict(conditions)}, index=conditions.index)
        applied = self.hull.applied(self.model, days_of(conditions), hull)
        table = self.model.explain(conditions, applied, as_log=as_log)
        if self.sisters:
            factor = self.sisters.factor(conditions, column(table, "predicted_power_kw"), applied.factor)
            table[POWERS] = table[POWERS].mul(factor, axis=0)
        return table

    def predict(self, stated: pd.DataFrame, hull: HullState = "dated") -> tuple[pd.DataFrame, list[str]]:
        """The prediction for each row of fields, and what was assumed where the rows are silent."""
        derived = derive(drop_target_columns(stated), self.basis.particulars)
        if (no_speed := derived.frame["stw_kn"].isna().to_numpy()).any():
            raise ShipmonError(f"Data row {no_speed.argmax() + 1} has no speed. Give stw_kn or sog_kn in every row.")
        conditions = derived.frame.assign(stw_kn=derived.frame["stw_kn"].clip(lower=0))
        as_log = self.hull is not None and hull == "dated" and reads_as_log(stated.assign(stw_kn=conditions["stw_kn"]))
        assumptions = [*derived.assumptions, *self._on_gaps(conditions), *[_AS_LOG] * as_log]
        table = self.explain(self._in_still_air(conditions), hull, as_log=as_log)
        for what, per_t in (("fuel", 1.0), ("co2", self.fuel.co2_t_per_t)):
            for power, name in _RATES.items():
                if power in table:
                    table[name.format(what)] = per_t * self.fuel_t_per_day(column(table, power))
        return table, assumptions

    def _in_still_air(self, conditions: pd.DataFrame) -> pd.DataFrame:
        """With no wind where none is given. The models would take a gap for the ship's usual weather."""
        if not known(conditions, "wind_true_speed_ms"):
            return conditions.drop(columns="wind_true_speed_ms", errors="ignore")
        return conditions.assign(wind_true_speed_ms=column(conditions, "wind_true_speed_ms", 0.0))

    def _on_gaps(self, conditions: pd.DataFrame) -> list[str]:
        notes = []
        if not set(_WIND_SPEEDS) & set(self.basis.measured):
            stated = " A wind that is given here is added to that." * known(conditions, "wind_true_speed_ms")
            notes.append(f"The ship logs no wind, so every prediction includes her usual wind.{stated}")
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
    """`rows` is the file's table with the prediction's columns added. `warnings` are about the model and the file."""

    rows: pd.DataFrame
    assumptions: list[str]
    warnings: list[str]


def open_predictor(ship: VesselSnapshot, model_id: str = HYBRID, *, progress: Progress = silent) -> Predictor:
    """The hybrid is the fit that hull monitoring uses, with that verdict's hull.

    It may read the ship's sisters, so it must not run on a detached snapshot.
    """
    correct_drift = model_id == HYBRID and ship.settings.hull.correct_log_drift

    def basis() -> FitMetadata:
        steady = steady_state(ship, correct_drift=correct_drift)
        fuel = ship.settings.fuels.table()[str(steady.particulars.vessel.fuel_type)]
        return FitMetadata(steady.particulars, fuel, steady.measured, steady.assumptions)

    if model_id != HYBRID:
        model = fitted_model(ship, model_id, progress=progress)
        return Predictor(model, ship.cached("prediction basis", basis, uses=USES, params=False))
    return Predictor(
        fitted_hybrid(ship, correct_drift=correct_drift, progress=part(progress, 0.0, 0.4)),
        ship.cached("prediction basis", basis, uses=USES, params=correct_drift),
        HullTimeline(hull_verdict(ship, progress=part(progress, 0.4, 0.8))),
        sister_blend(ship, progress=part(progress, 0.8, 1.0)),
    )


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
    warnings = [*predictor.warnings(hull), *file.warnings, *assumptions]
    if outside := int(column(table, "extrapolated", 0.0).sum()):
        warnings.append(f"{outside:,} of {len(table):,} rows lie outside the conditions that this ship has logged.")
    rows = pd.concat([file.rows.drop(columns=table.columns, errors="ignore"), table], axis=1)
    return Predictions(rows, predictor.model_assumptions, warnings)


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
