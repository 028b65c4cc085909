"""A ship's legs, stays and stops as tables, sentences and JSON."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from shipmon.arrays import as_time
from shipmon.emissions.ledger import Totals
from shipmon.fleet.coverage import left_out_text, unknown_fuel_text
from shipmon.formatting import count_text, day_text, number_text, span_text
from shipmon.fuels import UNKNOWN_FUEL
from shipmon.periods import Period
from shipmon.services.voyages import Itinerary, VoyagePart, guesses
from shipmon.stats.estimate import Estimate
from shipmon.vessel import Vessel
from shipmon.views.carbon import NOT_KNOWN
from shipmon.views.tables import Cell, Column, Table
from shipmon.voyages.legs import MARKS, Leg
from shipmon.voyages.ports import NEAR_NM, Port
from shipmon.voyages.stops import GAP_HOURS, STOP_HOURS, Stop

_SOURCES = {"reported": "Reported", "guess": "Guess", "user": "Set by a user"}
_NO_RECORDS = "No records"
_FULLY_RECORDED = 0.9
_ALWAYS_SHOWN = 6  # the columns up to the speed
METHOD = (
    "A leg runs from one port of call to the next, and holds any stop on the way that is no call.",
    f"Without reported arrivals and departures, a stop is {STOP_HOURS:g} hours not under way, or a gap of "
    f"{GAP_HOURS:g} hours in the records. Its port is guessed as the nearest within {NEAR_NM:g} nm.",
    "The main engine's fuel under way is split as the leg's steady power is. Expected is the baseline hull in the "
    "weather met. Unexplained holds the errors of the model and the sensors, and so shows how far to trust the rest.",
    "Wind and waves are means over the leg's steady hours.",
)


def port_text(port: Port | None) -> str:
    return NOT_KNOWN if port is None else port.name + "?" * (port.source == "guess")


def part_title(found: VoyagePart) -> str:
    if isinstance(leg := found.part, Leg):
        return f"{port_text(leg.origin)} → {port_text(leg.destination)}" if leg.origin or leg.destination else "At sea"
    if leg.port is None and not found.totals.recorded_h:
        return _NO_RECORDS
    return f"In port: {port_text(leg.port)}"


def leg_title(found: VoyagePart) -> str:
    return f"{day_text(found.part.start)}: {part_title(found)}"


def stop_title(stop: Stop) -> str:
    return f"{_time_text(as_time(stop.start_us))}: {port_text(stop.port)}" + ("" if stop.is_call else " (no call)")


def parts_in(itinerary: Itinerary, period: Period | None = None) -> list[VoyagePart]:
    """The legs and stays that touch the period, each of them whole."""
    return [
        found
        for found in itinerary.parts
        if period is None or (found.part.start.date() <= period.end and found.part.end.date() >= period.start)
    ]


def legs_in(itinerary: Itinerary, period: Period | None = None) -> dict[int, VoyagePart]:
    """By their numbers, which are the same in any period."""
    wanted = {found.part for found in parts_in(itinerary, period)}
    return {number: found for number, found in enumerate(itinerary.legs, start=1) if found.part in wanted}


def headline(itinerary: Itinerary, period: Period | None = None) -> str:
    parts, legs = parts_in(itinerary, period), len(legs_in(itinerary, period))
    nm, fuel_t, recorded_h = (_sum(parts, key) for key in ("distance_nm", "fuel_t", "recorded_h"))
    said = f"{count_text(legs, 'leg')} and {count_text(len(parts) - legs, 'port stay')}"
    said += f": {nm:,.0f} nm on {fuel_t:,.0f} t of fuel."
    if parts and len(parts) < len(itinerary.parts):
        said += " Any that reach beyond the period count whole."
    if recorded_h < _FULLY_RECORDED * (hours := sum(map(_hours, parts))):
        said += f" Records cover {100 * recorded_h / hours:.0f} % of that time, and gaps are taken for port stays."
    return said


def _sum(parts: list[VoyagePart], key: str) -> float:
    return sum(getattr(found.totals, key) for found in parts)


def port_warnings(itinerary: Itinerary) -> list[str]:
    found = []
    if guessed := len(guesses(itinerary.stops)):
        found.append(f"The port is a guess, marked ?, for {count_text(guessed, 'call')}. Confirm or correct the stops.")
    if unknown := sum(stop.is_call and not (stop.port and stop.port.code) for stop in itinerary.stops):
        found.append(
            f"The port or its country is not known for {count_text(unknown, 'call')}. Name it, or import reports "
            "with ports or positions."
        )
    return found


def warnings(itinerary: Itinerary) -> list[str]:
    unknown_t = itinerary.ledger.totals().by_fuel_t.get(UNKNOWN_FUEL, 0.0)
    return [*port_warnings(itinerary), *left_out_text(itinerary.ledger.left_out), *unknown_fuel_text(unknown_t)]


def split_caveats(itinerary: Itinerary) -> list[str]:
    if itinerary.no_split:
        return [f"Fuel is not set against the model's expectation. {itinerary.no_split}"]
    return list(itinerary.caveats)


def _known(x: float) -> float | None:
    return None if np.isnan(x) else x


def _time_text(time: pd.Timestamp) -> str:
    return f"{time:%Y-%m-%d %H:%M}"


def _hours(found: VoyagePart) -> float:
    return (found.part.end - found.part.start) / pd.Timedelta(hours=1)


def _speed_kn(totals: Totals) -> float | None:
    return totals.under_way_nm / totals.under_way_h if totals.under_way_h else None


def _remark(found: VoyagePart) -> str:
    recorded = found.totals.recorded_h / _hours(found)
    remarks = [f"records cover {100 * recorded:.0f} %"] if recorded < _FULLY_RECORDED else []
    remarks = remarks if found.totals.recorded_h or part_title(found) != _NO_RECORDS else []
    return "; ".join(remarks + ([MARKS[found.part.mark]] if isinstance(found.part, Leg) and found.part.mark else []))


def parts_table(itinerary: Itinerary, period: Period | None = None) -> Table:
    """A fuel, an allowance or the remark has a column only if some row holds one."""
    whole, parts = itinerary.ledger.totals(), parts_in(itinerary, period)
    fuels, numbers = list(whole.by_fuel_t), {leg.part: number for number, leg in legs_in(itinerary).items()}

    def amounts(totals: Totals, *, sailed: bool = True) -> list[Cell]:
        by_fuel_t = totals.by_fuel_t
        return [totals.distance_nm, _speed_kn(totals) if sailed else None, *(by_fuel_t.get(key) for key in fuels)]

    rows: list[list[Cell]] = [
        [
            str(numbers[found.part]) if (is_leg := isinstance(found.part, Leg)) else "",
            part_title(found),
            _time_text(found.part.start),
            _hours(found) / 24,
            *amounts(found.totals, sailed=is_leg),
            _known(found.eu_share_pct),
            *map(_known, _allowances(found)),
            _remark(found),
        ]
        for found in parts
    ]
    columns = [Column("Leg"), Column("Ports"), Column("Start", "UTC"), Column("Days", "", 1)]
    columns += [Column("Distance", "nm", 0), Column("Speed", "kn", 1)]
    columns += [Column(whole.fuels[key].label, "t", 1) for key in fuels]
    columns += [Column("EU share", "%", 0), Column("EU allowances", "t", 0), Column("UK allowances", "t", 0)]
    columns += [Column("Remark")]
    under_way_h = _sum(parts, "under_way_h")
    total: list[Cell] = ["", "Total", "", sum(map(_hours, parts)) / 24, _sum(parts, "distance_nm")]
    total += [_sum(parts, "under_way_nm") / under_way_h if under_way_h else None]
    total += [sum(found.totals.by_fuel_t.get(key, 0.0) for found in parts) for key in fuels]
    total += [
        None,
        *(_known(sum(_allowances(found)[at] for found in parts if found.totals.fuel_t)) for at in (0, 1)),
        "",
    ]
    note = "Speed is the mean under way, and fuel is all consumers'. Allowances are indicative, and blank if not known."
    kept = [at for at, column in enumerate(columns) if at < _ALWAYS_SHOWN or any(row[at] for row in rows)]
    rows, total = [[row[at] for at in kept] for row in rows], [total[at] for at in kept]
    return Table("Legs and stays", [columns[at] for at in kept], rows, total, note)


def _allowances(found: VoyagePart) -> tuple[float, float]:
    return found.allowances_t, found.uk_allowances_t


def split_table(itinerary: Itinerary, period: Period | None = None) -> Table:
    rows: list[list[Cell]] = [
        [
            str(number),
            leg_title(found),
            *map(_known, (found.wind_true_speed_ms, found.wave_height_m)),
            *(found.totals.sea_fuel_t, split.calm_t, split.weather_t, split.hull_t, split.unexplained_t),
            split.steady_hours,
        ]
        for number, found in legs_in(itinerary, period).items()
        if (split := found.fuel_split)
    ]
    columns = [Column("Leg"), Column("Ports"), Column("Wind", "m/s", 1), Column("Waves", "m", 1)]
    columns += [Column(name, "t", 1) for name in ("Burnt", "Calm water", "Weather", "Hull", "Unexplained")]
    note = "The main engine's fuel under way. Legs with no steady hours are not listed."
    return Table("Fuel against expectation", [*columns, Column("Steady", "h", 0)], rows, note=note)


def leg_figures(found: VoyagePart) -> dict[str, str]:
    return {
        "Days": number_text(_hours(found) / 24, 1),
        "Distance (nm)": number_text(found.totals.distance_nm),
        "Speed (kn)": number_text(_speed_kn(found.totals), 1),
        "Wind (m/s)": number_text(_known(found.wind_true_speed_ms), 1),
        "Waves (m)": number_text(_known(found.wave_height_m), 1),
        **{f"{found.totals.fuels[key].label} (t)": number_text(t, 1) for key, t in found.totals.by_fuel_t.items()},
    }


def leg_sentence(found: VoyagePart, itinerary: Itinerary) -> str:
    if (split := found.fuel_split) is None:
        reason = itinerary.no_split or "It has no steady hours with fuel."
        return f"This leg's fuel is not set against the model's expectation. {reason}"
    hull = span_text(Estimate(split.hull_t, split.hull_low_t, split.hull_high_t), "t", signed=True)
    unexplained = f"{split.unexplained_t:+z,.1f} t".replace("-", "−")
    return (
        f"Under way the main engine burnt {found.totals.sea_fuel_t:,.1f} t. The model expects "
        f"{split.expected_t:,.1f} t of the baseline hull, of which {number_text(split.weather_t, 1)} t for the "
        f"weather. The hull's condition accounts for {hull}, and {unexplained} is unexplained. "
        f"This rests on {split.steady_hours:,.0f} steady hours of {found.totals.under_way_h:,.0f} under way."
    )


def stops_table(itinerary: Itinerary) -> Table:
    rows: list[list[Cell]] = [
        [
            str(number),
            _time_text(as_time(stop.start_us)),
            (as_time(stop.end_us) - as_time(stop.start_us)) / pd.Timedelta(hours=1) or None,
            stop.port.title if stop.port else NOT_KNOWN,
            _SOURCES[stop.port.source] if stop.port else "",
            "Yes" if stop.is_call else "No",
        ]
        for number, stop in enumerate(itinerary.stops, start=1)
    ]
    columns = [Column("Stop"), Column("Start", "UTC"), Column("Hours", "", 0), Column("Port"), Column("Source")]
    note = "A stop with no hours is one whose times the records do not show."
    return Table("Stops", [*columns, Column("Port of call")], rows, note=note)


def _totals_payload(totals: Totals) -> dict[str, Any]:
    sums = {key: getattr(totals, key) for key in ("recorded_h", "distance_nm", "fuel_t", "co2_t")}
    return sums | {"fuel_by_type_t": totals.by_fuel_t}


def _part_payload(found: VoyagePart) -> dict[str, Any]:
    payload = vars(found.part) | _totals_payload(found.totals)
    payload |= {"eu_share_pct": found.eu_share_pct, "allowances_t": found.allowances_t}
    payload |= {"uk_allowances_t": found.uk_allowances_t}
    if not isinstance(found.part, Leg):
        return payload
    split = found.fuel_split
    return payload | {
        "speed_kn": _speed_kn(found.totals),
        "wind_true_speed_ms": found.wind_true_speed_ms,
        "wave_height_m": found.wave_height_m,
        "sea_fuel_t": found.totals.sea_fuel_t,
        "fuel_split": asdict(split) | {"expected_t": split.expected_t} if split else None,
    }


def voyages_payload(vessel: Vessel, itinerary: Itinerary) -> dict[str, Any]:
    return {
        "vessel": vessel.name,
        "simulated": vessel.simulated,
        "legs": [_part_payload(found) for found in itinerary.legs],
        "stays": [_part_payload(found) for found in itinerary.parts if not isinstance(found.part, Leg)],
        "stops": [
            {"start": as_time(stop.start_us), "end": as_time(stop.end_us), "port": stop.port, "call": stop.is_call}
            for stop in itinerary.stops
        ],
        "totals": _totals_payload(itinerary.ledger.totals()),
        "warnings": [*warnings(itinerary), *split_caveats(itinerary)],
        "assumptions": [*METHOD, *itinerary.ledger.assumptions],
    }
