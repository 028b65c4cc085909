"""The commands as methods, for notebooks: a dict where the command prints JSON, a DataFrame where it prints CSV."""

import io
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from datetime import date
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, get_args

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.export import csv_text, json_ready
from shipmon.history import Event, parse_day
from shipmon.hull.choices import BaselineChoice
from shipmon.ingest.options import ImportOptions
from shipmon.models.hybrid import HullState
from shipmon.services import (
    analysis,
    checks,
    demo,
    events,
    fleet,
    hull,
    import_history,
    importing,
    predict,
    resistance,
    steady,
    vessels,
)
from shipmon.services.import_ships import ShipChoices
from shipmon.vessel import Vessel
from shipmon.views.benchmark import analysis_payload
from shipmon.views.checks import quality_payload
from shipmon.views.fleet import fleet_payload
from shipmon.views.hull import verdict_payload
from shipmon.views.imports import events_payload, import_payload, reread_payload
from shipmon.workspace import store
from shipmon.workspace.files import read_file
from shipmon.workspace.snapshot import VesselSnapshot

Conditions: TypeAlias = pd.DataFrame | str | Path
T = TypeVar("T")
Day = date | str
Names = str | Sequence[str]


class Workspace:
    """A folder of vessels and their records: `path`, else $SHIPMON_WORKSPACE, else the user's data folder.

    A mistake raises `ShipmonError`, with a message that names the cause.
    """

    def __init__(self, path: str | Path | None = None) -> None:
        self._store = store.WorkspaceStore(path)

    def _ship(self, name: str) -> VesselSnapshot:
        return self._store.ship(str(name))  # An IMO number may come as an int.

    def vessels(self) -> list[Vessel]:
        return self._store.vessels()

    def add_vessel(self, vessel: Vessel | str | Path) -> Vessel:
        """Add a vessel, or the one in a TOML file. Adding the same one again changes nothing."""
        if not isinstance(vessel, Vessel):
            vessel = Vessel.from_toml(read_file(vessel))
        if vessel not in self.vessels():
            vessels.save_vessel(self._store, vessel)
        return vessel

    def add_vessels(self, file: str | Path, *, replace: bool = False) -> list[Vessel]:
        """Add the vessels of a CSV or xlsx file with a row for each, all or none."""
        additions = vessels.plan_additions(self._store, read_file(file), Path(file).name)
        vessels.add_vessels(self._store, additions, replace=replace)
        for message in additions.warnings:
            warnings.warn(message, stacklevel=2)
        return [each.vessel for each in additions.entries]

    def add_demo_fleet(self) -> list[str]:
        """Add the simulated ships, and return their names."""
        return [ship.name for ship in demo.add_demo_fleet(self._store) if ship.status != "name_taken"]

    def add_event(self, vessel: str, day: Day, kind: str, *, note: str = "") -> None:
        self._store.add_events(self._ship(vessel), [Event(_day(day), kind, note)])

    def import_events(
        self,
        file: str | Path,
        *,
        vessel: str | None = None,
        aliases: Mapping[str, str] | None = None,
        unknown: str | None = None,
        **options: Any,
    ) -> dict[str, Any]:
        """Log a file's events, all or none: those of `vessel`, or else those of every ship that it names.

        The options are `columns`, `codes`, `kind`, `date_order` and `sheet`, and with `vessel` also `ship`.
        """
        called = options.pop("ship", None) if vessel else None
        source = read_file(file), Path(file).name, _options(events.EventOptions, options)
        if vessel is None:
            read = events.read_for_fleet(self._store, *source, ShipChoices.of(aliases, unknown))
        elif aliases or unknown:
            raise ShipmonError("aliases and unknown apply to a whole fleet. For one vessel, name its rows with ship.")
        else:
            read = events.read_for_vessel(self._store, self._ship(vessel), *source, called)
        return json_ready(events_payload(read, events.log_events(self._store, read)))

    def import_files(
        self,
        vessel: str,
        *files: str | Path,
        columns: Mapping[str, str] | None = None,
        fuels: Mapping[str, str] | None = None,
        date_order: str | None = None,
        decimal: str | None = None,
        timezone: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        ship: str | None = None,
        partial: bool = False,
        dry_run: bool = False,
    ) -> dict[str, Any]:
        """Store all the files or none. `columns` maps a column to "FIELD", "FIELD:UNIT" or "ignore"."""
        options = ImportOptions(
            columns=dict(columns or {}),
            fuels=dict(fuels or {}),
            date_order=date_order,
            decimal=decimal,
            timezone=timezone,
            encoding=encoding,
            sheet=sheet,
            ship=ship,
            partial=partial,
        )
        return json_ready(
            import_payload(importing.import_files(self._store, self._ship(vessel), files, options, dry_run=dry_run))
        )

    def import_fleet(
        self,
        *files: str | Path,
        aliases: Mapping[str, str] | None = None,
        unknown: str | None = None,
        dry_run: bool = False,
        **options: Any,
    ) -> dict[str, Any]:
        """Deal the files' rows out to their vessels, all or none. The options are those of `import_files`.

        `aliases` maps a name in a file to a vessel. `unknown` is "add" or "skip", for ships that are no vessel yet.
        """
        if "ship" in options:
            raise ShipmonError("import_fleet takes every ship. For one ship's rows, use import_files.")
        chosen = _options(ImportOptions, options), ShipChoices.of(aliases, unknown)
        outcomes, left_out = importing.import_fleet_files(self._store, files, *chosen, dry_run=dry_run)
        return json_ready(import_payload(outcomes, fleet=True, warnings=left_out))

    def imports(self, vessel: str) -> pd.DataFrame:
        """The vessel's imports in order of rank: where they overlap, the later one wins."""
        return import_history.list_imports(self._ship(vessel))

    def restore_import(self, vessel: str, import_id: int) -> int:
        """Let an import override the later ones that overlap it. Returns its new id."""
        return self._store.restore_import(self._ship(vessel), int(import_id))

    def reread_imports(self, *, dry_run: bool = False) -> dict[str, Any]:
        """Read again the originals of imports that an earlier version made. `failed` lists those left as they were."""
        return json_ready(reread_payload(import_history.reread(self._store, self._store.ships(), dry_run=dry_run)))

    def undo_import(self, vessel: str, import_id: int) -> None:
        """Remove the import with this `id`, and forget the mapping that it taught."""
        import_history.undo_import(self._store, self._ship(vessel), int(import_id))

    def records(self, vessel: str) -> pd.DataFrame:
        """Every stored record in time order, with `steady` and `reason`."""
        return steady.records_with_reasons(self._ship(vessel))

    def check(self, vessel: str) -> dict[str, Any]:
        """What looks wrong with the sensors."""
        ship = self._ship(vessel)
        return json_ready(quality_payload(ship.vessel, checks.data_quality(ship)))

    def resistance(
        self, vessel: str, conditions: Conditions, *, methods: Names = (), short_crested: bool | None = None
    ) -> pd.DataFrame:
        """The conditions with `wind_newton` and `<method>_newton`. `attrs["assumptions"]` lists what was assumed."""
        ship = self._ship(vessel)
        chosen = None if short_crested is None else replace(ship.settings.methods, short_crested=short_crested)
        return _table(
            resistance.added_resistance(ship, *_file(conditions), _names(methods), methods=chosen), conditions
        )

    def analyze(
        self,
        vessel: str,
        *,
        split: str = "time",
        start: Day | None = None,
        end: Day | None = None,
        models: Names = (),
        seed: int = 0,
    ) -> dict[str, Any]:
        """The calm-water curve, and the benchmark of `models` or of all. `split` is as for `shipmon analyze`."""
        ship = self._ship(vessel)
        found = analysis.analyze(ship, split, *_days(start, end), seed=seed, model_ids=_names(models))
        return json_ready(analysis_payload(found))

    def predict(
        self,
        vessel: str,
        conditions: Conditions,
        *,
        model: str = "hybrid",
        hull: HullState = "dated",
    ) -> pd.DataFrame:
        """The conditions with power, fuel and CO₂. `attrs["assumptions"]` lists what was assumed."""
        if hull not in get_args(HullState):
            raise ShipmonError(f"hull is '{hull}', not one of {', '.join(get_args(HullState))}.")
        return _table(predict.predict_file(self._ship(vessel), *_file(conditions), model, hull), conditions)

    def hull(self, vessel: str, *, baseline: str | None = None) -> dict[str, Any]:
        """Fouling, its cost and the advice, against `baseline` or else the vessel's remembered one."""
        chosen = BaselineChoice(baseline) if baseline else None
        return json_ready(verdict_payload(hull.hull_verdict(self._ship(vessel), baseline=chosen)))

    def fleet(self, *, year: int | None = None, start: Day | None = None, end: Day | None = None) -> dict[str, Any]:
        """Fuel, CO₂, CII and hull condition of every ship, brought up to date first."""
        ships = self._store.ships()
        period = fleet.period_for(ships, year, *_days(start, end))
        failures = fleet.bring_up_to_date(ships)
        return json_ready(fleet_payload(fleet.fleet(ships, period).with_failures(failures)))


