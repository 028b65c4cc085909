"""What a ship's models are fitted on, and the fitted models."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from shipmon.arrays import known
from shipmon.errors import NotEnoughData
from shipmon.models import corrections
from shipmon.models.base import Fitted, Model, ModelContext, column
from shipmon.models.catalog import model_named, with_corrections
from shipmon.models.corrections import WIND
from shipmon.models.formula import FormulaModel
from shipmon.models.hybrid import HybridModel
from shipmon.models.training import MAX_TRAINING_ROWS, TrainingPeriod, select_period, training_rows
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.progress import Progress, part, silent
from shipmon.quality.reasons import REASONS
from shipmon.services.hybrid import fitted_hybrid
from shipmon.services.steady import USES as STEADY_USES
from shipmon.services.steady import SteadyState, model_context, steady_state
from shipmon.settings.methods import SPECTRA
from shipmon.workspace.snapshot import VesselSnapshot

USES = (*STEADY_USES, "methods", "events", "trials")
"""What a model's results depend on, beside the ship's records and particulars."""


@dataclass(frozen=True)
class TrainingData:
    """A ship's steady blocks in one period, and the context that the models are given."""

    steady: SteadyState
    blocks: pd.DataFrame
    period: TrainingPeriod
    context: ModelContext

    def assumptions(self, models: Iterable[Model]) -> list[str]:
        """What was assumed in importing, filtering and correcting the records for these models."""
        models = list(models)
        formulas = [model for model in models if isinstance(model, FormulaModel)]
        sources = {source for model in formulas for source in model.sources(self.context)}
        notes = [*self.steady.assumptions, self.period.description, *self._on_corrections(sources)]
        notes += self._on_missing_wind(by_formula=WIND in sources, learned=[m for m in models if m not in formulas])
        if len(self.blocks) > MAX_TRAINING_ROWS:
            notes.append(
                f"A model learns from at most {MAX_TRAINING_ROWS:,} means over one to twelve hours, "
                f"and is scored on all {len(self.blocks):,} steady records or blocks."
            )
        return list(dict.fromkeys(notes))

    def _on_missing_wind(self, *, by_formula: bool, learned: list[Model]) -> list[str]:
        missing = np.isnan(column(self.blocks, "wind_true_speed_ms"))
        if missing.all() or not missing.any():
            return []
        notes = ["Where wind is missing, the formulas take it as calm."] if by_formula else []
        if names := " and the ".join(model.label.lower() for model in learned):
            notes.append(f"Where wind is missing, the ship's usual weather is assumed by the {names}.")
        return notes

    def _on_corrections(self, sources: set[str]) -> list[str]:
        if not sources:
            return []
        particulars, methods = self.context.particulars, self.context.methods
        notes, keys = [], {"propulsive_efficiency", "mechanical_efficiency"}
        if WIND in sources and known(self.blocks, "wind_rel_speed_ms"):
            table = particulars.vessel.wind_table
            notes.append(f"Wind resistance is by {f'the ITTC table {table}' if table else 'the formula of Fujiwara'}.")
            keys.update(corrections.wind_keys(particulars))
        if waves := sources - {WIND}:
            crests = "short" if methods.short_crested else "long"
            notes.append(f"Wave formulas that need a spectrum take {SPECTRA[methods.spectrum]}, {crests}-crested.")
            keys.update(key for method in waves for key in WAVE_METHODS[method].keys)
        return notes + particulars.assumptions(keys)


def training_data(
    ship: VesselSnapshot,
    start: date | None = None,
    end: date | None = None,
    *,
    seed: int = 0,
    after_cleanings: bool = True,
    progress: Progress = silent,
) -> TrainingData:
    """The chosen days. Without them: the months after each cleaning, or with `after_cleanings` off, all records."""
    steady = steady_state(ship, progress=progress)
    if steady.blocks.empty:
        commonest = max(steady.removed, key=steady.removed.__getitem__, default=None)
        why = f" The commonest reason is: {REASONS[commonest].label.lower()}." if commonest else ""
        raise NotEnoughData(
            f"None of the {steady.total:,} records of {ship.vessel.title} is steady, so no model can be fitted.{why} "
            "The Data quality page and `shipmon records` give the reason for each record."
        )
    blocks, period = select_period(steady.blocks, ship.events if after_cleanings else None, start, end)
    return TrainingData(steady, blocks, period, model_context(ship, steady, seed))


def fitted_model(ship: VesselSnapshot, model_id: str, *, progress: Progress = silent) -> Fitted:
    """The model fitted on the default period. The hybrid allows for fouling, so it is fitted on all steady records."""
    model = model_named(model_id)
    if isinstance(model, HybridModel):
        return fitted_hybrid(ship, progress=progress)

    def compute() -> Fitted:
        data = training_data(ship, progress=part(progress, 0.0, 0.6))
        if reason := model.missing_requirement(data.blocks, data.context):
            raise NotEnoughData(f"The model '{model_id}' cannot be used for {ship.vessel.title}. {reason}")
        progress(0.6, f"Fitting: {model.label}")
        with threadpool_limits(1):
            return model.fit(training_rows(with_corrections(data.blocks, [model], data.context)), data.context)

    return ship.cached("model", compute, uses=USES, params=model_id)
