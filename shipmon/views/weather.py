"""Hindcast weather in words, tables and JSON."""

from dataclasses import asdict
from typing import Any

from shipmon.formatting import count_text
from shipmon.services.weather import FetchPlan, JoinOutcome, WeatherCoverage, preferred
from shipmon.views.tables import Cell, Column, Table
from shipmon.weather.open_meteo import FREE_CALLS_PER_DAY
from shipmon.weather.order import PRODUCTS, Box
from shipmon.weather.overlay import KINDS, source_text
from shipmon.weather.providers import SIMULATED, credits
from shipmon.workspace.hindcast import sources_of
from shipmon.workspace.imports import Import
from shipmon.workspace.snapshot import VesselSnapshot

_MINOR_PCT = 10  # a source that only fills this share of the records is no change of source; a judgement

NOTHING_NEW = "There was no new weather to join."
NO_POSITIONS = "The records have no positions, so no weather can be joined. Import latitude and longitude with them."
METHOD = [
    "Values are interpolated between the four nearest cells and the two nearest times, and never extrapolated.",
    "A noon report gets the weather along its leg; its wave height and wind speed are root mean squares.",
    "Waves are the whole sea, and wind is at 10 m. Depths know no tide or dredging.",
    "A hindcast is a model, not a measurement: two of them can differ by 10 % in wave height, or 20 % in resistance.",
]
ORDER_ADVICE = (
    "Both providers are free for companies, with an account. Order month by month, which makes far smaller files, "
    "and join all the files in one go. For depth, download the same area from GEBCO or ETOPO."
)


def source_names(joins: tuple[Import, ...]) -> list[str]:
    return list(dict.fromkeys(name for join in joins for names in sources_of(join).values() for name in names))


def join_sentence(outcome: JoinOutcome) -> str:
    if not outcome.is_new:
        return f"This weather is already join number {outcome.entry.id}. Nothing changed; later joins come first."
    parts = ", ".join(f"{KINDS[key].label.lower()} to {count:,}" for key, count in outcome.covered.items())
    sources = source_text(source_names((outcome.entry,)))
    return f"Joined {parts} of {count_text(outcome.records, 'record')}, from {sources}."


def join_payload(join: Import) -> dict[str, Any]:
    keys = ("id", "file_name", "rows", "first_time", "last_time", "fields", "imported_at", "imported_by")
    more = {"sources": sources_of(join), "notes": join.report["notes"], "credits": credits(source_names((join,)))}
    return {key: getattr(join, key) for key in keys} | more


def outcome_payload(ship: VesselSnapshot, outcome: JoinOutcome | None) -> dict[str, Any]:
    return _about(ship) | {
        "status": "joined" if outcome and outcome.is_new else "unchanged",
        "covered": outcome.covered if outcome else {},
        "join": outcome and join_payload(outcome.entry),
    }


def coverage_sentence(found: WeatherCoverage) -> str:
    parts = [
        f"{KINDS[key].label.lower()} in {_pct(kind.hindcast, found):.0f} %"
        for key, kind in found.kinds.items()
        if kind.hindcast
    ]
    if parts:
        return f"The hindcast gives {', '.join(parts)} of this ship's records."
    if any(kind.available for kind in found.kinds.values()):
        return "A hindcast is joined, but the ship's own measurements come first in every record that it covers."
    if (logged := _pct(found.kinds["waves"].measured, found)) < 1:
        return "No hindcast is joined and the ship logs no waves, so the models estimate the sea from the wind."
    return f"No hindcast is joined. The ship logs waves in {logged:.0f} % of its records."


def coverage_warnings(found: WeatherCoverage) -> list[str]:
    warnings = []
    for key in ("waves", "wind"):
        kind = found.kinds[key]
        both = _pct(min(kind.measured, kind.hindcast), found) > _MINOR_PCT
        if kind.hindcast and len(sources := kind.sources + ["the ship's own"] * both) > 1:
            warnings.append(
                f"{KINDS[key].label}: the records have more than one source ({source_text(sources)}). "
                "A change of source in mid-history can look like fouling."
            )
    if found.since_join:
        warnings.append(
            f"Imported since the last join, and without a hindcast: {count_text(found.since_join, 'record')}."
        )
    return warnings


