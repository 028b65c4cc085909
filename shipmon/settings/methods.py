"""Choices within the wind and wave corrections."""

from dataclasses import dataclass

from shipmon.settings.spec import Group, choice, plain

SPECTRA = {"pierson_moskowitz": "Pierson–Moskowitz", "jonswap": "JONSWAP (γ = 3.3)"}


@dataclass(frozen=True)
class MethodSettings(Group):
    spectrum: str = choice("pierson_moskowitz", "Wave spectrum", SPECTRA)
    short_crested: bool = plain(False, "Short-crested seas", "Spread the waves over directions (Liu and Mittendorf).")
    smooth_bow: bool = plain(True, "Smooth the bow factor", "Removes the jump in Liu and Mittendorf at the bow angle.")
