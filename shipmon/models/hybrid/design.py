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
    heavy_tailed: bool = False
    """A few of the coefficients may lie far outside the prior, which must have no correlations."""
    logged_prior: Prior | None = None
    """Replaces the prior's covariance and bounds in the fit for measured conditions: see `logged`."""


@dataclass(frozen=True)
class Design:
    """Terms side by side. `names`, `parts` and `in_speed` have an entry for each column of `matrix`."""

    matrix: np.ndarray
    names: np.ndarray
    parts: np.ndarray
    in_speed: np.ndarray
    priors: dict[str, Prior]
    logged_priors: dict[str, Prior]
    adaptive: tuple[str, ...]
    heavy_tailed: tuple[str, ...]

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
            logged_priors={term.name: term.logged_prior for term in terms if term.logged_prior},
            adaptive=tuple(term.name for term in terms if term.adaptive),
            heavy_tailed=tuple(term.name for term in terms if term.heavy_tailed),
        )

    def beside(self, other: "Design") -> "Design":
        """With the terms of another design of the same rows."""
        return Design(
            matrix=np.hstack([self.matrix, other.matrix]),
            names=np.append(self.names, other.names),
            parts=np.append(self.parts, other.parts),
            in_speed=np.append(self.in_speed, other.in_speed),
            priors=self.priors | other.priors,
            logged_priors=self.logged_priors | other.logged_priors,
            adaptive=self.adaptive + other.adaptive,
            heavy_tailed=self.heavy_tailed + other.heavy_tailed,
        )

    def rows(self, which: np.ndarray | slice) -> "Design":
        return replace(self, matrix=self.matrix[which])

    def only(self, names: list[str]) -> "Design":
        kept = np.isin(self.names, names)
        return replace(
            self,
            matrix=self.matrix[:, kept],
            names=self.names[kept],
            parts=self.parts[kept],
            in_speed=self.in_speed[kept],
            priors={name: prior for name, prior in self.priors.items() if name in names},
            adaptive=tuple(name for name in self.adaptive if name in names),
        )

    def terms_in(self, columns: np.ndarray) -> list[str]:
        """The names of the terms that have any of the masked columns."""
        return list(dict.fromkeys(self.names[columns].tolist()))

    def informed(self) -> list[str]:
        """The terms that are not zero in every row. Leaving out the others changes no fit, and saves time."""
        return self.terms_in(np.count_nonzero(self.matrix, axis=0) > 0)

    def total(self, coefficients: np.ndarray, *parts: str) -> np.ndarray:
        """The sum of those parts' terms."""
        return self.matrix @ (coefficients * np.isin(self.parts, parts))

    def power_kw(self, coefficients: np.ndarray, log_level: np.ndarray | float = 0.0) -> tuple[np.ndarray, np.ndarray]:
        """The power in calm water with the hull as it is, and the total. `log_level` is added to the hull's terms."""
        still = np.exp(self.total(coefficients, "calm", "hull") + log_level)
        return still, np.maximum(still + self.total(coefficients, "wind", "waves"), LEAST_SHARE * still)

    def jacobian(self, still_kw: np.ndarray, total_kw: np.ndarray) -> np.ndarray:
        """The derivative of ln P by each coefficient."""
        free = total_kw > LEAST_SHARE * still_kw
        per_log, per_kw = np.where(free, still_kw / total_kw, 1.0), free / total_kw
        return self.matrix * np.where(np.isin(self.parts, ("calm", "hull")), per_log[:, None], per_kw[:, None])
