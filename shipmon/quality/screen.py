"""The steady-state filter: one reason for each record that the models should not see."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import US_PER_H, Groups, fill, micros, quantile, values
from shipmon.fields import FIELDS
from shipmon.fuels import FUELS, Fuel
from shipmon.history import Adjustment
from shipmon.particulars import Particulars
from shipmon.quality import changes, iso19030
from shipmon.quality.adjust import adjust, excluded, impossible, possible
from shipmon.quality.align import align
from shipmon.quality.derive import mean_draft_m
from shipmon.quality.frozen import frozen
from shipmon.quality.propulsion import (
    MIN_OVERLAP,
    fuel_beyond_belief,
    fuel_power_kw,
    generator_kw,
    metered_engine_kw,
    power_kw,
    speed_through_water_kn,
)
from shipmon.quality.reasons import mark
from shipmon.quality.sampling import FAST, MINUTES, REPORT, SLOW, Sampling, sampling
from shipmon.quality.sfoc import SfocCurve
from shipmon.settings import SteadySettings
from shipmon.weather.overlay import Hindcast

_SPEED_FIELDS = ("stw_kn", "sog_kn")
_POWER_FIELDS = ("power_kw", "torque_knm", "fuel_t_per_day")
_DRAFT_FIELDS = ("draft_mean_m", "draft_fore_m", "draft_aft_m")
_ROWS_AT_ONCE = 100_000  # keeps temporary arrays small

# Judgements, each well beyond what a sound ship gives.
_IDLE_SHARE = 0.01  # of the usual power at sea
_MAX_LOAD = 1.5  # of MCR
_MAX_DRAFT = 1.8  # of the deepest usual draft
_MAX_SPEED = 1.5  # of the design speed
_STRONGEST_CURRENT_KN = 7.0
_CONTRADICTION_FACTOR = 1.5
"""On the ship's own SFOC at that load. Two thirds of a diesel's SFOC would need an efficiency of about 75 %."""
_LEAST_SOUND_SHARE = 0.1
_SPREAD_FACTOR = 2.0  # times the usual spread, for a noisy sensor
_BLOCKS_TO_JUDGE_NOISE = 72
_NEIGHBOUR_SPACINGS = 2.5
_MIN_STOP_H = 0.5
_SHARE_WITHIN_A_BLOCK = 0.4  # of the limit on the change between blocks; chosen on simulated ships


@dataclass(frozen=True)
class ScreenedRecords:
    """Every record with its speed, power and reason. A cell is a ten-minute block, or one slower record."""

    adjusted: pd.DataFrame
    """The stored records with the user's adjustments."""
    measured: pd.DataFrame
    """Those without their impossible values, and with every field at one sampling rate."""
    records: pd.DataFrame
    """Those with the hindcast laid over them."""
    hindcast: Hindcast | None
    particulars: Particulars
    speed_kn: np.ndarray
    power_kw: np.ndarray
    at_sea: np.ndarray
    sampling: Sampling
    cells: Groups
    codes: np.ndarray
    assumptions: list[str]


