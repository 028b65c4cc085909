"""The calm-water curve's sentences and tables."""

import numpy as np

from shipmon.formatting import day_text
from shipmon.models.calm_water.summary import CurveSummary
from shipmon.services.speed_power import SpeedPower
from shipmon.views.tables import Cell, Column, Table


def exponent_table(summary: CurveSummary) -> Table:
    columns = [Column("Loading"), Column("Draft", "m", 1), Column("From", "kn", 1), Column("To", "kn", 1)]
    columns += [Column("Exponent", digits=2), Column("90 % interval")]
    rows: list[list[Cell]] = [
        [row.loading, _known(row.draft_m), row.from_kn, row.to_kn, row.exponent, _span(row.low, row.high, 2)]
        for row in summary.exponents.itertuples()
    ]
    note = "Power goes with speed to this power. At 3, the cubic law, sailing 10 % slower takes 27 % less power."
    return Table("Exponents", columns, rows, note=note)


def curve_table(summary: CurveSummary) -> Table:
    """A row for each half knot, and columns for each loading."""
    lines = summary.lines[summary.lines["stw_kn"] % 0.5 == 0]
    cells: dict[Column, list[Cell]] = {Column("Speed", "kn", 1): lines["stw_kn"].unique().tolist()}
    for loading, line in lines.groupby("loading", sort=False):
        cells[Column(loading, "kW", 0)] = line["power_kw"].tolist()
        cells[Column(f"{loading}, 90 % interval", "kW")] = list(map(_span, line["low"], line["high"]))
        if "trial_kw" in line:
            cells[Column(f"{loading}, sea trial", "kW", 0)] = line["trial_kw"].tolist()
    return Table("Power in calm water", list(cells), [list(row) for row in zip(*cells.values(), strict=True)])


def power_sentence(result: SpeedPower) -> str:
    """The power at the ship's usual speed, to the half knot."""
    speed_kn = round(2 * result.points["stw_kn"].median()) / 2
    drafts_m = result.summary.exponents.groupby("loading", sort=False)["draft_m"].first()
    words = {"Laden": " laden", "Ballast": " in ballast"}
    powers = [
        f"{float(f'{result.curve.power_kw(speed_kn, draft_m):.3g}'):,.0f} kW{words.get(loading, '')}"
        for loading, draft_m in drafts_m.items()
    ]
    days = f"From {day_text(result.period.start)} to {day_text(result.period.end)}"
    return f"{days}, the ship needed {' and '.join(powers)} at {speed_kn:g} kn in calm water."


def breakpoint_sentence(summary: CurveSummary) -> str:
    found = [
        f"{row.speed_kn:.1f} kn (90 % interval {_span(row.low, row.high, 1)})"
        for row in summary.breakpoints.itertuples()
    ]
    if not found:
        return "No breakpoint: the records show no change of exponent with speed that holds on held-out time blocks."
    return f"The exponent changes at {' and at '.join(found)}."


def _known(value: float) -> float | None:
    return None if np.isnan(value) else value


def _span(low: float, high: float, decimals: int = 0) -> str:
    return "too little data" if np.isnan(low) else f"{low:,.{decimals}f} to {high:,.{decimals}f}"
