"""The sentences that say what the figures mean, for pages, reports and the command line."""

from collections import Counter
from datetime import date

from shipmon.emissions.cii import RATINGS, Cii, rating
from shipmon.fleet import coverage
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.performance import RatedYear, VesselPerformance, percent_of
from shipmon.formatting import amount_text, count_text, day_text, number_text
from shipmon.hull.results import POWER_PARTS, HullCondition
from shipmon.periods import Period
from shipmon.stats.estimate import Estimate
from shipmon.views import carbon

MAY_BE_WORSE = "or worse"  # Pages look for these words to colour and explain a rating.
_RECENT_DAYS = 30
_OUTDATED_DAYS = 90
# Judgements: no merchant ship is under way for 97 % of two months or more.
_ALL_AT_SEA_PCT, _LONGEST_AT_SEA_H = 97.0, 60 * 24


def fleet_headline(fleet: Fleet) -> str:
    """What the hulls cost now, and how many ships need action."""
    counts = Counter(item.kind for item in fleet.attention)
    judged = [ship.hull.as_of for ship in fleet.ships if ship.hull]
    amount = amount_text(fleet.hull_cost_per_day, f"{fleet.prices.currency} a day")
    if not judged:
        cost = "No ship has a verdict on its hull yet."
    elif (fleet.today - max(judged)).days > _RECENT_DAYS:
        cost = f"As of {day_text(max(judged))}, fouling costs the fleet {amount}."
    else:
        cost = f"Fouling costs the fleet {amount}."
    if old := sum((max(judged) - day).days > _OUTDATED_DAYS and bool(amount) for day, amount in _judged_costs(fleet)):
        cost += f" That includes {count_text(old, 'ship')} last judged over three months earlier."
    if unknown := sum(ship.hull is not None and not ship.hull.clean_known for ship in fleet.ships):
        cost += f" It may be more: for {count_text(unknown, 'ship')} clean is not known."
    actions = []
    if count := counts["clean_now"]:
        actions.append(f"{count_text(count, 'ship')} should be cleaned now")
    if count := counts["inspect"]:
        actions.append(f"{count_text(count, 'ship')} should be inspected")
    if judged and not actions:
        actions.append("No cleaning is advised now")
    if count := counts["cii"]:
        actions.append(f"{count_text(count, 'ship')} {'is' if count == 1 else 'are'} heading for a CII of D or E")
    listed = ", and ".join(filter(None, [", ".join(actions[:-1]), *actions[-1:]]))
    return f"{cost} {listed}." if actions else cost


def _judged_costs(fleet: Fleet) -> list[tuple[date, float]]:
    return [(s.hull.as_of, s.hull_cost_per_day.value) for s in fleet.ships if s.hull and s.hull_cost_per_day]


def fouling_loss(fleet: Fleet) -> str:
    if not fleet.now.fouling_fuel_t:
        return ""
    now = fleet.now
    unjudged = sum(ship.hull is None and ship.now.fuel_t > 0 for ship in fleet.ships)
    rest = f" That leaves out {count_text(unjudged, 'ship')} with no verdict." if unjudged else ""
    cost = amount_text(Estimate(now.fouling_cost, now.fouling_cost_low, now.fouling_cost_high), fleet.prices.currency)
    paid = "in fuel and allowances" if now.allowance_cost else "in fuel"
    return (
        f"In this period fouling burnt {now.fouling_fuel_t:,.0f} t of fuel, "
        f"{percent_of(now.fouling_fuel_t, now.fuel_t):.1f} % of the total. That emitted {now.fouling_co2_t:,.0f} t "
        f"of CO₂, and cost {cost} {paid}.{rest}"
    )


def figures_note(fleet: Fleet) -> str:
    """What stands under the headline figures."""
    count = sum(item.kind == "totals" for item in fleet.attention)
    check = (
        f"The totals of {count_text(count, 'ship')} leave amounts out or hold fuel of unknown type." if count else ""
    )
    return " ".join(filter(None, [comparison(fleet), fouling_loss(fleet), check]))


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


