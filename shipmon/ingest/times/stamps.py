"""Dates and times in any usual spelling.

A stamp is cut at its first colon. Few distinct texts are left on either side, even in millions of rows, so each can be
read in Python.
"""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from shipmon.arrays import EPOCH, S_PER_DAY
from shipmon.ingest.notes import Notes
from shipmon.ingest.numbers import parse_number, tidy
from shipmon.ingest.options import DATE_ORDERS, Question
from shipmon.ingest.times.zones import offset_s

FIRST_YEAR, LAST_YEAR = 1980, 2099

_MONTHS = (
    "jan ene|feb fev fév|mar mär mrz maa|apr avr abr|may mai mei|jun juin|jul juil|aug aoû aou ago|sep|oct okt|nov|"
    "dec dez déc des dic"
)
_MONTH_OF = {start: at + 1 for at, starts in enumerate(_MONTHS.split("|")) for start in starts.split()}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_PIECE = r"(\d{1,4}|[^\W\d_]{3,9})"
_BREAK = r"(?:st|nd|rd|th)?(?:[-/., 年月년월]+|(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d))"
_CLOCK = r"(?:(?:[ t_,/-]+|[ ,]+at )(\d\d?)(?:[.h-]?(\d\d)(?:[.-]?(\d\d))?)?)? ?([a-z+-].*)?"
_HEAD = re.compile(rf"{_PIECE}{_BREAK}{_PIECE}{_BREAK}(\d{{4}}|\d\d?)[日일.]?{_CLOCK}")
_COMPACT = re.compile(r"(\d{4}|\d\d(?=\d{4}[ t_-]\d))(\d\d)(\d\d)(?:[ t_-]?(\d\d)(?:(\d\d)(\d\d)?)?)? ?([a-z+-].*)?")
_TAIL = re.compile(r"(\d\d?)(?::(\d\d?(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(.*)")
_UNKNOWN_ZONES = {"", "lt", "local", "smt", "h", "hrs", "uhr"}
_REORDERED = {
    r"^(\d\d[A-Za-z]{3}\d{2,4}):(\d\d:.*)$": r"\1 \2",  # 14MAR2024:12:00:00
    r"^(\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?),? +(\w+[-/. ].*\d)$": r"\2 \1",  # 12:00 14/03/2024
    r"^(.*[A-Za-z] +\d\d?) (\d\d:\d\d:\d\d(?: \w+)?) (\d{4})$": r"\1 \3 \2",  # Thu Mar 14 12:00:00 2024
}
_EARLIEST_S, _LATEST_S = ((date(year, 1, 1) - EPOCH).days * S_PER_DAY for year in (FIRST_YEAR, LAST_YEAR + 1))
_EXCEL_EPOCH_DAY = 25_569


@dataclass(frozen=True)
class Stamps:
    """Seconds since 1970 on the file's clock (NaN if unreadable), and that clock's UTC offset (NaN if unstated)."""

    clock_s: np.ndarray
    offset_s: np.ndarray | float = np.nan
    order: str | None = None
    """The order of day and month, where the file itself proves it."""


def read_stamps(cells: pa.Array, column: str, order: str | None, usual_order: str | None, notes: Notes) -> Stamps:
    """`order` is the user's choice, and `usual_order` what this ship's earlier files had."""
    stamps = _typed(cells) or _spelled(pc.utf8_trim_whitespace(cells), column, order, usual_order, notes)
    with np.errstate(invalid="ignore"):
        plausible = (stamps.clock_s >= _EARLIEST_S) & (stamps.clock_s < _LATEST_S)
    return Stamps(np.where(plausible, stamps.clock_s, np.nan), stamps.offset_s, stamps.order)


def is_stamp(text: str) -> bool:
    """Whether it is a date, with or without a time, that is not just a number."""
    for pattern, replacement in _REORDERED.items():
        text = re.sub(pattern, replacement, text)
    head = _read_head(text.partition(":")[0])
    return head is not None and not text.isdecimal() and any(_day(head[0], order) for order in DATE_ORDERS)


