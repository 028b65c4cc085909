"""Added resistance in waves, one file for each method.

Angles are where the waves come from, 0° on the bow. Frequencies are in the earth's frame, speeds through water.
Resistance is positive when it opposes motion. A *coefficient* is R/(ρ g ζ² B²/L) in a regular wave of amplitude ζ.

To add a method, write a file like `kreitner.py` and give it a line in `models.wave_methods.WAVE_METHODS`.
"""
