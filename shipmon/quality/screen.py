"""The steady-state filter: one reason for each record that the models should not see."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, Groups, fill, micros, quantile, values
from shipmon.fields import FIELDS
from shipmon.history import Adjustment
from shipmon.particulars import Particulars
from shipmon.quality import changes, iso19030
from shipmon.quality.adjust import adjust, excluded, impossible, possible
from shipmon.quality.align import align
from shipmon.quality.derive import mean_draft_m
from shipmon.quality.frozen import frozen
from shipmon.quality.propulsion import power_kw, speed_through_water_kn
from shipmon.quality.reasons import mark
from shipmon.quality.sampling import FAST, MINUTES, REPORT, SLOW, Sampling, sampling
from shipmon.settings import SteadySettings

_SPEED_FIELDS = ("stw_kn", "sog_kn")
_POWER_FIELDS = ("power_kw", "torque_knm", "fuel_t_per_day")
_DRAFT_FIELDS = ("draft_mean_m", "draft_fore_m", "draft_aft_m")
_IDLE_SHARE = 0.01  # of the usual power at sea
_MAX_LOAD = 1.5  # of MCR
_MAX_DRAFT = 1.8  # of the deepest usual draft
_MAX_SPEED = 1.5  # of the design speed
_STRONGEST_CURRENT_KN = 7.0
_ROWS_AT_ONCE = 100_000  # keeps temporary arrays small
_SPREAD_FACTOR = 2.0  # times the usual spread, for a noisy sensor
_BLOCKS_TO_JUDGE_NOISE = 72
_NEIGHBOUR_SPACINGS = 2.5


@dataclass(frozen=True)
class ScreenedRecords:
    """Every record with its adjustments, speed, power and reason. A cell is a ten-minute block, or one slow record."""

    records: pd.DataFrame
    speed_kn: np.ndarray
    power_kw: np.ndarray
    at_sea: np.ndarray
    sampling: Sampling
    cells: Groups
    codes: np.ndarray
    assumptions: list[str]


def screen(
    records: pd.DataFrame, particulars: Particulars, limits: SteadySettings, adjustments: Sequence[Adjustment] = ()
) -> ScreenedRecords:
    """Judge each record, by the tests that suit the pace at which it was logged."""
    assumptions: list[str] = []
    unchecked = adjust(records, adjustments)
    records, held = align(possible(unchecked))
    if held:
        labels = "; ".join(FIELDS[name].label.lower() for name in held)
        assumptions.append(f"These are not logged in every record, so each record takes the nearest value: {labels}.")
    speed_kn, power = speed_through_water_kn(records, assumptions), power_kw(records, particulars, assumptions)
    rates = sampling(records)
    alone = rates.pace > MINUTES
    cells = Groups.of(micros(records) // iso19030.BLOCK_US, np.cumsum(alone, dtype=np.int32), alone)
    codes = np.zeros(len(records), dtype=np.int8)
    result = ScreenedRecords(
        records, speed_kn, power, speed_kn >= limits.min_speed_kn, rates, cells, codes, assumptions
    )

    mark(codes, excluded(records, adjustments), "excluded")
    _judge_lost_values(result, unchecked)
    _judge_each_record(result, particulars, limits)
    if (rates.pace <= MINUTES).any():
        _judge_within_blocks(result, limits)
    if len(records):
        _judge_by_neighbours(result, limits)
    return result


def overloaded(power: np.ndarray, at_sea: np.ndarray, particulars: Particulars) -> np.ndarray:
    """Power far above the stated MCR. If that is the usual power, it is the MCR that is wrong."""
    limit_kw = _MAX_LOAD * (particulars.stated.mcr_kw or np.inf)
    return power > (limit_kw if quantile(power[at_sea], 0.8) < limit_kw else np.inf)


def too_fast(speed_kn: np.ndarray, at_sea: np.ndarray, particulars: Particulars) -> np.ndarray:
    """Speeds far above both the design speed and the ship's own fast sailing."""
    usual_kn = quantile(speed_kn[at_sea], 0.9)
    return speed_kn > _MAX_SPEED * np.fmax(usual_kn, particulars.stated.design_speed_kn or 1.3 * usual_kn)


