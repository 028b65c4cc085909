"""A value with its confidence interval."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float

    def times(self, factor: float) -> "Estimate":
        """The estimate in another unit. `factor` is not negative."""
        return Estimate(self.value * factor, self.low * factor, self.high * factor)


Z_95 = 1.96