def is_counted(text: str) -> bool:
    """Whether it is a number that can be a date: epoch time, Excel's days, or 20240312."""
    return bool(_EARLIEST_S <= _counted(np.array([parse_number(tidy(text))]))[0] < _LATEST_S)


def read_clock(text: str) -> tuple[float, float]:
    """A time of day as seconds after midnight, and its offset: 12:30, 1230, 12.30, or Excel's 0.52."""
    text = re.sub(r"^\d{4}-\d\d-\d\d[ t]", "", tidy(text)).replace("noon", "12:00")
    if re.fullmatch(r"0[.,]\d{3,}|0[.,](5|25|75)", text):
        return round(parse_number(text) * S_PER_DAY), np.nan
    if match := re.fullmatch(r"(\d\d?)(?:[.h]?(\d\d)(\d\d)?)?(?:\.0+)? ?([a-z].*)?", text):
        text = f"{match[1]}:{match[2] or 0}:{match[3] or 0} {match[4] or ''}"
        if re.fullmatch(r"\d{3}", match[0]):
            text = f"{match[0][0]}:{match[0][1:]}"
    hour, _, tail = text.partition(":")
    seconds, half, offset = _read_tail(tail)
    if not hour.isdecimal() or int(hour) * 3600 + seconds > S_PER_DAY:
        return np.nan, np.nan
    return (int(hour) if np.isnan(half) else int(hour) % 12 + half) * 3600 + seconds, offset


def _typed(cells: pa.Array) -> Stamps | None:
    """Columns that need no reading: timestamps, numbers, and ISO 8601 throughout."""
    if pa.types.is_floating(cells.type):
        return _from_numbers(cells.to_numpy(zero_copy_only=False))
    if pa.types.is_string(cells.type):
        for kind in (pa.timestamp("us"), pa.timestamp("us", "UTC"), pa.float64()):
            try:
                cells[:20].cast(kind)
                return _typed(cells.cast(kind))
            except pa.ArrowInvalid:
                continue
        return None
    per_second = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}[cells.type.unit]
    seconds = cells.cast(pa.int64()).to_numpy(zero_copy_only=False) / per_second
    return Stamps(seconds, 0.0 if cells.type.tz else np.nan)


def _from_numbers(numbers: np.ndarray) -> Stamps:
    seconds, packed = _counted(numbers), _is_packed(numbers)
    if packed.any():  # strptime carries 30 February over into March.
        written_day = numbers[packed] // 10 ** (np.floor(np.log10(numbers[packed])) - 7) % 100
        read_day = pd.to_datetime(seconds[packed], unit="s").day
        seconds[packed] = np.where(read_day == written_day, seconds[packed], np.nan)
    return Stamps(seconds, np.where((numbers >= _EARLIEST_S) & ~packed, 0.0, np.nan))


def _is_packed(numbers: np.ndarray) -> np.ndarray:
    """20240312, 202403122330 or 20240312233000. As epoch time these would be before 1980 or after 2600."""
    return np.any([(numbers >= FIRST_YEAR * scale) & (numbers < LAST_YEAR * scale) for scale in (1e4, 1e8, 1e10)], 0)


def _counted(numbers: np.ndarray) -> np.ndarray:
    seconds = np.where(numbers < 1e5, np.round((np.minimum(numbers, 1e5) - _EXCEL_EPOCH_DAY) * S_PER_DAY), np.nan)
    for per_second in (1, 1e3, 1e6, 1e9):
        fits = (numbers >= _EARLIEST_S * per_second) & (numbers < _LATEST_S * per_second)
        seconds[fits] = numbers[fits] / per_second
    ticks = (numbers > 6.3e17) & (numbers < 6.6e17)  # .NET's, which as nanoseconds would all be in 1990
    seconds[ticks] = np.round(numbers[ticks] / 1e7 - EPOCH.toordinal() * S_PER_DAY + S_PER_DAY, 3)
    if (packed := _is_packed(numbers)).any():
        digits = pc.utf8_rpad(pa.array(numbers[packed].astype(np.int64)).cast(pa.string()), 14, "0")
        moments = pc.strptime(digits, "%Y%m%d%H%M%S", "s", error_is_null=True)
        seconds[packed] = moments.cast(pa.int64()).to_numpy(zero_copy_only=False)
    return seconds


