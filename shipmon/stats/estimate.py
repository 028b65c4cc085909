"""A value with its confidence interval."""

from dataclasses import dataclass

Z_95 = 1.96


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float

    @classmethod
    def normal(cls, mean: float, sd: float) -> "Estimate":
        """With the 95 % interval of a normal distribution."""
        return cls(mean, mean - Z_95 * sd, mean + Z_95 * sd)

    @property
    def sd(self) -> float:
        """The standard deviation, if this is the 95 % interval of a normal distribution."""
        return (self.high - self.low) / 2 / Z_95

    def plus(self, amount: float) -> "Estimate":
        return Estimate(self.value + amount, self.low + amount, self.high + amount)

    def times(self, factor: float) -> "Estimate":
        """The estimate in another unit. `factor` is not negative."""
        return Estimate(self.value * factor, self.low * factor, self.high * factor)