def false_drafts(draft_m: np.ndarray, at_sea: np.ndarray, particulars: Particulars, min_pct: float) -> np.ndarray:
    """Drafts at sea far from the deepest at which the ship usually sails."""
    deepest_m = quantile(draft_m[at_sea], 0.9)
    most_m = _MAX_DRAFT * np.fmax(deepest_m, particulars.stated.design_draft_m or 2 * deepest_m)
    return at_sea & ((draft_m < min_pct / 100 * deepest_m) | (draft_m > most_m))


def without_power(power: np.ndarray, at_sea: np.ndarray) -> np.ndarray:
    return at_sea & (power <= np.fmax(0, _IDLE_SHARE * quantile(power[at_sea])))


def _judge_lost_values(s: ScreenedRecords, unchecked: pd.DataFrame) -> None:
    """An impossible speed, power or draft costs the record, unless another sensor stands in for it."""
    for fields, x in (
        (_SPEED_FIELDS, s.speed_kn),
        (_POWER_FIELDS, s.power_kw),
        (_DRAFT_FIELDS, mean_draft_m(s.records)),
    ):
        if (lost := np.isnan(x)).any():
            for name in fields:
                mark(s.codes, impossible(unchecked, name) & lost, "impossible")


def _judge_each_record(s: ScreenedRecords, particulars: Particulars, limits: SteadySettings) -> None:
    draft_m = mean_draft_m(s.records)
    mark(s.codes, overloaded(s.power_kw, s.at_sea, particulars), "impossible")
    mark(s.codes, too_fast(s.speed_kn, s.at_sea, particulars), "impossible")
    mark(s.codes, ~s.at_sea & (values(s.records, "sog_kn") > s.speed_kn + _STRONGEST_CURRENT_KN), "impossible")
    mark(s.codes, s.speed_kn < limits.min_speed_kn, "port")
    mark(s.codes, np.isnan(s.speed_kn) | np.isnan(s.power_kw), "missing")
    mark(s.codes, without_power(s.power_kw, s.at_sea), "no_power")
    mark(s.codes, false_drafts(draft_m, s.at_sea, particulars, limits.min_draft_pct), "false_draft")
    for x in (s.speed_kn, s.power_kw):
        mark(s.codes, frozen(x, s.sampling.hours, s.at_sea), "frozen")
    mark(s.codes, s.sampling.covered, "covered")
    vessel, share = particulars.vessel, limits.depth_limit_pct / 100
    if "depth_m" in s.records:
        depth_m = values(s.records, "depth_m")
        for start in range(0, len(depth_m), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            known_m = fill(draft_m[rows], vessel.design_draft_m or 0.0)
            shallow = iso19030.shallow(depth_m[rows], s.speed_kn[rows], known_m, vessel.beam_m, share)
            mark(s.codes[rows], shallow, "shallow")


def _judge_within_blocks(s: ScreenedRecords, limits: SteadySettings) -> None:
    """ISO 19030's two steps for a fast log. With a sample a minute: no outlier test, and limits widen with noise."""
    fast = s.sampling.pace == FAST
    kept = None
    if fast.any():
        channels = {name: values(s.records, name) for name in iso19030.OUTLIER_CHANNELS if name in s.records}
        kept = ~(iso19030.outliers({**channels, "power_kw": s.power_kw}, s.cells) & fast)
        mark(s.codes, ~kept, "outlier")
    fast_cell, judged = fast[s.cells.starts], s.at_sea[s.cells.starts] & (s.cells.sizes > 1)

    def too_wide(spread: np.ndarray, iso_limit: float, minute_limit: float) -> np.ndarray:
        minute_limit = np.fmax(minute_limit, _SPREAD_FACTOR * quantile(spread[judged & ~fast_cell]))
        return s.cells.to_rows(spread > np.where(fast_cell, iso_limit, minute_limit))

    for name, limit, reason in (
        ("shaft_rpm", limits.rpm_spread, "acceleration"),
        ("stw_kn", limits.speed_spread_kn, "acceleration"),
        ("sog_kn", limits.speed_spread_kn, "acceleration"),
        ("rudder_deg", limits.rudder_spread_deg, "manoeuvre"),
    ):
        if name in s.records:
            spread = s.cells.spread(values(s.records, name), kept)
            iso_limit = _iso_limit(name, limit, spread[judged & fast_cell], s.assumptions)
            mark(s.codes, too_wide(spread, iso_limit, limit), reason)
    if (judged & ~fast_cell).any():
        spread_pct = 100 * s.cells.spread(s.power_kw) / np.maximum(s.cells.mean(s.power_kw), 1)
        mark(s.codes, too_wide(spread_pct, np.inf, limits.power_change_pct / 2), "acceleration")


def _iso_limit(name: str, limit: float, spreads: np.ndarray, assumptions: list[str]) -> float:
    """The limit as set, unless most blocks at sea fail it: then it measures the sensor's noise, not the sailing."""
    usual = quantile(spreads)
    if len(spreads) < _BLOCKS_TO_JUDGE_NOISE or not usual > limit:
        return limit
    field, wider = FIELDS[name], _SPREAD_FACTOR * usual
    assumptions.append(
        f"Most blocks at sea exceed the limit of {limit:g} {field.unit} on the spread of {field.label.lower()}, "
        f"so it is widened to {wider:.2g} {field.unit}. This departs from ISO 19030.".replace(" °", "°")
    )
    return wider


def _judge_by_neighbours(s: ScreenedRecords, limits: SteadySettings) -> None:
    """Change and slope tests between the cells of a slow log, and hours at sea speed for reports."""
    cells, first = s.cells, s.cells.starts
    pace, time_h = s.sampling.pace[first], micros(s.records)[first] / US_PER_H
    length_h = np.maximum(s.sampling.spacing_h[first], iso19030.BLOCK_US / US_PER_H)
    joined = np.diff(time_h) <= _NEIGHBOUR_SPACINGS * np.minimum(length_h[1:], length_h[:-1])
    speed_kn = cells.mean(s.speed_kn)
    at_sea, slow = speed_kn >= limits.min_speed_kn, (pace != FAST) & (pace != REPORT)
    compared = joined & slow[1:] & slow[:-1]

    def changing(x: np.ndarray, how: str, limit: float) -> np.ndarray:
        step = changes.steps(x, how)
        return changes.beside(compared & (step > changes.widened(limit, step[compared & at_sea[1:] & at_sea[:-1]])))

    rudder_deg = cells.mean(values(s.records, "rudder_deg"))
    turning = np.abs(rudder_deg - quantile(rudder_deg[at_sea])) > limits.rudder_angle_deg
    if compared.any():
        unsteady = (
            changing(speed_kn, "difference", limits.speed_change_kn)
            | changing(cells.mean(values(s.records, "shaft_rpm")), "percent", limits.rpm_change_pct)
            | changing(cells.mean(s.power_kw), "percent", limits.power_change_pct)
            | changes.sloping(speed_kn, time_h, compared, limits.speed_slope_kn_per_h)
        )
        mark(s.codes, cells.to_rows(unsteady), "acceleration")
        heading_deg = fill(values(s.records, "heading_deg"), values(s.records, "course_deg"))
        turning |= changing(cells.mean(heading_deg, circular=True), "angle", limits.heading_change_deg)
    mark(s.codes, cells.to_rows(turning), "manoeuvre")
    mark(s.codes, cells.to_rows((pace == SLOW) & ~changes.beside(joined)), "isolated")

    if (report := (s.sampling.pace == REPORT) & ~s.sampling.covered).any():
        wait_h, spacing_h = np.diff(micros(s.records)[report]) / US_PER_H, s.sampling.spacing_h[report]
        part = np.zeros(len(report), dtype=bool)
        part[report] = changes.part_days(
            s.speed_kn[report],
            s.sampling.hours[report],
            s.at_sea[report],
            wait_h <= 1.5 * np.maximum(spacing_h[1:], spacing_h[:-1]),
            limits.report_hours_pct / 100,
            limits.report_sea_speed_pct / 100,
        )
        mark(s.codes, part, "part_day")
