"""The tables, sentences and JSON about allowances, FuelEU and the year's bill. All of it is indicative."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from shipmon.constants import DAYS_PER_YEAR
from shipmon.emissions import ets, factors, scope
from shipmon.emissions.fueleu import FuelEuBalance
from shipmon.fleet.bill import YearBill
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.performance import VesselPerformance, percent_of
from shipmon.fleet.totals import PeriodTotals
from shipmon.formatting import count_text, number_text
from shipmon.fuels import BIOFUELS
from shipmon.periods import Period
from shipmon.settings.fueleu import ALLOCATIONS
from shipmon.views.tables import Cell, Column, Table

_MOST_REASONS, _MOST_NAMED = 4, 8
_FEW_GAPS_PCT = 90.0
NOT_KNOWN = "not known"
HOW_TO_MEND = (
    "Import reports that name their ports, enter the ports on the Voyages page, or give a share in EU scope in the "
    "settings or in the ship's particulars."
)


def carbon_cell(totals: PeriodTotals, value: float) -> Cell:
    return value if totals.is_carbon_known else NOT_KNOWN


def allowances_sentence(fleet: Fleet) -> str:
    now, currency = fleet.now, fleet.prices.currency
    outside = [scope.outside_ets(ship.vessel, fleet.period.end.year) for ship in fleet.ships]
    if outside and all(outside):
        return f"The EU and UK ETS do not apply: {outside[0]}."
    if not now.fuel_t:
        return ""
    if not now.is_carbon_known:
        return (
            f"The carbon cost is not known, for want of ports for {now.scope_unknown_t:,.0f} t of fuel. {HOW_TO_MEND}"
        )
    due = [
        f"{tonnes:,.0f} {scheme} allowances ({cost:,.0f} {currency})"
        for scheme, tonnes, cost in (
            ("EU", now.allowances_t, now.carbon_cost),
            ("UK", now.uk_allowances_t, now.uk_carbon_cost),
        )
        if tonnes
    ]
    opening = (
        f"{' and '.join(due)} are due, indicatively." if due else "No fuel was burnt in the scope of the EU or UK ETS."
    )
    return " ".join([opening, *scope_caveats(now)])


def scope_caveats(totals: PeriodTotals) -> list[str]:
    def amount(tonnes: float) -> str:
        return f"{tonnes:,.0f} t of fuel ({percent_of(tonnes, totals.fuel_t):.0f} %)"

    said = [
        (totals.guessed_ports_t, "For {} the ports are guessed: confirm them on the Voyages page."),
        (totals.on_share_t, "For {} the ports are not known, and the share that you set stands in."),
        (totals.scope_unknown_t, "The allowances leave out {} whose ports are not known. " + HOW_TO_MEND),
    ]
    return [sentence.format(amount(tonnes)) for tonnes, sentence in said if tonnes >= 0.5]


def assumptions(ship: VesselPerformance) -> list[str]:
    """What one ship's allowances and FuelEU balance rest on."""
    if scope.outside_ets(ship.vessel, ship.period.end.year):
        return []
    found, exposure = scope_caveats(ship.now), ship.summary.exposure
    burnt = exposure.tonnes("burnt")[exposure.rows(ship.period)].sum(axis=0)
    for (consumer, key), tonnes in zip(exposure.streams, burnt, strict=True):
        fuel, slip = ship.fuels[key], factors.slip_of(ship.vessel, consumer)
        if tonnes and fuel.fossil == "lng" and slip and not factors.gas_engine_of(ship.vessel, consumer):
            engine = "main engine" if consumer == "main" else "auxiliary engines"
            found.append(f"With no type for the {engine} in the particulars, methane slip is taken at its highest.")
        if tonnes and fuel.bio and fuel.certified_g_per_mj is None:
            found.append(
                f"{BIOFUELS[fuel.bio].label} counts as fossil fuel until it is marked as certified in the settings."
            )
    if ship.vessel.gt is None and (ship.now.allowances_t or ship.now.uk_allowances_t):
        found.append("The particulars have no gross tonnage, so the ship is taken to be large enough for the schemes.")
    return list(dict.fromkeys(found))