def coverage_table(found: WeatherCoverage) -> Table:
    shares = [Column(name, "%", 0) for name in ("Measured", "Hindcast", "Neither", "Hindcast available")]
    rows: list[list[Cell]] = []
    for key, kind in found.kinds.items():
        counts = kind.measured, kind.hindcast, found.records - kind.measured - kind.hindcast, kind.available
        rows.append([KINDS[key].label, *(_pct(count, found) for count in counts), source_text(kind.sources)])
    return Table(
        "weather in the records",
        [Column("Weather"), *shares, Column("Hindcast from")],
        rows,
        note="Shares of all records, in port too.",
    )


def joins_table(ship: VesselSnapshot) -> Table:
    columns = [Column("Number", digits=0), Column("From"), Column("Weather"), Column("Records", digits=0)]
    rows: list[list[Cell]] = [
        [
            join.id,
            join.file_name,
            ", ".join(kind.label.lower() for key, kind in KINDS.items() if key in sources_of(join)),
            join.rows,
            join.first_time.date(),
            join.last_time.date(),
            join.imported_by,
        ]
        for join in ship.joins
    ]
    return Table("joins", [*columns, Column("First day"), Column("Last day"), Column("By")], rows)


def coverage_payload(ship: VesselSnapshot, found: WeatherCoverage) -> dict[str, Any]:
    return _about(ship) | {
        "records": found.records,
        "coverage": {key: asdict(kind) for key, kind in found.kinds.items()},
        "preferred": preferred(ship),
        "joins": [join_payload(join) for join in ship.joins],
        "warnings": coverage_warnings(found),
    }


def preference_sentence(kinds: list[str]) -> str:
    if not kinds:
        return "The hindcast is used only where the ship measured nothing."
    return f"The hindcast comes before the ship's own {', '.join(KINDS[key].label.lower() for key in kinds)}."


def plan_sentence(plan: FetchPlan) -> str:
    text = "No record is waiting for online weather."
    if plan.records:
        text = f"Weather for {count_text(plan.records, 'record')} takes {count_text(plan.calls, 'call')} to Open-Meteo"
        text += f"; {plan.cached:,} more were answered before." if plan.cached else "."
    if plan.calls > FREE_CALLS_PER_DAY / 2:
        text += " Without a key it allows 5,000 an hour and 10,000 a day; a fetch goes on from where it stopped."
    if plan.too_recent:
        text += f" ERA5 is about five days behind, so {count_text(plan.too_recent, 'record')} must wait."
    return text


def boxes_table(boxes: list[Box]) -> Table:
    """As text, in the form in which the providers' order forms take dates and negative numbers."""
    columns = [
        Column("First day"),
        Column("Last day"),
        *(Column(name, "°") for name in ("North", "West", "South", "East")),
    ]
    return Table("areas to order", columns, [list(map(str, vars(box).values())) for box in boxes])


def track_sentence(whole: list[Box]) -> str:
    areas = " and ".join(f"[{box.north}, {box.west}, {box.south}, {box.east}]" for box in whole)
    return f"The whole track needs {whole[0].first_day} to {whole[0].last_day}, in {areas} (north, west, south, east)."


def product_lines() -> list[str]:
    return [f"{each.provider}, {each.dataset}: {', '.join(each.variables)}. {each.note}" for each in PRODUCTS]


def order_payload(ship: VesselSnapshot, whole: list[Box], months: list[Box]) -> dict[str, Any]:
    parts: dict[str, Any] = {"areas": whole, "months": months, "products": PRODUCTS}
    return _about(ship) | {key: [asdict(each) for each in items] for key, items in parts.items()}


def _about(ship: VesselSnapshot) -> dict[str, Any]:
    return {"vessel": ship.vessel.name, "simulated": ship.vessel.simulated or SIMULATED in source_names(ship.joins)}


def _pct(count: int, found: WeatherCoverage) -> float:
    return 100 * count / max(found.records, 1)
