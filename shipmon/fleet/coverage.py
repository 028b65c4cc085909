"""What a ship's totals leave out or rest on, in words."""

from collections.abc import Sequence

from shipmon.emissions.ledger import LeftOut, Totals
from shipmon.fleet.performance import WHOLE_YEAR_PCT, VesselPerformance, percent_of
from shipmon.fuels import UNKNOWN_FUEL

_MOST_LISTED = 10
_WORTH_SAYING_PCT = 0.5


def aux_pct(totals: Totals) -> float:
    """The share of the covered hours that have auxiliary fuel."""
    return percent_of(totals.aux_h, totals.covered_h)


def estimated_pct(totals: Totals) -> float:
    """The share of the fuel that was estimated from power."""
    return percent_of(totals.estimated_t, totals.fuel_t)


def left_out_text(entries: Sequence[LeftOut]) -> list[str]:
    """A sentence that lists the amounts that the totals do not count, if there are any."""
    if not entries:
        return []
    listed, rest = entries[:_MOST_LISTED], entries[_MOST_LISTED:]
    sums = f"{sum(entry.fuel_t for entry in rest):,.0f} t and {sum(entry.distance_nm for entry in rest):,.0f} nm"
    more = f"; and {len(rest):,} more up to {rest[-1].day}, with {sums} in all" if rest else ""
    return [f"Left out of the totals: {'; '.join(entry.text for entry in listed)}{more}."]


def unknown_fuel_text(tonnes: float) -> list[str]:
    if not tonnes:
        return []
    return [
        f"{tonnes:,.0f} t of fuel are of unknown type and count as heavy fuel oil, so the CO₂ and CII may be wrong. "
        "Import the file again and give each fuel its type."
    ]


def caveats(ship: VesselPerformance) -> list[str]:
    totals, left_out = ship.totals, left_out_text(ship.summary.ledger.left_out_in(ship.period))
    if not (totals.fuel_t or totals.distance_nm or totals.covered_h):
        return left_out or [f"There are no records for {ship.period.label}."]
    found = [*left_out, *unknown_fuel_text(totals.by_fuel_t.get(UNKNOWN_FUEL, 0.0))]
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