def prepare(
    stored: pd.DataFrame,
    particulars: Particulars,
    limits: SteadySettings,
    adjustments: Sequence[Adjustment],
    hindcast: Hindcast | None,
    fuels: Mapping[str, Fuel],
) -> ScreenedRecords:
    """The records with their adjustments, weather, speed and power, and with no reason given to any yet."""
    notes: list[str] = []
    adjusted = adjust(stored, adjustments)
    measured, held = align(possible(adjusted))
    if held:
        labels = "; ".join(FIELDS[name].label.lower() for name in held)
        notes.append(f"These are not logged in every record, so each record takes the nearest value: {labels}.")
    records = hindcast.overlay(measured).records if hindcast else measured
    # What stands in for speed and power is stated once the blocks are derived.
    speed_kn, power = speed_through_water_kn(records, []), power_kw(records, particulars, [], fuels)
    at_sea, rates = speed_kn >= limits.min_speed_kn, sampling(records)
    alone = rates.pace > MINUTES
    cells = Groups.of(micros(records) // iso19030.BLOCK_US, np.cumsum(alone, dtype=np.int32), alone)
    codes = np.zeros(len(records), dtype=np.int8)
    return ScreenedRecords(
        adjusted, measured, records, hindcast, particulars, speed_kn, power, at_sea, rates, cells, codes, notes
    )


def screen(
    stored: pd.DataFrame,
    particulars: Particulars,
    limits: SteadySettings,
    adjustments: Sequence[Adjustment] = (),
    *,
    hindcast: Hindcast | None = None,
    fuels: Mapping[str, Fuel] = FUELS,
) -> ScreenedRecords:
    """Judge each record, by the tests that suit the rate at which it was logged."""
    s = prepare(stored, particulars, limits, adjustments, hindcast, fuels)
    rates = s.sampling
    mark(s.codes, excluded(stored, adjustments), "excluded")
    _judge_lost_values(s)
    _judge_each_record(s, limits)
    if not len(stored):
        return s
    kept = None
    if (rates.pace <= MINUTES).any():
        kept = _reject_outliers(s)
        _judge_spreads(s, limits, kept)
        _judge_change_within_blocks(s, limits, kept)
    _judge_by_neighbours(s, limits, kept)
    if (report := (rates.pace == REPORT) & ~rates.covered).any():
        _judge_hours_of_reports(s, limits, report)
        _judge_fuel_of_reports(s, fuels, report & s.at_sea)
    return s


def overloaded(power: np.ndarray, at_sea: np.ndarray, particulars: Particulars) -> np.ndarray:
    """Power far above the stated MCR. None is, if most of the power is: then the MCR is wrong."""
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
    """Under way with next to no power."""
    return at_sea & (power <= np.fmax(0, _IDLE_SHARE * quantile(power[at_sea])))


def _judge_lost_values(s: ScreenedRecords) -> None:
    """An impossible speed, power or draft removes the record, unless another sensor stands in for it."""
    for fields, x in (
        (_SPEED_FIELDS, s.speed_kn),
        (_POWER_FIELDS, s.power_kw),
        (_DRAFT_FIELDS, mean_draft_m(s.records)),
    ):
        if (lost := np.isnan(x)).any():
            for name in fields:
                mark(s.codes, impossible(s.adjusted, name) & lost, "impossible")


def _judge_each_record(s: ScreenedRecords, limits: SteadySettings) -> None:
    particulars, draft_m = s.particulars, mean_draft_m(s.records)
    mark(s.codes, overloaded(s.power_kw, s.at_sea, particulars), "impossible")
    mark(s.codes, too_fast(s.speed_kn, s.at_sea, particulars), "impossible")
    mark(s.codes, ~s.at_sea & (values(s.records, "sog_kn") > s.speed_kn + _STRONGEST_CURRENT_KN), "impossible")
    mark(s.codes, s.speed_kn < limits.min_speed_kn, "port")
    mark(s.codes, np.isnan(s.speed_kn) | np.isnan(s.power_kw), "missing")
    mark(s.codes, without_power(s.power_kw - generator_kw(s.records), s.at_sea), "no_power")
    mark(s.codes, false_drafts(draft_m, s.at_sea, particulars, limits.min_draft_pct), "false_draft")
    for x in (s.speed_kn, s.power_kw):
        mark(s.codes, frozen(x, s.sampling.hours, s.at_sea), "frozen")
    mark(s.codes, s.sampling.covered, "covered")
    mark(s.codes, s.sampling.hours <= 0, "part_day")
    vessel, share = particulars.vessel, limits.depth_limit_pct / 100
    if "depth_m" in s.records:
        depth_m = values(s.records, "depth_m")
        for start in range(0, len(depth_m), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            known_m = fill(draft_m[rows], vessel.design_draft_m or 0.0)
            shallow = iso19030.shallow(depth_m[rows], s.speed_kn[rows], known_m, vessel.beam_m, share)
            mark(s.codes[rows], shallow, "shallow")


def _reject_outliers(s: ScreenedRecords) -> np.ndarray | None:
    """ISO 19030's outlier filter, for a fast log alone. Returns the records that it keeps, or None for all."""
    if not (fast := s.sampling.pace == FAST).any():
        return None
    channels = {name: values(s.measured, name) for name in iso19030.OUTLIER_CHANNELS if name in s.measured}
    outlier = iso19030.outliers({**channels, "power_kw": s.power_kw}, s.cells) & fast
    mark(s.codes, outlier, "outlier")
    return ~outlier


def _judge_spreads(s: ScreenedRecords, limits: SteadySettings, kept: np.ndarray | None) -> None:
    """ISO 19030's validation of each block. In a log that is slower than the standard asks, limits widen with noise."""
    fast, judged = s.sampling.pace[s.cells.starts] == FAST, _blocks_at_sea(s)
    for name, limit, reason in (
        ("shaft_rpm", limits.rpm_spread, "acceleration"),
        ("stw_kn", limits.speed_spread_kn, "acceleration"),
        ("sog_kn", limits.speed_spread_kn, "acceleration"),
        ("rudder_deg", limits.rudder_spread_deg, "manoeuvre"),
    ):
        if name in s.records:
            spread = s.cells.spread(values(s.records, name), kept)
            iso_limit = _iso_limit(name, limit, spread[judged & fast], s.assumptions)
            slower_limit = np.fmax(limit, _SPREAD_FACTOR * quantile(spread[judged & ~fast]))
            mark(s.codes, s.cells.to_rows(spread > np.where(fast, iso_limit, slower_limit)), reason)


def _iso_limit(name: str, limit: float, spreads: np.ndarray, assumptions: list[str]) -> float:
    """The limit as set, unless most blocks at sea fail it: then it measures the sensor's noise, not the sailing."""
    usual = quantile(spreads)
    if len(spreads) < _BLOCKS_TO_JUDGE_NOISE or not usual > limit:
        return limit
    field = FIELDS[name]
    assumptions.append(
        f"Most blocks at sea exceed the limit of {limit:g} {field.unit} on the spread of {field.label.lower()}, "
        "so it is widened to twice their usual spread. This departs from ISO 19030.".replace(" °", "°")
    )
    return _SPREAD_FACTOR * usual


def _judge_change_within_blocks(s: ScreenedRecords, limits: SteadySettings, kept: np.ndarray | None) -> None:
    """The spread of power, and the change of power, speed and shaft speed from a block's start to its end."""
    cells, judged = s.cells, _blocks_at_sea(s)
    place = micros(s.records) % iso19030.BLOCK_US / iso19030.BLOCK_US
    if kept is not None:
        place[~kept] = np.nan
    rpm = values(s.records, "shaft_rpm")
    per_cent_kw, per_cent_rpm = (np.maximum(cells.mean(x, kept), 1) / 100 for x in (s.power_kw, rpm))
    spread_pct = cells.spread(s.power_kw, kept) / per_cent_kw
    unsteady = spread_pct > np.fmax(limits.power_change_pct / 2, _SPREAD_FACTOR * quantile(spread_pct[judged]))
    for x, unit, limit in (
        (s.power_kw, per_cent_kw, limits.power_change_pct),
        (s.speed_kn, 1.0, limits.speed_change_kn),
        (rpm, per_cent_rpm, limits.rpm_change_pct),
    ):
        change = changes.change_within(cells, x, place) / unit
        unsteady |= change > changes.widened(_SHARE_WITHIN_A_BLOCK * limit, change[judged])
    _mark_change(s, unsteady, "acceleration")


def _judge_by_neighbours(s: ScreenedRecords, limits: SteadySettings, kept: np.ndarray | None) -> None:
    """Change and slope tests between the cells of a log at any rate, and the mean rudder angle."""
    cells, first = s.cells, s.cells.starts
    pace, time_h = s.sampling.pace[first], micros(s.records)[first] / US_PER_H
    length_h = np.maximum(s.sampling.spacing_h[first], iso19030.BLOCK_US / US_PER_H)
    joined = np.diff(time_h) <= _NEIGHBOUR_SPACINGS * np.minimum(length_h[1:], length_h[:-1])
    speed_kn = cells.mean(s.speed_kn, kept)
    at_sea = speed_kn >= limits.min_speed_kn
    compared = joined & (pace[1:] != REPORT) & (pace[:-1] != REPORT)

    def changing(x: np.ndarray, how: str, limit: float) -> np.ndarray:
        step = changes.steps(x, how)
        return changes.beside(compared & (step > changes.widened(limit, step[compared & at_sea[1:] & at_sea[:-1]])))

    if compared.any():
        unsteady = (
            changing(speed_kn, "difference", limits.speed_change_kn)
            | changing(cells.mean(values(s.records, "shaft_rpm"), kept), "percent", limits.rpm_change_pct)
            | changing(cells.mean(s.power_kw, kept), "percent", limits.power_change_pct)
            | changes.sloping(speed_kn, time_h, compared, limits.speed_slope_kn_per_h)
        )
        _mark_change(s, unsteady, "acceleration")
        heading_deg = cells.mean(fill(values(s.records, "heading_deg"), values(s.records, "course_deg")), circular=True)
        _mark_change(s, changing(heading_deg, "angle", limits.heading_change_deg), "manoeuvre")
    rudder_deg = cells.mean(values(s.records, "rudder_deg"))
    turning = np.abs(rudder_deg - quantile(rudder_deg[at_sea])) > limits.rudder_angle_deg
    mark(s.codes, cells.to_rows(turning), "manoeuvre")
    mark(s.codes, cells.to_rows((pace == SLOW) & ~changes.beside(joined)), "isolated")


def _blocks_at_sea(s: ScreenedRecords) -> np.ndarray:
    return s.at_sea[s.cells.starts] & (s.cells.sizes > 1)


def _mark_change(s: ScreenedRecords, cells: np.ndarray, reason: str) -> None:
    """A fast log's cells get the reason `transient` instead, which keeps ISO 19030's own flags apart."""
    rows, fast = s.cells.to_rows(cells), s.sampling.pace == FAST
    mark(s.codes, rows & fast, "transient")
    mark(s.codes, rows & ~fast, reason)


def _judge_hours_of_reports(s: ScreenedRecords, limits: SteadySettings, report: np.ndarray) -> None:
    """A report needs enough hours under way. One that states its hours in port has means that leave them out."""
    hours, at_sea, spacing_h = s.sampling.hours[report], s.at_sea[report], s.sampling.spacing_h[report]
    joined = np.diff(micros(s.records)[report]) / US_PER_H <= 1.5 * np.maximum(spacing_h[1:], spacing_h[:-1])
    mixed = changes.partly_in_port(s.speed_kn[report], at_sea, joined, limits.report_sea_speed_pct / 100)
    states_stop = values(s.records, "elapsed_h")[report] - hours >= _MIN_STOP_H
    short = hours < limits.report_hours_pct / 100 * quantile(hours[at_sea])
    part = np.zeros(len(report), dtype=bool)
    part[report] = short | (mixed & ~states_stop)
    mark(s.codes, part, "part_day")


def _judge_fuel_of_reports(s: ScreenedRecords, fuels: Mapping[str, Fuel], report: np.ndarray) -> None:
    """Power against fuel, with no model of the ship. Fuel of zero is a missing reading, and contradicts nothing."""
    reports = s.records[report]
    fuel_kw = fuel_power_kw(reports, s.particulars, fuels)
    engine_kw = metered_engine_kw(reports, fuel_kw, [])
    contradicts, miswritten = np.zeros((2, len(report)), dtype=bool)
    # Faulty reports may be the majority, so the curve is that of the reports near the stated SFOC, if there are enough.
    fitted = (fuel_kw < _CONTRADICTION_FACTOR * engine_kw) & (engine_kw < _CONTRADICTION_FACTOR * fuel_kw)
    if fitted.sum() < max(MIN_OVERLAP, _LEAST_SOUND_SHARE * np.count_nonzero(engine_kw * fuel_kw > 0)):
        fitted[:] = True
    curve = SfocCurve.fit(engine_kw[fitted], fuel_kw[fitted], micros(reports)[fitted])
    contradicts[report] = np.abs(curve.log_excess(engine_kw, fuel_kw)) > np.log(_CONTRADICTION_FACTOR)
    miswritten[report] = np.isnan(engine_kw) & fuel_beyond_belief(fuel_kw, s.speed_kn[report], engine_kw)
    mark(s.codes, contradicts, "contradiction")
    mark(s.codes, miswritten, "impossible")  # the totals leave it out too