def fueleu_sentence(fleet: Fleet) -> str:
    balances = [ship.bill.fueleu for ship in fleet.ships]
    counted, year = [each for each in balances if each.balance_t is not None], fleet.period.end.year
    unplaced_t = sum(ship.bill.totals.scope_unknown_t for ship in fleet.ships if ship.bill.fueleu.balance_t is not None)
    unplaced = f" It leaves out {unplaced_t:,.0f} t of fuel whose ports are not known." * (unplaced_t >= 0.5)
    if len(balances) == 1:
        return _one_balance(balances[0], fleet) + unplaced
    unknown = sum(not each.is_known for each in balances)
    rest = f" That leaves out {count_text(unknown, 'ship')} whose balance is not known." if unknown else ""
    if not counted:
        return f"The FuelEU balance of {year} is not known for {count_text(unknown, 'ship')}." if unknown else ""
    pooled_t, penalty = fleet.pooled_balance_t or 0.0, sum(each.penalty_eur or 0.0 for each in counted)
    if not penalty:
        outcome = "no ship has a deficit"
    elif pooled_t >= 0:
        outcome = f"pooling would remove penalties of {penalty:,.0f} EUR"
    else:
        outcome = f"the ships cannot form one pool, and their penalties come to {penalty:,.0f} EUR"
    return (
        f"FuelEU in {year} so far, indicatively: the balances of {count_text(len(counted), 'ship')} add up to "
        f"{number_text(pooled_t)} t CO₂e, so {outcome}. {_allocation(fleet)}{rest}{unplaced}"
    )


def _one_balance(balance: FuelEuBalance, fleet: Fleet) -> str:
    if balance.balance_t is None:
        state = "is not in the scope of FuelEU" if balance.is_known else "has no known FuelEU balance"
        return f"In {balance.year} the ship {state}: {balance.reason}."
    result = f"a surplus of {balance.balance_t:,.0f} t CO₂e"
    if balance.penalty_eur:
        result = f"a deficit of {-balance.balance_t:,.0f} t CO₂e and a penalty of {balance.penalty_eur:,.0f} EUR"
    if balance.penalty_years > 1:
        result += f", raised because the records show a deficit in {balance.penalty_years} years running"
    remedy = (
        f" {balance.biofuel_to_close_t:,.0f} t of {_biofuel(fleet)} would close it."
        if balance.biofuel_to_close_t
        else ""
    )
    return (
        f"FuelEU in {balance.year}, indicatively: {balance.intensity_g_per_mj:.2f} g CO₂e/MJ against a target of "
        f"{balance.target_g_per_mj:.2f}, {result}.{remedy} {_allocation(fleet)}"
    )


def _allocation(fleet: Fleet) -> str:
    return f"Fuel on legs that count by half is allocated {ALLOCATIONS[fleet.settings.fueleu.allocation].lower()}."


def _biofuel(fleet: Fleet) -> str:
    chosen = fleet.settings.fueleu
    return f"{BIOFUELS[chosen.biofuel].label} certified at {chosen.biofuel_g_per_mj:g} g/MJ"


def bills(fleet: Fleet) -> Table:
    currency, year = fleet.prices.currency, fleet.period.end.year
    columns = [Column("Ship")] + [
        Column(f"{name}{when}", unit, 0)
        for name, unit in (("Fuel", currency), ("Allowances", currency), ("Penalty", "EUR"))
        for when in (" so far", ", full year")
    ]
    rows: list[list[Cell]] = [
        [
            ship.vessel.title,
            *(cell for pair in zip(*map(_bill_cells, _so_far_and_year(ship)), strict=True) for cell in pair),
        ]
        for ship in fleet.ships
    ]
    note = _bill_caveats(fleet) + (
        "Indicative. Allowances are the EU's and the UK's, and the penalty is FuelEU's, before any pooling. The full "
        "year adds a mean day of the latest twelve months for each day after the last record; earlier gaps stay empty."
    )
    return Table(f"Fuel, allowances and penalty in {year}", columns, rows, _total(rows, len(columns)), note)


def _bill_caveats(fleet: Fleet) -> str:
    """The ships whose bill reads low for gaps in their records, and those whose full year is mostly projected."""
    gapped, projected = [], []
    for ship in fleet.ships:
        if not (ship.last_day and ship.bill.totals.fuel_t):
            continue
        so_far = Period(date(ship.bill.until.year, 1, 1), min(ship.last_day, ship.bill.until))
        if (covered_pct := percent_of(ship.totals_in(so_far).covered_h, so_far.hours)) < _FEW_GAPS_PCT:
            gapped.append(f"{ship.vessel.title} {covered_pct:.0f} %")
        if so_far.days < DAYS_PER_YEAR / 2 and ship.bill.projected:
            projected.append(ship.vessel.title)
    said = [
        (gapped, "The bill lacks whatever was burnt in the gaps of the records, which so far cover: {}. "),
        (projected, "Over half of the full year is projected for {}. "),
    ]
    return "".join(sentence.format(_some_of(names)) for names, sentence in said if names)


def _some_of(names: list[str]) -> str:
    rest = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {rest:,} more" * (rest > 0)


def _so_far_and_year(ship: VesselPerformance) -> tuple[YearBill | None, YearBill | None]:
    bill, last = ship.bill, ship.last_day
    if not bill.totals.fuel_t:
        return None, None
    is_whole = last is not None and min(last, bill.until).timetuple()[:3] == (bill.until.year, 12, 31)
    return bill, bill if is_whole else bill.projected


