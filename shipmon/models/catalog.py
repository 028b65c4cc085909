"""Every model, by its id."""

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.models.base import Model, ModelContext
from shipmon.models.corrections import WAVE_METHODS
from shipmon.models.formula import CALM, FormulaModel
from shipmon.models.hybrid import HybridModel
from shipmon.models.mlp import MlpModel
from shipmon.models.weather import WIND, with_added_kw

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


def prepared(blocks: pd.DataFrame, models: list[Model], context: ModelContext) -> pd.DataFrame:
    """The blocks with every wind and wave correction that these models will ask for."""
    sources = [source for model in models if isinstance(model, FormulaModel) for source in model.sources(context)]
    return with_added_kw(blocks, sources, context)
