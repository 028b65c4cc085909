"""What the maps say."""

from collections.abc import Mapping

from shipmon.formatting import count_text, day_text
from shipmon.services.track import Fix, Track
from shipmon.views.tables import Column

COLOURINGS = {
    "speed_kn": Column("Speed", "kn", 1),
    "wave_height_m": Column("Wave height", "m", 1),
    "error_pct": Column("Model's error", "%", 1),
}
_MEANINGS = {
    "speed_kn": "speed over ground, or else through water",
    "wave_height_m": "the height of sea and swell together, as logged or joined",
    "error_pct": "the hybrid model's prediction less the measured power in steady sailing. Below 0, the ship needed "
    "more than predicted. The model was fitted to these records, so it errs more on others",
}
_CREDIT = "Coastlines: Natural Earth. Not for navigation."


def track_sentence(track: Track, colouring: str) -> str:
    times, known = track.points["time"], track.points[colouring].notna()
    sentences = [
        f"The track from {day_text(times.iloc[0])} to {day_text(times.iloc[-1])}, ending at the ring.",
        f"Colour is {_MEANINGS[colouring]}." if known.any() else f"{COLOURINGS[colouring].name} is not known on it.",
        "Small grey dots have no value." if known.any() and not known.all() else "",
        f"{len(times):,} evenly spaced positions are drawn." if track.thinned else "Straight lines join the positions.",
        f"The ship's records have {count_text(track.set_aside, 'wrong position')}, left out."
        if track.set_aside
        else "",
        _CREDIT,
    ]
    return " ".join(filter(None, sentences))


def fleet_sentence(fixes: Mapping[str, Fix]) -> str:
    days = sorted({time.date() for time, _, _ in fixes.values()})
    when = f"on {day_text(days[0])}" if len(days) == 1 else f"from {day_text(days[0])} to {day_text(days[-1])}"
    return f"The last logged position of {count_text(len(fixes), 'ship')}, {when}. {_CREDIT}"


def position_text(latitude_deg: float, longitude_deg: float) -> str:
    north, east = "N" if latitude_deg >= 0 else "S", "E" if longitude_deg >= 0 else "W"
    return f"{abs(latitude_deg):.2f}° {north}, {abs(longitude_deg):.2f}° {east}"
