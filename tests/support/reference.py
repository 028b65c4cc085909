"""Values computed by other people's implementations; tests/reference/README.md credits them."""

from pathlib import Path

import numpy as np
import pandas as pd

from shipmon.physics.spectra import unit_spectrum


def reference(name: str) -> pd.DataFrame:
    return pd.read_csv(Path(__file__).parents[1] / "reference" / f"{name}.csv")


def spectrum_m2s(omega_rad_s, height_m, peak_period_s, gamma=1.0):
    """S(ω) with its dimensions, for dense integration."""
    peak = 2 * np.pi / peak_period_s
    return height_m**2 / peak * unit_spectrum(omega_rad_s / peak, gamma)
