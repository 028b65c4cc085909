"""The calm-water speed–power curve of Berthelsen and Nielsen, as DeKeyser et al. smooth it (their Eqs. 10 and 11)."""

from shipmon.models.calm_water.curve import CalmCurve
from shipmon.models.calm_water.fitting import fit_calm_water

__all__ = ["CalmCurve", "fit_calm_water"]
