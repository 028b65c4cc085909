"""One ship's emissions, as charts. Each is None where there is nothing to draw."""

from datetime import date
from itertools import pairwise

import numpy as np

from shipmon.charts import style
from shipmon.charts.spec import Band, Chart, Series
from shipmon.emissions.cii import RATINGS
from shipmon.fleet.performance import VesselPerformance
from shipmon.periods import Period

_SETTLED_SHARE = 0.04  # of the year's distance; before that the running CII swings wildly


def monthly_co2(ship: VesselPerformance) -> Chart | None:
    if not ship.totals.co2_t:
        return None
    months = ship.period.months()
    names, totals = [f"{month.start:%b %Y}" for month in months], [ship.summary.ledger.totals(m) for m in months]
    parts = [
        (
            f"{engine}: {ship.fuels[fuel].label}",
            [getattr(month, key)[fuel] * ship.fuels[fuel].co2_t_per_t for month in totals],
        )
        for key, engine in (("main_t", "Main engine"), ("aux_t", "Auxiliary"))
        for fuel, tonnes in getattr(ship.totals, key).items()
        if tonnes
    ]
    colours = style.SERIES_COLOURS
    series = [Series(name, names, co2_t, colours[place % len(colours)]) for place, (name, co2_t) in enumerate(parts)]
    sentence = "From all records, in port too. A month with gaps in its records reads low."
    return Chart("stacks", "CO₂ by month", sentence, "CO₂ (t)", series)


def running_cii(ship: VesselPerformance) -> Chart | None:
    cii, ledger = ship.year.cii, ship.summary.ledger
    if cii.attained is None or not cii.limits:
        return None
    rows = ledger.rows(Period(date(cii.year, 1, 1), ship.period.end))
    co2_t, distance_nm = (ledger.column(name)[rows].cumsum() for name in ("rated_co2_t", "rated_nm"))
    settled = distance_nm >= _SETTLED_SHARE * distance_nm[-1]
    attained = cii.attained * (co2_t[settled] / co2_t[-1]) / (distance_nm[settled] / distance_nm[-1])
    days = ledger.days[rows][settled].tolist()
    series = [Series("Year so far", days, attained.tolist(), style.INK, "solid" if len(days) > 1 else "dots")]
    ends = [cii.attained]
    if ship.projected and ship.projected.attained:
        ends.append(ship.projected.attained)
        lows, highs = ([cii.attained, end] for end in ship.projected.interval or (ends[1], ends[1]))
        series.append(Series("Projected", [days[-1], date(cii.year, 12, 31)], ends, style.INK, "dash", lows, highs))
    low, high = np.quantile(attained, [0.02, 0.9])
    edges = [0.93 * min(cii.limits[0], low, *ends), *cii.limits, 1.07 * max(cii.limits[-1], high, *ends)]
    bands = [
        Band(letter, *span, style.RATING_COLOURS[letter]) for letter, span in zip(RATINGS, pairwise(edges), strict=True)
    ]
    sentence = f"The CII from new year to each day, against the bands of {cii.year}. Early swings may leave the chart."
    return Chart("lines", f"Carbon intensity through {cii.year}", sentence, f"CII ({cii.unit})", series, bands=bands)
