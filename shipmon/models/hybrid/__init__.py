"""The recommended model: physics with fitted weights, a restrained learned part, and a level over time.

P = level(t) · calm(speed, draft, trim, depth, water temperature) + wind + waves
"""

from shipmon.models.hybrid.fit import HybridModel, fit_hybrid
from shipmon.models.hybrid.fitted import AppliedHull, HullState, HybridFit

__all__ = ["AppliedHull", "HullState", "HybridFit", "HybridModel", "fit_hybrid"]
