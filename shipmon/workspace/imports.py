"""An import on disk: the file as it came and its records, in a folder with a random name."""

import json
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from shipmon.errors import ShipmonError
from shipmon.workspace import records
from shipmon.workspace.catalog import MIGRATIONS
from shipmon.workspace.files import checksum, replacing, sync_folder

ORIGINAL, RECORDS = "original", "records.parquet"


@dataclass(frozen=True)
class NewImport:
    """A file that has been read. `recipe` lets the importer read it the same way again; `report` is for the user.

    `replaces` holds the ids of earlier imports to remove, such as this file under a wrong mapping. With `in_place` the
    new import takes the id of the first, and so its rank among overlapping imports.
    `mappings` and `aliases` are what the import teaches about later files, until it is undone.
    """

    file_name: str
    original: Path | bytes
    records: pd.DataFrame
    recipe: dict[str, Any] = field(default_factory=dict)
    report: dict[str, Any] = field(default_factory=dict)
    replaces: tuple[int, ...] = ()
    in_place: bool = False
    mappings: list[dict[str, Any]] = field(default_factory=list)
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Import:
    """A stored import. `read_in_format` is the workspace's format when the file was read.

    The JSON is parsed on first use, so that listing a large fleet stays quick.
    """

    id: int
    folder: str
    file_name: str
    original_sha256: str
    records_sha256: str
    digest: str
    rows: int
    first_time: pd.Timestamp
    last_time: pd.Timestamp
    fields_json: str = field(repr=False)
    recipe_json: str = field(repr=False)
    report_json: str = field(repr=False)
    imported_at: pd.Timestamp
    imported_by: str
    read_in_format: int
    mappings_json: str = field(repr=False)

    @cached_property
    def fields(self) -> list[str]:
        return json.loads(self.fields_json)

    @cached_property
    def recipe(self) -> dict[str, Any]:
        return json.loads(self.recipe_json)

    @cached_property
    def report(self) -> dict[str, Any]:
        return json.loads(self.report_json)

    @cached_property
    def mappings(self) -> list[dict[str, Any]]:
        return json.loads(self.mappings_json)

    @property
    def is_join(self) -> bool:
        """Whether it holds hindcast weather for the ship's records, and not a file of the ship's own."""
        return "hindcast" in self.recipe_json and "hindcast" in self.recipe

    @property
    def was_read_from_a_file(self) -> bool:
        """False for the demo fleet's records and for joins, which are stored as they are made."""
        return "columns" in self.report and not self.is_join

    @classmethod
    def from_row(cls, row: sqlite3.Row) -> "Import":
        values = dict(zip(row.keys(), row, strict=True))
        del values["vessel_id"]
        for key in ("first_time", "last_time", "imported_at"):
            values[key] = pd.Timestamp(values[key])
        for key in ("fields", "recipe", "report", "mappings"):
            values[f"{key}_json"] = values.pop(key)
        return cls(**values)


@dataclass(frozen=True)
class Stored:
    """What became of a `NewImport`: `is_new` is false when the vessel already had these very records."""

    entry: Import
    is_new: bool
    vessel_id: int


def write_folder(folder: Path, new: NewImport, same_original: Path | None = None) -> dict[str, Any]:
    """Write and sync both files, and return the import's values for the catalog.

    `same_original` is a folder that already holds this file, for another ship. A hard link then saves the space.
    """
    folder.mkdir(parents=True)
    with ThreadPoolExecutor(1) as thread:
        original_sha256 = thread.submit(_write_original, folder, new.original, same_original)
        described = _write_records(folder, new.records)
    described["original_sha256"] = original_sha256.result()
    sync_folder(folder.parent)
    return described | {
        "folder": folder.name,
        "file_name": new.file_name.encode(errors="replace").decode(),  # a name on disk need not be valid Unicode
        "recipe": json.dumps(new.recipe),
        "report": json.dumps(new.report),
        "mappings": json.dumps(new.mappings),
        "read_in_format": len(MIGRATIONS),
    }


def rebuild_records(folder: Path, entry: Import) -> dict[str, Any]:
    """Read the original again in place of a damaged record file."""
    # Imported here because every command opens the workspace and almost none repairs it.
    from shipmon.ingest.log import replay

    if checksum(folder / ORIGINAL) != entry.original_sha256:
        raise ShipmonError(
            f"The record file of import {entry.id} ({entry.file_name}) is damaged, and so is the stored original: "
            f"both are in {folder}. Undo that import and import the file again, or restore a backup."
        )
    if entry.is_join:  # The grids are not kept: a join's original is a copy of its records.
        return _write_records(folder, records.read(folder / ORIGINAL, None))
    return _write_records(folder, replay(folder / ORIGINAL, entry.file_name, entry.recipe))


def _write_original(folder: Path, original: Path | bytes, same_original: Path | None) -> str | None:
    if same_original:
        with suppress(OSError):
            (folder / ORIGINAL).hardlink_to(same_original / ORIGINAL)
    if not (folder / ORIGINAL).exists():
        with replacing(folder / ORIGINAL) as partial:
            if isinstance(original, bytes):
                partial.write_bytes(original)
            else:
                shutil.copyfile(original, partial)
    return checksum(folder / ORIGINAL)


def _write_records(folder: Path, frame: pd.DataFrame) -> dict[str, Any]:
    frame = records.standard(frame)
    with ThreadPoolExecutor(1) as thread, replacing(folder / RECORDS) as partial:
        digest = thread.submit(records.digest, frame)
        records.write(frame, partial)
    return {
        "records_sha256": checksum(folder / RECORDS),
        "digest": digest.result(),
        "rows": len(frame),
        "first_time": frame["time"].iloc[0].isoformat(),
        "last_time": frame["time"].iloc[-1].isoformat(),
        "fields": json.dumps(list(frame.columns[1:])),
    }
