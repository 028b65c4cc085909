"""Columns whose header leaves open whether they are further fuel, a total, a part, or no fuel at all."""

from collections.abc import Iterable, Sequence

import numpy as np

from shipmon.fields import fuel_field
from shipmon.ingest.headers.recognise import consumer_of
from shipmon.ingest.headers.words import OTHER_FUEL
from shipmon.ingest.options import Question
from shipmon.ingest.values.burns import MAIN, Burn, read_burn, total_burn
from shipmon.ingest.values.columns import SourceColumn
from shipmon.ingest.values.reading import Reading, level

_MOST_FURTHER = 3.0
"""A judgement: beyond this many times the main engine's highest rate, a column holds stocks, prices or bunkerings."""


def plainly_named(columns: Sequence[SourceColumn], reading: Reading) -> list[SourceColumn]:
    """Without the columns that only their values can place: see `with_further_fuel`."""
    if all(column.meaning.tentative for column in columns):  # Then a fuel's name alone is its consumption.
        bare = [column for column in columns if reading.is_reports and not column.meaning.phrase.unknown]
        are_stocks = any(len(c.values) > 2 and (np.diff(c.values) < 0).mean() > 0.8 for c in bare)
        return [] if are_stocks else bare
    sure = [column for column in columns if not column.meaning.tentative]

    def has_odd_name(column: SourceColumn) -> bool:
        """Beside "ME HFO cons", "ME Ecofuel cons" may be another fuel just as well as the total."""
        phrase, consumer = column.meaning.phrase, consumer_of(column.ideas)
        if phrase.grade or "total" in phrase.ideas or column.meaning.is_certain or not reading.is_reports:
            return False
        named = [c.meaning.phrase for c in sure if c.meaning.phrase.grade and consumer_of(c.ideas) == consumer]
        return bool(named) and bool(set(phrase.unknown).difference(*(each.unknown for each in named)))

    return [column for column in sure if not has_odd_name(column)]


def with_further_fuel(
    main: Burn, aux: Burn | None, spare: Sequence[SourceColumn], reading: Reading
) -> tuple[Burn, Burn | None]:
    """Add each spare column that can be neither a total nor a part of what is counted. Warn of those that can."""
    has_engine = any("engine" in column.ideas for column in reading.sources(MAIN))
    for column in spare:
        consumer, grade, before = consumer_of(column.ideas), column.meaning.phrase.grade, len(reading.used)
        is_main = consumer == "engine" or not (consumer or has_engine)
        counted = main if is_main else aux if consumer else total_burn([main, aux])
        try:
            burn = read_burn([column], grade or OTHER_FUEL, reading) if not _is_flag(column) else None
        except Question:
            continue
        if burn is None:
            continue
        rate = np.nan_to_num(burn.rate)
        known = np.nan_to_num(counted.rate) if counted else np.zeros(len(rate))
        says_fuel = bool(grade or {"fuel", "fo", "foc"} & set(column.meaning.phrase.words))
        in_scale = rate.max() < _MOST_FURTHER * np.nanmax(main.rate, initial=0)
        stands_apart = (rate > 1.2 * known).any() and (rate < 0.5 * known).any()
        is_fuel = says_fuel or _takes_turns(rate, main, reading)
        if column.meaning.phrase.unknown and in_scale and stands_apart and is_fuel:
            main, aux = (main.plus(burn), aux) if is_main else (main, total_burn([aux, burn]))
            reading.notes.assume(f"'{column.name}' is counted as further fuel: it is no total or part of the rest.")
            continue
        del reading.used[before:]
        if in_scale and (is_fuel or consumer) and not _restates(burn, [counted, main, aux], reading):
            tonnes = np.nansum(rate * reading.interval_h) / 24
            reading.notes.warn(
                f"'{column.name}' holds {tonnes:,.1f} t that are not counted. If that is further fuel, map it to its "
                f"fuel's field, such as {fuel_field('mgo', auxiliary=not is_main)}."
            )
    return main, aux


def _is_flag(column: SourceColumn) -> bool:
    return bool(np.isin(np.nan_to_num(column.values), (0, 1)).all())


def _takes_turns(rate: np.ndarray, main: Burn, reading: Reading) -> bool:
    """Under way, a second fuel makes up for what the first lacks, so their sum is steadier. Water does not."""
    if reading.speed_kn is None or (sailing := reading.speed_kn > 0.7 * level(reading.speed_kn)).sum() < 2:
        return False
    alone, second = (np.nan_to_num(each / reading.under_way_share)[sailing] for each in (main.rate, rate))
    return bool((alone + second).std() < 0.7 * alone.std())


def _restates(burn: Burn, counted: Iterable[Burn | None], reading: Reading) -> bool:
    """Whether it gives one of the counted figures again, or the main engine's as a daily rate."""
    rates = [rate for each in counted if each for rate in (each.rate, *each.parts.values())]
    filled = burn.rate > 0
    return any(
        np.isclose(burn.rate * scale, rate, rtol=0.05)[filled].mean() > 0.7
        for rate in rates
        for scale in (1, reading.hours / 24)
        if filled.any()
    )
