"""The fleet's charts. Each is None where there is nothing to draw."""

from collections.abc import Sequence

import numpy as np

from shipmon.charts import style
from shipmon.charts.spec import Chart, Series
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.performance import VesselPerformance
from shipmon.formatting import rounded

MOST_BARS = 12
MOST_LINES = len(style.SERIES_COLOURS)
_VIOLET = "#7a4fbf"
ADVICE_COLOURS = {"clean_now": style.RED, "inspect": _VIOLET, "plan": style.AMBER}


def hull_costs(fleet: Fleet) -> Chart | None:
    costed = [(ship, rounded(ship.hull_cost_per_day)) for ship in fleet.ships if ship.hull_cost_per_day]
    if len(costed) < 2 or not fleet.hull_cost_per_day.value:
        return None
    shown = costed[:MOST_BARS]
    bars = Series(
        "Hull cost",
        [ship.vessel.title for ship, _ in shown],
        [cost.value for _, cost in shown],
        style.GREY,
        low=[cost.low for _, cost in shown],
        high=[cost.high for _, cost in shown],
        colours=[ADVICE_COLOURS.get(ship.advice.action, style.GREY) for ship, _ in shown],
    )
    which = f"The {MOST_BARS} costliest of {len(costed)} hulls. " if len(costed) > MOST_BARS else ""
    sentence = (
        f"{which}Extra fuel for a mean day, port time included, with its 95 % interval. "
        "Red: clean now. Violet: inspect. Amber: plan a cleaning. Grey: watch."
    )
    return Chart("ranking", "What each hull costs per day", sentence, f"{fleet.prices.currency} a day", [bars])


def monthly_cost(fleet: Fleet) -> Chart | None:
    if not fleet.now.cost:
        return None
    names = [f"{month.start:%b %Y}" for month, _ in fleet.months]
    spent = [totals for _, totals in fleet.months]
    # What fouling costs is taken out of fuel and allowances in proportion.
    lost = [min(month.fouling_cost, month.cost) for month in spent]
    kept = [1 - fouling / month.cost if month.cost else 0.0 for month, fouling in zip(spent, lost, strict=True)]
    useful = [month.fuel_cost * share for month, share in zip(spent, kept, strict=True)]
    carbon = [month.allowance_cost * share for month, share in zip(spent, kept, strict=True)]
    parts = [
        Series("Fuel with a clean hull" if any(lost) else "Fuel", names, useful, style.BLUE),
        Series("Its allowances", names, carbon, style.TEAL),
        Series("Lost to fouling", names, lost, style.AMBER),
    ]
    sentence = "The cost of what the records show was burnt. A month with gaps in its records reads low."
    return Chart("stacks", "Cost by month", sentence, fleet.prices.currency, [part for part in parts if any(part.y)])


def sister_trends(ships: Sequence[VesselPerformance]) -> Chart | None:
    lines = [
        Series(ship.vessel.title, daily.days.tolist(), daily.column("trend_pct").tolist(), colour)
        for ship, colour in zip(ships, style.SERIES_COLOURS, strict=False)
        if (daily := ship.verdict.summary.daily)
    ]
    sentence = "Each hull against its own baseline. A steeper line fouls faster, and a drop is a cleaning."
    return Chart("lines", "Fouling over time", sentence, "Added power (%)", lines) if lines else None


def sister_curves(ships: Sequence[VesselPerformance]) -> Chart | None:
    """The curves are drawn at one draft, since a difference in loading would pass for a difference in hull."""
    curves = [
        (ship, curve, colour)
        for ship, colour in zip(ships, style.SERIES_COLOURS, strict=False)
        if (curve := ship.summary.curve)
    ]
    if not curves:
        return None
    drafts_m = [curve.draft_m for _, curve, _ in curves if curve.draft_m]
    shared_m = float(np.median(drafts_m)) if drafts_m else np.nan
    lines = []
    for ship, curve, colour in curves:
        low_m, high_m = curve.calm.draft_range_m or (np.nan, np.nan)
        draft_m = shared_m if 0.95 * low_m <= shared_m <= 1.05 * high_m else curve.draft_m or np.nan
        speed_kn = np.linspace(*curve.speed_range_kn, 40)
        name = f"{ship.vessel.title}, {draft_m:.1f} m" if np.isfinite(draft_m) else ship.vessel.title
        lines.append(Series(name, speed_kn.tolist(), curve.calm.power_kw(speed_kn, draft_m).tolist(), colour))
    sentence = (
        "Power in calm water with the baseline hull, over the speeds each ship sails at, and at one draft where the "
        "ships share one. Between sisters, a gap points to the hull, the propeller or a sensor."
    )
    if simpler := [ship.vessel.title for ship, curve, _ in curves if curve.fell_back]:
        sentence += f" For {', '.join(simpler)} the full model failed its own checks, and a simpler form stands in."
    return Chart("lines", "Speed and power", sentence, "Power (kW)", lines, "Speed through water (kn)")
