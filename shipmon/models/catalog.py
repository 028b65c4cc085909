"""Every model, by its id."""

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.models.base import Model, ModelContext
from shipmon.models.corrections import WIND, with_added_kw
from shipmon.models.formula import CALM, FormulaModel
from shipmon.models.hybrid import HybridModel
from shipmon.models.mlp import MlpModel
from shipmon.models.wave_methods import WAVE_METHODS

_WEATHER = (CALM, WIND, *WAVE_METHODS)
_ALL: list[Model] = [
    *(FormulaModel(weather) for weather in _WEATHER),
    MlpModel(),
    HybridModel(),
    *(FormulaModel(weather, on_trial_curves=True) for weather in _WEATHER),
]

MODELS: dict[str, Model] = {model.id: model for model in _ALL}


def model_named(model_id: str) -> Model:
    if model_id not in MODELS:
        raise ShipmonError(f"'{model_id}' is not a model. Use one of {', '.join(MODELS)}.")
    return MODELS[model_id]


def with_corrections(blocks: pd.DataFrame, models: list[Model], context: ModelContext) -> pd.DataFrame:
    """The blocks with a column for each wind and wave correction that these models use, so that it is computed once."""
    sources = [source for model in models if isinstance(model, FormulaModel) for source in model.sources(context)]
    return with_added_kw(blocks, sources, context)
