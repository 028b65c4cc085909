"""How an import's distance and fuel agree with its file: a table and warnings."""

from shipmon.fleet.coverage import left_out_text, unknown_fuel_text
from shipmon.formatting import count_text
from shipmon.services.reconcile import Reconciliation, Sums
from shipmon.views.tables import Cell, Column, Table

_SAME_PCT = 0.1


def reconciliation_table(found: Reconciliation) -> Table:
    def row(label: str, sums: Sums) -> list[Cell]:
        return [label, sums.distance_nm, sums.fuel_t]

    has_sums = found.file != Sums(None, None)
    rows = [row("In the file", found.file)] if has_sums else []
    rows += [row(reason, sums) for reason, sums in found.differences.items()] + [row("Stored", found.stored)]
    if _overlaps(found):
        rows.append(row("Change in the ship's totals", found.added))
    rates = [name for name, x in (("distance", found.file.distance_nm), ("fuel", found.file.fuel_t)) if x is None]
    note = f"The file gives no amounts of {' or '.join(rates)}: what is stored is its rates times their hours."
    if not has_sums and found.stored == Sums(0, 0):
        note = "These records add no distance or fuel."
    columns = [Column("Amount"), Column("Distance", "nm", 0), Column("Fuel", "t", 1)]
    return Table("Distance and fuel", columns, rows, note=note if rates else "")


def reconciliation_warnings(found: Reconciliation, *, reread: bool = False) -> list[str]:
    """What a user must know even without reading the table. A file that is `reread` overlaps only itself."""
    warnings = [
        f"These reports replace {count_text(count, 'report')} of {name} for the same hours."
        for name, count in found.replaced_reports.items()
    ]
    if _overlaps(found) and not reread:
        nm, fuel_t = round(found.added.distance_nm or 0), round(found.added.fuel_t or 0, 1)
        change = f"change by {nm:+,} nm and {fuel_t:+z,.1f} t" if nm or fuel_t else "do not change"
        warnings.append(
            f"The ship's totals {change}, as each hour counts once: a later import goes before an earlier one, and a "
            "report before a sensor log."
        )
    return [*warnings, *left_out_text(found.left_out), *unknown_fuel_text(found.unknown_fuel_t)]


def _overlaps(found: Reconciliation) -> bool:
    pairs = zip(vars(found.stored).values(), vars(found.added).values(), strict=True)
    return any(abs(stored - added) > max(_SAME_PCT / 100 * stored, 0.5) for stored, added in pairs)
