"""What people type in place of a plain number: compass points, degrees and minutes, hours and minutes, units."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence

from shipmon.ingest.headers.quantities import Quantity
from shipmon.ingest.headers.recognise import parse_unit
from shipmon.ingest.headers.units import Unit
from shipmon.ingest.numbers import parse_number, tidy

WITH_DIRECTION = {
    "wind_true_speed_ms": "wind_true_from_deg",
    "wave_height_m": "wave_from_deg",
    "swell_height_m": "swell_from_deg",
    "current_speed_kn": "current_to_deg",
}
"""The fields that may share a cell with their direction, as in "NE 5"."""

_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_POINTS = {point: 22.5 * at for at, point in enumerate(_COMPASS.split())}
_OFF_THE_BOW = {"head": 0, "ahead": 0, "stbd bow": 45, "stbd beam": 90, "stbd quarter": 135, "astern": 180}
_OFF_THE_BOW |= {"following": 180, "port quarter": 225, "port beam": 270, "port bow": 315}
_HEMISPHERES = {"n": 1, "north": 1, "e": 1, "east": 1, "s": -1, "south": -1, "w": -1, "west": -1}
_WITH_UNIT = re.compile(r"([-+]?[\d.,][\d.,' ]*?)\s*([a-z°][a-z°/ .\d]*)")
_SIDE = re.compile(r"(?:(p|port)|s|stbd|stb|starboard)\.? ?([\d.,]+)°?|([\d.,]+)°? ?(?:(p|port)|s|stbd|stb|starboard)")
_PART = r"(\d+(?:[.,]\d+)?)"
_POSITION = re.compile(rf"([nsew-])? ?{_PART}(?:[°\s:-]+{_PART}(?:['′’\s:-]+{_PART})?)?[°'′’\"″”\s]*([nsew])?")
_POSITION_WORDS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        r"\b(lat|lon)[a-z]*[.:=]*": "",
        r" ?(deg(rees?)?|d)(?![a-z])\.?": "°",
        r" ?(min(utes?|s)?|m)(?![a-z])\.?": "'",
        r" ?sec(onds?|s)?(?![a-z])\.?": '"',
        r"(n)orth|(s)outh|(e)ast|(w)est": r"\1\2\3\4",
        r"['′’]([.,]\d+)": r"\1'",  # 34'.5 is 34.5 minutes.
    }.items()
]
_BOTH_HALVES = [
    re.compile(pattern)
    for pattern in (
        r"(\d[^ns]*[ns])[ ,;/-]*(\d[^ew]*[ew])",
        r"([ns][^ew]*?)[ ,;/-]*([ew].*)",
        r"\(?(-?\d+\.\d+)[ ,;/]+(-?\d+\.\d+)\)?",
    )
]
_POINT, _SIZE = r"([nsew]{1,3})(?:'?ly)?", r"((?:bft?|f|force)? ?\d[\d.,/-]*(?: ?[a-z/]+)?)"
_BEARING_FIRST = re.compile(rf"(?:{_POINT}[ ,/x-]*|(\d{{3}})°?[ /x]+){_SIZE}")
_BEARING_LAST = re.compile(rf"{_SIZE}[ ,/-]+{_POINT}")
_NUMBER_AND_NAME = re.compile(r"(\d\d?) ?[-–:(=]? ?([a-z][a-z ()-]{3,}).*")
_SCALES = {
    "Bft": "calm|light air|light breeze|gentle breeze|moderate breeze|fresh breeze|strong breeze|near gale|gale"
    "|strong gale|storm|violent storm|hurricane",
    "Douglas": "calm|rippled|smooth|slight|moderate|rough|very rough|high|very high|phenomenal",
}
_DEGREE_OF = {scale: {name: at for at, name in enumerate(names.split("|"))} for scale, names in _SCALES.items()}
_SCALE_OF = {"wind_true_speed_ms": "Bft", "wind_rel_speed_ms": "Bft", "wave_height_m": "Douglas"}


def unit_in_cells(quantity: Quantity, sample: Sequence[str]) -> Unit | None:
    """The unit that is typed beside most of the numbers."""
    if quantity.dimension in ("none", "position", "direction", "angle", "period"):
        return None
    if scale := _SCALE_OF.get(quantity.name):
        names = [tidy(cell) for cell in sample[:50]]
        if 2 * sum(_is_named_degree(scale, name) for name in names) > len(names) > names.count("calm"):
            return parse_unit(quantity, scale)
    typed = Counter(match[2] for cell in sample[:50] if (match := _WITH_UNIT.fullmatch(tidy(cell))))
    if 2 * typed.total() <= len(sample[:50]):
        return None
    return parse_unit(quantity, typed.most_common(1)[0][0])


def text_reader(quantity: Quantity, unit: Unit | None) -> Callable[[str, str], float]:
    """Reads a tidy cell, given the decimal mark. NaN means unreadable."""
    special = _SPECIAL.get(quantity.name) or _SPECIAL.get(quantity.dimension)

    def read(text: str, mark: str) -> float:
        if quantity.dimension == "position" and (halves := split_position(text)):
            text = halves[quantity.name == "longitude_deg"]
        elif quantity.name in (*WITH_DIRECTION, *WITH_DIRECTION.values()) and (pair := split_bearing(text)):
            text = pair[quantity.dimension != "direction"]
        value = parse_number(text, mark)
        if math.isnan(value) and unit and unit.name in _SCALES:
            value = _degree(unit.name, text)
        if math.isnan(value) and special:
            value = special(text)
        if math.isnan(value) and (match := _WITH_UNIT.fullmatch(text)):
            # After a position's degrees come its minutes and hemisphere, which must not be dropped as a unit's words.
            typed = None if quantity.dimension == "position" else parse_unit(quantity, match[2])
            expected = unit.name if unit else quantity.guesses[0]
            if typed and (typed.name == expected or quantity.dimension == "period"):
                value = parse_number(match[1], mark)
        return value

    return read


def split_position(text: str) -> tuple[str, str] | None:
    """The latitude and the longitude of a tidy cell that holds both."""
    text = _in_symbols(text)
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _BOTH_HALVES)), None)
    return (match[1], match[2]) if match else None


def split_bearing(text: str) -> tuple[str, str] | None:
    """The direction and the size in a tidy cell such as "ne 5", "045/12" or "2.5 m sw"."""
    if match := _BEARING_FIRST.fullmatch(text):
        return (match[1] or match[2], match[3].strip()) if match[2] or match[1] in _POINTS else None
    match = _BEARING_LAST.fullmatch(text)
    return (match[2], match[1]) if match and match[2] in _POINTS else None


def _in_symbols(position: str) -> str:
    for pattern, replacement in _POSITION_WORDS:
        position = pattern.sub(replacement, position)
    return position.strip()


def _is_named_degree(scale: str, text: str) -> bool:
    match = _NUMBER_AND_NAME.fullmatch(text)
    return (match[2] if match else text).partition("(")[0].strip(" )") in _DEGREE_OF[scale]


def _degree(scale: str, text: str) -> float:
    """A degree of the Beaufort or Douglas scale, as "4 - moderate breeze" or by its name alone."""
    if (match := _NUMBER_AND_NAME.fullmatch(text)) and not match[2].startswith(("knot", "met", "feet")):
        return int(match[1])
    return _DEGREE_OF[scale].get(text.partition("(")[0].strip(), math.nan)


def _sided_angle(text: str) -> float:
    match = _SIDE.fullmatch(text)
    return parse_number(match[2] or match[3]) * (-1 if match[1] or match[4] else 1) if match else math.nan


def _bearing(text: str) -> float:
    letters = re.sub(r"(n)orth|(s)outh|(e)ast|(w)est|erly|'?ly$|[ -]", lambda m: "".join(m.groups("")), text)
    return _POINTS.get(letters, math.nan)


def _off_the_bow(text: str) -> float:
    return _OFF_THE_BOW.get(text.replace("starboard", "stbd"), _sided_angle(text))


def _position(text: str) -> float:
    if not (match := _POSITION.fullmatch(_in_symbols(text))):
        return math.nan
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups()[1:4])
    sign = -1 if (match[1] or match[5]) in ("s", "w", "-") else 1
    return sign * (degrees + minutes / 60 + seconds / 3600) if max(minutes, seconds) <= 60 else math.nan


def _hours(text: str) -> float:
    match = re.fullmatch(r"(?:(\d+) days?,? )?(\d+) ?[:h] ?([0-5]\d)(?: ?m|min|:(\d\d))?", text)
    days, hours, minutes, seconds = (int(part or 0) for part in match.groups()) if match else (math.nan, 0, 0, 0)
    return 24 * days + hours + minutes / 60 + seconds / 3600


def _wind(text: str) -> float:
    """Calm, a force such as BF 4, or a span such as 4-5, whose middle is taken."""
    if match := re.fullmatch(r"(?:(?:bft?|f|force) ?)?(\d\d?)(?: ?[-/] ?(\d\d?))?", text):
        return (int(match[1]) + int(match[2] or match[1])) / 2
    return 0 if text == "calm" else math.nan


_SPECIAL: dict[str, Callable[[str], float]] = {
    "direction": _bearing,
    "angle": _sided_angle,
    "position": _position,
    "duration": _hours,
    "wind": _wind,
    **dict.fromkeys(["fuel", "distance", "sea"], lambda text: 0 if text == "nil" else math.nan),
    **dict.fromkeys(["north_south", "east_west"], lambda text: _HEMISPHERES.get(text, math.nan)),
    **{f"{what}_rel_angle_deg": _off_the_bow for what in ("wind", "wind_true", "wave", "swell")},
}
