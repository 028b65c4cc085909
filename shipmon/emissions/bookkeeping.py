"""Turn every record of a ship, in port too, into amounts by interval.

Time is cut into pieces, each of which lies within at most one report and one sample of a log. Distance, main engine
fuel and auxiliary fuel each come from the report if it gives them, and else from the log. Gaps are not filled.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_DAY, US_PER_H, Groups, as_date, day_number, fill, micros, quantile, values
from shipmon.emissions.amounts import AUX_AMOUNTS, Engines, RecordAmounts, Rejected, record_amounts
from shipmon.emissions.ledger import Amounts, Ledger, LeftOut
from shipmon.fields import HOURS_FIELDS, OPERATING_FIELDS
from shipmon.fuels import Fuel
from shipmon.quality.adjust import possible
from shipmon.quality.align import align
from shipmon.quality.sampling import REPORT_H, sampling

USED_FIELDS = [*HOURS_FIELDS, *OPERATING_FIELDS, *AUX_AMOUNTS, "ice_distance_nm"]
_IDLING_SHARE = 0.2  # of the usual consumption under way: a report with less, and no speed, is from port
_SHORTEST_H = 1 / 60  # for a report that states a distance but no time
_CHUNK_ROWS = 250_000  # bounds the memory that a log of any length takes
_REPEATED = "another report covers the same hours"
Rates = dict[str, np.ndarray]


@dataclass(frozen=True)
class _Series:
    """The reports, or the samples, with the hours that each states and its place on a time line without overlaps."""

    records: pd.DataFrame
    interval_h: np.ndarray
    start_us: np.ndarray
    end_us: np.ndarray

    @classmethod
    def of(cls, records: pd.DataFrame, interval_h: np.ndarray) -> "_Series":
        """Lay the intervals out so that none overlaps the one before. Records with one time share the hours to it."""
        end_us, length_us = micros(records), np.maximum(np.rint(interval_h * US_PER_H), 1).astype(np.int64)
        moments = Groups.of(end_us)
        if len(moments.starts) < len(end_us):
            total_us = moments.sum(length_us)
            wait_us = np.diff(end_us[moments.starts], prepend=end_us[0] - total_us[0])
            length_us = (length_us * moments.to_rows(np.minimum(wait_us / total_us, 1))).astype(np.int64)
            until_us = np.cumsum(length_us)
            end_us = end_us - moments.to_rows(until_us[moments.lasts]) + until_us
        start_us = end_us - length_us
        np.maximum(start_us[1:], end_us[:-1], out=start_us[1:])
        return cls(records, interval_h, start_us, end_us)

    def row_ending_in(self, end_us: np.ndarray) -> np.ndarray:
        """The record in whose interval each piece ends, or -1."""
        row = np.searchsorted(self.end_us, end_us)
        return np.where(np.r_[self.start_us, np.iinfo(np.int64).max][row] < end_us, row, -1)


def build_amounts(records: pd.DataFrame, engines: Engines) -> Amounts:
    """`records` are a ship's merged records, with the user's adjustments."""
    reports, log = _reports_and_log(records)
    reported = record_amounts(reports.records, reports.interval_h, engines, reports=True)
    reported = _without_repeats(reports, reported)
    left_out = list(_left_out(reported.rejected, micros(reports.records)))
    idling_t_per_h = _IDLING_SHARE * _usual_t_per_h(reported, log, engines)
    start_us, end_us = _pieces(reports, log)
    days = _days(end_us, reports)
    tables = []
    for first in range(0, max(len(end_us), 1), _CHUNK_ROWS):
        starts, ends = start_us[first : first + _CHUNK_ROWS], end_us[first : first + _CHUNK_ROWS]
        report, sample = reports.row_ending_in(ends), log.row_ending_in(ends)
        rows = slice(sample[sample >= 0].min(initial=len(log.end_us)), sample.max(initial=-1) + 1)
        logged = record_amounts(log.records.iloc[rows], log.interval_h[rows], engines, reports=False)
        # A report's amounts are summed whole. A sample is a rate, and counts for the time that it is given.
        from_report = _per_hour(reported, (reports.end_us - reports.start_us) / US_PER_H, report)
        from_log = _per_hour(logged, log.interval_h[rows], np.maximum(sample - rows.start, -1))
        rates = _ledger_rates(_preferring(from_report, from_log), engines, idling_t_per_h)
        tables.append(_summed(rates, starts, ends, days[first : first + _CHUNK_ROWS], report, sample))
        unreported = sample[(sample >= 0) & (report < 0)] - rows.start
        left_out += _left_out(_among(logged.rejected, unreported), micros(log.records)[rows])

    return _amounts(tables, left_out, engines.fuels)


def within(amounts: Amounts, start_us: int, end_us: int) -> Amounts:
    """The days from one midnight up to another."""
    whole, (first, after) = amounts.intervals, np.array([start_us, end_us]) // US_PER_DAY
    rows = slice(*whole.days.astype(np.int64).searchsorted([first, after]))
    left_out = tuple(entry for entry in whole.left_out if first <= day_number(entry.day) < after)
    part = replace(whole, days=whole.days[rows], values=whole.values[rows], left_out=left_out)
    return Amounts(part, amounts.start_us[rows], amounts.end_us[rows])


def joined(parts: Sequence[Amounts], fuels: dict[str, Fuel]) -> Amounts:
    """From parts that follow one another in time."""
    tables = [
        pd.DataFrame(part.intervals.values, columns=list(part.intervals.columns)).assign(
            start_us=part.start_us, end_us=part.end_us, day=part.intervals.days.astype(np.int64)
        )
        for part in parts
    ]
    return _amounts(tables, [entry for part in parts for entry in part.intervals.left_out], fuels)


def _amounts(tables: list[pd.DataFrame], left_out: list[LeftOut], fuels: dict[str, Fuel]) -> Amounts:
    table = pd.concat(tables, ignore_index=True).fillna(0.0)
    start_us, end_us, days = (table.pop(name).to_numpy(np.int64) for name in ("start_us", "end_us", "day"))
    table = table[[name for name in table if ":" not in name or table[name].any()]]
    fuels = {key: fuel for key, fuel in fuels.items() if {f"main_t:{key}", f"aux_t:{key}"} & set(table)}
    left_out.sort(key=lambda entry: entry.day)
    ledger = Ledger(days.astype("datetime64[D]"), tuple(table), table.to_numpy(float), (), fuels, tuple(left_out))
    return Amounts(ledger, start_us, end_us)


def _reports_and_log(records: pd.DataFrame) -> tuple[_Series, _Series]:
    # Speeds and power that no ship can give are taken as missing. Amounts are judged later, so that they can be listed.
    sensors = records.columns.intersection([*HOURS_FIELDS, "stw_kn", "sog_kn", "power_kw", "torque_knm", "shaft_rpm"])
    records = records.assign(**dict(possible(records[sensors]).items()))
    hours = sampling(records)
    instant = (hours.interval_h == 0) & (values(records, "distance_nm") > 0)
    interval_h = np.where(instant, _SHORTEST_H, hours.interval_h)
    report = hours.report | instant
    logged = ~report & (interval_h > 0)
    log = align(records if logged.all() else records[logged])[0]
    return _Series.of(records[report], interval_h[report]), _Series.of(log, interval_h[logged])


def _without_repeats(reports: _Series, amounts: RecordAmounts) -> RecordAmounts:
    """Count once the reports of one file that cover the same hours: the last stands.

    Where each names other fuels they are rows of one report, as format 1 stored them, and all their fuel counts.
    They are no repeats if there is room for all of them between their neighbours, as after a mistyped date.
    """
    end_h, length_h = micros(reports.records) / US_PER_H, reports.interval_h
    overlap_h = np.minimum(end_h[:-1] - (end_h - length_h)[1:], length_h[:-1])
    repeat = np.r_[(overlap_h > np.maximum(length_h[:-1], length_h[1:]) / 2) & (length_h[1:] > REPORT_H), False]
    if not repeat.any():
        return amounts
    runs = Groups(np.flatnonzero(np.r_[True, ~repeat[:-1]]), len(repeat))
    opens_h = np.r_[end_h[0] - length_h[0], end_h[runs.lasts[:-1]]]
    closes_h = np.r_[(end_h - length_h)[runs.starts[1:]], end_h[-1]]
    repeat &= runs.to_rows(runs.sum(length_h) > closes_h - opens_h + length_h[runs.lasts] / 2)

    groups, rejected = [], list(amounts.rejected)
    for what, group in (
        ("distance", amounts.motion),
        ("main engine fuel", amounts.main),
        ("auxiliary fuel", amounts.aux),
    ):
        total, dropped = next(iter(group.values())), repeat
        if parts := [x > 0 for name, x in group.items() if ":" in name]:
            dropped = repeat & runs.to_rows(np.max([runs.sum(burnt) for burnt in parts], axis=0) > 1)
        rows = np.flatnonzero(dropped & (total > 0))
        rejected.append(Rejected(what, _REPEATED, rows, total[rows]))
        groups.append({name: np.where(dropped, 0.0, x) for name, x in group.items()})
    return RecordAmounts(groups[0], groups[1], groups[2], rejected)


def _usual_t_per_h(reported: RecordAmounts, log: _Series, engines: Engines) -> float:
    """The main engine's median consumption under way."""
    step = len(log.interval_h) // _CHUNK_ROWS * 10 + 1
    logged = record_amounts(log.records.iloc[::step], log.interval_h[::step], engines, reports=False)
    rates = [
        each.main["main_t"][sailing] / each.motion["under_way_h"][sailing]
        for each in (reported, logged)
        for sailing in [each.motion["under_way_h"] > 0]
    ]
    return float(np.nan_to_num(quantile(np.concatenate(rates))))


