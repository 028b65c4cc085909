"""Running totals of fuel, distance or work, turned into the amount of each record."""

from dataclasses import replace

import numpy as np

from shipmon.formatting import count_text
from shipmon.ingest.values import gaps
from shipmon.ingest.values.columns import SetAside, SourceColumn
from shipmon.ingest.values.reading import Reading, level

# Judgements, in t/day, knots and kW. A cell that would mean more than this as one record's amount is a running total.
_MOST_PER_HOUR = {"fuel": 700.0, "distance": 50.0, "energy": 150_000.0}
_MOST_WITHOUT_UNIT = 5_000
_JUMP = 10
"""A step is a jump, not consumption, if it is this many times the counter's working rate."""
_LONGEST_GLITCH, _COMPARED_ROWS = 30, 500
_WRAPS = np.array(sorted([2.0**16, 2.0**24, 2.0**31, 2.0**32, *(10.0**digits for digits in range(3, 11))]))


def without_running_sums(columns: list[SourceColumn]) -> list[SourceColumn]:
    """Leave out totals of the voyage so far that only add up another column, however short the voyages are."""
    summable = [column for column in columns if column.quantity.dimension in (*_MOST_PER_HOUR, "duration")]
    return [
        column
        for column in columns
        if column not in summable or column.meaning.is_certain or not any(_adds_up(column, each) for each in summable)
    ]


def _adds_up(total: SourceColumn, other: SourceColumn) -> bool:
    if other is total or (other.quantity, other.meaning.phrase.grade) != (total.quantity, total.meaning.phrase.grade):
        return False
    totals, amounts = total.values[:_COMPARED_ROWS], other.values[1:_COMPARED_ROWS]
    known = (amounts > 0) & (totals[:-1] > 0) & (totals[1:] > 0)
    rises = np.isclose(np.diff(totals), amounts, rtol=0.01)[known]
    restarts = np.isclose(totals[1:], amounts, rtol=0.01)[known]
    return bool(known.any() and rises.mean() >= 0.5 and (rises | restarts).mean() > 0.9)


def difference_counters(columns: list[SourceColumn], reading: Reading) -> None:
    counters = [column for column in columns if _is_counter(column, reading)]
    dimensions = {column.quantity.dimension for column in counters}
    has_fuel = any(column.quantity.dimension == "fuel" for column in columns)
    # Over a gap in a log, fuel without its miles, or miles without their fuel, would distort every ratio of the two.
    reading.spans_gaps = bool(counters) and (
        reading.is_reports or ("distance" in dimensions and ("fuel" in dimensions or not has_fuel))
    )
    for column in counters:
        column.values[gaps.find_sentinels(column)] = np.nan
        phrase = replace(column.meaning.phrase, ideas=column.ideas | {"counter"})
        column.meaning = replace(column.meaning, phrase=phrase, match_penalty=column.meaning.match_penalty + 4)
        column.is_counter, column.dropped = True, {}
        column.values = _amounts(column, reading)
    if counters:
        reading.forget_steps()


def _is_counter(column: SourceColumn, reading: Reading) -> bool:
    unit, dimension = column.meaning.unit, column.quantity.dimension
    if reading.seconds is None or dimension not in _MOST_PER_HOUR or column.meaning.exact:
        return False
    if unit and not unit.per_report:
        return False
    readings = column.values[column.values > 0]
    steps = np.diff(readings)
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    if "counter" in column.ideas:
        return rises > 2 * falls
    is_meter = bool({"flowmeter", "meter", "reading"} & set(column.meaning.phrase.words))
    if is_meter and (unit or reading.is_reports) and rises >= 3 and not falls:
        return True
    if rises < max(2, 9 * falls if len(steps) < 12 else 4 * falls, 0.1 * len(steps)):
        return False
    if (readings[1:] > 0.5 * readings[:-1])[steps < 0].sum() > 0.02 * len(steps):  # A reset falls most of the way.
        return False
    if unit or dimension != "fuel":
        factor = unit.factor if unit else 1
        too_large = np.median(readings) * factor > _MOST_PER_HOUR[dimension] * reading.step_h
    else:
        too_large = np.median(readings) > _MOST_WITHOUT_UNIT and len(steps) > 3
    run = len(readings) / (falls + 1)
    grows = run >= 5 and rises >= 5 and readings.max() > min(0.6 * run, 10) * readings.min()
    return bool(too_large or (grows and "flow" not in column.ideas))


