"""The sentences that say what the figures mean, for pages, reports and the command line."""

from collections import Counter

from shipmon.emissions import ets
from shipmon.emissions.cii import RATINGS
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.performance import VesselPerformance, percent_of
from shipmon.formatting import count_text, day_text, number_text
from shipmon.hull.results import POWER_PARTS, HullCondition
from shipmon.periods import Period

_RECENT_DAYS = 30


def fleet_headline(fleet: Fleet) -> str:
    """What the hulls cost now, and how many ships need action."""
    counts = Counter(item.kind for item in fleet.attention)
    judged = [ship.hull.as_of for ship in fleet.ships if ship.hull]
    daily = fleet.hull_cost_per_day
    amount = f"{daily.value:,.0f} {fleet.prices.currency} a day ({daily.low:,.0f} to {daily.high:,.0f})"
    if not judged:
        cost = "No ship has a verdict on its hull yet."
    elif (fleet.today - max(judged)).days > _RECENT_DAYS:
        cost = f"As of {day_text(max(judged))}, fouling costs the fleet {amount}."
    else:
        cost = f"Fouling costs the fleet {amount}."
    actions = []
    if count := counts["clean_now"]:
        doubtful = sum(ship.needs_inspection for ship in fleet.ships)
        caution = f" ({doubtful} after an inspection)" if doubtful else ""
        actions.append(f"{count_text(count, 'ship')} should be cleaned now{caution}")
    elif fleet.has_hull_verdict:
        actions.append("No ship needs cleaning now")
    if count := counts["cii"]:
        actions.append(f"{count_text(count, 'ship')} {'is' if count == 1 else 'are'} heading for a CII of D or E")
    return f"{cost} {', and '.join(actions)}." if actions else cost


def fouling_loss(fleet: Fleet) -> str:
    if not fleet.now.fouling_fuel_t:
        return ""
    now = fleet.now
    unjudged = sum(ship.hull is None and ship.now.fuel_t > 0 for ship in fleet.ships)
    rest = f" That leaves out {count_text(unjudged, 'ship')} with no verdict." if unjudged else ""
    return (
        f"In this period fouling burnt {now.fouling_fuel_t:,.0f} t of fuel, "
        f"{percent_of(now.fouling_fuel_t, now.fuel_t):.1f} % of the total. That is {now.fouling_co2_t:,.0f} t of CO₂ "
        f"and {now.fouling_cost:,.0f} {fleet.prices.currency} "
        f"({now.fouling_cost_low:,.0f} to {now.fouling_cost_high:,.0f}).{rest}"
    )


def comparison(fleet: Fleet) -> str:
    """What the totals cover, and what their changes are measured against."""
    before, change = fleet.period.before().label, fleet.change("covered_h")
    covered = f"Records cover {fleet.covered_pct:.0f} % of {fleet.period.label}"
    if not fleet.now.covered_h:
        return f"There are no records for {fleet.period.label}."
    if change is None:
        return f"{covered} and {fleet.covered_before_pct:.0f} % of {before}, so the two are not compared."
    if change.per_day:
        return f"{covered} and {fleet.covered_before_pct:.0f} % of {before}, so changes are of the daily mean."
    return f"{covered}. Changes are against {before}."


def fleet_ratings(fleet: Fleet) -> str:
    rated = [ship.year for ship in fleet.ships if ship.year.cii.rating]
    if not rated:
        return ""
    counts = Counter(year.cii.rating for year in rated)
    spread = ", ".join(f"{counts[letter]} rated {letter}" for letter in RATINGS if counts[letter])
    partial = sum(year.is_partial for year in rated)
    caveat = f"; {'all' if partial == len(rated) > 1 else partial} on a part of the year" if partial else ""
    short = sum(year.lacks_auxiliary_fuel for year in rated)
    lacking = f" Auxiliary fuel is missing for {count_text(short, 'ship')}, which flatters the rating." if short else ""
    return f"Indicative, uncorrected CII in {fleet.period.end.year}: {spread}{caveat}.{lacking}"


def ship_rating(ship: VesselPerformance) -> str:
    year, cii = ship.year, ship.year.cii
    if cii.rating is None:
        attained = f" It attained {cii.attained:.2f} {cii.unit}." if cii.attained else ""
        return f"No CII rating for {cii.year}: {cii.reason}.{attained}"
    lacking = " Auxiliary fuel is missing, which flatters it." if year.lacks_auxiliary_fuel else ""
    basis = f"on records that cover {year.covered_pct:.0f} % of" if year.is_partial else "for"
    return (
        f"CII rating {cii.rating} {basis} {cii.year}, indicative and uncorrected: {cii.attained:.2f} {cii.unit} "
        f"against a required {cii.required:.2f}.{lacking}"
    )


def ship_heading(ship: VesselPerformance) -> str:
    ahead = [f"{cii.rating} in {cii.year}" for cii in (ship.projected, ship.projected_next) if cii and cii.rating]
    return f"Sailing as now, the ship is heading for {' and '.join(ahead)}." if ahead else ""


def power_shares(hull: HullCondition, period: Period) -> str:
    """Where the power went, in the whole months that the period touches."""
    if hull.months.empty:
        return ""
    months = hull.months[hull.months["month"].dt.date.between(period.start.replace(day=1), period.end)]
    kwh = months[list(POWER_PARTS)].mul(months["steady_hours"], axis=0)
    if not kwh.to_numpy().sum() > 0:
        return ""
    shares = 100 * kwh.sum() / kwh.to_numpy().sum()
    parts = ", ".join(f"{label.lower()} {number_text(shares[key])} %" for key, label in POWER_PARTS.items())
    return f"Where the power went in steady sailing, in the months of this period: {parts}."


def carbon_cost(fleet: Fleet) -> str:
    prices = fleet.prices
    if not ets.phase_in(fleet.period.end.year):
        return "No EU allowances were due for shipping before 2024."
    if not any(ets.covers(ship.vessel) for ship in fleet.ships):
        return f"The EU ETS applies from {ets.LEAST_GT:,} GT, so no allowances are due."
    if not prices.eu_share_pct:
        return "No carbon cost is counted, because the share of emissions in EU scope is set to 0 % in the settings."
    return (
        f"EU allowances are due for {fleet.now.allowances_t:,.0f} t of CO₂ and cost {fleet.now.carbon_cost:,.0f} "
        f"{prices.currency}, at {prices.allowance_per_t:,g} a tonne with {prices.eu_share_pct:g} % in scope."
    )
