"""Directions logged as where the weather goes to, in place of where it comes from.

Weather on the bow costs power and weather astern costs less. Each few days at sea get a score from −1 to 1 for how well
the logged direction bears that out, and a long run of negative scores is a reversal.
"""

from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd

from shipmon.arrays import Groups, as_times, days_spanned, fill, micros, quantile, values
from shipmon.constants import MS_PER_KN
from shipmon.history import Adjustment
from shipmon.quality.blocks import mean_times
from shipmon.quality.checks.finding import KINDS, EvidencePlot, Finding, Fix, field_text
from shipmon.quality.steady import SteadyState

_STRENGTHS = {
    "wind_rel_angle_deg": "wind_rel_speed_ms",
    "wind_true_from_deg": "wind_true_speed_ms",
    "wind_true_rel_angle_deg": "wind_true_speed_ms",
    "wave_from_deg": "wave_height_m",
    "wave_rel_angle_deg": "wave_height_m",
    "swell_from_deg": "swell_height_m",
    "swell_rel_angle_deg": "swell_height_m",
}
# Judgements, checked by `benchmarks.sensor_checks` on simulated ships with and without a reversal.
_BIN_H = 72.0
_MIN_BIN_H = 24.0
_MIN_BIN_ROWS = 6
_MIN_BINS = 6
_TREND_BINS = 15
_Z_THROUGHOUT = 3.5
_Z_IN_PART = 4.5  # higher, because every period is tried
_MIN_SCORE = 0.15
_MIN_NOISE = 0.25


def can_judge(steady: SteadyState) -> bool:
    logged = set(steady.measured)
    has_heading = bool(logged & {"heading_deg", "course_deg"})
    has_angle = any(
        {name, strength} <= logged and (has_heading or "_rel_" in name) for name, strength in _STRENGTHS.items()
    )
    enough = len(steady.blocks) >= _MIN_BINS * _MIN_BIN_ROWS and steady.blocks["hours"].sum() >= _MIN_BINS * _MIN_BIN_H
    return bool(has_angle and enough)


def reversed_directions(steady: SteadyState, fields: Collection[str]) -> Iterator[Finding]:
    """Judge those directions that are among `fields`."""
    if not can_judge(steady):
        return
    blocks = steady.hourly
    hours = values(blocks, "hours")
    extra = _extra_power(blocks)
    wind_is_sound = any(name.startswith("wind_") and name in steady.measured for name in _STRENGTHS)
    for name, strength in _STRENGTHS.items():
        if name not in fields or strength not in steady.measured:
            continue
        off_bow = np.radians(_off_bow_deg(blocks, name))
        use = np.isfinite(off_bow + values(blocks, strength)) & (
            values(blocks, "sea_from_wind") != 1 if "wave" in name else True
        )
        count = int(
            min(max(hours[use].sum() / _BIN_H, min(hours[use].sum() / _MIN_BIN_H, 15)), use.sum() / _MIN_BIN_ROWS)
        )
        if count < _MIN_BINS:
            continue
        rows, bins = blocks[use], Groups.equal_shares(np.ones(use.sum()), count)
        scores = [_power_score(rows, strength, off_bow[use], extra[use], bins)]
        if name == "wind_rel_angle_deg":
            scores.append(_headway_score(rows, off_bow[use], bins))
        elif name.startswith("wave") and wind_is_sound:
            scores.append(_with_wind_score(rows, off_bow[use], bins))
        score = np.mean(scores, axis=0)
        if span := negative_span(score):
            wind_is_sound &= not name.startswith("wind_")
            why = "the ship needs more power with it astern than on the bow"
            yield direction_finding(name, micros(rows), bins, score, span, why)


def _off_bow_deg(blocks: pd.DataFrame, name: str) -> np.ndarray:
    if not name.endswith("_from_deg"):
        return values(blocks, name)
    return values(blocks, name) - fill(values(blocks, "heading_deg"), values(blocks, "course_deg"))


def weather_load(blocks: pd.DataFrame, strength: str) -> np.ndarray:
    """(strength / speed)², which is in proportion to added over calm-water resistance. It is capped for storms."""
    load = np.nan_to_num(values(blocks, strength) / values(blocks, "stw_kn")) ** 2
    return np.minimum(load, quantile(load, 0.95))


