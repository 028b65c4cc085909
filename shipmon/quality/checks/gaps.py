"""Time with no records, and time at sea in which one sensor gave nothing."""

from collections.abc import Iterator

import numpy as np

from shipmon.arrays import US_PER_H, runs
from shipmon.fields import FIELDS
from shipmon.quality.checks.finding import CheckInputs, Finding, duration_text, field_text, longest_first, period_text

# Judgements of what is too short to be worth a finding.
_MIN_GAP_H = 1.0
_MIN_GAP_SPACINGS = 0.9
_MIN_DROPOUT_H = 48.0
_MIN_DROPOUT_RECORDS = 5
_WATCHED = (
    *("stw_kn", "sog_kn", "power_kw", "fuel_t_per_day", "draft_mean_m", "draft_aft_m"),
    *("wind_rel_speed_ms", "wind_true_speed_ms", "wave_height_m"),
)


def gaps(ship: CheckInputs) -> Iterator[Finding]:
    spacing_h = ship.outcome("spacing_h")
    lost_h = np.diff(ship.time_us) / US_PER_H
    lost_h -= np.fmax.reduce([ship.hours, ship.column("duration_h"), ship.column("elapsed_h")])[1:]
    after = np.flatnonzero(
        lost_h >= np.maximum(_MIN_GAP_H, _MIN_GAP_SPACINGS * np.maximum(spacing_h[1:], spacing_h[:-1]))
    )
    for spans in longest_first([slice(row, row + 2) for row in after], lost_h[after].tolist()):
        rows = slice(spans[0].start, spans[-1].stop)
        start, end = ship.days(rows)
        total_h = sum(lost_h[span.start] for span in spans)
        in_port = not any(ship.at_sea[span].any() for span in spans)
        message = f"No records for {duration_text(total_h)}, {period_text(start, end)}."
        if len(spans) > 1:
            message = f"{len(spans):,} shorter gaps {period_text(start, end)} add up to {duration_text(total_h)}."
        edges = np.zeros(len(ship.records), dtype=bool)
        for span in spans:
            edges[span] = True
        yield Finding(
            kind="gap",
            field="time",
            message=message + (" The ship was not under way before or after." if in_port else ""),
            advice="Import the missing logs if they exist. Fuel, distance and emissions in a gap are not counted."
            + (" If this was a docking, log it as an event." if total_h > 5 * 24 and len(spans) == 1 else ""),
            start=start,
            end=end,
            severity="warning" if total_h >= 7 * 24 and len(spans) == 1 and not in_port else "note",
            evidence=ship.plot(
                ship.outcome("speed_kn"), "Speed (kn)", "Speed before and after the time with no records.", rows, edges
            ),
        )


def dropouts(ship: CheckInputs) -> Iterator[Finding]:
    """Spells at sea without one sensor's values. A field that most records lack is not checked."""
    for name in _WATCHED:
        x = ship.column(name)
        missing = np.isnan(x)[ship.at_sea]
        if not missing.any() or missing.mean() > 0.5:
            continue
        rows, elapsed_h = np.flatnonzero(ship.at_sea), np.append(0, np.cumsum(ship.hours[ship.at_sea]))
        first, after = runs(missing)
        length_h = elapsed_h[after] - elapsed_h[first]
        long = (length_h >= _MIN_DROPOUT_H) & (after - first >= _MIN_DROPOUT_RECORDS) & (length_h > 0)
        if not long.any():
            continue
        span = slice(rows[first[long][0]], rows[after[long][-1] - 1] + 1)
        start, end = ship.days(span)
        length = f"{duration_text(length_h[long].sum())} at sea" + (
            f" in {long.sum()} spells" if long.sum() > 1 else ""
        )
        yield Finding(
            kind="gap",
            field=name,
            message=f"There is no {field_text(name)} for {length}, {period_text(start, end)}.",
            advice="Import it from another source if there is one. The assumptions of each result say what stood in.",
            start=start,
            end=end,
            severity="note",
            evidence=ship.plot(x, FIELDS[name].title, f"The {field_text(name)} around the time without it.", span),
        )
