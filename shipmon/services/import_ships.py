"""Which vessel each ship of a fleet file is: by IMO number, by name, or by a remembered alias."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum

from shipmon.errors import ShipmonError
from shipmon.formatting import count_text
from shipmon.ingest.context import ship_key
from shipmon.ingest.notes import excerpt
from shipmon.ingest.ships import ShipInFile
from shipmon.vessel import Vessel
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

_NAMED_IN_A_MESSAGE = 12

Target = VesselSnapshot | Vessel
"""Whose rows they are. A bare `Vessel` is not in the workspace yet, and is added with them."""


class Unknown(Enum):
    """What to do with a ship that is no vessel of the workspace."""

    ADD = "add"
    SKIP = "skip"


@dataclass(frozen=True)
class ShipChoices:
    """`answers` maps a name in the file to a vessel's name or id. `unknown` settles the rest; without it, they ask."""

    answers: Mapping[str, str | int | Unknown] = field(default_factory=dict)
    unknown: Unknown | None = None

    @classmethod
    def of(cls, aliases: Mapping[str, str] | None, unknown: str | None) -> "ShipChoices":
        if unknown not in (None, *(each.value for each in Unknown)):
            raise ShipmonError(f"unknown is '{unknown}', not 'add' or 'skip'.")
        answers = {str(name): str(vessel) for name, vessel in (aliases or {}).items()}
        return cls(answers, Unknown(unknown) if unknown else None)


class UnknownShips(ShipmonError):
    """`remarks` has each ship's label, with why it was not matched where a vessel came close."""

    def __init__(self, remarks: dict[str, str]) -> None:
        self.remarks = remarks
        named = [f"'{excerpt(label)}'" + (f" ({remark})" if remark else "") for label, remark in remarks.items()]
        self.cause = f"{count_text(len(named), 'ship')} could not be matched to a vessel: {some_of(named)}."
        super().__init__(
            f"{self.cause} Nothing was stored. Add --alias '{excerpt(next(iter(remarks)))}=VESSEL' to say which vessel "
            "it is, --unknown add to add such ships, or --unknown skip to leave their rows out."
        )


@dataclass(frozen=True)
class Match:
    """`target` is None for a ship that is left out. `aliases` are the names to remember for it."""

    ship: ShipInFile
    target: Target | None
    aliases: tuple[str, ...] = ()


