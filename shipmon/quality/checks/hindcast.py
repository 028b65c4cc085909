"""The ship's own wind, sea and current against a hindcast: bias, wrong directions, and a clock that is off."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, as_times, days_spanned, fill, known, values
from shipmon.constants import MS_PER_KN
from shipmon.fields import FIELDS
from shipmon.physics.wind import relative_from_true
from shipmon.quality.checks.directions import direction_finding, negative_span
from shipmon.quality.checks.finding import CheckInputs, EvidencePlot, Finding, Fix, field_text, worst_pieces
from shipmon.quality.derive import mean_draft_m
from shipmon.quality.pieces import daily_error, sea_days
from shipmon.quality.propulsion import track_deg
from shipmon.quality.weather import height_factors, wind_columns

# Judgements. No real log with positions was at hand, so they are checked on simulated ships only.
_MIN_DAYS = 7
_MIN_SPAN_DAYS = 5
_WEAKEST = {"wind": 3.0, "waves": 0.7, "current": 0.4}  # m/s, m and kn; below these, direction and ratio are noise
_TOLERANCE_PCT = {"wind": 20.0, "waves": 30.0}  # the superstructure bends the wind, and seas are judged by eye
_MIN_OFFSET_DEG, _REVERSED_DEG = 20.0, 150.0
_MIN_RESULTANT = 0.4  # of the differences in direction, for their mean to say anything
_MIN_LAG_H, _MAX_LAG_H = 2, 14
_MIN_CORRELATION, _LAG_GAIN = 0.6, 0.75  # the best lag must leave this share of 1 − r at most


@dataclass(frozen=True)
class Comparison:
    """A sensor and what the hindcast expects of it. `error_deg` is the logged direction less the expected one."""

    kind: str
    size_field: str
    direction_field: str
    logged: np.ndarray
    expected: np.ndarray
    error_deg: np.ndarray
    use: np.ndarray


def comparisons(ship: CheckInputs) -> list[Comparison]:
    """One for each direction that the ship logs, or would log, beside a size that the hindcast has for long enough."""
    if ship.reduced.hindcast is None:
        return []
    joined, heading_deg = ship.reduced.hindcast.values, _heading_deg(ship)
    wind_ms, wind_deg = values(joined, "wind_true_speed_ms"), values(joined, "wind_true_from_deg")
    waves_m, waves_deg = values(joined, "wave_height_m"), values(joined, "wave_from_deg")
    afloat = _afloat(ship)
    aloft_ms = wind_ms / height_factors(afloat, ship.particulars, [])[0]
    relative = relative_from_true(aloft_ms, wind_deg - heading_deg, values(afloat, "sog_kn") * MS_PER_KN)
    current = values(joined, "current_speed_kn"), values(joined, "current_to_deg")
    found = []
    for kind, size, direction, expected, expected_deg in (
        ("wind", "wind_rel_speed_ms", "wind_rel_angle_deg", *relative),
        ("wind", "wind_true_speed_ms", "wind_true_from_deg", wind_ms, wind_deg),
        ("wind", "wind_true_speed_ms", "wind_true_rel_angle_deg", wind_ms, wind_deg - heading_deg),
        ("waves", "wave_height_m", "wave_from_deg", waves_m, waves_deg),
        ("waves", "wave_height_m", "wave_rel_angle_deg", waves_m, waves_deg - heading_deg),
        ("current", "current_speed_kn", "current_to_deg", *current),
    ):
        logged = _whole_sea_m(ship.records) if kind == "waves" else ship.column(size)
        # Selecting on the mean of the two, and not on either, keeps their errors from showing as a bias.
        use = ship.at_sea & (ship.hours > 0) & (logged > 0) & (expected > 0) & (logged + expected > 2 * _WEAKEST[kind])
        if ship.hours[use].sum() >= 24 * _MIN_DAYS:
            error_deg = ship.column(direction) - expected_deg
            found.append(Comparison(kind, size, direction, logged, expected, error_deg, use))
    return found


def biases(ship: CheckInputs, compared: list[Comparison]) -> Iterator[Finding]:
    preferred = ship.reduced.hindcast.preferred if ship.reduced.hindcast else ()
    for name, each in {each.size_field: each for each in compared if each.kind in _TOLERANCE_PCT}.items():
        log_ratio = np.log(each.logged[each.use] / each.expected[each.use])
        pieces, points = daily_error(ship.time_us, ship.hours, each.use, log_ratio)
        scaled = [name, "swell_height_m"] if each.kind == "waves" and known(ship.records, "swell_height_m") else [name]
        for piece in worst_pieces(pieces, _TOLERANCE_PCT[each.kind]):
            yield Finding(
                kind="hindcast_bias",
                field=name,
                message=f"Against the hindcast, the {field_text(name)} reads {piece}.",
                advice="The models already use the hindcast in its place."
                if each.kind in preferred
                else "Check its unit and its sensor. A hindcast may itself be off near a coast. "
                "Scale the logged values, or prefer the hindcast on the Weather page.",
                start=piece.start,
                end=piece.end,
                severity="note" if each.kind in preferred else "warning",
                size_pct=piece.worst_pct,
                evidence=EvidencePlot(points, "Logged over hindcast (%)", "Each point is a day at sea."),
                fixes=(Fix("Scale it to the hindcast", tuple(piece.correction(x, "Hindcast") for x in scaled)),),
            )


def wrong_directions(ship: CheckInputs, compared: list[Comparison]) -> Iterator[Finding]:
    """The mean difference in direction, in a spell that points against the hindcast or else in the whole log."""
    for each in compared:
        use = each.use & ~np.isnan(each.error_deg)
        if ship.hours[use].sum() < 24 * _MIN_DAYS:
            continue
        days = sea_days(ship.hours[use])
        cosine, sine = (days.mean(part(np.radians(each.error_deg[use])), ship.hours[use]) for part in (np.cos, np.sin))
        span = negative_span(cosine)
        if span is None or span.stop - span.start < _MIN_SPAN_DAYS:
            span = slice(0, len(cosine))
        mean = complex(cosine[span].mean(), sine[span].mean())
        error_deg = float(np.round(np.angle(mean, deg=True)))
        if abs(mean) >= _MIN_RESULTANT and abs(error_deg) >= _MIN_OFFSET_DEG:
            error_deg = 180.0 if abs(error_deg) >= _REVERSED_DEG else error_deg
            why = "it does not follow the hindcast's"
            yield direction_finding(each.direction_field, ship.time_us[use], days, cosine, span, why, error_deg)


def clock_offset(ship: CheckInputs) -> Iterator[Finding]:
    """The lag at which hourly wind speed, or else wave height, correlates best with the hindcast's."""
    if ship.reduced.hindcast is None:
        return
    wind = wind_columns(_afloat(ship), _heading_deg(ship), ship.particulars, [])
    name = "wind_true_speed_ms" if wind else "wave_height_m"
    logged = wind[name] if wind else _whole_sea_m(ship.records)
    use = ship.reduced.counted & (ship.outcome("spacing_h") <= _MIN_LAG_H + 1)
    both = pd.DataFrame({"logged": logged, "hindcast": values(ship.reduced.hindcast.values, name)})[use]
    hourly = both.groupby(ship.time_us[use] // US_PER_H).mean().dropna()
    if len(hourly) < 24 * _MIN_DAYS or hourly.std().min() < 1e-6:
        return
    lags = {lag: hourly["hindcast"].set_axis(hourly.index + lag) for lag in range(-_MAX_LAG_H, _MAX_LAG_H + 1)}
    correlation = pd.DataFrame(lags).corrwith(hourly["logged"])
    lag_h = int(correlation.idxmax())
    best, unshifted = correlation[lag_h], correlation[0]
    if abs(lag_h) < _MIN_LAG_H or best < _MIN_CORRELATION or 1 - best > _LAG_GAIN * (1 - unshifted):
        return
    shown = hourly.iloc[max(int(hourly["logged"].argmax()) - 72, 0) :][:144]
    points = shown.rename(columns={"logged": "value"}).assign(time=as_times(shown.index.to_numpy() * US_PER_H))
    start, end = days_spanned(ship.time_us)
    yield Finding(
        kind="clock_offset",
        field="time",
        message=f"The log's clock seems to be roughly {abs(lag_h)} hours {'ahead of' if lag_h > 0 else 'behind'} UTC: "
        f"shifted so, its {field_text(name)} correlates with the hindcast's by {best:.2f}, against {unshifted:.2f}.",
        advice="The times are probably the ship's or an office's. Find out which, import the log again with that time "
        "zone, and join the weather again. The figure is rough, because the ship moves through the weather.",
        start=start,
        end=end,
        severity="warning",
        evidence=EvidencePlot(
            points.reset_index(drop=True),
            FIELDS[name].title,
            "Six days around the highest value, by the log's clock and by the hindcast's.",
        ),
    )


def _afloat(ship: CheckInputs) -> pd.DataFrame:
    """The records with the speed and draft that the anemometer's reading depends on."""
    sog_kn = fill(ship.column("sog_kn"), ship.column("stw_kn"))
    return ship.records.assign(sog_kn=sog_kn, draft_mean_m=mean_draft_m(ship.records))


def _heading_deg(ship: CheckInputs) -> np.ndarray:
    return fill(ship.column("heading_deg"), ship.column("course_deg"), track_deg(ship.records))


def _whole_sea_m(records: pd.DataFrame) -> np.ndarray:
    """Wind sea and swell together, as a hindcast gives them. Their heights add as squares."""
    return np.hypot(values(records, "wave_height_m"), np.nan_to_num(values(records, "swell_height_m")))
