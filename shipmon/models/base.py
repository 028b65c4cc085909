"""The interface of a power model.

*Conditions* are derived records (`quality.derive`). *Blocks* are steady conditions in time order, each with its
`time`, its measured `power_kw` and the `hours` that it stands for.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

import numpy as np
import pandas as pd

from shipmon.arrays import values
from shipmon.history import Event, TrialCurve
from shipmon.settings import MethodSettings

if TYPE_CHECKING:
    from shipmon.particulars import Particulars


@dataclass(frozen=True)
class ModelContext:
    """What a model is given beside the records: the ship's particulars, settings, events and sea trials."""

    particulars: Particulars
    methods: MethodSettings
    events: tuple[Event, ...] = ()
    trial_curves: tuple[TrialCurve, ...] = ()
    seed: int = 0


class Fitted(Protocol):
    """A fitted model: a frozen dataclass of plain values and arrays, so that it can be stored."""

    def predict(self, conditions: pd.DataFrame) -> np.ndarray:
        """Power in kW for each row."""


class Model(Protocol):
    """A way to predict power."""

    @property
    def id(self) -> str: ...

    @property
    def label(self) -> str: ...

    def missing_requirement(self, blocks: pd.DataFrame, context: ModelContext) -> str | None:
        """Why the model cannot run on this ship, in a sentence, or None if it can."""

    def fit(self, blocks: pd.DataFrame, context: ModelContext) -> Fitted:
        """Learn from the blocks. Raises NotEnoughData where they cannot support a fit."""


def column(conditions: pd.DataFrame, field: str, fill: float = np.nan) -> np.ndarray:
    """A field's values, with `fill` where one is missing or the whole field is."""
    found = values(conditions, field)
    return np.where(np.isnan(found), fill, found)


def drop_target_columns(conditions: pd.DataFrame) -> pd.DataFrame:
    """The conditions without power, and without the fields from which it could be computed."""
    answers = ("power_kw", "shaft_rpm", "torque_knm")
    return conditions.drop(columns=[name for name in conditions if name in answers or "fuel" in name])