def _amounts(column: SourceColumn, reading: Reading) -> np.ndarray:
    """The rise since the row before. A rise over rows without a reading is spread over them by their time."""
    assert reading.seconds is not None
    rows = _trusted_rows(column.values)
    amounts = np.full(len(column.values), np.nan)
    if len(rows) < 2:
        return amounts
    readings, seconds = column.values[rows], reading.seconds[rows]
    steps, spans = np.diff(readings), np.maximum(np.diff(seconds), 1e-3)
    rates = steps / spans
    most = _JUMP * level(np.where(steps > 0, rates, 0)) * np.maximum(spans, np.median(spans))
    wrap = _WRAPS[np.searchsorted(_WRAPS, readings[:-1], side="right").clip(max=len(_WRAPS) - 1)]
    broken = np.flatnonzero((steps < 0) | (steps > most))
    for at in broken:
        usual = max(rates[max(at - 1, 0)], rates[min(at + 1, len(rates) - 1)], 0) * spans[at]
        wrapped, restarted = wrap[at] + steps[at], readings[at + 1]
        if steps[at] < 0 and 0 <= wrapped <= min(most[at] / 5, 0.1 * wrap[at]):
            steps[at] = wrapped
        # A log's counter may be reset between readings, losing part of the amount. A report's is reset as it is read.
        elif steps[at] < 0 and restarted <= most[at] / 5 and (reading.is_reports or restarted >= 0.8 * usual):
            steps[at] = restarted
        else:
            steps[at] = np.nan
    lost = rows[1:][np.isnan(steps)]
    column.remarks.append(_remark(column, len(broken), column.lines[lost]))
    between = np.arange(rows[0] + 1, rows[-1] + 1)
    step_of = np.searchsorted(rows, between) - 1
    own_s = reading.seconds[between] - reading.seconds[between - 1]
    amounts[between] = steps[step_of] * np.where(np.diff(rows)[step_of] == 1, 1, own_s / spans[step_of])
    if reading.is_reports:  # Rows between two reports are not reports themselves.
        amounts[between], amounts[rows[1:]] = np.nan, steps
    elif not reading.spans_gaps:
        over_gap = np.diff(reading.seconds, prepend=np.nan) / 3600 > reading.longest_h
        column.values = amounts
        column.count_out(over_gap, SetAside.OVER_A_GAP)
        amounts[over_gap] = np.nan
    return amounts


def _trusted_rows(values: np.ndarray) -> np.ndarray:
    """The rows with a reading, without dropouts and spikes: short runs after which the counter is back on its way."""
    rows = np.flatnonzero(values >= 0)
    readings = values[rows]
    steps = np.diff(readings)
    most = _JUMP * float(np.median(steps[steps > 0])) if (steps > 0).any() else 0
    trusted = np.ones(len(rows), dtype=bool)
    for at in np.flatnonzero((steps < 0) | (steps > most)):
        if not trusted[at]:
            continue
        ahead = readings[at + 2 : at + 2 + _LONGEST_GLITCH]
        before = np.r_[readings[at + 1], ahead[:-1]]
        resumes = (ahead >= readings[at]) & (ahead - readings[at] <= most * np.arange(2, len(ahead) + 2))
        # It must leap back. A counter that climbs back after a reset has counted all the way.
        resumes &= (
            (ahead - before > most) | (ahead < before)
            if abs(steps[at]) > most
            else readings[at + 1] > 0.9 * readings[at]
        )
        if resumes.any():
            trusted[at + 1 : at + 2 + resumes.argmax()] = False
    return rows[trusted]


def _remark(column: SourceColumn, breaks: int, lost_lines: np.ndarray) -> str:
    text = f"'{column.name}' is a counter, so each record has its rise since the one before."
    if breaks:
        text += f" It starts again or jumps {count_text(breaks, 'time')}."
    if len(lost_lines):
        text += (
            f" That leaves {count_text(len(lost_lines), 'record')} without an amount, first on line {lost_lines[0]}."
        )
    return text
