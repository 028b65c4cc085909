"""All parts of the model together: from conditions to the design matrix."""

from dataclasses import dataclass

import pandas as pd

from shipmon.arrays import fill, values
from shipmon.models.base import ModelContext
from shipmon.models.hybrid.calm import CalmTerms
from shipmon.models.hybrid.design import Design
from shipmon.models.hybrid.hull import HullTerms, days_of
from shipmon.models.hybrid.lagged_features import DRAFTS
from shipmon.models.hybrid.weather import WeatherTerms


@dataclass(frozen=True)
class Terms:
    calm: CalmTerms
    hull: HullTerms
    weather: WeatherTerms

    @classmethod
    def of(cls, blocks: pd.DataFrame, context: ModelContext) -> "Terms":
        calm = CalmTerms.of(blocks, context)
        return cls(calm, HullTerms.of(days_of(blocks), context.events), WeatherTerms.of(blocks, context, calm))

    def timeless(self, conditions: pd.DataFrame) -> Design:
        """The terms of calm water, wind and waves. The conditions must have been through `with_history`."""
        draft_m, logged = self.calm.draft(conditions), conditions if self.calm.logs_draft else conditions[[]]
        afloat = conditions.assign(**{name: fill(values(logged, name), draft_m) for name in DRAFTS})
        return Design.of({"calm": self.calm.terms(conditions), **self.weather.terms(afloat, self.calm)})
