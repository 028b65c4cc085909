"""What a ship's totals leave out or rest on, in words."""

from shipmon.emissions.ledger import Totals
from shipmon.fleet.performance import WHOLE_YEAR_PCT, RatedYear, VesselPerformance, percent_of

_WORTH_SAYING_PCT = 0.5


def aux_pct(totals: Totals) -> float:
    """The share of the covered hours that have auxiliary fuel."""
    return percent_of(totals.aux_h, totals.covered_h)


def estimated_pct(totals: Totals) -> float:
    """The share of the fuel that was estimated from power."""
    return percent_of(totals.estimated_t, totals.fuel_t)


def rating_text(year: RatedYear) -> str:
    """The letter, which never goes without its share of the year when that is partial."""
    if year.cii.rating is None:
        return ""
    return f"{year.cii.rating} ({year.covered_pct:.0f} % of year)" if year.is_partial else year.cii.rating


def caveats(ship: VesselPerformance) -> list[str]:
    totals = ship.totals
    if not (totals.fuel_t or totals.distance_nm or totals.covered_h):
        return [f"There are no records for {ship.period.label}."]
    found = []
    if ship.covered_pct < WHOLE_YEAR_PCT:
        found.append(f"Records cover {ship.covered_pct:.0f} % of the period, and nothing is added for the rest.")
    if (missing := 100 - aux_pct(totals)) >= _WORTH_SAYING_PCT:
        hours = "" if not totals.aux_h else f" for {missing:.0f} % of the covered hours"
        found.append(f"Auxiliary and boiler fuel is not logged{hours}, so the true CO₂ and CII are higher.")
    if (share := estimated_pct(totals)) >= _WORTH_SAYING_PCT:
        found.append(f"{share:.0f} % of the fuel is estimated from power.")
    if (share := percent_of(totals.through_water_nm, totals.distance_nm)) >= _WORTH_SAYING_PCT:
        found.append(f"{share:.0f} % of the distance is through the water, for want of speed over ground.")
    if percent_of(unrated_nm := totals.distance_nm - totals.rated_nm, totals.distance_nm) >= _WORTH_SAYING_PCT:
        found.append(f"{unrated_nm:,.0f} nm were sailed with no fuel on record, and are left out of the CII.")
    if percent_of(unrated_t := totals.co2_t - totals.rated_co2_t, totals.co2_t) >= _WORTH_SAYING_PCT:
        found.append(f"{unrated_t:,.0f} t of CO₂ lack a speed or the main engine's fuel, and are left out of the CII.")
    if ship.year.cii.reason:
        found.append(f"There is no CII rating for {ship.year.cii.year}: {ship.year.cii.reason}.")
    return found
