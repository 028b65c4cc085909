"""Headers that leave something open: wind true or relative, speed through water or over ground, which sea."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shipmon.constants import UNDER_WAY_KN
from shipmon.ingest.headers.quantities import QUANTITIES
from shipmon.ingest.notes import Notes
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.reading import Reading, thinned

_RELATIVE = {"wind_true_speed_ms": "wind_rel_speed_ms", "wind_true_from_deg": "wind_rel_angle_deg"}
_ENOUGH_RECORDS, _ENOUGH_DAYS = 200, 10


def _reassign(column: SourceColumn, quantity: str) -> None:
    column.meaning = replace(column.meaning, quantity=QUANTITIES[quantity])


def place_plain_speed(columns: Sequence[SourceColumn]) -> None:
    """A speed that does not say which it is counts as over ground, unless another column is that."""
    over_ground = [column for column in columns if column.quantity.name == "sog_kn"]
    plain = [column for column in over_ground if "ground" not in column.ideas and not column.meaning.is_certain]
    for column in plain:
        column.assumed = True
        if len(plain) < len(over_ground):
            _reassign(column, "stw_kn")


def usable_hours(columns: Sequence[SourceColumn]) -> list[SourceColumn]:
    """One engine's running hours are the ship's hours under way only if it is the only engine."""
    of_engines = [
        c for c in columns if c.quantity.name == "duration_h" and "engine" in c.ideas and not c.meaning.chosen
    ]
    return [column for column in columns if len(of_engines) < 2 or column not in of_engines]


def usable_distances(columns: Sequence[SourceColumn]) -> list[SourceColumn]:
    """Miles of manoeuvring add to miles at sea. Beside any other distance they are part of it."""
    has_sea = any(column.quantity.name == "distance" and "sea" in column.ideas for column in columns)
    return [column for column in columns if has_sea or column.meaning.chosen or "manoeuvring" not in column.ideas]


def place_wind(columns: Sequence[SourceColumn], reading: Reading) -> None:
    """Wind that does not say whether it is true or relative."""
    wind = [column for column in columns if column.quantity.name.startswith("wind_")]
    unstated = [c for c in wind if c.quantity.name in _RELATIVE and "true" not in c.ideas and not c.meaning.is_certain]
    stated = {column.quantity.name for column in wind if column not in unstated}
    for column in wind:
        if column.quantity.name == "wind_true_from_deg" and column not in unstated and "angle" in column.ideas:
            _place_true_angle(column, wind, reading.notes)
    if not unstated:
        return
    is_relative, why = _wind_is_relative(unstated, stated, reading)
    for column in unstated:
        column.assumed = True
        if is_relative:
            _reassign(column, _RELATIVE[column.quantity.name])
    names = " and ".join(f"'{column.name}'" for column in unstated)
    reading.notes.assume(f"The wind in {names} is taken as {'relative to the ship' if is_relative else 'true'}{why}.")


def _place_true_angle(column: SourceColumn, wind: Sequence[SourceColumn], notes: Notes) -> None:
    if column.meaning.is_certain:
        return
    if any(other.ideas >= {"true", "direction"} and other.quantity is column.quantity for other in wind):
        _reassign(column, "wind_true_rel_angle_deg")
    else:
        notes.assume(f"'{column.name}' is taken as measured from north, not from the bow.")
    column.assumed = True


def _wind_is_relative(unstated: Sequence[SourceColumn], stated: set[str], reading: Reading) -> tuple[bool, str]:
    own = {column.quantity.name for column in unstated}
    if own & stated or {_RELATIVE[name] for name in own} & stated:
        return bool(own & stated), ", since the file has the other kind too"
    if stated & {*_RELATIVE, *_RELATIVE.values()}:
        return not stated & set(_RELATIVE), ", like the rest of the wind"
    words = {word for column in unstated for word in column.meaning.phrase.words}
    if words & {"weather", "10", "bft", "beaufort", "force", "forecast", "hindcast"} or reading.is_reports:
        return False, ""
    direction = next((column for column in unstated if column.quantity.name == "wind_true_from_deg"), None)
    if direction is None:
        return False, ""
    ahead = _share_ahead(direction, reading)
    if ahead > 0.5:
        return True, ", because it keeps to the bow while the ship is under way"
    if ahead < 0.15:
        return False, ", because it does not keep to the bow while the ship is under way"
    return "angle" in direction.ideas, ""


def _share_ahead(direction: SourceColumn, reading: Reading) -> float:
    """The mean cosine of the angle under way. The ship's own speed pulls relative wind towards 0°."""
    if reading.speed_kn is None or reading.span_days < _ENOUGH_DAYS:
        return np.nan
    angles = thinned(direction.values[(reading.speed_kn > 2 * UNDER_WAY_KN) & (np.abs(direction.values) <= 360)])
    if len(angles) < _ENOUGH_RECORDS or np.abs(angles).max() < 7:
        return np.nan
    return float(np.cos(np.radians(angles)).mean())


def place_sea(columns: Sequence[SourceColumn], notes: Notes) -> list[SourceColumn]:
    """Beside a swell the wave fields are the wind sea, and without one the whole sea, so that nothing counts twice."""
    swell = [column for column in columns if column.quantity.name.startswith("swell_")]
    has_swell = any(column.quantity.name == "swell_height_m" for column in swell)
    waves = [column for column in columns if column.quantity.name.startswith("wave_") and not column.meaning.is_certain]
    for column in waves:
        if "windsea" in column.ideas:
            column.meaning = replace(
                column.meaning, match_penalty=column.meaning.match_penalty + (-4 if has_swell else 4)
            )
    heights = [column for column in waves if column.quantity.name == "wave_height_m"]
    if has_swell and heights and not any(column.meaning.is_certain for column in swell):
        best = min(heights, key=lambda column: column.meaning.match_penalty)
        if best.ideas & {"whole", "total"}:
            notes.assume(f"'{best.name}' is the whole sea with the swell in it, so the swell columns are not used.")
            return [column for column in columns if column not in swell]
        if not best.ideas & {"windsea", "sea"}:
            notes.assume(f"'{best.name}' is taken as the wind sea, with the swell on top of it.")
    return list(columns)
