"""Everything stored about one vessel at one moment, and the results worked out from it."""

import json
import threading
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakValueDictionary

import pandas as pd

from shipmon.errors import NotEnoughData
from shipmon.history import Adjustment, Event, TrialCurve
from shipmon.settings import Settings
from shipmon.settings.spec import Group
from shipmon.vessel import Vessel
from shipmon.workspace.cache import Cache, MemoryCache, Slot, code_version, key_of, pack, unpack
from shipmon.workspace.imports import Import
from shipmon.workspace.merge import merged

T = TypeVar("T")

# Costs and regulatory particulars are applied to finished results, so changing one must not refit the models.
_NOT_IN_RESULTS = {spec.name for spec in fields(Vessel) if spec.metadata.get("section") in ("Costs", "Regulation")}

_running: WeakValueDictionary[tuple[Slot, str], Any] = WeakValueDictionary()
_running_guard = threading.Lock()


@lru_cache(maxsize=64)  # Every ship of a fleet has the same settings.
def _key_of_settings(settings: Settings | Group) -> str:
    # 600 and 600.0 are equal here, so they must give the same key in every process.
    return key_of(json.loads(json.dumps(asdict(settings), default=str), parse_int=float))


@dataclass(frozen=True, eq=False)
class VesselSnapshot:
    """Later changes to the workspace show in the next snapshot, not in this one.

    `id` stays the same when the vessel is renamed, and is never given to another vessel.
    `joins` are the imports of hindcast weather, which `imports` and `records` leave out.
    `aliases` are other names that files call the vessel by.
    """

    id: int
    vessel: Vessel
    imports: tuple[Import, ...]
    events: tuple[Event, ...]
    trial_curves: tuple[TrialCurve, ...]
    adjustments: tuple[Adjustment, ...]
    memos: dict[str, Any]
    settings: Settings
    record_file: Callable[[Import], Path | bytes] = field(repr=False)
    cache: Cache = field(repr=False)
    aliases: tuple[str, ...] = ()
    joins: tuple[Import, ...] = ()
    load_fleet: Callable[[], Sequence["VesselSnapshot"]] = field(default=tuple, repr=False)
    load_group: Callable[[str], Sequence["VesselSnapshot"]] | None = field(default=None, repr=False)
    _loaded: dict[tuple[Slot, str], tuple[Any]] = field(default_factory=dict, init=False, repr=False)

    @property
    def fields(self) -> set[str]:
        """The fields that any import holds."""
        return {name for entry in self.imports for name in entry.fields}

    def fleet(self) -> list["VesselSnapshot"]:
        """The workspace's other vessels, in order of name, loaded on first use. Empty in a detached snapshot."""
        return [other for other in self.load_fleet() if other.id != self.id]

    def sisters(self) -> list["VesselSnapshot"]:
        """The other vessels of this one's `group`, loaded on first use. Empty in a detached snapshot."""
        if not (self.load_group and self.vessel.group):
            return []
        return [other for other in self.load_group(self.vessel.group) if other.id != self.id]

    def require_records(self) -> None:
        if not self.imports:
            raise NotEnoughData(f"{self.vessel.title} has no records yet. Import a log or noon reports first.")

    def records(self, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """All stored records in time order, read anew on each call: `time`, and those of `columns` that it has."""
        return merged([self.record_file(entry) for entry in self.imports], columns)

    def cached(
        self,
        kind: str,
        compute: Callable[[], T],
        *,
        uses: Sequence[str] = (),
        params: Any = None,
        inputs: Any = None,
        stored: bool = True,
    ) -> T:
        """The stored result, or else `compute()`, which is then stored.

        A result is out of date when the code, the particulars, the imports or the adjustments change, or one of
        `uses`: "events", "trials", or a section of the settings. `inputs` is anything else that it was worked out
        from, such as the fingerprints of sister ships. `params` tells results of one kind apart, and each is kept.
        Without `stored` it lasts only as long as this snapshot, for what takes longer to write than to work out.
        """
        key = slot, state = (kind, key_of(params)), self._state(uses, inputs)
        with _running_guard:
            lock = _running.setdefault(key, threading.RLock())
        with lock:  # Two tabs that want the same fit share one.
            if (found := self._find(key)) is None:
                found = self._loaded[key] = (compute(),)
                if stored:
                    self.cache.write(slot, pack(state, found[0]))
        return found[0]

    def peek(self, kind: str, *, uses: Sequence[str] = (), params: Any = None, inputs: Any = None) -> Any:
        """What `cached` would return without computing, or None."""
        found = self._find(((kind, key_of(params)), self._state(uses, inputs)))
        return found[0] if found else None

    def latest(self, kind: str, *, params: Any = None) -> Any:
        """The last stored result even if it is out of date, or None."""
        found = unpack(self.cache.read((kind, key_of(params))), None)
        return found[0] if found else None

    def detached(self, *, same_machine: bool = False) -> "VesselSnapshot":
        """A copy to send to a worker, which writes nothing to the workspace and collects its results in memory.

        For another machine it holds its records. On this one it reads their checked files, and the stored results.
        """
        files = {entry.id: self.record_file(entry) for entry in self.imports + self.joins}
        if not same_machine:
            files = {key: file if isinstance(file, bytes) else file.read_bytes() for key, file in files.items()}
        cache = MemoryCache(stored=self.cache if same_machine else None)
        return replace(self, record_file=_Carried(files), cache=cache, load_fleet=tuple, load_group=None)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with anything in the snapshot."""
        taught = self.aliases, [(entry.id, entry.mappings_json) for entry in self.imports]
        return key_of(
            self._state(("events", "trials")),
            self.vessel.to_dict(),
            self.memos,
            _key_of_settings(self.settings),
            taught,
        )

    @cached_property
    def _data_state(self) -> str:
        particulars = {key: value for key, value in self.vessel.to_dict().items() if key not in _NOT_IN_RESULTS}
        imports = [(entry.digest, entry.folder) for entry in self.imports]
        hindcast = [(entry.digest, entry.folder) for entry in self.joins], self.memos.get("hindcast")
        return key_of(code_version(), particulars, imports, hindcast, self.adjustments)

    def _state(self, uses: Sequence[str], inputs: Any = None) -> str:
        own = {"events": self.events, "trials": self.trial_curves}
        parts = [own[name] if name in own else _key_of_settings(getattr(self.settings, name)) for name in sorted(uses)]
        return key_of(self._data_state, parts, inputs)

    def _find(self, key: tuple[Slot, str]) -> tuple[Any] | None:
        if key not in self._loaded and (found := unpack(self.cache.read(key[0]), key[1])):
            self._loaded[key] = found
        return self._loaded.get(key)


@dataclass(frozen=True)
class _Carried:
    contents: dict[int, Path | bytes]

    def __call__(self, entry: Import) -> Path | bytes:
        return self.contents[entry.id]