def _bill_cells(bill: YearBill | None) -> list[Cell]:
    if bill is None:
        return [None] * 3
    penalty = (bill.fueleu.penalty_eur or 0.0) if bill.fueleu.is_known else NOT_KNOWN
    return [bill.totals.fuel_cost, carbon_cell(bill.totals, bill.totals.allowance_cost), penalty]


def _total(rows: Sequence[Sequence[Cell]], width: int) -> list[Cell] | None:
    """A total says so when some of its rows are not known."""
    cells: list[Cell] = ["Total"]
    for column in list(zip(*rows, strict=True))[1:width]:
        numbers = [cell for cell in column if isinstance(cell, float)]
        if NOT_KNOWN in column:
            cells.append(f"at least {number_text(sum(numbers))}" if any(numbers) else NOT_KNOWN)
        else:
            cells.append(sum(numbers) if numbers else None)
    return cells if len(rows) > 1 else None


def fueleu_balances(fleet: Fleet) -> Table:
    columns = [
        Column("Ship"),
        Column("Energy", "GJ", 0),
        Column("Intensity", "g CO₂e/MJ", 2),
        Column("Balance", "t CO₂e", 0),
        Column("Penalty", "EUR", 0),
        Column("Biofuel to close it", "t", 0),
        Column("Remark"),
    ]
    rows: list[list[Cell]] = [
        [
            ship.vessel.title,
            each.energy_mj / 1000 or None,
            each.intensity_g_per_mj,
            each.balance_t,
            each.penalty_eur,
            each.biofuel_to_close_t,
            _fueleu_remark(ship),
        ]
        for ship in fleet.ships
        for each in [ship.bill.fueleu]
    ]
    penalty = sum(ship.bill.fueleu.penalty_eur or 0.0 for ship in fleet.ships)
    pooled: list[Cell] = ["Together", None, None, fleet.pooled_balance_t, penalty, None, ""]
    note = (
        f"Indicative; a negative balance is a deficit. {_allocation(fleet)} The biofuel is {_biofuel(fleet)}, burnt "
        "between EU ports in place of the ship's present fuel."
    )
    if reasons := dict.fromkeys(ship.bill.fueleu.reason for ship in fleet.ships if ship.bill.fueleu.reason):
        note += f" Where there is no balance: {'; or '.join(map(str, list(reasons)[:_MOST_REASONS]))}."
    if any(ship.bill.fueleu.balance_t is not None and ship.bill.totals.scope_unknown_t >= 0.5 for ship in fleet.ships):
        note += " A balance is without the fuel whose ports are not known."
    total = pooled if len(rows) > 1 and fleet.pooled_balance_t is not None else None
    return Table(f"FuelEU Maritime in {fleet.period.end.year}", columns, rows, total, note)


def _fueleu_remark(ship: VesselPerformance) -> str:
    balance, left_out_t = ship.bill.fueleu, ship.bill.totals.scope_unknown_t
    if balance.reason:
        return "Not in scope" if balance.is_known else "Not known"
    return f"Without {left_out_t:,.0f} t" if left_out_t >= 0.5 else ""


def allowances_by_year(ship: VesselPerformance) -> Table | None:
    """None where no allowances are due."""
    if not (ship.now.allowances_t or ship.now.uk_allowances_t):
        return None
    currency = ship.prices.currency
    columns = [
        Column("Year"),
        Column("CO₂", "t", 0),
        Column("EU phase-in", "%", 0),
        Column("EU allowances", "t", 0),
        Column("EU cost", currency, 0),
        Column("UK allowances", "t", 0),
        Column("UK cost", currency, 0),
    ]

    def row(name: str, due: PeriodTotals, phase_in_pct: float | None) -> list[Cell]:
        return [
            name,
            due.co2_t,
            phase_in_pct,
            due.allowances_t,
            due.carbon_cost,
            due.uk_allowances_t,
            due.uk_carbon_cost,
        ]

    rows = [
        row(str(part.end.year), ship.totals_in(part), 100 * ets.phase_in(part.end.year)) for part in ship.period.years()
    ]
    note = "Indicative. From 2026 an allowance is for a tonne of CO₂ equivalent, methane and nitrous oxide included."
    return Table("Allowances", columns, rows, row("Total", ship.now, None) if len(rows) > 1 else None, note)


def fueleu_payload(balance: FuelEuBalance, allocation: str) -> dict[str, Any]:
    return {**vars(balance), "allocation": allocation}


def projected_bill_payload(bill: YearBill | None) -> dict[str, Any] | None:
    if bill is None:
        return None
    keys = ("fuel_t", "fuel_cost", "allowances_t", "carbon_cost", "uk_allowances_t", "uk_carbon_cost")
    sums = {key: getattr(bill.totals, key) for key in keys}
    return {"year": bill.until.year, **sums, "fueleu_penalty_eur": bill.fueleu.penalty_eur}