def missing_fuel(year: RatedYear) -> str:
    """The fuel that the CII counts and the records lack, so that the true rating can only be worse; or ""."""
    totals = year.totals
    if not totals.covered_h:
        return ""
    lacks_port = totals.covered_h > _LONGEST_AT_SEA_H and percent_of(totals.sea_h, totals.covered_h) > _ALL_AT_SEA_PCT
    if year.lacks_auxiliary_fuel:
        return "Auxiliary fuel and the time in port are" if lacks_port else "Auxiliary fuel is"
    return "The time in port is" if lacks_port else ""


def letter(rated: str | None, year: RatedYear) -> str:
    """A rating that rests on that year's records: "B", or "B or worse" where they lack fuel."""
    return f"{rated} {MAY_BE_WORSE}" if rated and rated != RATINGS[-1] and missing_fuel(year) else rated or ""


def share_of_year(year: RatedYear) -> str:
    return f"{int(year.covered_pct)} %" if year.covered_pct >= 1 else "< 1 %"


def fleet_ratings(fleet: Fleet) -> str:
    rated = [ship.year for ship in fleet.ships if ship.year.cii.rating]
    if not rated:
        return ""
    counts = Counter(year.cii.rating for year in rated)
    spread = ", ".join(f"{counts[letter]} rated {letter}" for letter in RATINGS if counts[letter])
    partial = sum(year.is_partial for year in rated)
    caveat = f"; {'all' if partial == len(rated) > 1 else partial} on a part of the year" if partial else ""
    lacking = "".join(
        f" {what} missing for {count_text(count, 'ship')}, which flatters the rating."
        for what, count in Counter(filter(None, map(missing_fuel, rated))).items()
    )
    return f"Indicative CII in {fleet.period.end.year}: {spread}{caveat}.{lacking}"


def ship_rating(ship: VesselPerformance) -> str:
    year, cii = ship.year, ship.year.cii
    if cii.rating is None:
        attained = f" It attained {cii.attained:.2f} {cii.unit}." if cii.attained else ""
        return f"No CII rating for {cii.year}: {cii.reason}.{attained}"
    lacking = f" {what} missing, which flatters it." if (what := missing_fuel(year)) else ""
    if year.is_in_question:
        lacking += " It is in question, because fuel or distance was left out or is of unknown type."
    basis = f"on records that cover {share_of_year(year)} of" if year.is_partial else "for"
    return (
        f"CII rating {letter(cii.rating, year)} {basis} {cii.year}, {rating_basis(cii)}: {cii.attained:.2f} {cii.unit} "
        f"against a required {cii.required:.2f}.{lacking}"
    )


def rating_basis(cii: Cii) -> str:
    return "indicative and uncorrected" if cii.uncorrected is None else "indicative and corrected"


def other_ratings(cii: Cii) -> list[str]:
    """What the rating would be without its corrections, and by the calculators that take another capacity."""
    said = []
    if cii.uncorrected:
        said.append(
            f"Without IMO's corrections the CII is {cii.uncorrected:.2f}, rated {rating(cii.uncorrected, cii.limits)}."
        )
    if other := cii.on_fixed_capacity:
        said.append(
            "Calculators disagree on ships of this size. With the reference line's capacity in place of the ship's "
            f"own, the CII is {other:.2f}, rated {rating(other, cii.limits)}."
        )
    return said


def ship_caveats(ship: VesselPerformance) -> list[str]:
    """What the ship's totals, rating and carbon figures leave out or rest on."""
    return [*coverage.caveats(ship), *other_ratings(ship.year.cii), *carbon.assumptions(ship)]


def rating_range(cii: Cii, year: RatedYear) -> str:
    """A projection's letter, with the others that its 95 % interval reaches: "C", or "C (B to D)".

    Where the records of `year` lack fuel, the interval has no upper end: "C or worse", or "C (B or worse)".
    """
    best, worst = (rating(end, cii.limits) for end in cii.interval) if cii.interval and cii.limits else ("", "")
    if missing_fuel(year):
        return letter(cii.rating, year) if best in ("", cii.rating) else f"{cii.rating} ({letter(best, year)})"
    return f"{cii.rating} ({best} to {worst})" if best != worst else cii.rating or ""


def ship_heading(ship: VesselPerformance) -> str:
    ahead = [
        f"{rating_range(cii, ship.year)} in {cii.year}"
        for cii in (ship.projected, ship.projected_next)
        if cii and cii.rating
    ]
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
