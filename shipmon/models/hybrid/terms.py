"""All the terms of the model together: from conditions to the columns that the coefficients multiply."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.models.base import ModelContext
from shipmon.models.hybrid.calm import CalmTerms
from shipmon.models.hybrid.hull import HullTerms, days_of
from shipmon.models.hybrid.lagged_features import DRAFTS
from shipmon.models.hybrid.solver import Design
from shipmon.models.hybrid.weather import WeatherTerms
from shipmon.stats.priors import Prior, join


@dataclass(frozen=True)
class Terms:
    calm: CalmTerms
    hull: HullTerms
    weather: WeatherTerms

    @classmethod
    def of(cls, blocks: pd.DataFrame, context: ModelContext) -> "Terms":
        calm = CalmTerms.of(blocks, context)
        return cls(calm, HullTerms.of(days_of(blocks), context.events), WeatherTerms.of(blocks, context, calm))

    def prior(self) -> Prior:
        return join(self.calm.prior(), self.hull.prior(), self.weather.prior())

    def design(self, conditions: pd.DataFrame, days: np.ndarray, dated: np.ndarray | bool = True) -> tuple[Design, int]:
        """The terms with the hull as on those days, and how many of the weather's are the wind's."""
        draft_m = pd.Series(self.calm.draft(conditions), index=conditions.index)
        stated = conditions.reindex(columns=DRAFTS) if self.calm.logs_draft else pd.DataFrame()
        afloat = conditions.assign(**{name: stated.get(name, draft_m).fillna(draft_m) for name in DRAFTS})
        wind, sea = self.weather.design(afloat, self.calm)
        design = Design(self.calm.design(conditions), self.hull.design(days, dated), np.hstack([wind, sea]))
        return design, wind.shape[1]
