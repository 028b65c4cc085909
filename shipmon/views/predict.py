"""The tables and sentences of a prediction."""

import pandas as pd

from shipmon.export import xlsx_bytes
from shipmon.formatting import span_text
from shipmon.models.hybrid import HullState
from shipmon.services.planning import OperatingPoint, Planner

HEADINGS = {
    "loading": "Loading",
    "draft_mean_m": "Mean draft (m)",
    "beaufort": "Beaufort",
    "wind_true_speed_ms": "True wind (m/s)",
    "wave_height_m": "Wave height (m)",
    "stw_kn": "Speed (kn)",
    "predicted_power_kw": "Power (kW)",
    "low_kw": "Power, low (kW)",
    "high_kw": "Power, high (kW)",
    "predicted_fuel_t_per_day": "Fuel (t/day)",
    "fuel_low_t_per_day": "Fuel, low (t/day)",
    "fuel_high_t_per_day": "Fuel, high (t/day)",
    "predicted_co2_t_per_day": "CO₂ (t/day)",
    "co2_low_t_per_day": "CO₂, low (t/day)",
    "co2_high_t_per_day": "CO₂, high (t/day)",
    "calm_kw": "Calm water (kW)",
    "wind_kw": "Wind (kW)",
    "waves_kw": "Waves (kW)",
    "hull_kw": "Hull (kW)",
    "over_mcr": "Above the engine's rating",
    "extrapolated": "Outside the log",
    "extrapolation_reason": "Why",
}


def headline(case: OperatingPoint, answer: pd.Series, *, speed_asked: bool) -> str:
    power_kw, fuel_t = answer["predicted_power_kw"], answer["predicted_fuel_t_per_day"]
    if speed_asked:
        return f"On {power_kw:,.0f} kW, or {fuel_t:.1f} t of fuel a day, the ship makes {case.stw_kn:.1f} kn."
    return f"At {case.stw_kn:g} kn the ship needs {power_kw:,.0f} kW and burns {fuel_t:.1f} t of fuel a day."


def split_caption(planner: Planner, state: HullState) -> str:
    hull, caption = planner.predictor.hull, "Where the power goes in this case."
    if hull is None or hull.verdict.current is None:
        return f"{caption} There is no verdict on the hull, so any fouling is counted as calm water."
    if state == "clean":
        return caption
    current = hull.verdict.current
    unsure = f" The hull's part is uncertain: its verdict is {span_text(current.added)}." * current.uncertain
    return f"{caption} In calm water the ship needs {hull.today_pct:z.1f} % more than {current.against}.{unsure}"


def by_beaufort(table: pd.DataFrame, loading: str, values: str = "predicted_fuel_t_per_day") -> pd.DataFrame:
    """One loading of a consumption table, with speeds down and forces across. What the engine cannot give is empty."""
    rows = table[table["loading"] == loading]
    wide = rows.assign(cell=rows[values].mask(rows["over_mcr"])).pivot(
        index="stw_kn", columns="beaufort", values="cell"
    )
    return wide.add_prefix("Bft ").rename_axis(index="Speed (kn)", columns=None).reset_index()


def with_headings(table: pd.DataFrame) -> pd.DataFrame:
    """A table of predictions as people read it."""
    table = table.filter(HEADINGS)
    return table.round({name: 0 if name.endswith("_kw") else 2 for name in table}).rename(columns=HEADINGS)


def consumption_workbook(table: pd.DataFrame, notes: list[str]) -> bytes:
    """A sheet of fuel for each loading, every row with its intervals, and the notes."""
    sheets = {f"{loading}, t a day": by_beaufort(table, loading).round(1) for loading in table["loading"].unique()}
    return xlsx_bytes(sheets | {"With intervals": with_headings(table), "Notes": pd.DataFrame({"Notes": notes})})