def _spelled(cells: pa.Array, column: str, order: str | None, usual_order: str | None, notes: Notes) -> Stamps:
    some = cells.drop_null()[:20].to_pylist()
    if 2 * sum(map(is_counted, some)) > len(some):
        coded = cells.fill_null("").dictionary_encode()
        numbers = np.array([parse_number(tidy(text)) for text in coded.dictionary.to_pylist()])
        return _from_numbers(numbers[coded.indices.to_numpy()])
    for pattern, replacement in _REORDERED.items():
        if any(re.match(pattern, text) for text in some):
            cells = pc.replace_substring_regex(cells, pattern, replacement)
    halves = pc.split_pattern(pc.binary_join_element_wise(cells.fill_null(""), "", ":"), ":", max_splits=1)
    heads, tails = (pc.list_element(halves, at).dictionary_encode() for at in (0, 1))
    head_of, tail_of = heads.indices.to_numpy(), tails.indices.to_numpy()
    texts = heads.dictionary.to_pylist()
    read = [_read_head(text) for text in texts]
    hour, head_s, head_offset = np.array([head[1:] if head else [np.nan] * 3 for head in read]).T
    rest = [_read_tail(text[:-1]) if text else (0, np.nan, np.nan) for text in tails.dictionary.to_pylist()]
    tail_s, half, tail_offset = (each[tail_of] for each in np.array(rest).T)
    in_day_s = 3600 * np.where(np.isnan(half), hour[head_of], hour[head_of] % 12 + half) + head_s[head_of] + tail_s
    in_day_s[in_day_s > S_PER_DAY] = np.nan
    dates = [head[0] if head else None for head in read]
    day, proven = _days(dates, texts, column, order, usual_order, notes)
    offset = np.where(np.isnan(tail_offset), head_offset[head_of], tail_offset)
    return Stamps(day[head_of] * S_PER_DAY + in_day_s, offset, proven)


Pieces = tuple[str, str, str]


def _read_head(text: str) -> tuple[Pieces, float, float, float] | None:
    """The date's three pieces, the hour, any further seconds, and the offset."""
    text = _WEEKDAY.sub("", " ".join(tidy(text[:60]).split()))
    if not (match := _COMPACT.fullmatch(text) or _HEAD.fullmatch(text)):
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[3:6])
    seconds, half, offset = _read_tail(f"{minute}:{second} {match[7] or ''}")
    return (match[1], match[2], match[3]), (hour if np.isnan(half) else hour % 12 + half), seconds, offset


def _read_tail(text: str) -> tuple[float, float, float]:
    """What follows the hour: its seconds, 0 for AM or 12 for PM, and the offset."""
    if not (match := _TAIL.fullmatch(tidy(text))):
        return np.nan, np.nan, np.nan
    minute, second, offset = int(match[1]), float((match[2] or "0").replace(",", ".")), offset_s(match[4])
    if minute > 59 or second >= 61 or (offset is None and match[4].strip("()") not in _UNKNOWN_ZONES):
        return np.nan, np.nan, np.nan
    return 60 * minute + second, {"a": 0, "p": 12}.get(match[3], np.nan), np.nan if offset is None else offset


def _day(pieces: Pieces | None, order: str) -> int | None:
    """Days since 1970. A year of four digits or a month's name settles its own place, whatever the order."""
    if pieces is None:
        return None
    first, second, third = pieces
    if not first.isdecimal():
        order = "mdy"
    elif len(first) == 4:
        order = "ymd"
    elif not second.isdecimal() and (order == "mdy" or len(third) == 4):
        order = "dmy"
    part = dict(zip(order, pieces, strict=True))
    month = part["m"] if part["m"].isdecimal() else _MONTH_OF.get(part["m"][:4]) or _MONTH_OF.get(part["m"][:3], 0)
    try:
        year = int(part["y"])
        year += 0 if len(part["y"]) != 2 else 2000 if year < 80 else 1900
        return (date(year, int(month), int(part["d"])) - EPOCH).days if FIRST_YEAR <= year <= LAST_YEAR else None
    except ValueError:
        return None


