"""Each import's distance and fuel: in the file, as stored, and as a change to the ship's totals."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

import pandas as pd

from shipmon.emissions.amounts import Engines
from shipmon.emissions.bookkeeping import USED_FIELDS, build_amounts
from shipmon.emissions.ledger import Ledger, LeftOut
from shipmon.fuels import UNKNOWN_FUEL
from shipmon.services.books import engines_of
from shipmon.settings.fuels import FuelSettings
from shipmon.vessel import Vessel
from shipmon.workspace.imports import Import
from shipmon.workspace.merge import Source, merged, standing_reports
from shipmon.workspace.records import standard
from shipmon.workspace.snapshot import VesselSnapshot

_REACH = pd.Timedelta(days=7)  # how far before its time a report is looked for among other imports
_NEIGHBOURS, _SMALL_ROWS = 20, 5_000  # the imports of reports by which a new report's amounts are judged
_NEGLIGIBLE = 0.05  # nm or t: less than is shown


@dataclass(frozen=True)
class ReadFile:
    """`report` is the reader's, with its `file_sums` and `set_aside_sums`. `replaces` go as it comes."""

    name: str
    records: pd.DataFrame
    report: Mapping[str, Any]
    replaces: Collection[int] = ()


@dataclass(frozen=True)
class Sums:
    """None where a file has only rates, and so no sum of its own."""

    distance_nm: float | None
    fuel_t: float | None


@dataclass(frozen=True)
class Reconciliation:
    """`file` and the `differences` add up to `stored`. `added` is less where earlier imports cover the same hours."""

    file: Sums
    differences: dict[str, Sums]
    stored: Sums
    added: Sums
    replaced_reports: dict[str, int]
    """How many reports of each earlier file give way to these."""
    left_out: tuple[LeftOut, ...]
    unknown_fuel_t: float

    def to_json(self) -> dict[str, Any]:
        """As it is kept with the import and given to scripts."""
        return asdict(self) | {"left_out": [asdict(each) | {"day": each.day.isoformat()} for each in self.left_out]}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Reconciliation":
        return cls(
            Sums(**stored["file"]),
            {reason: Sums(**sums) for reason, sums in stored["differences"].items()},
            Sums(**stored["stored"]),
            Sums(**stored["added"]),
            stored["replaced_reports"],
            tuple(LeftOut(**each | {"day": date.fromisoformat(each["day"])}) for each in stored["left_out"]),
            stored["unknown_fuel_t"],
        )


@dataclass(frozen=True)
class _Earlier:
    name: str
    source: Source
    first: pd.Timestamp
    last: pd.Timestamp
    rows: int
    id: int | None = None


def reconcile(ship: VesselSnapshot | Vessel, files: Sequence[ReadFile]) -> list[Reconciliation]:
    """For files about to be imported in this order. `ship` is as it stands before them, or a vessel not yet added."""
    if isinstance(ship, Vessel):
        engines, earlier = engines_of(ship, FuelSettings()), []
    else:
        engines = engines_of(ship.vessel, ship.settings.fuels)
        earlier = [
            _Earlier(entry.file_name, ship.record_file(entry), entry.first_time, entry.last_time, entry.rows, entry.id)
            for entry in ship.imports
        ]
    found = []
    for file in files:
        records = standard(file.records)
        new = _Earlier(file.name, records, records["time"].iloc[0], records["time"].iloc[-1], len(records))
        found.append(_reconciled(file, new, _around(new, earlier), engines))
        earlier = [*(each for each in earlier if each.id not in file.replaces), new]
    return found


def replaced_reports(ship: VesselSnapshot, entry: Import) -> int:
    """How many reports of a stored import have given way to later ones."""
    later = ship.imports[ship.imports.index(entry) :]
    sources = [ship.record_file(each) for each in later if each.first_time - _REACH <= entry.last_time]
    return standing_reports(sources[:1])[0] - standing_reports(sources)[0]


def _around(new: _Earlier, earlier: list[_Earlier]) -> list[_Earlier]:
    """The imports that can bear on the new one, in their order. A ship's whole history would take too long to sum."""

    def apart(at: int) -> pd.Timedelta:
        return max(earlier[at].first - new.last, new.first - earlier[at].last)

    small = [at for at, each in enumerate(earlier) if max(each.rows, new.rows) <= _SMALL_ROWS]
    nearest = set(sorted(small, key=apart)[:_NEIGHBOURS])
    return [each for at, each in enumerate(earlier) if at in nearest or apart(at) <= _REACH]


def _reconciled(file: ReadFile, new: _Earlier, earlier: list[_Earlier], engines: Engines) -> Reconciliation:
    def ledger(imports: list[_Earlier]) -> Ledger:
        return build_amounts(merged([each.source for each in imports], USED_FIELDS), engines).ledger()

    own = ledger([new])
    totals, left_out = own.totals(), own.left_out
    stored = added = Sums(totals.distance_nm, totals.fuel_t)
    replaced: Counter[str] = Counter()
    if earlier:
        staying = [each for each in earlier if each.id not in file.replaces]
        before, after = ledger(earlier), ledger([*staying, new])
        was, now = before.totals(), after.totals()
        added = Sums(now.distance_nm - was.distance_nm, now.fuel_t - was.fuel_t)
        known = {(entry.day, entry.what) for entry in (*before.left_out, *own.left_out)}
        left_out += tuple(entry for entry in after.left_out if (entry.day, entry.what) not in known)
        stood, stand = (standing_reports([each.source for each in imports]) for imports in (staying, [*staying, new]))
        for at, count in (stood - stand).items():
            replaced[staying[at].name] += count

    in_file = Sums(*(file.report.get("file_sums", {}).get(key) for key in ("distance_nm", "fuel_t")))
    differences = _differences(file.report.get("set_aside_sums", {}), own, in_file)
    unknown_t = totals.by_fuel_t.get(UNKNOWN_FUEL, 0.0)
    return Reconciliation(in_file, differences, stored, added, dict(replaced), left_out, unknown_t)


def _differences(set_aside: Mapping[str, Mapping[str, float]], own: Ledger, in_file: Sums) -> dict[str, Sums]:
    totals = own.totals()
    miles: dict[str, float] = defaultdict(float)
    tonnes: dict[str, float] = defaultdict(float)
    for reason, sums in set_aside.items():
        miles[f"Set aside: {reason}"] -= sums.get("distance_nm") or 0.0
        tonnes[f"Set aside: {reason}"] -= sums.get("fuel_t") or 0.0
    for entry in own.left_out:
        miles[f"Left out: {entry.reason}"] -= entry.distance_nm
        tonnes[f"Left out: {entry.reason}"] -= entry.fuel_t
    tonnes["Estimated from power, where the file gives no fuel"] += totals.estimated_t
    for changes, stated, stored, more in (
        (miles, in_file.distance_nm, totals.distance_nm, "From speed and hours, where the file gives no distance"),
        (tonnes, in_file.fuel_t, totals.fuel_t, "From rates, where the file gives no amount"),
    ):
        if stated is not None:
            rest = stored - stated - sum(changes.values())
            changes[more if rest > 0 else "Not counted: its record covers no hours"] += rest
    found = {reason: Sums(miles.get(reason, 0.0), tonnes.get(reason, 0.0)) for reason in {**miles, **tonnes}}
    return {reason: sums for reason, sums in found.items() if max(abs(x) for x in vars(sums).values()) >= _NEGLIGIBLE}