def _options(kind: type[T], given: Mapping[str, Any]) -> T:
    names = [spec.name for spec in fields(kind)]  # type: ignore[arg-type]
    if wrong := [name for name in given if name not in names]:
        raise ShipmonError(f"'{wrong[0]}' is not an option. Use {', '.join(names)}.")
    return kind(**{name: value for name, value in given.items() if value is not None})


def _names(names: Names) -> Sequence[str]:
    return [names] if isinstance(names, str) else names


def _day(day: Day) -> date:
    return date(day.year, day.month, day.day) if isinstance(day, date) else parse_day(str(day))


def _days(start: Day | None, end: Day | None) -> tuple[date | None, date | None]:
    return (_day(start) if start else None, _day(end) if end else None)


def _file(conditions: Conditions) -> tuple[bytes, str]:
    """A table goes through the same reader as a file, and so through the same checks."""
    if isinstance(conditions, pd.DataFrame):
        return csv_text(conditions).encode(), "conditions"
    return read_file(conditions), Path(conditions).name


def _table(result: predict.Predictions | resistance.Resistance, conditions: Conditions) -> pd.DataFrame:
    for message in result.warnings:
        warnings.warn(message, stacklevel=3)
    table = pd.read_csv(io.StringIO(csv_text(result.rows)))  # The file's own columns come back as text.
    if isinstance(conditions, pd.DataFrame) and len(table) == len(conditions):
        table = table.set_axis(conditions.index)
    table.attrs["assumptions"] = result.assumptions
    return table