def _days(
    dates: list[Pieces | None], texts: list[str], column: str, order: str | None, usual: str | None, notes: Notes
) -> tuple[np.ndarray, str | None]:
    distinct = {pieces: text for pieces, text in zip(dates, texts, strict=True) if pieces}
    readings = {each: np.array([_day(pieces, each) for pieces in distinct], dtype=float) for each in DATE_ORDERS}
    chosen, proven = (order, False) if order else _choose_order(readings, list(distinct.values()), column, usual, notes)
    day_of = dict(zip(distinct, _unswapped(list(distinct), readings[chosen], notes), strict=True))
    return np.array([day_of[pieces] if pieces else np.nan for pieces in dates]), chosen if proven else None


def _unswapped(dates: list[Pieces], days: np.ndarray, notes: Notes) -> np.ndarray:
    """A spreadsheet set to the other order swaps day and month wherever it can, and leaves the other dates as text."""
    converted = np.array([len(pieces[0]) == 4 for pieces in dates], dtype=bool)
    if converted.all() or not converted.any():
        return days
    swapped = np.where(converted, np.array([_day((y, d, m), "ymd") for y, m, d in dates], dtype=float), days)
    if np.isnan(swapped).sum() > np.isnan(days).sum() or not _mean_step_days(swapped) < 0.5 * _mean_step_days(days):
        return days
    notes.warn("A spreadsheet has swapped day and month in the dates up to the 12th. They are swapped back.")
    return swapped


def _choose_order(
    readings: dict[str, np.ndarray], texts: list[str], column: str, usual: str | None, notes: Notes
) -> tuple[str, bool]:
    """The order, and whether the dates prove it."""
    read = {order: np.isfinite(days) for order, days in readings.items()}
    most = max(each.sum() for each in read.values())
    if not most:
        return "dmy", False
    orders = [order for order in readings if read[order].sum() == most]
    if "ymd" in orders[1:]:
        year_first, year_last = (
            _mean_step_days(readings["ymd"]),
            min(_mean_step_days(readings[order]) for order in orders[:-1]),
        )
        # Before a slash, a point or a month's name, two digits are seldom the year.
        if year_first > year_last or (year_first == year_last and not re.match(r"\d\d-?\d", texts[0].strip())):
            orders.remove("ymd")
    if all(np.array_equal(readings[order], readings[orders[0]], equal_nan=True) for order in orders):
        best = orders[0]
        against = (read["dmy"] | read["mdy"]) & ~read[best]
        if against.sum() > max(1, 0.05 * most):
            example = texts[np.flatnonzero(against)[0]].split()[0]
            cause = f"'{column}' mixes day-first and month-first dates, such as {example}. One kind will be set aside."
            raise Question(cause, "date_order", {order: DATE_ORDERS[order] for order in ("dmy", "mdy")})
        return best, len(orders) == 1
    best, second = sorted(orders, key=lambda order: _mean_step_days(readings[order]))[:2]
    example = texts[np.flatnonzero(readings[best] != readings[second])[0]].split()[0]
    if _mean_step_days(readings[best]) <= 3 and _mean_step_days(readings[second]) >= 5 * _mean_step_days(
        readings[best]
    ):
        why = "only then do the days follow one another"
    elif usual in orders:
        best, why = usual, "this ship's earlier files were"
    elif "." in example and "dmy" in orders:
        best, why = "dmy", "dates with points are"
    else:
        cause = f"The dates in '{column}', such as {example}, fit both {DATE_ORDERS[orders[0]]} and "
        raise Question(f"{cause}{DATE_ORDERS[orders[1]]}.", "date_order", {each: DATE_ORDERS[each] for each in orders})
    notes.assume(f"Dates such as {example} are read {DATE_ORDERS[best]}, because {why}.")
    return best, False


def _mean_step_days(days: np.ndarray) -> float:
    """The mean step from one distinct date to the next. It is infinite for a single date, which proves no order."""
    distinct = np.unique(days[np.isfinite(days)])
    return float(np.diff(distinct).mean()) if len(distinct) > 1 else np.inf
