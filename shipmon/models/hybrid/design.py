"""The model as named terms, each with its columns and its prior.

P = exp(calm + hull) + wind + waves, where each of the four parts is the sum of its terms' columns times their
coefficients. The first two are in ln P and the last two in kW.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from shipmon.stats.priors import Prior

LEAST_SHARE = 0.25
"""A following gale never cuts the power below this share of the calm-water power. A judgement."""


@dataclass(frozen=True)
class Term:
    """`columns` has a row for each record and a column for each coefficient, or is a single column."""

    name: str
    columns: np.ndarray
    prior: Prior
    in_speed: bool = False
    """The term shapes the curve's slope, so it is fitted through instrumental variables."""
    adaptive: bool = False
    """The ship's own data may widen or narrow the prior."""


@dataclass(frozen=True)
class Design:
    """Terms side by side. `names`, `parts` and `in_speed` have an entry for each column of `matrix`."""

    matrix: np.ndarray
    names: np.ndarray
    parts: np.ndarray
    in_speed: np.ndarray
    priors: dict[str, Prior]
    adaptive: tuple[str, ...]

    @classmethod
    def of(cls, parts: Mapping[str, Iterable[Term]]) -> "Design":
        """From the terms of any of the parts `calm`, `hull`, `wind` and `waves`."""
        pairs = [(part, term) for part, terms in parts.items() for term in terms if len(term.prior.mean)]
        terms = [term for _, term in pairs]
        widths = [len(term.prior.mean) for term in terms]
        return cls(
            matrix=np.hstack([t.columns.reshape(len(t.columns), n) for t, n in zip(terms, widths, strict=True)]),
            names=np.repeat([term.name for term in terms], widths),
            parts=np.repeat([part for part, _ in pairs], widths),
            in_speed=np.repeat([term.in_speed for term in terms], widths),
            priors={term.name: term.prior for term in terms},
            adaptive=tuple(term.name for term in terms if term.adaptive),
        )

    def rows(self, which: np.ndarray) -> "Design":
        return replace(self, matrix=self.matrix[which])

    def total(self, coefficients: np.ndarray, *parts: str) -> np.ndarray:
        """The sum of those parts' terms."""
        return self.matrix @ (coefficients * np.isin(self.parts, parts))

    def power_kw(self, coefficients: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The power in calm water with the hull as it is, and the total power."""
        still = np.exp(self.total(coefficients, "calm", "hull"))
        return still, np.maximum(still + self.total(coefficients, "wind", "waves"), LEAST_SHARE * still)

    def jacobian(self, still_kw: np.ndarray, total_kw: np.ndarray) -> np.ndarray:
        """The derivative of ln P by each coefficient."""
        free = total_kw > LEAST_SHARE * still_kw
        per_log, per_kw = np.where(free, still_kw / total_kw, 1.0), free / total_kw
        return self.matrix * np.where(np.isin(self.parts, ("calm", "hull")), per_log[:, None], per_kw[:, None])