class ShipMatcher:
    """The workspace's vessels under every name that a file may use."""

    def __init__(
        self, workspace: WorkspaceStore, choices: ShipChoices | None = None, ships: list[VesselSnapshot] | None = None
    ) -> None:
        self.ships = workspace.ships() if ships is None else ships
        self._choices = choices or ShipChoices()
        self._answers = {
            ship_key(name): answer if isinstance(answer, Unknown) else workspace.ship(answer)
            for name, answer in self._choices.answers.items()
        }
        self._by_imo: dict[str, list[Target]] = defaultdict(list)
        self._by_name: dict[str, list[Target]] = defaultdict(list)
        self._by_alias: dict[str, list[Target]] = defaultdict(list)
        for ship in self.ships:
            self._index(ship, ship.aliases)

    def knows(self, name: str) -> bool:
        return any(ship_key(name) in index for index in (self._by_imo, self._by_name, self._by_alias, self._answers))

    def find(self, ship: ShipInFile) -> Target | None:
        """The vessel that the ship is, if there is exactly one that it can be."""
        found = self._candidates(ship.names)
        return found[0] if len(found) == 1 and not self._has_another_imo(found[0], ship.names) else None

    def _candidates(self, names: Iterable[str]) -> list[Target]:
        """The vessels that one ship's names point to. Aliases count only where name and number do not settle it."""
        keys = [key for name in names if (key := ship_key(name))]
        by_imo, by_name, by_alias = (
            list(dict.fromkeys(target for key in keys for target in index.get(key, ())))
            for index in (self._by_imo, self._by_name, self._by_alias)
        )
        found = [target for target in by_imo if target in by_name] or list(dict.fromkeys(by_imo + by_name))
        if len(found) == 1:
            return found
        return [target for target in by_alias if target in found or not found] or found

    def match(self, ships: Sequence[ShipInFile]) -> list[Match]:
        """A match for each ship, or `UnknownShips` with all those that need an answer."""
        outcomes = [self._match(ship) for ship in ships]
        if remarks := {ship.label: o for ship, o in zip(ships, outcomes, strict=True) if isinstance(o, str)}:
            raise UnknownShips(remarks)
        used = {ship_key(name) for ship in ships for name in ship.names}
        if unused := [f"'{name}'" for name in self._choices.answers if ship_key(name) not in used]:
            raise ShipmonError(f"No ship is called {some_of(unused)}: the ships are {some_of(s.label for s in ships)}.")
        return [outcome for outcome in outcomes if isinstance(outcome, Match)]

    def _match(self, ship: ShipInFile) -> Match | str:
        """The match, or else a remark on why there is none."""
        answer = next((self._answers[key] for key in map(ship_key, ship.names) if key in self._answers), None)
        if isinstance(answer, VesselSnapshot):
            return Match(ship, answer, other_names(answer.vessel, ship.names))
        if answer is not Unknown.SKIP and (target := self.find(ship)):
            return Match(ship, target)
        if (answer or self._choices.unknown) is Unknown.SKIP:
            return Match(ship, None)
        names = [vessel_of(target).name for target in self._candidates(ship.names)]
        if names:
            return f"it may be {' or '.join(names)}" if len(names) > 1 else f"{names[0]} has another IMO number"
        if (answer or self._choices.unknown) is Unknown.ADD:
            vessel = self._new_vessel(ship)
            return Match(ship, vessel, other_names(vessel, ship.names))
        return ""

    def _has_another_imo(self, target: Target, names: Sequence[str]) -> bool:
        """Two ships may share a name, but not a number."""
        imo, stated = vessel_of(target).imo, {key for key in map(ship_key, names) if _is_imo(key)}
        confirmed = any(key == ship_key(imo or "") or target in self._by_alias.get(key, ()) for key in stated)
        return bool(imo and stated) and not confirmed

    def _new_vessel(self, ship: ShipInFile) -> Vessel:
        imo = next(filter(_is_imo, map(ship_key, ship.names)), None)
        vessel = Vessel(name=next((n for n in ship.names if not ship_key(n).isdecimal()), ship.label), imo=imo)
        self._index(vessel, ship.names)  # So that the next file's rows go to the same new vessel.
        return vessel

    def _index(self, target: Target, aliases: Sequence[str]) -> None:
        vessel = vessel_of(target)
        self._by_name[ship_key(vessel.name)].append(target)
        if vessel.imo:
            self._by_imo[ship_key(vessel.imo)].append(target)
        for alias in aliases:
            self._by_alias[ship_key(alias)].append(target)


def vessel_of(target: Target) -> Vessel:
    return target.vessel if isinstance(target, VesselSnapshot) else target


def other_names(vessel: Vessel, names: Iterable[str]) -> tuple[str, ...]:
    """Those of the names that are neither the vessel's own nor its IMO number."""
    return tuple(name for name in names if ship_key(name) not in (ship_key(vessel.name), ship_key(vessel.imo or "")))


def aliases_of(target: Target) -> list[str]:
    """The vessel's aliases, except any that has since become another vessel's name or number."""
    if not isinstance(target, VesselSnapshot) or not target.aliases:
        return []
    taken = {ship_key(name) for other in target.fleet() for name in (other.vessel.name, other.vessel.imo) if name}
    return [alias for alias in target.aliases if ship_key(alias) not in taken]


def left_out_warnings(matches: Sequence[Match]) -> list[str]:
    skipped = [f"{m.ship.label} ({count_text(m.ship.rows, 'row')})" for m in matches if m.target is None]
    return [f"These ships are left out: {some_of(skipped)}."] if skipped else []


def some_of(texts: Iterable[str]) -> str:
    """A list for a message, cut short if it is long."""
    every = list(texts)
    more = len(every) - _NAMED_IN_A_MESSAGE
    return ", ".join(every[:_NAMED_IN_A_MESSAGE]) + (f" and {more:,} more" if more > 0 else "")


def _is_imo(key: str) -> bool:
    return bool(re.fullmatch(r"\d{7}", key))
