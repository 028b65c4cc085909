"""Time zones, as options, headers and cells write them."""

import re
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from shipmon.errors import ShipmonError

# Only abbreviations with one meaning: CST, IST and BST each have several.
_HOURS = {"z": 0, "utc": 0, "gmt": 0, "ut": 0, "wet": 0, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3}
_HOURS |= {"msk": 3, "sgt": 8, "hkt": 8, "jst": 9, "kst": 9, "aest": 10, "est": -5, "edt": -4, "pst": -8, "pdt": -7}
_OFFSET = r"([-+−]) ?(\d\d?)(?::?([0-5]\d)|([.,]\d\d?))?"


def offset_s(text: str) -> int | None:
    """The seconds ahead of UTC that Z, +0530, UTC+8 or CET stand for."""
    text = text.strip("() ").lower()
    if text in _HOURS:
        return _HOURS[text] * 3600
    if not (match := re.fullmatch(rf"(?:utc|gmt)? ?{_OFFSET}(?: [a-z]{{3,4}})?", text)) or int(match[2]) > 14:
        return None
    hours = int(match[2]) + int(match[3] or 0) / 60 + float((match[4] or "0").replace(",", "."))
    return round(hours * 3600) * (1 if match[1] == "+" else -1)


def parse_zone(text: str) -> tzinfo:
    if (seconds := offset_s(text)) is not None:
        return timezone(timedelta(seconds=seconds))
    try:
        return ZoneInfo(text.strip())
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ShipmonError(f"'{text}' is not a time zone. Write it as UTC, UTC+8 or Europe/Oslo.") from None


def zone_named_in(text: str) -> str | None:
    """The zone that a header or a title states."""
    if match := re.search(rf"(?<![a-z])(?:utc|gmt) ?{_OFFSET}|(?<=\(){_OFFSET}(?=\))", text, re.IGNORECASE):
        return match[0] if offset_s(match[0]) is not None else None
    if match := re.search(r"\b(Africa|America|Asia|Atlantic|Australia|Europe|Pacific)/[A-Za-z_/]+", text):
        return match[0]
    names = (word for word in re.findall(r"[A-Za-z]{3,4}(?![a-z])", text) if word.isupper() or word == "utc")
    return next((name for name in names if name.lower() in _HOURS), None)
