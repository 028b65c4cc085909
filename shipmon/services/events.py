"""Logging the events in a file, for one vessel or for a fleet."""

from collections.abc import Sequence
from dataclasses import dataclass

from shipmon.history import Event
from shipmon.ingest.context import ship_key
from shipmon.ingest.events import ROLES as ROLES
from shipmon.ingest.events import EventList
from shipmon.ingest.events import EventOptions as EventOptions
from shipmon.ingest.events import column_names as column_names
from shipmon.ingest.options import Question, about
from shipmon.ingest.ships import ShipInFile
from shipmon.services.import_reading import NoShipColumn
from shipmon.services.import_ships import (
    Match,
    ShipChoices,
    ShipMatcher,
    Target,
    left_out_warnings,
    other_names,
    some_of,
    vessel_of,
)
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore


@dataclass(frozen=True)
class EventsRead:
    """`lists` has each vessel with its events and the aliases to remember. Nothing is stored yet."""

    lists: list[tuple[Target, list[Event], tuple[str, ...]]]
    left_out: list[str]
    unused_columns: list[str]
    warnings: list[str]


def read_for_vessel(
    workspace: WorkspaceStore,
    ship: VesselSnapshot,
    content: bytes,
    file_name: str,
    options: EventOptions,
    called: str | None = None,
) -> EventsRead:
    """The vessel's own rows. `called` is its name in the file, where that is not known."""
    matcher = ShipMatcher(workspace)

    def is_called(name: str) -> bool:
        return called is not None and ship_key(name) == ship_key(called)

    file = EventList(content, file_name, options, lambda name: matcher.knows(name) or is_called(name))
    if not file.ships and called:
        raise NoShipColumn(file_name, f"No column holds the ship '{called}'.")
    if not file.ships:
        return EventsRead([(ship, file.events(), ())], [], file.unused_columns, file.warnings)

    def is_own(each: ShipInFile) -> bool:
        return any(map(is_called, each.names)) if called else getattr(matcher.find(each), "id", None) == ship.id

    aliases = other_names(ship.vessel, [called] if called else [])
    matches = [Match(each, ship, aliases) if is_own(each) else Match(each, None) for each in file.ships]
    if not any(match.target for match in matches):
        labels = [each.label for each in file.ships]
        cause = f"It has no row for {called or ship.vessel.name}, only for {some_of(labels)}."
        with about(file_name):
            raise Question(cause, "ship", {label: label for label in labels})
    return _dealt(file, matches)


def read_for_fleet(
    workspace: WorkspaceStore, content: bytes, file_name: str, options: EventOptions, choices: ShipChoices
) -> EventsRead:
    matcher = ShipMatcher(workspace, choices)
    file = EventList(content, file_name, options, matcher.knows)
    if not file.ships:
        raise NoShipColumn(file_name, "No column tells which ship a row is for.")
    return _dealt(file, matcher.match(file.ships))


def log_events(workspace: WorkspaceStore, read: EventsRead) -> dict[str, int]:
    """Log all the events or none. Returns how many were new, by vessel name."""
    added: dict[str, int] = {}
    for (target, _, _), count in zip(read.lists, workspace.add_fleet_events(read.lists), strict=True):
        added[vessel_of(target).name] = added.get(vessel_of(target).name, 0) + count
    return added


def _dealt(file: EventList, matches: Sequence[Match]) -> EventsRead:
    lists = [(match.target, file.events(match.ship), match.aliases) for match in matches if match.target]
    left_out = [match.ship.label for match in matches if match.target is None]
    return EventsRead(lists, left_out, file.unused_columns, file.warnings + left_out_warnings(matches))