def _extra_power(blocks: pd.DataFrame) -> np.ndarray:
    """The residual of log power after a regression on speed, draft and the weather's strength, without its angle."""
    speed, draft = np.log(values(blocks, "stw_kn")), np.log(values(blocks, "draft_mean_m"))
    loads = [weather_load(blocks, strength) for strength in ("wind_true_speed_ms", "wave_height_m", "swell_height_m")]
    design = np.column_stack([np.ones(len(blocks)), speed, speed**2, np.nan_to_num(draft - quantile(draft)), *loads])
    power = np.log(values(blocks, "power_kw"))
    extra = power - design @ np.linalg.lstsq(design, power)[0]
    limit = 4 * quantile(np.abs(extra))
    return np.clip(extra, -limit, limit)


def _power_score(rows: pd.DataFrame, strength: str, off_bow: np.ndarray, extra: np.ndarray, bins: Groups) -> np.ndarray:
    """Each bin's correlation of extra power with weather from ahead. Running means are removed against fouling."""

    def about_trend(x: np.ndarray) -> np.ndarray:
        return x - bins.to_rows(
            pd.Series(bins.mean(x)).rolling(_TREND_BINS, center=True, min_periods=1).mean().to_numpy()
        )

    x, y = about_trend(weather_load(rows, strength) * np.cos(off_bow)), about_trend(extra)
    return bins.sum(x * y) / np.sqrt(bins.sum(x * x) * bins.sum(y * y) + 1e-18)


def _headway_score(rows: pd.DataFrame, off_bow: np.ndarray, bins: Groups) -> np.ndarray:
    """A moving ship makes its own head wind, so relative wind comes from ahead at about the ship's speed on average."""
    ahead_ms = values(rows, "wind_rel_speed_ms") * np.cos(off_bow)
    return np.clip(bins.mean(ahead_ms) / bins.mean(values(rows, "stw_kn") * MS_PER_KN), -1, 1)


def _with_wind_score(rows: pd.DataFrame, off_bow: np.ndarray, bins: Groups) -> np.ndarray:
    """How well the waves' direction agrees with the wind's, weighted towards strong winds."""
    agreement = np.cos(off_bow - np.radians(values(rows, "wind_true_rel_angle_deg")))
    return np.nan_to_num(bins.mean(agreement, np.nan_to_num(values(rows, "wind_true_speed_ms")) ** 2))


def negative_span(score: np.ndarray) -> slice | None:
    """The run of bins with the lowest sum, if it is significant.

    It is extended to either end of the log unless the scores there are clearly positive.
    """
    noise = max(float(np.diff(score).std() / np.sqrt(2)), _MIN_NOISE)

    def z(part: np.ndarray) -> float:
        return float(part.sum() / (noise * np.sqrt(max(len(part), 1))))

    total = np.append(0, np.cumsum(score))
    stop = int(np.argmin(total - np.maximum.accumulate(total)))
    start = int(np.argmax(total[: stop + 1]))
    clear = z(score[start:stop]) < -_Z_IN_PART
    start, stop = start if z(score[:start]) > 2 else 0, stop if z(score[stop:]) > 2 else len(score)
    clear |= stop - start == len(score) and z(score) < -_Z_THROUGHOUT
    return slice(start, stop) if clear and score[start:stop].mean() < -_MIN_SCORE else None


def direction_finding(
    name: str, time_us: np.ndarray, bins: Groups, score: np.ndarray, span: slice, why: str, error_deg: float = 180.0
) -> Finding:
    """A direction that reads `error_deg` too far clockwise in the bins of `span`, each of which has a `score`."""
    start, end = days_spanned(time_us[bins.starts[span][0] : bins.lasts[span][-1] + 1])
    first, last = start if span.start else None, end if span.stop < len(score) else None
    suspect = np.zeros(len(score), dtype=bool)
    suspect[span] = True
    time = as_times(mean_times(bins, time_us, np.ones(len(time_us))))
    when = f"from about {start} to {end}" if first or last else "throughout"
    if error_deg == 180:
        kind, fault, turn = "direction_reversed", "looks reversed", 180.0
        cause = "It is probably logged with “from” and “to” mixed up."
    else:
        kind, fault, turn = "direction_offset", f"reads {error_deg:+.0f}° off", -error_deg
        cause = "Have the alignment of the sensor, and of the compass, checked."
    return Finding(
        kind=kind,
        field=name,
        message=f"The {field_text(name)} {fault} {when}: {why}.",
        advice=f"{cause} Turn it by {turn:.0f}°.",
        start=start,
        end=end,
        severity="warning",
        evidence=EvidencePlot(
            pd.DataFrame({"time": time, "value": score, "suspect": suspect}),
            "Agreement with the logged direction (−1 to 1)",
            "Each point is a day or a few at sea. It is above zero when the logged direction is borne out.",
        ),
        fixes=(Fix(f"Turn it by {turn:.0f}°", (Adjustment("offset", name, first, last, turn, note=KINDS[kind]),)),),
    )