def _pieces(reports: _Series, log: _Series) -> tuple[np.ndarray, np.ndarray]:
    """Starts and ends of the time that records stand for, cut at each record's ends and, in reports, at midnight."""
    if not len(reports.end_us):
        return log.start_us, log.end_us
    midnights_us = np.arange(reports.start_us[0] // US_PER_DAY + 1, reports.end_us[-1] // US_PER_DAY + 1) * US_PER_DAY
    midnights_us = midnights_us[reports.row_ending_in(midnights_us) >= 0]
    edges = [reports.start_us, reports.end_us, midnights_us, log.start_us, log.end_us]
    edges_us = np.sort(np.concatenate(edges), kind="stable")
    start_us, end_us = edges_us[:-1], edges_us[1:]
    kept = (start_us < end_us) & ((reports.row_ending_in(end_us) >= 0) | (log.row_ending_in(end_us) >= 0))
    return start_us[kept], end_us[kept]


def _days(end_us: np.ndarray, reports: _Series) -> np.ndarray:
    """The day on which each piece counts. A sample at midnight counts on its own day.

    So do reports that have only a date, which are stored at its 00:00. They are known by their neighbours' being
    at midnight too.
    """
    if not len(reports.end_us):
        return end_us // US_PER_DAY
    at_midnight = np.r_[True, micros(reports.records) % US_PER_DAY == 0, True]
    is_dated = np.r_[at_midnight[:-2] & at_midnight[1:-1] & at_midnight[2:], False]
    report = reports.row_ending_in(end_us)
    return np.maximum.accumulate((end_us - (report >= 0)) // US_PER_DAY + is_dated[report])


def _per_hour(amounts: RecordAmounts, hours: np.ndarray, rows: np.ndarray) -> list[Rates] | None:
    """The three groups of rates for each piece, NaN where its row is -1; None if all are."""
    if len(rows) and not (rows >= 0).any():
        return None
    hours = np.where(hours > 0, hours, np.nan)
    groups = (amounts.motion, amounts.main, amounts.aux)
    return [{name: np.r_[x / hours, np.nan][rows] for name, x in group.items()} for group in groups]


def _preferring(reported: list[Rates] | None, logged: list[Rates] | None) -> Rates:
    """Each group from the report where it is known. Fuel from a log's meter goes before fuel from a report's power."""
    if reported is None or logged is None:
        return {name: x for group in reported or logged or () for name, x in group.items()}
    rates: Rates = {}
    for first, second in zip(reported, logged, strict=True):
        use_first = ~np.isnan(next(iter(first.values())))
        if "estimated_t" in first:
            metered = [(group["main_t"] > 0) & (group["estimated_t"] == 0) for group in (first, second)]
            use_first &= ~((first["estimated_t"] > 0) & metered[1])
        rates |= {name: np.where(use_first, first.get(name, 0.0), second.get(name, 0.0)) for name in first | second}
    return rates


def _ledger_rates(known: Rates, engines: Engines, idling_t_per_h: float) -> Rates:
    """What each piece adds to each column of the ledger in one hour."""
    has_distance, has_main, has_aux = (~np.isnan(known[name]) for name in ("distance_nm", "main_t", "aux_t"))
    rates = {name: fill(x, 0.0) for name, x in known.items()}
    main_t, distance_nm = rates.pop("main_t"), rates["distance_nm"]
    del rates["aux_t"]
    # Miles without their fuel would flatter the CII and fuel without its miles would spoil it. But a report from port
    # often leaves the speed blank, and its fuel must count.
    in_port = ~has_distance & (has_main | has_aux) & (main_t <= idling_t_per_h)
    covered = (has_distance & has_main) | in_port
    at_sea = covered & (rates["under_way_h"] > 0)
    main_co2_t, aux_co2_t = (
        sum(
            rates[f"{engine}_t:{key}"] * fuel.co2_t_per_t
            for key, fuel in engines.fuels.items()
            if f"{engine}_t:{key}" in rates
        )
        for engine in ("main", "aux")
    )
    rated_co2_t, ice_nm = (main_co2_t + aux_co2_t) * covered, rates["ice_nm"] * covered
    return rates | {
        "recorded_h": np.ones(len(covered)),
        "covered_h": covered,
        "aux_h": covered & has_aux,
        "sea_h": rates["under_way_h"] * covered,
        "rated_nm": distance_nm * covered,
        "rated_co2_t": rated_co2_t,
        "sea_nm": distance_nm * at_sea,
        "sea_fuel_t": main_t * at_sea,
        "sea_co2_t": main_co2_t * at_sea,
        "ice_nm": ice_nm,
        "ice_co2_t": rated_co2_t * ice_nm / np.where(ice_nm > 0, distance_nm, 1),
    }


def _summed(
    rates: Rates, start_us: np.ndarray, end_us: np.ndarray, day: np.ndarray, report: np.ndarray, sample: np.ndarray
) -> pd.DataFrame:
    """Pieces joined into intervals of up to an hour of a log."""
    groups = Groups.of(report, day, np.where(sample >= 0, (end_us - 1) // US_PER_H, -1))
    hours = (end_us - start_us) / US_PER_H
    place = {"start_us": start_us[groups.starts], "end_us": end_us[groups.lasts], "day": day[groups.starts]}
    return pd.DataFrame(place | {name: groups.sum(rate * hours) for name, rate in rates.items()})


def _among(rejected: Iterable[Rejected], rows: np.ndarray) -> Iterator[Rejected]:
    for each in rejected:
        kept = np.isin(each.rows, rows)
        yield replace(each, rows=each.rows[kept], amount=each.amount[kept])


def _left_out(rejected: Iterable[Rejected], time_us: np.ndarray) -> Iterator[LeftOut]:
    for each in rejected:
        by_day: dict[int, float] = defaultdict(float)
        for day, amount in zip((time_us[each.rows] // US_PER_DAY).tolist(), each.amount.tolist(), strict=True):
            by_day[day] += amount
        key = "distance_nm" if each.what == "distance" else "fuel_t"
        yield from (LeftOut(as_date(day), each.what, each.reason, **{key: amount}) for day, amount in by_day.items())
