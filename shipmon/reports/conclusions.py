"""The sentences that say what the figures mean, for pages, reports and the command line."""

from collections import Counter

from shipmon.monitoring.emissions import ets
from shipmon.monitoring.emissions.cii import RATINGS
from shipmon.monitoring.fleet.standing import WHOLE_YEAR_PCT, Standing, percent_of
from shipmon.monitoring.fleet.view import Fleet
from shipmon.monitoring.hull.wording import count_text


def fleet_headline(fleet: Fleet) -> str:
    """What the hulls cost now, and how many ships need action."""
    counts = Counter(item.kind for item in fleet.attention)
    if not fleet.has_hull_verdict:
        cost = "No ship has enough records yet for a verdict on its hull."
    else:
        cost = f"Fouling costs the fleet {fleet.hull_cost_per_day:,.0f} {fleet.prices.currency} a day."
    actions = []
    if count := counts["clean_now"]:
        actions.append(f"{count_text(count, 'ship')} should be cleaned now")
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
        return f"{covered} and {fleet.covered_before_pct:.0f} % of {before}, so changes are per day of records."
    return f"{covered}. Changes are against {before}."


def fleet_ratings(fleet: Fleet) -> str:
    rated = [ship.year for ship in fleet.ships if ship.year.cii.rating]
    if not rated:
        return ""
    counts = Counter(year.cii.rating for year in rated)
    spread = ", ".join(f"{counts[letter]} rated {letter}" for letter in RATINGS if counts[letter])
    partial = sum(year.is_partial for year in rated)
    caveat = f"; {'all' if partial == len(rated) > 1 else partial} on a part of the year" if partial else ""
    return f"Indicative, uncorrected CII in {fleet.period.end.year}: {spread}{caveat}."


def ship_rating(ship: Standing) -> str:
    year, cii = ship.year, ship.year.cii
    if cii.rating is None:
        attained = f" It attained {cii.attained:.2f} {cii.unit}." if cii.attained else ""
        return f"No CII rating for {cii.year}: {cii.reason}.{attained}"
    basis = f"on records that cover {year.covered_pct:.0f} % of" if year.covered_pct < WHOLE_YEAR_PCT else "for"
    heading = f" The whole year is heading for {ship.projected.rating}." if ship.projected else ""
    return (
        f"CII rating {cii.rating} {basis} {cii.year}, indicative and uncorrected: {cii.attained:.2f} {cii.unit} "
        f"against a required {cii.required:.2f}.{heading}"
    )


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
